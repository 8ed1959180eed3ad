"""What an operation takes or gives. The rotations and poses are in `representations`."""

import math
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats
from ..bulk import double_double as dd
from ..bulk import quaternions as quat
from ..bulk import trig
from .sampling.stream import Stream
from .widths import Width

# Numbers this many ulp from a unit length or orthogonality are still a fair input as they stand.
_FAIR_ULPS = 8
# Vectors between these lengths can be squared and split safely.
_SHORTEST, _LONGEST = 1e-100, 1e100
_UNIT_TOLERANCE = 1e-6  # a vector this near length 1 is a unit one, in float32 too
_FRACTION_END = 0.01  # this near 0 or 1, sound code may clamp a fraction or take a shortcut


class Quantity:
    """One argument or result of an operation. Its methods take rows in the canonical order."""

    name: str
    noun: str
    shapes: tuple[tuple[int, ...], ...]  # of the arguments in which an adapter takes it
    columns: tuple[str, ...]  # the names of its flat numbers
    samples: tuple[tuple[float, ...], ...]  # valid in every convention, and far from singular
    pieces: tuple[tuple[int, ...], ...] = ()  # sizes of the arrays into which libraries may cut it
    unit_columns: slice | None = None  # the numbers that have unit length
    scaled_noun: str | None = None  # such as "non-unit quaternion", if scaling makes it unclean
    # What a factor makes of it that means nothing, and that factor, such as ("reflection", -1).
    meaningless: tuple[str, float] | None = None

    @property
    def stands_for(self) -> str:
        """The noun for a result of this sort, whatever its spelling."""
        return self.noun

    @cached_property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes))

    @property
    def part_names(self) -> tuple[str, ...]:
        """A name for each of `shapes`, such as "axis" and "angle"."""
        return tuple(self.name.split("_", len(self.shapes) - 1))

    @property
    def array_shape(self) -> tuple[int, ...]:
        """The shape as one array, which is flat if there are several parts."""
        return self.shapes[0] if len(self.shapes) == 1 else (self.size,)

    def departure(self, rows: Floats) -> Floats:
        """Measure how far each row is from being a clean input."""
        if self.unit_columns is None:
            return np.zeros(len(rows))
        return unit_length_errors(rows[:, self.unit_columns])

    def beyond(self, rows: Floats) -> dict[str, Floats]:
        """Make of clean rows some that a library may give a meaning but we do not, by sort."""
        return {}

    def at_unit_length(self, rows: Floats) -> Floats:
        """Return a copy in which `unit_columns` are normalised."""
        result = rows.copy()
        if self.unit_columns:
            with np.errstate(all="ignore"):
                part = result[:, self.unit_columns]
                part /= np.linalg.norm(part, axis=1, keepdims=True)
        return result

    def tangents(self, rows: Floats) -> Floats:
        """Return independent directions in which each row stays valid.

        The shape is (rows, directions, numbers).
        """
        axes = np.tile(np.eye(self.size), (len(rows), 1, 1))
        if not self.unit_columns:
            return axes
        # The mirror that takes the nearest axis to the row takes the others to its tangents.
        normal, every = np.zeros_like(rows), np.arange(len(rows))
        normal[:, self.unit_columns] = self.at_unit_length(rows)[:, self.unit_columns]
        nearest = np.abs(normal).argmax(axis=1)
        normal[every, nearest] += np.sign(normal[every, nearest])
        axes -= normal[:, :, None] * (normal / np.abs(normal).max(axis=1)[:, None])[:, None]
        others: Floats = axes[np.arange(self.size) != nearest[:, None]]
        return others.reshape(len(rows), -1, self.size)


def unit_length_errors(vectors: Floats) -> Floats:
    """Measure how far the length of each row is from 1."""
    return np.abs(quat.plain_length(list(vectors.T)) - 1)


def is_clean(quantity: Quantity, rows: Floats, width: Width) -> Bools:
    """Mark the rows that are valid to within rounding, and small enough to be squared."""
    with np.errstate(all="ignore"):
        is_valid = quantity.departure(rows) <= _FAIR_ULPS * width.epsilon
        return np.asarray(is_valid & (quat.largest_magnitude(list(rows.T)) < width.largest))


class PlainQuantity(Quantity):
    """Numbers that mean the same in every convention.

    A result needs only its names and shape. An argument also needs `covers` and `uniform`.
    """

    special_words: str | None = None  # for the rows whose `special_gaps` are small

    def covers(self, rows: Floats) -> Bools:
        """Mark the rows that bulk arithmetic can take."""
        raise NotImplementedError

    def uniform(self, stream: Stream, count: int) -> Floats:
        """Draw rows that are spread evenly."""
        raise NotImplementedError

    def for_detection(self, stream: Stream, count: int) -> Floats:
        """Draw the rows on which conventions are detected."""
        return self.uniform(stream, count)

    def special_gaps(self, rows: Floats) -> Floats:
        """Measure how far each row is from a value that code may treat apart."""
        return np.full(len(rows), np.inf)

    def cleaned(self, rows: Floats, width: Width) -> Floats:
        """Make a fair input of the numbers that a case gives."""
        return rows

    def blended(self, start: Floats, end: Floats, fractions: Floats) -> Floats:
        """Move each row a fraction of the way to another."""
        return self.at_unit_length(start + (end - start) * fractions[:, None])


class VectorQuantity(PlainQuantity):
    """A 3-vector of any length."""

    name = noun = "vector"
    shapes = ((3,),)
    columns = ("x", "y", "z")
    samples = ((2 / 7, 3 / 7, 6 / 7), (2 / 3, 1 / 3, 2 / 3))
    special_words: str | None = "for vectors that are very long, very short or nearly unit"
    may_vanish = False  # whether zero is a common value, which bulk arithmetic must take

    def covers(self, rows: Floats) -> Bools:
        size = np.abs(rows).max(axis=1)
        return np.asarray((size > _SHORTEST) & (size < _LONGEST) | (size == 0) & self.may_vanish)

    def uniform(self, stream: Stream, count: int) -> Floats:
        return stream.sphere(count).T

    def special_gaps(self, rows: Floats) -> Floats:
        with np.errstate(all="ignore"):
            logs = np.abs(np.log(quat.plain_length(list(rows.T))))
        from_unit = np.where(logs > _UNIT_TOLERANCE, logs, np.inf)
        return np.asarray(np.minimum(np.exp(-logs), from_unit))


class Direction(VectorQuantity):
    """A 3-vector of unit length."""

    unit_columns = slice(3)
    scaled_noun = "non-unit vector"
    special_words = None

    def cleaned(self, rows: Floats, width: Width) -> Floats:
        unit = dd.rounded(quat.normalise(dd.columns(rows)))
        return np.where(is_clean(self, rows, width)[:, None], rows, unit)


class Point(VectorQuantity):
    """A position. Errors are set against its distance from the origin, among other lengths."""

    noun = "point"
    special_words: str | None = (
        "for points whose distance from the origin is very large, very small or nearly 1"
    )
    may_vanish = True


class ScalarArgument(PlainQuantity):
    """One number that scales a turn, such as a time step. It is probed between 0 and 1."""

    name = "scalar"
    shapes = ((),)
    columns = ("",)
    samples = ((0.25,),)

    def covers(self, rows: Floats) -> Bools:
        return np.abs(rows[:, 0]) <= trig.MAX_ANGLE / 1e3  # the error grows in proportion to it

    def uniform(self, stream: Stream, count: int) -> Floats:
        return stream.uniform(count)[:, None]

    def for_detection(self, stream: Stream, count: int) -> Floats:
        return stream.uniform(count, 0.15, 0.85)[:, None]

    def tangents(self, rows: Floats) -> Floats:
        """Return the one direction, which is zero near the ends."""
        is_inside = np.abs(rows - 0.5) < 0.5 - _FRACTION_END
        return np.where(is_inside[:, None], super().tangents(rows), 0.0)


class InterpolationFraction(ScalarArgument):
    """How far to go from one rotation to another."""

    noun = "fraction"
    special_words = "for t at or near 0, 1/2 or 1"

    def special_gaps(self, rows: Floats) -> Floats:
        return np.asarray(np.abs(rows - [0, 0.5, 1]).min(axis=1))


class Stack(Quantity):
    """Several of one quantity in one array, each flat if it has several parts."""

    def __init__(self, member: Quantity, count: int) -> None:
        self.member = member
        self.name, self.noun = f"{member.name}s", f"array of {count}"
        self.shapes = ((count, *member.array_shape),)
        self.columns = tuple(f"{name}_{n}" for n in range(count) for name in member.columns)
        samples = [member.samples[n % len(member.samples)] for n in range(count)]
        self.samples = (sum(samples, ()),)


VECTOR, DIRECTION, POINT = VectorQuantity(), Direction(), Point()
FRACTION = InterpolationFraction()
