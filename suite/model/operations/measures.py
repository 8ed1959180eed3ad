"""The two ways to measure an error: as an angle between rotations, or between numbers."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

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
from ..snippets import Check
from .base import Operation

if TYPE_CHECKING:
    from ..truth import Truth
    from .signature import Signature

DIGITS, BITS = 40, 160  # as fine as the oracle's `distance`
_LARGEST = 1e150  # of the numbers that are measured in bulk: a square must not overflow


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
    """The error is the length of the difference, over the length of the right result or a unit."""

    is_relative: ClassVar[bool] = True

    def unit(self, signature: Signature) -> float:
        """If the error is not relative: the difference that counts as 1."""
        return 1.0

    def scale(self, signature: Signature, right: Sequence[Floats]) -> Floats:
        """For each row, the difference that counts as an error of 1."""
        if self.is_relative:
            return quat.plain_length(right)
        return np.full_like(right[0], self.unit(signature))

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        scale = self.scale(signature, quat.leading(truth.result))
        gap = [part / scale for part in quat.difference(columns(outputs), truth.result)]
        return quat.plain_length(gap), quat.largest_magnitude(list(outputs.T)) < _LARGEST

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        answer = signature.exact_answer(row.tolist(), DIGITS)
        with working_precision(BITS) as mp:
            right = tuple(map(mp.mpf, answer.values))
            gap = tuple(mp.mpf(a) - b for a, b in zip(output, right, strict=True))
            scale = (algebra.norm(mp, right) or 1) if self.is_relative else self.unit(signature)
            return float(min(algebra.norm(mp, gap) / scale, sys.float_info.max))

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        return self.gaps(signature, _by_formula(signature, inputs), outputs)

    def gaps(self, signature: Signature, right: Floats, outputs: Floats) -> Floats:
        """The errors from right results of shape (forms, numbers, rows)."""
        scale = self.scale(signature, list(right.swapaxes(0, 1)))
        return np.asarray(np.linalg.norm(outputs.T - right, axis=1) / scale)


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
