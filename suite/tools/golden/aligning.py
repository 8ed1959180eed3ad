"""Finds the results in a table: which row belongs to which vector, and which columns to read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.errors import UsageError
from ...base.wording import counted, printable, some
from ...model.operations import Signature
from ...storage.tables import Precision, Table, select_columns
from ...storage.tables.cells import quoted
from ...storage.tables.headers import component_groups
from ...storage.tables.reshaping import join_rows, scale_counts
from .contents import Golden
from .header import output_names

_LEAST_SCALE = 64  # more than degrees for radians would explain
_ECHO_TOLERANCE = 1e-2  # inputs that were printed again may have few digits
# Columns that a consumer kept from the golden file.
_KEPT = re.compile(r"(input|expected|digits)[_\[].*|tolerance|unique", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Results:
    """One row for each vector, in the golden file's order."""

    outputs: Floats
    half_steps: Floats
    precision: Precision
    notes: tuple[str, ...]
    # If the header names the components: for each column as it stands, its place in `outputs`.
    named_order: tuple[int, ...] | None = None


def align(
    table: Table, golden: Golden, declared: Signature, columns: str | None, count: float | None
) -> Results:
    """`columns` lists the results' columns by name or number, if they cannot be told otherwise.

    `count` is what 1 is worth, if they are fixed-point integers.
    """
    names = output_names(declared)
    table = _unstacked(table, golden)
    chosen = _named_columns(table, columns, len(names)) if columns else []
    spare = [n for n in range(table.width) if n not in chosen]
    key, rows = _rows_by_id(table, golden, spare) or _rows_by_number(table, golden, spare, chosen)
    notes = list(table.notes)
    if not chosen:
        chosen = _result_columns(table, golden, names, rows, [n for n in spare if n != key])
        if sum(table.numeric) > len(names) + (key is not None and table.numeric[key]):
            notes.append(f"results were read from {_listed(chosen)}")
    named = next(iter(_named_groups(table, chosen, names)), None)
    if named and named != chosen:
        notes.append(f"as the header says, {', '.join(names)} were read from {_listed(named)}")
    order = named and tuple(named.index(n) for n in sorted(named))
    chosen = named or chosen
    table = scale_counts(table, chosen, count) if count else table
    precision, outputs = table.precision(chosen), table.numbers(chosen)[rows]
    if not count and _are_counts(outputs, golden.vectors.expected):
        raise UsageError(
            f"{table.name}: the results are integers up to {np.nanmax(np.abs(outputs)):.0f}; "
            "if they are fixed-point, give their scale, as in --scale 16384 or --scale Q14"
        )
    return Results(outputs, precision.half_steps(outputs), precision, tuple(notes), order or None)


def _unstacked(table: Table, golden: Golden) -> Table:
    """Matrices that are printed one below the other, each as one row."""
    shape = golden.recipe.signature.operation.gives.array_shape
    if (
        shape[1:] == (table.width,)
        and len(table) > len(golden.vectors)
        and not len(table) % shape[0]
    ):
        return join_rows(table, shape[0])
    return table


def _named_groups(table: Table, columns: Sequence[int], names: Sequence[str]) -> list[list[int]]:
    titles = {n: table.names[n] for n in columns} if table.names and all(names) else {}
    return list(map(list, component_groups(titles, names))) if titles else []


def _are_counts(outputs: Floats, expected: Floats) -> bool:
    finite = outputs[np.isfinite(outputs).all(axis=1)]
    if not len(finite) or (finite % 1).any():
        return False
    usual, right = (np.median(np.abs(rows).max(axis=1)) for rows in (finite, expected))
    return bool(usual > _LEAST_SCALE * max(right, 1))


def _listed(columns: Sequence[int]) -> str:
    noun = "columns" if len(columns) > 1 else "column"
    return f"{noun} {some([str(n + 1) for n in columns], 9)}"


def _named_columns(table: Table, text: str, size: int) -> list[int]:
    wanted = f"--columns must give {counted(size, 'different column')}"
    try:
        chosen = select_columns(table, text)
    except UsageError as error:
        raise UsageError(f"{wanted}, but in {error}") from None
    if len(chosen) != size:
        raise UsageError(f"{wanted}, not {len(chosen)}")
    return list(chosen)


def _rows_by_id(table: Table, golden: Golden, spare: Sequence[int]) -> tuple[int, Ints] | None:
    ids = golden.vectors.ids
    known = set(ids)
    for column in spare:
        if not table.numeric[column] and known.intersection(keys := table.text(column)):
            return column, _match(table, keys, ids, ids)
    return None


def _rows_by_number(
    table: Table, golden: Golden, spare: Sequence[int], chosen: Sequence[int]
) -> tuple[int | None, Ints]:
    """By a first column that counts the vectors from 0 or 1; without one, in order."""
    ids, size = golden.vectors.ids, golden.recipe.signature.operation.gives.size
    numeric = [n for n in spare if table.numeric[n]]
    _refuse_header_rows(table, len(table) - len(ids), size)
    if len(numeric) > size - len(chosen):
        numbers = table.values[:, numeric[0]]
        in_range = np.isin(numbers, np.arange(len(ids) + 1))
        if np.isfinite(numbers).all() and 2 * len(np.unique(numbers[in_range])) > len(table):
            first = 0 if 0 in numbers else 1
            wanted = [str(n + first) for n in range(len(ids))]
            labels = [f"{n} ({name})" for n, name in zip(wanted, ids, strict=True)]
            return numeric[0], _match(table, [f"{n:.17g}" for n in numbers], wanted, labels)
    _require_count(table, ids, size)
    return None, np.arange(len(ids))


def _refuse_header_rows(table: Table, extra: int, size: int) -> None:
    """Results of rows of zeros are all alike, but for a column that counts them."""
    first = np.nan_to_num(table.values[: max(extra, 0)])
    if extra > 1 and (first == first[0]).all(axis=0).sum() >= max(size, table.width - 1):
        raise UsageError(
            f"{table.where(0)}: {counted(extra, 'row')} too many, and the first {extra} are all "
            "alike: csvread and dlmread make rows of zeros of the comments in a golden CSV; "
            "write the vectors to a .txt file and `load` that"
        )


def _require_count(table: Table, ids: Sequence[str], size: int) -> None:
    if len(table) == len(ids):
        return
    start = f"{counted(len(table), 'row')} for {counted(len(ids), 'vector')}"
    if (len(table), table.width) == (size, len(ids)):
        raise UsageError(f"{table.name}: {start}; transpose it, so that each vector has a row")
    if len(table) > len(ids):
        raise UsageError(f"{table.where(len(ids))}: {start}; the extra rows begin here")
    raise UsageError(
        f"{table.name}: {start}; read in order, it lacks {printable(some(ids[len(table) :]))}. "
        "With each vector's id in a column, rows that are missing in between can be named"
    )


def _match(table: Table, keys: Sequence[str], wanted: Sequence[str], labels: Sequence[str]) -> Ints:
    """The row of each wanted key."""
    known, rows = set(wanted), dict[str, int]()
    for row, key in enumerate(keys):
        if key not in known:
            raise UsageError(f"{table.where(row)}: an extra row: there is no vector {quoted(key)}")
        if rows.setdefault(key, row) != row:
            raise UsageError(
                f"{table.where(row)}: an extra row: {printable(key)} is already at "
                f"{table.where(rows[key])}"
            )
    if missing := [label for key, label in zip(wanted, labels, strict=True) if key not in rows]:
        names = printable(some(missing))
        raise UsageError(f"{table.name}: no row for {counted(len(missing), 'vector')}: {names}")
    return np.array([rows[key] for key in wanted])


def _result_columns(
    table: Table, golden: Golden, names: Sequence[str], rows: Ints, spare: Sequence[int]
) -> list[int]:
    """What is left when text, the inputs and the golden file's own columns are set aside.

    Failing that, the one set of columns that is named like the result's components.
    """
    numeric = [n for n in spare if table.numeric[n]]
    titles = table.names or [""] * table.width
    others = [n for n in numeric if not _KEPT.fullmatch(titles[n])]
    named = _named_groups(table, others, names)
    for columns in (
        spare,
        numeric,
        others,
        _without_echo(table.values[rows], others, golden.vectors.inputs),
        [] if others else [n for n in numeric if titles[n].startswith("expected")],
        named[0] if len(named) == 1 else [],
    ):
        if len(columns) == len(names):
            return list(columns)
    advice = "; say which with --columns" if len(numeric) > len(names) else ""
    raise UsageError(
        f"{table.name}: {counted(len(numeric), 'column')} of numbers, but each result has "
        f"{len(names)} ({', '.join(names)}){advice}"
    )


def _without_echo(values: Floats, columns: list[int], inputs: Floats) -> list[int]:
    size = inputs.shape[1]
    for start in range(len(columns) - size + 1):
        echo = values[:, columns[start : start + size]]
        if np.allclose(echo, inputs, rtol=_ECHO_TOLERANCE, atol=_ECHO_TOLERANCE):
            return columns[:start] + columns[start + size :]
    return columns
