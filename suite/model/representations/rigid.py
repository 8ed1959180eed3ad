"""What the ways to write a pose share: some numbers are a rotation's, and three are lengths."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .... import oracle
from ....oracle import Answer
from ....oracle.notation import Number
from ..late import Bools, Columns, Floats, Form, Ints, Stream, dd, np, poses, quat, shapes
from ..limits import Limits
from ..snippets import QUATERNION_ERROR, Check, Code
from ..widths import Width
from .base import LARGEST, Representation, within

_LENGTH_EXPONENTS = (-10, 10)  # a millimetre and a kilometre, in metres
_ORDINARY_LENGTHS = (0.5, 2.5)
_UNMOVED_SHARE = 0.05
_ROTATION = Code(
    "def to_quaternion(*numbers):\n    return of_turn(*(numbers[n] for n in {turn}))",
    "const to_quaternion = (...numbers) => of_turn(...{turn}.map((n) => numbers[n]));",
)
_AS_IT_IS = Code("def of_turn(*q):\n    return q", "const of_turn = (...q) => q;")
_TURN = Code("turn = [got[n] for n in {turn}]", "const turn = {turn}.map((n) => got[n]);")
_TRANSLATION_ERROR = Code(
    """
shift = math.dist(to_translation(*got), to_translation(*expected))
error = max(error, shift / scales.pop(0)[{shift}[0]])
""",
    """
const [there, here] = [got, expected].map((numbers) => to_translation(...numbers));
const shift = Math.hypot(...there.map((x, n) => x - here[n]));
error = Math.max(error, shift / scales.shift()[{shift}[0]]);
""",
)


class RigidMotion(Representation):
    """Where a rotation is a `Rotation` or four columns, a pose is a `Pose` or seven."""

    stands_for = "pose"
    turn: Representation
    turn_columns: Sequence[int]  # of the canonical numbers, in the order that `turn` has them
    shift_columns: Sequence[int]
    holds_translation = True  # as it is, in its `shift_columns`
    is_smooth = True
    inversion_fix = "invert the pose"
    radians_per_error = 0  # a case gives the canonical numbers
    exact_inverse = staticmethod(oracle.pose_inverse)

    def places(self, form: Form) -> tuple[list[int], list[int]]:
        """Of the rotation's numbers, and of the lengths, among those of `form`."""
        place = form.layout.index
        return list(map(place, self.turn_columns)), list(map(place, self.shift_columns))

    def _turn_of(self, form: Form, rows: Floats) -> tuple[Form, Floats]:
        return self._turn_form(form), rows[:, self.places(form)[0]]

    def _turn_form(self, form: Form) -> Form:
        return replace(form, kind=self.turn.name, order=None)

    def _split(self, values: Sequence[Any]) -> tuple[list[Any], list[Any]]:
        return [values[n] for n in self.turn_columns], [values[n] for n in self.shift_columns]

    def _joined(self, turn: Sequence[Any], shift: Sequence[Any], fixed: Any) -> list[Any]:
        """The canonical numbers. `fixed` makes one of those that are the same in every pose."""
        given = dict(zip([*self.turn_columns, *self.shift_columns], [*turn, *shift], strict=True))
        return [given[n] if n in given else fixed(x) for n, x in enumerate(self.identity)]

    def read(self, values: Sequence[Number], form: Form) -> Any:
        turn, shift = self._split(values)
        return oracle.pose_from(self.turn.read(turn, self._turn_form(form)), shift)

    def write(self, rotation: Any, form: Form, digits: int) -> Answer:
        turn = self.turn.write(rotation.rotation, self._turn_form(form), digits)
        shift = oracle.pose_translation(rotation, digits)
        number = type(shift.values[0])
        return Answer(tuple(self._joined(turn.values, shift.values, number)), turn.unique)

    def covers(self, values: list[Floats]) -> Bools:
        return self.turn.covers(self._split(values)[0]) & within(values, 0, LARGEST)

    def decode(self, values: Columns, form: Form) -> Columns:
        turn, shift = self._split(values)
        return self.turn.decode(turn, self._turn_form(form)) + shift

    def encode(self, q: Columns, form: Form) -> Columns:
        turn = self.turn.encode(q[:4], self._turn_form(form))
        return self._joined(turn, q[4:], lambda x: dd.DD(np.full_like(q[0].hi, x)))

    def inverse(self, q: Columns) -> Columns:
        return poses.inverse(q)

    def departure(self, rows: Floats) -> Floats:
        return self.turn.departure(rows[:, list(self.turn_columns)])

    def tangents(self, rows: Floats) -> Floats:
        turns = self.turn.tangents(rows[:, list(self.turn_columns)])
        axes = np.eye(self.size)
        shifts = np.tile(axes[list(self.shift_columns)], (len(rows), 1, 1))
        return np.concatenate([turns @ axes[list(self.turn_columns)], shifts], axis=1)

    def flaws(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        unless_finite = super().flaws(form, outputs, limits)
        return self.turn.flaws(*self._turn_of(form, outputs), limits) + unless_finite

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        turn = [output[n] for n in self.places(form)[0]]
        flaw = self.turn.flaw(self._turn_form(form), turn, limits)
        return flaw and f"a pose with {flaw}"

    to_translation = Code(
        "def to_translation(*numbers):\n    return [numbers[n] for n in {shift}]",
        "const to_translation = (...numbers) => {shift}.map((n) => numbers[n]);",
    )

    def check(self, form: Form) -> Check:
        own = self.turn.check(self._turn_form(form))
        of_turn = Code(*(x.replace("to_quaternion", "of_turn") for x in self.turn.to_quaternion))
        reader = Code.joined(
            of_turn if of_turn.python else _AS_IT_IS, _ROTATION, self.to_translation, gap=2
        )
        validity = Code(*(text.replace("got", "turn") for text in own.validity))
        validity = Code.joined(_TURN, validity) if validity.python else validity
        angle = QUATERNION_ERROR._replace(
            javascript=QUATERNION_ERROR.javascript.replace("const error", "let error")
        )
        values = dict(zip(("turn", "shift"), self.places(form), strict=True))
        return Check((angle, _TRANSLATION_ERROR), validity, own.helpers, reader, values)

    def completed(self, stream: Stream, q: Columns, width: Width) -> Columns:
        return q + dd.columns(translations(stream, len(q[0].hi), width))

    def uniform(self, stream: Stream, form: Form | None, count: int) -> Floats:
        assert form
        return self._placed(stream, form, self.turn.uniform(stream, self._turn_form(form), count))

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        assert form
        return self._placed(stream, form, self.turn.telling(stream, self._turn_form(form), count))

    def _placed(self, stream: Stream, form: Form, turns: Floats) -> Floats:
        count = len(turns)
        shifts = stream.sphere(count) * stream.uniform(count, *_ORDINARY_LENGTHS)
        values = self._joined(list(turns.T), list(shifts), lambda x: np.full(count, float(x)))
        return np.column_stack([values[n] for n in form.layout])

    def roughen(
        self, stream: Stream, form: Form, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        own, turns = self._turn_of(form, rows)
        self.turn.roughen(stream, own, q[:4], turns, noisy, width)
        rows[:, self.places(form)[0]] = turns

    def respell(self, stream: Stream, form: Form, rows: Floats, regions: Ints) -> None:
        own, turns = self._turn_of(form, rows)
        self.turn.respell(stream, own, turns, regions)
        rows[:, self.places(form)[0]] = turns

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        return self.turn.is_beyond(*self._turn_of(form, rows))

    def reach(self, form: Form, rows: Floats) -> Floats:
        """The length that the errors of its translation are relative to."""
        return quat.safe_length(list(rows[:, self.places(form)[1]].T))

    def ranges(self, form: Form) -> str:
        return f"the {self.turn.noun}: {self.turn.ranges(self._turn_form(form))}"

    def facts(self, form: Form, outputs: Floats, locked: Floats) -> dict[str, str]:
        return self.turn.facts(*self._turn_of(form, outputs), locked)

    shift_per_error = 1.0  # the most that its lengths move, in their scale, for an error of 1

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        turn = [values[n] for n in self.places(form)[0]]
        turns = self.turn.spread(self._turn_form(form), turn, angle)
        # In a passive form the translation also swings with the rotation.
        shifts = [angle * self.shift_per_error * (1 + form.passive)] * 3
        spreads = self._joined(turns, shifts, lambda _: np.zeros_like(angle))
        return [spreads[n] for n in form.layout]


def translations(stream: Stream, count: int, width: Width) -> Floats:
    """Rows of small integers, or of any length; a few are zero."""
    low, high = np.clip(_LENGTH_EXPONENTS, *width.length_exponents)
    plain = stream.chance(count, shapes.PLAIN_SHARE) & (high > 1)
    scaled = shapes.mixed_axes(stream, plain, width) * stream.log_scale(count, low, high)
    shifts = np.where(plain, stream.integers(3 * count, -3, 3).reshape(3, count), scaled)
    return np.where(stream.chance(count, _UNMOVED_SHARE), 0.0, shifts).T
