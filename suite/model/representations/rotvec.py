"""Rotation vectors: the axis times the angle."""

import math
from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats, Ints
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax
from ..formulas.arithmetic import Arithmetic, Array
from ..formulas.vectors import quaternion_about
from ..name_patterns import NamePatterns
from ..sampling.regions import Region
from ..sampling.stream import Stream
from .axis_angle import AXIS_ANGLE
from .base import Representation
from .parts.codec import Codec, is_within
from .parts.formulas import RepresentationFormulas, half_in_radians
from .parts.logs import LogHints
from .parts.probes import LARGE_ANGLES, RepresentationProbes, at_lengths, wide_angles
from .parts.ranges import ROUNDING, Ranges, angle_range, half_turn_word
from .parts.sensitivity import Sensitivity, unless_jump
from .parts.wording import RepresentationWording


class _Codec(Codec):
    negated_by_inversion = (0, 1, 2)

    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_rotvec(values, degrees=form.degrees)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_rotvec(rotation, degrees=form.degrees, digits=digits)

    def covers(self, values: list[Floats]) -> Bools:
        return is_within(values, 0, trig.MAX_ANGLE)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return motion.exponential(values)

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return motion.logarithm(q)


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return f"length at most {half_turn_word(form)}"

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        return quat.plain_length(list(rows.T)) - form.half_turn > form.half_turn * ROUNDING

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        return {"rotvec range": f"length in {angle_range(np.linalg.norm(outputs, axis=1), form)}"}


class _Sensitivity(Sensitivity):
    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        # The vector moves at most pi / 2 times as fast as the rotation.
        return [unless_jump(math.pi - quat.plain_length(values), angle, 2 * angle)] * 3


class _Probes(RepresentationProbes):
    noncanonical = LARGE_ANGLES

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        chosen = np.flatnonzero(regions == Region.LARGE_ANGLE)
        rows[chosen] = at_lengths(rows[chosen], wide_angles(stream, form, len(chosen)))


def _quaternion_of_rotvec(ops: Arithmetic, v: Array, *, form: BareForm) -> Array:
    return ops.call(quaternion_about, v, half_in_radians(ops, ops.norm(v), form))


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(_quaternion_of_rotvec, values, form=form)


class RotationVector(Representation):
    noun = "rotation vector"
    shapes = ((3,),)
    identity = (0, 0, 0)
    samples = ((0.3, 0.5, 0.7), (0.6, 0.2, 0.4))

    syntax = FormSyntax("rotvec", columns=("x", "y", "z"), angle_columns=(0, 1, 2))
    # Some libraries say axis-angle for it, so only the shapes can tell the two apart.
    names = NamePatterns(
        r"(rot|rotation|r)vec(tor)?s?|compactaxisangles?|(exp(onential)?|log)map|scaledaxis|prv"
        r"|(euler|rodrigues)vec(tor)?|" + AXIS_ANGLE.names.usual
    )
    wording = RepresentationWording(
        one="a rotation vector",
        several="rotation vectors",
        variable="v",
        inversion_fix="negate the rotation vector",
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=1)
    probes = _Probes()
    logs = LogHints({3: ((0, 1, 2),)})


ROTVEC = RotationVector()
