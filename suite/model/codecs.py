"""Converts each form to and from the canonical quaternion, for whole tables at once.

Whatever else a representation holds, such as a translation, follows in further columns.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...oracle import Pose, Rotation, ScaledPose, from_quat
from ...oracle.precision import DEFAULT_DIGITS, Real, Work, working_precision
from ..base.arrays import Bools, Floats
from ..bulk import quaternions as quat
from ..bulk import trig
from ..bulk.double_double import DD, columns, where
from ..bulk.quaternions import Columns
from .caching import cache_small_tables
from .forms import Form

_ORACLE_BITS = 128  # a double-double's, and some to spare


@cache_small_tables
def decode(form: Form, rows: Floats) -> tuple[Columns, Bools]:
    """Return quaternions for `rows`, not always of unit length, and the rows that were in range.

    The other rows, non-finite ones among them, come back as the identity.
    """
    codec = form.representation.codec
    values, covered = covered_columns(form, rows)
    with np.errstate(all="ignore"):
        q = codec.decode(values, form) if codec.has_bulk else _decode_by_oracle(values, form)
        return codec.inverse(q) if form.passive else q, covered


def covered_columns(form: Form, rows: Floats) -> tuple[Columns, Bools]:
    """Return `canonical_columns` and the rows in range. The others are made the identity."""
    representation, values = form.representation, canonical_columns(form, rows)
    with np.errstate(all="ignore"):
        covered = representation.codec.covers(quat.leading(values))
    if not covered.all():
        pairs = zip(values, representation.identity, strict=True)
        values = [where(covered, value, neutral) for value, neutral in pairs]
    return values, covered


def encode(form: Form, q: Sequence[DD]) -> Columns:
    """Return the canonical spelling of quaternions of moderate length."""
    codec = form.representation.codec
    with np.errstate(all="ignore"):
        if form.passive:
            q = codec.inverse(list(q))
        q = [*quat.canonical_sign(q[:4]), *q[4:]]
        values = codec.encode(q, form) if codec.has_bulk else _encode_by_oracle(q, form)
        values = _with_angles_times(form, values, trig.DEGREES_PER_RADIAN)
    return [values[n] for n in form.layout]


def canonical_columns(form: Form, rows: Floats) -> Columns:
    """Return the numbers of `rows` in canonical order and radians."""
    values = form.in_canonical_order(columns(rows))
    with np.errstate(all="ignore"):
        return _with_angles_times(form, values, trig.RADIANS_PER_DEGREE)


def _with_angles_times(form: Form, values: Columns, factor: DD) -> Columns:
    angles = form.representation.angle_columns if form.degrees else ()
    return [value * factor if n in angles else value for n, value in enumerate(values)]


def from_oracle(turns: Sequence[Rotation | Pose]) -> Columns:
    """Make a table of exact rotations as unit quaternions, or of poses with their other parts."""
    rows = []
    for turn in turns:
        resolution = turn.bits + _ORACLE_BITS
        with working_precision(resolution + _ORACLE_BITS) as mp:
            work = Work(mp, resolution)
            if isinstance(turn, Pose):
                parts = (*turn.rotation.quaternion(work), *turn.translation(work))
            else:
                parts = turn.quaternion(work)
            parts += turn.scale(work) if isinstance(turn, ScaledPose) else ()
            rows.append(trig.from_mpf(list(map(work.snap, parts))))
    return _transposed(rows, len(rows[0].hi) if rows else 4)


def from_reals(rows: Sequence[Sequence[Real]], size: int) -> Columns:
    """Make a table of rows of exact numbers, each `size` long."""
    with working_precision(2 * _ORACLE_BITS) as mp:
        return _transposed([trig.from_mpf(list(map(mp.mpf, row))) for row in rows], size)


def _transposed(rows: Sequence[DD], size: int) -> Columns:
    hi, lo = np.reshape([(row.hi, row.low) for row in rows], (-1, 2, size)).swapaxes(0, 1)
    return [DD(*part) for part in zip(hi.T, lo.T, strict=True)]


def _decode_by_oracle(values: Columns, form: Form) -> Columns:
    read, in_radians = form.representation.codec.read, replace(form, degrees=False)
    return from_oracle([read(row, in_radians) for row in _exact_rows(values)])


def _encode_by_oracle(q: Columns, form: Form) -> Columns:
    write, in_radians = form.representation.codec.write, replace(form, degrees=False)
    answers = [write(from_quat(row), in_radians, DEFAULT_DIGITS) for row in _exact_rows(q)]
    return from_reals([answer.values for answer in answers], form.size)


def _exact_rows(values: Columns) -> Iterator[tuple[Fraction, ...]]:
    sums = (map(lambda a, b: Fraction(a) + Fraction(b), v.hi, v.low) for v in values)
    return zip(*sums, strict=True)
