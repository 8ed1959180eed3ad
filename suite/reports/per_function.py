"""A report as test results: one for each function and sequence. The text is to be escaped."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from ..base.wording import printable
from ..model.results import Cause, Finding, FunctionReport, GateFailure, Report, Unchecked
from . import phrases
from .text import table

DOUBTFUL = "doubtful"  # the label of a test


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
    found = [_result(function.label, function, failures) for function in report.functions]
    found += without_function(failures, [result.label for result in found])
    if report.doubts:
        found.append(doubtful_result(report.doubts, fails=report.doubts_fail))
    return [*found, unfinished_result(report.unfinished)] if report.unfinished else found


def unfinished_result(what: str) -> Result:
    """Return the failing test that keeps a part of a check from passing for the whole."""
    return Result("finished", "failed", "no_verdict", what, f"no verdict: {what}", None)


def doubtful_result(doubts: Sequence[Unchecked], *, fails: bool) -> Result:
    """Return the test that stands for all the doubtful functions."""
    message = printable(phrases.doubt(doubts))
    text = "\n".join([f"warning: {message}", *table((x.name, x.reason) for x in doubts)])
    return Result(DOUBTFUL, "failed" if fails else "passed", DOUBTFUL, message, text, None)


def without_function(failures: Sequence[GateFailure], labels: Collection[str]) -> list[Result]:
    """For each label that a failure names, and that is none of the subject's `labels`."""
    named = dict.fromkeys(label for failure in failures for label in failure.labels)
    return [_result(label, None, failures) for label in named if label not in labels]


def _result(label: str, function: FunctionReport | None, every: Sequence[GateFailure]) -> Result:
    failures = [failure for failure in every if label in failure.labels]
    findings = sorted(function.findings if function else (), key=lambda f: f.severity != "error")
    open_findings = [finding for finding in findings if finding.accepted is None]
    accepted = [f"{f.id}: {phrases.reason(f)}" for f in findings if f.accepted is not None]
    headings: list[tuple[str, str]] = [(f.kind, phrases.gate_title(f)) for f in failures]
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
