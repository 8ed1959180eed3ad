"""Holds a report against a baseline, which gives another report."""

from collections.abc import Iterator
from dataclasses import replace

from ...base.wording import some
from ...model.results import FunctionReport, Gate, GateFailure, GateKind, Report
from .comparison import BaselineComparison, absences, stale
from .matching import GateProblem, has_improved, is_fixed, reason_for, regressions
from .observed import Observed

_CHANGE_BACK = "change it back; or, if its callers have been told, run with --write-baseline"
_FIXES = {
    "new_finding": "mend it; or accept it with --write-baseline, and give it a reason",
    "grown_error": "mend it; or accept it with --write-baseline",
    "changed_convention": _CHANGE_BACK,
    "changed_fact": _CHANGE_BACK,
}


def apply_baseline(comparison: BaselineComparison, name: str, *, is_fresh: bool = False) -> Report:
    """Accepted findings get their reason. Unless the file `is_fresh`, what differs fails."""
    baseline = comparison.baseline
    found = {
        x: [] if is_fresh else [*_problems(comparison, s)] for x, s in comparison.examined.items()
    }
    fixed = [
        stale(baseline, e) for e in baseline.entries if not is_fresh and is_fixed(comparison, e)
    ]
    unknown = [label for label in found if label not in baseline.conventions]
    held = {label: found[label] for label in found if not (comparison.is_old and label in unknown)}
    absent = absences(baseline, comparison.offered, comparison.only)
    failures = (*_failures(held), *absent, *fixed * (not comparison.is_old))
    failing = {label for failure in failures for label in failure.labels}
    functions = [
        _judged(comparison, observed, found[x], x in failing)
        for x, observed in comparison.examined.items()
    ]
    better = {
        x
        for x, observed in comparison.examined.items()
        if not is_fresh and has_improved(comparison, observed)
    }
    spared = {f.id for x in functions if x.verdict == "pass" for f in x.findings if not f.accepted}
    asks = {
        "the baseline has no convention for {}; --write-baseline adds it": unknown,
        "improved: {}; --write-baseline tightens the baseline": better - failing,
        "no longer found: {}": {failure.id for failure in fixed if comparison.is_old},
        "not held against an older baseline: {}": spared,
        "{} has schema 1, so only new errors fail; rewrite it with --write-baseline": [name]
        * comparison.is_old,
    }
    notes = [text.format(some(sorted(map(str, names)))) for text, names in asks.items() if names]
    return replace(
        comparison.report,
        verdict="fail" if failures else "pass",
        functions=tuple(functions),
        notes=(*comparison.report.notes, *notes),
        gate=Gate(name, failures),
    )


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
    if change := comparison.change(label):
        yield "changed_convention", name, "was {}, and is now {}".format(*change)
    for topic, was, now in comparison.changed_facts(label):
        yield "changed_fact", f"{name}: {topic}", f"was '{was}', and is now '{now}'"
    yield from regressions(comparison, observed)


def _failures(found: dict[str, list[GateProblem]]) -> Iterator[GateFailure]:
    """One for all the sequences that share it."""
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
