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
    """Return the report in which accepted findings have their reason, and what differs fails.

    Nothing fails against a file that `is_fresh`.
    """
    baseline, examined = comparison.baseline, comparison.examined
    problems: dict[str, list[GateProblem]] = {label: [] for label in examined}
    fixed: list[GateFailure] = []
    improved: set[str] = set()
    if not is_fresh:
        problems = {label: list(_problems(comparison, x)) for label, x in examined.items()}
        fixed = [stale(baseline, x) for x in baseline.entries if is_fixed(comparison, x)]
        improved = {label for label, x in examined.items() if has_improved(comparison, x)}
    unknown = [label for label in examined if label not in baseline.conventions]
    absent = absences(baseline, comparison.offered, comparison.only)
    if comparison.is_old:  # neither a new function nor a fixed finding fails against it
        known = {label: found for label, found in problems.items() if label not in unknown}
        failures = (*_failures(known), *absent)
    else:
        failures = (*_failures(problems), *absent, *fixed)
    failing = {label for failure in failures for label in failure.labels}
    functions = [
        _judged(comparison, observed, problems[label], label in failing)
        for label, observed in examined.items()
    ]
    spared = {f.id for x in functions if x.verdict == "pass" for f in x.findings if not f.accepted}
    advice = {
        "the baseline has no convention for {}; --write-baseline adds it": unknown,
        "improved: {}; --write-baseline tightens the baseline": improved - failing,
        "no longer found: {}": {failure.id for failure in fixed if comparison.is_old},
        "not held against an older baseline: {}": spared,
    }
    notes = [text.format(some(sorted(map(str, names)))) for text, names in advice.items() if names]
    if comparison.is_old:
        notes.append(
            f"{name} has schema 1, so only new errors fail; rewrite it with --write-baseline"
        )
    return replace(
        comparison.report,
        verdict="fail" if failures else "pass",
        functions=tuple(functions),
        notes=(*comparison.report.notes, *notes),
        gate=Gate(name, failures),
        doubts_fail=False,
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
