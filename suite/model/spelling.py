"""Spells exact rotations as floats: correctly rounded, or a few ulp off as real code gives."""

import numpy as np

from ..base.arrays import Bools, Floats
from ..bulk import blocks
from ..bulk import quaternions as quat
from ..bulk.double_double import rounded
from ..bulk.quaternions import Columns
from . import codecs
from .forms import Form
from .renumbering import renumbered
from .sampling.stream import Stream
from .widths import Width

NOISY_SHARE = 0.45  # of the probes are a few ulp off


def narrow(rows: Floats, width: Width) -> Floats:
    """Round the rows to the width. The result is still held as float64."""
    if width.is_fixed:
        return np.rint(rows / width.epsilon) * width.epsilon + 0.0
    if width.epsilon > np.finfo(width.arithmetic).eps:  # NumPy has no such type
        mantissas, exponents = np.frexp(rows)
        rows = np.ldexp(np.rint(mantissas * 2 / width.epsilon) * width.epsilon / 2, exponents)
    with np.errstate(over="ignore"):
        return rows.astype(width.arithmetic, copy=False).astype(np.float64, copy=False)


def spell(form: Form, q: Columns) -> Floats:
    """Return the canonical spelling of quaternions, as rows of the nearest float64s."""
    parts = [rounded(codecs.encode(form, quat.take(q, rows))) for rows in blocks(len(q[0].hi) or 1)]
    return np.concatenate(parts) + 0.0  # -0.0 here would only record how a zero was computed


def spell_roughly(stream: Stream, form: Form, q: Columns, noisy: Bools, width: Width) -> Floats:
    """Spell quaternions with the `noisy` rows a few ulp off. A pose gets a random translation."""
    probes = form.representation.probes
    q = probes.completed(stream, q, width)
    rows = spell(form, q)
    probes.add_noise(stream, form, q, rows, noisy, width)
    return rows


def inverses(form: Form, rows: Floats) -> Floats:
    """Spell the inverse rotations: exactly, where moving and negating the numbers will do."""
    moved = renumbered(rows, form.inverted(), form)
    if moved is not None:
        return moved
    return spell(form, form.representation.codec.inverse(codecs.decode(form, rows)[0]))


def with_signs(form: Form, rows: Floats, signs: Floats) -> Floats:
    """Give each row a sign, if the form spells the same rotation with either."""
    is_signed = np.isin(form.layout, form.representation.sign_columns)
    return rows * np.where(is_signed, signs[:, None], 1.0)
