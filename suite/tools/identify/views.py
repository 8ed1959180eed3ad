"""Some columns of a table, read as one representation."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk import matrices
from ...bulk import quaternions as quat
from ...model.forms import Form
from ...model.representations import REPRESENTATIONS
from ...storage.tables import Precision, Table

# Filters and fast square roots leave this much error in a length; rounding is allowed for apart.
SHAPE_TOLERANCE = 2e-3
# Numbers rounded more coarsely than this, in radians, say nothing of a convention.
_COARSEST_ROUNDING = 0.03
_SHORT_DECIMALS = range(4)


@dataclass(frozen=True)
class View:
    """`columns` are in the order in which a form takes them."""

    table: Table
    kind: str
    columns: tuple[int, ...]
    mirrored: bool = False  # matrices with a negative determinant, which are read negated
    round_is_exact: bool = True  # 30 and 0.5 mean just that, and were not rounded to it

    @cached_property
    def values(self) -> Floats:
        return self.table.values[:, list(self.columns)] * (-1 if self.mirrored else 1)

    @cached_property
    def usable(self) -> Bools:
        """The rows that can be read as a rotation."""
        with np.errstate(all="ignore"):
            return REPRESENTATIONS[self.kind].covers(list(self.values.T))

    @cached_property
    def precision(self) -> Precision:
        return self.table.precision(self.columns)

    @cached_property
    def half_steps(self) -> Floats:
        steps = self.precision.half_steps
        if self.round_is_exact or steps.any():
            return steps
        finite = self.values[np.isfinite(self.values)]
        with np.errstate(all="ignore"):
            decimals = [n for n in _SHORT_DECIMALS if (np.round(finite, n) == finite).all()]
        step = 10.0 ** -decimals[0] if decimals else 0.0
        # Nobody rounds a measurement to one digit, so 1 2 3 means just that.
        return steps + step / 2 if np.abs(finite).max(initial=0.0) >= 10 * step else steps

    def defects(self, rows: slice | Ints = slice(None)) -> Floats:
        """How far a length is from 1, or M M^T from the identity; NaN unless all are finite."""
        parts = list(self.table.values[rows][:, list(self.columns)].T)
        with np.errstate(all="ignore"):
            finite = quat.largest_magnitude(parts) * 0.0
            if self.kind == "matrix":
                return matrices.skew(parts) + finite
            if self.kind == "quat":
                return np.abs(quat.plain_length(parts) - 1) + finite
            if self.kind == "axis_angle":
                return np.where(parts[3] == 0, 0, np.abs(quat.plain_length(parts[:3]) - 1)) + finite
        return finite

    def rounding(self, form: Form, rows: Ints) -> Floats:
        """The largest angle by which printing can have moved each row's rotation."""
        steps, values = self.half_steps[rows], self.values[rows]
        unit = math.radians(1) if form.degrees else 1.0
        with np.errstate(all="ignore"):
            length, size = np.linalg.norm(steps, axis=1), np.linalg.norm(values, axis=1)
            angles = {
                "quat": 2 * length / size,
                "matrix": length / math.sqrt(2),
                "euler": steps.sum(axis=1) * unit,
                "rotvec": length * unit,
                "mrp": 4 * length / (1 + size**2),
            }.get(self.kind)
            if angles is None:
                angles = _axis_angle_rounding(values, steps, unit)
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


def _axis_angle_rounding(values: Floats, steps: Floats, unit: float) -> Floats:
    axis = np.maximum(np.linalg.norm(values[:, :3], axis=1), np.finfo(float).tiny)
    lever = 2 * np.abs(np.sin(values[:, 3] * unit / 2))
    return np.asarray(lever * np.linalg.norm(steps[:, :3], axis=1) / axis + steps[:, 3] * unit)
