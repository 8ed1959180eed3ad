"""The patterns in a cluster's failures from which a cause can be inferred."""

import math

import numpy as np

from ...base.arrays import Floats
from ...model.readings import read
from ...model.truth import evaluate
from ..judging.geometry import Trait
from ..judging.tally import Failures
from .places import ENOUGH, Extent
from .trial import Trial


class Evidence:
    """The failures of the sequence that fares worst, since the poles differ between sequences."""

    def __init__(self, extent: Extent, trial: Trial, owner: int) -> None:
        cluster = extent.cluster
        self.extent, self.trial, self.zone = extent, trial, cluster.zone
        self.all = cluster.failures[cluster.owners == owner]
        self.grave = self.all[self.all.outcomes == cluster.outcome]
        self.operation = trial.function.operation
        self.gives_angles = bool(trial.signature.target and trial.signature.target.euler)
        self.half_digits = math.sqrt(trial.limits.width.epsilon)

    def quaternions(self, failures: Failures) -> tuple[Floats, Floats]:
        """The right rotations and those that came back."""
        signature = self.trial.signature
        assert signature.target
        right = np.array([part.hi for part in evaluate(signature, failures.inputs).result])
        with np.errstate(all="ignore"):
            return right / np.linalg.norm(right, axis=0), read(signature.target, failures.outputs)

    @property
    def gaps(self) -> Floats:
        """The failures' distances from the singularity."""
        return self.extent.distances(self.all)

    @property
    def reach(self) -> float:
        """How far out the errors are still near their worst."""
        return float(self.gaps[self.all.errors > self.all.errors.max() / 10].max())

    @property
    def error_is_distance(self) -> bool:
        """As at the edge of a branch that ignores the distance from the singularity."""
        return bool(self.reach / 10 < self.all.errors.max() < 3 * self.reach)

    @property
    def grows_with_distance(self) -> bool:
        return bool(self.gaps[self.all.errors.argmax()] > self.gaps.max() / 3)

    @property
    def falls_with_distance(self) -> bool:
        return bool(self.gaps.max() > 30 * max(self.reach, self.extent.rounding))

    @property
    def is_general(self) -> bool:
        """Whether it fails beyond a few special numbers, which could be special in any way."""
        return bool((~self.grave.having(Trait.CUBE | Trait.ROUND_NUMBERS)).sum() >= ENOUGH)
