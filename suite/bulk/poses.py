"""Poses as seven columns: a quaternion of moderate length, and the translation that follows it."""

from collections.abc import Sequence

from . import motion
from . import quaternions as quat
from .double_double import DD
from .quaternions import Columns


def apply(pose: Sequence[DD], point: Sequence[DD]) -> Columns:
    return [a + b for a, b in zip(quat.rotate(pose[:4], point), pose[4:], strict=True)]


def multiply(a: Sequence[DD], b: Sequence[DD]) -> Columns:
    return quat.multiply(a[:4], b[:4]) + apply(a, b[4:])


def inverse(pose: Sequence[DD]) -> Columns:
    back = quat.conjugate(pose[:4])
    return back + [-part for part in quat.rotate(back, pose[4:])]


def exponential(twist: Sequence[DD]) -> Columns:
    """The angular part comes first; likewise in the next."""
    return motion.exponential(twist[:3]) + motion.applied(motion.jacobian(twist[:3]), twist[3:])


def logarithm(pose: Sequence[DD]) -> Columns:
    angular = motion.logarithm(pose[:4])
    return angular + motion.applied(motion.jacobian_inverse(angular), pose[4:])


def power(pose: Sequence[DD], t: DD, *, long_way: bool = False) -> Columns:
    """`t` times the screw motion that turns the shorter way, or the other one."""
    q = [part.scaled(-1.0 if long_way else 1.0) for part in quat.canonical_sign(pose[:4])]
    return exponential([part * t for part in logarithm([*q, *pose[4:]])])
