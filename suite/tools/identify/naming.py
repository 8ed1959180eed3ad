"""What a header says of the rotations below it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from ...model.forms import Form, all_forms
from ...model.representations import REPRESENTATIONS
from ...storage.tables import Table
from ...storage.tables.headers import angle_unit, bare_name, component_groups
from .views import View

_TUM_NAMES = ("timestamp", "tx", "ty", "tz", "qx", "qy", "qz", "qw")
_ANGLE = re.compile(
    r"roll|pitch|yaw|heading|azimuth|elevation|bank|angle$"
    r"|phi|theta|psi|omega|kappa|alpha|beta|gamma|delta$"
)
_OTHER_QUANTITY = re.compile(r"rate|speed|vel|acc|dot|cov|std|var(?![_\d]|$)|err|gyr|mag(?!e)|bias")
_POSITION = re.compile(r"(?<![a-z])(pos(?!e)|trans(?!form)|lat$|lon$|[agptv]_?[xyz]$)")
_COMPONENT = re.compile(r"(.*?)\[?(\d+|[a-z])\]?")
_TURNING = re.compile(r"rot|eul|rpy|ypr|angle|att|orient|^r_?$")
_ROWS_FOR_SIGNS = 20  # with fewer, a column may stay positive by chance


@dataclass(frozen=True)
class Statement:
    """The parts of a form that a header gives, or a well-known layout suggests."""

    order: str | None = None
    unit: str | None = None
    by_header: bool = True

    def objections(self, form: Form) -> list[tuple[str, str | None]]:
        """What is stated, and what `form` has in its place."""
        pairs = (self.order, form.order), (self.unit, form.unit)
        return [(stated, own) for stated, own in pairs if stated not in (None, own) and stated]


@lru_cache(maxsize=256)
def statement(view: View) -> Statement:
    names = _names(view.table, view.columns)
    forms = _arrangements(view.kind)
    order = next(
        (f.order for f in forms if view.columns in component_groups(names, f.columns)), None
    )
    angles = [view.columns[n] for n in view.representation.angle_columns]
    units = {angle_unit(names[column]) for column in angles if names} - {None}
    return Statement(order, units.pop() if len(units) == 1 else None, bool(view.table.names))


def _names(table: Table, columns: Sequence[int]) -> dict[int, str]:
    names = table.names or (_TUM_NAMES if table.width == len(_TUM_NAMES) else None)
    return {n: names[n] for n in columns} if names else {}


@cache
def _arrangements(kind: str) -> list[Form]:
    return list({form.order: form for form in all_forms(kind)}.values())


def named_views(table: Table, columns: Sequence[int], kind: str) -> list[View]:
    """The columns whose names are this kind's components: as given, if that is an order of it."""
    forms, places = _arrangements(kind), {column: n for n, column in enumerate(columns)}
    names = _names(table, columns)
    views = []
    for group in component_groups(names, forms[0].columns):
        by_name = dict(zip(forms[0].columns, group, strict=True))
        orders = [tuple(by_name[part] for part in form.columns) for form in forms]
        given = tuple(sorted(group, key=places.__getitem__))
        views.append(View(table, kind, given if given in orders else group))
    return views


def related_columns(table: Table, pool: Sequence[int]) -> Iterator[tuple[list[int], bool]]:
    """Columns whose names belong together, and whether those names speak of rotations."""
    angles: dict[str, list[int]] = defaultdict(list)
    parts: dict[str, dict[str, int]] = defaultdict(dict)
    for column in pool if table.names else ():
        name = bare_name(table.names[column]) if table.names else ""
        if _OTHER_QUANTITY.search(name):
            continue
        if _ANGLE.search(name):
            angles[_ANGLE.sub("", name)].append(column)
        elif match := _COMPONENT.fullmatch(name):
            parts[match[1]][match[2].zfill(3)] = column
    yield from ((columns, True) for columns in angles.values() if len(columns) == 3)
    for stem, by_part in parts.items():
        is_called = _is_called(stem, len(by_part)) or (stem == "a" and max(by_part).isdigit())
        yield [by_part[part] for part in sorted(by_part)], is_called


def _is_called(stem: str, size: int) -> bool:
    patterns = [r.names.usual for r in REPRESENTATIONS.values() if r.size == size]
    words = re.findall("[a-z]+", stem)
    return bool(_TURNING.search(stem)) or any(re.fullmatch(p, w) for p in patterns for w in words)


def names_something_else(view: View) -> bool:
    """Whether the header calls these columns a rate, a position or the like."""
    names = list(map(bare_name, view.names or ()))
    return any(_OTHER_QUANTITY.search(name) or _POSITION.search(name) for name in names)


def has_unrelated_names(view: View) -> bool:
    """Whether there is a header, and its names differ by more than a last letter or number."""
    stems = set()
    for name in map(bare_name, view.names or ()):
        component = _COMPONENT.fullmatch(name)
        stems.add(component[1] if component else name)
    return len(stems) > 1


def suggested_orders(view: View) -> Iterator[tuple[str, str]]:
    """The orders that the numbers hint at, by where a rotation that is near none has its 1."""
    rows, forms = view.typical_numbers(), _arrangements(view.kind)
    if not (view.representation.has_either_sign and len(rows)):
        return
    never_negative = np.flatnonzero((rows >= 0).all(axis=0) & rows.any(axis=0)).tolist()
    sizes = np.abs(rows).mean(axis=0)
    for form in forms:
        column = int(np.argmax([view.representation.identity[n] for n in form.layout]))
        word, order = "last" if column else "first", str(form.order)
        if len(rows) >= _ROWS_FOR_SIGNS and never_negative == [column]:
            yield order, f"only the {word} number is never negative, which suggests {order}"
        elif sizes[column] > 2 * np.delete(sizes, column).max():
            yield order, f"the {word} number is by far the largest: {order}, if the turns are small"
