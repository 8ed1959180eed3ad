"""Results for a terminal."""

import math
from collections.abc import Iterable, Iterator

import click
import numpy as np

from ...base.arrays import Floats
from ...base.wording import brief, counted, some
from ...model.representations import REPRESENTATIONS
from ...reports.text import table
from .document import finite_range
from .inspection import Inspection
from .matches import Match
from .run import Identification
from .spellings import Spelling
from .views import View

Row = tuple[str, str]

_CANDIDATES_SHOWN = 12
_EQUIVALENTS_SHOWN = 3
_ROWS_SHOWN = 8


def _page(headline: str, colour: str, *sections: Iterable[Row]) -> str:
    blocks = [click.style(headline, fg=colour, bold=True), *map("\n".join, map(table, sections))]
    return "\n\n".join(filter(None, blocks)) + "\n"


def of_identification(result: Identification) -> str:
    inputs = [(letter, _input(view)) for letter, view in zip("AB", result.views, strict=True)]
    notes = [("note", note) for note in result.notes]
    if not result.matches:
        headline = "NO MATCH: no convention makes these the same rotations, row by row"
        return _page(headline, "red", inputs, [*_runner_up(result, "nearest"), *notes])
    best = result.matches[0]
    fit = [*_fit(result), *_runner_up(result, "runner-up"), *notes]
    if result.decided:
        return _page(f"MATCH: {_summary(best)}", "green", inputs, _meaning(best), fit)
    headline = (
        f"UNDECIDED: {counted(len(result.matches), 'candidate')}, and the rows cannot settle it"
    )
    return _page(headline, "yellow", inputs, _candidates(result), fit)


def _input(view: View) -> str:
    names = f" ({some(view.names, 4)})" if view.names else ""
    parts = [view.table.name, view.place + names, counted(len(view.table), "row")]
    return ", ".join(filter(None, [*parts, view.precision.words]))


def _summary(match: Match) -> str:
    if match.relation and match.equivalents():
        names = tuple(f"a{n}" for n in range(match.spelling.a.size))
        return f"B from A: {match.relation.describe(names)}"
    return _spelling(match, match.spelling)


def _spelling(match: Match, spelling: Spelling) -> str:
    changed = [f for f in match.frames(spelling) or () if f.changes]
    axes = "".join(f", {f.side} axes ({f.axes})" for f in changed)
    return f"A is {spelling.a}, B is {spelling.b}{axes}"


def _meaning(match: Match) -> Iterator[Row]:
    others = match.equivalents()
    if others and not match.relabels:
        yield (
            "relative",
            f"Only the relation can be known: {len(others) + 1:,} pairs of forms give these very "
            "numbers, on any data. The plainest is:",
        )
    yield "A", match.spelling.a.describe()
    yield "B", match.spelling.b.describe()
    for frame in match.frames(match.spelling) or ():
        words = f"B's x, y, z are A's {frame.axes}" if frame.changes else "the same axes"
        yield frame.side, words + (f": {frame.name}" if frame.name else "")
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
        where = f" (A's {match.views[0].place}, B's {match.views[1].place})" * moved
        yield str(n), _summary(match) + where
        predicts = len(sample) == match.spelling.a.size
        would = f"; B would be {_numbers(match.predict(sample))}" if predicts else ""
        yield str(n), f"  error {brief(match.score.error)} rad{would}"
    if rest := result.matches[_CANDIDATES_SHOWN:]:
        yield "...", f"{len(rest):,} more; --format json lists them"


def _numbers(row: Floats) -> str:
    return f"({', '.join(f'{round(number, 4) + 0.0:g}' for number in row)})"


def _fit(result: Identification) -> Iterator[Row]:
    score, rows = result.matches[0].score, len(result.views[0].table)
    cause = "as rounding explains" if result.within_rounding else "more than rounding explains"
    yield "residual", f"{brief(score.error)} rad (root mean square), {cause}"
    yield "fit", f"{score.fitting:,} of {counted(rows, 'row')}, within {brief(score.tolerance)} rad"
    for row, error in list(zip(result.misfits, result.misfit_errors, strict=True))[:_ROWS_SHOWN]:
        places = " and ".join(dict.fromkeys(view.table.where(row) for view in result.views))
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
        off = f", typically {brief(score.error)} rad off" * (2 * score.fitting <= score.compared)
        yield label, f"{_summary(match)}: {fits}{off}"


def of_inspection(result: Inspection | None) -> str:
    if not result:
        advice = "no columns have unit length, are orthogonal, or are named like angles"
        naming = "if some are rotations, name them, as in FILE:2-4"
        return _page("NO ROTATIONS FOUND", "red", [("why", advice), ("next", naming)])
    view, bad = result.view, np.flatnonzero(result.bad)
    rows = counted(len(view.table), "row")
    if len(bad):
        headline = f"NOT ROTATIONS: {len(bad):,} of {rows}"
    elif result.is_testable:
        headline = f"ROTATIONS: {rows}"
    else:
        headline = f"POSSIBLY ROTATIONS: {rows}; any three finite numbers are one"
    facts = [("input", _input(view)), *_measures(result)]
    facts += [("bad", f"{view.table.where(n)}: {result.problem(n)}") for n in bad[:_ROWS_SHOWN]]
    hints = [("hints only", hint) for hint in result.hints]
    return _page(headline, "red" if len(bad) else "green", [*facts, *_more("bad", len(bad))], hints)


def _measures(result: Inspection) -> Iterator[Row]:
    kind = result.view.kind
    if result.is_testable and (defects := finite_range(result.defects)):
        yield "read as", REPRESENTATIONS[kind].noun
        label = "orthogonality" if kind == "matrix" else "norm"
        yield label, f"off by {brief(defects[1])} at most"
    if determinants := finite_range(result.determinants):
        yield "determinant", "from {:.6g} to {:.6g}".format(*determinants)
