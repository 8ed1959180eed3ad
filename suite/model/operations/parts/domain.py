"""The inputs for which a function is held to a result."""

import numpy as np

from ....base.arrays import Bools, Floats
from ...bare_signature import BareSignature
from ...forms import Form
from ...limits import Limits
from ...quantities import Quantity, is_clean
from ...representations import Representation
from ...truth import Truth
from ...widths import Width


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
