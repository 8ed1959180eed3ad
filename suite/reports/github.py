"""Workflow commands, which GitHub Actions shows as annotations."""

from collections.abc import Iterator

from ..base.wording import printable
from ..model.results import FunctionReport, Report
from . import phrases
from .paths import relative_path
from .text import table

# The runner's own escapes; a property also ends at a comma or a colon.
_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY = _MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def render(report: Report) -> str:
    return "".join(f"{line}\n" for line in _commands(report))


def _commands(report: Report) -> Iterator[str]:
    functions = {function.label: function for function in report.functions}
    for failure in report.gate.failures if report.gate else ():
        function = functions.get(failure.labels[0])
        if failure.kind == "new_finding":  # it is annotated below, with its evidence
            continue
        title = f"rotcheck: {phrases.gate_kind(failure)}"
        yield _command("error", function, title, [failure.summary, failure.fix])
    for cause in report.causes:
        level = "error" if report.gate else cause.finding.severity  # a new warning fails a gate
        title = phrases.title(cause, report)
        rows = [*phrases.details(cause), ("id", cause.finding.id)]
        prefix = "not accepted by the baseline: " if report.gate else ""
        yield _command(level, cause.function, f"rotcheck: {title}", [prefix + title, *table(rows)])
    yield _command("notice", None, "rotcheck", [phrases.headline(report)])


def _command(level: str, function: FunctionReport | None, title: str, lines: list[str]) -> str:
    properties = {"title": title}
    if function and function.file:
        properties = {"file": relative_path(function.file), "line": str(function.line)} | properties
    listed = ",".join(f"{k}={printable(v).translate(_PROPERTY)}" for k, v in properties.items())
    message = "\n".join(printable(line) for text in lines for line in text.split("\n"))
    return f"::{level} {listed}::{message.translate(_MESSAGE)}"
