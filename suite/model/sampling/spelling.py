"""Spells exact rotations as floats: correctly rounded, or a few ulp off as real code gives."""

import math

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import blocks
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from .. import codecs
from ..forms import Form
from ..renumbering import relaid
from ..widths import Width
from .stream import Stream

NOISY_SHARE = 0.45
# Noise in units of half an ulp of 1. Two ulp is what a product of a few rotations gathers.
_MAX_NOISE_STEPS = 4
_ZERO_NOISE_SHARE = 0.3  # of components: computed values are often exact
_HUGE_ANGLE_EXPONENTS = (4, 15)  # 16 to 32,768 rad


def narrow(rows: Floats, width: Width) -> Floats:
    """Rounded to the width, but still held as float64."""
    if width.is_fixed:
        return np.rint(rows / width.epsilon) * width.epsilon + 0.0
    if width.epsilon > np.finfo(width.arithmetic).eps:  # NumPy has no such type
        mantissas, exponents = np.frexp(rows)
        rows = np.ldexp(np.rint(mantissas * 2 / width.epsilon) * width.epsilon / 2, exponents)
    with np.errstate(over="ignore"):
        return rows.astype(width.arithmetic, copy=False).astype(np.float64, copy=False)


def spell(form: Form, q: Columns) -> Floats:
    """Rows of the nearest float64s."""
    parts = [rounded(codecs.encode(form, quat.take(q, rows))) for rows in blocks(len(q[0].hi) or 1)]
    return np.concatenate(parts) + 0.0  # -0.0 here would only record how a zero was computed


def inverses(form: Form, rows: Floats) -> Floats:
    """The inverse rotations: exactly, where moving and negating the numbers will do."""
    if (moved := relaid(rows, form.inverted(), form)) is not None:
        return moved
    return spell(form, form.representation.inverse(codecs.decode(form, rows)[0]))


def with_signs(form: Form, rows: Floats, signs: Floats) -> Floats:
    """The same rotations, with a sign for each row, where the form has a choice."""
    is_free = np.isin(form.layout, form.representation.sign_columns)
    return rows * np.where(is_free, signs[:, None], 1.0)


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
    q = form.representation.completed(stream, q, width)
    rows = spell(form, q)
    form.representation.roughen(stream, form, q, rows, noisy, width)
    return rows


def at_lengths(rows: Floats, lengths: Floats) -> Floats:
    """Vectors in the same directions; a zero stays zero."""
    length = quat.plain_length(list(rows.T))
    return rows * (lengths / np.where(length > 0, length, 1.0))[:, None]


def wide_angles(stream: Stream, form: Form, count: int) -> Floats:
    """Out of the canonical ranges: to two turns, and far beyond."""
    within_two_turns = stream.uniform(count, -4 * math.pi, 4 * math.pi)
    quarter_turns = stream.integers(count, -8, 8) * (math.pi / 2)
    huge = stream.log_scale(count, *_HUGE_ANGLE_EXPONENTS) * stream.signs(count)
    pick = stream.uniform(count)
    radians = np.select([pick < 0.6, pick < 0.85], [within_two_turns, quarter_turns], huge)
    return radians * (180 / math.pi if form.degrees else 1.0)
