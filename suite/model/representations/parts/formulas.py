"""The float formulas by which a reproducer reads and judges a representation's numbers."""

from ...form_syntax import BareForm
from ...formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ...formulas.vectors import angle_between_quaternions


class RepresentationFormulas:
    """Formulas for finite numbers, which are as the form spells them.

    They read every form as if it were active: two rotations are as far apart as their inverses.
    """

    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        """Return w, x, y, z of the rotation, at any length but zero."""
        raise NotImplementedError

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        """Fail if the numbers are no rotation."""

    def angle_between(
        self, ops: Arithmetic, got: Array, expected: Array, form: BareForm, tolerances: Tolerances
    ) -> Scalar:
        """Return the angle between two valid rotations, with no loss of digits for a tiny one."""
        p = ops.let("p", self.to_quaternion(ops, got, form))
        q = ops.let("q", self.to_quaternion(ops, expected, form))
        return ops.call(angle_between_quaternions, p, q)


def half_in_radians(ops: Arithmetic, angle: Scalar, form: BareForm) -> Scalar:
    """Halve an angle that is in the form's unit."""
    return angle * ops.pi / 360 if form.degrees else angle / 2
