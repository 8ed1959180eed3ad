"""One table alone: are its rows rotations, and what do they hint at?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM
from ...base.wording import brief, counted
from ...bulk import matrices
from .columns import find_views, has_shape, stated_order, typical_defect
from .sources import Source
from .views import SHAPE_TOLERANCE, View

_ROWS_FOR_RANGES = 20  # with fewer, a column may keep to a range by chance
_RANGE_SLACK = 1.001  # pi printed to three decimals is more than pi
_DEFECTS = {
    "quat": "its length is {} from 1",
    "axis_angle": "the length of its axis is {} from 1",
    "matrix": "M M^T is {} from the identity",
}


@dataclass(frozen=True)
class Inspection:
    view: View
    defects: Floats
    determinants: Floats | None
    bad: Bools
    hints: list[str]

    @property
    def is_testable(self) -> bool:
        """Any three finite numbers are some rotation."""
        return self.view.kind in _DEFECTS

    @property
    def exit_code(self) -> int:
        return EXIT_DOES_NOT_CONFORM if self.bad.any() else EXIT_CONFORMS

    def problem(self, row: int) -> str:
        if not np.isfinite(self.view.values[row]).all():
            return "a number is missing or not finite"
        if not self.view.values[row].any():
            return "all zeros"
        if self.determinants is not None and self.determinants[row] < 0:
            return f"a reflection: the determinant is {brief(self.determinants[row], 3)}"
        return _DEFECTS[self.view.kind].format(brief(self.defects[row]))


def inspect(source: Source) -> Inspection | None:
    """None if nothing marks any columns as rotations."""
    choices = find_views(source)
    views = choices.sure or choices.likely
    if not views:
        return None
    alike = [view for view in views if view.kind == views[0].kind and has_shape(view)]
    view = min(alike, key=typical_defect, default=views[0])
    defects = view.defects()
    rounding = np.minimum(2 * np.linalg.norm(view.half_steps, axis=1), matrices.MAX_SKEW)
    bad = ~(defects <= SHAPE_TOLERANCE + rounding)
    determinants = None
    with np.errstate(all="ignore"):
        if view.kind == "matrix":
            determinants = matrices.determinant(list(view.values.T))
            bad |= determinants < 0
        hints = list(_hints(view, bad, is_chosen=source.kind is not None))
    others = dict.fromkeys(v.place for v in choices.sure + choices.likely if not v.overlaps(view))
    hints += [f"{place} may hold rotations too; give both ranges to link them" for place in others]
    return Inspection(view, defects, determinants, bad, hints)


def _hints(view: View, bad: Bools, is_chosen: bool) -> Iterator[str]:
    finite = view.values[np.isfinite(view.values).all(axis=1)]
    good = view.values[~bad]
    if view.kind in ("quat", "matrix") and 2 * len(good) < len(finite):
        yield from _scale_hints(view.kind, finite)
    if not len(good):
        return
    if view.kind == "quat":
        yield from _quaternion_hints(view, good)
    elif view.kind == "axis_angle":
        yield _unit_hint(good[:, 3])
    elif view.kind == "matrix":
        yield "a matrix alone cannot show whether it is transposed"
    else:
        yield from _triple_hints(view, good, is_chosen)


def _scale_hints(kind: str, rows: Floats) -> Iterator[str]:
    sizes = np.linalg.norm(rows, axis=1) / (math.sqrt(3) if kind == "matrix" else 1)
    size = float(np.median(sizes))
    is_steady = np.median(np.abs(sizes - size)) < SHAPE_TOLERANCE * size
    if is_steady and abs(size - 1) > SHAPE_TOLERANCE and len(rows) > 1:
        yield f"the rows are all of one size, so they may be rotations scaled by {size:.5g}"


def _quaternion_hints(view: View, rows: Floats) -> Iterator[str]:
    if stated := stated_order(view):
        yield f"{stated[1]} suggests {stated[0]}"
    ends = {"wxyz": ("first", 0), "xyzw": ("last", 3)}
    never_negative = (rows >= 0).all(axis=0) & rows.any(axis=0)
    sizes = np.abs(rows).mean(axis=0)
    for order, (word, column) in ends.items():
        if len(rows) >= _ROWS_FOR_RANGES and np.flatnonzero(never_negative).tolist() == [column]:
            yield f"only the {word} number is never negative, which suggests {order}"
        elif sizes[column] > 2 * np.delete(sizes, column).max():
            yield f"the {word} number is by far the largest: {order}, if the turns are small"
    cosines = (rows[1:] * rows[:-1]).sum(axis=1)
    if len(cosines) and np.median(np.abs(cosines)) > 0.99 and (flips := int((cosines < 0).sum())):
        yield f"the sign flips {counted(flips, 'time')} between rows; q and -q are one rotation"


def _unit_hint(angles: Floats) -> str:
    largest = float(np.abs(angles).max())
    if largest > 2 * math.pi * _RANGE_SLACK:
        return f"angles reach {largest:.4g}, which suggests degrees"
    return f"angles stay within {largest:.4g}, which suggests radians, or small turns in degrees"


def _triple_hints(view: View, rows: Floats, is_chosen: bool) -> Iterator[str]:
    if view.kind != "mrp":
        yield _unit_hint(rows)
    if len(rows) < _ROWS_FOR_RANGES:
        return
    half_turn = 180 if np.abs(rows).max() > 2 * math.pi * _RANGE_SLACK else math.pi
    turns = rows / (half_turn * _RANGE_SLACK)
    narrow = np.flatnonzero(np.abs(turns).max(axis=0) <= 0.5)
    positive = np.flatnonzero(((turns >= 0) & (turns <= 1)).all(axis=0))
    for found, span, family in (
        (narrow, "within a quarter turn of 0", "z-y-x"),
        (positive, "between 0 and a half turn", "z-x-z"),
    ):
        if view.kind == "euler" and len(found) == 1:
            label = view.table.label(view.columns[found[0]])
            yield f"only {label} stays {span}, like the middle angle of a sequence such as {family}"
    longest = float(np.linalg.norm(rows, axis=1).max())
    for limit, name in ((1, "modified Rodrigues parameters"), (half_turn, "a rotation vector")):
        if not is_chosen and 0.9 * limit < longest <= limit * _RANGE_SLACK:
            yield f"the rows' length comes close to {limit:.4g} but never passes it, as for {name}"
