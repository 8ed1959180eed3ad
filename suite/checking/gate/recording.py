"""Makes a baseline from what was found, keeping all that still holds of the one before."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from ...base.wording import brief
from ...model.results import Finding, own_path
from .baseline import NO_REASON, SCHEMA, AcceptedFinding, Baseline, Witness, split_label
from .comparison import BaselineComparison, doubtful_paths
from .matching import entry_of, growth, has_improved, is_fixed, regressions
from .observed import Observed, is_placed
from .places import Causes, measured_places

_PROBE_DEPENDENT = ("mutation", "prints", "wrong_length")  # only some inputs may cause these
# With fewer failing probes than this, or for a smaller share of rotations if it lies in no place,
# another seed may miss a finding.
_RARE_COUNT, _RARE_SHARE = 20, 0.1


def record(comparison: BaselineComparison, deeper: Sequence[Observed]) -> Baseline:
    """Return the new baseline, in which a function that has not changed stays as it was.

    `deeper` are observations with more probes.
    """
    old, info = comparison.baseline, comparison.info
    conventions = {x: text for x, text in old.conventions.items() if not comparison.is_gone(x)}
    conventions |= {label: observed.convention for label, observed in comparison.examined.items()}
    names = sorted({split_label(label)[0] for label in conventions})
    observations: dict[str, list[Observed]] = {name: [] for name in names}
    for observed in (*comparison.examined.values(), *map(_only_probe_dependent, deeper)):
        observations[observed.function.name].append(observed)
    changed = {name: own for name, own in observations.items() if _has_changed(comparison, own)}
    causes = _causes(comparison, changed if old.schema == SCHEMA else observations)
    entries = [
        entry
        for name in names
        for entry in (
            _entries(comparison, changed[name], causes) if name in changed else old.of(name)
        )
    ]
    facts, places = _facts(comparison), old.places | measured_places(changed, causes)
    calls = {x.name: x.call for x in info.functions if x.call and x.name in observations}
    keeps_doubts = comparison.only and old.schema == SCHEMA
    return Baseline(
        _joined(entries, causes | _groups(old) if old.schema == SCHEMA else _groups(old) | causes),
        dict(sorted(conventions.items())),
        {label: facts[label] for label in sorted(conventions) if facts.get(label)},
        {label: places[label] for label in sorted(conventions) if places.get(label)},
        calls,
        old.doubtful if keeps_doubts else tuple(sorted(doubtful_paths(info))),
    )


def says_the_same(old: Baseline, new: Baseline) -> bool:
    """Return whether they differ at most in how their entries are arranged."""

    def content(baseline: Baseline) -> object:
        entries = {x.id + name: x for name in baseline.names for x in baseline.of(name)}
        defaults = {name: call.default for name, call in baseline.calls.items()}
        return replace(baseline, entries=()), entries, defaults

    has_strays = any(name not in old.names for entry in old.entries for name in entry.functions)
    return not has_strays and content(old) == content(new)


def dropped_reasons(old: Baseline, new: Baseline) -> list[AcceptedFinding]:
    """Return the old entries whose reviewed reason stands in no new entry."""
    return [
        entry
        for entry in old.entries
        if entry.reason != NO_REASON and not any(entry.reason in x.reason for x in new.entries)
    ]


def dropped_functions(comparison: BaselineComparison, new: Baseline) -> Iterator[str]:
    """Yield a note for each function that is no longer recorded, and say if it still exists."""
    old, info = comparison.baseline, comparison.info
    unchecked = {own_path(entry.name): entry.reason for entry in info.unchecked}
    for name in (name for name in old.names if name not in new.names):
        path = old.calls[name].paths[0] if name in old.calls else name.partition("__")[2] or name
        if why := info.changed_calls.get(name) or unchecked.get(path):
            yield f"dropped {path}, which still exists, and is NOT checked now: {why}"
        else:
            yield f"dropped {path}, which was not found"


def is_for_another_subject(comparison: BaselineComparison) -> bool:
    """Return whether half or more of the recorded functions are gone, or have other conventions."""
    recorded = comparison.baseline.conventions
    gone = [label for label in recorded if label not in comparison.offered]
    changed = [label for label in comparison.examined if comparison.change(label)]
    return 2 * (len(gone) + len(changed)) >= len(recorded)


def _facts(comparison: BaselineComparison) -> dict[str, dict[str, str]]:
    facts = dict(comparison.baseline.facts)
    partial = {split_label(label)[0] for label in comparison.report.left_out}
    for label, observed in comparison.examined.items():
        # Some facts are tried in the first sequence to run, so a partial run may have more.
        is_whole = observed.function.name not in partial
        if is_whole or not facts.get(label) or comparison.changed_facts(label):
            facts[label] = observed.facts
    return facts


def _depends_on_probes(finding: Finding) -> bool:
    return bool(finding.input and (finding.region or finding.kind in _PROBE_DEPENDENT))


def _only_probe_dependent(observed: Observed) -> Observed:
    """Keep only the findings that may fail a gate on another seed.

    Others would look stale next time; and the places accept a mere loss of precision.
    """
    findings = filter(_depends_on_probes, observed.function.findings)
    kept = tuple(x for x in findings if x.severity == "error" or not is_placed(x))
    return replace(observed, function=replace(observed.function, findings=kept))


def _has_changed(comparison: BaselineComparison, observations: Sequence[Observed]) -> bool:
    """Return whether a function is to be measured anew."""
    baseline = comparison.baseline
    for observed in observations:
        label, name = observed.function.label, observed.function.name
        if (
            baseline.is_coarse
            or label not in baseline.conventions
            or comparison.was_unjudged(label)
        ):
            return True
        if any(regressions(comparison, observed)) or has_improved(comparison, observed):
            return True
        if any(is_fixed(comparison, entry) for entry in baseline.of(name)):
            return True
    return False


def _causes(comparison: BaselineComparison, observations: dict[str, list[Observed]]) -> Causes:
    """Return, by function and id, the first finding of the cause that a report gives it."""
    functions = tuple(x.function for own in observations.values() for x in own)
    causes: Causes = {}
    for cause in replace(comparison.report, functions=functions).causes:
        for function, finding in cause.members:
            causes.setdefault((function.name, finding.id), (cause.function.name, cause.finding.id))
    return causes


def _groups(baseline: Baseline) -> Causes:
    """Return what `_causes` does, for the entries of a file."""
    parts = ((x, name) for x in baseline.entries for name in x.functions)
    return {(name, entry.part(name).id): ("", entry.id) for entry, name in parts}


def _entries(
    comparison: BaselineComparison, observations: list[Observed], causes: Causes
) -> list[AcceptedFinding]:
    """Return a function's findings at their worst, and those that may lie in sequences left out."""
    name = observations[0].function.name
    sightings = [(finding, x.function) for x in observations for finding in x.function.findings]
    sightings.sort(key=lambda pair: (pair[0].severity == "error", pair[0].size or 0))
    found = {finding.id: (finding, function) for finding, function in sightings}
    old = comparison.baseline.of(name)
    entries = {entry.id: entry for entry in old if not comparison.covers(entry)}
    renamed = [e for e in old if e.id not in {*found, *entries} and not is_fixed(comparison, e)]
    for finding, function in found.values():
        before = [e for e in old if e.id == finding.id or (e in renamed and entry_of([e], finding))]
        reasons = dict.fromkeys(entry.reason for entry in before if entry.reason != NO_REASON)
        size = finding.size if _depends_on_probes(finding) and not is_placed(finding) else None
        is_rare = finding.count < _RARE_COUNT if finding.region else finding.share < _RARE_SHARE
        has_witness = _depends_on_probes(finding) and (
            is_rare or causes[name, finding.id][0] == name
        )
        if finding.id not in entries or growth(entries[finding.id], finding):
            entries[finding.id] = AcceptedFinding(
                id=finding.id,
                functions=(name,),
                finding=finding.summary,
                reason="\n".join(reasons) or NO_REASON,
                severity=finding.severity,
                size=float(brief(size or 0)),
                witnesses=(Witness(name, function.sequence, finding.input),) if has_witness else (),
            )
    return list(entries.values())


def _joined(parts: Sequence[AcceptedFinding], causes: Causes) -> tuple[AcceptedFinding, ...]:
    """Join the entries of single functions: like ones with one reason, or else with one cause."""
    groups: dict[Hashable, list[AcceptedFinding]] = {}
    for part in parts:
        cause = causes[part.functions[0], part.id] if part.reason == NO_REASON else part.reason
        key = (part.id.partition(":")[2], part.severity, cause) if part.names_function else part.id
        groups.setdefault(key, []).append(part)
    entries = (
        replace(
            own[0],
            functions=tuple(x.functions[0] for x in own),
            reason=next((x.reason for x in own if x.reason != NO_REASON), NO_REASON),
            size=max(x.size for x in own),
            witnesses=tuple(witness for x in own for witness in x.witnesses),
        )
        for own in groups.values()
    )
    return tuple(sorted(entries, key=lambda entry: entry.id))
