"""The notes of an identification."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...base.wording import brief, counted, some
from ...storage.tables.cells import quoted
from ...storage.tables.reshaping import BY_COLUMNS
from . import turns
from .alignment import Alignment
from .evidence import is_reflected
from .matches import Match
from .naming import named_views, statement
from .searching import Attempt
from .timelines import Timeline
from .views import Pair, View

ONE_AXIS = (
    "the motion turns about one axis only, so it cannot tell a world offset from a body offset, "
    "nor either from an inversion or, at a steady rate, from a clock offset; record turns about a "
    "second axis"
)
FEATURELESS = (
    "the motion is one even turn and the logs drift apart, so an unrelated turn at about that rate "
    "would fit too; record a motion that goes to and fro"
)
MISLABELLED = (
    "the header and the numbers disagree: the columns match as they stand in the file, but not in "
    "the order that their names give; mend the header"
)
_WORTH_A_NOTE = 0.8  # of the error, left by a further offset


def seconds(value: float) -> str:
    return f"{value:.4g} s" if abs(value) < 1 else f"{value:,.3f} s"


def degrees(turn: Sequence[float]) -> str:
    return f"{math.degrees(turns.size(np.array(turn))):.4g} degrees"


def on_match(best: Match, elsewhere: Sequence[Match]) -> Iterator[str]:
    for letter, stated, found in best.objections(best.spelling):
        yield f"the header and the numbers of {letter} disagree: it says {stated}, they fit {found}"
    for letter, view, form in zip(
        "AB", best.views, (best.spelling.a, best.spelling.b), strict=True
    ):
        if not (stated_by := statement(view)).by_header and stated_by.objections(form):
            yield f"{letter} has the eight columns of a TUM trajectory, but not its order"
        if _may_be_by_columns(view) and best.is_inverted:
            yield f"{letter} may not be inverted at all, but {BY_COLUMNS}"
    places = dict.fromkeys(tuple(view.place for view in match.views) for match in elsewhere)
    yield from (f"{a} of A and {b} of B are linked too" for a, b in places)


def on_other_order(match: Match) -> str:
    """Says what fits as well with a quaternion's columns taken in the opposite order."""
    spelling, (a, b) = match.spelling, match.views
    words = f"A as {spelling.a} in {a.place}, with B as {spelling.b} in {b.place}, fits too"
    return f"{words}, after offsets" if spelling.offset.count else words


def _may_be_by_columns(view: View) -> bool:
    is_named = named_views(view.table, view.columns, view.kind)
    return bool(view.representation.codec.moved_by_inversion and not is_named)


def on_further_offsets(attempt: Attempt) -> Iterator[str]:
    best, found = attempt.best_level, attempt.found
    if best and not found.is_within_rounding and best < _WORTH_A_NOTE * found.level:
        yield (
            f"a further offset would lower the residual by {1 - best / found.level:.0%}, "
            "too little to tell it from drift"
        )


def on_unasked_offsets(match: Match, alignment: Alignment, plain_level: float) -> str | None:
    """What --offsets would find, if that is anything to speak of."""
    parts = [
        f"a fixed rotation of the {side} frame by {degrees(turn)}"
        for side, turn in vars(match.spelling.offset).items()
        if turn
    ]
    if not parts and match.score.error > _WORTH_A_NOTE * plain_level:
        return None
    if alignment.lag:
        parts.append(f"a clock offset of {seconds(alignment.lag)}")
    fit = f"to {brief(match.score.error)} rad"
    return f"they fit {fit} after {' and '.join(parts)}: add --offsets" if parts else None


def on_failure(views: Pair, alignment: Alignment) -> Iterator[str]:
    """What could not be read, and so may be why nothing fits."""
    if alignment.timing and not alignment.count:
        a, b = map(_span, (alignment.timing.a, alignment.timing.b))
        yield f"no rows could be paired by time: A runs {a}, and B {b}"
        return
    for letter, view in zip("AB", views, strict=True):
        table, clock = view.table, alignment.clock_columns(letter)
        skipped = [n for n in range(table.width) if not table.numeric[n] and n not in clock]
        if labels := list(map(table.label, skipped)):
            yield f"left out of {letter}, as mostly empty or not numbers: {some(labels)}"
        if (unusable := int((~view.usable).sum())) and not is_reflected(view):
            yield f"no rotation in {counted(unusable, 'row')} of {letter}; alone, it will say why"
        if view.usable.any() and not (view.varies or labels):
            yield (
                f"the rotation in {letter} never changes, which is no evidence of a convention; "
                "to compare one rotation with another, type their numbers"
            )


def _span(line: Timeline) -> str:
    return f"from {seconds(line.start)} to {seconds(line.end)}"


def on_tables(views: Pair, alignment: Alignment) -> Iterator[str]:
    """What the readers said, and the rows that had no place in time."""
    for letter, view in zip("AB", views, strict=True):
        if letter == "A" or view.table.notes is not views[0].table.notes:
            yield from (f"{letter}: {note}" for note in view.table.notes)
        yield from (f"{letter}: {note}" for note in _on_text(view))
    if alignment.timing and alignment.by == "time":
        for letter, view, line in zip("AB", views, alignment.timing.lines, strict=True):
            yield from (f"{letter}: {note}" for note in _on_timeline(view, line))


def _on_text(view: View) -> Iterator[str]:
    table = view.table
    is_text = table.is_text[:, list(view.columns)]
    if len(rows := np.flatnonzero(is_text.any(axis=1))):
        cell = str(table.cells[view.columns[is_text[rows[0]].argmax()]][rows[0]])
        yield (
            f"text in place of a number in {counted(len(rows), 'row')}, "
            f"first {quoted(cell)} at {table.where(rows[0])}"
        )


def _on_timeline(view: View, line: Timeline) -> Iterator[str]:
    if len(left := np.setdiff1d(np.arange(len(view.table)), line.rows)):
        yield (
            f"left out for a missing or repeated time, or no numbers: {counted(len(left), 'row')}, "
            f"first at {view.table.where(left[0])}"
        )
    if len(back := np.flatnonzero(np.diff(line.clock.ticks) < 0)):
        yield f"time runs backwards at {view.table.where(back[0] + 1)}, so the rows were sorted"
    if not np.isin(line.ticks, line.clock.ticks).all():
        yield "most rows share their time with others, so they were spread evenly within it"
