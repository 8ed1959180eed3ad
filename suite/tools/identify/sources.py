"""What A and B may be: a file, some columns of a file, or typed numbers."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...base.errors import UsageError, did_you_mean
from ...base.wording import counted
from ...model.representations import REPRESENTATIONS
from ...storage.tables import Table, read_table, select_columns
from ...storage.tables.model import from_cells

_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf)", re.IGNORECASE)
_SEPARATORS = re.compile(r"[\s,;()\[\]]+")
_ANY_KIND = ("any", "auto", "")
_UNSPLITTABLE = (3, 4, 9, 16)  # loose numbers that can only be one rotation


@dataclass(frozen=True, eq=False)
class Source:
    table: Table
    columns: tuple[int, ...] | None  # None: they are to be found
    kind: str | None


def parse_kinds(text: str | None) -> list[str | None]:
    """None stands for any kind."""
    words = [] if text is None else text.lower().replace("-", "_").replace(" ", "").split(",")
    for word in words:
        if word not in (*REPRESENTATIONS, *_ANY_KIND):
            raise UsageError(
                f"--kinds: unknown kind {word!r}; choose from {', '.join(REPRESENTATIONS)}, any."
                + did_you_mean(word, REPRESENTATIONS)
            )
    return [None if word in _ANY_KIND else word for word in words]


def open_sources(arguments: Sequence[str], kinds: Sequence[str | None]) -> list[Source]:
    """One source or two. Two have equally many rows."""
    arguments = _regroup(arguments, kinds)
    if kinds and len(kinds) != len(arguments):
        wanted = "one kind" if len(arguments) == 1 else "two kinds, as in quat,euler"
        raise UsageError(f"--kinds needs {wanted}")
    tables: dict[str, Table] = {}
    sources = [
        Source(*_open(argument, letter, tables), kind)
        for argument, letter, kind in zip(arguments, "AB", kinds or [None, None], strict=False)
    ]
    first, last = sources[0].table, sources[-1].table
    if len(first) != len(last):
        raise UsageError(
            f"{first.name} has {counted(len(first), 'row')} but {last.name} has {len(last):,}; "
            "both must hold the same rotations row by row, so cut or resample them to match"
        )
    return sources


def _typed(argument: str) -> list[str] | None:
    words = [word for word in _SEPARATORS.split(argument.replace("\u2212", "-")) if word]
    are_numbers = all(map(_NUMBER.fullmatch, words)) and not os.path.exists(argument)
    return words if are_numbers else None


def _regroup(arguments: Sequence[str], kinds: Sequence[str | None]) -> Sequence[str]:
    """Numbers typed without quotes are joined, and split by the size of the first kind."""
    if len(arguments) in (1, 2):
        return arguments
    typed = [_typed(argument) for argument in arguments]
    if not arguments or None in typed:
        raise UsageError("give one or two files, FILE:COLUMNS, or lists of numbers in quotes")
    words = [word for part in typed for word in part or ()]
    if len(kinds) == 2 and kinds[0] and len(words) > (size := REPRESENTATIONS[kinds[0]].size):
        return [" ".join(words[:size]), " ".join(words[size:])]
    if len(kinds) == 1 or len(words) in _UNSPLITTABLE:
        return [" ".join(words)]
    raise UsageError(
        'where does A end? Put each in quotes, as in "0 0 0.7071 0.7071" "90 0 0", or give --kinds'
    )


def _open(
    argument: str, letter: str, tables: dict[str, Table]
) -> tuple[Table, tuple[int, ...] | None]:
    if words := _typed(argument):
        cells = [[word] for word in words]
        table = from_cells(f"typed {letter}", cells, None, [1], has_lines=False)
        return table, tuple(range(len(words)))
    if not argument.strip():
        raise UsageError(f"{letter} is empty; give a file or some numbers")
    path, selection = _split_path(argument)
    key = os.path.realpath(path)
    if key not in tables:
        tables[key] = read_table(Path(path))
    return tables[key], None if selection is None else _select(tables[key], selection)


def _split_path(argument: str) -> tuple[str, str | None]:
    """The longest beginning that is a file: names and headers may hold colons too."""
    for end in [len(argument), *(m.start() for m in reversed(list(re.finditer(":", argument))))]:
        if os.path.exists(argument[:end]):
            return argument[:end], argument[end + 1 :] if end < len(argument) else None
    if _NUMBER.match(argument.lstrip("[( ")) and len(_SEPARATORS.split(argument)) > 2:
        raise UsageError(f"{argument!r} is neither a file nor a list of plain decimal numbers")
    return argument, None


def _select(table: Table, selection: str) -> tuple[int, ...]:
    columns = select_columns(table, selection)
    for column in columns:
        if not table.numeric[column]:
            raise UsageError(f"{table.name}: {table.label(column)} holds no numbers")
    return columns
