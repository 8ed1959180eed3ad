"""When the rows of a table were taken, and which rows lie around any other time."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...storage.tables.clocks import UNITS, Clock
from .turns import quantile
from .views import Sampling, View

_GAP = 2.5  # times the usual step: one lost row is bridged, and two are not
_STEPS_FOR_RHYTHM = 100  # from here on, long steps that recur are how the logger works
_SAME_TIME_ULPS = 4


@dataclass(frozen=True, eq=False)
class Timeline:
    clock: Clock
    unit: float  # seconds in a tick
    ticks: Floats  # rising
    rows: Ints  # of the table, for each tick

    @classmethod
    def of(cls, clock: Clock, view: View) -> "Timeline":
        """Of the rows that have a time and numbers; of several with one time, the first.

        If most rows share their time, the clock is coarser than the rate, and they are spread out.
        """
        rows = np.flatnonzero(np.isfinite(clock.ticks) & np.isfinite(view.numbers()).any(axis=1))
        rows = rows[np.argsort(clock.ticks[rows], kind="stable")]
        ticks, firsts, counts = np.unique(clock.ticks[rows], return_index=True, return_counts=True)
        if len(ticks) < 2 or np.median(counts) < 2:
            return cls(clock, clock.units[0], ticks, rows[firsts])
        edges = np.append(ticks, ticks[-1] + np.median(np.diff(ticks)))
        spread = np.interp(np.arange(len(rows)), np.append(firsts, len(rows)), edges)
        return cls(clock, clock.units[0], spread, rows)

    def in_unit(self, unit: float) -> "Timeline":
        return replace(self, unit=unit)

    @cached_property
    def times(self) -> Floats:
        return self.ticks / round(1 / self.unit)

    @property
    def start(self) -> float:
        return float(self.ticks[0] / round(1 / self.unit))

    @property
    def end(self) -> float:
        return float(self.ticks[-1] / round(1 / self.unit))

    @cached_property
    def step(self) -> float:
        return float(np.median(np.diff(self.times)))

    @cached_property
    def longest_step(self) -> float:
        """Nothing is interpolated across a longer one."""
        steps = np.diff(self.times)
        return _GAP * float(quantile(steps, 0.95 if len(steps) >= _STEPS_FOR_RHYTHM else 0.5))

    @property
    def words(self) -> str:
        return self.clock.words or UNITS[self.unit]

    def covers(self, times: Floats) -> Bools:
        near, far, shares = self._around(times)
        is_bridged = np.abs(self.times[far] - self.times[near]) <= self.longest_step
        return (shares >= 0) & is_bridged

    def sample(self, times: Floats) -> Sampling:
        """At times that it covers."""
        near, far, shares = self._around(times)
        return Sampling(self.rows[near], self.rows[far], shares)

    def _around(self, times: Floats) -> tuple[Ints, Ints, Floats]:
        """The nearer and the farther row, and the share of the way; negative beyond the ends."""
        after = np.clip(np.searchsorted(self.times, times), 1, len(self.times) - 1)
        is_late = self.times[after] - times < times - self.times[after - 1]
        near, far = np.where(is_late, after, after - 1), np.where(is_late, after - 1, after)
        distances = times - self.times[near]
        resolution = _SAME_TIME_ULPS * np.spacing(max(abs(self.start), abs(self.end)))
        is_there = np.abs(distances) <= resolution
        shares = np.where(is_there, 0.0, distances / (self.times[far] - self.times[near]))
        return near, np.where(is_there, near, far), shares
