"""X_integrate(x, omega, dt): x after the time dt at a constant angular velocity, in radians."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...base.arrays import Bools, Floats
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ..forms import Form
from ..quantities import Portion, Quantity
from ..readings import read_every_way
from ..sampling import rotations
from ..sampling.regions import Place, Region
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .framed import VELOCITY, InFrame, frame_of, turned
from .measures import GivesRotation
from .signature import Signature

# Radians. Over such a step every truncated series is far off, and so fits no convention.
_TELLING_STEPS = 1.5, 2.5
_LONGEST_STEP = 4 * math.pi  # beyond it, rounding the step would need an allowance
_SHORTEST_STEP = 1e-60  # bulk arithmetic takes no shorter vector, but for zero
_USUAL_TIMES = np.array([1.0, 1.0, 0.5, 0.1, 0.02, 0.01, 0.001])
_STEP_SHARES = {
    Region.UNIFORM: 30,
    Region.NEAR_IDENTITY: 45,
    Region.IDENTITY: 5,
    Region.NEAR_HALF_TURN: 7,
    Region.HALF_TURN: 3,
    Region.CUBE: 5,
}
_LONG_SHARE = 0.2  # of the ordinary steps pass a half turn
_SAME_COSINE = 1e-6  # it covers float32


class _TimeStep(Portion):
    noun = "time step"
    special = None

    def special_gaps(self, rows: Floats) -> Floats:
        return np.full(len(rows), np.inf)


_TIME_STEP = _TimeStep()


class Integrate(InFrame, GivesRotation):
    verb = "integrate"
    called = r"integrated?|integration|propagate"
    has_namesakes = True  # such as a first-order step
    letters = ("", "omega_", "dt")
    inverted_summary = "turns the other way"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, VELOCITY, _TIME_STEP

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.one}, an angular velocity in radians and a time step"
        return given, "the rotation after that time at that constant velocity"

    @property
    def places(self) -> Mapping[str, Place]:
        still, half = "a step of zero", "a step of half a turn"
        if not self.representation.is_smooth:
            still, half = f"{still} or the identity", f"{half} or a half turn"
        return {
            "identity": Place("identity", Region.IDENTITY, still, Region.NEAR_IDENTITY),
            "half_turn": Place("half_turn", Region.HALF_TURN, half, Region.NEAR_HALF_TURN),
        }

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        """Brought back to a rotation, a first-order step turns by an arctangent."""
        ends = (read_every_way(self.kind, x[None]) for x in (row[self.slices[0]], output))
        cosines = np.abs(np.einsum("fin,fin->f", *ends))
        step = self._steps(row[None])[0]
        for angle in (2 * math.atan(step / 2), math.atan(step)):
            if (np.abs(cosines - math.cos(angle / 2)) < _SAME_COSINE).any():
                return "a first-order step, which is right only for small turns"
        return "a slip, or a step that is right only for small turns; the exact one is asked for"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        start, omega, (time,) = arguments
        return oracle.integrate(start, omega, time, frame_of(signature))

    def decoded(self, source: Form | None, inputs: Floats) -> list[tuple[Columns, Bools]]:
        start, (omega, covered), time = super().decoded(source, inputs)
        covered = covered & (self._steps(inputs) <= trig.MAX_ANGLE)
        return [start, ([part.scaled(covered.astype(float)) for part in omega], covered), time]

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return turned(signature, arguments[0], _turn(arguments))

    def _steps(self, inputs: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.abs(quat.safe_length(list(inputs[:, -4:-1].T)) * inputs[:, -1])

    def is_posed(self, inputs: Floats) -> Bools:
        return self._steps(inputs) <= _LONGEST_STEP

    def probes(self, sampler: Sampler) -> Drawn:
        """A hard step from a hard start."""
        stream, count, start = sampler.stream, sampler.count, sampler.rotations()
        q, regions = rotations.draw(stream, count, _STEP_SHARES, sampler.terrain)
        order = stream.shuffle(count)
        steps, regions = rounded(motion.logarithm(quat.canonical_sign(q)))[order], regions[order]
        is_ordinary = regions == Region.UNIFORM
        is_long = is_ordinary & sampler.chance(_LONG_SHARE)
        steps *= np.where(is_long, stream.uniform(count, 1, 3.9), 1.0)[:, None]
        steps[np.abs(steps).max(axis=1) < _SHORTEST_STEP] = 0
        usual = stream.choice(count, _USUAL_TIMES)
        times = np.where(sampler.chance(0.6), usual, stream.log_scale(count, -7, 2))
        times = np.maximum(times, 16 / sampler.terrain.width.largest)
        rows = np.column_stack([start.rows, steps / times[:, None], times])
        return Drawn(rows, np.where(is_ordinary, start.regions, regions), start.noisy)

    def uniform(self, stream: Stream, source: Form | None, count: int) -> Floats:
        start = self.representation.uniform(stream, source, count)
        return np.hstack([start, _paced(stream, stream.uniform(count, 0, math.pi))])

    def telling(self, stream: Stream, source: Form | None, count: int) -> Floats:
        start = self.representation.telling(stream, source, count)
        return np.hstack([start, _paced(stream, stream.uniform(count, *_TELLING_STEPS))])

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        steps = rounded(motion.logarithm(quat.canonical_sign(hard)))
        return [spell(other), steps, np.ones((len(steps), 1))]

    def foci(self, truth: Truth) -> list[Columns]:
        step = _turn(truth.arguments)
        return [step] if self.representation.is_smooth else [step, *self.locking(truth)]

    def locking(self, truth: Truth) -> list[Columns]:
        return [truth.result, truth.arguments[0]]


def _turn(arguments: Sequence[Columns]) -> Columns:
    _, omega, (time,) = arguments
    return motion.exponential([part * time for part in omega])


def _paced(stream: Stream, angles: Floats) -> Floats:
    """Angular velocities and times, well short of 1, that turn by these angles."""
    times = stream.uniform(len(angles), 0.2, 0.6)
    return np.column_stack([*stream.sphere(len(angles)) * angles / times, times])
