"""Finds the columns of a log that hold rotations."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.errors import UsageError
from ...base.wording import counted
from ...bulk import matrices
from ...model.representations import REPRESENTATIONS
from ...storage.tables import Table
from ...storage.tables.headers import bare_name
from .sources import Source
from .views import SHAPE_TOLERANCE, View

_POSE = (0, 1, 2, 4, 5, 6, 8, 9, 10)  # the rotation within a 3x4 or 4x4 matrix
_TRIPLES = [(kind, (0, 1, 2)) for kind in ("euler", "rotvec", "mrp")]
# By the number of columns: each kind that they may be, and which of them it takes.
_LAYOUTS: dict[int, list[tuple[str, tuple[int, ...]]]] = {
    3: list(_TRIPLES),
    4: [("quat", (0, 1, 2, 3)), ("axis_angle", (0, 1, 2, 3)), ("axis_angle", (1, 2, 3, 0))],
    9: [("matrix", tuple(range(9)))],
    12: [("matrix", _POSE), ("matrix", tuple(range(9))), ("matrix", tuple(range(3, 12)))],
    16: [("matrix", _POSE)],
}
_CLOCK = re.compile(r"(.*[._ ])?(time(stamp)?|stamp|t|ts|n?secs?|seq|index|idx|frame|id)(_\w+)?")
_ANGLE = re.compile(r"roll|pitch|yaw|heading|azimuth|elevation|phi|theta|psi|alpha|beta|gamma")
_RATE = re.compile(r"rate|speed|vel|acc|dot|cov|std|var|err")
_COMPONENT = re.compile(r"(.*?)\[?([wxyz0-4])\]?")
_TURNING = re.compile(r"rot|eul|rpy|ypr|angle|att|mrp|rvec|^r_?$|^a$")
_ROWS_LOOKED_AT = 200
_COARSE_DEFECT = 0.02  # what two decimals can do to a length
_TUM_WIDTH, _TUM_QUATERNION = 8, (4, 5, 6, 7)


@dataclass(frozen=True)
class Choices:
    """The views of a source, by how much speaks for them."""

    sure: list[View]  # given, or all that there is, or of unit length or orthogonal
    likely: list[View]  # by their header, or with a unit axis
    guesses: list[View]  # any neighbouring columns

    @property
    def tiers(self) -> list[list[View]]:
        return [tier for tier in (self.sure, self.likely, self.guesses) if tier]


def find_views(source: Source) -> Choices:
    table = source.table
    if source.columns is not None:
        choices, count = Choices(_whole(table, source.columns), [], []), len(source.columns)
    else:
        choices, count = _search(table), sum(table.numeric)
    tiers = (choices.sure, choices.likely, choices.guesses)
    sure, *rest = ([v for v in tier if source.kind in (None, v.kind)] for tier in tiers)
    # Four numbers of unit length are not also tried as an axis of any length, and so on.
    choices = Choices([view for view in sure if has_shape(view)] or sure, *rest)
    if not choices.tiers:
        needs = "a rotation takes 3, 4, 9, 12 or 16"
        if source.kind:
            needs = f"{source.kind} takes {REPRESENTATIONS[source.kind].size}"
        advice = "" if source.columns else f"; name the columns, as in {table.name}:2-5"
        raise UsageError(f"{table.name}: {counted(count, 'number')} in a row, but {needs}{advice}")
    return choices


def _whole(table: Table, columns: Sequence[int]) -> list[View]:
    layouts = _LAYOUTS.get(len(columns), [])
    return [View(table, kind, tuple(columns[n] for n in picks)) for kind, picks in layouts]


def _windows(table: Table, pool: Sequence[int], size: int) -> list[View]:
    starts = range(len(pool) - size + 1)
    return [view for start in starts for view in _whole(table, pool[start : start + size])]


def _search(table: Table) -> Choices:
    numeric = [n for n in range(table.width) if table.numeric[n]]
    pool = [n for n in numeric if not (table.names and _CLOCK.fullmatch(bare_name(table.names[n])))]
    pool = pool if len(pool) >= 3 else numeric
    named = [view for columns in _named_groups(table, pool) for view in _whole(table, columns)]
    fours = _windows(table, pool, 4)
    shaped = [view for size in (9, 12) for view in _windows(table, pool, size) if has_shape(view)]
    for views in (named, fours):  # a header settles which of several neighbours belong together
        found = [view for view in views if view.kind == "quat" and has_shape(view)]
        shaped += _apart(found, shaped)
    axes = _apart(list(filter(_has_unit_axis, fours)), shaped)
    if shaped or axes:
        sure = shaped + [view for view in fours if len(pool) == 4 and _has_unit_axis(view)]
    else:
        has_clock = len(pool) > 3 and _counts_up(table, pool[0])
        sure = [] if named else _whole(table, pool[has_clock:])
    likely = [view for view in _apart(named, shaped) + axes if view not in sure]
    moving = [view for view in _windows(table, pool, 3) if _varies(view)]
    guesses = _apart(moving, shaped if len(pool) > 4 else []) + _whole(table, pool)
    return Choices(
        list(dict.fromkeys(sure)),
        list(dict.fromkeys(likely)),
        [view for view in dict.fromkeys(guesses) if view not in sure + likely],
    )


def _apart(views: Sequence[View], taken: Sequence[View]) -> list[View]:
    return [view for view in views if not any(view.overlaps(other) for other in taken)]


def _has_unit_axis(view: View) -> bool:
    return view.kind == "axis_angle" and has_shape(view)


def _counts_up(table: Table, column: int) -> bool:
    values = table.values[:, column]
    values = values[np.isfinite(values)]
    return len(values) > 2 and bool((values[1:] >= values[:-1]).all() and values[-1] > values[0])


def _varies(view: View) -> bool:
    values = view.values[view.usable]
    return len(values) == 1 or bool((values != values[:1]).any())


def typical_defect(view: View) -> float:
    """The median, among rows that are neither missing nor all zero."""
    values = view.table.values[:, list(view.columns)]
    rows = np.flatnonzero(np.isfinite(values).all(axis=1) & values.any(axis=1))
    rows = rows[:: 1 + len(rows) // _ROWS_LOOKED_AT]
    return float(np.median(view.defects(rows))) if len(rows) else np.inf


def has_shape(view: View) -> bool:
    """Whether most rows have unit length or are orthogonal, as far as their digits go."""
    if view.kind == "axis_angle" and not np.nan_to_num(view.values[:, 3]).any():
        return False
    defect = typical_defect(view)
    if not SHAPE_TOLERANCE < defect <= _COARSE_DEFECT:
        return defect <= SHAPE_TOLERANCE
    return defect <= 2 * float(np.median(replace(view, round_is_exact=False).half_steps))


def is_reflected(view: View) -> bool:
    if view.kind != "matrix":
        return False
    with np.errstate(all="ignore"):
        determinants = matrices.determinant(list(view.values.T))
    return bool((determinants < 0).sum() > (determinants > 0).sum())


def _named_groups(table: Table, pool: Sequence[int]) -> Iterator[list[int]]:
    """Columns whose names differ only in roll, pitch, yaw or in w, x, y, z."""
    angles: dict[str, list[int]] = defaultdict(list)
    components: dict[str, dict[str, int]] = defaultdict(dict)
    names = {n: bare_name(table.names[n]) for n in pool} if table.names else {}
    for column, name in names.items():
        if _RATE.search(name):
            continue
        if _ANGLE.search(name):
            angles[_ANGLE.sub("", name)].append(column)
        elif match := _COMPONENT.fullmatch(name):
            components[match[1]][match[2]] = column
    yield from (columns for columns in angles.values() if len(columns) == 3)
    for stem, by_letter in components.items():
        if len(by_letter) == 4 or (len(by_letter) == 3 and _TURNING.search(stem)):
            letters = "".join(by_letter)  # no convention has them in any other order
            yield [by_letter[x] for x in (letters if letters == "xyzw" else sorted(letters))]


def stated_order(view: View) -> tuple[str, str] | None:
    """The quaternion order that a header or a well-known layout suggests, and which of them."""
    if view.kind != "quat":
        return None
    letters = "".join(bare_name(name)[-1:] for name in view.names or ())
    if letters in ("wxyz", "xyzw"):
        return letters, "the header"
    if not view.names and (view.table.width, view.columns) == (_TUM_WIDTH, _TUM_QUATERNION):
        return "xyzw", "the layout of a TUM trajectory"
    return None
