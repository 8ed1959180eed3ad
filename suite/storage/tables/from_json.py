"""JSON and JSON lines: each item is a row, and what is nested in it is read in order."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...base.errors import UsageError
from ...base.wording import counted, some
from .cells import quoted
from .dialects import is_number
from .model import Table, check_size, from_cells, place

MAX_DEPTH = 8
# Numbers stay text, so that their digits can be counted and long integers survive.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
_CONTENT = re.compile(r"\S")
_FIRST_ROW = re.compile(r"\s*\[[\s\[]*+[^\[\]{}]*+\]")
_TOO_DEEP = f"a row is nested more than {MAX_DEPTH} deep"
_WORDS = {None: "null", True: "true", False: "false"}


def parse_json(text: str, name: str) -> Table:
    if row := _FIRST_ROW.match(text):  # before a row of millions takes up the memory
        check_size(name, 1, text.count(",", 0, row.end()) + 1)
    documents = dict(_documents(text, name))
    has_lines = len(documents) > 1
    items = list(documents.values()) if has_lines else _items(*documents.values())
    numbers = list(documents) if has_lines else range(1, len(items) + 1)
    rows: list[dict[str, str] | list[str]] = []
    for n, item in zip(numbers, items, strict=True):
        try:
            rows.append(_row(item))
            _check_alike(rows[-1], rows[0])
        except UsageError as error:
            raise UsageError(f"{place(name, n, has_lines)}: {error}") from None
    check_size(name, len(rows), len(rows[0]) if rows else 0)
    first = rows[0]
    names = list(first) if isinstance(first, dict) else None
    cells = [[row[key] for key in first] if isinstance(row, dict) else row for row in rows]
    if not names and len(cells) > 1 and not any(map(is_number, first)):
        names, cells, numbers = cells[0], cells[1:], numbers[1:]
    return from_cells(name, list(zip(*cells, strict=True)), names, numbers, has_lines)


def _documents(text: str, name: str) -> Iterator[tuple[int, Any]]:
    """Each top-level value, with the line on which it begins."""
    line, start, end = 1, 0, 0
    while match := _CONTENT.search(text, end):
        breaks = text.count("\n", start, match.start())
        line, start = line + breaks, match.start()
        if end and not breaks:
            raise UsageError(f"{name}:{line}: not valid JSON: more text after the value")
        try:
            document, end = _DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise UsageError(
                f"{name}:{error.lineno}: not valid JSON at column {error.colno}: {error.msg}"
            ) from None
        except RecursionError:
            raise UsageError(f"{name}:{line}: {_TOO_DEEP}") from None
        yield line, document


def _items(document: Any) -> list[Any]:
    """The rows of a single document."""
    if isinstance(document, list):
        return document if any(map(_is_nested, document)) or not document else [document]
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    tables = [value for value in lists.values() if any(map(_is_nested, value))]
    lengths = set(map(len, lists.values()))
    by_id = len(document) > 1 and all(map(_is_nested, document.values()))
    if by_id and max(lengths, default=0) < len(document) and not _name_columns(document):
        return [{"id": key, "value": value} for key, value in document.items()]
    if len(lists) > 1 and len(lengths) == 1:  # one list for each column
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    return tables[0] if len(tables) == 1 else [document]


def _name_columns(keys: dict[str, Any]) -> bool:
    """Whether the keys are words, such as qw or roll, rather than ids."""
    return all(key.isalpha() for key in keys)


def _is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _row(item: Any) -> dict[str, str] | list[str]:
    if isinstance(item, list) and set(map(type, item)) == {str}:
        return item
    cells: dict[str, str] = {}
    _flatten(item, "", cells, MAX_DEPTH)
    return cells if isinstance(item, dict) else list(cells.values())


def _flatten(value: Any, path: str, cells: dict[str, str], depth: int) -> None:
    if not _is_nested(value):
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


def _check_alike(row: dict[str, str] | list[str], first: dict[str, str] | list[str]) -> None:
    advice = "give every row the same cells (null for a missing number)"
    if isinstance(row, dict) != isinstance(first, dict):
        raise UsageError(f"lists and objects are mixed; {advice}")
    if isinstance(row, dict) and isinstance(first, dict) and row.keys() != first.keys():
        odd = some([quoted(key) for key in sorted(row.keys() ^ first.keys())])
        raise UsageError(f"this row and the first differ in {odd}; {advice}")
    if len(row) != len(first):
        raise UsageError(
            f"this row has {counted(len(row), 'cell')}, but the first has {len(first)}; {advice}"
        )
