"""One table alone: are its rows rotations, and what do they hint at?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM
from ...base.wording import brief, counted
from ...bulk import matrices
from ...model.forms import Form
from .columns import find_views
from .evidence import has_shape, steady_scale, typical_defect
from .naming import statement, suggested_orders
from .sources import Source
from .views import SHAPE_TOLERANCE, Sampling, View, blocks

_ROWS_FOR_RANGES = 20  # with fewer, a column may keep to a range by chance
_RANGE_SLACK = 1.001  # pi printed to three decimals is more than pi
_NEARLY = 0.9


@dataclass(frozen=True)
class Inspection:
    view: View
    defects: Floats
    determinants: Floats | None
    bad: Bools
    hints: list[str]
    others: list["Inspection"]  # of further columns that hold rotations for sure

    @property
    def faulty(self) -> "Inspection | None":
        """The first group of columns with a row that is no rotation."""
        return next((group for group in (self, *self.others) if group.bad.any()), None)

    @property
    def exit_code(self) -> int:
        return EXIT_DOES_NOT_CONFORM if self.faulty else EXIT_CONFORMS

    def problem(self, row: int) -> str:
        values, representation = self.view.numbers(np.array([row]))[0], self.view.representation
        if not np.isfinite(values).all():
            return "a number is missing or not finite"
        if not values.any():
            return "all zeros"
        if self.determinants is not None and self.determinants[row] < 0:
            return f"a reflection: the determinant is {brief(self.determinants[row], 3)}"
        length = math.hypot(*values[representation.unit_columns or slice(None)])
        words = representation.logs.departure_words or "it is out of range"
        return words.format(gap=brief(self.defects[row]), length=f"{length:.6g}")


def inspect(source: Source) -> Inspection | None:
    """None if nothing marks any columns as rotations."""
    choices = find_views(source)
    views = choices.sure or choices.likely
    if not views:
        return None
    alike = [view for view in views if view.overlaps(views[0]) and view.kind == views[0].kind]
    view = min(filter(has_shape, alike), key=typical_defect, default=views[0])
    found = _check(view)
    with np.errstate(all="ignore"):
        hints = list(_hints(view, found.bad, [v for v in views if v.overlaps(view)]))
    others: list[View] = []
    for other in choices.sure + choices.likely:
        if not any(other.overlaps(taken) for taken in (view, *others)):
            others.append(other)
    hints += [f"{v.place} may hold rotations too; give both ranges to link them" for v in others]
    return replace(found, hints=hints, others=[_check(v) for v in others if v.is_testable])


def _check(view: View) -> Inspection:
    parts = [_check_rows(view, view.numbers(rows)) for rows in blocks(np.arange(len(view)))]
    defects, determinants, bad = zip(*parts, strict=True)
    every = None if determinants[0] is None else np.concatenate(determinants)
    return Inspection(view, np.concatenate(defects), every, np.concatenate(bad), [], [])


def _check_rows(view: View, numbers: Floats) -> tuple[Floats, Floats | None, Bools]:
    """The defects and determinants of these rows, and which of them are no rotations."""
    defects = view.defects(numbers)
    rounding = np.minimum(2 * np.linalg.norm(view.half_steps(numbers), axis=1), matrices.MAX_SKEW)
    bad = ~(defects <= SHAPE_TOLERANCE + rounding)
    determinants = None
    if view.representation.shapes == ((3, 3),):  # only a matrix can be a reflection
        with np.errstate(all="ignore"):
            determinants = matrices.determinant(list(numbers.T))
        bad |= determinants < 0
    return defects, determinants, bad


def _hints(view: View, bad: Bools, rivals: list[View]) -> Iterator[str]:
    """`rivals` are all the ways in which these columns may be read."""
    representation, good = view.representation, view.at(Sampling.of(np.flatnonzero(~bad)))
    scale = steady_scale(view) if view.is_testable and 2 * len(good) < len(view) else None
    if scale and abs(scale - 1) > SHAPE_TOLERANCE:
        yield f"the rows are all of one size, so they may be rotations scaled by {scale:.5g}"
    if not len(good):
        return
    if len(good) > 1 and not good.varies:
        yield "the rotation never changes, so it may be a placeholder"
    if (stated := statement(view)).order:
        origin = "the header" if stated.by_header else "the layout of a TUM trajectory"
        yield f"{origin} suggests {stated.order}"
    yield from (words for _, words in suggested_orders(good))
    if representation.has_either_sign:
        yield from _sign_hints(good.numbers())
    if representation.codec.moved_by_inversion:
        yield f"{representation.wording.one} alone cannot show whether it is transposed"
    if representation.angle_columns:
        yield _unit_hint(good.numbers()[:, representation.angle_columns], stated.unit)
    if not view.is_testable and len(good) >= _ROWS_FOR_RANGES:
        yield from _range_hints(good, rivals)


def _sign_hints(rows: Floats) -> Iterator[str]:
    cosines = np.einsum("rn,rn->r", rows[1:], rows[:-1])
    if len(cosines) and np.median(np.abs(cosines)) > 0.99 and (flips := int((cosines < 0).sum())):
        yield f"the sign flips {counted(flips, 'time')} between rows; q and -q are one rotation"


def _look_like_degrees(angles: Floats) -> bool:
    return bool(np.abs(angles).max() > 2 * math.pi * _RANGE_SLACK)


def _unit_hint(angles: Floats, stated: str | None) -> str:
    largest = float(np.abs(angles).max())
    if _look_like_degrees(angles):
        against = ", although the header says radians" if stated == "rad" else ""
        return f"angles reach {largest:.4g}, which suggests degrees{against}"
    if stated:
        return f"the header says {stated}"
    return f"angles stay within {largest:.4g}, which suggests radians, or small turns in degrees"


def _range_hints(view: View, rivals: list[View]) -> Iterator[str]:
    rows = view.numbers()
    in_degrees = _look_like_degrees(rows)
    turns = rows / ((180 if in_degrees else math.pi) * _RANGE_SLACK)
    narrow = np.flatnonzero(np.abs(turns).max(axis=0) <= 0.5)
    positive = np.flatnonzero(((turns >= 0) & (turns <= 1)).all(axis=0))
    for found, span, family in (
        (narrow, "within a quarter turn of 0", "z-y-x"),
        (positive, "between 0 and a half turn", "z-x-z"),
    ):
        if view.representation.syntax.has_formula and len(found) == 1:
            label = view.table.label(view.columns[found[0]])
            yield f"only {label} stays {span}, like the middle angle of a sequence such as {family}"
    longest = float(np.linalg.norm(rows, axis=1).max())
    for rival in (r.representation for r in rivals if r.kind != view.kind):
        form = Form(rival.name, degrees=in_degrees and bool(rival.angle_columns))
        passes, nears = (
            rival.ranges.is_outside(form, rows / x).any() for x in (_RANGE_SLACK, _NEARLY)
        )
        if nears and not passes:
            yield f"the rows' length stops at {longest:.4g}, as it does for {rival.wording.one}"
