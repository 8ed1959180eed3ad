"""What a reproducer shows, and what follows from that for its check."""

from dataclasses import dataclass

from ...base.arrays import Floats
from ...bulk.matrices import MAX_SKEW
from ...model.forms import Form
from ...model.widths import FLOAT64
from ..subjects.model import Mode


@dataclass(frozen=True)
class Slope:
    """The true derivative along one direction."""

    direction: Floats
    spellings: Floats  # pairs of a right result and its rates


@dataclass(frozen=True)
class Claim:
    """`kind` is the finding's."""

    kind: str
    inputs: Floats  # rows; one row except in mode "whole"
    target: Form | None  # the form of the result; None means a vector
    expected: Floats | None  # the right answer for each row, in the target form
    limit: float  # radians, or the relative error of a vector
    mode: Mode = "plain"
    lands: bool = False  # the result is held against the inputs, as where u must land on v
    variant: tuple[str, ...] = ()
    length: float | None = None  # how far from its proper length the result may be, if stricter
    scales: Floats | None = None  # what the error of each expected number is relative to
    slope: Slope | None = None  # of a bad gradient; `limit` is then for its rates

    @property
    def checks_result(self) -> bool:
        """A mutation or a print is mended even if the result is still wrong."""
        return self.kind not in ("mutation", "prints")

    @property
    def shape_limit(self) -> float:
        """How far a quaternion may be from unit length, or a matrix from orthogonal."""
        return self.length or min(max(self.limit, FLOAT64.wrong), MAX_SKEW)

    @property
    def zero_angle(self) -> float:
        """Up to this angle, any finite axis will do."""
        is_upper_line = self.kind == "wrong_rotation"
        return min(self.limit, self.shape_limit) if is_upper_line else self.shape_limit
