"""Makes a baseline from what was found, keeping all that still holds of the one before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...base.wording import brief
from ...model.results import Finding
from ..judging.places import Survey
from .bounds import GROWTH, Bound, explain, read, receded
from .matching import entry_of, growth, has_improved, is_mended, regressions
from .model import NO_REASON, Baseline, Entry, Witness, split_label
from .notation import RIGHT, Lines, folded, unfolded
from .observed import Observed, View, is_placed
from .scope import Scope

_CHANCY = ("mutation", "prints", "wrong_length")  # only some inputs may cause these
_RIGHT_CASES = 12  # that are listed; the shares guard the rest


def record(scope: Scope, deeper: Sequence[Observed]) -> Baseline:
    """`deeper` are runs with more probes. A function that has not changed stays as it was."""
    old, every = scope.baseline, [*scope.examined.values(), *map(_only_chancy, deeper)]
    conventions = {x: text for x, text in old.conventions.items() if not scope.is_gone(x)}
    conventions |= {label: seen.convention for label, seen in scope.examined.items()}
    facts, places, entries = dict(old.facts), dict(old.places), dict[str, Entry]()
    partial = {split_label(label)[0] for label in scope.report.left_out}
    for label, seen in scope.examined.items():
        # Some facts are tried in the first sequence to run, so a partial run may have more.
        if seen.function.name not in partial or not facts.get(label) or scope.changed_facts(label):
            facts[label] = seen.facts
    for name in sorted({split_label(label)[0] for label in conventions}):
        runs = [seen for seen in every if seen.function.name == name]
        own = [replace(entry, functions=(name,)) for entry in old.of(name)]
        if any(_has_changed(scope, seen) for seen in runs) or any(is_mended(scope, e) for e in own):
            places |= _places(runs)
            own = _entries(scope, runs, own)
        for entry in own:
            first = entries.get(entry.id, entry)
            entries[entry.id] = replace(first, functions=tuple(sorted({*first.functions, name})))
    return Baseline(
        tuple(entries[key] for key in sorted(entries)),
        dict(sorted(conventions.items())),
        {label: facts[label] for label in sorted(conventions) if facts.get(label)},
        {label: places[label] for label in sorted(conventions) if places.get(label)},
    )


def dropped_reasons(old: Baseline, new: Baseline) -> list[Entry]:
    """Return the old entries whose reviewed reason stands in no new entry."""
    return [
        entry
        for entry in old.entries
        if entry.reason != NO_REASON and not any(entry.reason in x.reason for x in new.entries)
    ]


def is_for_another_subject(scope: Scope) -> bool:
    """Return whether half or more of the recorded functions are gone, or have other conventions."""
    recorded = scope.baseline.conventions
    gone = [label for label in recorded if label not in scope.offered]
    changed = [label for label in scope.examined if scope.change(label)]
    return 2 * (len(gone) + len(changed)) >= len(recorded)


def _is_chancy(finding: Finding) -> bool:
    return bool(finding.input and (finding.region or finding.kind in _CHANCY))


def _only_chancy(seen: Observed) -> Observed:
    """Any other finding of a deeper run would look stale in the next check."""
    findings = tuple(filter(_is_chancy, seen.function.findings))
    return replace(seen, function=replace(seen.function, findings=findings))


def _has_changed(scope: Scope, seen: Observed) -> bool:
    is_new = scope.is_old or seen.function.label not in scope.baseline.conventions
    return is_new or any(regressions(scope, seen)) or has_improved(scope, seen)


def _entries(scope: Scope, runs: list[Observed], old: list[Entry]) -> list[Entry]:
    """Each of a function's findings at its worst, and those that may lie in sequences left out."""
    sightings = [(finding, seen.function) for seen in runs for finding in seen.function.findings]
    sightings.sort(key=lambda pair: (pair[0].severity == "error", pair[0].size or 0))
    found = {finding.id: (finding, function) for finding, function in sightings}
    entries = {entry.id: entry for entry in old if not scope.covers(entry)}
    renamed = [e for e in old if e.id not in {*found, *entries} and not is_mended(scope, e)]
    for finding, function in found.values():
        before = [e for e in old if e.id == finding.id or (e in renamed and entry_of([e], finding))]
        reasons = dict.fromkeys(entry.reason for entry in before if entry.reason != NO_REASON)
        size = finding.size if _is_chancy(finding) and not is_placed(finding) else None
        if finding.id not in entries or growth(entries[finding.id], finding):
            entries[finding.id] = Entry(
                id=finding.id,
                functions=(function.name,),
                finding=finding.summary,
                reason="\n".join(reasons) or NO_REASON,
                severity=finding.severity,
                size=float(brief(size or 0)),
                witnesses=(Witness(function.sequence, finding.input),) * _is_chancy(finding),
            )
    return list(entries.values())


def _places(runs: list[Observed]) -> dict[str, dict[str, Lines]]:
    places: dict[str, dict[str, Lines]] = {seen.function.label: {} for seen in runs}
    views = [view for seen in runs for view in seen.views]
    for name in dict.fromkeys(view.name for view in views):
        for group, lines in _groups([view for view in views if view.name == name]):
            for view in group if lines else ():
                places[view.function.label][name] = lines
    return places


def _groups(views: list[View]) -> Iterator[tuple[list[View], Lines]]:
    """Sequences share their lines, unless some do much better than those in some zone."""
    limits, labels = views[0].limits, {view.function.label for view in views}
    surveys = {x: Survey.pooled([v.survey for v in views if v.function.label == x]) for x in labels}
    pool = Survey.pooled(list(surveys.values()))
    found = explain(pool[pool.errors > limits.right], pool)
    by_bound = zip(*(read(survey, found, limits) for survey in surveys.values()), strict=True)
    lines = folded(rs[0].bound._replace(share=max(r.share for r in rs)) for rs in by_bound)
    better = {x: receded(read(survey, unfolded(lines), limits)) for x, survey in surveys.items()}
    if len(sorts := set(better.values())) > 1:
        for zones in sorts:
            yield from _groups([view for view in views if better[view.function.label] == zones])
    else:
        yield views, lines | _right_cases(views, found, pool)


def _right_cases(views: list[View], found: list[Bound], pool: Survey) -> Lines:
    """Those that errors surround, and that are firmly right in all of these sequences."""
    grave = [bound.place for bound in found if GROWTH * bound.worst > views[0].limits.wrong]
    surrounded = {case for place in grave for case in pool.cases[pool.within(place)]}
    firm = surrounded.intersection(*(view.firm_cases for view in views))
    chosen = [case for case in views[0].firm_cases if case in firm][:_RIGHT_CASES]
    return {RIGHT: ", ".join(sorted(chosen))} if chosen else {}
