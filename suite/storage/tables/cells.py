"""One cell's number, as C, Fortran, MATLAB, spreadsheets and others print it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...base.arrays import Bools, Floats

SPREADSHEET_ERROR = r"#(?:N/A|NUM!|DIV/0!|VALUE!|REF!|NAME\?|NULL!)"
_LONGEST_NUMBER = 1200  # a float64 written out in full has up to 1,077 characters
_LONGEST_QUOTE = 40
_FULL_WIDTH = {chr(0xFEE0 + code): chr(code) for code in range(ord("!"), ord("~") + 1)}
_MINUS_SIGNS = dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
_TO_ASCII = str.maketrans(_FULL_WIDTH | _MINUS_SIGNS | {"\u221e": "inf"})
_DECIMAL = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[edq]|\*\^)([+-]?\d+))?", re.ASCII)
_DECIMAL_WITH_POINT = re.compile(r" *-?\d+(?:\.\d*)?(?:[eE][+-]?\d+)? *", re.ASCII)
# Fortran drops the letter before an exponent of three digits: 0.1234-100.
_BARE_EXPONENT = re.compile(r"([+-]?\d?\.\d+)([+-]\d{3})", re.ASCII)
_HEX = re.compile(r"[+-]?0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)p[+-]?\d+", re.ASCII)
_NAN = re.compile(
    rf"[+-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)[\de+]*)|n/?a|null|none|indeterminate"
    rf"|\*{{3,}}|{SPREADSHEET_ERROR}",
    re.IGNORECASE,
)
_INFINITY = re.compile(r"([+-]?)(?:inf(?:inity)?|1\.#inf[\de+]*)")
# Thousands marks; but one point or comma alone is a decimal mark.
_GROUPED = re.compile(
    r"(?![+-]?\d+[.,]\d+$)[+-]?[1-9]\d{0,2}([,.'\u2019\xa0\u202f])\d{3}(?:\1\d{3})*"
    r"(?:(?!\1)[.,]\d+)?"
)
_TRAILING_MINUS = re.compile(r"[\d.,]*\d-")
_UNSIGNED = r"(?:[\d.]+(?:e[+-]?\d+)?|nan|inf)"
_COMPLEX = re.compile(rf"\(?([+-]?{_UNSIGNED})[+-]{{1,2}}({_UNSIGNED})[ij]\)?")
_LOOSE_IMAGINARY = re.compile(rf"(?<=[\d.nNf]) +([+-]) +(?={_UNSIGNED}[ij]\b)", re.IGNORECASE)


def plain(cell: str) -> str:
    """The cell in lower case, with an ASCII sign, a decimal point and no thousands marks.

    Of a complex number, the real part if that is all there is to it, and otherwise "nan".
    """
    text = cell.strip().lstrip("'").lower()
    if not text.isascii():
        text = text.translate(_TO_ASCII).removesuffix("°").rstrip()
    if text.endswith("-") and _TRAILING_MINUS.fullmatch(text):
        text = f"-{text[:-1]}"
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if text.endswith(("i", "j", ")")) and (parts := _COMPLEX.fullmatch(text)):
        return "nan" if parts[2].partition("e")[0].strip("0.") else parts[1]
    return text


def is_complex(cell: str) -> bool:
    """Whether it has an imaginary part that is not zero."""
    return bool(_COMPLEX.fullmatch(cell.strip().lower())) and plain(cell) == "nan"


def close_up_complex(text: str) -> str:
    """Octave displays 1 + 0i, which is one cell."""
    return _LOOSE_IMAGINARY.sub(r"\1", text) if "0i" in text or "0j" in text else text


def decimal_parts(cell: str) -> tuple[str, str | None] | None:
    """The mantissa and exponent of a decimal number; None for anything else."""
    text = plain(cell)
    match = _DECIMAL.fullmatch(text) or _BARE_EXPONENT.fullmatch(text)
    return (match[1], match[2]) if match else None


def number(cell: str) -> float | None:
    """The nearest float, or None if the cell is not a number."""
    if len(cell) > _LONGEST_NUMBER:
        return None
    if _DECIMAL_WITH_POINT.fullmatch(cell):  # as nearly all are
        return float(cell)
    if parts := decimal_parts(cell):
        return float(f"{parts[0]}e{parts[1] or 0}")
    text = plain(cell)
    if _HEX.fullmatch(text):
        try:
            return float.fromhex(text)
        except OverflowError:
            return -math.inf if text.startswith("-") else math.inf
    if infinity := _INFINITY.fullmatch(text):
        return float(f"{infinity[1]}inf")
    return math.nan if _NAN.fullmatch(text) else None


def is_number(cell: str) -> bool:
    return number(cell) is not None


def read_column(cells: Sequence[str]) -> tuple[Floats, Bools]:
    """The values, and which cells hold text that is not a number."""
    values = _read_uniform(cells)
    if values is not None:
        return values, np.zeros(len(cells), dtype=bool)
    known = {cell: number(cell) if cell.strip() else math.nan for cell in set(cells)}
    found = [known[cell] for cell in cells]
    return np.array(found, dtype=float), np.array([value is None for value in found])


def _read_uniform(cells: Sequence[str]) -> Floats | None:
    """The fast path, for a column all in one of the common notations."""
    joined = "\n".join(cells)
    if "_" in joined or not joined.isascii():  # `float` would take 1_2 for 12
        return None
    with suppress(ValueError):
        return np.fromiter(map(float, cells), float, len(cells))
    joined = joined.lower().replace(",", ".")
    is_hex = joined.count("0x") == joined.count("p") == len(cells)
    parts = (joined if is_hex else joined.replace("d", "e")).split("\n")
    if len(parts) == len(cells):
        with suppress(ValueError, OverflowError):
            return np.fromiter(map(float.fromhex if is_hex else float, parts), float, len(cells))
    return None


def quoted(cell: str) -> str:
    """A cell for a message: short, and with nothing in it that a terminal would obey."""
    text = cell.strip()
    return repr(text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}...")
