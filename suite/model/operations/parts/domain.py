"""The inputs for which a function is held to a result."""

import math

import numpy as np

from ....base.arrays import Bools, Floats
from ...bare_signature import BareSignature
from ...forms import Form
from ...limits import Limits
from ...quantities import Quantity, is_clean
from ...representations import Representation
from ...truth import Truth
from ...widths import Width

# Nothing is asked where a formula divides by a smaller sine. It is no round number, as probes are.
CLEARANCE = 2.0**-10
# Angles up to two turns in all need no allowance: their rounding is far below the lower line.
_ORDINARY_ANGLE = 4 * math.pi
# A length, a change of unit and a halving may each round a large angle before its sine is taken.
_ANGLE_ROUNDINGS = 4


class Domain:
    """The domain of an operation that is defined for all clean arguments."""

    def is_fair(self, form: Form | None, quantity: Quantity, rows: Floats, width: Width) -> Bools:
        """Mark the rows of one argument that a function may be blamed for."""
        if form and quantity is form.representation:
            rows = rows[:, np.argsort(form.layout)]
        return is_clean(quantity, rows, width)

    def is_posed(self, inputs: Floats) -> Bools:
        """Mark the rows whose arguments, each fair alone, may be given together."""
        return np.ones(len(inputs), bool)

    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        """Mark the rows that are judged. In the others, whatever a function does is right."""
        operation = signature.operation
        asked = np.ones(len(truth.covered), bool)
        quantities, values = (operation.gives, *operation.takes), (truth.result, *truth.arguments)
        for quantity, q in zip(quantities, values, strict=False):
            if isinstance(quantity, Representation):
                asked &= quantity.validity.can_spell(q, limits)
        return asked | ~truth.covered

    def is_noncanonical(self, signature: BareSignature, inputs: Floats) -> Bools:
        """Mark the rows in which some rotation is spelled outside the canonical ranges."""
        outside = np.zeros(len(inputs), bool)
        for quantity, rows in signature.operation.parts(inputs):
            if signature.source and isinstance(quantity, Representation):
                outside |= quantity.ranges.is_outside(signature.source, rows)
        return outside

    def allowance(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Floats | float:
        """Return the error that is excused in each row, since the problem magnifies rounding."""
        return 0.0

    def has_derivative(self, signature: BareSignature, inputs: Floats, outputs: Floats) -> Bools:
        """Mark the right outputs that must also move as the exact result does."""
        return np.ones(len(inputs), bool)


def large_angle_allowance(radians: Floats, limits: Limits) -> Floats:
    """Return the error that rounding angles of these sizes must be expected to cause."""
    excess = np.maximum(radians - _ORDINARY_ANGLE, 0.0)
    return np.asarray(excess * (_ANGLE_ROUNDINGS * limits.width.epsilon))


def allowance_for_dividing(sines: Floats, limits: Limits) -> Floats:
    """Return what lifts the lower line as far as a division by these sines lifts rounding."""
    return np.asarray(limits.width.right * (1 / np.clip(sines, CLEARANCE, 1) - 1))
