"""Tells a table's format from its content, whatever the file is called."""

import re
from pathlib import Path

from ...base.errors import UsageError
from ..files import MEBIBYTE, decode_text, read_bytes
from .from_json import parse_json
from .from_npy import NPY_MAGIC, parse_npy
from .from_text import parse_text
from .model import Table

MAX_BYTES = 256 * MEBIBYTE
_FOREIGN = {
    b"PK\x03\x04": "a zip archive (a workbook or NPZ); save the one table as CSV or NPY",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"MATLAB 5.0": "a MAT-file; write the matrix as text with writematrix",
    b"MATLAB 7.3": "a MAT-file; write the matrix as text with writematrix",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}
_LEAD = re.compile(r"(?:\s*+(?:#|%|//|```).*+)*+")  # comments, or the fence of a pasted block
# A log line such as "[INFO] start" or "[12:00] start" also begins with a bracket.
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null|NaN)\s*,))')


def read_table(path: Path) -> Table:
    """Raises `UsageError` with the place and the cause if the file is no table, or is ambiguous."""
    name, data = str(path), read_bytes(path, MAX_BYTES)
    if data.startswith(NPY_MAGIC):
        return parse_npy(data, name)
    for magic, advice in _FOREIGN.items():
        if data.startswith(magic):
            raise UsageError(f"{name}: this is {advice}")
    # A code page can only garble titles and names: digits are ASCII in all of them.
    return parse_table(decode_text(data, name, legacy_encoding="cp1252"), name)


def parse_table(text: str, name: str) -> Table:
    """A table from delimited text or JSON; `name` is what messages call it."""
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    lead = _LEAD.match(text)
    assert lead
    if not _JSON_START.match(text, lead.end()):
        return parse_text(text, name)
    body = text[lead.end() :].rstrip().removesuffix("```")
    return parse_json("\n" * lead[0].count("\n") + body, name)
