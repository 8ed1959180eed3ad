"""Keeps the links under which a random sample of rows really holds the same rotations."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model.sampling.stream import Stream
from . import frames
from .pairings import Candidate, Comparison, Pairing, Reading, quantile
from .spellings import families
from .views import View

SAMPLE_ROWS = 1000
_GLANCE_ROWS = 48
FITTING_SHARE = 0.7  # of the rows must fit; the error that they stay within is a link's `level`
NOISE_MARGIN = 4  # times the level is 4 standard deviations of noise in one angle, 7 in three
# Beyond rounding, a link must explain most of the motion, and be no worse than a poor sensor...
_NOISE_SHARE, _MOST_NOISE, _FEWEST_NOISY_ROWS = 0.2, 0.15, 5
# ...or else agree closely on an attitude that is nothing special.
_STILL_SHARE, _MOST_STILL_NOISE = 0.02, 0.003
_MOST_PAIRS_IN_FULL = 16  # with more pairs of views, no effort goes into finding a runner-up


@dataclass(frozen=True)
class Entry:
    candidate: Candidate
    level: float
    within_rounding: bool

    @property
    def weighted_level(self) -> float:
        return self.level * self.candidate.pairing.weight


@dataclass
class Shortlist:
    entries: list[Entry] = field(default_factory=list)
    near_misses: dict[Candidate, float] = field(default_factory=dict)  # error / motion
    searched: int = 0
    rows: int = 0  # in the largest sample
    moves_alike: bool = False  # some pair of forms agrees on the size of each turn between rows

    @property
    def nearest(self) -> list[Candidate]:
        return sorted(self.near_misses, key=self.near_misses.__getitem__)


def shortlist(pairs: Sequence[tuple[View, View]], relabel: bool) -> Shortlist:
    found = Shortlist()
    order = Stream("identify").shuffle(len(pairs[0][0].table))
    samples: dict[bytes, Comparison] = {}
    thorough = not relabel and len(pairs) <= _MOST_PAIRS_IN_FULL
    for a, b in pairs:
        rows = order[(a.usable & b.usable)[order]][:SAMPLE_ROWS]
        if not len(rows):
            continue
        sample = samples.setdefault(rows.tobytes(), Comparison(rows))
        found.rows = max(found.rows, len(rows))
        for pairing in _pairings(sample, a, b, found, thorough):
            links = np.arange(frames.COUNT**2) if relabel else pairing.speller.plain_links
            _sift(sample, pairing, links, found)
    return found


def _pairings(
    sample: Comparison, a: View, b: View, found: Shortlist, thorough: bool
) -> Iterator[Pairing]:
    """Unless `thorough`, only those whose turns from row to row are of like size on both sides."""
    sides = [[sample.reading(view, root) for root in families(view.kind)] for view in (a, b)]
    steps = [np.array([r.steps[: 2 * _GLANCE_ROWS] for r in side]) for side in sides]
    gaps = quantile(np.abs(steps[0][:, None] - steps[1]), 1 - FITTING_SHARE)
    spread = np.minimum.outer(*([r.spread for r in side] for side in sides))
    slack = np.add.outer(*([r.rounding.max() for r in side] for side in sides))
    noise = np.minimum(_NOISE_SHARE * spread, _MOST_NOISE) + _MOST_STILL_NOISE
    if len(sample.rows) >= _GLANCE_ROWS:
        usual = np.minimum.outer(*(quantile(rows, 1 - FITTING_SHARE) for rows in steps))
        found.moves_alike |= bool((gaps < _STILL_SHARE * usual).any())
    hopeful = np.argwhere(thorough | (gaps <= 2 * (noise + slack)))
    for (i, j), inverted in itertools.product(hopeful, (False, True)):
        yield Pairing(a, b, sides[0][i].form, sides[1][j].form, inverted)


def _noise_limit(a: Reading, b: Reading) -> float:
    offset = float(quantile(np.minimum(a.offsets, b.offsets), 0.5))
    limit = min(_STILL_SHARE * offset, _MOST_STILL_NOISE)
    if len(a.rows) < _FEWEST_NOISY_ROWS:
        return limit
    return max(limit, min(_NOISE_SHARE * min(a.spread, b.spread), _MOST_NOISE))


def _sift(sample: Comparison, pairing: Pairing, links: Ints, found: Shortlist) -> None:
    """A lenient glance at a few rows, then the test proper for what is left."""
    if not len(links):  # without a relabelling, some roots are never linked
        return
    found.searched += len(links)
    tolerance, limit = sample.tolerance(pairing), _noise_limit(*sample.sides(pairing))
    errors = np.nan_to_num(np.vstack(list(sample.errors(pairing, links, _GLANCE_ROWS))), nan=np.pi)
    levels = quantile(errors, 0.5)
    kept = quantile(errors - tolerance[:_GLANCE_ROWS], 0.4) <= limit
    if kept.any():
        tests = [
            _test(np.nan_to_num(errors, nan=np.pi), tolerance, limit, *sample.sides(pairing))
            for errors in sample.errors(pairing, links[kept])
        ]
        levels[kept], rounded, linked = map(np.concatenate, zip(*tests, strict=True))
        found.entries += [
            Entry(Candidate(pairing, int(link)), float(level), bool(within))
            for link, level, within in zip(
                links[kept][linked], levels[kept][linked], rounded[linked], strict=True
            )
        ]
        kept[kept] = linked
    if not kept.all():
        nearest = np.flatnonzero(~kept)[levels[~kept].argmin()]
        motion = max(float(side.reach.mean()) for side in sample.sides(pairing))
        share = float(levels[nearest]) / motion if motion else np.inf
        found.near_misses[Candidate(pairing, int(links[nearest]))] = share


def _test(
    errors: Floats, tolerance: Floats, limit: float, a: Reading, b: Reading
) -> tuple[Floats, Bools, Bools]:
    """For each link: its level, whether rounding explains that, and whether it is a link at all."""
    levels = quantile(errors, FITTING_SHARE)
    rounded = quantile(errors - tolerance, FITTING_SHARE) <= 0
    # Any two logs that mostly rest at the identity agree on most rows, so the others must fit too.
    reach = np.maximum(a.reach, b.reach)
    allowed = np.maximum(tolerance, NOISE_MARGIN * levels[:, None])
    moving = reach > 2 * allowed
    counts = moving.sum(axis=1)
    noise = np.clip(allowed, np.minimum(_STILL_SHARE * reach, limit), _NOISE_SHARE * reach)
    follows = moving & (errors <= np.maximum(tolerance, noise))
    linked = (rounded | (levels <= limit)) & (2 * follows.sum(axis=1) >= counts)
    ordered = np.sort(np.where(moving, errors, np.inf), axis=1)
    in_motion = ordered[np.arange(len(errors)), np.maximum(counts - 1, 0) // 2]
    return np.where(counts > 0, np.maximum(levels, in_motion), levels), rounded, linked
