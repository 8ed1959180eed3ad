"""Workflow commands, which GitHub Actions shows as annotations."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..base.wording import counted, printable
from ..model.results import Cause, FunctionReport, Line, Report
from ..storage.files import is_installed
from . import phrases
from .paths import relative_path
from .text import table

# The runner's own escapes; a property also ends at a comma or a colon.
_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY = _MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})
_SHOWN_PER_LEVEL = 10  # GitHub shows no more errors, or warnings, for one step


class _Annotation(NamedTuple):
    level: str
    line: Line | None
    title: str
    lines: list[str]


def render(report: Report) -> str:
    """What GitHub would drop without a word is counted and named in the closing notice."""
    found = [*_gate_failures(report), *_findings(report)]
    shown, summary = [], [phrases.headline(report)]
    for level in ("error", "warning"):
        alike = [annotation for annotation in found if annotation.level == level]
        shown += alike[:_SHOWN_PER_LEVEL]
        if rest := alike[_SHOWN_PER_LEVEL:]:
            summary.append(f"{counted(len(rest), f'more {level}')}, past GitHub's limit:")
            summary += [f"  {annotation.lines[0]}" for annotation in rest]
    shown.append(_Annotation("notice", None, "rotcheck", summary))
    return "".join(f"{_command(*annotation)}\n" for annotation in shown)


def _gate_failures(report: Report) -> Iterator[_Annotation]:
    functions = {function.label: function for function in report.functions}
    for failure in report.gate.failures if report.gate else ():
        function = functions.get(failure.labels[0])
        findings = [f for f in function.findings if f.id == failure.id] if function else []
        rows = phrases.details(Cause(((function, findings[0]),))) if function and findings else []
        line = _line(function, findings[0].lines if findings else ())
        lines = [phrases.gate_title(failure), *table([*rows, ("to do", failure.fix)])]
        yield _Annotation("error", line, f"rotcheck: {phrases.gate_kind(failure)}", lines)


def _findings(report: Report) -> Iterator[_Annotation]:
    """Under a baseline only its failures are errors, and they carry their own findings."""
    told = {failure.id for failure in report.gate.failures} if report.gate else set()
    for cause in report.causes:
        if cause.finding.id not in told:
            level = "warning" if report.gate else cause.finding.severity
            title = phrases.title(cause, report)
            rows = [*phrases.details(cause), ("id", cause.finding.id)]
            line = _line(cause.function, cause.finding.lines)
            yield _Annotation(level, line, f"rotcheck: {title}", [title, *table(rows)])
    if report.doubts:
        title = phrases.doubt(report.doubts)
        rows = phrases.doubtful(report)
        yield _Annotation("warning", None, f"rotcheck: {title}", [title, *table(rows)])


def _line(function: FunctionReport | None, traced: Sequence[Line]) -> Line | None:
    """In the user's own code: one that only failing inputs run, or else the function's first."""
    own = [line for line in traced if not is_installed(Path(line.file))]
    if not function or not function.file:
        return None
    return own[0] if own else Line(function.file, function.line or 1)


def _command(level: str, line: Line | None, title: str, lines: list[str]) -> str:
    properties = {"title": title}
    if line:
        properties = {"file": relative_path(line.file), "line": str(line.line)} | properties
    listed = ",".join(f"{k}={printable(v).translate(_PROPERTY)}" for k, v in properties.items())
    message = "\n".join(printable(line) for text in lines for line in text.split("\n"))
    return f"::{level} {listed}::{message.translate(_MESSAGE)}"
