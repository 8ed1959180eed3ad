"""What a finding can say of the known ways to get an operation wrong."""

from ....base.arrays import Floats
from ...bare_signature import BareSignature
from ...limits import Limits
from ...mathematics import Mathematics


class Diagnosis:
    """The diagnosis of an operation that has no mistakes of its own."""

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
