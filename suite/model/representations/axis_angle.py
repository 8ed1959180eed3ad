"""An axis, and the angle to turn about it."""

import math
import sys
from collections.abc import Sequence
from typing import ClassVar

from .... import oracle
from ....oracle import Rotation
from ....oracle.operations import distance
from ..late import Bools, Columns, Floats, Form, codecs, np, quat, trig
from ..limits import Limits
from ..snippets import QUATERNION_ERROR, Check, Code
from .base import LARGEST, Representation, over, short_of, within
from .words import ROUNDING, half_turn, half_turn_word

_HAS_AXIS = Code(
    """
is_tiny = 2 * abs(math.sin(got[3] * {half})) <= {zero}  # then any axis will do
assert is_tiny or any(got[:3]), "a zero axis"
""",
    """
const isTiny = 2 * Math.abs(Math.sin(got[3] * {half})) <= {zero}; // then any axis will do
assert(isTiny || got.slice(0, 3).some(Boolean), "a zero axis");
""",
)
_ANY_AXIS = Code(
    """
if is_tiny:
    got = [*expected[:3], math.copysign(math.remainder(got[3], {turn}), expected[3])]
""",
    """
const size = Math.abs(got[3] - {turn} * Math.round(got[3] / ({turn})));
if (isTiny) got = [...expected.slice(0, 3), Math.sign(expected[3]) * size];
""",
)
_TO_QUATERNION = Code(
    """
def to_quaternion(x, y, z, angle):
    s, length = math.sin(angle * {half}), math.hypot(x, y, z) or 1
    return [math.cos(angle * {half}), *(n / length * s for n in (x, y, z))]
""",
    """
function to_quaternion(x, y, z, angle) {{
  const [s, length] = [Math.sin(angle * {half}), Math.hypot(x, y, z) || 1];
  return [Math.cos(angle * {half}), ...[x, y, z].map((n) => (n / length) * s)];
}}
""",
)


class AxisAngle(Representation):
    """Where the angle is next to no turn at all, any finite axis will do."""

    name, noun, letter = "axis_angle", "axis and angle", "x"
    called = r"ax(is|es)?(and)?ang(le)?s?|ang(le)?(axis|vec)|aa|ax|rodrigues"
    vaguely_called = r"aa|ax|axes"
    one, several = "an axis and angle", "axes and angles"
    shapes = ((3,), ())
    columns = ("x", "y", "z", "angle")
    angle_columns = (3,)
    reader, writer = staticmethod(oracle.from_axis_angle), staticmethod(oracle.to_axis_angle)
    identity = (1, 0, 0, 0)
    samples = ((2 / 7, 3 / 7, 6 / 7, 0.5), (2 / 3, 1 / 3, 2 / 3, 0.8))
    length_words = "an axis", "of unit length"
    unit_columns = slice(3)
    scaled = "non-unit axis"
    negated_by_inversion = (3,)
    inversion_fix = "negate the angle"
    passes_angle = True
    to_quaternion = _TO_QUATERNION
    log_layouts: ClassVar = {4: ((0, 1, 2, 3), (1, 2, 3, 0))}
    departure_words = "the length of its axis is {length}"
    radians_per_step, radians_per_error = math.sqrt(5), 5

    def covers(self, values: list[Floats]) -> Bools:
        no_turn = (values[3] == 0) & within(values[:3], 0, LARGEST)
        has_axis = within(values[:3], sys.float_info.min, LARGEST)
        return np.asarray((has_axis | no_turn) & within(values[3:], 0, trig.MAX_ANGLE))

    def decode(self, values: Columns, form: Form) -> Columns:
        cosine, sine = trig.cos_sin(values[3].scaled(0.5))
        return [cosine, *(part * sine for part in quat.normalise(values[:3]))]

    def encode(self, q: Columns, form: Form) -> Columns:
        return quat.axis_and_angle(q)

    def kept_in_range(self, numbers: Floats) -> Floats:
        return -numbers  # the axis is negated, and not the angle

    def is_free(self, form: Form, outputs: Floats, limits: Limits) -> Bools:
        with np.errstate(invalid="ignore"):
            angle = outputs[:, 3] * (math.pi / half_turn(form))
            return np.asarray(2 * np.abs(np.sin(angle / 2)) <= limits.zero_angle)

    def flaws(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        lacks_axis = ~outputs[:, :3].any(axis=1) & ~self.is_free(form, outputs, limits)
        return np.where(lacks_axis, np.inf, super().flaws(form, outputs, limits))

    def length_errors(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        """Whoever trusts the axis is off in proportion to the size of the turn."""
        turn = np.minimum(2 * np.abs(np.sin(outputs[:, 3] * (math.pi / 2 / half_turn(form)))), 1)
        return np.where(self.is_free(form, outputs, limits), 0.0, self.departure(outputs) * turn)

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        if any(output[:3]) or self.is_free(form, np.array([output]), limits)[0]:
            return None
        return "a zero axis with an angle that is not zero"

    def errors(
        self, form: Form, right: Columns, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        if not (free := self.is_free(form, outputs, limits)).any():
            return super().errors(form, right, outputs, limits)
        about_x = np.where(free[:, None], outputs * [0, 0, 0, 1] + [1, 0, 0, 0], outputs)
        got, covered = codecs.decode(form, about_x)
        sizes = np.abs(quat.plain_angle(right) - quat.plain_angle(got))
        return np.where(free, sizes, quat.angle_between(right, got)), covered

    def error(self, form: Form, right: Rotation, output: Sequence[float], limits: Limits) -> float:
        if not self.is_free(form, np.array([output]), limits)[0]:
            return super().error(form, right, output, limits)
        no_turn, claimed = form.read(self.identity), form.read([1, 0, 0, output[3]])
        return abs(distance(no_turn, right) - distance(no_turn, claimed))

    def check(self, form: Form) -> Check:
        return Check((_ANY_AXIS, QUATERNION_ERROR), _HAS_AXIS, reader=_TO_QUATERNION)

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        half = half_turn(form)
        return np.asarray(np.abs(rows[:, 3] - half / 2) - half / 2 > half * ROUNDING)

    def shift(self, values: Floats, steps: Floats) -> Floats:
        axis = np.maximum(np.linalg.norm(values[:, :3], axis=1), sys.float_info.min)
        lever = 2 * np.abs(np.sin(values[:, 3] / 2))
        return np.asarray(lever * np.linalg.norm(steps[:, :3], axis=1) / axis + steps[:, 3])

    def ranges(self, form: Form) -> str:
        return f"a unit axis and an angle in [0, {half_turn_word(form)}]"

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        """The axis moves by angle / (2 sin(turn / 2)), and sin(x) >= 2 x / pi."""
        axis = short_of(math.pi - values[3], angle, over(2 * angle, values[3] - 2 * angle))
        return [axis, axis, axis, angle]


REPRESENTATION = AxisAngle()
