"""Finds the column that says when each row was taken."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from .dates import moment_parts, read_moments
from .headers import bare_name
from .model import Table

UNITS = {1.0: "seconds", 1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}
_UNIT_WORDS = {
    unit: re.compile(rf"(?:^|[^a-zµμ]|time|stamp)(?:{words})(?![a-z])")
    for unit, words in {
        1e-9: "ns|n(?:ano)?sec(?:ond)?s?|nanos",
        1e-6: "[uµμ]s|(?:u|micro)sec(?:ond)?s?|micros",
        1e-3: "ms|m(?:illi)?sec(?:ond)?s?|millis",
        1.0: "s|sec(?:ond)?s?",
    }.items()
}
_TIME = re.compile(
    r".*(time|stamp|epoch|clock|elapsed).*|(.*[._ ])?(ts?|utc|tow|date)([._ ](?![xyz\d]$).*)?"
    r"|(.*[._ ])?((n|u|m|nano|micro|milli)?sec(ond)?s?|millis|micros|nanos)|[mun]s"
)
_COUNTER = re.compile(r"(.*[._ ])?(seq|index|idx|frame|id|n|sample|\w*counter)(_\w+)?")
_NAMELESS = re.compile(r"(\d*|.*\[\d+\]|(var|col(umn)?)_? ?\d+)")
_STAMP_IN_NAME = re.compile(r"(?:.*\D)??(\d{10,19}(?:\.\d+)?)\.[a-zA-Z]\w*")
_UNIX_SECONDS = (3e8, 5e9)  # the years 1979 to 2128
_LONGEST_UNIX_STEP = 500  # seconds; a count of microseconds since boot gets as large
_IN_ORDER = 0.8  # of the steps; logs do jump back
_CELLS_LOOKED_AT = 20


@dataclass(frozen=True, eq=False)
class Clock:
    columns: tuple[int, ...]
    ticks: Floats  # NaN where a row has no time
    units: tuple[float, ...]  # the seconds that a tick may be, the likeliest first
    words: str | None = None  # how it was read, if not as a number in a unit


def is_bookkeeping(name: str) -> bool:
    """Whether a header names a time or a counter."""
    return bool(_TIME.fullmatch(bare_name(name)) or _COUNTER.fullmatch(bare_name(name)))


def find_clock(table: Table, taken: Collection[int] = ()) -> Clock | None:
    """A column named like a time, or of dates, or a nameless first one that counts up.

    `taken` are the columns that are known to hold something else.
    """
    free = [n for n in range(table.width) if n not in taken]
    found = (clock for find in (_named, _dated, _first) for clock in find(table, free))
    return next((clock for clock in found if len(_distinct(clock.ticks)) > 1), None)


def _named(table: Table, free: list[int]) -> Iterator[Clock]:
    """The sensor's own stamp comes before the time of arrival."""
    names = table.names or [""] * table.width
    timed = [n for n in free if table.numeric[n] and _TIME.fullmatch(bare_name(names[n]))]
    for n in sorted(timed, key=lambda n: "stamp" not in names[n].lower()):
        ticks, unit = table.values[:, n], _stated_unit(names[n])
        fine = _stated_unit(names[n + 1]) if n + 1 in timed else None
        if unit == 1 and fine and not (ticks % 1).any() and _is_fraction(table, n + 1, fine):
            yield Clock((n, n + 1), ticks + fine * table.values[:, n + 1], (1.0,))
        elif _runs_one_way(ticks) or bare_name(names[n]) in ("t", "time", "timestamp"):
            yield Clock((n,), ticks, (unit,) if unit else _likely_units(ticks))


def _is_fraction(table: Table, column: int, unit: float) -> bool:
    return unit < 1 and not (table.values[:, column] * unit >= 1).any()


def _dated(table: Table, free: list[int]) -> Iterator[Clock]:
    texts = {n: _glance(table, n) for n in free if not table.numeric[n]}
    parts = {n: np.mean(list(map(moment_parts, cells)), axis=0) > 0.5 for n, cells in texts.items()}
    for n, (has_day, has_time) in parts.items():
        is_split = has_day and not has_time and n + 1 in parts and parts[n + 1][1]
        columns = (n, n + 1) if is_split else (n,)
        if has_day or has_time:
            cells = zip(*map(table.text, columns), strict=True)
            seconds, words = read_moments(list(map(" ".join, cells)))
            yield Clock(columns, seconds, (1.0,), words)
        elif all(map(_STAMP_IN_NAME.fullmatch, texts[n])):  # images named after their time
            matches = map(_STAMP_IN_NAME.fullmatch, table.text(n))
            ticks = np.array([float(match[1]) if match else np.nan for match in matches])
            yield Clock(columns, ticks, _likely_units(ticks))


def _glance(table: Table, column: int) -> list[str]:
    return [
        str(cell).strip() for cell in table.cells[column][:: 1 + len(table) // _CELLS_LOOKED_AT]
    ]


def _first(table: Table, free: list[int]) -> Iterator[Clock]:
    """After a column that only numbers the rows, the next one may be the clock."""
    names = table.names or [""] * table.width
    leading = [n for n in range(table.width) if table.numeric[n]][:2]
    if np.all(np.diff(table.values[:, leading[0]]) == 1) and _is_steady(table, leading[-1]):
        leading.reverse()
    else:
        del leading[1:]
    for n in leading:
        ticks = table.values[:, n]
        if n in free and _NAMELESS.fullmatch(bare_name(names[n])) and _runs_one_way(ticks):
            yield Clock((n,), ticks, _likely_units(ticks))


def _is_steady(table: Table, column: int) -> bool:
    steps = np.diff(table.values[:, column])
    return len(steps) > 2 and bool(np.abs(steps - steps.mean()).mean() < steps.mean() / 10)


def _runs_one_way(ticks: Floats) -> bool:
    steps = np.diff(ticks[np.isfinite(ticks)])
    forward, backward = (steps > 0).sum(), (steps < 0).sum()
    return bool(max(forward, backward) > _IN_ORDER * (forward + backward))


def _distinct(ticks: Floats) -> Floats:
    return np.unique(ticks[np.isfinite(ticks)])


def _stated_unit(name: str) -> float | None:
    return next((unit for unit, words in _UNIT_WORDS.items() if words.search(name.lower())), None)


def _likely_units(ticks: Floats) -> tuple[float, ...]:
    """One that makes them Unix time; then the largest that gives at least a row a second."""
    times = _distinct(ticks)
    if len(times) < 2:
        return tuple(UNITS)
    step, middle = float(np.median(np.diff(times))), float(np.median(times))

    def doubt(unit: float) -> tuple[bool, bool]:
        is_unix = _UNIX_SECONDS[0] < middle * unit < _UNIX_SECONDS[1]
        return not (is_unix and 1e-5 < step * unit < _LONGEST_UNIX_STEP), step * unit > 1.01

    return tuple(sorted(UNITS, key=doubt))
