"""Which row of A goes with which of B: by their order, by a name, or by time."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.errors import UsageError
from ...base.wording import counted
from ...storage.tables import Table
from ...storage.tables.clocks import Clock, find_clock
from ...storage.tables.dates import moment_parts
from .columns import Choices
from .sources import Source
from .timelines import Timeline
from .views import Pair, Sampling

_SAME_ROW = 0.01  # of a step: stamps that differ by less are one time, printed in two ways
_SOUND_STAMPS = 0.95  # a few may be damaged
_SMALL_LAG = 0.05  # of the time that is paired
_LEAST_OVERLAP = 0.02  # for a less likely unit to be tried
_GOOD_OVERLAP = 0.3  # of the two spans together; it outweighs what the sizes of stamps suggest


@dataclass(frozen=True, eq=False)
class Timing:
    """Two timelines. A `lag` is B's clock less A's at one moment."""

    a: Timeline
    b: Timeline

    @property
    def lines(self) -> tuple[Timeline, Timeline]:
        return self.a, self.b

    @property
    def follows_a(self) -> bool:
        """The sparser log gives the times, and the denser one is interpolated."""
        return self.a.step > self.b.step * (1 + _SAME_ROW)

    def shared_times(self, *lags: float) -> Floats:
        """The sparser log's times that the other covers, at each of these lags."""
        lead, other, sign = (self.a, self.b, 1) if self.follows_a else (self.b, self.a, -1)
        return lead.times[np.all([other.covers(lead.times + sign * lag) for lag in lags], axis=0)]

    def align(self, lag: float = 0.0, times: Floats | None = None) -> "Alignment":
        times = self.shared_times(lag) if times is None else times
        in_a, in_b = (times, times + lag) if self.follows_a else (times - lag, times)
        return Alignment(
            "time", len(times), (self.a.sample(in_a), self.b.sample(in_b)), self, lag, in_a
        )

    @property
    def overlap(self) -> float:
        """The share of the whole span that both have."""
        a, b = self.a, self.b
        whole = max(a.end, b.end) - min(a.start, b.start)
        return max(min(a.end, b.end) - max(a.start, b.start), 0.0) / whole


@dataclass(frozen=True, eq=False)
class Alignment:
    by: str  # "row", "name" or "time"
    count: int
    samplings: tuple[Sampling | None, Sampling | None] = None, None
    timing: Timing | None = None
    lag: float = 0.0
    times: Floats | None = None  # of each pair, in seconds on A's clock

    def apply(self, pairs: Sequence[Pair]) -> list[Pair]:
        firsts, seconds = (
            {view: view.at(sampling) for view in dict.fromkeys(side)}
            for side, sampling in zip(zip(*pairs, strict=True), self.samplings, strict=True)
        )
        return [(firsts[a], seconds[b]) for a, b in pairs]

    @property
    def is_slid(self) -> bool:
        """Whether the lag is more than a small correction to the clocks."""
        is_free = self.by == "time" and self.times is not None and self.count > 0
        return is_free and abs(self.lag) > _SMALL_LAG * float(np.ptp(np.asarray(self.times)))

    def clock_columns(self, letter: str) -> tuple[int, ...]:
        return self.timing.lines[letter == "B"].clock.columns if self.timing else ()

    @property
    def interpolated(self) -> list[int]:
        """How many rows of A and of B are."""
        return [int(np.count_nonzero(s.shares)) if s else 0 for s in self.samplings]


def find_timings(sources: Sequence[Source], choices: Sequence[Choices]) -> list[Timing]:
    """Under the likeliest readings of the clocks; nothing unless both tables have one."""
    lines = []
    for source, found in zip(sources, choices, strict=True):
        taken = {n for view in found.sure for n in view.columns}
        clock = find_clock(source.unscaled, taken)
        if not clock:
            return []
        line = Timeline.of(clock, found.tiers[0][0])
        if len(line.ticks) < 2:
            return []
        rivals = [Timeline.of(rival, found.tiers[0][0]) for rival in clock.rivals]
        lines.append([own.in_unit(unit) for own in (line, *rivals) for unit in own.clock.units])
    ranked = sorted(itertools.product(*map(enumerate, lines)), key=lambda p: p[0][0] + p[1][0])
    distinct: dict[tuple[Clock, Clock, int], Timing] = {}
    for (_, a), (_, b) in ranked:
        if a.clock is lines[0][0].clock or b.clock is lines[1][0].clock:  # two rivals add nothing
            ratio = round(math.log10(a.unit / b.unit))
            distinct.setdefault((a.clock, b.clock, ratio), Timing(a, b))
    every = list(distinct.values())
    widest = max(every, key=lambda timing: timing.overlap)
    alike = min(every, key=lambda t: abs(math.log((t.a.end - t.a.start) / (t.b.end - t.b.start))))
    first = widest if widest.overlap > _GOOD_OVERLAP else every[0]
    return list(dict.fromkeys([first, every[0], widest, alike]))


def find_alignments(a: Table, b: Table, timings: Sequence[Timing]) -> list[Alignment]:
    """Those worth trying with the clocks as they are, the likeliest first."""
    by_row = [_by_row(a, timings)] if len(a) == len(b) else []
    if a is b or (by_row and timings and by_row[0].timing and not by_row[0].lag):
        return by_row
    by_time = [t.align() for t in timings if t is timings[0] or t.overlap > _LEAST_OVERLAP]
    found = [*_by_name(a, b), *(alignment for alignment in by_time if alignment.count), *by_row]
    if not (found or by_time):
        raise UsageError(
            f"{a.name} has {counted(len(a), 'row')} but {b.name} has {len(b):,}, and they do not "
            "both have timestamps; give each a column called time, or cut them to the same rows"
        )
    return found or by_time[:1]


def _by_row(table: Table, timings: Sequence[Timing]) -> Alignment:
    """With the timing under which the two stamps of each row differ by a constant, if one does."""
    for timing in timings:
        a, b = (line.clock.ticks / round(1 / line.unit) for line in timing.lines)
        if len(lags := (b - a)[np.isfinite(b - a)]):
            lag, slack = float(np.median(lags)), _SAME_ROW * timing.a.step
            agree = np.abs(lags - lag) <= slack
            if agree.mean() >= _SOUND_STAMPS and agree[-1]:
                return Alignment(
                    "row", len(table), timing=timing, lag=lag if abs(lag) > slack else 0.0, times=a
                )
    return Alignment("row", len(table))


def _by_name(a: Table, b: Table) -> Iterator[Alignment]:
    """By columns of text, such as the names of images, if most of the shorter one is in both."""
    if not (a.is_text.all(axis=0).any() and b.is_text.all(axis=0).any()):
        return
    for first, second in itertools.product(_keys(a), _keys(b)):
        shared = [key for key in first if key in second]
        if 2 * len(shared) > min(len(a), len(b)) and list(first) != list(second):
            rows = [
                Sampling.of(np.array([keys[key] for key in shared])) for keys in (first, second)
            ]
            yield Alignment("name", len(shared), (rows[0], rows[1]))
            return


def _keys(table: Table) -> list[dict[str, int]]:
    """The row of each name, for each column of names that are all different and are no dates."""
    keys = []
    for n in range(table.width):
        if table.is_text[:, n].all() and not any(moment_parts(str(table.cells[n][0]).strip())):
            keys.append({str(cell).strip(): row for row, cell in enumerate(table.cells[n])})
    return [rows for rows in keys if len(rows) == len(table)]
