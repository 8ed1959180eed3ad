"""Delimited text, read row by row: its titles, its header, the data and its footers."""

import itertools
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence

from ...base.errors import UsageError
from ...base.wording import counted
from . import ambiguities
from .cells import close_up_complex, is_number
from .dialects import WHITESPACE, Dialect, Row, find_dialect, split
from .extent import UsualRow
from .lines import last_comment, sample_lines, spread
from .packing import PackedColumn
from .rows import Rows
from .table import Table, check_size, check_width, from_cells, skipped_lines
from .vectors import find_vectors, unpack

_MAX_TITLES = 1000  # and as many footers
_UNIT = re.compile(r"(?<=\S)\s+(?=[\[(])")


def parse_text(text: str, name: str, dialect: Dialect | None = None) -> Table:
    """Reads a table; without a `dialect`, in the one that suits the text."""
    check_width(text, name)
    text = close_up_complex(text)
    sample = sample_lines(text)
    dialect = dialect or find_dialect(text, sample)
    if dialect.delimiter == ",":
        ambiguities.check_commas(text, name, sample)
    rows, usual = _open_rows(text, name, dialect, sample)
    titles, rows = _split_titles(rows, usual, name)
    ambiguities.check_scale(titles, name)
    footers: list[Row] = []
    data = _before_footers(rows, usual, footers, is_cut=not text.endswith("\n"))
    # Files that were joined repeat their header.
    repeats = {line for _, line, cells in titles if not usual.is_data(cells)}
    gathered = _gather((row for row in data if row[1] not in repeats), usual.width, name)

    columns, lines = gathered.columns(), gathered.lines
    filled = [any(map(str.strip, cells)) for cells in columns]
    names = _header(titles, last_comment(text, lines[0]), dialect.delimiter, filled)
    kept = [n for n in range(len(columns)) if filled[n] or (names and names[n])]
    table = _table(name, [columns[n] for n in kept], names and [names[n] for n in kept], lines)
    doubtful = [(n, line) for n, line, cells in titles + footers if _may_be_row(cells, names)]
    return table.noting(*skipped_lines(doubtful, "as a title or footer"))


def _open_rows(
    text: str, name: str, dialect: Dialect, sample: Sequence[str]
) -> tuple[Iterator[Row], UsualRow]:
    """All rows, with a cell for each component of a vector, and what most of them are like."""
    rows = dialect.rows(text, name)
    if any(line.count('"') % 2 for line in sample):  # so the lines may be only parts of rows
        first = itertools.islice(dialect.rows(text, name), 2 * _MAX_TITLES)
        examples = spread([cells for *_, cells in first])
    else:
        examples = [dialect.cells(line) for line in sample]
    if vectors := find_vectors(examples):
        examples = [unpack(cells, vectors) for cells in examples]
        rows = ((n, line, unpack(cells, vectors)) for n, line, cells in rows)
    return rows, UsualRow.of(examples, has_empty_cells=dialect.delimiter != WHITESPACE)


def _split_titles(
    rows: Iterator[Row], usual: UsualRow, name: str
) -> tuple[list[Row], Iterator[Row]]:
    first = list(itertools.islice(rows, _MAX_TITLES))
    count = usual.count_titles([cells for *_, cells in first])
    if count == _MAX_TITLES:
        raise UsageError(
            f"{name}: no row of numbers within the limit of {_MAX_TITLES:,} title lines; "
            "remove them, or begin each with #"
        )
    return first[:count], itertools.chain(first[count:], rows)


def _before_footers(
    rows: Iterator[Row], usual: UsualRow, footers: list[Row], is_cut: bool
) -> Iterator[Row]:
    """Yields the rows but for the footers, which go to that list.

    `is_cut`: the text stops within a line, as a log does when its program is killed. If that row is
    short, it is a footer too.
    """
    last = deque(itertools.islice(rows, _MAX_TITLES))
    for row in rows:
        yield last.popleft()
        last.append(row)
    if is_cut and len(last) > 2 and len(last[-1][2]) < _used(last[-2][2]):
        footers.append(last.pop())
    if not all(usual.is_footer(cells) for *_, cells in last):
        while usual.is_footer(last[-1][2]):
            footers.insert(0, last.pop())
    yield from last


def _gather(rows: Iterable[Row], width: int, name: str) -> Rows:
    """Packs the rows. They may differ in their trailing delimiters, and in nothing else."""
    gathered = Rows(name)
    examples: dict[int, Row] = {}  # the first row of each length
    for row in rows:
        n, _, cells = row
        if len(cells) > width and _used(cells) <= width:
            cells = cells[:width]
        if len(cells) not in examples:
            examples[len(cells)] = row
        if len(cells) > width and width in examples:
            break
        gathered.add(n, cells)
    check_size(name, len(gathered), width)
    columns = gathered.columns()[:width]
    needed = max(
        (n + 1 for n, cells in enumerate(columns) if any(map(str.strip, cells))), default=0
    )
    for length, (n, _, cells) in examples.items():
        if width in examples and not needed <= length <= width:
            raise UsageError(
                f"{name}:{n}: this row has {counted(_used(cells), 'cell')}, but line "
                f"{examples[width][0]} has {needed}; give every row the same cells "
                "(nan for a missing number), or begin the line with # to leave it out"
            )
    return gathered


def _used(cells: Sequence[str]) -> int:
    """How many cells there are, without the empty ones at the end."""
    return max((n + 1 for n, cell in enumerate(cells) if cell.strip()), default=0)


def _table(
    name: str, columns: Sequence[PackedColumn], names: Sequence[str] | None, lines: Sequence[int]
) -> Table:
    ambiguities.check_decimal_marks(columns, name, lines)
    ambiguities.check_brackets(columns, name, lines)
    return from_cells(name, columns, names, lines)


def _may_be_row(cells: Sequence[str], names: Sequence[str] | None) -> bool:
    numbers = {cell.strip() for cell in cells if is_number(cell)}
    return not numbers <= set(names or ())


def _header(
    titles: Sequence[Row], comment: str | None, delimiter: str, filled: Sequence[bool]
) -> list[str] | None:
    """The nearest line above the data that names every column; a row of units repeats itself."""
    lines = [
        _words(line) if delimiter == WHITESPACE else cells for _, line, cells in reversed(titles)
    ]
    if comment:
        marks = [mark for mark in (delimiter, ",") if mark != WHITESPACE]
        lines += [*(split(comment, mark) for mark in marks), _words(comment)]
    candidates = list(filter(None, (_as_names(cells, filled) for cells in lines)))
    for names in candidates:
        if len(set(names) - {""}) == len(names) - names.count(""):
            return names
    return max(candidates, key=lambda names: len(set(names)), default=None)


def _words(line: str) -> list[str]:
    """Splits at whitespace, but keeps a unit with its name, as in x [m]."""
    return [word.replace("\0", " ") for word in split(_UNIT.sub("\0", line), WHITESPACE)]


def _as_names(cells: Sequence[str], filled: Sequence[bool]) -> list[str] | None:
    """A name for each column, if the cells reach as far as the data and name most of them."""
    names, width = [cell.strip() for cell in cells], len(filled)
    if any(filled[len(names) :]) or any(names[width:]):
        return None
    names = (names + [""] * width)[:width]
    return names if 2 * sum(map(bool, names)) > sum(filled) else None
