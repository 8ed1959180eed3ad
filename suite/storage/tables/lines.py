"""The lines of a text, one at a time, and which of them have content."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import TypeVar

from .cells import SPREADSHEET_ERROR

Item = TypeVar("Item")
Line = tuple[int, str]  # its number from 1, and its text

SAMPLE_LINES = 40
_LINES_TO_SAMPLE_FROM = 10 * SAMPLE_LINES
_PIECE = 1 << 16  # characters that are split into lines at once
_COMMENT = re.compile(rf'\s*"?(?!{SPREADSHEET_ERROR})(?:#|%|//)+')
_REMARK = re.compile(r"(?<=[\d\s])\s(?:#|%|//)\s.*")
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_CAPTION = re.compile(r"\s*\w+[(:,\d){}]* = *")  # as in ans(:,:,2) =, above a displayed matrix
_FILLER = ' \t,;|"\xa0\x0c\x1a'


def numbered(text: str) -> Iterator[Line]:
    """Yields every line, without holding them all."""
    return enumerate(itertools.chain.from_iterable(_pieces(text)), 1)


def _pieces(text: str) -> Iterator[list[str]]:
    start = 0
    while (end := text.find("\n", start + _PIECE)) >= 0:
        yield text[start:end].split("\n")
        start = end + 1
    yield text[start:].split("\n")


def content_of(line: str) -> str:
    """The line without a remark at its end; nothing of a comment, a caption or a blank row."""
    if "#" in line or "%" in line or "//" in line:
        if _COMMENT.match(line):
            return ""
        if '"' not in line:
            line = _REMARK.sub("", line)
    if "=" in line and (_CAPTION.fullmatch(line) or SEPARATOR_LINE.fullmatch(line)):
        return ""
    return line if line.strip(_FILLER) else ""


def with_content(text: str) -> Iterator[Line]:
    """Yields the `content_of` each line that has any."""
    for n, line in numbered(text):
        if content := content_of(line):
            yield n, content


def last_comment(text: str, before: int) -> str | None:
    """The nearest comment above that line, without its mark."""
    comment = None
    for _, line in itertools.islice(numbered(text), before - 1):
        if mark := _COMMENT.match(line):
            opening_quote = '"' if '"' in mark[0] else ""
            comment = opening_quote + line[mark.end() :]
    return comment


def sample_lines(text: str, most: int = SAMPLE_LINES) -> Sequence[str]:
    """Lines from all over the text that may be data, the last first."""
    lines = [line for _, line in itertools.islice(with_content(text), _LINES_TO_SAMPLE_FROM)]
    if len(lines) == _LINES_TO_SAMPLE_FROM:
        # An odd count, so as not to keep step with a text of lines that are all alike.
        places = range(0, len(text), len(text) // (_LINES_TO_SAMPLE_FROM + 1))
        found = (content_of(_line_after(text, place)) for place in places)
        lines = list(filter(None, found)) or lines
    return spread([line for line in lines if re.search(r"\d", line)], most)


def _line_after(text: str, place: int) -> str:
    start = text.find("\n", place) + 1
    end = text.find("\n", start)
    return text[start:end] if 0 < start <= end else ""


def spread(items: Sequence[Item], most: int = SAMPLE_LINES) -> Sequence[Item]:
    """Between `most` and twice as many items at even steps, or all; the last first."""
    return items[:: -max(len(items) // most, 1)]
