"""What the numbers in some columns say for their being rotations."""

import math
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from .naming import has_unrelated_names
from .views import SHAPE_TOLERANCE, Sampling, View

_ROWS_LOOKED_AT = 200
# A count has at least so many steps, and this share of them lies that near their median.
_FEWEST_STEPS, _EVEN_STEPS, _UNEVENNESS = 4, 0.8, 0.01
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
    numbers, angles = glance(view).numbers(), view.representation.angle_columns
    defects = view.defects(numbers)[numbers[:, angles or slice(None)].any(axis=1)]
    return float(np.median(defects)) if len(defects) else np.inf


def has_shape(view: View) -> bool:
    """Whether most rows have unit length or are orthogonal, as far as their digits go."""
    defect = typical_defect(view) if view.is_testable else np.inf
    if not SHAPE_TOLERANCE < defect <= _COARSE_DEFECT:
        return defect <= SHAPE_TOLERANCE
    return defect <= rounding_defect(replace(view, round_is_exact=False))


def rounding_defect(view: View) -> float:
    """The defect that printing can give a typical row."""
    seen = glance(view)
    return 2 * float(np.median(seen.half_steps(seen.numbers())))


def has_some_shape(view: View) -> bool:
    """Whether the rows would have it but for a scale, or a good many of them have it."""
    if not view.is_testable:
        return False
    defects = view.defects(glance(view).numbers())
    return steady_scale(view) is not None or 4 * (defects <= SHAPE_TOLERANCE).sum() > len(defects)


def steady_scale(view: View) -> float | None:
    """The one factor by which all rows seem to have been scaled."""
    rows, representation = glance(view).numbers(), view.representation
    if representation.angle_columns or len(rows) < 2:
        return None
    with np.errstate(all="ignore"):
        sizes = np.linalg.norm(rows, axis=1) / np.linalg.norm(representation.identity)
        size = float(np.median(sizes))
        return size if np.median(np.abs(sizes - size)) < SHAPE_TOLERANCE * size else None


def are_flags(view: View) -> bool:
    return bool(np.isin(glance(view).numbers(), (-1, 0, 1)).all())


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
    return glance(view).numbers()[:, view.representation.unit_columns or slice(None)]


def holds_a_count(view: View) -> bool:
    """Whether one of its columns rises by even steps, or leads its table and never falls."""
    leading = view.table.numeric.index(True)
    for column in view.columns:
        steps = np.diff(view.table.values[:_ROWS_LOOKED_AT, column])
        steps = steps[np.isfinite(steps)]
        if len(steps) < _FEWEST_STEPS:
            continue
        usual = np.median(steps)
        is_even = np.mean(np.abs(steps - usual) < _UNEVENNESS * usual) > _EVEN_STEPS
        if is_even or (column == leading and steps.min() >= 0 < steps.max()):
            return True
    return False


def distinct_rows(view: View) -> int:
    return len(np.unique(glance(view).numbers(), axis=0))


def is_reflected(view: View) -> bool:
    """Whether most rows are rotations only once they are negated."""
    seen = glance(view)
    return bool(
        replace(seen, mirrored=True).usable.sum() > replace(seen, mirrored=False).usable.sum()
    )
