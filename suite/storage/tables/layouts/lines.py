"""What the readers of layouts share."""

import itertools
from collections.abc import Iterator, Sequence

from ....base.errors import UsageError
from ....base.wording import counted
from ..lines import Line, numbered

HEAD_CHARACTERS = 100_000  # a layout shows within these


def content(text: str) -> Iterator[Line]:
    """Yields the lines that are neither blank nor a comment, stripped."""
    stripped = ((n, line.strip()) for n, line in numbered(text))
    return ((n, line) for n, line in stripped if line and line[0] != "#")


def opening(text: str, count: int) -> list[str]:
    return [line for _, line in itertools.islice(content(text[:HEAD_CHARACTERS]), count)]


def require_cells(name: str, line: int, cells: Sequence[str], wanted: int, what: str) -> None:
    if len(cells) != wanted:
        raise UsageError(f"{name}:{line}: {counted(len(cells), 'cell')}, but {what} has {wanted}")
