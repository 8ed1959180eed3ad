"""The two ways to measure an error: as an angle between rotations, or between numbers."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .... import oracle
from ....oracle import Rotation, algebra
from ....oracle.notation import to_fraction
from ....oracle.precision import working_precision
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk.double_double import columns
from ..forms import all_forms
from ..limits import Limits
from ..readings import read_every_way
from ..snippets import SCALES, Check, Code
from .base import Operation

if TYPE_CHECKING:
    from ..truth import Truth
    from .signature import Signature

DIGITS, BITS = 40, 160  # as fine as the oracle's `distance`
_LARGEST = 1e150  # of the numbers that are measured in bulk: a square must not overflow
_ERROR = Code(
    """
scales.append(scales.pop(0))  # each row's, in turn
error = math.hypot(*((x - y) / s for x, y, s in zip(got, expected, scales[-1])))
""",
    """
const scale = scales.shift(); // each row's, in turn
scales.push(scale);
const error = Math.hypot(...got.map((x, n) => (x - expected[n]) / scale[n]));
""",
)


class GivesRotation(Operation):
    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        target = signature.result_form
        return target.representation.errors(target, truth.result, outputs, limits)

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        target, right = signature.result_form, signature.exact_rotation(row.tolist())
        return target.representation.error(target, right, output, limits)

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        got = read_every_way(self.result, outputs)
        right = _by_formula(signature, inputs)
        cosines = np.abs((got * right).sum(axis=1)) / np.linalg.norm(right, axis=1)
        return np.asarray(2 * np.arccos(np.minimum(cosines, 1)))

    def check(self, signature: Signature, has_leeway: bool) -> Check:
        form = signature.target or all_forms(self.result)[0]
        return form.representation.check(form)

    def miss(self, signature: Signature, row: Sequence[Any], claimed: Any) -> Fraction:
        return exact_angle(signature.exact_rotation(row), claimed)


class GivesNumbers(Operation):
    """The error is the length of the difference, once each number is divided by its `scale`."""

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        gaps = np.array(quat.difference(columns(outputs), truth.result))
        errors = quat.plain_length(list(gaps / self.scale(signature, inputs).T))
        return errors, quat.largest_magnitude(list(outputs.T)) < _LARGEST

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        right = signature.exact_answer(row.tolist(), DIGITS).values
        scales = np.broadcast_to(self.scale(signature, row[None])[0], len(right)).tolist()
        with working_precision(BITS) as mp:
            parts = zip(output, right, scales, strict=True)
            gap = tuple((mp.mpf(a) - b) / scale for a, b, scale in parts)
            return float(min(algebra.norm(mp, gap), sys.float_info.max))

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        gaps = (outputs.T - _by_formula(signature, inputs)) / self.scale(signature, inputs).T
        return np.asarray(np.linalg.norm(gaps, axis=1))

    def check(self, signature: Signature, has_leeway: bool) -> Check:
        return Check((_ERROR,), reader=SCALES)


def lengths(vectors: Floats) -> Floats:
    """Of rows, as a scale: 1 for those that have none."""
    found = quat.safe_length(list(vectors.T))
    return np.where(found > 0, found, 1.0)


def _by_formula(signature: Signature, inputs: Floats) -> Floats:
    """The result under each of `all_forms`, in float64: shape (forms, numbers, rows)."""
    operation = signature.operation
    count = len(all_forms(operation.kind))
    arguments = [
        np.hstack(list(read_every_way(quantity.name, rows))).T
        if quantity is operation.representation
        else np.tile(rows, (count, 1))
        for quantity, rows in operation.parts(inputs)
    ]
    result = operation.bulk(signature, list(map(columns, arguments)))
    assert result
    return np.array(quat.leading(result)).reshape(len(result), count, -1).swapaxes(0, 1)


def exact_angle(a: Rotation, b: Rotation) -> Fraction:
    return to_fraction(oracle.angle_between(a, b).values[0])


def is_half_turn(rotation: Rotation) -> bool:
    return not oracle.to_quat(rotation).values[0]
