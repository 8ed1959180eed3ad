"""Results in words, for a terminal and for the page."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import click
import numpy as np

from ...base.wording import brief, counted, some
from ...model.forms import Form
from ...reports.text import table
from .alignment import Alignment
from .document import finite_range
from .frames import nearest_relabelling
from .inspection import Inspection
from .matches import Match
from .remarks import degrees, seconds
from .run import Identification
from .spellings import ANDROID, Spelling
from .views import View

Row = tuple[str, str]

_CANDIDATES_SHOWN = 12
_EQUIVALENTS_SHOWN = 3
_ROWS_SHOWN = 8


@dataclass(frozen=True)
class Report:
    headline: str
    colour: str
    sections: list[list[Row]]

    def __str__(self) -> str:
        blocks = ["\n".join(_lines(rows)) for rows in self.sections if rows]
        return "\n\n".join([click.style(self.headline, fg=self.colour, bold=True), *blocks]) + "\n"


def _lines(rows: list[Row]) -> Iterator[str]:
    for (label, _), line in zip(rows, table(rows), strict=True):
        yield re.sub(r"\n +", " ", line) if label == "code" else line  # to be copied whole


def _page(headline: str, colour: str, *sections: Iterable[Row]) -> Report:
    return Report(headline, colour, list(map(list, sections)))


def identification(result: Identification) -> Report:
    inputs = [(letter, _input(view)) for letter, view in zip("AB", result.views, strict=True)]
    inputs += _pairing(result)
    notes = [("note", note) for note in result.notes]
    headline = _verdict(result) + "".join(f"; {words}" for words in _reservations(result))
    if not result.matches:
        evidence = [*_runner_up(result, "nearest"), *_misfits(result), *notes]
        return _page(headline, "red", inputs, evidence)
    best, clock = result.matches[0], _clock(result.alignment)
    fit = [*_fit(result), *_misfits(result), *_runner_up(result, "runner-up"), *notes]
    if result.decided:
        return _page(headline, "green", inputs, [*_meaning(best), *clock, ("code", best.code)], fit)
    first = [*clock, ("code", f"{best.code}  # for candidate 1")]
    return _page(headline, "yellow", inputs, [*_candidates(result), *first], fit)


def _verdict(result: Identification) -> str:
    misfits, by = result.misfits, result.alignment.by
    if result.decided:
        return f"MATCH: {_summary(result.matches[0])}"
    if result.matches:
        candidates = counted(len(result.matches), "candidate")
        return f"UNDECIDED: {candidates}, and the rows cannot settle it"
    if misfits.wrong:
        return (
            f"NO MATCH: the best convention fails on {misfits.wrong:,} of "
            f"{counted(misfits.judged, 'row')} ({misfits.wrong / misfits.judged:.0%})"
        )
    how = "row by row" if by == "row" else f"paired by {by}"
    return f"NO MATCH: no convention makes these the same rotations, {how}"


def _reservations(result: Identification) -> Iterator[str]:
    """What the first line must say beside a match."""
    if not result.matches:
        return
    best, misfits = result.matches[0], result.misfits
    for letter, stated, _ in best.objections(best.spelling):
        yield f"but the header of {letter} says {stated}"
    if misfits.wrong:
        yield f"{counted(misfits.wrong, 'outlier')} in {counted(misfits.judged, 'row')}"
    if misfits.gaps:
        yield f"no rotation in {misfits.gaps:,} of {counted(result.alignment.count, 'row')}"


def _pairing(result: Identification) -> Iterator[Row]:
    alignment = result.alignment
    if alignment.by == "row":
        return
    words = f"{counted(alignment.count, 'row')}, by {alignment.by}"
    if not (timing := alignment.timing):
        yield "paired", words
        return
    lead, other = ("A", "B") if timing.follows_a else ("B", "A")
    if between := sum(alignment.interpolated):
        words += f"; {other} was interpolated for {between:,} of them"
    if lost := len(timing.lines[lead == "B"].rows) - alignment.count:
        words += f"; {other} does not cover the time of {counted(lost, 'row')} of {lead}"
    yield "paired", words
    for letter, view, line in zip("AB", result.views, timing.lines, strict=True):
        label = view.table.label(line.clock.columns[0])
        yield "clocks", f"{letter}: {label}, as {line.words}; a row every {seconds(line.step)}"


def _clock(alignment: Alignment) -> list[Row]:
    sign = "plus" if alignment.lag > 0 else "minus"
    words = f"B's time is A's {sign} {seconds(abs(alignment.lag))}"
    return [("clock", words)] if alignment.lag else []


def _input(view: View) -> str:
    names = f" ({some(view.names, 4)})" if view.names else ""
    parts = [view.table.name, view.place + names, counted(len(view.table), "row")]
    return ", ".join(filter(None, [*parts, view.precision.words]))


def _summary(match: Match) -> str:
    is_reversed = any(view.is_reversed for view in match.views)
    if match.relation and match.equivalents() and not is_reversed:
        names = tuple(f"a{n}" for n in range(match.spelling.a.size))
        return f"B from A: {match.relation.describe(names)}"
    return _spelling(match, match.spelling)


def _spelling(match: Match, spelling: Spelling) -> str:
    changed = [f for f in match.frames(spelling) or () if f.changes]
    axes = "".join(f", {f.side} axes ({f.axes})" for f in changed)
    offsets = vars(spelling.offset).items()
    axes += "".join(f", {side} offset {degrees(turn)}" for side, turn in offsets if turn)
    a, b = map(_form, (spelling.a, spelling.b), match.views)
    return f"A is {a}, B is {b}{axes}"


def _form(form: Form, view: View) -> str:
    if view.is_reversed:
        return f"{form} stored backwards ({', '.join(reversed(form.columns))})"
    return str(form)


def _described(form: Form) -> str:
    origin = "; as Android gives them" if form.euler in ANDROID else ""
    return form.describe() + origin


def _offsets(match: Match) -> Iterator[Row]:
    offset = match.spelling.offset
    if offset.count:
        world, body = "world * " if offset.world else "", " * body" if offset.body else ""
        yield "offsets", f"B = {world}A{body}, with both as active rotations"
    for (side, turn), vector in zip(vars(offset).items(), offset.vectors.values(), strict=True):
        if vector:
            axis = np.array(vector) / np.linalg.norm(vector)
            words = f"{degrees(turn)} about {_numbers(axis, 3)}: rotation vector {_numbers(vector)}"
            near = nearest_relabelling(side, np.array(turn), match.score.tolerance)
            if near and near.changes:
                words += f"; that is about axes ({near.axes})"
                words += f", {near.name}" if near.name else ""
            yield side, words


def _meaning(match: Match) -> Iterator[Row]:
    others = match.equivalents()
    if others and not match.moves_axes:
        yield (
            "relative",
            f"Only the relation can be known: {len(others) + 1:,} pairs of forms give these very "
            "numbers, on any data. The plainest is:",
        )
    yield "A", _described(match.spelling.a)
    yield "B", _described(match.spelling.b)
    for frame in match.frames(match.spelling) or ():
        words = f"B's x, y, z are A's {frame.axes}" if frame.changes else "the same axes"
        yield frame.side, words + (f": {frame.name}" if frame.name else "")
    yield from _offsets(match)
    if others and match.spelling.offset.count:
        yield (
            "or",
            "Offsets can mimic an order, a sequence or an inversion. These fit alike:",
        )
    if match.relabels:
        yield "or", "the same with every axis negated on both sides, which changes no number"
    yield from (("or", _spelling(match, other)) for other in others[:_EQUIVALENTS_SHOWN])
    if rest := others[_EQUIVALENTS_SHOWN:]:
        yield "or", f"{counted(len(rest), 'less plain spelling')} of the same"


def _candidates(result: Identification) -> Iterator[Row]:
    sample = result.deciding_sample
    assert sample is not None
    yield (
        "to decide",
        "Add a row that turns about all three axes, by large and unlike angles. For example, with "
        f"A = {_numbers(sample)}, each candidate gives another B:",
    )
    for n, match in enumerate(result.matches[:_CANDIDATES_SHOWN], 1):
        moved = [view.columns for view in match.views] != [v.columns for v in result.views]
        where = f" (A's {match.views[0].place}, B's {match.views[1].place})"
        yield str(n), _summary(match) + (where if moved else "")
        predicts = len(sample) == match.spelling.a.size
        would = f"; B would be {_numbers(match.predict(sample))}" if predicts else ""
        yield str(n), f"  error {brief(match.score.error)} rad{would}"
    if rest := result.matches[_CANDIDATES_SHOWN:]:
        yield "...", f"{len(rest):,} more; --format json lists them"


def _numbers(row: Iterable[float], decimals: int = 4) -> str:
    return f"({', '.join(f'{round(number, decimals) + 0.0:g}' for number in row)})"


def _fit(result: Identification) -> Iterator[Row]:
    score, rows = result.matches[0].score, result.alignment.count
    cause = "as rounding explains" if result.within_rounding else "more than rounding explains"
    yield "residual", f"{brief(score.error)} rad (root mean square), {cause}"
    yield "fit", f"{score.fitting:,} of {counted(rows, 'row')}, within {brief(score.tolerance)} rad"


def _misfits(result: Identification) -> Iterator[Row]:
    for row, error in zip(result.misfits.rows[:_ROWS_SHOWN], result.misfits.errors, strict=False):
        places = " and ".join(dict.fromkeys(view.where(row) for view in result.views))
        sides = [x for x, view in zip("AB", result.views, strict=True) if not view.usable[row]]
        unusable = f"no rotation in {' or '.join(sides) or 'one of them'}"
        yield "misfits", f"{places}: {unusable if math.isnan(error) else f'{brief(error)} rad off'}"
    yield from _more("misfits", len(result.misfits))


def _more(label: str, count: int) -> Iterator[Row]:
    if count > _ROWS_SHOWN:
        yield label, f"and {count - _ROWS_SHOWN:,} more; --format json lists them"


def _runner_up(result: Identification, label: str) -> Iterator[Row]:
    if match := result.runner_up:
        score = match.score
        fits = f"fits {score.fitting:,} of {counted(score.compared, 'row')}"
        if 2 * score.fitting <= score.compared:
            fits += f", typically {brief(score.error)} rad off"
        yield label, f"{_summary(match)}: {fits}"


def inspection(result: Inspection | None) -> Report:
    if not result:
        advice = "no columns that move have unit length, are orthogonal, or are named like angles"
        naming = "if some are rotations, name them, as in FILE:2-4"
        return _page("NO ROTATIONS FOUND", "red", [("why", advice), ("next", naming)])
    view, faulty = result.view, result.faulty
    rows = counted(len(view.table), "row")
    if faulty:
        where = f", in {faulty.view.place}" if result.others else ""
        headline = f"NOT ROTATIONS: {faulty.bad.sum():,} of {rows}{where}"
    elif view.is_testable:
        headline = f"ROTATIONS: {rows}"
    else:
        headline = f"POSSIBLY ROTATIONS: {rows}; any {len(view.columns)} finite numbers are one"
    hints = [("hints only", hint) for hint in result.hints]
    notes = [("note", note) for note in view.table.notes]
    groups = map(_facts, [result, *result.others])
    return _page(headline, "red" if faulty else "green", *groups, hints + notes)


def _facts(result: Inspection) -> Iterator[Row]:
    view, bad = result.view, np.flatnonzero(result.bad)
    yield "input", _input(view)
    yield from _measures(result)
    yield from (("bad", f"{view.where(n)}: {result.problem(n)}") for n in bad[:_ROWS_SHOWN])
    yield from _more("bad", len(bad))


def _measures(result: Inspection) -> Iterator[Row]:
    if result.view.is_testable and (defects := finite_range(result.defects)):
        yield "read as", result.view.representation.noun
        label = "norm" if result.view.representation.unit_columns else "orthogonality"
        yield label, f"off by {brief(defects[1])} at most"
    if determinants := finite_range(result.determinants):
        yield "determinant", "from {:.6g} to {:.6g}".format(*determinants)
