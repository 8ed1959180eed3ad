"""The report for a terminal. Colour is stripped when it goes anywhere else."""

import sys
import textwrap
from collections.abc import Iterable, Iterator

import click

from ..base.wording import brief, counted, printable
from ..model.results import Cause, GateFailure, Report, label_of
from . import phrases, triage

_COLOURS = {"pass": "green", "warn": "yellow", "undecided": "yellow", "fail": "red"}
_COLOURS |= {"warning": "yellow", "error": "red"}
_WIDTH, _WIDEST_CELL = 110, 44
_UNBROKEN = ("input", "got", "expected", "simplest", "lines", "at")  # to be copied whole


def render(report: Report, *, verbose: bool = False) -> str:
    detailed = report.causes if verbose else report.causes[: triage.DETAILED]
    sections = [
        _opening(report),
        _section("Conventions", report.conventions),
        *map(_gate_failure, report.gate.failures if report.gate else ()),
        *(_cause(cause, report, verbose) for cause in detailed),
        _accepted(report),
        _listing("Doubtful", phrases.doubtful(report, in_full=verbose)),
        _listing("Not checked", phrases.unchecked(report, in_full=verbose)),
        _section("Facts, not judged", phrases.facts(report, in_full=verbose)),
        _section("Functions", _functions(report) if verbose else ()),
        _closing(report, verbose),
    ]
    return "\n\n".join(filter(None, map("\n".join, sections))) + "\n"


def _opening(report: Report) -> Iterator[str]:
    yield click.style(printable(phrases.headline(report)), fg=_COLOURS[report.verdict], bold=True)
    yield from _triage(report)
    indent = "  " if report.causes or report.doubts else ""
    yield f"{indent}{phrases.scope(report)}, {report.seconds:.1f} s"
    if key := triage.key(report):
        yield f"  {key}"


def _triage(report: Report) -> Iterator[str]:
    """A few long names do not widen their column for all."""
    rows = [tuple(map(printable, row)) for row in triage.rows(report)]
    widths = [
        max((len(cell) for cell in column if len(cell) <= _WIDEST_CELL), default=0)
        for column in zip(*rows, strict=True)
    ]
    for row in rows:
        severity, *cells = (cell.ljust(n) for cell, n in zip(row, widths, strict=True) if n or cell)
        yield "  ".join(["", click.style(severity, fg=_COLOURS[row[0]]), *cells]).rstrip()


def _section(heading: str, rows: Iterable[tuple[str, str]]) -> list[str]:
    lines = list(table(rows))
    return [click.style(heading, bold=True), *lines] if lines else []


def table(rows: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Labels in a column, a repeated one left out, and text wrapped beside them."""
    rows = [(printable(label), printable(text)) for label, text in rows]
    width = max((len(label) for label, _ in rows), default=0)
    width += 2 * bool(width)
    for (label, text), previous in zip(rows, ["", *(label for label, _ in rows)], strict=False):
        yield textwrap.fill(
            text,
            sys.maxsize if label in _UNBROKEN else max(_WIDTH, 2 * width),
            initial_indent=f"  {'' if label == previous else label:<{width}}",
            subsequent_indent=" " * (width + 4),
            break_long_words=False,
            break_on_hyphens=False,
        )


def _cause(cause: Cause, report: Report, verbose: bool) -> Iterator[str]:
    severity = cause.finding.severity
    label = click.style(f"{severity}:", fg=_COLOURS[severity], bold=True)
    yield f"{label} {printable(phrases.title(cause, report))}"
    identity = [("id", cause.finding.id)] if verbose else []
    yield from table([*phrases.details(cause, in_full=verbose or severity == "error"), *identity])
    if verbose and cause.finding.reproducer:
        yield "  reproducer"
        yield from (
            f"    {printable(line)}".rstrip() for line in cause.finding.reproducer.splitlines()
        )


def _gate_failure(failure: GateFailure) -> Iterator[str]:
    label = click.style(f"{phrases.gate_kind(failure)}:", fg=_COLOURS["fail"], bold=True)
    yield f"{label} {printable(failure.summary)}"
    yield from table([("fix", failure.fix)])


def _accepted(report: Report) -> Iterator[str]:
    if report.gate and report.accepted:
        yield click.style(f"Accepted by {printable(report.gate.baseline)}", bold=True)
        yield from (f"  {printable(': '.join(row))}" for row in phrases.accepted(report))


def _listing(heading: str, rows: Iterable[tuple[str, str]]) -> list[str]:
    return _section(heading, (("", f"{names}: {reason}") for names, reason in rows))


def _functions(report: Report) -> Iterator[tuple[str, str]]:
    titles = phrases.titles(report)
    for function in report.functions:
        worst = "-" if function.worst_error is None else brief(function.worst_error)
        convention = function.convention
        forms = [convention.input_form, convention.output_form] if convention else ["no convention"]
        text = f"{function.verdict}  {worst:<8} {' -> '.join(filter(None, forms))}"
        also = "" if titles[function.name] == function.name else f"  as {function.name}"
        yield label_of(titles[function.name], function.sequence), text + also


def _closing(report: Report, verbose: bool) -> Iterator[str]:
    yield from (f"note: {printable(note)}" for note in report.notes)
    rest = len(report.causes) - triage.DETAILED
    more = [f"the details of {counted(rest, 'more finding')}"] * (rest > 0)
    if any(cause.finding.reproducer for cause in report.causes):
        more.append("reproducers that run without rotcheck")
    if more and not verbose:
        yield f"Add --verbose for {', and for '.join(more)}."
