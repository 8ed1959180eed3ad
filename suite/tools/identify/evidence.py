"""What the numbers in some columns say for their being rotations."""

import math
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from .naming import has_unrelated_names
from .views import SHAPE_TOLERANCE, Sampling, View

_ROWS_LOOKED_AT = 200
_COARSE_DEFECT = 0.02  # what two decimals can do to a length
_COUNTS_IN_A_LENGTH = math.sqrt(2 * SHAPE_TOLERANCE)  # a smaller number hides in the tolerance


def glance(view: View) -> View:
    """At some rows from all over, which are neither missing nor all zero."""
    for step in dict.fromkeys((1 + len(view.table) // _ROWS_LOOKED_AT, 1)):
        values = view.table.values[::step, list(view.columns)]
        rows = step * np.flatnonzero(np.isfinite(values).all(axis=1) & values.any(axis=1))
        if 10 * len(rows) > _ROWS_LOOKED_AT:
            break
    return view.at(Sampling.of(rows[:: 1 + len(rows) // _ROWS_LOOKED_AT]))


def typical_defect(view: View) -> float:
    """Among the rows that show one: without a turn, any axis will do."""
    seen, angles = glance(view), view.representation.angle_columns
    defects = seen.defects()[seen.values[:, angles or slice(None)].any(axis=1)]
    return float(np.median(defects)) if len(defects) else np.inf


def has_shape(view: View) -> bool:
    """Whether most rows have unit length or are orthogonal, as far as their digits go."""
    defect = typical_defect(view) if view.is_testable else np.inf
    if not SHAPE_TOLERANCE < defect <= _COARSE_DEFECT:
        return defect <= SHAPE_TOLERANCE
    return defect <= 2 * float(np.median(replace(glance(view), round_is_exact=False).half_steps))


def has_some_shape(view: View) -> bool:
    """Whether the rows would have it but for a scale, or a good many of them have it."""
    if not view.is_testable:
        return False
    defects = glance(view).defects()
    return steady_scale(view) is not None or 4 * (defects <= SHAPE_TOLERANCE).sum() > len(defects)


def steady_scale(view: View) -> float | None:
    """The one factor by which all rows seem to have been scaled."""
    rows, representation = glance(view).values, view.representation
    if representation.angle_columns or len(rows) < 2:
        return None
    with np.errstate(all="ignore"):
        sizes = np.linalg.norm(rows, axis=1) / np.linalg.norm(representation.identity)
        size = float(np.median(sizes))
        return size if np.median(np.abs(sizes - size)) < SHAPE_TOLERANCE * size else None


def are_flags(view: View) -> bool:
    return bool(np.isin(glance(view).values, (-1, 0, 1)).all())


def is_evident(view: View) -> bool:
    """Whether columns that nobody named have their shape for no duller reason.

    Flags, constants and the last row of a pose have unit length too, and so has a unit vector
    beside any small number.
    """
    shaped = _shaped_part(view)
    if not has_shape(view) or np.isin(shaped, (-1, 0, 1)).all():
        return False
    if len(view.table) > 1 and np.count_nonzero(np.ptp(shaped, axis=0)) < 2:
        return False
    if view.representation.unit_columns and has_unrelated_names(view):
        return bool((np.abs(shaped).max(axis=0) > _COUNTS_IN_A_LENGTH).all())
    return True


def _shaped_part(view: View) -> Floats:
    return glance(view).values[:, view.representation.unit_columns or slice(None)]


def distinct_rows(view: View) -> int:
    return len(np.unique(glance(view).values, axis=0))


def is_reflected(view: View) -> bool:
    """Whether most rows are rotations only once they are negated."""
    return bool(
        replace(view, mirrored=True).usable.sum() > replace(view, mirrored=False).usable.sum()
    )
