"""Measures the lines of a baseline, which functions and sequences share if they fail alike."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TypeAlias

from ..judging.error_map import LARGEST, ErrorMap
from .bounds import GROWTH, Bound, explain, improved_zones, read
from .notation import RIGHT, Lines, folded, unfolded
from .observed import ErrorView, Observed, is_placed

# By a function's name and a finding's id, the same two of the first finding with that cause.
Causes: TypeAlias = dict[tuple[str, str], tuple[str, str]]

_RIGHT_CASES = 12  # that are listed; the shares guard the rest


def measured_places(
    by_name: Mapping[str, Sequence[Observed]], causes: Causes
) -> dict[str, dict[str, Lines]]:
    """Return the lines by label and view."""
    places: dict[str, dict[str, Lines]] = {}
    pools: dict[Hashable, list[ErrorView]] = {}
    for observations in by_name.values():
        likeness = _likeness(observations, causes)
        for observed in observations:
            places[observed.function.label] = {}
            for view in observed.views:
                pools.setdefault((likeness, view.name), []).append(view)
    for views in pools.values():
        for group, lines in _groups(views):
            for view in group if lines else ():
                places[view.function.label][view.name] = lines
    return places


def _likeness(observations: Sequence[Observed], causes: Causes) -> Hashable:
    """Return what functions share if they do the same, with the same faults of about one size."""
    functions = [observed.function for observed in observations]
    first = functions[0]
    faults = {causes[first.name, x.id] for own in functions for x in own.findings if is_placed(x)}
    if not faults:
        return first.name
    worst = min(max(function.worst_error or 0 for function in functions), LARGEST)
    decade = round(math.log10(max(worst, first.limits[0])))
    return first.operation, first.limits, frozenset(faults), decade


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
