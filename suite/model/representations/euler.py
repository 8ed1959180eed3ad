"""Euler angles, under any product of three turns."""

import math
import operator
from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...bulk import euler, trig
from ...bulk.quaternions import Columns
from ..euler_names import usual_names
from ..form_syntax import BareForm, FormSyntax
from ..formulas.arithmetic import Arithmetic, Array
from ..name_patterns import NamePatterns
from ..sampling.stream import Stream
from .base import Representation
from .parts.codec import Codec, is_within
from .parts.formulas import RepresentationFormulas, half_in_radians
from .parts.logs import LogHints
from .parts.probes import AngleProbes, Speller
from .parts.ranges import ROUNDING, Ranges, angle_range, half_turn_word
from .parts.sensitivity import Sensitivity, distance_left, quotient_or_infinity, unless_jump
from .parts.wording import RepresentationWording

# The share of locked outputs in which an outer angle is zero. Between these two it is rounding
# that decides, and there is no policy to report.
_SELDOM, _MOSTLY = 0.5, 0.9
_MODERATE_REACH = 0.45  # in half turns: short of gimbal lock, whichever angle is the middle one


class _Codec(Codec):
    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_euler(values, form.formula, degrees=form.degrees)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_euler(rotation, form.formula, degrees=form.degrees, digits=digits)

    def covers(self, values: list[Floats]) -> Bools:
        return is_within(values, 0, trig.MAX_ANGLE)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return euler.to_quaternion(values, form.formula)

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return euler.from_quaternion(q, form.formula)


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        half, quarter = half_turn_word(form), "90" if form.degrees else "pi/2"
        middle = f"[0, {half}]" if form.formula.repeats_axis else f"[-{quarter}, {quarter}]"
        return (
            f"outer angles in (-{half}, {half}], the middle one in {middle}; "
            "at gimbal lock the outer angle that is listed last is 0"
        )

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        half = form.half_turn
        centre = half / 2 if form.formula.repeats_axis else 0.0
        middle = rows[:, form.formula.arguments[1]] - centre
        excess = np.maximum(np.abs(rows).max(axis=1) - half, np.abs(middle) - half / 2)
        return np.asarray(excess > half * ROUNDING)

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        facts = {"euler range": " ".join(angle_range(angles, form) for angles in outputs.T)}
        if not len(locked):
            return facts
        outer = sorted(form.formula.arguments[::2])
        zero_shares = {f"a{n}": (locked[:, n] == 0).mean() for n in outer}
        if not any(_SELDOM < share <= _MOSTLY for share in zero_shares.values()):
            zeroed = [name for name, share in zero_shares.items() if share > _MOSTLY]
            facts["at gimbal lock"] = f"zeroes {' and '.join(zeroed) or 'neither outer angle'}"
        return facts


class _Sensitivity(Sensitivity):
    def largest_turn(self, values: Floats, steps: Floats) -> Floats:
        return np.asarray(steps.sum(axis=1))

    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        # The outer angles move by angle / sin(distance from lock), and jump at pi.
        middle = form.formula.arguments[1]
        centre = math.pi / 2 if form.formula.repeats_axis else 0.0
        from_lock = math.pi / 2 - np.abs(values[middle] - centre)
        outer = quotient_or_infinity(2 * angle, distance_left(from_lock, angle))
        return [
            angle if n == middle else unless_jump(math.pi - np.abs(value), outer, outer)
            for n, value in enumerate(values)
        ]


class _Probes(AngleProbes):
    def for_detection(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        """Draw the three angles alike, since any of them may be the middle one."""
        reach = np.where(np.arange(count) % 2 == 0, _MODERATE_REACH, 1.0)[:, None] * form.half_turn
        return np.asarray(stream.uniform(3 * count, -1, 1).reshape(count, 3) * reach)


def _describe(form: BareForm) -> str:
    names = " = ".join(usual_names(form.formula)[:2])
    return f"Euler angles {form.formula} ({names})" if names else f"Euler angles {form.formula}"


def _quaternion_of_euler(ops: Arithmetic, angles: Array, *, form: BareForm) -> Array:
    """Multiply out the quaternions of the three turns."""
    formula = form.formula
    ops.comment(f"The product {formula}, as w, x, y, z.")
    halves = []
    for sign, argument in zip(formula.signs, formula.arguments, strict=True):
        angle = angles[argument] if sign > 0 else -angles[argument]
        halves.append(half_in_radians(ops, angle, form))
    half = ops.let("half", halves)
    c1, c2, c3 = ops.unpack("c1 c2 c3", [ops.cos(angle) for angle in half])
    s1, s2, s3 = ops.unpack("s1 s2 s3", [ops.sin(angle) for angle in half])

    first, second, _ = formula.axes
    other = 3 - first - second
    is_cyclic = (second - first) % 3 == 1  # whether the first axis cross the second is the other
    plus, minus = (operator.add, operator.sub) if is_cyclic else (operator.sub, operator.add)
    if formula.repeats_axis:
        w = c2 * (c1 * c3 - s1 * s3)
        vector = {
            first: c2 * (s1 * c3 + c1 * s3),
            second: s2 * (c1 * c3 + s1 * s3),
            other: s2 * (s1 * c3 - c1 * s3 if is_cyclic else c1 * s3 - s1 * c3),
        }
    else:
        w = minus(c1 * c2 * c3, s1 * s2 * s3)
        vector = {
            first: plus(s1 * c2 * c3, c1 * s2 * s3),
            second: minus(c1 * s2 * c3, s1 * c2 * s3),
            other: plus(c1 * c2 * s3, s1 * s2 * c3),
        }
    return [w, vector[0], vector[1], vector[2]]


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(_quaternion_of_euler, values, form=form)


class Euler(Representation):
    noun = "Euler angles"
    shapes = ((3,),)
    identity = (0, 0, 0)
    samples = ((0.3, 0.5, 0.7), (0.6, 0.2, 0.4))

    syntax = FormSyntax(
        "euler", columns=("a0", "a1", "a2"), angle_columns=(0, 1, 2), has_formula=True
    )
    names = NamePatterns(
        r"((in|ex)trinsic)?(e|eu|eul|euler|eul[ae]rian|cardan|taitbryan)s?(angles?)?"
        r"([xyz]{3}|[123]{3})?(angles)?|angles|att|rpy|ypr|hpr|rph|opk|(r[xyz]){3}|r[xyz]{3}"
        r"|rollpitch(yaw|heading)|(yaw|heading)pitchroll|pitchyawroll|omegaphikappa",
        vague=r"(e|eu)s?|angles|att|[xyz]{3}|[123]{3}|bunge",
    )
    wording = RepresentationWording(
        one=noun,
        several=noun,
        variable="angles",
        inversion_fix="negate the angles, and apply the three turns in the opposite order",
        describe=_describe,
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=math.sqrt(3))
    probes = _Probes(syntax.angle_columns)
    logs = LogHints({3: ((0, 1, 2),)})


EULER = Euler()
