"""Vector, matrix and Hamilton quaternion algebra on tuples of mpf."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from .errors import OracleError
from .precision import Context, Real

Vector: TypeAlias = tuple[Real, ...]
Quaternion: TypeAlias = tuple[Real, ...]  # w, x, y, z
Matrix: TypeAlias = tuple[Vector, ...]  # rows


def dot(a: Sequence[Real], b: Sequence[Real]) -> Real:
    return sum(x * y for x, y in zip(a, b, strict=True))


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def scale(vector: Iterable[Real], factor: Real) -> Vector:
    return tuple(component * factor for component in vector)


def norm(mp: Context, vector: Vector) -> Real:
    return mp.sqrt(dot(vector, vector))


def normalise(mp: Context, vector: Vector, name: str) -> Vector:
    """`vector` at unit length; `name` says what it is if it has to be refused."""
    length = norm(mp, vector)
    if not length:
        raise OracleError(f"a zero {name} has no direction, so it describes no rotation")
    return tuple(component / length for component in vector)


def conjugate(q: Quaternion) -> Quaternion:
    return (q[0], -q[1], -q[2], -q[3])


def hamilton_product(a: Quaternion, b: Quaternion) -> Quaternion:
    return (
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
        a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
    )


def sandwich(q: Quaternion, vector: Vector) -> Vector:
    """`vector` turned by the unit quaternion `q`."""
    return hamilton_product(hamilton_product(q, (0, *vector)), conjugate(q))[1:]


def turn(mp: Context, unit_axis: Vector, angle: Real) -> Quaternion:
    """The right-handed turn by `angle` radians."""
    cosine, sine = mp.cos_sin(angle / 2)
    return (cosine, *scale(unit_axis, sine))


def cofactors(m: Matrix) -> Matrix:
    """The inverse transpose times the determinant."""
    return (cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]))
