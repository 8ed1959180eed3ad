"""What operations share that take two rotations, and are hard for the turn between them."""

from collections.abc import Mapping

from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..mathematics import Mathematics
from ..representations import Representation
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..truth import Truth
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes


class PairProbes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        drawn, _ = sampler.pairs()
        return drawn

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return [spell(other), spell(quat.multiply(other, hard))]


class PairLandmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        equal, apart = "equal ends", "ends half a turn apart"
        if not representation.is_smooth:
            equal, apart = f"{equal} or the identity", f"{apart} or a half turn"
        return {
            "identity": ZoneName("near_equal", Region.NEAR_EQUAL, equal),
            "half_turn": ZoneName("far_apart", Region.FAR_APART, apart),
            "negated": ZoneName("opposite_sign", Region.OPPOSITE_SIGN, "for ends of opposite sign"),
        }

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        step = quat.relative(*(end[:4] for end in truth.arguments[:2]))
        if operation.representation.is_smooth:
            return [step]
        return [step, *self.locking_rotations(operation, truth)]

    def locking_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        ends = truth.arguments[:2]
        return [truth.result, *ends] if operation.target_kind else ends
