"""What a table of numbers means under every convention at once, in plain float64."""

import itertools
from functools import cache

import numpy as np

from ...oracle.algebra import hamilton_product
from ...oracle.euler_formula import AXIS_SEQUENCES, all_formulas
from ..base.arrays import Floats
from ..bulk import quaternions as quat
from . import codecs
from .forms import Form, all_forms

_PER_SEQUENCE = len(all_formulas()) // len(AXIS_SEQUENCES)
CONJUGATE = np.array([1.0, -1.0, -1.0, -1.0])[:, None]


def read(form: Form, rows: Floats) -> Floats:
    """Unit quaternions, shape (4, rows); NaN where the numbers are no rotation."""
    q, covered = codecs.decode(form, rows)
    parts = quat.leading(q[:4])
    return np.where(covered, np.array(parts) / quat.plain_length(parts), np.nan)


def read_every_way(kind: str, rows: Floats) -> Floats:
    """`read` under each of `all_forms(kind)`: shape (forms, 4, rows)."""
    if not all_forms(kind)[0].euler:
        return np.array([read(form, rows) for form in all_forms(kind)])
    with np.errstate(invalid="ignore"):
        return np.concatenate([_every_formula(rows), _every_formula(np.radians(rows))])


def _every_formula(angles: Floats) -> Floats:
    """A quaternion is linear in the eight products of one sine or cosine from each half angle."""
    variants = all_formulas()[:_PER_SEQUENCE]
    arguments = np.array([formula.arguments for formula in variants]).T
    signs = np.array([formula.signs for formula in variants]).T[:, :, None]
    cosines, sines = np.cos(angles.T / 2), np.sin(angles.T / 2)
    factors = [(cosines[n], sign * sines[n]) for n, sign in zip(arguments, signs, strict=True)]
    products = np.stack([a * b * c for a, b, c in itertools.product(*factors)], axis=1)
    return np.asarray((_coefficients()[:, None] @ products).reshape(-1, 4, len(angles)))


@cache
def _coefficients() -> Floats:
    """For each axis sequence, the quaternion unit that multiplies each of the eight products."""
    units = [tuple(row) for row in np.eye(4)]
    table = [
        [
            hamilton_product(hamilton_product(a, b), c)
            for a, b, c in itertools.product(*((units[0], units[1 + axis]) for axis in axes))
        ]
        for axes in AXIS_SEQUENCES
    ]
    return np.array(table).transpose(0, 2, 1)
