"""Enclosures for results that are polynomials in the inputs, up to a last root or arctangent.

Whatever can cancel is worked out in Python's integers. So a zero is exactly zero, lock is decided
exactly, and every other value is right relative to its own size, however near a singularity.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ....oracle import EulerFormula, algebra
from ...base.arrays import Bools, Floats
from ...bulk import euler, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, rounded
from ...bulk.quaternions import Columns
from ...model import codecs
from ...model.forms import Form
from ...model.operations import Signature
from .enclosures import Enclosure

Integers: TypeAlias = Any  # an array of Python integers, one for each row

_SOURCES, _VERBS = ("quat", "mrp"), ("multiply", "inverse", "rotate")
_RESULTS = ("quat", "matrix", "euler", "axis_angle", "rotvec", "mrp", "vector")
_ARCTANGENT_RATIO = 5e-22  # ten times the relative error of `trig.atan2` where that is largest
_TINIEST = 1e-305  # a smaller ratio is raised to this, so that it keeps its sign...
_UNDERFLOW = 1e-300  # ...and every value that is not zero is in doubt by this much
_VANISHING_BITS = 1100  # an angle this far below 1 rounds to zero, in degrees too
_ROOT_BITS = 128  # after the point, in an integer square root


def is_rational(signature: Signature) -> bool:
    """This is only a shortcut, so it is taken just where it has been worked out."""
    operation = signature.operation
    is_known = operation.source_kind in _SOURCES and operation.result in _RESULTS
    return is_known and (operation.is_conversion or operation.verb in _VERBS)


def enclose_rational(signature: Signature, inputs: Floats) -> Enclosure:
    """For rows that `evaluate` covers."""
    source, target, verb = signature.source, signature.target, signature.operation.verb
    assert source
    q = _quaternion(source, inputs[:, : source.size])
    if verb == "multiply":
        q = algebra.hamilton_product(q, _quaternion(source, inputs[:, source.size :]))
    if (verb == "inverse") != bool(target and target.passive):
        q = algebra.conjugate(q)
    unique, floor = np.ones(len(inputs), bool), np.full(len(inputs), _UNDERFLOW)
    with np.errstate(all="ignore"):
        if not target:
            *vector, one = _integers(np.column_stack([inputs[:, -3:], np.ones(len(inputs))]))
            values = _ratios(algebra.sandwich(q, tuple(vector)), algebra.dot(q, q) * one)
        elif target.kind == "matrix":
            turned = [algebra.sandwich(q, axis) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
            values = _ratios([axis[n] for n in range(3) for axis in turned], algebra.dot(q, q))
        elif target.euler:
            values, unique = _euler_angles(q, target.euler)
            values = [v * trig.DEGREES_PER_RADIAN for v in values] if target.degrees else values
        else:
            parts = _at_unit_scale(q)
            values = codecs.encode(Form(target.kind, target.order, None, target.degrees), parts)
            unique = (q[0] != 0) | (target.kind == "quat")
            if target.kind == "axis_angle":  # the axis magnifies what underflow has done
                sine = quat.largest_magnitude(quat.leading(parts[1:]))
                unique, floor = unique & (sine > 0), floor / np.where(sine > 0, sine, 1.0)
        sizes = np.abs(rounded(values))
        ratio = _ARCTANGENT_RATIO if target and target.unit else quat.ARITHMETIC_ERROR
        return Enclosure(values, ratio * sizes + floor[:, None] * (sizes != 0), unique)


def _integers(rows: Floats) -> list[Integers]:
    """The columns, each row multiplied by a power of two that makes all of it whole."""
    mantissas, exponents = np.frexp(rows)
    shifts = exponents - exponents.min(axis=1, keepdims=True)
    whole = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    return list((whole << shifts.astype(object)).T)


def _quaternion(form: Form, rows: Floats) -> tuple[Integers, ...]:
    """A multiple of the rotation's quaternion."""
    if form.kind == "mrp":
        one, *p = _integers(np.column_stack([np.ones(len(rows)), rows]))
        q = (one * one - algebra.dot(p, p), *algebra.scale(p, 2 * one))
    else:
        q = tuple(_integers(rows[:, np.argsort(form.layout)]))
    return algebra.conjugate(q) if form.passive else q


def _ratio(numerator: int, denominator: int) -> tuple[float, float]:
    hi = numerator / denominator  # Python rounds this correctly
    if numerator and abs(hi) < _TINIEST:
        return _TINIEST if numerator > 0 else -_TINIEST, 0.0
    top, bottom = hi.as_integer_ratio()
    return hi, (numerator * bottom - top * denominator) / (denominator * bottom)


def _ratios(numerators: Sequence[Integers], denominator: Integers) -> Columns:
    pairs = (np.array(list(map(_ratio, part, denominator))).T for part in numerators)
    return [DD(hi, lo) for hi, lo in pairs]


def _at_unit_scale(parts: Sequence[Integers]) -> Columns:
    return _ratios(parts, np.abs(np.array(parts)).max(axis=0))


def _argument(imaginary: Integers, real: Integers) -> DD:
    vanishes = (np.abs(imaginary) << _VANISHING_BITS) < real
    return trig.atan2(*_at_unit_scale([np.where(vanishes, 0, imaginary), real]))


def _euler_angles(q: Sequence[Integers], formula: EulerFormula) -> tuple[Columns, Bools]:
    """As `bulk.euler.from_quaternion`, with its products exact."""
    (a, b), (c, d) = phasors = [list[Integers](z) for z in euler.phasors(q, formula)]
    plus, minus = (algebra.dot(z, z) for z in phasors)
    root = np.array([math.isqrt(n) for n in (plus * minus) << 2 * _ROOT_BITS], dtype=object)
    across, along = 2 * root, (plus - minus) << _ROOT_BITS
    first_sign, middle_sign, last_sign = formula.signs
    if formula.repeats_axis:
        middle, c, d = _argument(across, along), c * middle_sign, d * middle_sign
    else:
        middle, last_sign = _argument(along * middle_sign, across), last_sign * formula.parity
    # At lock, the phasor that vanished gets the argument that makes the last listed angle 0.
    mirror = 1 if formula.arguments[2] > formula.arguments[0] else -1
    a, b = np.where(plus == 0, c, a), np.where(plus == 0, d * mirror, b)
    c, d = np.where(minus == 0, a, c), np.where(minus == 0, b * mirror, d)
    first = _argument((a * d + b * c) * first_sign, a * c - b * d)
    last = _argument((b * c - a * d) * last_sign, a * c + b * d)
    by_argument = dict(zip(formula.arguments, (first, middle, last), strict=True))
    return [by_argument[n] for n in range(3)], (plus != 0) & (minus != 0)
