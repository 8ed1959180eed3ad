"""Euler angles, under any product of three turns."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

from .... import oracle
from ....oracle import EulerFormula
from ....oracle.euler_formula import AXIS_NAMES, all_formulas
from ...base.errors import UsageError
from ..late import Bools, Columns, Floats, Form, Stream, euler, np, trig
from ..snippets import QUATERNION_ERROR, Check, Code
from .base import Representation, clearance, over, short_of, within
from .words import ROUNDING, half_turn, half_turn_word, pick

_FRAMES = {"intrinsic": EulerFormula.intrinsic, "extrinsic": EulerFormula.extrinsic}
_SELDOM, _MOSTLY = 0.5, 0.9
_TO_QUATERNION = Code(
    """
def to_quaternion(a0, a1, a2):  # of {formula}
    w, v = 1.0, [0.0, 0.0, 0.0]
    for i, angle in {factors}:
        c, s, j, k = math.cos(angle * {half}), math.sin(angle * {half}), i - 2, i - 1
        v[j], v[k] = c * v[j] + s * v[k], c * v[k] - s * v[j]
        w, v[i] = c * w - s * v[i], c * v[i] + s * w
    return [w, *v]
""",
    """
// Of {formula}.
function to_quaternion(a0, a1, a2) {{
  let [w, v] = [1, [0, 0, 0]];
  for (const [i, angle] of {factors}) {{
    const [c, s] = [Math.cos(angle * {half}), Math.sin(angle * {half})];
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    [v[j], v[k]] = [c * v[j] + s * v[k], c * v[k] - s * v[j]];
    [w, v[i]] = [c * w - s * v[i], c * v[i] + s * w];
  }}
  return [w, ...v];
}}
""",
)


class Euler(Representation):
    name, noun, letter = "euler", "Euler angles", "angles"
    called = (
        r"((in|ex)trinsic)?(e|eu|eul|euler|eul[ae]rian|cardan|taitbryan)s?(angles?)?"
        r"([xyz]{3}|[123]{3})?(angles)?|angles|att|rpy|ypr|hpr|rph|opk|(r[xyz]){3}|r[xyz]{3}"
        r"|rollpitch(yaw|heading)|(yaw|heading)pitchroll|pitchyawroll|omegaphikappa"
    )
    vaguely_called = r"(e|eu)s?|angles|att|[xyz]{3}|[123]{3}|bunge"
    one = several = noun
    shapes = ((3,),)
    columns = ("a0", "a1", "a2")
    angle_columns = (0, 1, 2)
    reader, writer = staticmethod(oracle.from_euler), staticmethod(oracle.to_euler)
    identity = (0, 0, 0)
    samples = ((0.3, 0.5, 0.7), (0.6, 0.2, 0.4))
    inversion_fix = "negate the angles, and apply the three turns in the opposite order"
    to_quaternion = _TO_QUATERNION
    log_layouts: ClassVar = {3: ((0, 1, 2),)}
    radians_per_step, radians_per_error = math.sqrt(3), 3

    def formulas(self) -> Sequence[EulerFormula | None]:
        return all_formulas()

    def choose(self, words: list[str]) -> dict[str, Any]:
        return super().choose(words) | {"euler": _formula(words)}

    def words(self, form: Form) -> list[str | None]:
        return [_euler_words(_of(form)), *super().words(form)]

    def describe(self, form: Form) -> str:
        names = " = ".join(usual_names(_of(form))[:2])
        return f"Euler angles {form.euler}" + (f" ({names})" if names else "")

    def covers(self, values: list[Floats]) -> Bools:
        return within(values, 0, trig.MAX_ANGLE)

    def decode(self, values: Columns, form: Form) -> Columns:
        return euler.to_quaternion(values, _of(form))

    def encode(self, q: Columns, form: Form) -> Columns:
        return euler.from_quaternion(q, _of(form))

    def check(self, form: Form) -> Check:
        formula = _of(form)
        parts = zip(formula.axes, formula.signs, formula.arguments, strict=True)
        factors = ", ".join(f"[{i}, {'-' * (sign < 0)}a{n}]" for i, sign, n in parts)
        values = {"formula": f"{formula}, with x, y, z as 0, 1, 2", "factors": f"[{factors}]"}
        return Check((QUATERNION_ERROR,), reader=_TO_QUATERNION, values=values)

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        """Any of the three may be the middle angle."""
        assert form
        reach = np.where(np.arange(count) % 2 == 0, 0.45, 1.0)[:, None] * half_turn(form)
        return np.asarray(stream.uniform(3 * count, -1, 1).reshape(count, 3) * reach)

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        formula, half = _of(form), half_turn(form)
        middle = rows[:, formula.arguments[1]] - formula.repeats_axis * half / 2
        excess = np.maximum(np.abs(rows).max(axis=1) - half, np.abs(middle) - half / 2)
        return np.asarray(excess > half * ROUNDING)

    def shift(self, values: Floats, steps: Floats) -> Floats:
        return np.asarray(steps.sum(axis=1))

    def ranges(self, form: Form) -> str:
        half, quarter = half_turn_word(form), "90" if form.degrees else "pi/2"
        middle = f"[0, {half}]" if _of(form).repeats_axis else f"[-{quarter}, {quarter}]"
        return (
            f"outer angles in (-{half}, {half}], the middle one in {middle}; "
            "at gimbal lock the outer angle that is listed last is 0"
        )

    def facts(self, form: Form, outputs: Floats, locked: Floats) -> dict[str, str]:
        facts = super().facts(form, outputs, locked)
        outer = sorted(_of(form).arguments[::2])
        shares = {f"a{n}": (locked[:, n] == 0).mean() for n in outer} if len(locked) else {}
        # In between, it is rounding that decides, and there is no policy to tell.
        if shares and not any(_SELDOM < share <= _MOSTLY for share in shares.values()):
            zeroed = [name for name, share in shares.items() if share > _MOSTLY]
            facts["at gimbal lock"] = f"zeroes {' and '.join(zeroed) or 'neither outer angle'}"
        return facts

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        """The outer angles move by angle / sin(distance from lock)."""
        middle = _of(form).arguments[1]
        centre = math.pi / 2 if _of(form).repeats_axis else 0.0
        outer = over(2 * angle, clearance(math.pi / 2 - np.abs(values[middle] - centre), angle))
        return [
            angle if n == middle else short_of(math.pi - np.abs(value), outer, outer)
            for n, value in enumerate(values)
        ]


def _of(form: Form) -> EulerFormula:
    assert form.euler
    return form.euler


def usual_names(formula: EulerFormula) -> list[str]:
    """What people call a formula, the plainest name first; none if its signs are mixed."""
    if formula.signs == (-1, -1, -1):
        return [f"the inverse of {name}" for name in usual_names(formula.inverse())]
    if formula.signs != (1, 1, 1):
        return []
    letters = "-".join(AXIS_NAMES[axis] for axis in formula.axes)
    intrinsic, extrinsic = f"intrinsic {letters}", f"extrinsic {letters[::-1]}"
    by_order: dict[tuple[int, ...], list[str]] = {
        (0, 1, 2): [intrinsic, f"{extrinsic} with the angles reversed"],
        (2, 1, 0): [extrinsic, f"{intrinsic} with the angles reversed"],
    }
    names = by_order.get(formula.arguments, [])
    if formula.arguments == formula.axes:
        names.append(f"{intrinsic} with the angles listed x, y, z")
    taken = ", ".join(f"a{n}" for n in formula.arguments)
    return names or [f"{intrinsic} with the angles taken as {taken}"]


def _euler_words(formula: EulerFormula) -> str:
    letters = "".join(AXIS_NAMES[axis] for axis in formula.axes)
    if formula == EulerFormula.intrinsic(letters):
        return f"{letters},intrinsic"
    if formula == EulerFormula.extrinsic(letters[::-1]):
        return f"{letters[::-1]},extrinsic"
    return str(formula)


def _formula(words: list[str]) -> EulerFormula:
    frame = pick(words, _FRAMES)
    axes = words.pop(0) if words else ""
    if "(" in axes:
        if frame:
            raise UsageError(f"a product of rotations is already complete: leave out {frame!r}")
        return EulerFormula.parse(axes)
    if not (axes and frame):
        axes = axes or "zyx"
        raise UsageError(
            f"choose euler:{axes},intrinsic (moving axes), euler:{axes},extrinsic (fixed axes), "
            "or a product such as euler:Rz(a2)Ry(a1)Rx(a0)"
        )
    return _FRAMES[frame](axes)


REPRESENTATION = Euler()
