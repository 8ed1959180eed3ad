"""What operations share in which a small turn or an angular velocity is expressed in a frame."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from ...base.arrays import Floats
from ...bulk import ERROR_BOUND
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice
from ..quantities import VectorQuantity
from .base import Operation

FRAMES = ("body", "world")


class _AngularVelocity(VectorQuantity):
    noun = "angular velocity"
    special_words = "for an angular velocity that is very large, very small or nearly unit"
    may_vanish = True


ANGULAR_VELOCITY = _AngularVelocity()
FRAME = Choice(FRAMES, is_declarable=True)


class FramedOperation(Operation):
    """An operation with a choice of frame.

    A turn in the body frame multiplies a rotation on the right, and one in the world on the left.
    """

    choices: ClassVar[Mapping[str, Choice]] = {"frame": FRAME}

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        return ERROR_BOUND * len(self.takes)  # it needs sines, whatever the representation


def frame_summary(signature: BareSignature) -> str:
    """State a function's frame, for a report's list of conventions."""
    words = f"in the {signature.choices['frame']} frame"
    if signature.source and signature.source.passive:
        return f"{words}, of a passive {signature.source.representation.noun}"
    return words


def other_frame(frame: str) -> str:
    return "world" if frame == "body" else "body"


def turned(q: Columns, turn: Columns, frame: str) -> Columns:
    """Apply to each of `q` a further turn that is expressed in the frame."""
    return quat.multiply(turn, q) if frame == "world" else quat.multiply(q, turn)
