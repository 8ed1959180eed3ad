"""The lines between a right result, a loss of precision and an error."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints
from ..bulk import matrices
from .widths import FLOAT64, Width


@dataclass(frozen=True)
class Limits:
    """The lines between outcomes. `slack` lifts them all, for results printed to few digits."""

    width: Width = FLOAT64
    tolerance: float | None = None
    slack: float = 0.0

    @property
    def wrong(self) -> float:
        """The upper line: a larger error is a wrong result."""
        return (self.width.wrong if self.tolerance is None else self.tolerance) + self.slack

    @property
    def right(self) -> float:
        """The lower line: a larger error is a loss of precision."""
        return min(self.width.right + self.slack, self.wrong)

    @property
    def shape(self) -> float:
        """How far a quaternion may be from unit length, or M M^T from the identity."""
        widest = max(matrices.MAX_SKEW, self.width.wrong)
        return min(max(self.width.wrong + self.slack, self.wrong), widest)

    @property
    def zero_angle(self) -> float:
        """The angle up to which any finite axis will do."""
        return min(self.width.wrong + self.slack, self.wrong)

    def outcomes(self, errors: Floats) -> Ints:
        """Count the lines that each error is above: 0, 1 or 2."""
        return (errors > self.right).astype(np.uint8) + (errors > self.wrong)
