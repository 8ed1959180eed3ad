"""Finds the fewest fixed rotations that make A into B: none, one on either side, or both."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from . import fitting, frames, turns
from .pairings import Comparison, Pairing
from .richness import NOISE_SHARE, is_telling
from .shortlist import FITTING_SHARE, Shortlist, sift, step_gaps, usable_samples
from .spellings import Offset
from .turns import inverse, product, quantile
from .views import Pair

_FEWEST_ROWS = 4  # two rows are used up by the offsets
_FITTED_ROWS = 400
_MOST_GAP, _RIVAL_GAP = 0.2, 3  # between the sizes of turns: of the motion, and times the least
_RIVAL_LEVEL = 2  # times the best
# A further offset must lower the error by this factor: real logs drift, and it takes up some of it.
WORTH_AN_OFFSET = 1.6


@dataclass(frozen=True)
class Fit:
    """A pairing with both offsets free."""

    pairing: Pairing
    sample: Comparison
    level: float
    share: float  # the level as a share of the motion


def free_fits(pairs: Sequence[Pair], most: int, rival_gap: float = _RIVAL_GAP) -> list[Fit]:
    """For up to `most` pairs of roots that agree on the size of each turn; the best first."""
    hopeful = []
    for a, b, sample in usable_samples(pairs):
        if len(sample.rows) >= _FEWEST_ROWS:
            sides, gaps, spread, slack = step_gaps(sample, a, b)
            for i, j in np.argwhere((gaps < _MOST_GAP * spread) & (slack < NOISE_SHARE * spread)):
                pairing = Pairing(a, b, sides[0][i].form, sides[1][j].form, False)
                hopeful.append(
                    (gaps[i, j] / spread[i, j], slack[i, j] / spread[i, j], pairing, sample)
                )
    hopeful.sort(key=lambda item: item[0])
    fits = [
        fit_freely(replace(pairing, inverted=inverted), sample)
        for gap, slack, pairing, sample in hopeful[:most]
        for inverted in (False, True)
        if gap <= rival_gap * (hopeful[0][0] + slack)
    ]
    return sorted(fits, key=lambda fit: fit.share)


def fit_freely(pairing: Pairing, sample: Comparison) -> Fit:
    a, b = sample.turns(pairing)
    world, body = fitting.fit_both(a[:, :_FITTED_ROWS], b[:, :_FITTED_ROWS])
    errors, sides = turns.angles(product(world, a, body), b), sample.sides(pairing)
    spread = min(side.spread for side in sides)
    moving = errors[np.minimum(sides[0].moved, sides[1].moved) > spread / 4]  # a log may rest
    level = max(
        float(quantile(errors, FITTING_SHARE)), float(np.median(moving)) if len(moving) else 0
    )
    fitted = replace(pairing, offset=Offset(tuple(world), tuple(body)))
    return Fit(fitted, sample, level, level / spread if spread else np.inf)


def shortlists(fits: Sequence[Fit], slid: bool) -> tuple[Shortlist, Shortlist]:
    """The links with an offset on one side, and those with one on each.

    `slid`: the logs were slid along each other to fit, which takes more evidence.
    """
    one, two = Shortlist(), Shortlist()
    for fit in fits:
        rounding = float(np.median(fit.sample.tolerance(fit.pairing)))
        if fit.share > NOISE_SHARE or (
            fit.share > _RIVAL_LEVEL * fits[0].share and fit.level > rounding
        ):
            continue
        _enter(two, fit.sample, fit.pairing, slid)
        for pairing in _one_sided(fit, max(_RIVAL_LEVEL**2 * fit.level, rounding)):
            _enter(one, fit.sample, pairing, slid)
    return one, two


def is_as_good(plain: Shortlist, best: float) -> bool:
    """Whether a plainer explanation stands against one with more offsets and this level."""
    luck = 1 + _FEWEST_ROWS / max(plain.rows, 1)  # among few rows, an offset takes up noise too
    if plain.is_within_rounding or plain.level <= WORTH_AN_OFFSET * luck * best:
        return True
    entry = min(plain.entries, key=lambda entry: entry.weighted_level)
    pairing = entry.candidate.pairing
    ((*_, sample),) = usable_samples([(pairing.a, pairing.b)])
    excused = sample.tolerance(pairing) + sample.interpolation(pairing)
    return bool(entry.level <= quantile(excused, FITTING_SHARE))


def _one_sided(fit: Fit, limit: float) -> list[Pairing]:
    """The other side is then a rotation of the cube that some pair of forms brings with it."""
    a, b = (q[:, None, :_FITTED_ROWS] for q in fit.sample.turns(fit.pairing))
    worlds, bodies = np.divmod(fit.pairing.speller.plain_links, frames.COUNT)
    lefts = frames.QUATERNIONS[:, np.unique(worlds), None]
    rights = inverse(frames.QUATERNIONS[:, np.unique(bodies), None])
    free_lefts = fitting.mean(product(b, inverse(product(a, rights))))[..., None]
    free_rights = fitting.mean(product(inverse(product(lefts, a)), b))[..., None]
    world, body = np.hstack([free_lefts, lefts]), np.hstack([rights, free_rights])
    levels = quantile(turns.angles(product(world, a, body), b), FITTING_SHARE)
    found = [
        replace(fit.pairing, offset=Offset(tuple(world[:, n, 0]), tuple(body[:, n, 0])))
        for n in np.flatnonzero(levels <= limit)
    ]
    return list(_distinct(found, limit))


def _distinct(pairings: Sequence[Pairing], limit: float) -> Iterator[Pairing]:
    """An offset that is itself a rotation of the cube is found from both sides."""
    kept: list[Floats] = []
    for pairing in sorted(pairings, key=lambda pairing: next(pairing.spellings(0))[0]):
        assert pairing.offset
        own = np.transpose([pairing.offset.world, pairing.offset.body])
        if all(turns.angles(own, other).max() > limit for other in kept):
            kept.append(own)
            yield pairing


def _enter(found: Shortlist, sample: Comparison, pairing: Pairing, slid: bool) -> None:
    alone = Shortlist()
    sift(sample, pairing, np.zeros(1, int), alone)
    found.searched += 1
    found.rows = max(found.rows, len(sample.rows))
    found.entries += [entry for entry in alone.entries if is_telling(sample, entry, slid)]
