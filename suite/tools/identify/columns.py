"""Finds the columns of a log that hold rotations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.errors import UsageError
from ...base.wording import counted
from ...model.representations import REPRESENTATIONS
from ...storage.tables import Table
from ...storage.tables.clocks import find_clock, is_bookkeeping
from .evidence import (
    are_flags,
    distinct_rows,
    has_shape,
    has_some_shape,
    holds_a_count,
    is_evident,
    rounding_defect,
    typical_defect,
)
from .naming import has_unrelated_names, named_views, names_something_else, related_columns
from .sources import Source
from .views import View

_FEWEST_COLUMNS = 3
_LARGE_STAMP = 1e4  # no angle counts up so far, and beside it any other numbers look constant
_CLEARER_AXIS = 4  # times nearer to unit length than all four numbers are
_LEAST_FORESHORTENING = 0.01  # that of Rodrigues parameters of length 10
_FEW_STATES = 5  # columns with no more different rows than this are a setting, if others move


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
    table, finder = source.table, _Finder(source)
    if source.columns is not None:
        choices, count = Choices(finder.whole(source.columns), [], []), len(source.columns)
    else:
        free = _beside_clock(table)
        choices, count = finder.search(_pool(table, free)), len(free)
    tiers = (choices.sure, choices.likely, choices.guesses)
    sure, *rest = ([v for v in tier if source.kind in (None, v.kind)] for tier in tiers)
    # Four numbers of unit length are not also tried as an axis of any length, and so on.
    shaped = _best_shaped([view for view in sure if has_shape(view)])
    kinds = {frozenset(view.columns): view.kind for view in shaped}
    rest = [[v for v in tier if kinds.get(frozenset(v.columns), v.kind) == v.kind] for tier in rest]
    choices = Choices(shaped or sure, *rest)
    if not choices.tiers:
        *sizes, last = map(str, sorted({n for layouts in finder.layouts.values() for n in layouts}))
        needs = f"a rotation takes {', '.join(sizes)} or {last}"
        if source.kind:
            needs = f"{source.kind} takes {REPRESENTATIONS[source.kind].size}"
        advice = "" if source.columns else f"; name the columns, as in {table.name}:2-5"
        raise UsageError(f"{table.name}: {counted(count, 'number')} in a row, but {needs}{advice}")
    return choices


def _best_shaped(views: Sequence[View]) -> list[View]:
    """Keeps one kind for each set of columns.

    A quaternion near the identity looks like a unit axis beside a small angle, and the reverse.
    The axis is kept only if it is much nearer to unit length.
    """

    def doubt(view: View) -> tuple[float, bool]:
        has_angle = bool(view.representation.angle_columns)
        defect = max(typical_defect(view), rounding_defect(view))
        return _CLEARER_AXIS * defect if has_angle else defect, has_angle

    kinds: dict[frozenset[int], str] = {}
    for view in sorted(views, key=doubt):
        kinds.setdefault(frozenset(view.columns), view.kind)
    return [view for view in views if kinds[frozenset(view.columns)] == view.kind]


class _Finder:
    def __init__(self, source: Source) -> None:
        self.table, self.asked = source.table, source.kind
        # A kind that logs seldom hold is tried only if it is asked for: any numbers would do.
        self.layouts = {
            kind: r.logs.layouts or {r.size: (tuple(range(r.size)),)}
            for kind, r in REPRESENTATIONS.items()
            if r.logs.layouts or kind == source.kind
        }

    def whole(self, columns: Sequence[int]) -> list[View]:
        """Every way to read just these columns; but a header that names components is believed."""
        views, stated = [], []
        for kind, layouts in self.layouts.items():
            if len(columns) in layouts and self.asked in (None, kind):
                named = named_views(self.table, columns, kind) if self.table.names else []
                stated += [view for view in named if view.is_testable]
                views += named or self._by_position(kind, columns)
        return stated or views

    def _by_position(self, kind: str, columns: Sequence[int]) -> list[View]:
        layouts = self.layouts[kind].get(len(columns), ())
        return [View(self.table, kind, tuple(columns[n] for n in picks)) for picks in layouts]

    def _windows(self, pool: Sequence[int]) -> list[View]:
        """Every run of neighbours as every kind, the longest first."""
        views = [
            view
            for kind, layouts in self.layouts.items()
            for size in layouts
            for start in range(len(pool) - size + 1)
            for view in self._by_position(kind, pool[start : start + size])
        ]
        return sorted(dict.fromkeys(views), key=lambda view: -len(view.columns))

    def _named(self, pool: Sequence[int]) -> list[View]:
        """The views that the header picks out."""
        spelled = [v for kind in self.layouts for v in named_views(self.table, pool, kind)]
        views = [v for v in spelled if v.is_testable and self._bears_out(v)]
        for columns, is_called in related_columns(self.table, pool):
            related = _apart(self.whole(columns), views)
            views += [v for v in related if is_called or (v.is_testable and is_evident(v))]
        return views

    def _bears_out(self, view: View) -> bool:
        """Without a header, the names are those of a layout that the table may not have."""
        if not self.table.names:
            return has_shape(view) and view.varies
        return has_shape(view) or not names_something_else(view)

    def search(self, pool: Sequence[int]) -> Choices:
        named, windows = self._named(pool), self._windows(pool)
        evident = [view for view in windows if view.is_testable and is_evident(view)]
        shaped: list[View] = []
        for views in _by_strength([view for view in named if has_shape(view)], evident):
            shaped += _apart(views, shaped)
        axes = [v for v in _apart(evident, shaped) if not names_something_else(v)]
        has_clock = len(pool) > _FEWEST_COLUMNS and _counts_up(self.table, pool[0])
        if shaped or axes:
            sure = shaped + [v for v in evident if len(v.columns) == len(pool) and not named]
        else:
            sure = [] if named else list(filter(self._may_be, self.whole(pool[has_clock:])))
        sure, likely = _moving(sure, [v for v in _apart(named, shaped) + axes if v not in sure])
        guesses = self._guesses(pool, windows, shaped, has_clock)
        if not (sure or likely or guesses):  # nothing moves, which the report will say
            guesses = [view for view in windows if not view.is_testable]
        return Choices(sure, likely, [v for v in dict.fromkeys(guesses) if v not in sure + likely])

    def _guesses(
        self, pool: Sequence[int], windows: Sequence[View], shaped: Sequence[View], has_clock: bool
    ) -> list[View]:
        moving = [view for view in windows if not view.is_testable and view.varies]
        is_all_there_is = self.asked and len(pool) <= _FEWEST_COLUMNS + 1
        scaled = filter(has_some_shape, self.whole(pool))  # the first number may rise by chance
        guesses = [
            *_apart(moving, [] if is_all_there_is else shaped),
            *self.whole(pool[has_clock:]),
            *scaled,
        ]
        return [v for v in guesses if self.asked or _is_plausible(v)]

    def _may_be(self, view: View) -> bool:
        """Whether a table that has just the width of a rotation is to be taken for one."""
        if self.asked:
            return True
        if names_something_else(view) or (view.names and are_flags(view)):
            return False
        is_bare = sum(self.table.numeric) <= len(view.columns) + 1 and not has_unrelated_names(view)
        return not view.is_testable or has_some_shape(view) or (is_bare and not holds_a_count(view))


def _is_plausible(guess: View) -> bool:
    """Whether its numbers are of a size that such a rotation has.

    Any three sensor readings would be an axis, and any large numbers nearly the same turn.
    """
    is_axis = guess.is_testable and guess.representation.angle_columns
    return has_some_shape(guess) if is_axis else guess.foreshortening >= _LEAST_FORESHORTENING


def _beside_clock(table: Table) -> list[int]:
    """The numeric columns that are not surely part of the clock."""
    clock = find_clock(table)
    # One nameless column that counts up may as well be an angle.
    stamps = clock.columns if clock and clock.is_certain else ()
    return [n for n in range(table.width) if table.numeric[n] and n not in stamps]


def _pool(table: Table, free: list[int]) -> list[int]:
    """Those of the free columns that neither keep time nor count, if enough are left."""
    pool = [n for n in free if not _keeps_books(table, n)]
    return pool if len(pool) >= _FEWEST_COLUMNS else free


def _keeps_books(table: Table, column: int) -> bool:
    if table.names and is_bookkeeping(table.names[column]):
        return True
    return bool(table.values[-1, column] > _LARGE_STAMP and _counts_up(table, column))


def _by_strength(named: Sequence[View], evident: Sequence[View]) -> Iterable[list[View]]:
    """More columns in shape say more, and a header settles which neighbours belong together.

    An axis says least, since any number beside a unit vector may pass for its angle.
    """
    unnamed = [view for view in evident if not view.representation.angle_columns]
    for size in sorted({len(view.columns) for view in (*named, *unnamed)}, reverse=True):
        for views in (named, unnamed):
            yield [view for view in views if len(view.columns) == size]


def _moving(sure: Sequence[View], likely: Sequence[View]) -> tuple[list[View], list[View]]:
    """Without the columns that stand still while others move."""
    states = {view: distinct_rows(view) for view in (*sure, *likely)}
    most = max(states.values(), default=0)
    kept = [view for view, count in states.items() if count > _FEW_STATES or count**2 >= most]
    return [v for v in kept if v in sure], [v for v in kept if v not in sure]


def _apart(views: Sequence[View], taken: Sequence[View]) -> list[View]:
    return [view for view in views if not any(view.overlaps(other) for other in taken)]


def _counts_up(table: Table, column: int) -> bool:
    values = table.values[:, column]
    values = values[np.isfinite(values)]
    return len(values) > 2 and bool((values[1:] >= values[:-1]).all() and values[-1] > values[0])
