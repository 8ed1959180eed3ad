"""X_multiply(a, b), X_inverse(x) and X_apply(x, point), for poses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Answer, Pose
from ...base.arrays import Floats
from ...bulk import poses
from ...bulk.quaternions import Columns
from ..mathematics import Conventions, Mathematics
from ..quantities import POINT
from ..sampler import Sampler
from ..sampling import geometry
from ..widths import FLOAT32
from .inverse import Inverse
from .multiply import Multiply
from .parts.diagnosis import Diagnosis
from .parts.probes import RotationAndVectorProbes
from .parts.wording import OperationWording
from .rigid import POSE_KINDS, PointMeasure, PoseMeasure
from .rotate import Rotate


class PoseMultiply(Multiply):
    kinds = POSE_KINDS
    fixes_sign = False
    wording = replace(Multiply.wording, result="their product: the pose b followed by a")
    measure = PoseMeasure()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Pose:
        return oracle.pose_multiply(*arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return poses.multiply(*arguments)


class _InverseDiagnosis(Diagnosis):
    def is_namesake(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> bool:
        """Say whether it is one of the other conjugates of a dual quaternion."""
        signs = np.sign(outputs[0] * inputs[0])
        changes_signs = np.allclose(outputs, inputs * signs, atol=FLOAT32.right)
        return changes_signs and (signs < 0).sum() == operation.gives.size / 2


class PoseInverse(Inverse):
    kinds = POSE_KINDS
    measure = PoseMeasure()
    diagnosis = _InverseDiagnosis()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Pose:
        return oracle.pose_inverse(*arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return poses.inverse(*arguments)


class _PointProbes(RotationAndVectorProbes):
    def vectors(self, sampler: Sampler) -> Floats:
        return geometry.translations(sampler.stream, sampler.count, sampler.options.width)


_APPLIES_INVERSE = "applies the inverse pose"


class PoseApply(Rotate):
    """A pose applied to a point. It keeps the verb "rotate", since people name the two alike."""

    kinds = POSE_KINDS
    gives = POINT
    turns_vectors = False
    wording = OperationWording(
        given="{one} and a point",
        result="the point, turned and then moved",
        prefixes=("", "point_"),
        inverted_summary=_APPLIES_INVERSE,
        summary=lambda signature: _APPLIES_INVERSE if signature.source_form.passive else None,
    )
    measure = PointMeasure()
    probes = _PointProbes()

    @property
    def name(self) -> str:
        return f"{self.kind}_apply"

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        return oracle.pose_apply(arguments[0], arguments[1], digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return poses.apply(*arguments)
