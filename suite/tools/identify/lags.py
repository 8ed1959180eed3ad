"""Finds how far B's clock is from A's.

How fast a log turns depends on no offset, and little on its convention. So the speeds are matched
first, and the likeliest lags are then made exact on the rotations.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from . import fitting, turns
from .alignment import Alignment, Timing
from .offsets import Fit, fit_freely, free_fits
from .pairings import Comparison, Pairing
from .shortlist import SAMPLE_ROWS, usable_samples
from .spellings import families
from .timelines import Timeline
from .turns import quantile
from .views import Pair, View

_GLANCE_TIMES = 200
_TELLING_TURN = 0.35  # of the whole motion: over the time that this takes, noise hides no speed
_POINTS_IN_A_WINDOW, _MOST_POINTS = 6, 1 << 18
_LEAST_OVERLAP = 0.2  # of the shorter log
_PEAKS, _LEAST_CORRELATION = 5, 0.3
_COLUMN_PAIRS, _ROOTS, _DESCENTS = 4, 5, 5  # that are tried for each lag
_HOPEFUL_SHARE, _RIVAL_SHARE = 0.35, 2  # of the motion, before refining; times the best, after it
_LENIENT_GAP = 30
_STEPS, _PROGRESS, _FEWEST_TIMES = 8, 0.9, 8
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
            [_Motion.of(view, line) for view in dict.fromkeys(views)]
            for views, line in zip(zip(*group, strict=True), timing.lines, strict=True)
        )
        window = max(a[0].window(), b[0].window())
        starts = [0.0, timing.b.start - timing.a.start, *_likely_lags(a, b, window)]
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


@dataclass(frozen=True)
class _Motion:
    view: View
    form: Form
    line: Timeline

    @classmethod
    def of(cls, view: View, line: Timeline) -> "_Motion":
        """Under the form that moves most evenly: a wrong one jumps where angles wrap."""
        motions = [cls(view, root, line) for root in _likely_roots(view)]
        return min(motions, key=lambda motion: motion._unevenness()) if motions[1:] else motions[0]

    def _unevenness(self) -> float:
        sizes = self._glance(max(self.line.step, (self.line.end - self.line.start) / _GLANCE_TIMES))
        return float(np.mean(sizes**2) / np.mean(sizes) ** 2) if sizes.any() else math.inf

    def at(self, times: Floats) -> Floats:
        """NaN in a gap."""
        q, covered = np.full((4, len(times)), np.nan), self.line.covers(times)
        if covered.any():
            view = self.view.at(self.line.sample(times[covered]))
            q[:, covered] = view.read(self.form, np.arange(len(view)))
        return q

    def _glance(self, seconds: float) -> Floats:
        """The turns over that time, from rows all over the log."""
        times = _spread(self.line.times, _GLANCE_TIMES)
        sizes = _turned(self.at(times), self.at(times + seconds))
        return sizes[np.isfinite(sizes)]

    def window(self) -> float:
        """The time in which it makes a telling turn."""
        doublings = max(int(math.log2((self.line.end - self.line.start) / self.line.step)), 1)
        spans = self.line.step * 2.0 ** np.arange(doublings)
        sizes = np.array([quantile(s, 0.8) if len(s := self._glance(t)) else 0 for t in spans])
        return float(spans[np.argmax(sizes >= _TELLING_TURN * sizes.max())])

    def speeds(self, step: float, points: int) -> Floats:
        """The turn over `points` steps from each point of a grid, with spikes cut off."""
        q = self.at(np.arange(0, self.line.end - self.line.start, step) + self.line.start)
        sizes = _turned(q[:, :-points], q[:, points:])
        known = sizes[np.isfinite(sizes)]
        return np.minimum(sizes, quantile(known, 0.9)) if len(known) else sizes


def _turned(p: Floats, q: Floats) -> Floats:
    return turns.size(turns.product(turns.inverse(p), q))


def _likely_roots(view: View) -> list[Form]:
    angles = view.values[view.usable][:, list(view.representation.angle_columns)]
    degrees = bool(angles.size and quantile(np.abs(angles).max(axis=1), 0.95) > 2 * math.pi)
    return [root for root in families(view.kind) if root.degrees == degrees]


def _likely_lags(a: Sequence[_Motion], b: Sequence[_Motion], window: float) -> list[float]:
    """The peaks of the correlation of the two speeds, weighed by how long they overlap."""
    longest = max(motion.line.end - motion.line.start for motion in (a[0], b[0]))
    step = max(window / _POINTS_IN_A_WINDOW, longest / _MOST_POINTS)
    points = max(round(window / step), 1)
    xs, ys = (
        [s for m in side if np.isfinite(s := m.speeds(step, points)).sum() >= _FEWEST_TIMES]
        for side in (a, b)
    )
    if not (xs and ys):
        return []
    scores = np.max([_scores(x, y) for x, y in itertools.product(xs, ys)], axis=0)
    lags: list[float] = []
    while len(lags) < _PEAKS and scores[peak := int(scores.argmax())] > 0:
        lags.append(b[0].line.start - a[0].line.start + (peak - len(xs[0]) + 1) * step)
        scores[max(peak - points, 0) : peak + points + 1] = 0
    return lags


def _scores(x: Floats, y: Floats) -> Floats:
    correlations, counts = _correlate(x, y)
    counts_for = (correlations >= _LEAST_CORRELATION) & (counts >= _LEAST_OVERLAP * counts.max())
    return np.asarray(np.arctanh(np.clip(correlations, 0, 0.999)) * counts**0.25 * counts_for)


def _correlate(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Pearson's coefficient at every shift, over the points that both have; and their number."""
    size = len(x) + len(y) - 1
    padded = 1 << size.bit_length()
    xs, ys = (
        [np.fft.rfft(np.nan_to_num(v) ** power * np.isfinite(v), padded) for power in range(3)]
        for v in (x[::-1] - np.nanmean(x), y - np.nanmean(y))
    )

    def sums(i: int, j: int) -> Floats:
        return np.asarray(np.fft.irfft(xs[i] * ys[j], padded)[:size])

    counts, sum_x, sum_y = np.maximum(np.rint(sums(0, 0)), 1), sums(1, 0), sums(0, 1)
    spreads = (sums(2, 0) - sum_x**2 / counts) * (sums(0, 2) - sum_y**2 / counts)
    is_sound = spreads > 1e-8 * spreads.max()  # or it is only the rounding of the transform
    covariances = sums(1, 1) - sum_x * sum_y / counts
    return np.where(is_sound, covariances / np.sqrt(np.where(is_sound, spreads, 1)), 0), counts


def _refined(
    pairs: Sequence[Pair], timing: Timing, start: float, window: float
) -> Iterator[tuple[float, float]]:
    """For each hopeful pair of roots: its least error near `start`, and the lag that gives it."""
    times = _spread(timing.shared_times(start), _GLANCE_TIMES)
    if len(times) < _FEWEST_TIMES:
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
        times = _spread(timing.shared_times(lag - reach, lag, lag + reach), SAMPLE_ROWS)
        if len(times) < _FEWEST_TIMES:
            return None
        samples = list(usable_samples(timing.align(lag, times).apply([(pairing.a, pairing.b)])))
        if not samples or len(samples[0][2].rows) < _FEWEST_TIMES:
            return None
        ((a, b, sample),) = samples
        fit = fit_freely(replace(pairing, a=a, b=b), sample)
        change, doubt = _step(fit, timing, times, lag, reach)
        is_stuck, share = fit.share > _PROGRESS * share, fit.share
        lag += float(np.clip(change, -window, window))
        if abs(change) < doubt / 10 or (is_stuck and abs(change) < doubt):
            break
    return share, 0.0 if abs(lag) < doubt else round(lag, 7)


def _spread(times: Floats, most: int) -> Floats:
    return times[:: 1 + len(times) // most]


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
