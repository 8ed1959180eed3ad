"""An .xlsx workbook: one sheet, read as delimited text would be. A line is the sheet's row."""

import io
import re
import warnings
import zipfile
from datetime import timedelta
from typing import Any

from ...base.errors import UsageError, did_you_mean
from ...base.wording import some
from ..files import MEBIBYTE
from .cells import number
from .from_text import parse_text
from .model import Table, check_size

ZIP_MAGIC = b"PK\x03\x04"
_MOST_UNPACKED = 512 * MEBIBYTE
_BREAKS = re.compile(r'[\t\r\n"]')


def parse_workbook(data: bytes, name: str, part: str | None) -> Table:
    """The sheet called `part`, or else the one with the most numbers."""
    _require_workbook(data, name)
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            titles = [sheet.title for sheet in book.worksheets]
            sheets = {t: _lines(book[t], name) for t in titles if part in (None, t)}
    except UsageError:
        raise
    except Exception as error:  # the reader raises whatever the damage leads it to
        raise UsageError(f"{name}: the workbook is damaged ({error})") from None
    if not sheets:
        hint = did_you_mean(part or "", titles)
        raise UsageError(f"{name}: no sheet {part!r}; it has {some(titles, 9)}.{hint}")
    title = max(sheets, key=lambda title: sheets[title][1])
    table = parse_text("\n".join(sheets[title][0]), name, delimiter="\t")
    if rest := [other for other in sheets if other != title and sheets[other][1]]:
        table = table.noting(f"read the sheet {title}, not {some(rest)}; FILE#SHEET chooses one")
    return table.as_part(part)


def _require_workbook(data: bytes, name: str) -> None:
    try:
        sizes = {m.filename: m.file_size for m in zipfile.ZipFile(io.BytesIO(data)).infolist()}
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        sizes = {}
    if not any(member.startswith("xl/workbook") for member in sizes):
        raise UsageError(
            f"{name}: this is a zip archive, but no whole .xlsx workbook; "
            "save the one table as CSV or NPY"
        )
    if sum(sizes.values()) > _MOST_UNPACKED:
        raise UsageError(f"{name}: unpacks to over the limit of {_MOST_UNPACKED // MEBIBYTE} MiB")


def _lines(sheet: Any, name: str) -> tuple[list[str], int]:
    """Also how many numbers there are."""
    sheet.reset_dimensions()  # some writers state them wrongly
    rows, numbers, width = [], 0, 1
    for values in sheet.iter_rows(values_only=True):
        rows.append("\t".join(cells := list(map(_text, values))).rstrip("\t"))
        numbers += sum(
            isinstance(value, int | float) or number(cell) is not None
            for value, cell in zip(values, cells, strict=True)
            if cell
        )
        check_size(name, len(rows), width := max(width, rows[-1].count("\t") + 1))
    return [row + "\t" * (width - 1 - row.count("\t")) for row in rows], numbers


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return repr(value.total_seconds())
    return "" if value is None else _BREAKS.sub(" ", str(value))
