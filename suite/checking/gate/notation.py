"""A bound as a line of text, such as `gimbal_lock pole 1, 0 to 1e-9: 3.1 in 60%`."""

import math
import re

from ...base.errors import did_you_mean
from ...base.wording import brief
from ..judging import Outcome
from ..judging.geometry import LANDMARKS
from ..judging.places import AT, LARGEST, MEASURED, ZONES, Place
from .bounds import Bound

_DECADE = r"(0|1e-[0-9]{1,2})"
_PLACE = re.compile(rf"(\w+)(?: pole ([12]),)?(?: {_DECADE}(?: to {_DECADE})?)?")
_SIZE = re.compile(r"(\S+)(?: to (\S+))?(?: in (\S+)%)?")
KINDS = {outcome.label: outcome for outcome in Outcome if outcome >= Outcome.NOT_A_ROTATION}


def place_text(place: Place) -> str:
    if place.zone not in LANDMARKS:
        return place.zone
    ends = dict.fromkeys("0" if n == AT else f"1e{n}" for n in (place.low, place.high))
    return f"{place.zone}{f' pole {place.pole},' * bool(place.pole)} {' to '.join(ends)}"


def size_text(bound: Bound) -> str:
    size = brief(bound.worst) if bound.kind == MEASURED else Outcome(bound.kind).label
    size += f" to {brief(bound.at(bound.place.high))}" if bound.slope else ""
    return size if bound.share is None else f"{size} in {float(f'{100 * bound.share:.2g}'):g}%"


def parse_bound(where: str, size: str) -> Bound:
    """Raises `ValueError` with the cause."""
    place, sizes = _PLACE.fullmatch(where), _SIZE.fullmatch(size.strip())
    if not place or place[1] not in ZONES or (place[1] not in LANDMARKS and where != place[1]):
        hint = did_you_mean(where.partition(" ")[0][:40], ZONES)
        raise ValueError(f"{where[:60]!r} is no place such as 'half_turn 0 to 1e-8'.{hint}")
    if not sizes:
        raise ValueError(f"{size[:60]!r} is no size such as '0.002 in 40%'")
    ends = sorted(int(text[2:] or AT) for text in place.groups()[2:] if text) or Place("")[1:3]
    low, high, kind = ends[0], ends[-1], KINDS.get(sizes[1], MEASURED)
    worst, slope = parse_size(sizes[1]) if kind == MEASURED else math.inf, 0.0
    if sizes[2]:
        if not (AT < low < high and 0 < worst < math.inf and (last := parse_size(sizes[2]))):
            raise ValueError("a range of sizes needs a range of distances, and neither may hold 0")
        slope = (math.log10(last) - math.log10(worst)) / (high - low)
    share = min(parse_size(sizes[3]) / 100, 1) if sizes[3] else None
    return Bound(Place(place[1], low, high, int(place[2] or 0)), kind, worst, share, slope)


def parse_number(text: str) -> float:
    try:
        value = float(text.lower().replace("d", "e"))  # Fortran writes 1.0D-3
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        hint = "; write it with a decimal point, not a comma" if "," in text else ""
        raise ValueError(f"{text[:40]!r} is not a finite number{hint}")
    return value


def parse_size(text: str) -> float:
    if (value := parse_number(text)) < 0:
        raise ValueError(f"{text[:40]!r} is a limit, which cannot be negative")
    return min(value, LARGEST)
