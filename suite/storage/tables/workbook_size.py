"""Refuses a workbook that is over the limits, in a fraction of the time that reading it takes."""

import posixpath
import re
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

from ...base.errors import UsageError
from ..files import MEBIBYTE
from .table import check_size

_MOST_UNPACKED = 512 * MEBIBYTE
_PIECE = MEBIBYTE
_SEARCHED = 1 << 15  # bytes of each piece, for the columns in use
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})\d+"[^<>/]*><(?:v|is)>')
_FILLED_ROW_ENDS = (b"</v></c></row>", b"</is></c></row>")


def check_workbook_size(archive: ZipFile, name: str, part: str | None) -> None:
    """Refuses the archive if it, or a sheet that would be read, is too large for sure."""
    if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
        raise UsageError(f"{name}: unpacks to over the limit of {_MOST_UNPACKED // MEBIBYTE} MiB")
    for title, member in _sheets(archive):
        if part in (None, title):
            with archive.open(member) as sheet:
                _check_sheet(sheet, name)


def _sheets(archive: ZipFile) -> Iterator[tuple[str, str]]:
    """Yields each sheet's title, and the member of the archive that holds it."""
    listings = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    members = set(archive.namelist())
    if not members.issuperset(listings):
        return
    book, links = (ElementTree.fromstring(archive.read(listing)) for listing in listings)
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in book.iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        member = posixpath.join("/xl", targets.get(link, "")).lstrip("/")
        if member in members:
            yield sheet.get("name", ""), member


def _check_sheet(sheet: IO[bytes], name: str) -> None:
    """Counts marks in the XML without parsing it, which may find too few but never too many."""
    cells, rows, width = 0, 0, 1
    while piece := sheet.read(_PIECE):
        cells += piece.count(b"</v>") + piece.count(b"</is>")
        rows += sum(map(piece.count, _FILLED_ROW_ENDS))
        letters = set(_FILLED_CELL.findall(piece, 0, _SEARCHED))
        width = max([width, *map(_column_number, letters)])
        check_size(name, max(rows, 1), width)
        check_size(name, max(cells, 1), 1)


def _column_number(letters: bytes) -> int:
    """A is 1, Z is 26 and AA is 27."""
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters)))
