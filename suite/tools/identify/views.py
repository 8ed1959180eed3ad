"""Some columns of a table, read as one representation, at its own rows or between them."""

import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model.forms import Form, all_forms
from ...model.readings import read
from ...model.representations import REPRESENTATIONS, Representation
from ...storage.tables import Precision, Table
from . import turns

# Filters and fast square roots leave this much error in a length; rounding is allowed for apart.
SHAPE_TOLERANCE = 2e-3
# Numbers rounded more coarsely than this, in radians, say nothing of a convention.
_COARSEST_ROUNDING = 0.03
_SHORT_DECIMALS = range(4)
_BLOCK_ROWS = 1 << 15  # work on all rows goes block by block, since each row takes a kilobyte
_FIRST_LOOK = 2000  # rows at a time, where the first few usually settle a question
_TYPICAL_ROWS = 20_000  # enough for a median, or to see that a column keeps its sign


def blocks(rows: Ints, size: int = _BLOCK_ROWS) -> list[Ints]:
    """Cuts rows into parts that are small enough to work on at once."""
    return np.array_split(rows, 1 + len(rows) // size)


@dataclass(frozen=True, eq=False)
class Sampling:
    """Points that lie `shares` of the way from `rows` of a table to their neighbours, `others`."""

    rows: Ints
    others: Ints
    shares: Floats

    @classmethod
    def of(cls, rows: Ints) -> "Sampling":
        return cls(rows, rows, np.zeros(len(rows)))


@dataclass(frozen=True)
class View:
    """`columns` are in the order in which a form takes them.

    A table has many views, so none keeps a copy of its numbers.
    """

    table: Table
    kind: str
    columns: tuple[int, ...]
    mirrored: bool = False  # reflections, which are read negated
    is_reversed: bool = False  # the columns are read from right to left, though no header says so
    round_is_exact: bool = True  # 30 and 0.5 mean just that, and were not rounded to it
    sampling: Sampling | None = None  # None: every row as it stands

    def __len__(self) -> int:
        return len(self.sampling.rows if self.sampling else self.table)

    @property
    def representation(self) -> Representation:
        return REPRESENTATIONS[self.kind]

    @property
    def is_testable(self) -> bool:
        """Whether its numbers alone can show that they are a rotation, as three numbers cannot."""
        return self.representation.logs.departure_words is not None

    def at(self, sampling: Sampling | None) -> "View":
        return replace(self, sampling=sampling)

    def table_rows(self, rows: Ints) -> Ints:
        """The nearest row of the table to each of these of the view."""
        return self.sampling.rows[rows] if self.sampling else rows

    def table_row(self, row: int) -> int:
        return int(self.sampling.rows[row] if self.sampling else row)

    def where(self, row: int) -> str:
        return self.table.where(self.table_row(row))

    def numbers(self, rows: Ints | None = None) -> Floats:
        """A copy of the numbers in these rows, or else in all."""
        return self._numbers(self.table_rows(np.arange(len(self)) if rows is None else rows))

    def _numbers(self, table_rows: Ints) -> Floats:
        numbers = self.table.values[table_rows[:, None], self.columns]
        return -numbers if self.mirrored else numbers

    def _ends(self, rows: Ints) -> list[Floats]:
        """The numbers of the table's rows that these rows are made from."""
        if not self.sampling:
            return [self._numbers(rows)]
        return [self._numbers(ends[rows]) for ends in (self.sampling.rows, self.sampling.others)]

    def are_usable(self, rows: Ints) -> Bools:
        """Which of these rows can be read as a rotation."""
        with np.errstate(all="ignore"):
            covered = [self.representation.codec.covers(list(ends.T)) for ends in self._ends(rows)]
        return np.asarray(np.all(covered, axis=0))

    @cached_property
    def usable(self) -> Bools:
        """`are_usable` for all rows. A search, which tries many views, asks only for some."""
        return np.concatenate([self.are_usable(rows) for rows in blocks(np.arange(len(self)))])

    def are_gaps(self, rows: Ints) -> Bools:
        """Which of these rows have no rotation for want of numbers, or for being all zeros."""
        lacking = [~np.isfinite(ends).all(axis=1) | ~ends.any(axis=1) for ends in self._ends(rows)]
        return np.asarray(np.any(lacking, axis=0) & ~self.are_usable(rows))

    def typical_numbers(self) -> Floats:
        """The numbers of usable rows from all over; of all, unless there are very many."""
        rows = np.arange(0, len(self), 1 + len(self) // _TYPICAL_ROWS)
        rows = rows[self.are_usable(rows)]
        return self.numbers(rows if len(rows) else np.flatnonzero(self.usable)[:_TYPICAL_ROWS])

    @cached_property
    def varies(self) -> bool:
        """Whether the rotation ever changes. A table of one row counts as varying."""
        form, first = all_forms(self.kind)[0], np.zeros(0)
        for rows in blocks(np.arange(len(self)), _FIRST_LOOK):
            numbers = self.numbers(rows[self.are_usable(rows)])
            first = first if len(first) else numbers[:1]
            changed = numbers[(numbers != first).any(axis=1)]
            # Other numbers may be the same rotation: -q, or another axis with no angle.
            if len(changed) and turns.angles(read(form, changed), read(form, first)).any():
                return True
        return len(self.table) == 1

    @cached_property
    def foreshortening(self) -> float:
        """How far a step in the numbers turns a typical row, as a share of that at the identity."""
        with np.errstate(all="ignore"):
            shares = self.representation.sensitivity.attenuation(self.typical_numbers())
        return float(np.median(shares)) if len(shares) else 1.0

    def read(self, form: Form, rows: Ints) -> Floats:
        """Unit quaternions, interpolated on the rotations; NaN where a row is none."""
        q = read(form, self.numbers(rows))
        if not self.sampling or not (shares := self.sampling.shares[rows]).any():
            return q
        return turns.between(q, read(form, self._numbers(self.sampling.others[rows])), shares)

    def bending(self, form: Form, rows: Ints) -> Floats | float:
        """About how far the motion may stray from the arc that `read` interpolates on."""
        if not self.sampling or not (shares := self.sampling.shares[rows]).any():
            return 0.0
        near, far = self.sampling.rows[rows], self.sampling.others[rows]
        behind = np.clip(2 * near - far, 0, len(self.table) - 1)
        p, q, r = (read(form, self._numbers(ends)) for ends in (behind, near, far))
        # A parabola is off its chord by s (1 - s) times its miss at the middle of two steps.
        return shares * (1 - shares) * turns.angles(q, turns.between(p, r, np.array(0.5)))

    @property
    def precision(self) -> Precision:
        return self.table.precision(self.columns)

    @cached_property
    def guessed_half_step(self) -> float:
        """Of numbers that look exact, but are taken as rounded; 0 for any others."""
        if self.round_is_exact or not self.precision.is_exact:
            return 0.0
        numbers = self.typical_numbers()
        with np.errstate(all="ignore"):
            decimals = [n for n in _SHORT_DECIMALS if (np.round(numbers, n) == numbers).all()]
        step = 10.0 ** -decimals[0] if decimals else 0.0
        # Nobody rounds a measurement to one digit, so 1 2 3 means just that.
        return step / 2 if np.abs(numbers).max(initial=0.0) >= 10 * step else 0.0

    def half_steps(self, numbers: Floats) -> Floats:
        """The most that printing can have changed each of these numbers of the view."""
        return self.precision.half_steps(numbers) + self.guessed_half_step

    def defects(self, values: Floats) -> Floats:
        """How far each row is from its shape, or a reflection of it; NaN unless all are finite."""
        representation = self.representation
        with np.errstate(all="ignore"):
            defects = np.fmin(representation.departure(values), representation.departure(-values))
        if angles := list(representation.angle_columns):  # without a turn, any axis will do
            defects = np.where(values[:, angles].any(axis=1), defects, 0.0)
        return np.where(np.isfinite(values).all(axis=1), defects, np.nan)

    def rounding(self, form: Form, rows: Ints) -> Floats:
        """The largest angle by which printing can have moved each row's rotation."""
        units = np.ones(form.size)
        units[list(form.representation.angle_columns)] = math.radians(1) if form.degrees else 1.0
        numbers = self.numbers(rows)
        with np.errstate(all="ignore"):
            angles = form.representation.sensitivity.largest_turn(
                numbers * units, self.half_steps(numbers) * units
            )
        return np.asarray(np.fmin(angles, _COARSEST_ROUNDING))

    def overlaps(self, other: "View") -> bool:
        return self.table is other.table and bool(set(self.columns) & set(other.columns))

    @property
    def names(self) -> list[str] | None:
        names = self.table.names
        return [names[column] for column in self.columns] if names else None

    @property
    def place(self) -> str:
        """The columns as a user would give them, such as "columns 1-3,5-7,9-11"."""
        runs = itertools.groupby(enumerate(self.columns), key=lambda pair: pair[1] - pair[0])
        numbers = [[column + 1 for _, column in run] for _, run in runs]
        return "columns " + ",".join(f"{n[0]}-{n[-1]}" if n[1:] else str(n[0]) for n in numbers)


Pair = tuple[View, View]
