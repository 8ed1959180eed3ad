"""How an error is measured: as an angle between rotations, or as a distance between numbers."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..... import oracle
from .....oracle import Rotation, algebra
from .....oracle.notation import to_fraction
from .....oracle.operations import distance
from .....oracle.precision import working_precision
from ....base.arrays import Bools, Floats
from ....bulk import quaternions as quat
from ....bulk.double_double import columns
from ....bulk.quaternions import Columns
from ... import codecs
from ...bare_signature import BareSignature
from ...caching import cache_small_tables
from ...forms import Form, all_forms
from ...formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ...limits import Limits
from ...readings import read_every_way
from ...truth import Truth

DIGITS, BITS = 40, 160  # as fine as the oracle's `distance`
_LARGEST = 1e150  # of the numbers that are measured in bulk: a square must not overflow


@dataclass(frozen=True)
class FloatContext:
    """What a float formula for an error may depend on, besides the two results."""

    form: Form | None  # of the results, if they are rotations or poses
    tolerances: Tolerances
    scale: Array | None  # a row of `Measure.scale`, for each number; None if that is all ones


class Measure:
    """Measures the error of an output. The bulk, exact and float methods share no arithmetic."""

    unit = "rad"  # follows the size of an error in a report

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        """Return what errors are relative to: for each row one size, or one for each number."""
        return np.ones((len(inputs), 1))

    def constant_entries(self, signature: BareSignature) -> list[int]:
        """List the numbers of the result that are the same for every input, and so exact."""
        return []

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        """Return the error of each row, and the rows in which that holds."""
        raise NotImplementedError

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        """Return the error of one row, by the oracle."""
        raise NotImplementedError

    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        """Estimate the errors under every Euler form at once. The shape is (forms, rows)."""
        raise NotImplementedError

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        """Return the error of one valid result, as a float formula for reproducers."""
        raise NotImplementedError


class RotationMeasure(Measure):
    """The error is the angle between the output and the right rotation."""

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        return rotation_errors(signature.result_form, truth.result, outputs, limits)

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        right = signature.exact_rotation(row.tolist())
        return exact_rotation_error(signature.result_form, right, output, limits)

    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        got = read_every_way(signature.operation.result, outputs)
        right = _results_by_formula(signature, inputs)
        cosines = np.abs((got * right).sum(axis=1)) / np.linalg.norm(right, axis=1)
        return np.asarray(2 * np.arccos(np.minimum(cosines, 1)))

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        form = context.form
        assert form
        formulas = form.representation.formulas
        return formulas.angle_between(ops, got, expected, form, context.tolerances)


class NumberMeasure(Measure):
    """The error is the length of the difference, once each number is divided by its `scale`."""

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        gaps = np.array(quat.difference(columns(outputs), truth.result))
        errors = quat.plain_length(list(gaps / self.scale(signature, inputs).T))
        return errors, quat.largest_magnitude(list(outputs.T)) < _LARGEST

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        right = signature.exact_answer(row.tolist(), DIGITS).values
        scales = np.broadcast_to(self.scale(signature, row[None])[0], len(right)).tolist()
        with working_precision(BITS) as mp:
            parts = zip(output, right, scales, strict=True)
            gap = tuple((mp.mpf(a) - b) / scale for a, b, scale in parts)
            return float(min(algebra.norm(mp, gap), sys.float_info.max))

    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        gaps = outputs.T - _results_by_formula(signature, inputs)
        return np.asarray(np.linalg.norm(gaps / self.scale(signature, inputs).T, axis=1))

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        gaps = [a - b for a, b in zip(got, expected, strict=True)]
        if context.scale is not None:
            gaps = [gap / scale for gap, scale in zip(gaps, context.scale, strict=True)]
        return ops.norm(gaps)


def rotation_errors(
    form: Form, right: Columns, outputs: Floats, limits: Limits
) -> tuple[Floats, Bools]:
    """Return the angle from each right rotation to an output, and the rows in which that holds.

    Where an output's axis is free, only the sizes of the two turns are compared.
    """
    is_free = form.representation.validity.has_free_axis(form, outputs, limits)
    if not is_free.any():
        got, covered = codecs.decode(form, outputs)
        return quat.angle_between(right, got), covered
    usable = np.where(is_free[:, None], _with_default_axis(form, outputs), outputs)
    got, covered = codecs.decode(form, usable)
    size_errors = np.abs(quat.plain_angle(right) - quat.plain_angle(got))
    return np.where(is_free, size_errors, quat.angle_between(right, got)), covered


def exact_rotation_error(
    form: Form, right: Rotation, output: Sequence[float], limits: Limits
) -> float:
    """Return one of `rotation_errors`, by the oracle."""
    outputs = np.array([output], float)
    if not form.representation.validity.has_free_axis(form, outputs, limits)[0]:
        return distance(right, form.read(output))
    no_turn = form.read(form.representation.identity)
    got = form.read(_with_default_axis(form, outputs)[0].tolist())
    return abs(distance(no_turn, right) - distance(no_turn, got))


def _with_default_axis(form: Form, outputs: Floats) -> Floats:
    """Keep each output's angle, and take its other numbers from the identity."""
    representation = form.representation
    is_angle = np.isin(form.layout, representation.angle_columns)
    return np.where(is_angle, outputs, np.take(representation.identity, form.layout))


def lengths_or_one(vectors: Floats) -> Floats:
    """Return the length of each row as a scale, which is 1 for a zero vector."""
    lengths = quat.safe_length(list(vectors.T))
    return np.where(lengths > 0, lengths, 1.0)


def exact_angle(a: Rotation, b: Rotation) -> Fraction:
    return to_fraction(oracle.angle_between(a, b).values[0])


@cache_small_tables
def _results_by_formula(signature: BareSignature, inputs: Floats) -> Floats:
    """Return the result under each of `all_forms`, in float64: shape (forms, numbers, rows)."""
    operation = signature.operation
    count = len(all_forms(operation.kind))
    arguments = []
    for quantity, rows in operation.parts(inputs):
        if quantity is operation.representation:
            table = np.hstack(list(read_every_way(quantity.name, rows))).T
        else:
            table = np.tile(rows, (count, 1))
        arguments.append(columns(table))
    result = operation.bulk(arguments, signature)
    assert result
    return np.array(quat.leading(result)).reshape(len(result), count, -1).swapaxes(0, 1)
