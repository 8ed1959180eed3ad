"""What an operation takes or gives. The rotations among them are in `representations`."""

import math
from functools import cached_property

from .late import Bools, Columns, Floats, Form, Stream, dd, np, quat, trig
from .widths import Width

# Numbers this many ulp from a unit length or orthogonality are still a fair input as they stand.
_FAIR_ULPS = 8
# Vectors between these lengths can be squared and split safely.
_SHORTEST, _LONGEST = 1e-100, 1e100
_UNIT = 1e-6  # a vector this near length 1 is a unit one, in float32 too
_END_OF_PORTION = 0.01


class Quantity:
    """One argument or result. A `form` is that of the operation's rotations, if it takes any."""

    name: str
    noun: str
    shapes: tuple[tuple[int, ...], ...]  # the arguments in which an adapter takes it
    columns: tuple[str, ...]  # the names of its flat numbers
    samples: tuple[tuple[float, ...], ...]  # valid in every convention, and far from singular
    cuts: tuple[int, ...] = ()  # where libraries cut its flat numbers into two arrays
    unit_columns: slice | None = None  # the numbers that have unit length
    scaled: str | None = None  # what it is called once it has been scaled
    meaningless: tuple[str, float] | None = None  # what a factor makes of it, and that factor
    special: str | None = None  # the rows whose `special_gaps` are small, in words

    @property
    def stands_for(self) -> str:
        """What a result of this sort is, whatever its spelling."""
        return self.noun

    @cached_property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes))

    @property
    def part_names(self) -> tuple[str, ...]:
        """One for each of `shapes`."""
        return tuple(self.name.split("_", len(self.shapes) - 1))

    @property
    def array_shape(self) -> tuple[int, ...]:
        """As one array: its own shape, or flat if it has several parts."""
        return self.shapes[0] if len(self.shapes) == 1 else (self.size,)

    def departure(self, rows: Floats) -> Floats:
        """How far each row is from being a clean input."""
        if self.unit_columns is None:
            return np.zeros(len(rows))
        return np.abs(quat.plain_length(list(rows[:, self.unit_columns].T)) - 1)

    def at_unit_length(self, rows: Floats) -> Floats:
        """A copy in which whatever should have unit length has it."""
        result = rows.copy()
        if self.unit_columns:
            with np.errstate(all="ignore"):
                part = result[:, self.unit_columns]
                part /= np.linalg.norm(part, axis=1, keepdims=True)
        return result

    def distorted(self, rows: Floats, slight: float) -> dict[str, Floats]:
        """The ways to be `scaled`: numbers to which these rows are the nearest clean ones."""
        factors = {
            "long": 2.5,
            "short": 0.4,
            "slightly long": 1 + slight,
            "slightly short": 1 - slight,
        }
        scales = np.zeros(self.size, bool)
        scales[self.unit_columns or slice(None)] = True
        return {word: np.where(scales, rows * factor, rows) for word, factor in factors.items()}

    def is_fair(self, rows: Floats, width: Width) -> Bools:
        """Whether a function may be blamed for what it makes of these numbers."""
        with np.errstate(all="ignore"):
            is_clean = self.departure(rows) <= _FAIR_ULPS * width.epsilon
            return np.asarray(is_clean & (quat.largest_magnitude(list(rows.T)) < width.largest))

    def tangents(self, rows: Floats) -> Floats:
        """Independent directions in which each row stays valid: (rows, directions, numbers)."""
        axes = np.tile(np.eye(self.size), (len(rows), 1, 1))
        if not (unit := self.unit_columns):
            return axes
        # The mirror that takes the nearest axis to the row takes the others to its tangents.
        normal, every = np.zeros_like(rows), np.arange(len(rows))
        normal[:, unit] = self.at_unit_length(rows)[:, unit]
        nearest = np.abs(normal).argmax(axis=1)
        normal[every, nearest] += np.sign(normal[every, nearest])
        axes -= normal[:, :, None] * (normal / np.abs(normal).max(axis=1)[:, None])[:, None]
        others: Floats = axes[np.arange(self.size) != nearest[:, None]]
        return others.reshape(len(rows), -1, self.size)

    def special_gaps(self, rows: Floats) -> Floats:
        """How far each row is from a value that code may treat apart, other than a rotation's."""
        return np.full(len(rows), np.inf)

    def whole(self, rows: Floats) -> Floats:
        """What stands for these rows where the arrays hold integers."""
        return np.rint(rows) + 0.0

    def uniform(self, stream: Stream, form: Form | None, count: int) -> Floats:
        """Rows that are spread evenly."""
        raise NotImplementedError

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        """Rows on which conventions are detected, and so valid under each of them."""
        return self.uniform(stream, form, count)


class Plain(Quantity):
    """Numbers that mean the same in every convention."""

    def covers(self, rows: Floats) -> Bools:
        """The rows that bulk arithmetic can take."""
        raise NotImplementedError

    def in_bulk(self, rows: Floats) -> tuple[Columns, Bools]:
        covered = self.covers(rows)
        return dd.columns(np.where(covered[:, None], rows, 1.0)), covered

    def blended(self, rows: Floats, towards: Floats, fractions: Floats) -> Floats:
        """Clean rows that lie these fractions of the way to the others."""
        return self.at_unit_length(rows + (towards - rows) * fractions[:, None])

    def cleaned(self, rows: Floats, width: Width) -> Floats:
        """A case's numbers as a fair input."""
        return rows


class Vector(Plain):
    name = noun = "vector"
    shapes = ((3,),)
    columns = ("x", "y", "z")
    samples = ((2 / 7, 3 / 7, 6 / 7), (2 / 3, 1 / 3, 2 / 3))
    special: str | None = "for vectors that are very long, very short or nearly unit"
    may_vanish = False  # whether zero is a common value, which bulk arithmetic must take

    def special_gaps(self, rows: Floats) -> Floats:
        with np.errstate(all="ignore"):
            logs = np.abs(np.log(quat.plain_length(list(rows.T))))
        return np.asarray(np.minimum(np.exp(-logs), np.where(logs > _UNIT, logs, np.inf)))

    def covers(self, rows: Floats) -> Bools:
        size = np.abs(rows).max(axis=1)
        return np.asarray((size > _SHORTEST) & (size < _LONGEST) | (size == 0) & self.may_vanish)

    def uniform(self, stream: Stream, form: Form | None, count: int) -> Floats:
        return stream.sphere(count).T


class Direction(Vector):
    unit_columns = slice(3)
    scaled, special = "non-unit vector", None

    def cleaned(self, rows: Floats, width: Width) -> Floats:
        unit = dd.rounded(quat.normalise(dd.columns(rows)))
        return np.where(self.is_fair(rows, width)[:, None], rows, unit)


class Portion(Plain):
    """How far to go from one rotation to another."""

    name, noun = "scalar", "fraction"
    shapes = ((),)
    columns = ("",)
    samples = ((0.25,),)
    special: str | None = "for t at or near 0, 1/2 or 1"

    def special_gaps(self, rows: Floats) -> Floats:
        return np.asarray(np.abs(rows - [0, 0.5, 1]).min(axis=1))

    def covers(self, rows: Floats) -> Bools:
        return np.abs(rows[:, 0]) <= trig.MAX_ANGLE / 1e3  # the error grows in proportion to it

    def uniform(self, stream: Stream, form: Form | None, count: int) -> Floats:
        return stream.uniform(count)[:, None]

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        return stream.uniform(count, 0.15, 0.85)[:, None]

    def tangents(self, rows: Floats) -> Floats:
        """None at the ends, where sound code may clamp it or take a shortcut."""
        return super().tangents(rows) * (np.abs(rows - 0.5) < 0.5 - _END_OF_PORTION)[:, None]

    def whole(self, rows: Floats) -> Floats:
        return np.full_like(rows, 0.25)  # it is no array, and 0 or 1 would test little


class Stack(Quantity):
    """Several of one quantity in one array, each flat if it has several parts."""

    def __init__(self, member: Quantity, count: int) -> None:
        self.member = member
        self.name, self.noun = f"{member.name}s", f"array of {count}"
        self.shapes = ((count, *member.array_shape),)
        self.columns = tuple(f"{name}_{n}" for n in range(count) for name in member.columns)
        samples = [member.samples[n % len(member.samples)] for n in range(count)]
        self.samples = (sum(samples, ()),)


VECTOR, DIRECTION, PORTION = Vector(), Direction(), Portion()
