"""Holds a report against a baseline, which gives another report."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ...base.wording import brief, some
from ...model.results import Finding, Gate, GateFailure, GateKind, Report
from . import bounds
from .bounds import GROWTH, Bound
from .model import Entry, family_of
from .notation import place_text, size_text
from .observed import HALTING, UNSTATED_FACTS, Observed, blame
from .scope import RELATIVE, Scope, absences, stale

_SLIGHT_REASON = "too slight or too rare to be told from what the baseline accepts"
_PARTIAL_REASON = "its convention is the baseline's; only the functions to compare it with differ"
_CHANGE_BACK = "change it back; or, if its callers have been told, run with --write-baseline"
_FIXES = {
    "new_finding": "mend it; or accept it with --write-baseline, and give it a reason",
    "grown_error": "mend it; or accept it with --write-baseline",
    "changed_convention": _CHANGE_BACK,
    "changed_fact": _CHANGE_BACK,
}
_STALE = 5  # failures to be expected, before none at all means that it was mended

Objection = tuple[GateKind, str, str]  # its kind, the finding's id or the topic, and words


def apply_baseline(scope: Scope, name: str, *, is_fresh: bool = False) -> Report:
    """Accepted findings get their reason. Unless the file `is_fresh`, what differs fails."""
    found = {x: [] if is_fresh else [*_objections(scope, s)] for x, s in scope.examined.items()}
    mended = [] if is_fresh else list(_stale_entries(scope))
    unknown = [label for label in found if label not in scope.baseline.conventions]
    held = {label: found[label] for label in found if not (scope.is_old and label in unknown)}
    absent = absences(scope.baseline, scope.offered, scope.only)
    failures = (*_failures(held), *absent, *mended * (not scope.is_old))
    failing = {label for failure in failures for label in failure.labels}
    functions = [
        replace(
            seen.function,
            verdict="fail" if label in failing else "pass",
            findings=_with_reasons(scope, seen, {topic for _, topic, _ in found[label]}),
        )
        for label, seen in scope.examined.items()
    ]
    better = {e.id for e in scope.baseline.entries if not is_fresh and has_improved(scope, e)}
    spared = {f.id for x in functions if x.verdict == "pass" for f in x.findings if not f.accepted}
    asks = {
        "the baseline has no convention for {}; --write-baseline adds it": unknown,
        "improved: {}; --write-baseline tightens the baseline": better - {f.id for f in failures},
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


def _with_reasons(scope: Scope, seen: Observed, refused: set[str]) -> tuple[Finding, ...]:
    findings = seen.function.findings
    return tuple(
        f if f.id in refused else replace(f, accepted=_reason(scope, seen, f)) for f in findings
    )


def _objections(scope: Scope, seen: Observed) -> Iterator[Objection]:
    function, entries = seen.function, scope.baseline.of(seen.function.name)
    if change := scope.change(function.label):
        yield "changed_convention", function.name, "was {}, and is now {}".format(*change)
    stated = scope.baseline.facts.get(function.label)
    for topic, was in (UNSTATED_FACTS | dict(stated)).items() if stated and not change else ():
        if (now := (UNSTATED_FACTS | seen.facts).get(topic, was)) != was:
            yield "changed_fact", f"{function.name}: {topic}", f"was '{was}', and is now '{now}'"
    for bound, words in breaches(seen, entries, errors_only=scope.is_old):
        finding = blame(bound, seen.placed)
        is_known = any(e.id == finding.id and e.bounds(function.sequence) for e in entries)
        yield "grown_error" if is_known else "new_finding", finding.id, words
    for finding in (f for f in function.findings if f not in seen.placed):
        entry, is_error = entry_of(entries, finding), finding.severity == "error"
        if not _reason(scope, seen, finding) and (is_error or not scope.is_old):
            yield "new_finding", finding.id, "is not in the baseline"
        elif entry and not scope.is_old and (grown := _growth(entry, finding)):
            yield "grown_error", finding.id, grown


def _growth(entry: Entry, finding: Finding) -> str | None:
    """Of a finding that lies in no place. Its size is that of one probe, and has a long tail."""
    if entry.severity == "warning" and finding.severity == "error":
        return "was accepted as a warning, and is now an error"
    if entry.size and finding.size and finding.size > bounds.STRAY_GROWTH * entry.size:
        return f"has grown from {brief(entry.size)} to {brief(finding.size)}"
    return None


def breaches(
    seen: Observed, entries: list[Entry], *, errors_only: bool = False
) -> Iterator[tuple[Bound, str]]:
    """Each place in which the function is worse than `entries` allow, the worst first."""
    survey, limits, sequence = seen.trial.tally.survey, seen.trial.limits, seen.function.sequence
    if not survey or not seen.placed:
        return
    own = [bound for entry in entries for bound in entry.bounds(sequence)]
    line = limits.wrong if errors_only else min(GROWTH * limits.right, limits.wrong)
    known = [bound for entry in entries for bound in entry.bounds()]
    excess = survey[bounds.beyond(survey, own, line)]
    excess = bounds.without_strays(excess, int(survey.counts.sum()), known, limits)
    for bound in bounds.explain(excess, survey):
        row = excess[(excess.errors == bound.worst) & excess.within(bound.place)]
        before = max(
            (b for b in own if row.within(b.place)[0]), key=lambda b: b.worst, default=None
        )
        was = f"gave {size_text(before._replace(share=None))}" if before else "was right"
        yield bound, f"gives {size_text(bound)} at {place_text(bound.place)}, where it {was}"
    right = {c for e in entries for b in e.places or () if b.applies(sequence) for c in b.right}
    for case, row in seen.wrong_cases().items():
        if case in right or (not errors_only and bounds.beyond(row, own, line)[0]):
            yield bounds.explain(row, survey)[0], f"fails the case {case}, which was right"
    for reading in bounds.read(survey, own, limits):
        if reading.has_spread:
            bound, share = reading.bound, reading.bad / reading.probes
            words = f"fails in {share:.0%} of {place_text(bound.place)}"
            yield bound, f"{words}, where it gave {size_text(bound)}"


def entry_of(entries: list[Entry], finding: Finding) -> Entry | None:
    alike = (e for e in entries if finding.kind in HALTING and family_of(e.id) == finding.kind)
    return next((entry for entry in entries if entry.id == finding.id), next(alike, None))


def _reason(scope: Scope, seen: Observed, finding: Finding) -> str | None:
    label, entries = seen.function.label, scope.baseline.of(seen.function.name)
    if entry := entry_of(entries, finding):
        return entry.reason
    if worst := seen.placed.get(finding):
        holders = (e for e in entries if not bounds.beyond(worst, e.bounds(), 0)[0])
        return next((e.reason for e in holders), None if scope.is_old else _SLIGHT_REASON)
    unchanged = label in scope.baseline.conventions and not scope.change(label)
    is_relative = finding.kind == RELATIVE and scope.report.left_out
    return _PARTIAL_REASON if is_relative and unchanged else None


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


def _readings(scope: Scope, entry: Entry) -> list[list[bounds.Reading]]:
    """Of the entry's bounds, for each sequence that ran to the end."""
    found = []
    for label in scope.baseline.labels(entry):
        seen = scope.examined.get(label)
        if seen and scope.is_settled(label) and (survey := seen.trial.tally.survey):
            sequence, limits = seen.function.sequence, seen.trial.limits
            every = [b for e in scope.baseline.of(seen.function.name) for b in e.bounds(sequence)]
            own = [b for b in entry.bounds(sequence) if b.worst > bounds.SLIGHT * limits.right]
            found.append([r for r in bounds.read(survey, every, limits) if r.bound in own])
    return found


def has_improved(scope: Scope, entry: Entry) -> bool:
    """The worst error is its witness's, so that it does not fall by chance."""
    by_sequence = [] if scope.is_old or not entry.bounds() else _readings(scope, entry)
    was = max((r.bound.worst for r in chain(*by_sequence)), default=0)
    now = max((r.worst for r in chain(*by_sequence)), default=0)
    return any(map(bounds.receded, by_sequence)) or (scope.covers(entry) and now < was / GROWTH)


def _stale_entries(scope: Scope) -> Iterator[GateFailure]:
    found = [(s.function.name, f) for s in scope.examined.values() for f in s.function.findings]
    for entry in scope.baseline.entries:
        labels = [label for label in scope.baseline.labels(entry) if label in scope.examined]
        if not (labels and scope.covers(entry) and all(map(scope.is_settled, labels))):
            continue
        if any(name in entry.functions and entry_of([entry], f) for name, f in found):
            continue
        readings = [*chain(*_readings(scope, entry))]
        telling = (
            scope.is_old or entry.places is None or sum(r.expected for r in readings) >= _STALE
        )
        if telling and not any(reading.bad for reading in readings):
            yield stale(entry, labels, "no longer found")
