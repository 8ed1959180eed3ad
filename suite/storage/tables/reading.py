"""Tells a table's format from its content, whatever the file is called."""

import os
import re
from pathlib import Path

from ...base.errors import UsageError
from ..files import MEBIBYTE, decode_text, read_bytes
from .from_json import parse_json
from .from_mat import is_mat, parse_mat
from .from_npy import NPY_MAGIC, parse_npy
from .from_text import parse_text
from .from_workbook import ZIP_MAGIC, parse_workbook
from .layouts import READERS
from .table import Table

MAX_BYTES = 256 * MEBIBYTE
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or CSV",
    b"MATLAB 7.3": "a MAT-file of version 7.3; save it again with save(..., '-v7')",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # as a serial console leaves them in a log
_LEAD = re.compile(r"(?:\s*+(?:#|%|//|```).*+)*+")  # comments, or the fence of a pasted block
# A log line such as "[INFO] start" or "[12:00] start" also begins with a bracket.
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null|NaN)\s*,))')
_PRINTED_ARRAY = re.compile(r"\s*\[+ *[\d.eE+-]+ +[\d.+-]")  # as NumPy prints one: no commas


def split_part(path: str) -> tuple[str, str | None]:
    """FILE#PART names a sheet, variables, a segment or a sort of record within a file."""
    for end in [len(path), *(m.start() for m in reversed(list(re.finditer("#", path))))]:
        if os.path.exists(path[:end]):
            return path[:end], path[end + 1 :] or None
    return path, None


def read_table(path: Path) -> Table:
    """Raises `UsageError` with the place and the cause if the file is no table, or is ambiguous."""
    name, part = split_part(str(path))
    data = read_bytes(Path(name), MAX_BYTES)
    table = _parse_binary(data, name, part)
    if table is None:
        # A code page can only garble titles and names: digits are ASCII in all of them.
        text = decode_text(data, name, legacy_encoding="cp1252")
        del data  # as large as the text
        table = parse_table(text, name, part)
    if table.part != part:
        raise UsageError(f"{name}: it holds just one table, so leave out #{part}")
    return table


def _parse_binary(data: bytes, name: str, part: str | None) -> Table | None:
    """The table in a binary format; None if the data are in none that is known."""
    if data.startswith(NPY_MAGIC):
        return parse_npy(data, name)
    if data.startswith(ZIP_MAGIC):
        return parse_workbook(data, name, part)
    if is_mat(data):
        return parse_mat(data, name, part)
    for magic, advice in _FOREIGN.items():
        if data.startswith(magic):
            raise UsageError(f"{name}: this is {advice}")
    return None


def parse_table(text: str, name: str, part: str | None = None) -> Table:
    """A table from any kind of text; `name` is what messages call it."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined have a mark each, and fixed-width exports pad their cells with NUL.
    text = _COLOUR.sub("", text.replace("\ufeff", "").replace("\0", " "))
    lead = _LEAD.match(text)
    assert lead
    if _JSON_START.match(text, lead.end()) and not _PRINTED_ARRAY.match(text, lead.end()):
        body = text[lead.end() :].rstrip().removesuffix("```")
        return parse_json("\n" * lead[0].count("\n") + body, name)
    for read in READERS:
        if table := read(text, name, part):
            return table
    return parse_text(text, name)
