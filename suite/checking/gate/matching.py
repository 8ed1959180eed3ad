"""How what was found of a function differs from the baseline: for the worse, or for the better."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ...base.wording import brief
from ...model.results import BAD_GRADIENT, Finding, GateKind
from ..judging.error_map import MEASURED
from . import bounds
from .baseline import HALTING, AcceptedFinding, family_of, zone_of
from .bounds import GROWTH, STRAY_GROWTH, Bound, BoundCounts
from .comparison import RELATIVE, BaselineComparison
from .notation import KINDS, RIGHT, line_of, unfolded
from .observed import RESULTS, ErrorView, Observed, is_placed

_SLIGHT_REASON = "too slight or too rare to be told from what the baseline accepts"
_PARTIAL_REASON = "its convention is the baseline's; only the functions to compare it with differ"
_HIDDEN_REASON = "a fault that the baseline accepts hid it; --write-baseline gives it an entry"
_STALE = 5  # failures to be expected, before none at all means that it was mended

GateProblem = tuple[GateKind, str, str]  # its kind, the finding's id or the topic, and words


def regressions(comparison: BaselineComparison, observed: Observed) -> Iterator[GateProblem]:
    function, entries = observed.function, comparison.baseline.of(observed.function.name)
    if comparison.was_unjudged(function.label):
        return
    known = {entry.id for entry in entries if function.label in comparison.baseline.places}
    for view in observed.views:
        for bound, words in _exceeded_bounds(view, comparison):
            if finding := _finding_for(bound, view):
                yield "grown_error" if finding.id in known else "new_finding", finding.id, words
    for finding in function.findings:
        is_error, entry = finding.severity == "error", entry_of(entries, finding)
        if is_placed(finding):
            if is_error and not entries:  # lines alone accept no error, since it needs a reason
                yield "new_finding", finding.id, "is not in the baseline"
        elif not reason_for(comparison, observed, finding) and (
            is_error or not comparison.baseline.is_coarse
        ):
            yield "new_finding", finding.id, "is not in the baseline"
        elif entry and not comparison.baseline.is_coarse and (grown := growth(entry, finding)):
            yield "grown_error", finding.id, grown


def growth(entry: AcceptedFinding, finding: Finding) -> str | None:
    """Say how a finding that lies in no place has grown, if it has.

    Its size is that of one probe and has a long tail, so the margin is wide.
    """
    if entry.severity == "warning" and finding.severity == "error":
        return "was accepted as a warning, and is now an error"
    if entry.size and finding.size and finding.size > STRAY_GROWTH * entry.size:
        return f"has grown from {brief(entry.size)} to {brief(finding.size)}"
    return None


def _exceeded_bounds(
    view: ErrorView, comparison: BaselineComparison
) -> Iterator[tuple[Bound, str]]:
    """Yield each place where the function is worse than the baseline allows, the worst first."""
    function, error_map, limits, baseline = (
        view.function,
        view.error_map,
        view.limits,
        comparison.baseline,
    )
    lines = baseline.lines(function.label, view.name)
    own = list(unfolded(lines))
    line = (
        limits.wrong if comparison.baseline.is_coarse else min(GROWTH * limits.right, limits.wrong)
    )
    beyond = (error_map.errors > line) & ~np.any([b.covers(error_map) for b in own], axis=0)
    every = (baseline.lines(label, view.name) for label in baseline.labels(function.name))
    known = chain.from_iterable(map(unfolded, every))
    excess = bounds.without_strays(error_map[beyond], int(error_map.counts.sum()), known, limits)
    for bound in bounds.explain(excess, error_map):
        yield bound, _against(bound, own)
    # A named case runs on every seed, so it is no stray.
    newly = beyond & (error_map.cases != "") & (not comparison.baseline.is_coarse)
    listed = np.isin(error_map.cases, [case for case in lines.get(RIGHT, "").split(", ") if case])
    broken = error_map[(newly | listed) & (error_map.errors > limits.wrong)]
    for bound in bounds.explain(broken, error_map)[:1]:
        yield bound, f"fails the case {broken.cases[broken.errors.argmax()]}, which was right"
    readings = bounds.read(error_map, own, limits)
    for r in (reading for reading in readings if reading.has_spread(readings)):
        yield r.bound, _against(r.bound._replace(worst=r.worst, share=r.share), own)


def _against(now: Bound, accepted: list[Bound]) -> str:
    was = "; ".join(line_of([bound])[1] for bound in accepted if bound.place == now.place)
    return "at {} gives {}; the baseline has {} there".format(*line_of([now]), was or "nothing")


def _finding_for(bound: Bound, view: ErrorView) -> Finding | None:
    """Return the finding that best explains the failures in a place."""

    def fit(finding: Finding) -> tuple[bool, ...]:
        return (
            (finding.kind == BAD_GRADIENT) == (view.name != RESULTS),
            KINDS.get(finding.kind, MEASURED) == bound.kind,
            bound.place.zone.split()[0] == zone_of(finding.id),
            bound.worst <= 10 * (finding.size or np.inf),
        )

    return max(filter(is_placed, view.function.findings), key=fit, default=None)


def entry_of(entries: list[AcceptedFinding], finding: Finding) -> AcceptedFinding | None:
    """Return a finding's entry; or else one of its family, since its place can vary by seed."""
    can_move = finding.region or finding.kind in HALTING
    sort = family_of(finding.id), finding.severity
    kin = (entry for entry in entries if can_move and (family_of(entry.id), entry.severity) == sort)
    return next((entry for entry in entries if entry.id == finding.id), next(kin, None))


def reason_for(comparison: BaselineComparison, observed: Observed, finding: Finding) -> str | None:
    """Return why the finding is accepted, unless it is among the `regressions`."""
    label = observed.function.label
    if entry := entry_of(comparison.baseline.of(observed.function.name), finding):
        return entry.reason
    if comparison.was_unjudged(label):
        return _HIDDEN_REASON
    if is_placed(finding) and not comparison.baseline.is_coarse:
        return _SLIGHT_REASON
    unchanged = label in comparison.baseline.conventions and not comparison.change(label)
    is_relative = finding.kind == RELATIVE and comparison.report.left_out
    return _PARTIAL_REASON if is_relative and unchanged else None


def _readings(comparison: BaselineComparison, observed: Observed) -> Iterator[BoundCounts]:
    """Yield what the run shows for each bound that is more than slight."""
    for view in observed.views:
        own = unfolded(comparison.baseline.lines(observed.function.label, view.name))
        readings = bounds.read(view.error_map, own, view.limits)
        yield from (r for r in readings if r.bound.worst > bounds.slight(view.limits))


def has_improved(comparison: BaselineComparison, observed: Observed) -> bool:
    if comparison.was_unjudged(observed.function.label):
        return True
    can_tell = comparison.is_settled(observed.function.label) and not comparison.baseline.is_coarse
    return can_tell and bool(bounds.improved_zones(_readings(comparison, observed)))


def is_fixed(comparison: BaselineComparison, entry: AcceptedFinding) -> bool:
    """Return whether a function's entry accepts nothing any more, and enough probes ran to tell."""
    labels = [x for x in comparison.baseline.labels(*entry.functions) if x in comparison.examined]
    if any(f.id == entry.id for x in labels for f in comparison.examined[x].function.findings):
        return False
    if any(_has_hidden(comparison, entry, comparison.examined[label]) for label in labels):
        return False
    zone = zone_of(entry.id)
    placed = [label for label in labels if zone and label in comparison.baseline.places]
    if not (
        labels and comparison.covers(entry) and all(map(comparison.is_settled, placed or labels))
    ):
        return False
    if not (zone and placed):
        return True
    readings = [r for label in placed for r in _readings(comparison, comparison.examined[label])]
    readings = [r for r in readings if r.bound.place.zone.startswith(zone)] or readings
    return sum(r.expected for r in readings) >= _STALE and not any(r.bad for r in readings)


def _has_hidden(comparison: BaselineComparison, entry: AcceptedFinding, observed: Observed) -> bool:
    """Return whether findings with no entry have come to light where this one gave no result."""
    entries, zone = comparison.baseline.of(observed.function.name), zone_of(entry.id)
    others = [finding for finding in observed.function.findings if not entry_of(entries, finding)]
    if comparison.was_unjudged(observed.function.label):
        return bool(others)
    return family_of(entry.id) in KINDS and any(zone_of(x.id) == zone for x in others if x.region)
