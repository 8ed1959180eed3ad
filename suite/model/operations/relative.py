"""X_relative(a, b): the rotation or the pose that takes a to b."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from ...base.arrays import Floats
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import INVERTED, SENSE, SENSE_TOPIC, Choice, Choices
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import VECTOR, Quantity
from ..widths import FLOAT32
from .base import Operation
from .framed import FRAME
from .groups import Group, bulk_group, exact_group
from .pairs import PairLandmarks, PairProbes
from .parts.diagnosis import Diagnosis
from .parts.wording import OperationWording
from .rigid import POSE_KINDS, PoseMeasure


def _relative(group: Group, arguments: Sequence[Any], choices: Choices) -> Any:
    start, end = arguments[::-1] if choices[SENSE_TOPIC] == INVERTED else arguments
    return group.followed(group.inverse(start), end, choices["frame"])


def _summary(signature: BareSignature) -> str:
    start, end = "ba" if signature.choices[SENSE_TOPIC] == INVERTED else "ab"
    frame = signature.choices["frame"]
    product = f"{end} inverse({start})" if frame == "world" else f"inverse({start}) {end}"
    return f"from {start} to {end} in the {frame} frame: {product}"


class Relative(Operation):
    verb = "relative"
    choices: ClassVar[Mapping[str, Choice]] = {"frame": FRAME, SENSE_TOPIC: SENSE}
    names = NamePatterns(r"relative(to)?", vague=r"between|diff|difference|delta|div|divide|error")
    wording = OperationWording(
        given="{several} a and b",
        result="what takes one to the other",
        prefixes=("a", "b"),
        inverted_word="reversed",
        inverted_summary="takes b to a, not a to b",
        summary=_summary,
    )
    probes = PairProbes()
    landmarks = PairLandmarks()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        return _relative(exact_group(self), arguments, conventions.choices)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        result: Columns = _relative(bulk_group(self), arguments, conventions.choices)
        return result


class _PoseDiagnosis(Diagnosis):
    def is_namesake(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> bool:
        """Say whether it subtracts the translations as they are, as a controller's error does."""
        start, end = np.hsplit(inputs, 2)
        gaps = np.abs(np.abs(outputs)[:, :, None] - np.abs(end - start)[:, None, :])
        return bool((gaps < FLOAT32.right).all(axis=0).sum() == VECTOR.size)


class PoseRelative(Relative):
    diagnosis = _PoseDiagnosis()
    kinds = POSE_KINDS
    measure = PoseMeasure()
