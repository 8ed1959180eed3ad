"""Twists: the logarithm of a pose, with its angular or its linear part first.

A twist is judged through its exponential, so any logarithm of the right pose is right.
"""

import math
from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Pose
from ....oracle.notation import Number
from ...base.arrays import Floats, Ints
from ...bulk import poses
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax, Order
from ..formulas.arithmetic import Arithmetic, Array
from ..formulas.vectors import cross, dot, unit_vector
from ..name_patterns import NamePatterns
from ..sampling.regions import Region
from ..sampling.stream import Stream
from .parts.probes import at_lengths
from .parts.wording import RepresentationWording
from .rigid import (
    PoseCodec,
    PoseFormulas,
    PoseLayout,
    PoseProbes,
    PoseRanges,
    PoseRepresentation,
    PoseSensitivity,
    PoseValidity,
)
from .rotvec import ROTVEC

_ANGULAR, _LINEAR = ("wx", "wy", "wz"), ("vx", "vy", "vz")
_SYNTAX = FormSyntax(
    "twist",
    columns=(*_ANGULAR, *_LINEAR),
    orders={
        "angular_first": Order((*_ANGULAR, *_LINEAR), {"twist_order": "angular_first"}),
        "linear_first": Order((*_LINEAR, *_ANGULAR), {"twist_order": "linear_first"}),
    },
    missing_order="say which part comes first: twist:angular_first or twist:linear_first",
)
_LAYOUT = PoseLayout(
    _SYNTAX,
    rotation=ROTVEC,
    rotation_columns=(0, 1, 2),
    translation_columns=(3, 4, 5),
    identity=(0, 0, 0, 0, 0, 0),
)
# In half turns. Up to two turns, rounding the angle costs nothing that needs an allowance.
_LONG_TURNS = 1, 4
_LEAST_ANGLE = 1e-300  # stands in for no turn, so that sin(angle) / angle is 1
_WHOLE_SHARE = 0.2  # of the long turns are a whole number of half turns


class _Codec(PoseCodec):
    negated_by_inversion = (0, 1, 2, 3, 4, 5)

    def read(self, values: Sequence[Number], form: BareForm) -> Pose:
        return oracle.twist_to_pose(values[:3], values[3:])

    def write(self, rotation: Pose, form: BareForm, digits: int) -> Answer:
        return oracle.pose_to_twist(rotation, digits)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return poses.exponential(values)

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return poses.logarithm(q)


class _Probes(PoseProbes):
    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        chosen = np.flatnonzero(regions == Region.LARGE_ANGLE)
        half_turns = stream.uniform(len(chosen), *_LONG_TURNS)
        is_whole = stream.chance(len(chosen), _WHOLE_SHARE)
        half_turns = np.where(is_whole, np.ceil(half_turns), half_turns)
        angular = np.ix_(chosen, np.array(_LAYOUT.rotation_positions(form)))
        rows[angular] = at_lengths(rows[angular], half_turns * math.pi)


def _describe(form: BareForm) -> str:
    return f"twist {', '.join(_SYNTAX.columns_of(form))}, where w is a rotation vector in radians"


def _order_mismatch(found: BareForm, declared: BareForm) -> tuple[str, str]:
    return (
        f"twists are {found.order}, but {declared.order} was declared",
        f"swap the first three numbers with the last three; or declare {_SYNTAX.text(found)}",
    )


def _translation_of_twist(ops: Arithmetic, twist: Array, *, form: BareForm) -> Array:
    ops.comment("The left Jacobian of the angular part w, applied to the linear part v.")
    numbers = _SYNTAX.in_canonical_order(form, twist)
    w, v = ops.let("w", numbers[:3]), ops.let("v", numbers[3:])
    angle = ops.let("angle", ops.max(ops.norm(w), _LEAST_ANGLE))
    axis = ops.let("axis", ops.call(unit_vector, w))
    half_sine = ops.let("half_sine", ops.sin(angle / 2))
    a = ops.let("a", ops.sin(angle) / angle)
    b = ops.let("b", 2 * half_sine * half_sine / angle)
    along = ops.let("along", (1 - a) * ops.call(dot, axis, v))
    across = ops.let("across", ops.call(cross, axis, v))
    return [a * v[n] + along * axis[n] + b * across[n] for n in range(3)]


class _Formulas(PoseFormulas):
    def to_translation(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(_translation_of_twist, values, form=form)


class Twist(PoseRepresentation):
    noun = "twist"
    shapes = ((6,),)
    samples = (ROTVEC.samples[0] + ROTVEC.samples[1], ROTVEC.samples[1] + ROTVEC.samples[0])
    pieces = ((3, 3),)
    is_logarithm = True

    layout = _LAYOUT
    names = NamePatterns(r"twists?3?|exp(onential)?coord(inate)?s|se3|(exp|log)6")
    wording = RepresentationWording(
        one="a twist",
        several="twists",
        variable="x",
        inversion_fix="negate the twist",
        describe=_describe,
        summary=lambda form: f"{str(form.order).removesuffix('_first')} part first",
        order_mismatch=_order_mismatch,
    )
    codec = _Codec(layout)
    formulas = _Formulas(layout)
    ranges = PoseRanges(layout)
    sensitivity = PoseSensitivity(
        layout,
        radians_per_step=2,  # the angular part also swings the translation
        lengths_per_error=5.0,  # to a half turn, the inverse Jacobian and its slope are under 2
    )
    validity = PoseValidity(layout)
    probes = _Probes(layout)


TWIST = Twist()
