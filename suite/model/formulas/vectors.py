"""The formulas for vectors and quaternions that several files share. Pass each to `ops.call`."""

from .arithmetic import Arithmetic, Array, Scalar


def dot(ops: Arithmetic, a: Array, b: Array) -> Scalar:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(ops: Arithmetic, a: Array, b: Array) -> Array:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def unit_vector(ops: Arithmetic, v: Array) -> Array:
    """Normalise a vector. A zero stays zero."""
    length = ops.let("length", ops.norm(v))
    divisor = ops.let("divisor", ops.select(length > 0, length, 1))
    return [part / divisor for part in v]


def unit_quaternion(ops: Arithmetic, q: Array) -> Array:
    length = ops.let("length", ops.norm(q))
    return [part / length for part in q]


def quaternion_about(ops: Arithmetic, axis: Array, half_angle: Scalar) -> Array:
    """Return w, x, y, z for a turn about an axis of any length."""
    x, y, z = ops.unpack("x y z", ops.call(unit_vector, axis))
    sine = ops.let("sine", ops.sin(half_angle))
    return [ops.cos(half_angle), x * sine, y * sine, z * sine]


def angle_between_quaternions(ops: Arithmetic, p: Array, q: Array) -> Scalar:
    """Return the angle between two rotations, whose quaternions are in the same order."""
    ops.comment("By the chord, which keeps the digits of a tiny angle. q and -q are one rotation.")
    a = ops.let("a", ops.call(unit_quaternion, p))
    b = ops.let("b", ops.call(unit_quaternion, q))
    chord = ops.let("chord", ops.norm([x - y for x, y in zip(a, b, strict=True)]))
    other_chord = ops.let("other_chord", ops.norm([x + y for x, y in zip(a, b, strict=True)]))
    return 4 * ops.asin(ops.min(chord, other_chord) / 2)
