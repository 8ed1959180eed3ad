"""What can be observed of a cluster: patterns in its failures, and the results of experiments."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...bulk import euler
from ...bulk import quaternions as quat
from ...bulk.double_double import columns
from ...model.readings import read
from ...model.truth import evaluate
from ..judging import ProbeOutcome
from ..judging.geometry import Trait
from ..judging.tally import Failures
from .experiments import Experimenter, sample_by_error
from .extent import ENOUGH, Extent
from .function_run import FunctionRun
from .rays import Edge, Rays

SAMPLE = 12  # failures on which an experiment is made
LAST_BITS = 8  # ulp: a nudge that changes every rounding, and nothing else
_SATURATED = 0.1  # an error this large no longer follows any law
_SLOPE_TOLERANCE = 0.35
_CHANGED = 0.2  # of an error
_SCALING_ULPS = 16  # more than any noise in a probe


class PowerLaw(NamedTuple):
    """The worst errors are `factor` over the distance to this power."""

    factor: float
    power: int


class Evidence:
    """What is known of a cluster's failures in one sequence, since the poles differ between them.

    `all` holds those failures, and `most_severe` the ones that have the most severe outcome.
    """

    def __init__(
        self,
        extent: Extent,
        run: FunctionRun,
        failures: Failures,
        experimenter: Experimenter | None,
    ) -> None:
        self.extent, self.run, self.experimenter, self.zone = (
            extent,
            run,
            experimenter,
            extent.cluster.zone,
        )
        self.all, self.outcome = failures, ProbeOutcome(failures.outcomes.max())
        self.most_severe = failures[failures.outcomes == self.outcome]
        self.operation, self.target = run.function.operation, run.signature.target
        self.epsilon = run.limits.width.epsilon
        self.half_digits = math.sqrt(self.epsilon)

    def quaternions(self, failures: Failures) -> tuple[Floats, Floats]:
        """Return the right rotations, and those that came back."""
        assert self.target
        truth = evaluate(self.run.signature, failures.inputs)
        right = np.array(quat.leading(truth.result[:4]))
        with np.errstate(all="ignore"):
            return right / np.linalg.norm(right, axis=0), read(self.target, failures.outputs)

    def result_gaps(self, failures: Failures) -> tuple[Floats, Floats]:
        """Return how far from the singularity the right rotations lie, and those that came back."""

        def gaps(q: Floats) -> Floats:
            if self.zone != Trait.GIMBAL_LOCK:
                return quat.plain_distances(columns(q.T))[self.zone == Trait.HALF_TURN]
            assert self.run.signature.euler
            return np.minimum(*euler.pole_distances(columns(q.T), self.run.signature.euler))

        right, got = self.quaternions(failures)
        return gaps(right), gaps(got)

    @cached_property
    def gaps(self) -> Floats:
        """The failures' distances from the singularity."""
        return self.extent.distances(self.all)

    @cached_property
    def peak(self) -> tuple[float, float]:
        """The largest error, and its distance."""
        row = np.nan_to_num(self.all.errors).argmax()
        return float(self.all.errors[row]), float(self.gaps[row])

    @cached_property
    def worst_error_reach(self) -> float:
        """How far out the errors are still near their worst."""
        return float(self.gaps[self.all.errors >= self.peak[0] / 3].max())

    @cached_property
    def rays(self) -> Rays | None:
        if not (self.experimenter and self.extent.is_singular):
            return None
        outermost = reach = float(self.extent.distances(self.most_severe).max())
        if self.outcome <= ProbeOutcome.WRONG_ROTATION:
            reach = self.worst_error_reach
        return (
            Rays(self.experimenter, self.zone, min(reach, outermost) / 100, 20 * outermost) or None
        )

    @property
    def edge(self) -> Edge | None:
        """The distance at which the error falls abruptly.

        It counts only if the worst failure is inside it, and it is more than rounding.
        """
        edge = self.rays.edge if self.rays else None
        is_real = edge and edge.nearest > 16 * self.epsilon
        return edge if edge and is_real and self.peak[1] < 2 * edge.farthest else None

    @cached_property
    def law(self) -> PowerLaw | None:
        """The power law by which the error falls with the distance from the singularity.

        It counts only if it holds for a decade or more, and accounts for the worst failure.
        """
        if not self.extent.is_singular:
            return None
        worst, place, errors = self.peak[0], self.worst_error_reach, self.all.errors
        tail = (errors < _SATURATED) & (self.gaps > max(place, self.extent.rounding))
        bins = np.floor(3 * np.log10(self.gaps[tail]))
        rows = [np.where(bins == n, errors[tail], 0).argmax() for n in np.unique(bins)]
        if len(rows) < 4:
            return None
        x, y = np.log(self.gaps[tail][rows]), np.log(errors[tail][rows])
        slope = -float(np.polyfit(x, y, 1)[0])
        power = round(slope)
        if power < 1 or abs(slope - power) > _SLOPE_TOLERANCE:
            return None
        factor = math.exp(np.quantile(y + power * x, 0.75))
        return PowerLaw(factor, power) if worst * place**power < 30 * factor else None

    @cached_property
    def usual(self) -> Failures:
        """The failures with a size, and the canonical spelling that experiments give inputs."""
        has_size = self.all.errors < _SATURATED
        return self.all[has_size & ~self.all.having(Trait.LARGE_ANGLE)]

    def is_erratic(self, failures: Failures, step: float) -> bool | None:
        """Return whether many errors change when the inputs move by `step`; None if unknown."""
        if not self.experimenter or len(failures) < ENOUGH:
            return None
        tried = sample_by_error(failures, 2 * SAMPLE)
        results = self.experimenter.around(tried.inputs, step, "erratic")
        changed = np.abs(results.errors - tried.errors) > _CHANGED * tried.errors
        has_left = (results.errors < tried.errors / 1000).mean() > 1 / 2  # the faulty region
        return bool(changed.mean() > 1 / 3) if results.fair.all() and not has_left else None

    @cached_property
    def error_message(self) -> str:
        """What the library raises, or warns of, for one of the failing inputs."""
        row = sample_by_error(self.most_severe, 1)
        if row.messages[0] or not self.experimenter:
            return str(row.messages[0] or "")
        return self.experimenter.call(row.inputs).warned or ""

    @cached_property
    def passes_when_shorter(self) -> bool | None:
        """Whether numbers come back for inputs a few ulp shorter; None if length means nothing."""
        rows = sample_by_error(self.most_severe, SAMPLE).inputs.copy()
        parts = [part for quantity, part in self.operation.parts(rows) if quantity.scaled_noun]
        if not (self.experimenter and parts):
            return None
        for part in parts:
            part *= 1 - _SCALING_ULPS * self.epsilon
        return bool(
            np.isfinite(self.experimenter.call(self.experimenter.narrowed(rows)).outputs).all()
        )

    @property
    def depends_on_last_bits(self) -> bool:
        """Whether numbers come back for a good part of the inputs a few ulp away."""
        if not self.experimenter:
            return False
        rows = np.resize(
            sample_by_error(self.most_severe, SAMPLE).inputs,
            (2 * SAMPLE, self.operation.input_size),
        )
        outputs = self.experimenter.around(rows, LAST_BITS * self.epsilon, "bits").outputs
        return bool(np.isfinite(outputs).all(axis=1).mean() > 1 / 4)

    @property
    def is_general(self) -> bool:
        """Whether it fails beyond a few special numbers, which could be special in any way."""
        return bool((~self.most_severe.having(Trait.CUBE | Trait.ROUND_NUMBERS)).sum() >= ENOUGH)
