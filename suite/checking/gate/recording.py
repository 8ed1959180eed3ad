"""Makes a baseline from what was found, keeping all that still holds of the one before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...base.wording import brief
from ...model.results import Finding
from ..judging.error_map import ErrorMap
from .baseline import NO_REASON, AcceptedFinding, Baseline, Witness, split_label
from .bounds import GROWTH, Bound, explain, improved_zones, read
from .comparison import BaselineComparison
from .matching import entry_of, growth, has_improved, is_fixed, regressions
from .notation import RIGHT, Lines, folded, unfolded
from .observed import ErrorView, Observed, is_placed

_PROBE_DEPENDENT = ("mutation", "prints", "wrong_length")  # only some inputs may cause these
_RIGHT_CASES = 12  # that are listed; the shares guard the rest


def record(comparison: BaselineComparison, deeper: Sequence[Observed]) -> Baseline:
    """Return the new baseline, in which a function that has not changed stays as it was.

    `deeper` are observations with more probes.
    """
    old, every = (
        comparison.baseline,
        [*comparison.examined.values(), *map(_only_probe_dependent, deeper)],
    )
    conventions = {x: text for x, text in old.conventions.items() if not comparison.is_gone(x)}
    conventions |= {label: observed.convention for label, observed in comparison.examined.items()}
    facts, places, entries = dict(old.facts), dict(old.places), dict[str, AcceptedFinding]()
    partial = {split_label(label)[0] for label in comparison.report.left_out}
    for label, observed in comparison.examined.items():
        # Some facts are tried in the first sequence to run, so a partial run may have more.
        if (
            observed.function.name not in partial
            or not facts.get(label)
            or comparison.changed_facts(label)
        ):
            facts[label] = observed.facts
    for name in sorted({split_label(label)[0] for label in conventions}):
        observations = [observed for observed in every if observed.function.name == name]
        own = [replace(entry, functions=(name,)) for entry in old.of(name)]
        if any(_has_changed(comparison, observed) for observed in observations) or any(
            is_fixed(comparison, e) for e in own
        ):
            places |= _places(observations)
            own = _entries(comparison, observations, own)
        for entry in own:
            first = entries.get(entry.id, entry)
            entries[entry.id] = replace(first, functions=tuple(sorted({*first.functions, name})))
    return Baseline(
        tuple(entries[key] for key in sorted(entries)),
        dict(sorted(conventions.items())),
        {label: facts[label] for label in sorted(conventions) if facts.get(label)},
        {label: places[label] for label in sorted(conventions) if places.get(label)},
    )


def dropped_reasons(old: Baseline, new: Baseline) -> list[AcceptedFinding]:
    """Return the old entries whose reviewed reason stands in no new entry."""
    return [
        entry
        for entry in old.entries
        if entry.reason != NO_REASON and not any(entry.reason in x.reason for x in new.entries)
    ]


def is_for_another_subject(comparison: BaselineComparison) -> bool:
    """Return whether half or more of the recorded functions are gone, or have other conventions."""
    recorded = comparison.baseline.conventions
    gone = [label for label in recorded if label not in comparison.offered]
    changed = [label for label in comparison.examined if comparison.change(label)]
    return 2 * (len(gone) + len(changed)) >= len(recorded)


def _depends_on_probes(finding: Finding) -> bool:
    return bool(finding.input and (finding.region or finding.kind in _PROBE_DEPENDENT))


def _only_probe_dependent(observed: Observed) -> Observed:
    """Keep only the findings that depend on the probes. Others would look stale next time."""
    findings = tuple(filter(_depends_on_probes, observed.function.findings))
    return replace(observed, function=replace(observed.function, findings=findings))


def _has_changed(comparison: BaselineComparison, observed: Observed) -> bool:
    is_new = comparison.is_old or observed.function.label not in comparison.baseline.conventions
    return is_new or any(regressions(comparison, observed)) or has_improved(comparison, observed)


def _entries(
    comparison: BaselineComparison, observations: list[Observed], old: list[AcceptedFinding]
) -> list[AcceptedFinding]:
    """Return a function's findings at their worst, and those that may lie in sequences left out."""
    sightings = [
        (finding, observed.function)
        for observed in observations
        for finding in observed.function.findings
    ]
    sightings.sort(key=lambda pair: (pair[0].severity == "error", pair[0].size or 0))
    found = {finding.id: (finding, function) for finding, function in sightings}
    entries = {entry.id: entry for entry in old if not comparison.covers(entry)}
    renamed = [e for e in old if e.id not in {*found, *entries} and not is_fixed(comparison, e)]
    for finding, function in found.values():
        before = [e for e in old if e.id == finding.id or (e in renamed and entry_of([e], finding))]
        reasons = dict.fromkeys(entry.reason for entry in before if entry.reason != NO_REASON)
        size = finding.size if _depends_on_probes(finding) and not is_placed(finding) else None
        witness = Witness(function.sequence, finding.input)
        if finding.id not in entries or growth(entries[finding.id], finding):
            entries[finding.id] = AcceptedFinding(
                id=finding.id,
                functions=(function.name,),
                finding=finding.summary,
                reason="\n".join(reasons) or NO_REASON,
                severity=finding.severity,
                size=float(brief(size or 0)),
                witnesses=(witness,) if _depends_on_probes(finding) else (),
            )
    return list(entries.values())


def _places(observations: list[Observed]) -> dict[str, dict[str, Lines]]:
    places: dict[str, dict[str, Lines]] = {observed.function.label: {} for observed in observations}
    views = [view for observed in observations for view in observed.views]
    for name in dict.fromkeys(view.name for view in views):
        for group, lines in _groups([view for view in views if view.name == name]):
            for view in group if lines else ():
                places[view.function.label][name] = lines
    return places


def _groups(views: list[ErrorView]) -> Iterator[tuple[list[ErrorView], Lines]]:
    """Yield sequences with the lines that they share, apart if some do much better in a zone."""
    limits, labels = views[0].limits, {view.function.label for view in views}
    error_maps = {
        x: ErrorMap.pooled([v.error_map for v in views if v.function.label == x]) for x in labels
    }
    pool = ErrorMap.pooled(list(error_maps.values()))
    found = explain(pool[pool.errors > limits.right], pool)
    by_bound = zip(
        *(read(error_map, found, limits) for error_map in error_maps.values()), strict=True
    )
    lines = folded(rs[0].bound._replace(share=max(r.share for r in rs)) for rs in by_bound)
    better = {
        x: improved_zones(read(error_map, unfolded(lines), limits))
        for x, error_map in error_maps.items()
    }
    sorts = set(better.values())
    if len(sorts) > 1:
        for zones in sorts:
            yield from _groups([view for view in views if better[view.function.label] == zones])
    else:
        yield views, lines | _right_cases(views, found, pool)


def _right_cases(views: list[ErrorView], found: list[Bound], pool: ErrorMap) -> Lines:
    """Return a line for the cases that errors surround, and that are stably right in `views`."""
    error_places = [bound.place for bound in found if GROWTH * bound.worst > views[0].limits.wrong]
    surrounded = {case for place in error_places for case in pool.cases[pool.within(place)]}
    stable = surrounded.intersection(*(view.stable_cases for view in views))
    chosen = [case for case in views[0].stable_cases if case in stable][:_RIGHT_CASES]
    return {RIGHT: ", ".join(sorted(chosen))} if chosen else {}
