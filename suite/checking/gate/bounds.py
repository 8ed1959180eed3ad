"""The rule: what was right stays right, and what was wrong gets no worse and spreads no further."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools
from ...model.results import GROSS_ERROR
from ..judging import Limits
from ..judging.error_map import MEASURED, SINGULAR, ZONES, ErrorMap, InputPlace

# The margins are set from what other seeds and refactorings do: see benchmarks/gate_changes.py.
GROWTH = 4  # of the worst error in a place
_ODDS, _DEVIATIONS = 2, 3  # of failing in a place, and the sampling noise on top
_STRAYS, _STRAY_SHARE, STRAY_GROWTH = 2, 1 / 2000, 30  # probes too few to have been placed
_SLIGHT = 100  # lower lines: a loss up to this comes and goes with the last bits
_SIGNIFICANT = 20  # so many failures do not go missing by chance
_FEW = 12  # in a place with no more probes, a high share may be chance


class Bound(NamedTuple):
    """How wrong a function was in one place, in one way."""

    kind: int
    place: InputPlace
    worst: float
    share: float = 1.0  # of the probes there that were errors, or lost a tenth of `worst`

    def covers(self, error_map: ErrorMap) -> Bools:
        alike = (error_map.kinds == self.kind) & (error_map.errors <= GROWTH * self.worst)
        if self.kind != MEASURED:  # a smaller error may lie beneath
            alike |= error_map.errors <= GROSS_ERROR
        return np.asarray(alike & error_map.within(self.place))


class BoundCounts(NamedTuple):
    """What a run shows in a bound's place."""

    bound: Bound
    worst: float
    probes: int
    bad: int  # as the share counts them
    worse: int  # those that are so by a margin
    nearly: int  # those that are so, or within that margin of it

    @property
    def expected(self) -> float:
        return self.bound.share * self.probes

    @property
    def share(self) -> float:
        return self.bad / max(self.probes, 1)

    def has_spread(self, readings: "Iterable[BoundCounts]") -> bool:
        """Return whether it fails far more often, and not merely where there was no result."""
        place, is_measured = self.bound.place, self.bound.kind == MEASURED
        mended = (x for x in readings if x.bound.kind != MEASURED and x.bound.place.overlaps(place))
        freed = sum(max(x.expected - x.bad, 0) for x in mended) if is_measured else 0
        share = min(self.bound.share + freed / max(self.probes, 1), 1)
        most = _ODDS * share / (1 + (_ODDS - 1) * share)
        noise = _DEVIATIONS * math.sqrt(self.probes * most * (1 - most))
        return self.worse > self.probes * most + noise + _STRAYS


def read(error_map: ErrorMap, bounds: Iterable[Bound], limits: Limits) -> list[BoundCounts]:
    """Count what a run shows in the place of each bound.

    A failure counts toward one share only, that of the first zone which accepts it.
    """
    readings, counts = [], error_map.counts.copy()
    for bound in sorted(bounds, key=lambda b: (ZONES.index(b.place.zone), b)):
        here = error_map.within(bound.place)
        errors = np.where(here & (error_map.kinds == bound.kind), error_map.errors, 0)
        line = max(min(bound.worst / 10, limits.wrong), limits.right)
        over = [int(counts[errors > line * factor].sum()) for factor in (1, GROWTH, 1 / GROWTH)]
        readings.append(
            BoundCounts(bound, float(errors.max()), int(error_map.counts[here].sum()), *over)
        )
        counts[bound.covers(error_map) & (errors > limits.right)] = 0
    return readings


def improved_zones(readings: Iterable[BoundCounts]) -> frozenset[str]:
    """Return the zones with places that fail far less often than they did."""
    missing: dict[str, float] = defaultdict(float)
    for r in readings:
        missing[r.bound.place.zone] += max(r.expected - _ODDS**2 * r.nearly, 0)
    return frozenset(zone for zone, count in missing.items() if count >= _SIGNIFICANT)


def slight(limits: Limits) -> float:
    return min(_SLIGHT * limits.right, limits.wrong)


def without_strays(
    excess: ErrorMap, probes: int, known: Iterable[Bound], limits: Limits
) -> ErrorMap:
    """Drop the odd probe that fails in a new place, but slightly or in a way that is `known`."""
    if not 0 < np.maximum(excess.counts, 1).sum() <= max(_STRAYS, _STRAY_SHARE * probes):
        return excess
    strays = excess.errors <= slight(limits)
    for bound in known:
        strays |= (excess.kinds == bound.kind) & (excess.errors <= STRAY_GROWTH * bound.worst)
    return excess[~strays]


def explain(failures: ErrorMap, error_map: ErrorMap) -> list[Bound]:
    """Return few bounds that cover `failures`: worst first, each where its like is commonest."""

    def count(rows: ErrorMap, place: InputPlace) -> int:
        # Most probes are aimed at singularities, so any other zone is judged away from those.
        inside = rows.within(place) & (rows.is_ordinary | (place.zone in SINGULAR))
        return int(np.maximum(rows.counts[inside], 1).sum())

    bounds, probes = [], cache(partial(count, error_map))
    while len(failures.errors):
        row = int(failures.errors.argmax())
        kind, worst = int(failures.kinds[row]), float(failures.errors[row])
        like = failures[(failures.kinds == kind) & (failures.errors >= worst / 10)]
        shares = {p: count(like, p) / (probes(p) + _FEW) for p in failures.places(row)}
        # Where a wider place does nearly as well, the narrow one led by chance.
        place = max((p for p in shares if shares[p] >= 0.8 * max(shares.values())), key=probes)
        bounds.append(Bound(kind, place, worst))
        failures = failures[~(failures.within(place) & (failures.kinds == kind))]
    return bounds
