"""Modified Rodrigues parameters: the axis times tan(angle / 4)."""

from typing import ClassVar

from .... import oracle
from ..late import Bools, Columns, Floats, Form, Stream, dd, np, quat, spelling
from ..snippets import Code
from .base import Representation, short_of
from .words import ROUNDING

_SHADOW_EXPONENTS = (0, 20)  # of the lengths that are probed past a half turn
_TO_QUATERNION = Code(
    """
def to_quaternion(*p):
    length = math.hypot(*p)
    half = 2 * math.atan(length)
    return [math.cos(half), *(n / (length or 1) * math.sin(half) for n in p)]
""",
    """
function to_quaternion(...p) {{
  const length = Math.hypot(...p);
  const half = 2 * Math.atan(length);
  return [Math.cos(half), ...p.map((n) => (n / (length || 1)) * Math.sin(half))];
}}
""",
)


class ModifiedRodrigues(Representation):
    name, noun, letter = "mrp", "modified Rodrigues parameters", "p"
    called = r"mrps?|modifiedrodrigues(param(eter)?s)?"
    meaning = "axis * tan(angle / 4)"
    one = several = noun
    shapes = ((3,),)
    columns = ("x", "y", "z")
    reader, writer = staticmethod(oracle.from_mrp), staticmethod(oracle.to_mrp)
    identity = (0, 0, 0)
    samples = ((0.1, 0.2, 0.3), (0.3, 0.1, 0.2))
    is_rational = True
    negated_by_inversion = (0, 1, 2)
    inversion_fix = "negate the parameters"
    to_quaternion = _TO_QUATERNION
    log_layouts: ClassVar = {3: ((0, 1, 2),)}
    radians_per_step, radians_per_error = 4, 7

    def decode(self, values: Columns, form: Form) -> Columns:
        square = dd.dot(values, values)
        scale = 1 / (1 + square.hi)  # any common factor will do, so float64 is exact enough
        return [(-square + 1.0) * scale, *(part * (2 * scale) for part in values)]

    def encode(self, q: Columns, form: Form) -> Columns:
        scale = dd.lift(1.0) / (q[0] + quat.length(q))
        return [part * scale for part in q[1:]]

    def wound_up(self, stream: Stream, form: Form, rows: Floats) -> Floats:
        return spelling.at_lengths(rows, stream.log_scale(len(rows), *_SHADOW_EXPONENTS))

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        return quat.plain_length(list(rows.T)) - 1 > ROUNDING

    def foreshortening(self, values: Floats) -> Floats:
        return np.asarray(1 / (1 + (values**2).sum(axis=1)))

    def ranges(self, form: Form) -> str:
        return "length at most 1"

    def facts(self, form: Form, outputs: Floats, locked: Floats) -> dict[str, str]:
        is_short = np.linalg.norm(outputs, axis=1).max() <= 1 + ROUNDING
        return {"mrp range": "length up to 1" if is_short else "length may pass 1"}

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        return [short_of(1 - quat.plain_length(values), angle, angle)] * 3


REPRESENTATION = ModifiedRodrigues()
