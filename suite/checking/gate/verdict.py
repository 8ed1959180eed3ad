"""Holds a report against a baseline, which gives another report."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ...base.wording import some
from ...model.results import FunctionReport, Gate, GateFailure, GateKind, Report
from .baseline import NO_REASON, SCHEMA, AcceptedFinding
from .comparison import CHANGE_BACK, BaselineComparison, stale, subject_failures
from .matching import GateProblem, has_improved, is_fixed, reason_for, regressions
from .observed import NO_CONVENTION, Observed

_FIXES = {
    "new_finding": "mend it; or accept it with --write-baseline, and give it a reason",
    "grown_error": "mend it; or accept it with --write-baseline",
    "changed_convention": CHANGE_BACK,
    "changed_fact": CHANGE_BACK,
}


def apply_baseline(comparison: BaselineComparison, name: str, *, strict: bool) -> Report:
    """Return the report in which accepted findings have their reason, and what differs fails."""
    baseline, examined = comparison.baseline, comparison.examined
    problems = {label: list(_problems(comparison, x)) for label, x in examined.items()}
    mended = {
        x: [y for y in x.functions if is_fixed(comparison, x.part(y))] for x in baseline.entries
    }
    gone = [entry for entry, names in mended.items() if len(names) == len(entry.functions)]
    failures = [*subject_failures(baseline, comparison.info, comparison.only), *_failures(problems)]
    if not baseline.is_coarse:  # whose probes and findings were others
        failures += [stale(baseline, entry) for entry in gone]
    if strict:
        failures += _without_reason(comparison, [x for x in baseline.entries if x not in gone])
    report = _with_verdict(comparison, name, failures, problems)

    passing = [function for function in report.functions if function.verdict == "pass"]
    in_part = {x for entry, names in mended.items() if entry not in gone for x in names}
    advice = {
        "the baseline has no convention for {}; --write-baseline adds it": {
            label for label in examined if label not in baseline.conventions
        },
        "improved: {}; --write-baseline tightens the baseline": {
            x.label
            for x in passing
            if x.name in in_part or has_improved(comparison, examined[x.label])
        },
        "no longer found: {}": {entry.id for entry in gone if baseline.is_coarse},
        "not held against an older baseline: {}": {
            finding.id for x in passing for finding in x.findings if not finding.accepted
        },
    }
    notes = [text.format(some(sorted(names))) for text, names in advice.items() if names]
    if baseline.schema < SCHEMA:
        lacking = "calls, doubts and warnings" if baseline.is_coarse else "calls and doubts"
        notes.append(
            f"{name} has schema {baseline.schema}, which holds no {lacking}; "
            "rewrite it with --write-baseline"
        )
    return replace(report, notes=(*report.notes, *notes))


def accept_all(comparison: BaselineComparison, name: str) -> Report:
    """Return the report against a baseline that has just been made from it."""
    return _with_verdict(comparison, name, [], {})


def _with_verdict(
    comparison: BaselineComparison,
    name: str,
    failures: list[GateFailure],
    problems: dict[str, list[GateProblem]],
) -> Report:
    failing = {label for failure in failures for label in failure.labels}
    functions = [
        _judged(comparison, observed, problems.get(label, []), label in failing)
        for label, observed in comparison.examined.items()
    ]
    return replace(
        comparison.report,
        verdict="fail" if failures else "pass",
        functions=tuple(functions),
        gate=Gate(name, tuple(failures)),
        doubts_fail=False,
    )


def _without_reason(
    comparison: BaselineComparison, entries: Collection[AcceptedFinding]
) -> Iterator[GateFailure]:
    for entry in entries:
        labels = [
            x for x in comparison.baseline.labels(*entry.functions) if x in comparison.examined
        ]
        if labels and entry.reason == NO_REASON:
            summary, fix = f"{entry.id}: nobody has said why it is accepted", "write its reason"
            yield GateFailure("missing_reason", tuple(labels), entry.id, summary, fix)


def _judged(
    comparison: BaselineComparison, observed: Observed, found: list[GateProblem], fails: bool
) -> FunctionReport:
    refused = {topic for _, topic, _ in found}
    findings = tuple(
        f if f.id in refused else replace(f, accepted=reason_for(comparison, observed, f))
        for f in observed.function.findings
    )
    return replace(observed.function, verdict="fail" if fails else "pass", findings=findings)


def _problems(comparison: BaselineComparison, observed: Observed) -> Iterator[GateProblem]:
    name, label = observed.function.name, observed.function.label
    worse, change = list(regressions(comparison, observed)), comparison.change(label)
    if change and not (worse and change[1] == NO_CONVENTION):  # which those findings say better
        yield "changed_convention", name, "was {}, and is now {}".format(*change)
    for topic, was, now in comparison.changed_facts(label):
        yield "changed_fact", f"{name}: {topic}", f"was '{was}', and is now '{now}'"
    yield from worse


def _failures(found: dict[str, list[GateProblem]]) -> Iterator[GateFailure]:
    """Yield one failure for each problem, with all the sequences that share it."""
    groups: dict[tuple[GateKind, str], dict[str, str]] = {}
    for label, of_label in found.items():
        for kind, topic, words in of_label:
            groups.setdefault((kind, topic), {}).setdefault(label, words)
    for (kind, topic), members in sorted(groups.items()):
        labels = tuple(members)
        where = "" if topic.partition(":")[0] == labels[0] else f" (in {some(labels, 2)})"
        finding_id = None if kind.startswith("changed") else topic
        summary = f"{topic} {members[labels[0]]}{where}"
        yield GateFailure(kind, labels, finding_id, summary, _FIXES[kind])
