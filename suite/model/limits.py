"""The lines between a right result, a loss of precision and an error."""

from dataclasses import dataclass

from .late import Floats, Ints, matrices, np
from .widths import FLOAT64, Width


@dataclass(frozen=True)
class Limits:
    """The lines between outcomes. `slack` lifts them all, for results printed to few digits."""

    width: Width = FLOAT64
    tolerance: float | None = None
    slack: float = 0.0

    @property
    def wrong(self) -> float:
        return (self.width.wrong if self.tolerance is None else self.tolerance) + self.slack

    @property
    def right(self) -> float:
        return min(self.width.right + self.slack, self.wrong)

    @property
    def shape(self) -> float:
        """How far a quaternion may be from unit length, or M M^T from the identity."""
        widest = max(matrices.MAX_SKEW, self.width.wrong)
        return min(max(self.width.wrong + self.slack, self.wrong), widest)

    @property
    def zero_angle(self) -> float:
        """Up to this angle, any finite axis will do."""
        return min(self.width.wrong + self.slack, self.wrong)

    def outcomes(self, errors: Floats) -> Ints:
        return (errors > self.right).astype(np.uint8) + (errors > self.wrong)
