"""Dates and times of day, as seconds since 1970. Without a zone they are taken as UTC."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from ...base.arrays import Floats

_DAY = 86_400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_DAYS = (
    r"\d{4}[-/. ]\d\d?[-/. ]\d\d?",
    r"\d{4}-\d{3}",  # a year and its day
    r"(?:19|20)\d{6}(?=[T_ -]\d\d:?\d\d)",
    r"\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d(?=,? \d\d?:))",
    rf"(?:\d\d?[- ]{_MONTH}|{_MONTH} \d\d?,?)[- ]\d{{4}}",
)
# After a day, the hours and minutes need no colon: 2024 3 1 12 0 0.5, or 20240301T120000.
_MOMENT = re.compile(
    rf"\[?(?:(?P<day>{'|'.join(_DAYS)})(?:[T_ ,-]+|\]?$))?"
    r"(?:(?P<h>\d\d?)(?P<mark>(?(day)[: ]?|:))(?P<m>\d\d?)"
    r"(?:(?P=mark)(?P<s>\d\d?(?:[.,:]\d+)?))? ?(?P<half>[AP]M)?)?"
    r" ?(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zh>\d\d):?(?P<zm>\d\d)?)?\]?",
    re.IGNORECASE | re.ASCII,
)
_FIRST_SHORT_YEAR = 1969  # as POSIX reads a year of two digits


def moment_parts(cell: str) -> tuple[bool, bool]:
    """Whether the cell is a moment with a day, and whether it is one with a time of day."""
    match = _MOMENT.fullmatch(cell)
    return (bool(match["day"]), bool(match["h"])) if match else (False, False)


def read_moments(cells: Iterable[str], count: int) -> list[tuple[Floats, str]]:
    """Each way to read `count` cells, the likeliest first: the seconds, and that way in words.

    A cell that is no moment gives NaN.
    """
    days = {"": 0}  # each distinct text, and its number
    day_numbers, seconds = np.zeros(count, int), np.full(count, np.nan)
    for row, cell in enumerate(cells):
        match = _MOMENT.fullmatch(cell)
        if match and (match["day"] or match["h"]):
            seconds[row] = _time_of_day(match)
            day_numbers[row] = days.setdefault(match["day"] or "", len(days))
    if len(days) == 1:
        known = np.isfinite(seconds)
        seconds[known] = np.unwrap(seconds[known], period=_DAY)  # past midnight
        return [(seconds, "times of day")]
    readings = _read_days(list(days)[1:])
    return [(seconds + np.append(np.nan, starts)[day_numbers], words) for starts, words in readings]


def _time_of_day(match: re.Match[str]) -> float:
    hours = int(match["h"] or 0)
    if match["half"]:
        hours = hours % 12 + (12 if match["half"].upper() == "PM" else 0)
    zone = 60 * int(match["zh"] or 0) + int(match["zm"] or 0)
    minutes = int(match["m"] or 0) + (zone if match["sign"] == "-" else -zone)
    seconds = float((match["s"] or "0").replace(",", ".").replace(":", "."))
    return 3600 * hours + 60 * minutes + seconds


def _read_days(texts: Sequence[str]) -> list[tuple[Floats, str]]:
    """Reads 01/02/2024 in the orders that leave the fewest bad dates; the shorter span first."""
    usually_day_first = not any("/" in text for text in texts)
    orders = (usually_day_first, not usually_day_first)
    starts = {order: np.array([_start(text, order) for text in texts]) for order in orders}
    if all(text[:4].isdigit() or re.search(_MONTH, text.lower()) for text in texts):
        return [(starts[True], "dates")]
    good = {order: own[np.isfinite(own)] for order, own in starts.items()}
    best = [order for order in orders if len(good[order]) == max(map(len, good.values()))]
    best.sort(key=lambda order: np.ptp(good[order]) if len(good[order]) else 0)
    return [(starts[order], f"dates, {'day' if order else 'month'} first") for order in best]


def _start(text: str, day_first: bool) -> float:
    parts = list(map(int, re.findall(r"\d+", text)))
    try:
        if month := re.search(_MONTH, text.lower()):
            day = date(parts[1], _MONTHS.index(month[0][:3]) + 1, parts[0]).toordinal()
        elif len(parts) == 1:
            day = date.fromisoformat(text).toordinal()
        elif len(parts) == 2:  # a year and its day
            day = date(parts[0], 1, 1).toordinal() + parts[1] - 1
        elif text[:4].isdigit():
            day = date(*parts).toordinal()
        else:
            day = date(_year(parts[2]), parts[day_first], parts[not day_first]).toordinal()
    except ValueError:
        return math.nan
    return float(day - date(1970, 1, 1).toordinal()) * _DAY


def _year(number: int) -> int:
    return number if number >= 100 else _FIRST_SHORT_YEAR + (number - _FIRST_SHORT_YEAR) % 100
