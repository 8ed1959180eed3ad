"""The text that Octave's `save` writes unless it is told otherwise: variables under `# name:`."""

import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....base.errors import UsageError
from ..table import MAX_CELLS, Table, check_size
from ..variables import from_variables
from .lines import HEAD_CHARACTERS

_VARIABLE = re.compile(
    r"^# name: (\S+)[ \t]*\n# type: (?:global )?(.*\S)[ \t]*\n((?:#.*\n)*)", re.MULTILINE
)
_NUMERIC = re.compile(r"(float |u?int\d+ )?(complex )?(matrix|scalar)")
_RANGE = re.compile(r"(double_)?range")
_SIZE = re.compile(r"# (?:rows|columns): (\d+)")
_WORD = re.compile(r"[^\s,()]+")  # a complex number is (real,imaginary)


def read(text: str, name: str, part: str | None) -> Table | None:
    if not _VARIABLE.search(text, 0, HEAD_CHARACTERS):
        return None
    check_size(name, text.count(" ") + 1, 1)
    heads = list(_VARIABLE.finditer(text))
    if len(heads) == 1 and heads[0][2] == "matrix" and "# rows" in heads[0][3] and not part:
        return None  # a plain table below its comments
    variables: dict[str, NDArray[Any]] = {}
    for head, end in zip(heads, [*(h.start() for h in heads[1:]), len(text)], strict=True):
        key = head[1] if head[1] not in variables else f"{head[1]}_{len(variables)}"
        try:
            if _NUMERIC.fullmatch(head[2]):
                variables[key] = _array(head[2], head[3], text[head.end() : end])
            elif _RANGE.fullmatch(head[2]):
                variables[key] = _range(text[head.end() : end])
        except (ValueError, ArithmeticError):
            line = text.count("\n", 0, head.start()) + 1
            raise UsageError(f"{name}:{line}: this variable is damaged or cut short") from None
    return from_variables(name, variables, part)


def _array(kind: str, sizes: str, body: str) -> NDArray[Any]:
    """A matrix stands row by row. Under `ndims`, the shape comes first, then column by column."""
    shape, by_columns = _SIZE.findall(sizes) or [1, 1], "# ndims" in sizes
    if by_columns:
        first, _, body = body.partition("\n")
        shape = first.split()
    words = (word[0] for word in _WORD.finditer(body))
    flat: NDArray[Any] = np.fromiter((math.nan if w == "NA" else float(w) for w in words), float)
    if "complex" in kind:
        flat = flat.view(complex)
    return flat.reshape(list(map(int, shape)), order="F" if by_columns else "C")


def _range(body: str) -> NDArray[Any]:
    base, limit, step = map(float, body.split()[:3])
    count = math.floor((limit - base) / step * (1 + 1e-14)) + 1
    return (base + step * np.arange(count if count <= MAX_CELLS else 0))[None]
