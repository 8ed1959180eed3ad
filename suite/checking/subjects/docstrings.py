"""Finds a function's description, and what it says of each parameter and of the result."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ...base.errors import UsageError
from ...storage.files import MEBIBYTE, read_bytes
from ..plans.members import Span

_LARGEST_SOURCE = 8 * MEBIBYTE  # a larger file is a bundle, whose comments are gone anyway
_LONGEST_COMMENT = 120  # lines
_DECORATION = re.compile(r"^\s*(/\*+!?|//+!?|\*+(?!/))\s?|[ *]*\*/\s*$")
_INLINE_TAG = re.compile(r"(?<=\S) +(?=[@\\](param|returns?)\b|:(param|returns?)\b)")

# The lines that start a part, as NumPy, Google, Sphinx, JSDoc and Doxygen write them.
_ARGUMENTS = re.compile(r"(?i)\W*(args|arguments|parameters|params|inputs?)\W*$")
_RESULT = re.compile(r"(?i)\W*(returns?|outputs?)\W*(:.*)?$|\s*[@\\:](returns?|rtype)\b")
_ASIDE = re.compile(
    r"(?i)\W*(examples?|notes?|see ?also|references?|raises|warnings?|todo)\W*(:.*)?$"
    r"|\s*(>>>|```|\.\. |[@\\:](example|see|note|throws|raises|code))"
)
_TAGGED = (
    r"[@\\:](?:param|type|arg)\s*(?:\[[a-z, ]*\]|\{.*?\}+)?\s*(?:\S+\s+(?=\w+:))?\[?({names})\b"
)
_LISTED = r"[-*`\s]*({names})[*`]*\s*(?:[:(=]|-+\s|\s\s)"


@dataclass(frozen=True)
class Description:
    """The parts of a docstring or comment. Examples, notes and references are left out."""

    prose: str
    parameters: Mapping[str, str]
    result: str


def description_of(doc: str, parameters: Collection[str]) -> Description:
    """Cut a docstring or comment into its parts, given the names of the function's parameters."""
    name = "|".join(re.escape(x) for x in parameters if x) or r"\Z."
    names = rf"(?:{name})(?:\s*,\s*(?:{name}))*"
    tagged, listed = (re.compile(r"\s*" + x.replace("{names}", names)) for x in (_TAGGED, _LISTED))
    prose: list[str] = []
    result: list[str] = []
    by_name: dict[str, list[str]] = {}
    parts, depth, follows_gap = [prose], 0, False  # which get the line; and the first one's indent
    for line in _INLINE_TAG.sub("\n", doc).splitlines():
        indent = len(line) - len(line.lstrip())
        may_list = bool(parts) and parts[0] is not result
        if entry := tagged.match(line) or (may_list and listed.match(line)):
            parts = [by_name.setdefault(x.strip(), []) for x in entry[1].split(",")]
            depth = indent
        elif _RESULT.match(line):
            parts, depth = [result], indent
        elif _ASIDE.match(line):
            parts = []
        elif _ARGUMENTS.match(line) or (parts and follows_gap and indent <= depth):
            parts = [prose]
        for part in parts:
            part.append(line.strip())
        follows_gap = not line.strip()
    texts = {name: "\n".join(lines).strip() for name, lines in by_name.items()}
    return Description("\n".join(prose).strip(), texts, "\n".join(result).strip())


def doc_from(sent: str | None, span: Span | None) -> str:
    """Return the docstring that a worker sent; None stands for the comment above a definition."""
    return comment_above(span.file, span.first) if span and sent is None else sent or ""


def comment_above(file: str, line: int) -> str:
    """Return the `/* */` or `//` comment that ends just above a line, without its marks."""
    above = source_lines(file)[max(line - 1 - _LONGEST_COMMENT, 0) : line - 1]
    if above and above[-1].rstrip().endswith("*/"):
        start = max((n for n, text in enumerate(above) if "/*" in text), default=None)
        is_own = start is not None and above[start].lstrip().startswith("/*")
        comment = above[start:] if is_own else []
    else:
        code = (n for n, text in enumerate(above, 1) if not text.lstrip().startswith("//"))
        comment = above[max(code, default=0) :]
    return "\n".join(_DECORATION.sub("", text) for text in comment).strip()


@lru_cache(maxsize=16)  # the functions of a file come together
def source_lines(file: str) -> Sequence[str]:
    """Return the lines of a source file, or none if it cannot be read."""
    try:
        return read_bytes(Path(file), _LARGEST_SOURCE).decode("utf-8-sig", "replace").split("\n")
    except UsageError:
        return ()
