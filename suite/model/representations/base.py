"""What the stages may ask of a representation, and the answers that hold for most."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from .... import oracle
from ....oracle import Answer, EulerFormula, Rotation
from ....oracle.notation import Number
from ....oracle.operations import distance
from ..late import Bools, Columns, Floats, Form, Ints, Stream, codecs, dd, np, quat, spelling
from ..limits import Limits
from ..quantities import Quantity
from ..sampling.regions import Place, Region
from ..snippets import QUATERNION_ERROR, Check, Code
from ..widths import Width
from .words import angle_range, pick

SMALLEST, LARGEST = 1e-60, 1e60  # between these, no square or split overflows or turns subnormal
TELLING_LEAN = 0.8  # added to |w| of a unit quaternion, it leaves a turn of up to about 100 degrees
_DISTANCE_ROUNDING = 2e-15  # radians: distances from a singularity are taken in float64


class Representation(Quantity):
    """A way to write a rotation. `values` are canonical: in the order of `columns`, in radians.

    `rows` and `outputs` are as `form` spells them.
    """

    # Names and words.
    stands_for = "rotation"
    called: str  # a pattern for its names, once their words are joined up in lower case
    one: str  # "a quaternion"
    several: str  # "quaternions"
    vaguely_called = ""  # those, or others, that may as well mean something else
    letter: str  # a variable for it, in generated code
    meaning = ""  # what a report says of it, if it has no unit to tell
    inversion_fix: str
    sense_words = "active", "passive"
    angle_columns: tuple[int, ...] = ()
    orders: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # other arrangements of `columns`
    shows_order = False  # whether its numbers are valid in one arrangement only

    def formulas(self) -> Sequence[EulerFormula | None]:
        return (None,)

    def arrangements(self) -> Sequence[str | None]:
        """The keys of `orders` to search, the commonest first; None is that of `columns`."""
        return (None, *self.orders)

    def choose(self, words: list[str]) -> dict[str, Any]:
        """Takes its own words out of those of a form, and returns the fields that they set."""
        passive = pick(words, ("active", "passive")) == "passive"
        degrees = bool(self.angle_columns) and pick(words, ("rad", "deg")) == "deg"
        return {"passive": passive, "degrees": degrees, "order": pick(words, self.orders)}

    def words(self, form: Form) -> list[str | None]:
        """The inverse of `choose`."""
        return [form.order, "deg" * form.degrees, "passive" * form.passive]

    def describe(self, form: Form) -> str:
        """In plain words, but for its unit and sense."""
        return self.noun

    def summary(self, form: Form) -> str:
        """What a report's list of conventions says of it."""
        return {"rad": "radians", "deg": "degrees", None: self.meaning}[form.unit]

    def named_orders(self, form: Form) -> dict[str, str]:
        """What `form.order` says, by the fields of a report's convention."""
        return {}

    def order_mismatch(self, found: Form, claim: Form) -> tuple[str, str]:
        """What differs, and how to mend it."""
        has, wants = (", ".join(form.columns) for form in (found, claim))
        return (
            f"{self.name} is listed as {has}, but {wants} was declared",
            f"reorder the numbers; or declare {found}",
        )

    # Exact reading and writing.
    reader: Callable[..., Rotation]
    writer: Callable[..., Answer]
    exact_inverse: Callable[..., Any] = staticmethod(oracle.inverse)

    def read(self, values: Sequence[Number], form: Form) -> Rotation:
        return self.reader(values, **self._choices(form))

    def write(self, rotation: Rotation, form: Form, digits: int) -> Answer:
        return self.writer(rotation, digits=digits, **self._choices(form))

    def _choices(self, form: Form) -> dict[str, Any]:
        choices: dict[str, Any] = {"formula": form.euler} if form.euler else {}
        return choices | ({"degrees": form.degrees} if form.unit else {})

    # The same in bulk. Without these three the oracle does the work, on fewer probes.
    identity: tuple[float, ...]
    is_rational = False  # whether `decode` needs no sine, root or iteration

    @property
    def has_bulk(self) -> bool:
        return type(self).decode is not Representation.decode

    def covers(self, values: list[Floats]) -> Bools:
        """The rows that `decode` can take."""
        return within(values, 0, LARGEST)

    def decode(self, values: Columns, form: Form) -> Columns:
        """Quaternions of moderate length."""
        return codecs.decode_by_oracle(values, form)

    def encode(self, q: Columns, form: Form) -> Columns:
        """From quaternions of moderate length, whose first component is not negative."""
        return codecs.encode_by_oracle(q, form)

    def inverse(self, q: Columns) -> Columns:
        """Of what `decode` gives."""
        return quat.conjugate(q)

    # How the numbers change when the rotation is inverted: moved, negated, or neither (None).
    moved_by_inversion: tuple[int, ...] | None = None
    negated_by_inversion: tuple[int, ...] | None = None
    is_often_passive = False  # so that to declare it at all is to say which way it turns
    passes_angle = False  # whether its one angle may reach another such form unchanged

    @property
    def names_inverse(self) -> bool:
        """Whether it has a word of its own for `passive`."""
        return self.sense_words != Representation.sense_words

    @property
    def has_passive_reading(self) -> bool:
        """Whether any library means the inverse rotation by it."""
        return self.is_often_passive or self.has_either_sign

    def kept_in_range(self, numbers: Floats) -> Floats:
        """Numbers that were negated to invert them, back in the canonical ranges."""
        return numbers

    # Judging a result.
    sign_columns: tuple[int, ...] = ()  # the numbers that may all be negated, for the same rotation
    length_words: tuple[
        str, str
    ]  # for a result with `length_errors`: it is "..." that is not "..."
    is_smooth = False  # whether it can be read and written with no singularity to step around

    @property
    def has_either_sign(self) -> bool:
        return bool(self.sign_columns)

    def flaws(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        """How far each output is from being a rotation at all; NaN if it is not finite."""
        return quat.largest_magnitude(list(outputs.T)) * 0.0

    def length_errors(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        """How far each output is from the lengths that it should have, as far as that matters."""
        return self.flaws(form, outputs, limits)

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        """The same exactly, for finite numbers: why they are no rotation, if they are none."""
        return None

    def errors(
        self, form: Form, right: Columns, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        """The angles from the right rotations, and the rows in which they hold."""
        got, covered = codecs.decode(form, outputs)
        return quat.angle_between(right, got), covered

    def error(self, form: Form, right: Rotation, output: Sequence[float], limits: Limits) -> float:
        """The same exactly."""
        return distance(right, form.read(output))

    def is_free(self, form: Form, outputs: Floats, limits: Limits) -> Bools:
        """The outputs of which only the size of the turn is judged."""
        return np.zeros(len(outputs), bool)

    def is_asked(self, right: Columns, limits: Limits) -> Bools:
        """The rotations that it can be expected to spell."""
        return np.ones(len(right[0].hi), bool)

    to_quaternion: Code  # defines that function, from its numbers to w, x, y, z

    def check(self, form: Form) -> Check:
        """How a reproducer judges it."""
        return Check((QUATERNION_ERROR,), reader=self.to_quaternion)

    # Probes.
    # Where the other spellings of a rotation lie: those that `write` never gives.
    beyond: Place | None = Place(
        "large_angle", Region.LARGE_ANGLE, "for angles outside the usual range"
    )

    def uniform(self, stream: Stream, form: Form | None, count: int) -> Floats:
        assert form
        return spelling.spell(form, dd.columns(stream.quaternions(count).T))

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        """Moderate turns, where even the plainest formula holds, alternate with uniform ones."""
        assert form
        q = stream.quaternions(count)
        q[0, ::2] = np.abs(q[0, ::2]) + TELLING_LEAN
        return spelling.spell(form, dd.columns(q.T))

    def completed(self, stream: Stream, q: Columns, width: Width) -> Columns:
        """All that `encode` takes, for probes whose rotations are `q`."""
        return q

    def roughen(
        self, stream: Stream, form: Form, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        """Gives the `noisy` rows, which spell `q`, the rounding errors of computed values."""
        spelling.roughen(stream, rows, noisy, width)

    def respell(self, stream: Stream, form: Form, rows: Floats, regions: Ints) -> None:
        """Changes, in place, the rows that were drawn for `beyond`."""
        if self.beyond and (chosen := regions == self.beyond.region).any():
            rows[chosen] = self.wound_up(stream, form, rows[chosen])

    def wound_up(self, stream: Stream, form: Form, rows: Floats) -> Floats:
        """Rows like these, but out of the canonical ranges."""
        wound = rows.copy()
        for column in self.angle_columns:
            wound[:, column] = spelling.wide_angles(stream, form, len(rows))
        return wound

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        """The rows that are out of the canonical ranges by more than rounding."""
        return np.zeros(len(rows), bool)

    # For a representation whose numbers can drift from a rotation, and be brought back.
    is_normalisable = False

    def drifted(self, stream: Stream, rows: Floats, amounts: Floats) -> Floats:
        """Moved off the rotations by about `amounts`, which are at most 0.3."""
        raise NotImplementedError

    def decode_drifted(self, form: Form, rows: Floats) -> tuple[Columns, Bools]:
        """As `codecs.decode`, for rows that may be far from a rotation."""
        return codecs.decode(form, rows)

    # In logs.
    # By the width of a run of columns, the ways in which its numbers lie there. Without any, it is
    # looked for only when it is asked for.
    log_layouts: ClassVar[Mapping[int, tuple[tuple[int, ...], ...]]] = {}
    # What is wrong with a row whose `departure` is {gap}, or whose `unit_columns` have {length}.
    departure_words: str | None = None  # None if any numbers will do

    def determinants(self, rows: Floats) -> Floats | None:
        """None unless its numbers can spell a reflection."""
        return None

    def shift(self, values: Floats, steps: Floats) -> Floats:
        """For each row, the most that it turns when its numbers move by up to `steps`."""
        rates = self.radians_per_step * self.foreshortening(values)
        return np.asarray(rates * np.linalg.norm(steps, axis=1))

    def foreshortening(self, values: Floats) -> Floats:
        """The part of `radians_per_step` that is left for numbers as long as these."""
        return np.ones(len(values))

    # Ranges, and how numbers and rotations move together.
    radians_per_step: float  # the most that it turns or deforms when its numbers move by length 1
    radians_per_error: int  # the most that it turns when each number moves by 1, rounded up

    def ranges(self, form: Form) -> str:
        """The canonical ranges in words."""
        raise NotImplementedError

    def facts(self, form: Form, outputs: Floats, locked: Floats) -> dict[str, str]:
        """What a function's outputs show of its habits. `locked` are those at gimbal lock."""
        ranges = " ".join(angle_range(outputs[:, n], form) for n in self.angle_columns)
        return {f"{self.name} range": ranges} if ranges else {}

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        """For each number, the most that a turn by `angle` changes it; infinite near a jump."""
        return [angle] * self.size


def within(values: Sequence[Floats], lower: float, upper: float) -> Bools:
    size = quat.largest_magnitude(values)
    return (size >= lower) & (size <= upper)


def turning(rows: Floats) -> Floats:
    """How rows of 3-vectors move when all of them turn about each axis."""
    vectors = rows.reshape(len(rows), 1, -1, 3)
    return np.cross(np.eye(3)[:, None], vectors).reshape(len(rows), 3, -1)


def over(size: Floats, distance: Floats) -> Floats:
    """The quotient, which is infinite once the distance may be none."""
    return np.where(distance > 0, size / distance, np.inf)


def clearance(distance: Floats, reach: Floats) -> Floats:
    """What is surely left of a distance from a singularity after a move by `reach`."""
    return distance - 2 * reach - _DISTANCE_ROUNDING


def short_of(distance: Floats, reach: Floats, size: Floats) -> Floats:
    """`size`, unless a jump at this distance is within reach."""
    return np.where(distance > 2 * reach + _DISTANCE_ROUNDING, size, np.inf)
