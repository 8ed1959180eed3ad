"""What the readers of layouts share."""

import itertools
import re
from collections.abc import Iterator, Sequence

from ....base.errors import UsageError
from ....base.wording import counted
from ..model import Table, check_size, from_cells

HEAD_CHARACTERS = 100_000  # a layout shows within these
_LINE = re.compile(r"^.*$", re.MULTILINE)

Rows = dict[int, list[str]]  # cells by line number


def numbered(text: str) -> Iterator[tuple[int, str]]:
    """Every line, stripped, one at a time."""
    return enumerate((match[0].strip() for match in _LINE.finditer(text)), 1)


def content(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor a comment."""
    return ((n, line) for n, line in numbered(text) if line and line[0] != "#")


def opening(text: str, count: int) -> list[str]:
    return [line for _, line in itertools.islice(content(text[:HEAD_CHARACTERS]), count)]


def require_cells(name: str, line: int, cells: Sequence[str], wanted: int, what: str) -> None:
    if len(cells) != wanted:
        raise UsageError(f"{name}:{line}: {counted(len(cells), 'cell')}, but {what} has {wanted}")


def from_rows(name: str, rows: Rows, names: Sequence[str], notes: Sequence[str] = ()) -> Table:
    check_size(name, len(rows), len(names))
    columns = list(zip(*rows.values(), strict=True))
    return from_cells(name, columns, names, list(rows)).noting(*notes)
