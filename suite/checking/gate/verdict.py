"""Holds a report against a baseline, which gives another report."""

from collections.abc import Iterator
from dataclasses import replace

from ...base.wording import some
from ...model.results import FunctionReport, Gate, GateFailure, GateKind, Report
from .matching import Objection, has_improved, is_mended, reason_for, regressions
from .observed import Observed
from .scope import Scope, absences, stale

_CHANGE_BACK = "change it back; or, if its callers have been told, run with --write-baseline"
_FIXES = {
    "new_finding": "mend it; or accept it with --write-baseline, and give it a reason",
    "grown_error": "mend it; or accept it with --write-baseline",
    "changed_convention": _CHANGE_BACK,
    "changed_fact": _CHANGE_BACK,
}


def apply_baseline(scope: Scope, name: str, *, is_fresh: bool = False) -> Report:
    """Accepted findings get their reason. Unless the file `is_fresh`, what differs fails."""
    baseline = scope.baseline
    found = {x: [] if is_fresh else [*_objections(scope, s)] for x, s in scope.examined.items()}
    mended = [stale(baseline, e) for e in baseline.entries if not is_fresh and is_mended(scope, e)]
    unknown = [label for label in found if label not in baseline.conventions]
    held = {label: found[label] for label in found if not (scope.is_old and label in unknown)}
    absent = absences(baseline, scope.offered, scope.only)
    failures = (*_failures(held), *absent, *mended * (not scope.is_old))
    failing = {label for failure in failures for label in failure.labels}
    functions = [_judged(scope, seen, found[x], x in failing) for x, seen in scope.examined.items()]
    better = {x for x, seen in scope.examined.items() if not is_fresh and has_improved(scope, seen)}
    spared = {f.id for x in functions if x.verdict == "pass" for f in x.findings if not f.accepted}
    asks = {
        "the baseline has no convention for {}; --write-baseline adds it": unknown,
        "improved: {}; --write-baseline tightens the baseline": better - failing,
        "no longer found: {}": {failure.id for failure in mended if scope.is_old},
        "not held against an older baseline: {}": spared,
        "{} has schema 1, so only new errors fail; rewrite it with --write-baseline": [name]
        * scope.is_old,
    }
    notes = [text.format(some(sorted(map(str, names)))) for text, names in asks.items() if names]
    return replace(
        scope.report,
        verdict="fail" if failures else "pass",
        functions=tuple(functions),
        notes=(*scope.report.notes, *notes),
        gate=Gate(name, failures),
    )


def _judged(scope: Scope, seen: Observed, found: list[Objection], fails: bool) -> FunctionReport:
    refused = {topic for _, topic, _ in found}
    findings = tuple(
        f if f.id in refused else replace(f, accepted=reason_for(scope, seen, f))
        for f in seen.function.findings
    )
    return replace(seen.function, verdict="fail" if fails else "pass", findings=findings)


def _objections(scope: Scope, seen: Observed) -> Iterator[Objection]:
    name, label = seen.function.name, seen.function.label
    if change := scope.change(label):
        yield "changed_convention", name, "was {}, and is now {}".format(*change)
    for topic, was, now in scope.changed_facts(label):
        yield "changed_fact", f"{name}: {topic}", f"was '{was}', and is now '{now}'"
    yield from regressions(scope, seen)


def _failures(found: dict[str, list[Objection]]) -> Iterator[GateFailure]:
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
