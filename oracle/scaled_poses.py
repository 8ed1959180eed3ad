"""Exact poses with a positive scale for each axis, which take the point p to R S p + t."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from . import algebra
from .algebra import Quaternion, Vector
from .errors import OracleError
from .motion import AXES, resolve_values
from .notation import Number
from .poses import Pose, pose_from
from .precision import DEFAULT_DIGITS, Answer, Work, resolve
from .rotation import Inputs, Rotation, nearest_quaternion


@dataclass(frozen=True)
class ScaledPose(Pose):
    scale: Callable[[Work], Vector]


def with_scale(pose: Pose, scale: Iterable[Number]) -> ScaledPose:
    inputs = Inputs(scale, 3, "a scale")
    return _scaled(pose, inputs.at, inputs.bits)


def from_affine(block: Iterable[Number], translation: Iterable[Number]) -> ScaledPose:
    """The scales are the lengths of the columns of the 3 x 3 `block`, which is given row by row.

    The rotation is the nearest to those columns at unit length.
    """
    inputs = Inputs(block, 9, "a matrix")

    def columns(work: Work) -> list[Vector]:
        entries = inputs.at(work)
        return [entries[n::3] for n in range(3)]

    def quaternion(work: Work) -> Quaternion:
        axes = (algebra.normalise(work.mp, column, "column") for column in columns(work))
        return nearest_quaternion(work, tuple(zip(*axes, strict=True)))

    def lengths(work: Work) -> Vector:
        return tuple(algebra.norm(work.mp, column) for column in columns(work))

    pose = pose_from(Rotation(quaternion, 2 * inputs.bits), translation)
    return _scaled(pose, lengths, inputs.bits)


def pose_scale(pose: ScaledPose, digits: int = DEFAULT_DIGITS) -> Answer:
    return resolve(lambda work: Answer(pose.scale(work)), pose.bits, digits)


def to_scaled_matrix(pose: ScaledPose, digits: int = DEFAULT_DIGITS) -> Answer:
    """The 3 x 3 block R S, row by row."""

    def entries(work: Work) -> Vector:
        q, scale = pose.rotation.quaternion(work), pose.scale(work)
        columns = [algebra.sandwich(q, axis) for axis in AXES]
        return tuple(columns[n][row] * scale[n] for row in range(3) for n in range(3))

    return resolve_values(entries, pose.bits, digits)


def _scaled(pose: Pose, scale: Callable[[Work], Vector], bits: int) -> ScaledPose:
    def positive(work: Work) -> Vector:
        values = scale(work)
        if min(values) <= 0:
            raise OracleError("each scale must be positive")
        return values

    return ScaledPose(pose.rotation, pose.translation, pose.bits + bits, positive)
