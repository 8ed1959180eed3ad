"""Holds the best link against every row, and says whether those that miss are only outliers."""

from dataclasses import dataclass, field

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from . import turns
from .contest import Outcome, Score, errors_of, score
from .pairings import Candidate
from .shortlist import usable_samples
from .turns import quantile

# Outliers are up to this share of the rows, as while a filter settles...
_OUTLIER_SHARE = 0.05
# ...or, in a short table, up to so many rows if they are no more than this share.
_FEW_ROWS, _FEW_ROWS_SHARE = 3, 0.1
# The level of noise is at most so many times the lower quartile of its errors. For normal noise in
# one angle it is 3.3 times, and for a drift that grows with the square of time 8 times.
_WIDEST_NOISE = 10
_ROWS_FOR_QUARTILES = 20


@dataclass(frozen=True)
class Misfits:
    """The paired rows that a link does not fit."""

    rows: Ints = field(default_factory=lambda: np.zeros(0, int))
    errors: Floats = field(default_factory=lambda: np.zeros(0))  # NaN: no rotation
    gaps: int = 0  # how many of them lack numbers, which says nothing against the link
    judged: int = 0  # the paired rows that are no gaps

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def wrong(self) -> int:
        return len(self) - self.gaps

    @property
    def are_outliers(self) -> bool:
        """Whether so few rows are wrong that the link stands."""
        few = min(_FEW_ROWS, _FEW_ROWS_SHARE * self.judged)
        return self.wrong <= max(few, _OUTLIER_SHARE * self.judged)


def judge_rows(link: Candidate, outcome: Outcome) -> tuple[Score, Misfits]:
    """Scores a link on all paired rows, and lists those that it does not fit."""
    a, b = link.pairing.a, link.pairing.b
    noise = outcome.noise if outcome.within_rounding else _true_noise(link, outcome.noise)
    errors, tolerance = next(errors_of(np.arange(len(a)), [link], noise))
    rows = np.flatnonzero(~(errors <= tolerance))
    gaps = int(np.count_nonzero(a.are_gaps(rows) | b.are_gaps(rows)))
    scored = score(link, errors, tolerance, float(np.nanmedian(tolerance)))
    return scored, Misfits(rows, errors[rows], gaps, len(a) - gaps)


def _true_noise(link: Candidate, level: float) -> float:
    """Lowers a level that is set by wrong rows, as shows when others like them fit far better.

    Rows are alike if they move as fast and are interpolated as far. So a lag, which spares the
    rows at rest, still counts as noise.
    """
    pairing = link.pairing
    ((*_, sample),) = usable_samples([(pairing.a, pairing.b)])
    errors = next(sample.errors(pairing, np.array([link.link])))[0] * pairing.weight
    before = np.maximum(sample.rows - 1, 0)
    steps = [turns.angles(s.q, s.view.read(s.form, before)) for s in sample.sides(pairing)]
    speeds = np.minimum(*steps)
    is_off = (errors >= level) & (speeds > 0)  # a row that repeats the last was only held
    if not is_off.any():
        return level
    bends = sample.interpolation(pairing) + np.zeros(len(errors))
    alike = errors[_are_as_large(speeds, is_off) & _are_as_large(bends, is_off)]
    if len(alike) < _ROWS_FOR_QUARTILES:
        return level
    return min(level, _WIDEST_NOISE * float(quantile(alike, 0.25)))


def _are_as_large(sizes: Floats, chosen: Bools) -> Bools:
    """Which sizes are at least half the median of the chosen ones."""
    return np.asarray(sizes >= np.median(sizes[chosen]) / 2)
