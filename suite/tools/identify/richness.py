"""Whether a motion has enough to it that another would not fit by chance."""

import math

import numpy as np

from ...base.arrays import Floats
from . import fitting, turns
from .matches import Match
from .pairings import Comparison, Pairing
from .shortlist import FEWEST_NOISY_ROWS, FITTING_SHARE, ShortlistedCandidate, noise_limits
from .turns import inverse, product, quantile

NOISE_SHARE = 0.1  # of the motion; beyond it, free offsets can make much look alike
# A rich motion's path through so many stops is this many times as long as the motion is wide.
_STOPS, _RICH, _RICH_IF_SLID = 48, 6.0, 12.0
_ROWS_FOR_NOISE = 20  # with fewer, a smooth residual cannot be told from noise
_ONE_AXIS = 2  # times the error: motion off the main axis that noise can explain
_PLAIN_DEGREE = 2  # of a polynomial in time: a turn at a steady rate, or one that changes steadily
_DETAIL = 2  # times the error: from here on, a departure from such a turn stands out


def is_telling(sample: Comparison, entry: ShortlistedCandidate, slid: bool) -> bool:
    """Any two short, smooth motions look alike under free offsets, but for a smooth residual.

    So the residual, and still more the part of it that neighbouring rows share, must be the
    smaller, the less the motion goes to and fro.
    """
    pairing, order = entry.candidate.pairing, np.argsort(sample.rows)
    spread = min(side.spread for side in sample.sides(pairing))
    if entry.within_rounding or entry.level > NOISE_SHARE * spread:
        return entry.within_rounding
    a, b = (q[:, order] for q in sample.turns(pairing))
    errors = fitting.residuals(a, b, *pairing.offset_turns)
    legs = min(_path(q, entry.level) for q in (a, b)) / spread
    richness = min(legs / (_RICH_IF_SLID if slid else _RICH), 1)
    limit = NOISE_SHARE * spread * richness
    return entry.level <= 2 * limit and _smooth_part(errors, entry.level) <= limit * richness


def _path(q: Floats, noise: float) -> float:
    """Its length, without what noise adds to each step."""
    stops = q[:, np.unique(np.linspace(0, q.shape[1] - 1, _STOPS).astype(int))]
    steps = turns.angles(stops[:, 1:], stops[:, :-1])
    return float(np.sqrt(np.maximum(steps**2 - 2 * noise**2, 0)).sum())


def _smooth_part(errors: Floats, level: float) -> float:
    """What residuals surely share with the next but one: interpolation ties the very next."""
    errors = errors[:, np.linalg.norm(errors, axis=0) <= 3 * level]
    products = (errors[:, 2:] * errors[:, :-2]).sum(axis=0)
    if len(products) < _ROWS_FOR_NOISE:
        return level
    return math.sqrt(max(products.mean() - 2 * products.std() / math.sqrt(len(products)), 0))


def has_one_axis(sample: Comparison, pairing: Pairing, error: float) -> bool:
    """Whether either side turns about one axis only, as far as this error lets that show."""
    for q in sample.turns(pairing):
        vectors = 2 * product(q, inverse(np.roll(q, 1, axis=1)))[1:]
        axis = np.linalg.eigh(vectors @ vectors.T)[1][:, -1]
        aside = np.linalg.norm(vectors - np.outer(axis, axis @ vectors), axis=0)
        if quantile(aside, FITTING_SHARE) <= _ONE_AXIS * error:
            return True
    return False


def is_featureless(match: Match, sample: Comparison, times: Floats | None) -> bool:
    """Whether the logs drift apart by as much as the motion departs from a plain turn.

    Two unrelated spins at nearly one rate agree so. `times` are those of all paired rows.
    """
    rows, pairing = np.sort(sample.rows), match.links[0].pairing
    a, b = match.sides(rows)
    errors = turns.log(product(b, inverse(a)))
    level = float(quantile(np.linalg.norm(errors, axis=0), FITTING_SHARE))
    at_rest, _ = noise_limits(pairing, *sample.sides(pairing))
    if len(rows) < FEWEST_NOISY_ROWS or level <= at_rest or 2 * _smooth_part(errors, level) < level:
        return False
    clock = rows if times is None or not np.isfinite(times).all() else times[rows] - times[rows[0]]
    path = np.cumsum(turns.log(product(a[:, 1:], inverse(a[:, :-1]))), axis=1).T
    powers = np.vander(clock[1:] / (np.ptp(clock) or 1), _PLAIN_DEGREE + 1)
    detail = path - powers @ np.linalg.lstsq(powers, path, rcond=None)[0]
    return bool(quantile(np.linalg.norm(detail, axis=1), FITTING_SHARE) <= _DETAIL * level)
