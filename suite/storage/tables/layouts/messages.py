"""Logs in which each line begins with its type of message: `ATT, 1200, 0.5, 1.5, 90`.

One type makes a table. In ArduPilot's, a line `FMT, 130, 27, ATT, Qfff, TimeUS,Roll,Pitch,Yaw`
names the columns of each.
"""

import io
import itertools
import re
from collections import Counter, defaultdict

from ....base.errors import UsageError, did_you_mean
from ....base.wording import counted, some
from ..cells import is_number
from ..dialects import Dialect, find_dialect
from ..from_text import parse_text
from ..lines import numbered, sample_lines
from ..table import Table, check_width

_SAMPLE_LINES = 400  # so that a type which is seldom logged shows too
_TYPES_LISTED = 20
_FEWEST_MESSAGES = 2  # of one type; a single line may be a title
_TYPED_SHARE = 0.5  # of the lines; the others may be a program's chatter
# The type is the first cell, or the one after a time.
_TYPE = re.compile(r'\s*(?:\d[\d.:T-]*[,;\s]+)?"?([$/]?[A-Za-z][\w/]*)"?[,;\s]')
_FORMAT = re.compile(r"^FMT\W+\d+\W+\d+\W+(\w+)\W+\w+[,;\s]+(.*)", re.MULTILINE)


def read(text: str, name: str, part: str | None) -> Table | None:
    sample = sample_lines(text, _SAMPLE_LINES)
    typed = [line for line in sample if _type_of(line)]
    if len(typed) <= _TYPED_SHARE * len(sample):
        return None
    check_width(text, name)
    dialect = find_dialect(text, typed)
    if part:
        return _one_type(text, name, part, dialect)
    widths = _widths(typed, dialect)
    if _FORMAT.match(text) or len(set(widths.values())) > 1:
        counts = _counts(text)
        raise UsageError(
            f"{name}: this log mixes types of message: {_listed(counts)}; "
            f"choose one, as in {name}#{_likeliest(text, counts)}"
        )
    # Rows of one width may as well be one table with a column of labels.
    runs = sum(1 for _ in itertools.groupby(typed, _type_of))
    if len(widths) > 1 and runs > 2 * len(set(map(_type_of, typed))):
        note = f"read the rows of {some(list(widths))} together; FILE#{min(widths)} takes one type"
        return parse_text(text, name).noting(note)
    return None


def _type_of(line: str) -> str | None:
    match = _TYPE.match(line)
    return match[1] if match and not is_number(match[1]) else None


def _widths(lines: list[str], dialect: Dialect) -> dict[str, int]:
    """The number of cells of each type that recurs with numbers, and always with so many cells."""
    widths = defaultdict(list)
    for line in lines:
        cells = dialect.cells(line)
        if any(map(is_number, cells)):
            widths[_type_of(line) or ""].append(len(cells))
    recurring = {kind: own for kind, own in widths.items() if len(own) >= _FEWEST_MESSAGES}
    return {kind: own[0] for kind, own in recurring.items() if len(set(own)) == 1}


def _counts(text: str) -> Counter[str]:
    return Counter(filter(None, (_type_of(line) for _, line in numbered(text))))


def _listed(counts: Counter[str]) -> str:
    return some(
        [f"{kind} ({counted(n, 'row')})" for kind, n in counts.most_common()], _TYPES_LISTED
    )


def _likeliest(text: str, counts: Counter[str]) -> str:
    """A type whose name or columns speak of an attitude, or else the commonest."""
    columns = dict(_FORMAT.findall(text))
    kinds = [kind for kind, _ in counts.most_common()]
    named = (kind for kind in kinds if re.search("(?i)att|quat|rpy|eul|orient|pose", kind))
    angled = (kind for kind in kinds if "Roll" in columns.get(kind, ""))
    return next(itertools.chain(named, angled), kinds[0])


def _one_type(text: str, name: str, kind: str, dialect: Dialect) -> Table:
    """Reads the text with all other lines made blank, so that each row keeps its line."""
    kept = io.StringIO()
    found = False
    for n, line in numbered(text):
        if kind in line and _type_of(line) == kind:
            kept.write(line)
            found = True
        elif n == 1 and not any(map(is_number, dialect.cells(line))):  # a header for all types
            kept.write(line)
        kept.write("\n")
    if not found:
        counts = _counts(text)
        hint = did_you_mean(kind.upper(), counts)
        raise UsageError(f"{name}: no message {kind!r}; it has {_listed(counts)}.{hint}")
    lines = kept.getvalue() if text.endswith("\n") else kept.getvalue()[:-1]
    del kept  # four times as large
    table = parse_text(lines, name, dialect).as_part(kind)
    names = ["type", *re.findall(r"\w+", dict(_FORMAT.findall(text)).get(kind, ""))]
    return table.with_names(names) if len(names) == table.width else table
