"""What operations share that take two rotations, and are hard for the turn between them."""

from collections.abc import Callable, Mapping

from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..sampling.regions import Place, Region
from ..sampling.stream import Stream
from ..truth import Truth
from .base import Operation


class OnPair(Operation):
    @property
    def places(self) -> Mapping[str, Place]:
        equal, apart = "equal ends", "ends half a turn apart"
        if not self.representation.is_smooth:
            equal, apart = f"{equal} or the identity", f"{apart} or a half turn"
        return {
            "identity": Place("near_equal", Region.NEAR_EQUAL, equal),
            "half_turn": Place("far_apart", Region.FAR_APART, apart),
            "negated": Place("opposite_sign", Region.OPPOSITE_SIGN, "for ends of opposite sign"),
        }

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        return [spell(other), spell(quat.multiply(other, hard))]

    def foci(self, truth: Truth) -> list[Columns]:
        step = quat.relative(*truth.arguments[:2])
        return [step] if self.representation.is_smooth else [step, *self.locking(truth)]

    def locking(self, truth: Truth) -> list[Columns]:
        return [truth.result] * bool(self.target_kind) + truth.arguments[:2]
