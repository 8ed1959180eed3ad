"""Finds the column that says when each row was taken."""

import itertools
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from .cells import is_number
from .dates import moment_parts, read_moments
from .headers import bare_name
from .table import Table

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
_MINUTES = re.compile(r"min(ute)?s?")  # the seconds after them are only part of a date
_COUNTER = re.compile(r"(.*[._ ])?(seq|index|idx|frame|id|n|sample|\w*counter)(_\w+)?")
_NAMELESS = re.compile(r"(\d*|.*\[\d+\]|(var|col(umn)?)_? ?\d+)")
_STAMP_IN_NAME = re.compile(r"(?:.*\D)??(\d{10,19}(?:\.\d+)?)\.[a-zA-Z]\w*")
_UNIX_SECONDS = (3e8, 5e9)  # the years 1979 to 2128
_LONGEST_UNIX_STEP = 500  # seconds; a count of microseconds since boot gets as large
_IN_ORDER = 0.8  # of the steps; logs do jump back
_CELLS_LOOKED_AT = 20
_LEADING_COLUMNS = 4  # a nameless clock is among so many, after counters and the like
_LONGEST_DATE = 6  # columns: year, month, day, hour, minute and second
_DAY = 86_400
# Counts of days, each with its value at the start of 1970.
_DAY_COUNTS = {
    "a spreadsheet's dates": 25_569,
    "modified Julian dates": 40_587,
    "MATLAB's date numbers": 719_529,
    "Julian dates": 2_440_587.5,
}
_SHORTEST_STEP = 1e-4  # seconds; a smaller step in a count that may be of days is one of days


@dataclass(frozen=True, eq=False)
class Clock:
    columns: tuple[int, ...]
    ticks: Floats  # NaN where a row has no time
    units: tuple[float, ...]  # the seconds that a tick may be, the likeliest first
    words: str | None = None  # how it was read, if not as a number in a unit
    rivals: tuple["Clock", ...] = ()  # less likely readings, which the other log may bear out
    is_certain: bool = True  # false if nothing but counting up marks it as a clock


def is_bookkeeping(name: str) -> bool:
    """Whether a header names a time or a counter."""
    return bool(_TIME.fullmatch(bare_name(name)) or _COUNTER.fullmatch(bare_name(name)))


def find_clock(table: Table, taken: Collection[int] = ()) -> Clock | None:
    """A column named like a time, or of dates, or a nameless first one that counts up.

    `taken` are the columns that are known to hold something else.
    """
    free = [n for n in range(table.width) if n not in taken]
    found = (clock for find in (_named, _dated, _split, _first) for clock in find(table, free))
    return next((clock for clock in found if len(_distinct(clock.ticks)) > 1), None)


def _named(table: Table, free: list[int]) -> Iterator[Clock]:
    """The sensor's own stamp comes before the time of arrival."""
    names = table.names or [""] * table.width
    timed = [n for n in free if table.numeric[n] and _TIME.fullmatch(bare_name(names[n]))]
    timed = [n for n in timed if not (n and _MINUTES.fullmatch(bare_name(names[n - 1])))]
    for n in sorted(timed, key=lambda n: "stamp" not in names[n].lower()):
        ticks, unit = table.values[:, n], _stated_unit(names[n])
        fine = _stated_unit(names[n + 1]) if n + 1 in timed else None
        if unit == 1 and fine and not (ticks % 1).any() and _is_fraction(table, n + 1, fine):
            yield Clock((n, n + 1), ticks + fine * table.values[:, n + 1], (1.0,))
        elif _runs_one_way(ticks) or bare_name(names[n]) in ("t", "time", "timestamp"):
            yield _in_stated_unit(n, ticks, unit) if unit else _in_unknown_unit(n, ticks)


def _is_fraction(table: Table, column: int, unit: float) -> bool:
    return unit < 1 and not (table.values[:, column] * unit >= 1).any()


def _dated(table: Table, free: list[int]) -> Iterator[Clock]:
    """Dates and times of day, in a column or spread over several; or images named after a time."""
    step = 1 + len(table) // _CELLS_LOOKED_AT
    glances = {n: [str(cell).strip() for cell in table.cells[n][::step]] for n in free}
    for n in free:
        if columns := _date_columns(glances, n):
            rows = zip(*(table.cells[column] for column in columns), strict=True)
            moments = (" ".join(str(cell).strip() for cell in row) for row in rows)
            readings = read_moments(moments, len(table))
            yield _likeliest(
                [Clock(columns, seconds, (1.0,), words) for seconds, words in readings]
            )
        elif not table.numeric[n] and all(map(_STAMP_IN_NAME.fullmatch, glances[n])):
            matches = (_STAMP_IN_NAME.fullmatch(str(cell).strip()) for cell in table.cells[n])
            ticks = np.array([float(match[1]) if match else np.nan for match in matches])
            yield Clock((n,), ticks, _likely_units(ticks))


def _date_columns(glances: dict[int, list[str]], first: int) -> tuple[int, ...]:
    """The longest run of columns from this one whose cells, side by side, are mostly moments."""
    run = tuple(itertools.takewhile(glances.__contains__, range(first, first + _LONGEST_DATE)))
    longest: tuple[int, ...] = ()
    for length in range(1, len(run) + 1):
        rows = list(zip(*(glances[n] for n in run[:length]), strict=True))
        if sum(_is_one_moment(row) for row in rows) > len(rows) / 2:
            longest = run[:length]
    return longest


def _is_one_moment(cells: tuple[str, ...]) -> bool:
    """Whether the cells make one moment. A number after a date or a time is no part of it."""
    if all(map(is_number, cells)):
        has_year = len(cells) == _LONGEST_DATE and cells[0].startswith(("19", "20"))
        return has_year and all(moment_parts(" ".join(cells)))
    return bool(cells[-1]) and not is_number(cells[-1]) and any(moment_parts(" ".join(cells)))


def _split(table: Table, free: list[int]) -> Iterator[Clock]:
    """Whole seconds, and then their fraction, without names; as `ros2 topic echo --csv` prints."""
    names = table.names or [""] * table.width
    nameless = [n for n in free if table.numeric[n] and _NAMELESS.fullmatch(bare_name(names[n]))]
    for first, second in itertools.pairwise(nameless[:_LEADING_COLUMNS]):
        seconds, parts = table.values[:, first], table.values[:, second]
        if second == first + 1 and (unit := _fraction_unit(seconds, parts)):
            yield Clock((first, second), seconds + unit * parts, (1.0,))


def _fraction_unit(seconds: Floats, parts: Floats) -> float | None:
    """The unit in which `parts` count through each of the `seconds`, if they do."""
    known = np.isfinite(seconds) & np.isfinite(parts)
    seconds, parts = seconds[known], parts[known]
    if len(seconds) < 2 or (seconds % 1).any() or (parts % 1).any() or parts.min() < 0:
        return None
    units = [unit for unit in UNITS if unit < 1 and 0.1 < parts.max() * unit < 1]
    if not units or not _runs_one_way(seconds + units[0] * parts):
        return None
    if units[0] == min(UNITS) and _is_unix(seconds[0]):
        return units[0]
    passed, steps = np.diff(seconds), np.diff(parts)
    rises, restarts = steps[passed == 0] > 0, steps[passed == 1] < 0
    is_cyclic = all(len(signs) and signs.mean() > _IN_ORDER for signs in (rises, restarts))
    return units[0] if is_cyclic else None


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
            yield replace(_in_unknown_unit(n, ticks), is_certain=False)


def _in_stated_unit(column: int, ticks: Floats, unit: float) -> Clock:
    """A clock in that unit; or, should the other log bear it out, in one that gives Unix time."""
    largest = float(np.max(ticks, where=np.isfinite(ticks), initial=0.0))
    others = [other for other in UNITS if other != unit and _is_unix(largest * other)]
    return Clock((column,), ticks, (unit, *others))


def _in_unknown_unit(column: int, ticks: Floats) -> Clock:
    """A clock that counts seconds or a fraction of them, or else days, if those are recent ones."""
    readings = [Clock((column,), ticks, _likely_units(ticks))]
    times = _distinct(ticks)
    if len(times) < 2:
        return readings[0]
    step = float(np.median(np.diff(times)))
    for words, start in _DAY_COUNTS.items():
        if step < 1 and _is_unix((times[0] - start) * _DAY):
            readings.append(Clock((column,), (ticks - start) * _DAY, (1.0,), words))
    if step < _SHORTEST_STEP:
        readings = readings[1:] + readings[:1]
    return _likeliest(readings)


def _likeliest(readings: list[Clock]) -> Clock:
    return replace(readings[0], rivals=tuple(readings[1:]))


def _is_unix(seconds: float) -> bool:
    return _UNIX_SECONDS[0] < seconds < _UNIX_SECONDS[1]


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
        is_unix = _is_unix(middle * unit)
        return not (is_unix and 1e-5 < step * unit < _LONGEST_UNIX_STEP), step * unit > 1.01

    return tuple(sorted(UNITS, key=doubt))
