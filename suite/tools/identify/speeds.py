"""Guesses the lag between two logs from how fast they turn.

That depends on no offset, and little on the convention.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from .spellings import families
from .timelines import Timeline
from .turns import quantile
from .views import View

GLANCE_TIMES, FEWEST_TIMES = 200, 8
_TELLING_TURN = 0.35  # of the whole motion: over the time that this takes, noise hides no speed
_POINTS_IN_A_WINDOW, _MOST_POINTS = 6, 1 << 18
_LEAST_OVERLAP = 0.2  # of the shorter log
_PEAKS, _LEAST_CORRELATION = 5, 0.3
_KEYFRAMES, _KEYFRAME_PEAKS = 100, 2  # a log of no more rows may be too uneven to have a speed


def thinned(times: Floats, most: int) -> Floats:
    return times[:: 1 + len(times) // most]


@dataclass(frozen=True)
class Motion:
    view: View
    form: Form
    line: Timeline

    @classmethod
    def of(cls, view: View, line: Timeline) -> "Motion":
        """Under the form that moves most evenly: a wrong one jumps where angles wrap."""
        motions = [cls(view, root, line) for root in _likely_roots(view)]
        return min(motions, key=lambda motion: motion._unevenness()) if motions[1:] else motions[0]

    def _unevenness(self) -> float:
        sizes = self._glance(max(self.line.step, (self.line.end - self.line.start) / GLANCE_TIMES))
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
        times = thinned(self.line.times, GLANCE_TIMES)
        sizes = _turned(self.at(times), self.at(times + seconds))
        return sizes[np.isfinite(sizes)]

    def window(self) -> float:
        """The time in which it makes a telling turn."""
        doublings = max(int(math.log2((self.line.end - self.line.start) / self.line.step)), 1)
        spans = self.line.step * 2.0 ** np.arange(doublings)
        glances = map(self._glance, spans)
        sizes = np.array([quantile(glance, 0.8) if len(glance) else 0 for glance in glances])
        return float(spans[np.argmax(sizes >= _TELLING_TURN * sizes.max())])

    def on_grid(self, step: float) -> Floats:
        return self.at(np.arange(0, self.line.end - self.line.start, step) + self.line.start)

    def speeds(self, step: float, points: int) -> Floats:
        """The turn over `points` steps from each point of a grid, with spikes cut off."""
        q = self.on_grid(step)
        sizes = _turned(q[:, :-points], q[:, points:])
        known = sizes[np.isfinite(sizes)]
        return np.minimum(sizes, quantile(known, 0.9)) if len(known) else sizes


def _turned(p: Floats, q: Floats) -> Floats:
    """NaN where either is; good to 1e-8 rad."""
    return np.asarray(2 * np.arccos(np.minimum(np.abs((p * q).sum(axis=0)), 1)))


def _likely_roots(view: View) -> list[Form]:
    angles = view.typical_numbers()[:, list(view.representation.angle_columns)]
    degrees = bool(angles.size and quantile(np.abs(angles).max(axis=1), 0.95) > 2 * math.pi)
    return [root for root in families(view.kind) if root.degrees == degrees]


def likely_lags(a: Sequence[Motion], b: Sequence[Motion], window: float) -> Iterator[float]:
    """`a` and `b` are the ways in which each log may be read."""
    first, second = a[0].line, b[0].line
    longest = max(line.end - line.start for line in (first, second))
    step = max(window / _POINTS_IN_A_WINDOW, longest / _MOST_POINTS)
    points = max(round(window / step), 1)
    speeds = ([motion.speeds(step, points) for motion in side] for side in (a, b))
    xs, ys = ([x for x in side if np.isfinite(x).sum() >= FEWEST_TIMES] for side in speeds)
    if xs and ys:
        scores = np.max([_scores(x, y) for x, y in itertools.product(xs, ys)], axis=0)
        for peak in _peaks(scores, points, _PEAKS):
            yield second.start - first.start + (peak - len(xs[0]) + 1) * step
    sparse, dense, sign = (
        (a[0], b[0], 1) if len(first.rows) < len(second.rows) else (b[0], a[0], -1)
    )
    if len(sparse.line.rows) <= _KEYFRAMES:
        step = max(min(step, sparse.line.step / 2), longest / _MOST_POINTS)
        scores, length = _keyframe_scores(sparse, dense, step)
        for peak in _peaks(scores, points, _KEYFRAME_PEAKS):
            yield sign * (dense.line.start - sparse.line.start + (peak - length) * step)


def _peaks(scores: Floats, width: int, most: int) -> Iterator[int]:
    for _ in range(most):
        if scores[peak := int(scores.argmax())] > 0:
            yield peak
            scores[max(peak - width, 0) : peak + width + 1] = 0


def _keyframe_scores(sparse: Motion, dense: Motion, step: float) -> tuple[Floats, int]:
    """At each shift, how well the dense log turns between the sparse one's rows as that does.

    Also the shift at which both begin together.
    """
    q, places = (
        sparse.at(sparse.line.times),
        np.rint((sparse.line.times - sparse.line.start) / step),
    )
    length = int(places[-1])
    grid = np.pad(dense.on_grid(step), [(0, 0), (length, length)], constant_values=np.nan)
    shifts = grid.shape[1] - length
    misses, turned = np.zeros((2, shifts))
    sizes = _turned(q[:, :-1], q[:, 1:])
    for size, (i, j) in zip(sizes, itertools.pairwise(places.astype(int)), strict=True):
        gaps = np.abs(_turned(grid[:, i : i + shifts], grid[:, j : j + shifts]) - size)
        misses += np.nan_to_num(gaps)
        turned += np.where(np.isfinite(gaps), size, 0)
    return np.where(2 * turned > np.nansum(sizes), turned / (misses + 1e-12), 0), length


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
