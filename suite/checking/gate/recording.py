"""Makes a baseline from what was found, keeping all that still holds of the one before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.wording import brief
from ...model.results import Finding, label_of
from .bounds import GROWTH, STRAY_GROWTH, covered
from .measuring import groups, right_cases
from .model import NO_REASON, Baseline, Block, Entry, Witness, split_label
from .observed import UNSTATED_FACTS, Observed, blame
from .scope import Scope
from .verdict import breaches, entry_of, has_improved

_CHANCY = ("mutation", "prints", "wrong_length")  # only some inputs may cause these


def record(scope: Scope, deeper: Sequence[Observed]) -> Baseline:
    """`deeper` are runs with more probes."""
    old, every = scope.baseline, [*scope.examined.values(), *deeper]
    conventions = {x: text for x, text in old.conventions.items() if not scope.is_gone(x)}
    conventions |= {label: seen.convention for label, seen in scope.examined.items()}
    facts = {label: dict(old.facts.get(label, {})) for label in conventions}
    partial = {split_label(label)[0] for label in scope.report.left_out}
    for label, seen in scope.examined.items():
        # Some facts are tried in the first sequence to run, so a partial run adds no topics.
        was, is_whole = facts[label], seen.function.name not in partial
        topics = {*seen.facts} if is_whole or not was else {*was, *UNSTATED_FACTS}
        known = {k: v for k, v in was.items() if k not in UNSTATED_FACTS} | seen.facts
        facts[label] = {topic: fact for topic, fact in known.items() if topic in topics}
    entries = _by_id(scope, every)
    for name in {split_label(label)[0] for label in conventions}:
        before = [entry for entry in old.of(name) if entry.places is not None]
        runs = [seen for seen in every if seen.function.name == name]
        holds = all(
            s.function.label in old.conventions and not any(breaches(s, before)) for s in runs
        )
        is_loose = any(bound.share is None for entry in before for bound in entry.bounds())
        if runs and (
            scope.is_old or is_loose or not holds or any(has_improved(scope, e) for e in before)
        ):
            before = list(_by_place(scope, name, runs, before))
        entries |= {entry.id: entry for entry in before}
    ordered = tuple(entry for _, entry in sorted(entries.items()))
    return Baseline(ordered, dict(sorted(conventions.items())), facts)


def _entry(name: str, finding: Finding) -> Entry:
    return Entry(
        id=finding.id, functions=(name,), finding=finding.summary, severity=finding.severity
    )


def _by_id(scope: Scope, every: Sequence[Observed]) -> dict[str, Entry]:
    """The entries for findings that lie in no place."""
    old = [entry for entry in scope.baseline.entries if entry.places is None]
    entries = {entry.id: entry for entry in old if not scope.covers(entry)}
    sizes: dict[str, float] = {}
    for seen in every:
        name, is_deep = seen.function.name, seen is not scope.examined[seen.function.label]
        for finding in (f for f in seen.function.findings if f not in seen.placed):
            is_chancy = finding.input and (finding.region or finding.kind in _CHANCY)
            if is_deep and not is_chancy:
                continue
            witnesses = (Witness(seen.function.sequence, finding.input),) if is_chancy else ()
            entry = replace(_entry(name, finding), witnesses=witnesses)
            if before := entry_of(
                [e for e in old if name in e.functions or e.id == entry.id], finding
            ):
                entry = replace(before, functions=(name,), severity=finding.severity)
            entry = entries.get(entry.id, entry)
            severity = min(entry.severity, finding.severity)  # an error, if either is
            functions = tuple(sorted({*entry.functions, name}))
            entries[entry.id] = replace(entry, functions=functions, severity=severity)
            sizes[entry.id] = max(sizes.get(entry.id, 0), (is_chancy and finding.size) or 0)
    for key, size in sizes.items():
        was = entries[key].size or 0
        if size > GROWTH * was or (size < was / STRAY_GROWTH and scope.covers(entries[key])):
            entries[key] = replace(entries[key], size=float(brief(size)) or None)
    return entries


def _by_place(scope: Scope, name: str, runs: list[Observed], old: list[Entry]) -> Iterator[Entry]:
    """Measured anew in the sequences that ran, and as before in the others."""
    findings = {finding: worst for seen in runs for finding, worst in seen.placed.items()}
    ranked = sorted(findings, key=lambda f: (f.severity == "error", f.error or 0))
    entries = {finding.id: _entry(name, finding) for finding in ranked}
    blocks: dict[str, list[Block]] = {key: [] for key in (*entries, *(e.id for e in old))}
    offered = [s for owner, s in map(split_label, sorted(scope.offered)) if owner == name]
    surveyed = [seen for seen in runs if seen.trial.tally.survey]
    by_sequence = [[s for s in surveyed if s.function.sequence == sequence] for sequence in offered]
    for group, found in groups([run for run in by_sequence if run]) if findings else ():
        listed = tuple(str(seen.function.sequence) for seen in group if len(group) < len(offered))
        owners = {bound: blame(bound, findings).id for bound in found}
        for owner in set(owners.values()):
            own = tuple(bound for bound in found if owners[bound] == owner)
            blocks[owner].append(Block(listed, own, right_cases(group, own)))
    others = [s for s in offered if s is not None and label_of(name, s) not in scope.examined]
    kept: dict[str, list[Witness]] = {}
    for before in old:
        for block in before.places or ():
            if rest := tuple(filter(block.applies, others)):
                blocks[before.id].append(block._replace(sequences=rest))
                entries.setdefault(before.id, before)
                kept[before.id] = [w for w in before.witnesses if w.sequence in others]
    for key, entry in entries.items():
        entry = replace(entry, places=tuple(blocks[key]))
        heirs = [e for e in old if e.id not in entries and _zones(e) & _zones(entry)]
        reasons = [e.reason for e in (*scope.baseline.entries, *heirs) if e.id == key or e in heirs]
        reason = "\n".join(dict.fromkeys(r for r in reasons if r != NO_REASON)) or NO_REASON
        yield replace(entry, reason=reason, witnesses=(*_worst(entry, runs), *kept.get(key, ())))


def _zones(entry: Entry) -> set[tuple[str, int]]:
    return {(bound.place.zone, bound.kind) for bound in entry.bounds()}


def _worst(entry: Entry, runs: list[Observed]) -> list[Witness]:
    """The worst input in the entry's places, if it has any."""
    found = []
    for seen in runs:
        if (own := entry.bounds(seen.function.sequence)) and (
            failures := seen.trial.tally.failures
        ):
            survey = seen.surveyed(failures)
            inside = np.any([covered(survey, bound, fringe=False) for bound in own], axis=0)
            row = int(np.where(inside, survey.errors, 0).argmax())
            witness = Witness(seen.function.sequence, tuple(failures.inputs[row].tolist()))
            found += [(survey.errors[row], witness)] * bool(inside[row])
    return [max(found, key=lambda pair: pair[0])[1]] if found else []
