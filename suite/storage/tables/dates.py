"""Dates and times of day, as seconds since 1970. Without a zone they are taken as UTC."""

import math
import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from ...base.arrays import Floats

_DAY = 86_400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_MOMENT = re.compile(
    r"\[?(?P<day>\d{4}[-/.]\d\d?[-/.]\d\d?|\d{4}-\d{3}|\d\d?[-/.]\d\d?[-/.]\d{4}"
    rf"|(?:\d\d?[- ]{_MONTH}|{_MONTH} \d\d?,?)[- ]\d{{4}})?[T_ ,]*"
    r"(?:(?P<h>\d\d?):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,:]\d+)?))? ?(?P<half>[AP]M)?)?"
    r" ?(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zh>\d\d):?(?P<zm>\d\d)?)?\]?",
    re.IGNORECASE | re.ASCII,
)


def moment_parts(cell: str) -> tuple[bool, bool]:
    """Whether the cell is a moment with a day, and whether it is one with a time of day."""
    match = _MOMENT.fullmatch(cell)
    return (bool(match["day"]), bool(match["h"])) if match else (False, False)


def read_moments(cells: Sequence[str]) -> tuple[Floats, str]:
    """NaN where a cell is no moment; and in words, how they were read."""
    days, seconds = [], np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        match = _MOMENT.fullmatch(cell)
        days.append(match and match["day"])
        if match and (match["day"] or match["h"]):
            seconds[row] = _time_of_day(match)
    distinct = {day for day in days if day}
    if not distinct:
        known = np.isfinite(seconds)
        seconds[known] = np.unwrap(seconds[known], period=_DAY)  # past midnight
        return seconds, "times of day"
    starts, words = _days(distinct)
    return seconds + np.array([starts.get(day or "", np.nan) for day in days]), words


def _time_of_day(match: re.Match[str]) -> float:
    hours = int(match["h"] or 0)
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"].upper() == "PM")
    zone = 60 * int(match["zh"] or 0) + int(match["zm"] or 0)
    minutes = int(match["m"] or 0) + (zone if match["sign"] == "-" else -zone)
    seconds = float((match["s"] or "0").replace(",", ".").replace(":", "."))
    return 3600 * hours + 60 * minutes + seconds


def _days(texts: set[str]) -> tuple[dict[str, float], str]:
    """01/02/2024 is read in the order that leaves the fewest bad dates, then the shortest span."""
    if all(text[:4].isdigit() or re.search(_MONTH, text.lower()) for text in texts):
        return {text: _start(text, day_first=False) for text in texts}, "dates"

    def reading(day_first: bool) -> tuple[int, float, bool, dict[str, float], str]:
        starts = {text: _start(text, day_first) for text in texts}
        good = [start for start in starts.values() if not math.isnan(start)]
        unusual = day_first == any("/" in text for text in texts)
        words = f"dates, {'day' if day_first else 'month'} first"
        return -len(good), max(good, default=0) - min(good, default=0), unusual, starts, words

    return min(reading(False), reading(True))[-2:]


def _start(text: str, day_first: bool) -> float:
    parts = list(map(int, re.findall(r"\d+", text)))
    try:
        if month := re.search(_MONTH, text.lower()):
            day = date(parts[1], _MONTHS.index(month[0][:3]) + 1, parts[0]).toordinal()
        elif len(parts) == 2:  # a year and its day
            day = date(parts[0], 1, 1).toordinal() + parts[1] - 1
        elif text[:4].isdigit():
            day = date(*parts).toordinal()
        else:
            day = date(parts[2], parts[day_first], parts[not day_first]).toordinal()
    except ValueError:
        return math.nan
    return float(day - date(1970, 1, 1).toordinal()) * _DAY
