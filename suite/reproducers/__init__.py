"""Short programs that show a defect without rotcheck."""

from dataclasses import dataclass

from ..arrays import Floats
from ..forms import Form
from ..subjects.model import Mode


@dataclass(frozen=True)
class Claim:
    """What a reproducer shows. `kind` is the finding's."""

    kind: str
    inputs: Floats  # rows; one row except in mode "whole"
    target: Form | None  # the form of the result; None means a vector
    expected: Floats | None  # the right answer for each row, in the target form
    limit: float  # radians, or the relative error of a vector
    mode: Mode = "plain"
    lands: bool = False  # quat_between is judged only by where u lands
