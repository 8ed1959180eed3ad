"""Rotation vectors: the axis times the angle."""

import math
from typing import ClassVar

from .... import oracle
from ..late import Bools, Columns, Floats, Form, Stream, motion, np, quat, spelling, trig
from ..snippets import Code
from .axis_angle import AxisAngle
from .base import Representation, short_of, within
from .words import ROUNDING, angle_range, half_turn, half_turn_word

_TO_QUATERNION = Code(
    """
def to_quaternion(*v):
    angle = math.hypot(*v)
    return [math.cos(angle * {half}), *(n / (angle or 1) * math.sin(angle * {half}) for n in v)]
""",
    """
function to_quaternion(...v) {{
  const angle = Math.hypot(...v);
  return [Math.cos(angle * {half}), ...v.map((n) => (n / (angle || 1)) * Math.sin(angle * {half}))];
}}
""",
)


class RotationVector(Representation):
    name, noun, letter = "rotvec", "rotation vector", "v"
    # Some libraries say axis-angle for it, so only the shapes can tell the two apart.
    called = (
        r"(rot|rotation|r)vec(tor)?s?|compactaxisangles?|(exp(onential)?|log)map|scaledaxis|prv"
        r"|(euler|rodrigues)vec(tor)?|" + AxisAngle.called
    )
    one, several = "a rotation vector", "rotation vectors"
    shapes = ((3,),)
    columns = ("x", "y", "z")
    angle_columns = negated_by_inversion = (0, 1, 2)
    reader, writer = staticmethod(oracle.from_rotvec), staticmethod(oracle.to_rotvec)
    identity = (0, 0, 0)
    samples = ((0.3, 0.5, 0.7), (0.6, 0.2, 0.4))
    inversion_fix = "negate the rotation vector"
    passes_angle = True
    to_quaternion = _TO_QUATERNION
    log_layouts: ClassVar = {3: ((0, 1, 2),)}
    radians_per_step, radians_per_error = 1, 2

    def covers(self, values: list[Floats]) -> Bools:
        return within(values, 0, trig.MAX_ANGLE)

    def decode(self, values: Columns, form: Form) -> Columns:
        return motion.exponential(values)

    def encode(self, q: Columns, form: Form) -> Columns:
        return motion.logarithm(q)

    def wound_up(self, stream: Stream, form: Form, rows: Floats) -> Floats:
        return spelling.at_lengths(rows, spelling.wide_angles(stream, form, len(rows)))

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        return quat.plain_length(list(rows.T)) - half_turn(form) > half_turn(form) * ROUNDING

    def ranges(self, form: Form) -> str:
        return f"length at most {half_turn_word(form)}"

    def facts(self, form: Form, outputs: Floats, locked: Floats) -> dict[str, str]:
        return {"rotvec range": f"length in {angle_range(np.linalg.norm(outputs, axis=1), form)}"}

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        """It moves at most pi / 2 times as fast as the rotation."""
        return [short_of(math.pi - quat.plain_length(values), angle, 2 * angle)] * 3


REPRESENTATION = RotationVector()
