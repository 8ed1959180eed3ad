"""Exact rotations and poses that are given by coordinate axes: turns about one, and look-at."""

from collections.abc import Callable, Iterable

from . import algebra
from .algebra import Quaternion, Vector
from .errors import OracleError
from .motion import combine
from .notation import Number
from .poses import Pose, pose_from
from .precision import Work
from .rotation import Inputs, Rotation, from_axis_angle, gram_schmidt

_SIGNS = {"": 1, "+": 1, "-": -1}


def axis_vector(axis: str) -> tuple[int, ...]:
    """The unit vector along a coordinate axis, such as "x", "+y" or "-z"."""
    if axis[:-1] not in _SIGNS or axis[-1:] not in ("x", "y", "z"):
        raise OracleError(f'an axis is one such as "x" or "-z", not {axis!r:.60}')
    return tuple(_SIGNS[axis[:-1]] * (name == axis[-1]) for name in "xyz")


def about(axis: str, angle: Number, *, degrees: bool = False) -> Rotation:
    """The right-handed turn about a coordinate axis."""
    return from_axis_angle([*axis_vector(axis), angle], degrees=degrees)


def look(
    forward: Iterable[Number], up: Iterable[Number], forward_axis: str = "-z", up_axis: str = "y"
) -> Rotation:
    """The rotation that takes `forward_axis` along `forward`, and `up_axis` nearest to `up`."""
    ahead = Inputs(forward, 3, "a direction")
    return _aimed(ahead.at, ahead.bits, up, forward_axis, up_axis)


def look_at(
    eye: Iterable[Number],
    target: Iterable[Number],
    up: Iterable[Number],
    forward_axis: str = "-z",
    up_axis: str = "y",
) -> Pose:
    """The pose at `eye` that looks at `target`. Its inverse is the view matrix."""
    eye = tuple(eye)
    start, end = Inputs(eye, 3, "a point"), Inputs(target, 3, "a point")

    def forward(work: Work) -> Vector:
        return tuple(map(work.snap, combine((1, end.at(work)), (-1, start.at(work)))))

    return pose_from(_aimed(forward, start.bits + end.bits, up, forward_axis, up_axis), eye)


def _aimed(
    forward: Callable[[Work], Vector],
    bits: int,
    up: Iterable[Number],
    forward_axis: str,
    up_axis: str,
) -> Rotation:
    above, axes = Inputs(up, 3, "a direction"), (axis_vector(forward_axis), axis_vector(up_axis))

    def quaternion(work: Work) -> Quaternion:
        own = gram_schmidt(work, *(tuple(map(work.mp.mpf, axis)) for axis in axes))
        wanted = gram_schmidt(work, forward(work), above.at(work))
        return algebra.hamilton_product(wanted, algebra.conjugate(own))

    return Rotation(quaternion, 2 * max(bits, above.bits))
