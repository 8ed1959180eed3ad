"""Holds a report against a baseline, which gives another report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...base.wording import some
from ...model.results import Finding, FunctionReport, Gate, GateFailure, Report, Verdict
from .matching import Acceptance, Objection, match
from .model import Baseline
from .scope import RELATIVE, Scope, absences, stale

_PARTIAL_REASON = "its convention is the baseline's; only the functions to compare it with differ"
_FIXES = {
    "new_finding": "mend it; or accept it with --write-baseline, and give it a reason",
    "grown_error": "mend it; or raise the limit in the baseline, or with --write-baseline",
}

Ruling = tuple[FunctionReport, Finding, Acceptance | Objection]


def apply_baseline(report: Report, baseline: Baseline, name: str, only: Sequence[str]) -> Report:
    """Accepted findings get their reason; anything else that differs from `baseline` fails."""
    scope = Scope(baseline, report, only)
    found = list(rulings(scope, report))
    failures = (
        *_changed_conventions(scope),
        *_objections(found),
        *absences(baseline, scope.offered, only),
        *_stale_entries(scope, found),
    )
    failing = {label for failure in failures for label in failure.labels}
    reasons = {id(f): ruling.reason for _, f, ruling in found if isinstance(ruling, Acceptance)}
    functions = tuple(
        replace(
            function,
            verdict="fail" if function.label in failing else "pass",
            findings=tuple(replace(f, accepted=reasons.get(id(f))) for f in function.findings),
        )
        for function in report.functions
    )
    notes = report.notes
    if unknown := [label for label in scope.examined if label not in baseline.conventions]:
        notes += (f"the baseline has no convention for {some(unknown)}; --write-baseline adds it",)
    verdict: Verdict = "fail" if failures else "pass"
    gate = Gate(name, failures)
    return replace(report, verdict=verdict, functions=functions, notes=notes, gate=gate)


def rulings(scope: Scope, report: Report) -> Iterator[Ruling]:
    for function in report.functions:
        known = function.label in scope.baseline.conventions and not scope.change(function.label)
        for finding in function.findings:
            ruling = match(scope.baseline, report, function, finding)
            relative = finding.kind == RELATIVE and report.left_out and known
            if relative and isinstance(ruling, Objection):
                ruling = Acceptance(_PARTIAL_REASON)
            yield function, finding, ruling


def _objections(found: list[Ruling]) -> Iterator[GateFailure]:
    """One failure for all the sequences that share a finding, in the words of the worst."""
    groups: dict[tuple[str, str], list[tuple[str, Objection]]] = {}
    for function, finding, ruling in sorted(found, key=lambda r: -(r[1].error or 0)):
        if isinstance(ruling, Objection):
            groups.setdefault((finding.id, ruling.kind), []).append((function.label, ruling))
    for (finding_id, kind), members in sorted(groups.items()):
        labels, worst = tuple(sorted(label for label, _ in members)), members[0][1]
        where = "" if finding_id.startswith(f"{labels[0]}:") else f" (in {some(labels, 2)})"
        summary = f"{finding_id} {worst.words}{where}"
        yield GateFailure(worst.kind, labels, finding_id, summary, _FIXES[kind])


def _changed_conventions(scope: Scope) -> Iterator[GateFailure]:
    groups: dict[str, dict[str, tuple[str, str]]] = {}
    for label, function in scope.examined.items():
        if change := scope.change(label):
            groups.setdefault(function.name, {})[label] = change
    for changes in groups.values():
        first, *others = changes
        summary = "{} was {}, and is now {}".format(first, *changes[first])
        summary += f" (also changed: {some(others, 2)})" if others else ""
        fix = "change it back; or, if its callers have been told, run with --write-baseline"
        yield GateFailure("changed_convention", tuple(changes), None, summary, fix)


def _stale_entries(scope: Scope, found: list[Ruling]) -> Iterator[GateFailure]:
    seen = {finding.id for _, finding, _ in found}
    for entry in scope.baseline.entries:
        if entry.id in seen or entry.sporadic or not scope.covers(entry):
            continue
        labels = [label for label in scope.baseline.labels(entry) if label in scope.examined]
        if labels and all(map(scope.is_settled, labels)) and not scope.is_witnessed(entry):
            witnesses = ", and its witnesses pass" if entry.witnesses else ""
            yield stale(entry, labels, f"no longer found{witnesses}")
