"""Finds how far B's clock is from A's: the lags that the speeds suggest, made exact."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from . import fitting
from .alignment import Alignment, Timing
from .offsets import Fit, fit_freely, free_fits
from .pairings import Comparison, Pairing
from .shortlist import SAMPLE_ROWS, usable_samples
from .speeds import FEWEST_TIMES, GLANCE_TIMES, Motion, likely_lags, thinned
from .turns import quantile
from .views import Pair

_COLUMN_PAIRS, _ROOTS, _DESCENTS = 4, 5, 5  # that are tried for each lag
_HOPEFUL_SHARE, _RIVAL_SHARE = 0.35, 2  # of the motion, before refining; times the best, after it
_LENIENT_GAP = 30  # a lag that is not yet exact hides how well the right roots agree
_STEPS, _PROGRESS = 8, 0.9  # the descent may stop once a step leaves this share of the error
# A lag counts if it is this many standard errors, and moves rows by this share of the residual.
_SIGNIFICANT, _NOTICEABLE, _STRETCHES = 4.5, 0.15, 16


def find_lags(pairs: Sequence[Pair], timing: Timing) -> list[Alignment]:
    """Alignments at the lags that fit best, the least first."""
    by_columns: dict[tuple[frozenset[int], ...], list[Pair]] = {}
    for pair in pairs:
        by_columns.setdefault(tuple(frozenset(view.columns) for view in pair), []).append(pair)
    found: list[tuple[float, float]] = []  # errors as a share of the motion, and their lags
    for group in list(by_columns.values())[:_COLUMN_PAIRS]:
        a, b = (
            [Motion.of(view, line) for view in dict.fromkeys(views)]
            for views, line in zip(zip(*group, strict=True), timing.lines, strict=True)
        )
        window = max(a[0].window(), b[0].window())
        starts = [0.0, timing.b.start - timing.a.start, *likely_lags(a, b, window)]
        for start in _apart(starts, window / 4):
            found += _refined(group, timing, start, window)
    least = min((share for share, _ in found), default=0.0)
    good = [lag for share, lag in sorted(found) if share <= _RIVAL_SHARE * least]
    return [timing.align(lag) for lag in sorted(_apart(good, window / 2), key=abs)]


def _apart(lags: Sequence[float], distance: float) -> list[float]:
    kept: list[float] = []
    for lag in lags:
        if all(abs(lag - other) > distance for other in kept):
            kept.append(lag)
    return kept


def _refined(
    pairs: Sequence[Pair], timing: Timing, start: float, window: float
) -> Iterator[tuple[float, float]]:
    """For each hopeful pair of roots: its least error near `start`, and the lag that gives it."""
    times = thinned(timing.shared_times(start), GLANCE_TIMES)
    if len(times) < FEWEST_TIMES:
        return
    fits = free_fits(timing.align(start, times).apply(pairs), _ROOTS, rival_gap=_LENIENT_GAP)
    # A wrong lag can make a wrong form look a little better than the right one.
    limit = min(_HOPEFUL_SHARE, _RIVAL_SHARE**2 * fits[0].share) if fits else 0.0
    for fit in fits[:_DESCENTS]:
        if fit.share <= limit and (found := _descend(fit.pairing, timing, start, window)):
            yield found


def _descend(
    pairing: Pairing, timing: Timing, lag: float, window: float
) -> tuple[float, float] | None:
    reach = max(min(timing.a.step, timing.b.step), window / 4)
    share = doubt = math.inf
    for _ in range(_STEPS):
        times = thinned(timing.shared_times(lag - reach, lag, lag + reach), SAMPLE_ROWS)
        if len(times) < FEWEST_TIMES:
            return None
        samples = list(usable_samples(timing.align(lag, times).apply([(pairing.a, pairing.b)])))
        if not samples or len(samples[0][2].rows) < FEWEST_TIMES:
            return None
        ((a, b, sample),) = samples
        fit = fit_freely(replace(pairing, a=a, b=b), sample)
        change, doubt = _step(fit, timing, times, lag, reach)
        is_stuck, share = fit.share > _PROGRESS * share, fit.share
        lag += float(np.clip(change, -window, window))
        if abs(change) < doubt / 10 or (is_stuck and abs(change) < doubt):
            break
    return share, 0.0 if abs(lag) < doubt else round(lag, 7)


def _step(fit: Fit, timing: Timing, times: Floats, lag: float, reach: float) -> tuple[float, float]:
    """The change of lag by least squares, and the least lag that is more than noise.

    The residual is regressed on the velocity. Its size is no guide: halfway between two rows,
    interpolation averages their noise away.
    """
    pairing, rows = fit.pairing, fit.sample.rows

    def sides(shift: float) -> tuple[Floats, Floats]:
        ((a, b),) = timing.align(lag + shift, times).apply([(pairing.a, pairing.b)])
        return Comparison(rows).turns(replace(pairing, a=a, b=b))

    errors, slopes = fitting.linearise(*fit.sample.turns(pairing), *pairing.offset_turns)
    before, after = (fitting.residuals(*sides(s), *pairing.offset_turns) for s in (-reach, reach))
    velocity = np.nan_to_num(before - after) / (2 * reach)
    speeds = np.linalg.norm(velocity, axis=0)
    good = fitting.good_rows(errors) & (speeds <= 3 * quantile(speeds, 0.85))
    # Only what the offsets cannot take up tells of the lag.
    velocity = velocity - np.tensordot(fitting.solve(slopes, velocity, good), slopes, 1)
    in_time = np.argsort(rows)[good[np.argsort(rows)]]
    velocity, errors = velocity[:, in_time], errors[:, in_time]
    if not (power := float((velocity**2).sum())):
        return 0.0, math.inf
    change = float((velocity * errors).sum()) / power
    # Drift makes neighbouring residuals alike, so the scatter is taken between stretches of time.
    votes = (velocity * (errors - change * velocity)).sum(axis=0)
    scatter = math.hypot(*(part.sum() for part in np.array_split(votes, _STRETCHES))) / power
    return change, max(_SIGNIFICANT * scatter, _NOTICEABLE * math.sqrt((errors**2).sum() / power))
