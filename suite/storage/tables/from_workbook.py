"""An .xlsx workbook: one sheet, read as delimited text would be. A line is the sheet's row."""

import io
import re
import warnings
import zipfile
from contextlib import suppress
from datetime import timedelta
from typing import Any

from ...base.errors import UsageError, did_you_mean
from ...base.wording import some
from .cells import is_number
from .dialects import Dialect
from .from_text import parse_text
from .table import Table, check_size
from .workbook_size import check_workbook_size

ZIP_MAGIC = b"PK\x03\x04"
_BREAKS = re.compile(r'[\t\r\n"]')


def parse_workbook(data: bytes, name: str, part: str | None) -> Table:
    """The sheet called `part`, or else the one with the most numbers."""
    archive = _open_archive(data, name)
    from openpyxl import load_workbook

    try:
        check_workbook_size(archive, name, part)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            titles = [sheet.title for sheet in book.worksheets]
            sheets = {t: _as_text(book[t], name) for t in titles if part in (None, t)}
    except UsageError:
        raise
    except Exception as error:  # the reader raises whatever the damage leads it to
        raise UsageError(f"{name}: the workbook is damaged ({error})") from None
    if not sheets:
        hint = did_you_mean(part or "", titles)
        raise UsageError(f"{name}: no sheet {part!r}; it has {some(titles, 9)}.{hint}")
    title = max(sheets, key=lambda title: sheets[title][1])
    table = parse_text(sheets[title][0], name, Dialect("\t"))
    if rest := [other for other in sheets if other != title and sheets[other][1]]:
        table = table.noting(f"read the sheet {title}, not {some(rest)}; FILE#SHEET chooses one")
    return table.as_part(part)


def _open_archive(data: bytes, name: str) -> zipfile.ZipFile:
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if any(member.startswith("xl/workbook") for member in archive.namelist()):
            return archive
    raise UsageError(
        f"{name}: this is a zip archive, but no whole .xlsx workbook; "
        "save the one table as CSV or NPY"
    )


def _as_text(sheet: Any, name: str) -> tuple[str, int]:
    """Returns the sheet with tabs between its cells, and how many of those are numbers."""
    sheet.reset_dimensions()  # some writers state them wrongly
    rows, filled, numbers, width = [], 0, 0, 1
    for values in sheet.iter_rows(values_only=True):
        cells = list(map(_text, values))
        rows.append("\t".join(cells).rstrip("\t"))
        if rows[-1]:
            filled, width = filled + 1, max(width, rows[-1].count("\t") + 1)
            numbers += sum(is_number(cell) for cell in cells if cell)
            check_size(name, filled, width)
    padded = (row and row + "\t" * (width - 1 - row.count("\t")) for row in rows)
    return "\n".join(padded), numbers


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return repr(value.total_seconds())
    return "" if value is None else _BREAKS.sub(" ", str(value))
