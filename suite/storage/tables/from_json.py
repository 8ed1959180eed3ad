"""JSON and JSON lines: each item is a row, and what is nested in it is read in order."""

import itertools
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ...base.errors import UsageError
from ...base.wording import counted, some
from .cells import is_number, quoted
from .json_walking import DECODER, Container, scan, skip_space
from .rows import Rows
from .table import Table, check_size, place

MAX_DEPTH = 8
_FIRST_ROW = re.compile(r"\s*\[[\s\[]*+[^\[\]{}]*+\]")
_TOO_DEEP = f"a row is nested more than {MAX_DEPTH} deep"
_WORDS = {None: "null", True: "true", False: "false"}
_ADVICE = "give every row the same cells (null for a missing number)"

_Row = dict[str, str] | list[str]


def parse_json(text: str, name: str) -> Table:
    """Reads one document, or one row from each of several."""
    if row := _FIRST_ROW.match(text):  # before a row of millions takes up the memory
        check_size(name, 1, text.count(",", 0, row.end()) + 1)
    text = text.replace("\\u0000", "\\u0020")  # as `parse_table` does with a NUL that is no escape
    start = skip_space(text, 0)
    try:
        first, end = scan(text, start)
        if skip_space(text, end) < len(text):
            return _table(_documents(text, name), name, has_lines=True)
        return _table(enumerate(_items(first), 1), name, has_lines=False)
    except json.JSONDecodeError as error:
        raise UsageError(
            f"{name}:{error.lineno}: not valid JSON at column {error.colno}: {error.msg}"
        ) from None
    except RecursionError:
        raise UsageError(f"{name}: {_TOO_DEEP}") from None


def _table(items: Iterable[tuple[int, Any]], name: str, has_lines: bool) -> Table:
    """The table of numbered items. An object may lack keys that others have."""
    rows = Rows(name)
    keys: dict[str, str] = {}  # of all objects so far, each with an empty cell
    first: _Row | None = None
    header = None
    for n, item in items:
        try:
            row = _row(item)
            _check_alike(row, row if first is None else first)
        except UsageError as error:
            raise UsageError(f"{place(name, n, has_lines)}: {error}") from None
        if isinstance(row, dict):
            if not row.keys() <= keys.keys():
                keys |= dict.fromkeys(row, "")
                check_size(name, 1, len(keys))
            rows.add(n, list((keys | row).values()))
        elif first is None and not any(map(is_number, row)):
            header = row
        else:
            rows.add(n, row)
        if first is None:
            first = row
    return rows.table(header or list(keys), has_lines)


def _documents(text: str, name: str) -> Iterator[tuple[int, Any]]:
    """Yields each top-level value, with the line on which it begins."""
    line, start, end = 1, 0, 0
    while (following := skip_space(text, end)) < len(text):
        breaks = text.count("\n", start, following)
        line, start = line + breaks, following
        if end and not breaks:
            raise UsageError(f"{name}:{line}: not valid JSON: more text after the value")
        document, end = DECODER.raw_decode(text, start)
        yield line, document


def _items(document: Container) -> Iterable[Any]:
    """The rows of a single document."""
    if document.is_list:
        return (
            document.items() if document.is_nested or not document.length else [document.decoded()]
        )
    if _is_keyed_by_id(document):
        return ({"id": key, "value": value.decoded()} for key, value in document.members())
    lists = {k: v for k, v in document.members() if isinstance(v, Container) and v.is_list}
    if len(lists) > 1 and len({value.length for value in lists.values()}) == 1:
        columns = [value.items() for value in lists.values()]
        return (dict(zip(lists, row, strict=True)) for row in zip(*columns, strict=True))
    tables = [value for value in lists.values() if value.is_nested]
    return tables[0].items() if len(tables) == 1 else [document.decoded()]


def _is_keyed_by_id(document: Container) -> bool:
    """Whether an object holds more rows than each has cells, under keys that are not all words."""
    has_ids = False
    for key, value in document.members():
        if not isinstance(value, Container) or (value.is_list and value.length >= document.length):
            return False
        has_ids = has_ids or not key.isalpha()
    return has_ids and document.length > 1


def _row(item: Any) -> _Row:
    if isinstance(item, list) and set(map(type, item)) == {str}:
        return item
    cells: dict[str, str] = {}
    _flatten(item, "", cells, MAX_DEPTH)
    return cells if isinstance(item, dict) else list(cells.values())


def _flatten(value: Any, path: str, cells: dict[str, str], depth: int) -> None:
    if not isinstance(value, list | dict):
        cells[path] = _WORDS.get(value, value)
        return
    if not depth:
        raise UsageError(_TOO_DEEP)
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        inner = f"{path}[{key}]" if isinstance(key, int) else f"{path}.{key}" if path else key
        if isinstance(item, str):
            cells[inner] = item
        else:
            _flatten(item, inner, cells, depth - 1)


def _check_alike(row: _Row, first: _Row) -> None:
    """Refuses a list of another length, and an object that shares no key with the first."""
    if isinstance(row, dict) and isinstance(first, dict):
        if row.keys().isdisjoint(first) and (row or first):
            odd = some([quoted(key) for key in sorted(itertools.chain(row, first))])
            raise UsageError(f"this row and the first differ in {odd}; {_ADVICE}")
    elif isinstance(row, dict) or isinstance(first, dict):
        raise UsageError(f"lists and objects are mixed; {_ADVICE}")
    elif len(row) != len(first):
        raise UsageError(
            f"this row has {counted(len(row), 'cell')}, but the first has {len(first)}; {_ADVICE}"
        )
