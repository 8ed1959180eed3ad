"""X_multiply(a, b), X_inverse(x) and X_apply(x, point), for poses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .... import oracle
from ....oracle import Answer, Pose
from ...base.arrays import Floats
from ...bulk import poses
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..mathematics import Conventions
from ..quantities import VectorQuantity
from ..sampler import Sampler
from ..sampling import geometry
from .inverse import Inverse
from .multiply import Multiply
from .parts.measures import NumberMeasure
from .parts.probes import RotationAndVectorProbes
from .parts.wording import OperationWording
from .rigid import POSE_KINDS, PoseMeasure, input_lengths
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


class PoseInverse(Inverse):
    kinds = POSE_KINDS
    measure = PoseMeasure()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Pose:
        return oracle.pose_inverse(*arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return poses.inverse(*arguments)


class _Point(VectorQuantity):
    noun = "point"
    special_words = (
        "for points whose distance from the origin is very large, very small or nearly 1"
    )
    may_vanish = True


class _PointMeasure(NumberMeasure):
    unit = "of the lengths that go in"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        return input_lengths(signature, inputs)[:, None]


class _PointProbes(RotationAndVectorProbes):
    def vectors(self, sampler: Sampler) -> Floats:
        return geometry.translations(sampler.stream, sampler.count, sampler.options.width)


_APPLIES_INVERSE = "applies the inverse pose"


class PoseApply(Rotate):
    """A pose applied to a point. It keeps the verb "rotate", since people name the two alike."""

    kinds = POSE_KINDS
    gives = _Point()
    turns_vectors = False
    wording = OperationWording(
        given="{one} and a point",
        result="the point, turned and then moved",
        prefixes=("", "point_"),
        inverted_summary=_APPLIES_INVERSE,
        summary=lambda signature: _APPLIES_INVERSE if signature.source_form.passive else None,
    )
    measure = _PointMeasure()
    probes = _PointProbes()

    @property
    def name(self) -> str:
        return f"{self.kind}_apply"

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        return oracle.pose_apply(arguments[0], arguments[1], digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return poses.apply(*arguments)
