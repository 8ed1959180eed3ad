"""The rule: what was right stays right, and what was wrong gets no worse and spreads no further."""

import math
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools
from ..judging import Limits
from ..judging.geometry import LANDMARKS
from ..judging.places import ZONES, Place, Survey

# The margins are set from what other seeds and refactorings do: see benchmarks/gate_changes.py.
GROWTH = 4  # of the worst error in a place
_ODDS, _DEVIATIONS = 2, 3  # of failing in a place, and the sampling noise on top
_STRAYS, _STRAY_SHARE, STRAY_GROWTH = 2, 1 / 2000, 30  # probes too few to have been placed
SLIGHT, _SLIGHT_SHARE = 100, 0.01  # losses, in lower lines, that come and go with the last bits
_TELLING = 24  # so many failures do not shrink to a quarter by chance
_FEW = 12  # in a place with no more probes, a high share may be chance


class Bound(NamedTuple):
    """How wrong a function was in one place, in one way."""

    place: Place
    kind: int
    worst: float
    share: float | None = None  # of the probes there that were errors, or lost a tenth of `worst`
    slope: float = 0  # the power of the distance that the error goes with, from `worst` outward

    def parts(self) -> list["Bound"]:
        """One for each decade, if they differ."""
        low, high = self.place.low, self.place.high
        if not self.slope:
            return [self]
        return [
            Bound(self.place._replace(low=n, high=n), self.kind, self.at(n), self.share)
            for n in range(low, high + 1)
        ]

    def at(self, decade: int) -> float:
        return float(10 ** (math.log10(self.worst) + self.slope * (decade - self.place.low)))


class Reading(NamedTuple):
    """What a run shows in a bound's place."""

    bound: Bound
    probes: int
    bad: int  # as the share counts them
    worse: int  # those that are so by a margin
    worst: float

    @property
    def expected(self) -> float:
        return (self.bound.share or 0) * self.probes

    @property
    def has_spread(self) -> bool:
        share = 1 if self.bound.share is None else self.bound.share
        most = _ODDS * share / (1 + (_ODDS - 1) * share)
        noise = _DEVIATIONS * math.sqrt(self.probes * most * (1 - most))
        return self.worse > self.probes * most + noise + _STRAYS


def receded(readings: Sequence[Reading]) -> frozenset[tuple[str, int]]:
    """The zones and poles in which one sequence fails far less often, in all or in one place."""
    zones: dict[tuple[str, int], list[Reading]] = {}
    for reading in readings:
        zones.setdefault((reading.bound.place.zone, reading.bound.place.pole), []).append(reading)
    return frozenset(
        zone
        for zone, every in zones.items()
        for some in (every, *([reading] for reading in every))
        if sum(r.expected for r in some) >= max(_TELLING, _ODDS**2 * sum(r.bad for r in some))
    )


def covered(survey: Survey, bound: Bound, *, fringe: bool = True) -> Bools:
    alike = (survey.kinds == bound.kind) & (survey.errors <= GROWTH * bound.worst)
    return np.asarray(alike & survey.within(bound.place, fringe=fringe))


def read(survey: Survey, bounds: Iterable[Bound], limits: Limits) -> list[Reading]:
    """A failure counts toward one share only, that of the first zone which accepts it."""
    readings, counts = [], survey.counts.copy()
    for bound in sorted(bounds, key=lambda b: (ZONES.index(b.place.zone), b[:2])):
        here = survey.within(bound.place)
        errors = np.where(here & (survey.kinds == bound.kind), survey.errors, 0)
        line = max(min(bound.worst / 10, limits.wrong), limits.right)
        probes, bad, worse = np.array([here, errors > line, errors > GROWTH * line]) @ counts
        readings.append(Reading(bound, int(probes), int(bad), int(worse), float(errors.max())))
        counts[covered(survey, bound, fringe=False) & (errors > limits.right)] = 0
    return readings


def beyond(survey: Survey, bounds: Iterable[Bound], line: float) -> Bools:
    """The rows with an error over `line` that no bound covers."""
    rows = survey.errors > line
    for bound in bounds:
        rows &= ~covered(survey, bound)
    return rows


def without_strays(excess: Survey, probes: int, known: list[Bound], limits: Limits) -> Survey:
    """Less the odd probe that fails in a way `known` of the function, in a place never seen."""
    counts = np.maximum(excess.counts, 1)
    slight = excess.errors <= min(SLIGHT * limits.right, limits.wrong)
    noise = slight & (counts[slight].sum() <= max(_STRAYS, _SLIGHT_SHARE * probes))
    familiar = np.zeros_like(slight)
    for bound in known:
        familiar |= (excess.kinds == bound.kind) & (excess.errors <= STRAY_GROWTH * bound.worst)
    if counts[~noise].sum() <= max(_STRAYS, _STRAY_SHARE * probes):
        noise |= familiar
    return excess[~noise]


def explain(failures: Survey, survey: Survey) -> list[Bound]:
    """Few bounds that cover `failures`: worst first, each where the like of it is commonest."""

    def count(rows: Survey, place: Place) -> int:
        # Most probes are aimed at singularities, so any other zone is judged away from those.
        inside = rows.within(place) & (rows.is_ordinary | (place.zone in LANDMARKS))
        return int(np.maximum(rows.counts[inside], 1).sum())

    bounds, probes = [], cache(partial(count, survey))
    while len(failures.errors):
        row = int(failures.errors.argmax())
        kind, worst = int(failures.kinds[row]), float(failures.errors[row])
        like = failures[(failures.kinds == kind) & (failures.errors >= worst / 10)]
        shares = {p: count(like, p) / (probes(p) + _FEW) for p in failures.places(row)}
        # Where a wider place does nearly as well, the narrow one led by chance.
        place = max((p for p in shares if shares[p] >= 0.8 * max(shares.values())), key=probes)
        bounds.append(Bound(place, kind, worst))
        failures = failures[~(failures.within(place) & (failures.kinds == kind))]
    return bounds
