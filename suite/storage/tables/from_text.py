"""Delimited text: tells the rows of numbers from the titles, comments and header around them."""

import re
from collections.abc import Sequence
from statistics import median_high, mode

from ...base.errors import UsageError
from ...base.wording import counted
from .cells import SPREADSHEET_ERROR, close_up_complex, quoted
from .dialects import WHITESPACE, find_delimiter, find_wrapping, is_number, split
from .model import MAX_CELLS, MAX_COLUMNS, Table, check_size, check_width, from_cells, skipped_lines

_SAMPLE_LINES = 40
_MAX_PREAMBLE_LINES = 1000
_COMMENT = re.compile(rf'\s*"?(?!{SPREADSHEET_ERROR})(?:#|%|//)+')
_REMARK = re.compile(r"(?<=[\d\s])\s(?:#|%|//)\s.*")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_CAPTION = re.compile(r"\s*\w+[(:,\d){}]* = *")  # as in ans(:,:,2) =, above a displayed matrix
_FILLER = ' \t,;|"\xa0\x0c\x1a'
_UNIT = re.compile(r"(?<=\S)\s+(?=[\[(])")
_SPLIT_FRACTION = re.compile(r"(?:^|,)\s*-?0,\d{3}")
_SCALE = re.compile(r"1\.0+e[+-]\d+ *\*")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FRACTION = {mark: re.compile(rf"[+-]?\d*[{mark}]\d+(?:[eEdD][+-]?\d+)?") for mark in ".,"}


def parse_text(text: str, name: str, delimiter: str | None = None) -> Table:
    check_width(text, name)
    body, comments, declared = _sort_lines(close_up_complex(text), name)
    if wrapping := find_wrapping(sample_lines(list(body.values()))):
        body = {n: bare for n, line in body.items() if (bare := line.strip(wrapping))}
    numbers, lines = list(body), list(body.values())
    sample = sample_lines(lines)
    delimiter = delimiter or declared or find_delimiter(sample or lines[:1])
    _check_commas(sample, delimiter, name, body)
    start, stop = _extent(lines, delimiter, sample)
    if start == len(lines) > _MAX_PREAMBLE_LINES:
        raise UsageError(
            f"{name}: no row of numbers within the limit of {_MAX_PREAMBLE_LINES:,} title lines; "
            "remove them, or begin each with #"
        )
    check_size(name, stop - start, 1)
    check_size(name, stop - start, len(split(lines[start], delimiter)))
    titles = lines[:start]
    _check_scale(titles, name, numbers)
    repeats = set(titles[-1:])  # files that were joined repeat their header
    kept = [n for n in numbers[start:stop] if body[n] not in repeats]
    columns = _columns([body[n] for n in kept], delimiter, name, kept)
    above = [comment for n, comment in comments.items() if n < kept[0]]
    names = _header(titles, above[-1:], delimiter, columns)
    filled = [n for n, cells in enumerate(columns) if (names and names[n]) or _is_filled(cells)]
    columns = [columns[n] for n in filled]
    _check_decimal_marks(columns, name, kept)
    table = from_cells(name, columns, [names[n] for n in filled] if names else None, kept)
    around = {n: body[n] for n in numbers[:start] + numbers[stop:]}
    doubtful = {n: line for n, line in around.items() if _may_be_row(line, delimiter, names)}
    return table.noting(*skipped_lines(doubtful, "as a title or footer"))


def _may_be_row(line: str, delimiter: str, names: Sequence[str] | None) -> bool:
    numbers = [cell.strip() for cell in split(line, delimiter) if is_number(cell)]
    return not set(numbers) <= set(names or ())


def _sort_lines(text: str, name: str) -> tuple[dict[int, str], dict[int, str], str | None]:
    """The lines with content and the comments, by number, and the delimiter if one is declared."""
    check_size(name, text.count("\n") + 1, 1)
    body: dict[int, str] = {}
    comments, declared = {}, None
    has_remarks = any(f"{mark} " in text for mark in ("#", "%", "//"))
    for n, line in enumerate(text.split("\n"), 1):
        line = line.lstrip("\ufeff")
        if mark := _COMMENT.match(line):
            comments[n] = '"' * ('"' in mark[0]) + line[mark.end() :]
        elif not body and (separator := _SEPARATOR_LINE.fullmatch(line)):
            declared = separator[1]
        elif line.strip(_FILLER) and not (line[-1] in "= " and _CAPTION.fullmatch(line)):
            marked = (
                has_remarks and ("#" in line or "%" in line or "//" in line) and '"' not in line
            )
            body[n] = _REMARK.sub("", line) if marked else line
    return body, comments, declared


def _spread(items: Sequence[str], most: int = _SAMPLE_LINES) -> Sequence[str]:
    return items[:: -max(len(items) // most, 1)]


def sample_lines(lines: Sequence[str]) -> Sequence[str]:
    """Lines from all over the file that may be data."""
    return _spread([line for line in _spread(lines, 10 * _SAMPLE_LINES) if re.search(r"\d", line)])


def _is_filled(cells: Sequence[str]) -> bool:
    return any(map(str.strip, cells))


def _census(line: str, delimiter: str) -> tuple[int, int]:
    """How many cells are numbers, and how many are other text."""
    cells = [cell for cell in split(line, delimiter)[:MAX_COLUMNS] if cell.strip()]
    numbers = sum(map(is_number, cells))
    return numbers, len(cells) - numbers


def _extent(lines: Sequence[str], delimiter: str, sample: Sequence[str]) -> tuple[int, int]:
    """Where the data begin and end. A damaged row counts as data, so that it is reported."""
    counts = [count for line in sample if (count := _census(line, delimiter))[0]] or [(1, 0)]
    usual_numbers = median_high(numbers for numbers, _ in counts)
    usual_texts = min(texts for numbers, texts in counts if numbers == usual_numbers)

    def is_data(line: str) -> bool:
        numbers, texts = _census(line, delimiter)
        if texts <= usual_texts:
            return not texts or 2 * numbers > usual_numbers
        if numbers and delimiter != WHITESPACE and numbers + texts == usual_numbers + usual_texts:
            return True
        return texts == usual_texts + 1 and 2 * numbers > usual_numbers

    def is_footer(line: str) -> bool:
        numbers, texts = _census(line, delimiter)
        only_an_id = (numbers, texts) == (0, usual_texts) and line.endswith(delimiter)
        is_full = delimiter != WHITESPACE and texts == usual_numbers + usual_texts
        return not (is_data(line) or only_an_id or is_full)

    ends = range(min(len(lines), _MAX_PREAMBLE_LINES))
    start = next((n for n in ends if is_data(lines[n])), len(lines))
    if _numbers_the_columns(lines[start : start + 2], delimiter):
        start += 1
    footer = next((n for n in ends if not is_footer(lines[-1 - n])), 0)
    return start, max(len(lines) - footer, start)


def _numbers_the_columns(lines: Sequence[str], delimiter: str) -> bool:
    """Whether the first line is pandas's default header, 0,1,2,..., above floats."""
    if len(lines) < 2:
        return False
    first, second = (split(line, delimiter) for line in lines)
    labels = first[1:] if first[0] == "" else first
    counts_up = len(labels) > 2 and labels == [str(n) for n in range(len(labels))]
    return counts_up and not any(cell.lstrip("-").isdigit() for cell in second[-len(labels) :])


def _columns(
    lines: Sequence[str], delimiter: str, name: str, numbers: Sequence[int]
) -> list[list[str]]:
    cells: list[str] = []
    widths = []
    for line in lines:
        row = split(line, delimiter)
        widths.append(len(row))
        cells += row
        if len(cells) > MAX_CELLS:
            check_size(name, len(cells), 1)
    if len(set(widths)) == 1:
        return [cells[n :: widths[0]] for n in range(widths[0])]
    # Rows may differ in their trailing delimiters, and in nothing else.
    used = [len(split(line.rstrip(f"{delimiter} \t"), delimiter)) for line in lines]
    width = max(used) if max(used) <= min(widths) else mode(used)
    for n, least, most in zip(numbers, used, widths, strict=True):
        if not least <= width <= most:
            raise UsageError(
                f"{name}:{n}: this row has {counted(least, 'cell')}, but line "
                f"{numbers[used.index(width)]} has {width}; give every row the same cells "
                "(nan for a missing number), or begin the line with # to leave it out"
            )
    check_size(name, len(lines), width)
    return list(map(list, zip(*(split(line, delimiter)[:width] for line in lines), strict=True)))


def _header(
    titles: Sequence[str], comments: Sequence[str], delimiter: str, columns: Sequence[Sequence[str]]
) -> list[str] | None:
    """The nearest line above the data that names every column; a row of units repeats itself."""
    width = len(columns)
    needed = max((n + 1 for n, cells in enumerate(columns) if _is_filled(cells)), default=0)
    candidates = []
    for line in [*reversed(titles), *comments]:
        for mark in dict.fromkeys((delimiter, ",", WHITESPACE)):
            cells = split(_UNIT.sub("\0", line) if mark == WHITESPACE else line, mark)
            names = [cell.replace("\0", " ").strip() for cell in cells]
            is_own = mark == delimiter or line in comments
            if is_own and len(names) >= needed and not any(names[width:]):
                names = (names + [""] * width)[:width]
                if 2 * sum(map(bool, names)) > sum(map(_is_filled, columns)):
                    candidates.append(names)
    distinct = (names for names in candidates if _are_distinct([n for n in names if n]))
    return next(distinct, candidates[0] if candidates else None)


def _are_distinct(names: Sequence[str]) -> bool:
    return len(set(names)) == len(names)


def _check_commas(sample: Sequence[str], delimiter: str, name: str, body: dict[int, str]) -> None:
    """Refuses 0,707,0,707: the commas may part two numbers or four."""
    if delimiter != "," or any("." in line or '"' in line for line in sample):
        return
    doubtful = [line for line in sample if _SPLIT_FRACTION.search(line)]
    if 2 * len(doubtful) > len(sample):
        n = next(n for n, line in body.items() if line in doubtful)
        raise UsageError(
            f"{name}:{n}: commas seem to be both the decimal mark and the delimiter in "
            f"{quoted(body[n])}; print decimal points, or part the cells with semicolons"
        )


def _check_scale(titles: Sequence[str], name: str, numbers: Sequence[int]) -> None:
    for n, line in zip(numbers, titles, strict=False):
        if _SCALE.fullmatch(line.strip()):
            raise UsageError(
                f"{name}:{n}: {quoted(line)} scales the numbers below it, as in MATLAB's display; "
                "write them with writematrix instead"
            )


def _check_decimal_marks(
    columns: Sequence[Sequence[str]], name: str, numbers: Sequence[int]
) -> None:
    """Refuses 1,234 among decimal points and 1.234 among decimal commas: it may mean 1234."""
    if not any("," in "".join(cells) for cells in columns):
        return
    certain = {
        mark
        for cells in columns
        for cell in map(str.strip, _spread(cells, 10 * _SAMPLE_LINES))
        for mark, fraction in _FRACTION.items()
        if fraction.fullmatch(cell) and not _THOUSANDS.fullmatch(cell)
    }
    if len(certain) != 1:
        return
    other = "," if "." in certain else "."
    for cells in columns:
        for n, cell in zip(numbers, cells, strict=True):
            if other in cell and _THOUSANDS.fullmatch(cell.strip()):
                raise UsageError(
                    f"{name}:{n}: {quoted(cell)} may be a fraction or thousands, since other cells "
                    f"have {certain.pop()!r} as their decimal mark; use one mark throughout"
                )
