"""Keeps the links under which a random sample of rows really holds the same rotations."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model.sampling.stream import Stream
from . import frames
from .pairings import Candidate, Comparison, Pairing, Reading
from .spellings import families
from .turns import quantile
from .views import Pair, View

SAMPLE_ROWS = 1000
_GLANCE_ROWS = 48
FITTING_SHARE = 0.7  # of the rows must fit; the error that they stay within is a link's `level`
NOISE_MARGIN = 4  # times the level is 4 standard deviations of noise in one angle, 7 in three
# Beyond rounding, a link must explain most of the motion, and be no worse than a poor sensor...
_NOISE_SHARE, _MOST_NOISE, FEWEST_NOISY_ROWS = 0.2, 0.15, 5
# ...or else agree closely on an attitude that is nothing special.
_STILL_SHARE, _MOST_STILL_NOISE = 0.02, 0.003
_NEAR_ROOTS = 24  # pairs of them among which to look for a runner-up
_MOST_PAIRS_IN_FULL = 16  # with more pairs of views, no effort goes into finding a runner-up


@dataclass(frozen=True)
class ShortlistedCandidate:
    candidate: Candidate
    level: float
    within_rounding: bool

    @property
    def weighted_level(self) -> float:
        return self.level * self.candidate.pairing.weight


@dataclass
class Shortlist:
    entries: list[ShortlistedCandidate] = field(default_factory=list)
    near_misses: dict[Candidate, float] = field(default_factory=dict)  # error / motion
    searched: int = 0
    rows: int = 0  # in the largest sample

    @property
    def level(self) -> float:
        return min((entry.weighted_level for entry in self.entries), default=np.inf)

    @property
    def is_within_rounding(self) -> bool:
        return any(entry.within_rounding for entry in self.entries)

    @property
    def nearest(self) -> list[Candidate]:
        return sorted(self.near_misses, key=self.near_misses.__getitem__)


def shortlist(pairs: Sequence[Pair], relabel: bool) -> Shortlist:
    found = Shortlist()
    thorough = not relabel and len(pairs) <= _MOST_PAIRS_IN_FULL
    for a, b, sample in usable_samples(pairs):
        found.rows = max(found.rows, len(sample.rows))
        for pairing in _pairings(sample, a, b, thorough):
            links = np.arange(frames.COUNT**2) if relabel else pairing.speller.plain_links
            sift(sample, pairing, links, found)
    return found


def usable_samples(pairs: Sequence[Pair]) -> Iterator[tuple[View, View, Comparison]]:
    """Rows in random order for each pair, unless a side never changes: that would fit anything."""
    order = _random_order(len(pairs[0][0]))
    head = order[: 2 * SAMPLE_ROWS]  # which holds enough rows, unless most are gaps
    usable = {view: view.are_usable(head) for view in set(itertools.chain(*pairs))}
    samples: dict[bytes, Comparison] = {}
    for a, b in pairs:
        rows = head[usable[a] & usable[b]][:SAMPLE_ROWS]
        if len(rows) < SAMPLE_ROWS:
            rows = order[(a.usable & b.usable)[order]][:SAMPLE_ROWS]
        if len(rows) and a.varies and b.varies:
            yield a, b, samples.setdefault(rows.tobytes(), Comparison(rows.copy()))


@lru_cache(maxsize=4)
def _random_order(count: int) -> Ints:
    return Stream("identify").shuffle(count)


def step_gaps(
    sample: Comparison, a: View, b: View
) -> tuple[list[list[Reading]], Floats, Floats, Floats]:
    """Each side under its roots, and for each pair of those three angles.

    They are: how far the sizes of the turns from row to row differ, which no relabelling or offset
    changes; how large those turns are; and what rounding explains.
    """
    sides = [[sample.reading(view, root) for root in families(view.kind)] for view in (a, b)]
    steps = [np.array([r.steps[: 2 * _GLANCE_ROWS] for r in side]) for side in sides]
    gaps = quantile(np.abs(steps[0][:, None] - steps[1]), 1 - FITTING_SHARE)
    spread = np.minimum.outer(*([r.spread for r in side] for side in sides))
    slack = np.add.outer(*([r.rounding.max() for r in side] for side in sides))
    return sides, gaps, spread, slack


def _pairings(sample: Comparison, a: View, b: View, thorough: bool) -> Iterator[Pairing]:
    """Those whose turns between rows are of like size on both sides; if `thorough`, some more."""
    sides, gaps, spread, slack = step_gaps(sample, a, b)
    noise = np.minimum(_NOISE_SHARE * spread, _MOST_NOISE) + _MOST_STILL_NOISE
    shares = gaps / np.maximum(spread, np.finfo(float).eps)
    is_near = thorough & (shares <= np.sort(shares, axis=None)[:_NEAR_ROOTS][-1])
    hopeful = np.argwhere(is_near | (gaps <= 2 * (noise + slack)))
    for (i, j), inverted in itertools.product(hopeful, (False, True)):
        yield Pairing(a, b, sides[0][i].form, sides[1][j].form, inverted)


def noise_limits(pairing: Pairing, a: Reading, b: Reading) -> tuple[float, float]:
    """What the attitude allows, unless an offset takes it up; and what the motion allows too."""
    obliquity = float(quantile(np.minimum(a.obliquity, b.obliquity), 0.5))
    still = 0.0 if pairing.offset else min(_STILL_SHARE * obliquity, _MOST_STILL_NOISE)
    if len(a.rows) < FEWEST_NOISY_ROWS:
        return still, still
    return still, max(still, min(_NOISE_SHARE * min(a.spread, b.spread), _MOST_NOISE))


def sift(sample: Comparison, pairing: Pairing, links: Ints, found: Shortlist) -> None:
    """A lenient glance at a few rows, then the test proper for what is left."""
    if not len(links):  # without a relabelling, some roots are never linked
        return
    found.searched += len(links)
    sides = sample.sides(pairing)
    tolerance, (_, limit) = sample.tolerance(pairing), noise_limits(pairing, *sides)
    errors = np.nan_to_num(np.vstack(list(sample.errors(pairing, links, _GLANCE_ROWS))), nan=np.pi)
    levels = quantile(errors, 0.5)
    kept = quantile(errors - tolerance[:_GLANCE_ROWS], 0.4) <= limit
    if kept.any():
        tests = [
            _test(np.nan_to_num(errors, nan=np.pi), tolerance, pairing, *sides)
            for errors in sample.errors(pairing, links[kept])
        ]
        levels[kept], rounded, linked = map(np.concatenate, zip(*tests, strict=True))
        found.entries += [
            ShortlistedCandidate(Candidate(pairing, int(link)), float(level), bool(within))
            for link, level, within in zip(
                links[kept][linked], levels[kept][linked], rounded[linked], strict=True
            )
        ]
        kept[kept] = linked
    if not kept.all():
        nearest = np.flatnonzero(~kept)[levels[~kept].argmin()]
        motion = max(float(side.reach.mean()) for side in sides)
        share = float(levels[nearest]) / motion if motion else np.inf
        found.near_misses[Candidate(pairing, int(links[nearest]))] = share


def _test(
    errors: Floats, tolerance: Floats, pairing: Pairing, a: Reading, b: Reading
) -> tuple[Floats, Bools, Bools]:
    """For each link: its level, whether rounding explains that, and whether it is a link at all.

    Two logs that mostly rest agree on most rows if they rest at the identity, or under an offset,
    or roughly under one link in a thousand. So in those cases the other rows must fit too.
    """
    levels, (still, limit) = quantile(errors, FITTING_SHARE), noise_limits(pairing, a, b)
    rounded = quantile(errors - tolerance, FITTING_SHARE) <= 0
    is_close = (rounded | (levels <= still)) & (not pairing.offset)
    reach = np.where(is_close[:, None], np.maximum(a.reach, b.reach), np.maximum(a.moved, b.moved))
    allowed = np.maximum(tolerance, NOISE_MARGIN * levels[:, None])
    moving = reach > 2 * allowed
    counts = moving.sum(axis=1)
    noise = np.clip(allowed, np.minimum(_STILL_SHARE * reach, limit), _NOISE_SHARE * reach)
    follows = moving & (errors <= np.maximum(tolerance, noise))
    linked = (rounded | (levels <= limit)) & (2 * follows.sum(axis=1) >= counts)
    ordered = np.sort(np.where(moving, errors, np.inf), axis=1)
    in_motion = ordered[np.arange(len(errors)), np.maximum(counts - 1, 0) // 2]
    return np.where(counts > 0, np.maximum(levels, in_motion), levels), rounded, linked
