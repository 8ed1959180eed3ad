"""A report as test results: one for each function and sequence. The text is to be escaped."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..results import Cause, Finding, FunctionReport, GateFailure, Report
from ..wording import printable
from . import phrases
from .text import table


@dataclass(frozen=True)
class Result:
    label: str
    status: Literal["passed", "failed", "accepted"]
    kind: str  # of the first finding or gate failure
    message: str  # one line
    text: str
    function: FunctionReport | None  # None if only the baseline has it


def results(report: Report) -> list[Result]:
    failures = report.gate.failures if report.gate else ()
    functions: dict[str, FunctionReport | None] = {f.label: f for f in report.functions}
    functions |= {x: None for failure in failures for x in failure.labels if x not in functions}
    return [
        result(label, function, [failure for failure in failures if label in failure.labels])
        for label, function in functions.items()
    ]


def result(label: str, function: FunctionReport | None, failures: list[GateFailure]) -> Result:
    findings = sorted(function.findings if function else (), key=lambda f: f.severity != "error")
    open_findings = [finding for finding in findings if finding.accepted is None]
    accepted = [f"{f.id}: {phrases.reason(f)}" for f in findings if f.accepted is not None]
    headings = [(failure.kind, phrases.gate_title(failure)) for failure in failures]
    lines = [line for f in failures for line in (phrases.gate_title(f), *table([("fix", f.fix)]))]
    for finding in open_findings:
        assert function
        headings.append((finding.kind, phrases.sentence(function, finding)))
        lines += _finding_lines(function, finding)
    lines += [f"accepted: {line}" for line in accepted]
    kind, message = headings[0] if headings else ("", "")
    status: Literal["passed", "failed", "accepted"] = "passed"
    if failures or (function and function.verdict == "fail"):
        status = "failed"
    elif accepted:
        status, message = "accepted", "; ".join(accepted)
    text = "\n".join(map(printable, "\n".join(lines).split("\n")))
    return Result(label, status, kind, printable(message), text, function)


def _finding_lines(function: FunctionReport, finding: Finding) -> Iterator[str]:
    yield f"{finding.severity}: {phrases.sentence(function, finding)}"
    yield from table([*phrases.details(Cause(((function, finding),))), ("id", finding.id)])
