"""X_multiply(a, b), X_inverse(x) and X_apply(x, point), for poses."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Answer
from ...base.arrays import Floats
from ...bulk import poses
from ...bulk.quaternions import Columns
from ..quantities import Quantity, Vector
from ..representations.rigid import translations
from ..sampling.sampler import Drawn, Sampler
from .inverse import Inverse
from .multiply import Multiply
from .rigid import GivesPose, OnPoses
from .rotate import Rotate
from .signature import Signature


class PoseMultiply(GivesPose, Multiply):
    fixes_sign = False

    def describe(self) -> tuple[str, str]:
        return super().describe()[0], "their product: the pose b followed by a"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Any:
        return oracle.pose_multiply(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return poses.multiply(*arguments)


class PoseInverse(GivesPose, Inverse):
    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Any:
        return oracle.pose_inverse(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return poses.inverse(*arguments)


class _Point(Vector):
    noun = "point"
    special = "for points whose distance from the origin is very large, very small or nearly 1"
    may_vanish = True


_POINT = _Point()


class PoseApply(OnPoses, Rotate):
    """It has the verb of a rotation's action, since people call the two alike."""

    letters = ("", "point_")
    turns_vectors = False
    inverted_summary = "applies the inverse pose"
    error_unit = "of the lengths that go in"

    @property
    def name(self) -> str:
        return f"{self.kind}_apply"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, _POINT

    @property
    def gives(self) -> Quantity:
        return _POINT

    def describe(self) -> tuple[str, str]:
        return f"{self.representation.one} and a point", "the point, turned and then moved"

    def summary(self, signature: Signature) -> str | None:
        return self.inverted_summary if signature.source_form.passive else None

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        return oracle.pose_apply(arguments[0], arguments[1], digits)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return poses.apply(*arguments)

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        return self.reach(signature, inputs)[:, None]

    def probes(self, sampler: Sampler) -> Drawn:
        """The points are drawn as translations are."""
        drawn = sampler.rotations()
        points = translations(sampler.stream, sampler.count, sampler.terrain.width)
        return drawn._replace(rows=np.hstack([drawn.rows, points]))
