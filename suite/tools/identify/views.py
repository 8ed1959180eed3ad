"""Some columns of a table, read as one representation, at its own rows or between them."""

import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model.forms import Form
from ...model.readings import read
from ...model.representations import REPRESENTATIONS, Representation
from ...storage.tables import Precision, Table
from . import turns

# Filters and fast square roots leave this much error in a length; rounding is allowed for apart.
SHAPE_TOLERANCE = 2e-3
# Numbers rounded more coarsely than this, in radians, say nothing of a convention.
_COARSEST_ROUNDING = 0.03
_SHORT_DECIMALS = range(4)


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
    """`columns` are in the order in which a form takes them."""

    table: Table
    kind: str
    columns: tuple[int, ...]
    mirrored: bool = False  # reflections, which are read negated
    round_is_exact: bool = True  # 30 and 0.5 mean just that, and were not rounded to it
    sampling: Sampling | None = None  # None: every row as it stands

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def representation(self) -> Representation:
        return REPRESENTATIONS[self.kind]

    @property
    def is_testable(self) -> bool:
        """Whether its numbers alone can show that they are a rotation, as three numbers cannot."""
        return self.representation.logs.departure_words is not None

    def at(self, sampling: Sampling | None) -> "View":
        return replace(self, sampling=sampling)

    @cached_property
    def rows(self) -> Ints:
        """The nearest row of the table to each of the view's."""
        return self.sampling.rows if self.sampling else np.arange(len(self.table))

    def where(self, row: int) -> str:
        return self.table.where(self.rows[row])

    def _numbers(self, table_rows: Ints) -> Floats:
        return self.table.values[table_rows[:, None], self.columns] * (-1 if self.mirrored else 1)

    @cached_property
    def values(self) -> Floats:
        return self._numbers(self.rows)

    @cached_property
    def usable(self) -> Bools:
        """The rows that can be read as a rotation."""
        ends = [self.values, *([self._numbers(self.sampling.others)] if self.sampling else [])]
        with np.errstate(all="ignore"):
            return np.asarray(
                np.all([self.representation.codec.covers(list(v.T)) for v in ends], axis=0)
            )

    @cached_property
    def varies(self) -> bool:
        """Whether the rotation ever changes. A table of one row counts as varying."""
        values = self.values[self.usable]
        changed = (values != values[:1]).any(axis=1)
        if self.representation.has_either_sign:
            changed &= (values != -values[:1]).any(axis=1)
        return len(self.table) == 1 or bool(changed.any())

    @cached_property
    def foreshortening(self) -> float:
        """How far a step in the numbers turns a typical row, as a share of that at the identity."""
        with np.errstate(all="ignore"):
            return float(
                np.median(self.representation.sensitivity.attenuation(self.values[self.usable]))
            )

    def read(self, form: Form, rows: Ints) -> Floats:
        """Unit quaternions, interpolated on the rotations; NaN where a row is none."""
        q = read(form, self.values[rows])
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
    def half_steps(self) -> Floats:
        steps = self.precision.half_steps[self.rows]
        if self.round_is_exact or steps.any():
            return steps
        finite = self.values[np.isfinite(self.values)]
        with np.errstate(all="ignore"):
            decimals = [n for n in _SHORT_DECIMALS if (np.round(finite, n) == finite).all()]
        step = 10.0 ** -decimals[0] if decimals else 0.0
        # Nobody rounds a measurement to one digit, so 1 2 3 means just that.
        return steps + step / 2 if np.abs(finite).max(initial=0.0) >= 10 * step else steps

    def defects(self, rows: slice | Ints = slice(None)) -> Floats:
        """How far each row is from its shape, or a reflection of it; NaN unless all are finite."""
        values, representation = self.values[rows], self.representation
        with np.errstate(all="ignore"):
            defects = np.fmin(representation.departure(values), representation.departure(-values))
        if angles := list(representation.angle_columns):  # without a turn, any axis will do
            defects = np.where(values[:, angles].any(axis=1), defects, 0.0)
        return np.where(np.isfinite(values).all(axis=1), defects, np.nan)

    def rounding(self, form: Form, rows: Ints) -> Floats:
        """The largest angle by which printing can have moved each row's rotation."""
        units = np.ones(form.size)
        units[list(form.representation.angle_columns)] = math.radians(1) if form.degrees else 1.0
        with np.errstate(all="ignore"):
            angles = form.representation.sensitivity.largest_turn(
                self.values[rows] * units, self.half_steps[rows] * units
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
