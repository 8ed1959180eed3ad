"""Modified Rodrigues parameters: the axis times tan(angle / 4)."""

from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats, Ints
from ...bulk import double_double as dd
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax
from ..formulas.arithmetic import Arithmetic, Array
from ..formulas.vectors import quaternion_about
from ..name_patterns import NamePatterns
from ..sampling.regions import Region
from ..sampling.stream import Stream
from .base import Representation
from .parts.codec import Codec
from .parts.formulas import RepresentationFormulas
from .parts.logs import LogHints
from .parts.probes import LARGE_ANGLES, RepresentationProbes, at_lengths
from .parts.ranges import ROUNDING, Ranges
from .parts.sensitivity import Sensitivity, unless_jump
from .parts.wording import RepresentationWording

_SHADOW_EXPONENTS = (0, 20)  # of the lengths that are probed past a half turn


class _Codec(Codec):
    is_rational = True
    negated_by_inversion = (0, 1, 2)

    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_mrp(values)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_mrp(rotation, digits=digits)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        square = dd.dot(values, values)
        scale = 1 / (1 + square.hi)  # any common factor will do, so float64 is exact enough
        return [(-square + 1.0) * scale, *(part * (2 * scale) for part in values)]

    def encode(self, q: Columns, form: BareForm) -> Columns:
        scale = dd.lift(1.0) / (q[0] + quat.length(q))
        return [part * scale for part in q[1:]]


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return "length at most 1"

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        return quat.plain_length(list(rows.T)) - 1 > ROUNDING

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        is_short = np.linalg.norm(outputs, axis=1).max() <= 1 + ROUNDING
        return {"mrp range": "length up to 1" if is_short else "length may pass 1"}


class _Sensitivity(Sensitivity):
    def attenuation(self, values: Floats) -> Floats:
        return np.asarray(1 / (1 + (values**2).sum(axis=1)))

    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        return [unless_jump(1 - quat.plain_length(values), angle, angle)] * 3


class _Probes(RepresentationProbes):
    noncanonical = LARGE_ANGLES

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        chosen = np.flatnonzero(regions == Region.LARGE_ANGLE)
        rows[chosen] = at_lengths(rows[chosen], stream.log_scale(len(chosen), *_SHADOW_EXPONENTS))


def _quaternion_of_mrp(ops: Arithmetic, p: Array) -> Array:
    return ops.call(quaternion_about, p, 2 * ops.atan(ops.norm(p)))


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(_quaternion_of_mrp, values)


class ModifiedRodrigues(Representation):
    noun = "modified Rodrigues parameters"
    shapes = ((3,),)
    identity = (0, 0, 0)
    samples = ((0.1, 0.2, 0.3), (0.3, 0.1, 0.2))

    syntax = FormSyntax("mrp", columns=("x", "y", "z"))
    names = NamePatterns(r"mrps?|modifiedrodrigues(param(eter)?s)?")
    wording = RepresentationWording(
        one=noun,
        several=noun,
        variable="p",
        inversion_fix="negate the parameters",
        summary=lambda form: "axis * tan(angle / 4)",
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=4)
    probes = _Probes()
    logs = LogHints({3: ((0, 1, 2),)})


MRP = ModifiedRodrigues()
