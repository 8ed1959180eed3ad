"""Each representation to and from the canonical quaternion, for whole tables at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats
from ..bulk import euler, matrices, trig
from ..bulk import quaternions as quat
from ..bulk.double_double import DD, columns, dot, lift, where
from ..bulk.quaternions import Columns
from .forms import Form

# Between these sizes neither a square nor the split of a product overflows or turns subnormal.
_SMALLEST, _LARGEST = 1e-60, 1e60
_SMALLEST_NORMAL = float(np.finfo(np.float64).tiny)


@dataclass(frozen=True)
class Codec:
    """Works on canonical columns in radians. `covers` says which rows `decode` can take."""

    decode: Callable[[Columns, Form], Columns]
    encode: Callable[[Columns, Form], Columns]
    covers: Callable[[list[Floats]], Bools]
    identity: tuple[float, ...]


def decode(form: Form, rows: Floats) -> tuple[Columns, Bools]:
    """Quaternions for `rows`, not always of unit length, and which rows were in range.

    The others, non-finite ones among them, come back as the identity.
    """
    codec, values = CODECS[form.kind], canonical_columns(form, rows)
    with np.errstate(all="ignore"):
        covered = codec.covers(quat.leading(values))
        if not covered.all():
            pairs = zip(values, codec.identity, strict=True)
            values = [where(covered, value, neutral) for value, neutral in pairs]
        q = codec.decode(values, form)
    return quat.conjugate(q) if form.passive else q, covered


def encode(form: Form, q: Sequence[DD]) -> Columns:
    """The canonical spelling of quaternions of moderate length."""
    with np.errstate(all="ignore"):
        q = quat.canonical_sign(quat.conjugate(q) if form.passive else q)
        values = CODECS[form.kind].encode(q, form)
        values = _with_angles_times(form, values, trig.DEGREES_PER_RADIAN)
    return [values[n] for n in form.layout]


def canonical_columns(form: Form, rows: Floats) -> Columns:
    """The numbers of `rows` in canonical order and radians."""
    given = columns(rows)
    values = [given[form.layout.index(n)] for n in range(form.size)]
    with np.errstate(all="ignore"):
        return _with_angles_times(form, values, trig.RADIANS_PER_DEGREE)


def _with_angles_times(form: Form, values: Columns, factor: DD) -> Columns:
    angles = form.representation.angle_columns if form.degrees else ()
    return [value * factor if n in angles else value for n, value in enumerate(values)]


def _within(values: Sequence[Floats], lower: float, upper: float) -> Bools:
    size = quat.largest_magnitude(values)
    return (size >= lower) & (size <= upper)


def _covers_matrix(entries: list[Floats]) -> Bools:
    return (matrices.skew(entries) <= matrices.MAX_SKEW) & (matrices.determinant(entries) > 0)


def _decode_matrix(entries: Columns, _: Form) -> Columns:
    worst = float(matrices.skew(quat.leading(entries)).max(initial=0.0))
    return matrices.nearest_quaternion(entries, worst)


def _decode_euler(angles: Columns, form: Form) -> Columns:
    assert form.euler
    return euler.to_quaternion(angles, form.euler)


def _encode_euler(q: Columns, form: Form) -> Columns:
    assert form.euler
    return euler.from_quaternion(q, form.euler)


def _covers_axis_angle(values: list[Floats]) -> Bools:
    no_turn = (values[3] == 0) & _within(values[:3], 0, _LARGEST)
    has_axis = _within(values[:3], _SMALLEST_NORMAL, _LARGEST)
    return np.asarray((has_axis | no_turn) & _within(values[3:], 0, trig.MAX_ANGLE))


def _decode_axis_angle(values: Columns, _: Form) -> Columns:
    cosine, sine = trig.cos_sin(values[3].scaled(0.5))
    return [cosine, *(part * sine for part in quat.normalise(values[:3]))]


def _encode_axis_angle(q: Columns, _: Form) -> Columns:
    sine = quat.length(q[1:])
    x, y, z = quat.normalise(q[1:])
    return [where(sine.hi > 0, x, 1.0), y, z, trig.atan2(sine, q[0]).scaled(2.0)]


def _decode_rotvec(vector: Columns, _: Form) -> Columns:
    angle = dot(vector, vector).sqrt()
    cosine, sine = trig.cos_sin(angle.scaled(0.5))
    ratio = where(angle.hi > quat.NEGLIGIBLE_ANGLE, sine / angle, 0.5)
    return [cosine, *(part * ratio for part in vector)]


def _encode_rotvec(q: Columns, form: Form) -> Columns:
    *axis, angle = _encode_axis_angle(q, form)
    return [part * angle for part in axis]


def _decode_mrp(p: Columns, _: Form) -> Columns:
    square = dot(p, p)
    scale = 1 / (1 + square.hi)  # any common factor will do, so float64 is exact enough
    return [(-square + 1.0) * scale, *(part * (2 * scale) for part in p)]


def _encode_mrp(q: Columns, _: Form) -> Columns:
    scale = lift(1.0) / (q[0] + quat.length(q))
    return [part * scale for part in q[1:]]


CODECS = {
    "quat": Codec(
        lambda q, _: q,
        lambda q, _: quat.normalise(q),
        lambda q: _within(q, _SMALLEST, _LARGEST),
        (1, 0, 0, 0),
    ),
    "matrix": Codec(
        _decode_matrix, lambda q, _: quat.matrix(q), _covers_matrix, (1, 0, 0, 0, 1, 0, 0, 0, 1)
    ),
    "euler": Codec(
        _decode_euler, _encode_euler, lambda a: _within(a, 0, trig.MAX_ANGLE), (0, 0, 0)
    ),
    "axis_angle": Codec(_decode_axis_angle, _encode_axis_angle, _covers_axis_angle, (1, 0, 0, 0)),
    "rotvec": Codec(
        _decode_rotvec, _encode_rotvec, lambda v: _within(v, 0, trig.MAX_ANGLE), (0, 0, 0)
    ),
    "mrp": Codec(_decode_mrp, _encode_mrp, lambda p: _within(p, 0, _LARGEST), (0, 0, 0)),
}
