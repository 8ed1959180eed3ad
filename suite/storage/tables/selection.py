"""Columns as a user lists them: `5-8`, `8,5..7`, `qx:qw`, `roll,pitch,yaw`."""

import re
from collections.abc import Sequence

from ...base.errors import UsageError, did_you_mean
from .headers import bare_name
from .table import Table


def select_columns(table: Table, selection: str) -> tuple[int, ...]:
    """Indices from 0, in the order given."""
    columns = [n for item in selection.split(",") for n in _item(table, item.strip())]
    if len(set(columns)) < len(columns):
        raise UsageError(f"{table.name}: {selection!r} names a column twice")
    return tuple(columns)


def _item(table: Table, item: str) -> Sequence[int]:
    """One column, a range with both ends included, or all the components of one name."""
    if (single := _column(table, item)) is not None:
        return [single]
    for dash in re.finditer(r"(?<=.)(\.\.|-|:)(?=.)", item):
        first, last = _column(table, item[: dash.start()]), _column(table, item[dash.end() :])
        if first is not None and last is not None:
            step = 1 if first <= last else -1
            return range(first, last + step, step)
    names = table.names or ()
    part = re.compile(rf"(.*\.)?{re.escape(item.lower())}([._]?[^\W_]|[._]?\d+|(\[\d+\])+)")
    group = [n for n, name in enumerate(names) if part.fullmatch(bare_name(name))]
    if item and len(group) > 2:
        return group
    hint = did_you_mean(item, names) if names else " It has no header."
    raise UsageError(
        f"{table.name}: no column or range {item!r}; columns count from 1 to {table.width}.{hint}"
    )


def _column(table: Table, word: str) -> int | None:
    """By number, by name, by name without case and unit, or by the end of a dotted name."""
    if re.fullmatch("[0-9]{1,9}", word) and int(word) <= table.width:
        return int(word) - 1 if int(word) else None
    names, wanted = table.names or (), word.lower()
    if word in names:
        return names.index(word)
    bare = [bare_name(name) for name in names if word]
    for hits in ([x == wanted for x in bare], [x.endswith(f".{wanted}") for x in bare]):
        if sum(hits) > 1:
            raise UsageError(f"{table.name}: several columns are called {word!r}; give a number")
        if any(hits):
            return hits.index(True)
    return None
