"""What a table of numbers means under every convention at once, in plain float64."""

import math
from functools import cache, reduce
from itertools import compress, product

import numpy as np

from ...oracle.algebra import hamilton_product
from ...oracle.euler_formula import AXIS_SEQUENCES, all_formulas
from ..base.arrays import Floats
from ..bulk import quaternions as quat
from . import codecs
from .forms import Form, all_forms

_PER_SEQUENCE = len(all_formulas()) // len(AXIS_SEQUENCES)
_SINES = list(product((False, True), repeat=3))  # which factors of each product are sines
CONJUGATE = np.array([1.0, -1.0, -1.0, -1.0])[:, None]


def read(form: Form, rows: Floats) -> Floats:
    """Return unit quaternions, shape (4, rows); NaN where the numbers are no rotation."""
    q, covered = codecs.decode(form, rows)
    parts = quat.leading(q[:4])
    return np.where(covered, np.array(parts) / quat.plain_length(parts), np.nan)


def read_every_way(kind: str, rows: Floats) -> Floats:
    """Apply `read` under each of `all_forms(kind)`: shape (forms, 4, rows)."""
    if not all_forms(kind)[0].euler:
        return np.array([read(form, rows) for form in all_forms(kind)])
    return np.asarray(_coefficients().reshape(-1, 8) @ _products(rows)).reshape(-1, 4, len(rows))


def cosines(kind: str, rows: Floats, q: Floats) -> Floats:
    """Return the cosine of half the angle from each of `read_every_way` to each of `q`.

    The shape is (forms, q, rows).
    """
    if not all_forms(kind)[0].euler:
        return np.asarray(np.einsum("fin,qin->fqn", read_every_way(kind, rows), q))
    # Taking `q` in first spares spelling out a thousand quaternions for each row.
    terms = np.einsum("ukn,qin->uikqn", _products(rows), q).reshape(2, 32, -1)
    return np.asarray(_coefficients().reshape(-1, 32) @ terms).reshape(-1, len(q), len(rows))


def _products(angles: Floats) -> Floats:
    """Multiply one cosine or sine of each half angle, in either unit: shape (2, 8, rows)."""
    halves = np.stack([angles.T, np.radians(angles.T)], axis=1) / 2
    with np.errstate(invalid="ignore"):
        factors = zip(np.cos(halves), np.sin(halves), strict=True)
    return np.stack([a * b * c for a, b, c in product(*factors)], axis=1)


@cache
def _coefficients() -> Floats:
    """Return the matrix from `_products` to each formula's quaternion: shape (formulas, 4, 8)."""
    units = [tuple(row) for row in np.eye(4, dtype=int).tolist()]
    turns = [
        [
            reduce(hamilton_product, (units[1 + axis] for axis in compress(axes, sines)), units[0])
            for sines in _SINES
        ]
        for axes in AXIS_SEQUENCES
    ]
    # The order and signs of the angles only say which product goes with each of these.
    arrangements = np.zeros((_PER_SEQUENCE, 8, 8))
    for arrangement, formula in zip(arrangements, all_formulas(), strict=False):
        for row, sines in zip(arrangement, _SINES, strict=True):
            column = sum(4 >> n for n in compress(formula.arguments, sines))
            row[column] = math.prod(compress(formula.signs, sines))
    return np.asarray(np.einsum("sji,ajk->saik", turns, arrangements)).reshape(-1, 4, 8)
