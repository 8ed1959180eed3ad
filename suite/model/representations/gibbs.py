"""Gibbs vectors, or classical Rodrigues parameters: the axis times tan(angle / 2)."""

from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...bulk import double_double as dd
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax
from ..formulas.arithmetic import Arithmetic, Array
from ..limits import Limits
from ..name_patterns import NamePatterns
from .base import Representation
from .parts.codec import Codec
from .parts.formulas import RepresentationFormulas
from .parts.ranges import Ranges
from .parts.sensitivity import Sensitivity, unless_jump
from .parts.validity import Validity
from .parts.wording import RepresentationWording

_LEAST_W = 2.0**-56  # a half turn is spelled as a turn this near it, which rounding cannot tell


class _Codec(Codec):
    is_rational = True
    negated_by_inversion = (0, 1, 2)

    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_gibbs(values)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_gibbs(rotation, digits=digits)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        scale = 1 / np.maximum(1.0, quat.largest_magnitude(quat.leading(values)))
        return [dd.DD(scale), *(part * scale for part in values)]

    def encode(self, q: Columns, form: BareForm) -> Columns:
        least = _LEAST_W * quat.largest_magnitude(quat.leading(q))
        w = dd.where(q[0].hi > least, q[0], least)
        return [part / w for part in q[1:]]


class _Validity(Validity):
    def can_spell(self, q: Columns, limits: Limits) -> Bools:
        """Leave out what is a half turn to within the lower line: the vector is infinite there."""
        _, from_half_turn = quat.plain_distances(q)
        return from_half_turn > limits.width.right


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return "any length; half turns are left out"


class _Sensitivity(Sensitivity):
    def attenuation(self, values: Floats) -> Floats:
        return np.asarray(1 / np.hypot(1, np.hypot.reduce(values, axis=1)))

    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        # The vector moves (1 + length^2) / 2 times as fast as the rotation, and faster further out.
        length = quat.plain_length(values)
        return [unless_jump(2 * np.arctan2(1, length), angle, (1 + length**2) * angle)] * 3


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return [1, *values]


class Gibbs(Representation):
    noun = "Gibbs vector"
    shapes = ((3,),)
    identity = (0, 0, 0)
    samples = ((0.1, 0.2, 0.3), (0.3, 0.1, 0.2))

    syntax = FormSyntax("gibbs", columns=("x", "y", "z"))
    names = NamePatterns(
        r"gibbs(vec(tor)?)?|crps?|cayley|(classical)?rodrigues(param(eter)?s|vec(tor)?)?"
    )
    wording = RepresentationWording(
        one="a Gibbs vector",
        several="Gibbs vectors",
        variable="g",
        inversion_fix="negate the Gibbs vector",
        summary=lambda form: "axis * tan(angle / 2)",
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=2)
    validity = _Validity()


GIBBS = Gibbs()
