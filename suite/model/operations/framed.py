"""What operations share in which a small turn or an angular velocity is expressed in a frame."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from ...base.arrays import Floats
from ...bulk import ERROR_BOUND
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..quantities import Vector
from ..truth import Truth
from .base import Operation
from .signature import Signature

FRAMES = ("body", "world")


class _Velocity(Vector):
    noun = "angular velocity"
    special = "for an angular velocity that is very large, very small or nearly unit"
    may_vanish = True


VELOCITY = _Velocity()


class InFrame(Operation):
    """A body turn multiplies the rotation on the right, and a world turn on the left."""

    choices: ClassVar[Mapping[str, Sequence[str]]] = {"frame": FRAMES}
    options: ClassVar[Mapping[str, tuple[str, ...]]] = {"frame": FRAMES}

    def summary(self, signature: Signature) -> str:
        words = f"in the {frame_of(signature)} frame"
        is_passive = signature.source and signature.source.passive
        return f"{words}, of a passive {self.representation.noun}" if is_passive else words

    def bulk_bound(self, truth: Truth) -> Floats | float:
        return ERROR_BOUND * len(self.takes)


def frame_of(signature: Signature) -> str:
    return signature.choices["frame"]


def turned(signature: Signature, q: Columns, turn: Columns) -> Columns:
    return quat.multiply(turn, q) if frame_of(signature) == "world" else quat.multiply(q, turn)
