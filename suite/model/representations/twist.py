"""Twists: the logarithm of a pose, with its angular or its linear part first."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from .... import oracle
from ....oracle import Answer
from ....oracle.notation import Number
from ...base.errors import UsageError
from ..late import Columns, Floats, Form, Ints, Stream, np, poses, spelling
from ..snippets import Code
from .rigid import RigidMotion
from .rotvec import REPRESENTATION as ROTVEC

_ANGULAR, _LINEAR = ("wx", "wy", "wz"), ("vx", "vy", "vz")
# In half turns. Up to two turns, rounding the angle costs nothing that needs an allowance.
_LONG_TURNS = 1, 4
_TO_TRANSLATION = Code(
    """
def to_translation(*numbers):
    w, v = ([numbers[n] for n in part] for part in ({turn}, {shift}))
    angle = math.hypot(*w) or 1e-300
    n, a, b = [x / angle for x in w], math.sin(angle) / angle, 2 * math.sin(angle / 2) ** 2 / angle
    along = (1 - a) * sum(x * y for x, y in zip(n, v))
    across = [n[i - 2] * v[i - 1] - n[i - 1] * v[i - 2] for i in range(3)]
    return [a * v[i] + along * n[i] + b * across[i] for i in range(3)]
""",
    """
function to_translation(...numbers) {{
  const [w, v] = [{turn}, {shift}].map((part) => part.map((n) => numbers[n]));
  const angle = Math.hypot(...w) || 1e-300;
  const n = w.map((x) => x / angle);
  const [a, b] = [Math.sin(angle) / angle, (2 * Math.sin(angle / 2) ** 2) / angle];
  const along = (1 - a) * (n[0] * v[0] + n[1] * v[1] + n[2] * v[2]);
  const across = (i) => n[(i + 1) % 3] * v[(i + 2) % 3] - n[(i + 2) % 3] * v[(i + 1) % 3];
  return v.map((x, i) => a * x + along * n[i] + b * across(i));
}}
""",
)


class Twist(RigidMotion):
    """It is judged through its exponential, so any logarithm of the right pose is right."""

    name, noun, letter = "twist", "twist", "x"
    called = r"twists?3?|exp(onential)?coord(inate)?s|se3|(exp|log)6"
    one, several = "a twist", "twists"
    shapes = ((6,),)
    columns = (*_ANGULAR, *_LINEAR)
    orders: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "angular_first": columns,
        "linear_first": (*_LINEAR, *_ANGULAR),
    }
    turn, turn_columns, shift_columns = ROTVEC, (0, 1, 2), (3, 4, 5)
    holds_translation = False
    cuts = (3,)
    identity = (0,) * 6
    samples = (ROTVEC.samples[0] + ROTVEC.samples[1], ROTVEC.samples[1] + ROTVEC.samples[0])
    negated_by_inversion = tuple(range(6))
    inversion_fix = "negate the twist"
    to_translation = _TO_TRANSLATION
    radians_per_step = 2  # the angular part also swings the translation
    shift_per_error = 5.0  # up to a half turn, the inverse Jacobian and its derivative are under 2

    def arrangements(self) -> Sequence[str | None]:
        return tuple(self.orders)

    def choose(self, words: list[str]) -> dict[str, Any]:
        choices = super().choose(words)
        if not choices["order"]:
            raise UsageError(
                "say which part comes first: twist:angular_first or twist:linear_first"
            )
        return choices

    def describe(self, form: Form) -> str:
        return f"twist {', '.join(form.columns)}, where w is a rotation vector in radians"

    def summary(self, form: Form) -> str:
        return f"{str(form.order).removesuffix('_first')} part first"

    def named_orders(self, form: Form) -> dict[str, str]:
        return {"twist_order": str(form.order)}

    def order_mismatch(self, found: Form, claim: Form) -> tuple[str, str]:
        return (
            f"twists are {found.order}, but {claim.order} was declared",
            f"swap the first three numbers with the last three; or declare {found}",
        )

    def read(self, values: Sequence[Number], form: Form) -> Any:
        return oracle.twist_to_pose(values[:3], values[3:])

    def write(self, rotation: Any, form: Form, digits: int) -> Answer:
        return oracle.pose_to_twist(rotation, digits)

    def decode(self, values: Columns, form: Form) -> Columns:
        return poses.exponential(values)

    def encode(self, q: Columns, form: Form) -> Columns:
        return poses.logarithm(q)

    def respell(self, stream: Stream, form: Form, rows: Floats, regions: Ints) -> None:
        assert self.beyond
        long = np.ix_(np.flatnonzero(regions == self.beyond.region), np.array(self.places(form)[0]))
        half_turns = stream.uniform(len(rows[long]), *_LONG_TURNS)
        half_turns = np.where(stream.chance(len(half_turns), 0.2), np.ceil(half_turns), half_turns)
        rows[long] = spelling.at_lengths(rows[long], half_turns * math.pi)


REPRESENTATION = Twist()
