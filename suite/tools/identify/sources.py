"""What A and B may be: a file, some columns of a file, or typed numbers."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...base.errors import UsageError, did_you_mean
from ...model.representations import REPRESENTATIONS
from ...storage.tables import Table, read_table, select_columns, split_part
from ...storage.tables.reshaping import join_rows, parse_scale, scale_counts, whole_columns
from ...storage.tables.table import from_cells
from .evidence import has_shape
from .views import View

_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf)", re.IGNORECASE)
_SEPARATORS = re.compile(r"[\s,;()\[\]]+")
_ANY_KIND = ("any", "auto", "")
_UNSPLITTABLE = (3, 4, 9, 16)  # so many loose numbers can only be one rotation


@dataclass(frozen=True, eq=False)
class Source:
    table: Table
    columns: tuple[int, ...] | None  # None: they are to be found
    kind: str | None
    unscaled: Table  # the same without --scale, which is not meant for its clock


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


def parse_scales(text: str | None) -> list[float | None]:
    """What a count is worth on each side; None for a side that is left empty or is 1."""
    words = [] if text is None else [word.strip() for word in text.split(",")]
    return [None if word in ("", "1") else parse_scale(word) for word in words]


def open_sources(
    arguments: Sequence[str], kinds: Sequence[str | None], scales: Sequence[float | None] = ()
) -> list[Source]:
    """One source or two."""
    arguments = _regroup(arguments, kinds)
    for option, given, noun, example in (
        ("--kinds", kinds, "kind", ",".join(list(REPRESENTATIONS)[:2])),
        ("--scale", scales, "scale", "Q14,1"),
    ):
        if given and len(given) != len(arguments):
            wanted = f"one {noun}" if len(arguments) == 1 else f"two {noun}s, as in {example}"
            raise UsageError(f"{option} needs {wanted}")
    tables: dict[str, Table] = {}
    sources = []
    for argument, letter, kind, count in zip(
        arguments, "AB", kinds or [None] * 2, scales or [None] * 2, strict=False
    ):
        table, columns = _open(argument, letter, tables)
        scaled = scale_counts(table, columns or whole_columns(table), count) if count else table
        sources.append(Source(scaled, columns, kind, table))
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
    if selection is None:
        return _unstacked(tables[key]), None
    return tables[key], _select(tables[key], selection)


def _unstacked(table: Table) -> Table:
    """Matrices or poses that are printed one below the other, each as one row."""
    for kind, representation in REPRESENTATIONS.items():
        for size, (picks, *_) in representation.logs.layouts.items():
            height, rest = divmod(size, table.width)
            is_block = len(representation.array_shape) == 2 and not rest and not len(table) % height
            if is_block and height <= table.width <= height + 1:
                joined = join_rows(table, height)
                if has_shape(View(joined, kind, picks)):
                    return joined
    return table


def _split_path(argument: str) -> tuple[str, str | None]:
    """The longest beginning that is a file: names and headers may hold colons too.

    The name of a part ends at its first colon.
    """
    for end in [len(argument), *(m.start() for m in reversed(list(re.finditer(":", argument))))]:
        file, part = split_part(argument[:end])
        if os.path.exists(file) and ":" not in (part or ""):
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
