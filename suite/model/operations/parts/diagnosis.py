"""What a finding can say of the known ways to get an operation wrong."""

import numpy as np

from ....base.arrays import Bools, Floats
from ...bare_signature import BareSignature
from ...forms import all_forms
from ...limits import Limits
from ...mathematics import Mathematics

# No rounding explains a result that is this far from a rotation, or from its proper length.
GROSS_FLAW = 0.01


class Diagnosis:
    """The diagnosis of an operation that has no mistakes of its own."""

    def are_impossible(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> Bools:
        """Mark the outputs that no convention could excuse, nor a namesake of the operation."""
        if not operation.target_kind:
            return np.asarray(~np.isfinite(outputs).all(axis=1))
        forms = {form.order: form for form in all_forms(operation.target_kind)}.values()
        flaws = [form.representation.validity.flaws(form, outputs, Limits()) for form in forms]
        return min((~(flaw < GROSS_FLAW) for flaw in flaws), key=lambda marks: int(marks.sum()))

    def is_namesake(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> bool:
        """Say whether these are the results of something else that goes by the same name."""
        return False

    def trivial_inputs(self, operation: Mathematics, inputs: Floats) -> Floats | None:
        """Turn ordinary inputs into ones that even a namesake gets right, if there are any."""
        return None

    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        """Say what a function that fits no convention seems to do, if one call shows it."""
        return None

    def known_mistake(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        """Name a known mistake, and measure how far the output is from that mistake's result."""
        return None

    def inversion_mismatch(self, operation: Mathematics, passive: bool) -> tuple[str, str, str]:
        """Return the topic, the summary and the fix for results of the other sense.

        `passive` is the sense that was declared.
        """
        representation = operation.representation
        summary = f"the rotation is the inverse of what the declared {representation.noun} means"
        return f"{operation.kind}_inverted", summary, representation.wording.inversion_fix
