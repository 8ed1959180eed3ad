"""Spells exact rotations as floats: correctly rounded, or a few ulp off as real code gives."""

import math

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import blocks
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ...model import codecs
from ...model.forms import CANONICAL_QUAT, Form
from ...model.widths import FLOAT64, Width
from .stream import Stream

NOISY_SHARE = 0.45
# Noise in units of half an ulp of 1. Two ulp is what a product of a few rotations gathers.
_MAX_NOISE_STEPS = 4
_ZERO_NOISE_SHARE = 0.3  # of components: computed values are often exact
_HUGE_ANGLE_EXPONENTS = (4, 15)  # 16 to 32,768 rad
_SHADOW_EXPONENTS = (0, 20)  # the length of modified Rodrigues parameters past a half turn


def narrow(rows: Floats, width: Width) -> Floats:
    """Rounded to the width, but still held as float64."""
    return rows if width == FLOAT64 else rows.astype(np.float32).astype(np.float64)


def spell(form: Form, q: Columns) -> Floats:
    """Rows of the nearest float64s."""
    parts = [rounded(codecs.encode(form, quat.take(q, rows))) for rows in blocks(len(q[0].hi))]
    return np.concatenate(parts) + 0.0  # -0.0 here would only record how a zero was computed


def roughen(stream: Stream, rows: Floats, noisy: Bools, width: Width) -> None:
    """Moves the `noisy` rows, in place, by a few ulp of each number or of 1.

    Sums of products leave the second kind of noise, which swamps small components.
    """
    chosen = rows[noisy]
    steps = stream.uniform(chosen.size, -1, 1).reshape(chosen.shape)
    steps = np.rint(steps * _MAX_NOISE_STEPS * (np.abs(steps) > _ZERO_NOISE_SHARE))
    steps *= np.where(stream.chance(len(chosen), 0.5), 1.0, 0.25)[:, None]
    absolute = stream.chance(len(chosen), 0.5)[:, None]
    rows[noisy] = chosen + steps * (width.epsilon / 2) * np.where(absolute, 1.0, chosen)


def spell_roughly(stream: Stream, form: Form, q: Columns, noisy: Bools, width: Width) -> Floats:
    """As `spell`, with the `noisy` rows a few ulp off."""
    rows = spell(form, q)
    if form.kind == "matrix":
        computed = noisy & stream.chance(len(rows), 0.4)
        rows[computed] = _computed_matrices(quat.take(q, computed), form, width)
        noisy = noisy & ~computed
    roughen(stream, rows, noisy, width)
    return rows


def _computed_matrices(q: Columns, form: Form, width: Width) -> Floats:
    """The textbook formula, evaluated in the subject's own floats."""
    unit = rounded(codecs.encode(CANONICAL_QUAT, quat.conjugate(q) if form.passive else q))
    w, x, y, z = unit.T.astype(width.name)
    entries = [
        [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
        [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
        [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
    ]
    return np.array(entries, np.float64).reshape(9, -1).T


def wind_up(stream: Stream, form: Form, rows: Floats) -> Floats:
    """Rows with the same axes but angles out of the canonical range: to two turns, and beyond."""
    count = len(rows)
    unit = 180 / math.pi if form.degrees else 1.0
    if form.kind in ("rotvec", "mrp"):
        size = (
            _wide_angles(stream, count) * unit
            if form.unit
            else stream.log_scale(count, *_SHADOW_EXPONENTS)
        )
        length = quat.plain_length(list(rows.T))
        return rows * (size / np.where(length > 0, length, 1.0))[:, None]
    wound = rows.copy()
    for column in form.representation.angle_columns:
        wound[:, column] = _wide_angles(stream, count) * unit
    return wound


def _wide_angles(stream: Stream, count: int) -> Floats:
    within_two_turns = stream.uniform(count, -4 * math.pi, 4 * math.pi)
    quarter_turns = stream.integers(count, -8, 8) * (math.pi / 2)
    huge = stream.log_scale(count, *_HUGE_ANGLE_EXPONENTS) * stream.signs(count)
    pick = stream.uniform(count)
    return np.select([pick < 0.6, pick < 0.85], [within_two_turns, quarter_turns], huge)
