"""Makes a baseline from what was found, keeping all that still holds of the one before."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model.operations import OPERATIONS
from ...model.results import Finding, FunctionReport, Report
from .matching import Acceptance, is_rare, is_slight, reach
from .model import Baseline, Entry, Witness, convention_of, split_label
from .scope import Scope
from .verdict import rulings

# Another seed's worst error stays within the first factor of a worst error that more probes did
# not raise (by `_LEVEL` or more). If they did, or if failures are rare, it has a long tail.
_HEADROOM, _TAIL_HEADROOM, _LEVEL = 3, 30, 1.5
_REACH_HEADROOM = 100

_WITNESSES = 3
_SIDE_EFFECTS = ("mutation", "prints")  # which only some inputs may cause


@dataclass(frozen=True)
class _Sighting:
    function: FunctionReport
    finding: Finding
    is_deep: bool
    acceptance: Acceptance | None  # by the baseline before


def record(
    old: Baseline, report: Report, deeper: Sequence[Report], only: Sequence[str]
) -> Baseline:
    """`deeper` are runs with more probes; only their findings about regions count."""
    scope = Scope(old, report, only)
    sightings: dict[str, list[_Sighting]] = {}
    for run in (report, *deeper):
        for function, finding, ruling in rulings(scope, run):
            if run is report or finding.region or finding.kind in _SIDE_EFFECTS:
                acceptance = ruling if isinstance(ruling, Acceptance) else None
                sighting = _Sighting(function, finding, run is not report, acceptance)
                sightings.setdefault(finding.id, []).append(sighting)
    entries = {
        entry.id: entry
        for entry in old.entries
        if entry.id in sightings or scope.is_witnessed(entry) or not scope.covers(entry)
    }
    kept = [None, *entries.values()]
    for finding_id, seen in sightings.items():
        # What passes as a stray gets no entry of its own, or each seed would add some.
        known = all(
            s.acceptance and s.acceptance.entry in kept and s.function.label in old.conventions
            for s in seen
        )
        if finding_id in entries:
            entries[finding_id] = _renewed(entries[finding_id], seen, scope)
        elif not known:
            entries[finding_id] = _measured(seen, scope)
    conventions = {x: text for x, text in old.conventions.items() if not scope.is_gone(x)}
    conventions |= {label: convention_of(function) for label, function in scope.examined.items()}
    ordered = tuple(entry for _, entry in sorted(entries.items()))
    return Baseline(ordered, dict(sorted(conventions.items())))


def _renewed(old: Entry, seen: list[_Sighting], scope: Scope) -> Entry:
    new = _measured(seen, scope)
    labels = scope.baseline.labels(old)
    unseen = [split_label(x) for x in labels if x not in scope.examined and not scope.is_gone(x)]
    functions = tuple(sorted({*new.functions, *(name for name, _ in unseen)}))
    worst = max(sighting.finding.error or 0 for sighting in seen)
    ceiling = old.ceiling if old.ceiling is not None and worst <= old.ceiling else new.ceiling
    accepted = all(sighting.acceptance for sighting in seen)
    if accepted and (unseen or not _has_shrunk(old, new, seen, scope)):
        return replace(old, functions=functions, ceiling=old.ceiling if unseen else ceiling)
    new = replace(new, functions=functions, reason=old.reason, ceiling=ceiling)
    return _widened(new, old, [sequence for _, sequence in unseen], scope) if unseen else new


def _has_shrunk(old: Entry, new: Entry, seen: list[_Sighting], scope: Scope) -> bool:
    """Whether part of the finding was mended, so that the entry should accept less."""
    common = not any(is_rare(s.function, s.finding.count) for s in seen)
    fewer = common and 0 < len(new.sequences) < len(scope.baseline.labels(old))
    unwitnessed = bool(new.witnesses) and not scope.is_witnessed(old)
    return fewer or unwitnessed or old.severity != new.severity


def _widened(new: Entry, old: Entry, unseen: list[str | None], scope: Scope) -> Entry:
    """`new`, with all that `old` accepted in the sequences that were not run."""
    others = [sequence for sequence in unseen if sequence is not None]
    mild = [s for s in others if old.severity == "warning" or s in old.only_warnings_in]
    mild += new.only_warnings_in if new.severity == "error" else new.sequences
    severity = old.severity if old.severity == "error" else new.severity
    return replace(
        new,
        severity=severity,
        reach=old.reach and new.reach and max(old.reach, new.reach),
        sequences=new.sequences and _listed({*new.sequences, *others}, new.functions[0], scope),
        only_warnings_in=tuple(sorted(mild)) if severity == "error" else (),
        witnesses=(*new.witnesses, *(w for w in old.witnesses if w.sequence in unseen)),
    )


def _measured(seen: list[_Sighting], scope: Scope) -> Entry:
    seen = sorted(seen, key=lambda s: (s.finding.severity != "error", -(s.finding.error or 0)))
    function, finding = seen[0].function, seen[0].finding
    entry = Entry(
        id=finding.id,
        functions=tuple(sorted({sighting.function.name for sighting in seen})),
        finding=finding.summary,
        severity=finding.severity,
        witnesses=_witnesses(seen),
    )
    if not finding.region:
        return entry
    usual = [sighting.finding for sighting in seen if not sighting.is_deep]
    rare = is_rare(function, sum(finding.count for finding in usual))
    slight = all(is_slight(sighting.function, sighting.finding) for sighting in seen)
    level = (finding.error or 0) < _LEVEL * max((f.error or 0 for f in usual), default=0)
    headroom = _HEADROOM if level and not rare and not slight else _TAIL_HEADROOM
    sequences = {s.function.sequence for s in seen if s.function.sequence is not None}
    # A loss that is near the upper line may cross it on another seed, as in the other sequences.
    grave = {
        s.function.sequence
        for s in seen
        if (s.finding.error or math.inf) * _TAIL_HEADROOM > function.limits[1]
    }
    return replace(
        entry,
        ceiling=_ceiling(function, finding, headroom),
        reach=_reach(seen),
        sequences=_listed(sequences, function.name, scope),
        only_warnings_in=tuple(sorted(sequences - grave)) if finding.severity == "error" else (),
        sporadic=finding.severity == "warning" and (rare or slight),
    )


def _listed(sequences: set[str], name: str, scope: Scope) -> tuple[str, ...]:
    """Nothing, if these are all that the function has."""
    offered = {sequence for owner, sequence in map(split_label, scope.offered) if owner == name}
    return () if sequences >= offered else tuple(sorted(sequences))


def _ceiling(function: FunctionReport, finding: Finding, headroom: float) -> float | None:
    if finding.error is None:
        return None
    most = OPERATIONS[function.operation].largest_error
    most = function.limits[1] if finding.severity == "warning" else most
    return max(min(float(f"{finding.error * headroom:.1e}"), most), finding.error)


def _reach(seen: list[_Sighting]) -> float | None:
    distances = [reach(s.function, s.finding) for s in seen if s.finding.severity == "error"]
    if not distances or None in distances:
        return None
    limit = max(max(filter(None, distances)) * _REACH_HEADROOM, seen[0].function.limits[0])
    return float(f"{limit:.0e}") if limit < 0.1 else None  # the probes near it end there


def _witnesses(seen: list[_Sighting]) -> tuple[Witness, ...]:
    """The worst input, the simplest, and the next worst."""
    found = [
        Witness(sighting.function.sequence, example.input)
        for sighting in seen
        if sighting.finding.region or sighting.finding.kind in _SIDE_EFFECTS
        for example in (sighting.finding, sighting.finding.simplest)
        if example and example.input
    ]
    return tuple(dict.fromkeys(found))[:_WITNESSES]
