"""The inputs for which more than one result is right, as for a slerp across half a turn."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..... import oracle
from .....oracle import Rotation
from ....base.arrays import Bools, Floats
from ...bare_signature import BareSignature
from ...forms import Form
from ...formulas.arithmetic import Arithmetic, Array, Scalar
from ...limits import Limits
from .measures import exact_angle


class Ambiguity:
    """The inputs that have several right results; by default, none.

    An operation that has some also allows for them in its `Measure`.
    """

    comparison: str | None = None  # what golden files call the comparison of ambiguous rows
    is_judged_by_inputs = False  # whether those rows are judged without the exact result

    def is_ambiguous(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Bools:
        """Mark the rows in which rounding alone can make a very different result the right one."""
        return np.zeros(len(inputs), bool)

    def is_tied(self, signature: BareSignature, row: Sequence[Any]) -> bool:
        """Say whether a second result is exactly as right as the oracle's."""
        return False

    def angle_to_nearest(
        self, signature: BareSignature, row: Sequence[Any], claimed: Rotation
    ) -> Fraction:
        """Return the exact angle from a rotation to the nearest right result."""
        return exact_angle(signature.exact_rotation(row), claimed)

    def float_error(self, ops: Arithmetic, got: Array, inputs: Array, form: Form) -> Scalar:
        """Return the error of a row that `is_judged_by_inputs`, as a formula for reproducers."""
        raise NotImplementedError


def is_half_turn(rotation: Rotation) -> bool:
    return not oracle.to_quat(rotation).values[0]
