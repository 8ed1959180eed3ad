"""X_between(u, v): the shortest turn from one direction to another."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation, algebra
from ....oracle.precision import DEFAULT_DIGITS, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, columns, rounded, where
from ...bulk.quaternions import Columns
from .. import codecs
from ..bare_signature import BareSignature
from ..forms import Form, all_forms
from ..formulas.arithmetic import Arithmetic, Array, Scalar
from ..formulas.vectors import cross, dot, unit_quaternion
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import DIRECTION
from ..representations import FORMULA_FREE_KINDS, Representation
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling import geometry, noise, rotations
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..truth import Truth
from ..widths import FLOAT32
from .base import Operation
from .parts.ambiguity import Ambiguity, is_half_turn
from .parts.diagnosis import Diagnosis
from .parts.landmarks import Landmarks
from .parts.measures import BITS, DIGITS, RotationMeasure, exact_angle
from .parts.probes import OperationProbes, turned_z_axes
from .parts.wording import OperationWording

# Closer to opposite than this, rounding in u and v moves the shortest turn's axis tenfold or more.
_OPPOSITE_WINDOW = 0.1
_SHARES = {
    Region.UNIFORM: 15,
    Region.NEAR_OPPOSITE: 50,
    Region.NEAR_PARALLEL: 25,
    Region.SPECIAL_AXIS: 10,
}
_EXACT_SHARE = 0.25  # of near-parallel and near-opposite pairs are exactly so, before noise


class _Ambiguity(Ambiguity):
    """The rule that between nearly opposite vectors, any turn that lands u on v will do."""

    comparison = "landing"
    is_judged_by_inputs = True

    def is_ambiguous(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Bools:
        return _are_nearly_opposite(inputs)

    def is_tied(self, signature: BareSignature, row: Sequence[Any]) -> bool:
        u, v = tuple(map(Fraction, row[:3])), tuple(map(Fraction, row[3:]))
        return not any(algebra.cross(u, v)) and algebra.dot(u, v) < 0

    def angle_to_nearest(
        self, signature: BareSignature, row: Sequence[Any], claimed: Rotation
    ) -> Fraction:
        if not is_half_turn(signature.exact_rotation(row)):
            return super().angle_to_nearest(signature, row, claimed)
        landing = oracle.rotate(claimed, row[:3], 2 * DEFAULT_DIGITS).values
        angle = exact_angle(oracle.between(landing, row[3:]), oracle.from_quat([1, 0, 0, 0]))
        return angle if angle > Fraction(1, 10**DEFAULT_DIGITS) else Fraction(0)

    def float_error(self, ops: Arithmetic, got: Array, inputs: Array, form: Form) -> Scalar:
        u, v = ops.let("u", inputs[:3]), ops.let("v", inputs[3:])
        q = form.representation.formulas.to_quaternion(ops, got, form)
        landed = ops.let("landed", ops.call(_turned_vector, q, u, inverse=form.passive))
        ops.show("u lands", landed)
        ops.show("expected", v)
        return ops.atan2(ops.norm(ops.call(cross, landed, v)), ops.call(dot, landed, v))


def _turned_vector(ops: Arithmetic, q: Array, v: Array, *, inverse: bool) -> Array:
    w, *vector = ops.unpack("w x y z", ops.call(unit_quaternion, q))
    if inverse:
        ops.comment("The form is passive, so this turns by the inverse of q.")
        vector = [-part for part in vector]
    once = ops.let("once", ops.call(cross, vector, v))
    twice = ops.let("twice", ops.call(cross, vector, once))
    return [v[n] + 2 * (w * once[n] + twice[n]) for n in range(3)]


class _Measure(RotationMeasure):
    """Where the turn is ambiguous, the error is the angle from v to where u lands."""

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        rows = _is_judged_by_landing(signature.result_form, inputs, outputs, limits)
        if rows.any():
            u, v = (quat.normalise(quat.take(vector, rows)) for vector in truth.arguments)
            got, _ = codecs.decode(signature.result_form, outputs[rows])
            errors[rows] = quat.vector_angle(quat.rotate(got, u), v)
        return errors, covered

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        form = signature.result_form
        if not _is_judged_by_landing(form, row[None], np.array([output]), limits)[0]:
            return super().exact_error(signature, row, output, limits)
        landing = oracle.rotate(form.read(output), row[:3].tolist(), DIGITS)
        with working_precision(BITS) as mp:
            a, b = tuple(map(mp.mpf, landing.values)), tuple(map(mp.mpf, row[3:].tolist()))
            return float(mp.atan2(algebra.norm(mp, algebra.cross(a, b)), algebra.dot(a, b)))


def _are_nearly_opposite(inputs: Floats) -> Bools:
    parts = list(inputs.T)
    return quat.plain_cosine(parts[:3], parts[3:]) < -math.cos(_OPPOSITE_WINDOW)


def _is_judged_by_landing(form: Form, inputs: Floats, outputs: Floats, limits: Limits) -> Bools:
    """Mark the ambiguous rows, but for outputs with a free axis: those turn far too little."""
    has_free_axis = form.representation.validity.has_free_axis(form, outputs, limits)
    return _are_nearly_opposite(inputs) & ~has_free_axis


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        """Draw u, and v anywhere or else a small step aside from u or from -u."""
        stream, count, width = sampler.stream, sampler.count, sampler.options.width
        sizes = rotations.apportion(_SHARES, count)
        regions = np.repeat(np.array(list(sizes), np.uint8), list(sizes.values()))
        generic, special = regions == Region.UNIFORM, regions == Region.SPECIAL_AXIS
        plain = ~generic & sampler.chance(1.5 * geometry.PLAIN_SHARE)
        u = np.where(generic, stream.sphere(count), geometry.mixed_axes(stream, plain, width))
        patterns = stream.choice(count, geometry.SIGN_PATTERNS).T
        other = np.where(plain | special, patterns, stream.sphere(count))
        gap = geometry.distances(stream, plain, width)
        gap[sampler.chance(_EXACT_SHARE)] = 0
        sign = np.where(regions == Region.NEAR_OPPOSITE, -1.0, 1.0)
        aside = quat.plain_cross(list(u), list(other))
        v = [
            where(generic | special, far, DD(along * sign) + across * gap)
            for along, across, far in zip(u, aside, other, strict=True)
        ]
        rows = np.hstack([rounded(quat.normalise(w)) for w in (columns(u.T), v)]) + 0.0
        noisy = sampler.noisy()
        noise.add_noise(stream, rows, noisy, width)
        return ProbeRows(rows, regions, noisy)

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        u = turned_z_axes(other)
        return [rounded(u), rounded(quat.rotate(hard, u))]


class _Landmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        return {
            "identity": ZoneName("near_parallel", Region.NEAR_PARALLEL, "parallel vectors"),
            "half_turn": ZoneName("near_opposite", Region.NEAR_OPPOSITE, "opposite vectors"),
        }

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        return [truth.result]

    def distances(self, operation: Mathematics, truth: Truth) -> tuple[Floats, Floats]:
        u, v = map(quat.normalise, truth.arguments)
        return quat.vector_angle(u, v), quat.vector_angle(u, [-part for part in v])

    def share_within(self, landmark: str, gaps: Floats) -> Floats:
        if landmark == "gimbal_lock":
            return super().share_within(landmark, gaps)
        return np.sin(gaps / 2) ** 2


class _Diagnosis(Diagnosis):
    def is_namesake(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> bool:
        """Say whether it builds a frame, which has one of the two vectors as an axis."""
        vectors = inputs.reshape(len(inputs), 2, 3)
        for form in all_forms(operation.kind):
            with np.errstate(all="ignore"):
                q, _ = codecs.decode(form, outputs)
                matrices = np.array(quat.leading(quat.matrix(q))).T.reshape(-1, 3, 3)
            axes = np.concatenate([matrices, matrices.swapaxes(1, 2)], axis=1)
            is_along = np.abs(axes @ vectors.swapaxes(1, 2)) > 1 - FLOAT32.right
            if is_along.all(axis=0).any():
                return True
        return False

    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        for form in all_forms(operation.kind):
            q, _ = codecs.decode(form, output[None])
            landing = rounded(quat.rotate(q, columns(row[None, :3])))
            if np.abs(landing - row[3:]).max() < FLOAT32.right:
                return "it takes u to v, but not by the shortest turn"
        return None


class Between(Operation):
    verb = "between"
    kinds = FORMULA_FREE_KINDS
    takes = (DIRECTION, DIRECTION)
    is_oriented = True
    turns_vectors = True
    names = NamePatterns(
        r"(rotation)?between(two)?(vec|vector|direction)?s?|shortestarc|rotationto|fromto(rotation)?"
        r"|from(two|2)?(unit)?(vec|vector|direction)s|align(two)?vectors|rotatedvector"
        r"|fromvec(tor)?3?tovec(tor)?3?",
        vague=r"align|vec(tor)?(to|2)?vec(tor)?",
    )
    wording = OperationWording(
        given="unit vectors u and v", result="the shortest turn from u to v", prefixes=("u", "v")
    )
    measure = _Measure()
    probes = _Probes()
    landmarks = _Landmarks()
    ambiguity = _Ambiguity()
    diagnosis = _Diagnosis()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        return oracle.between(*arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return quat.between(*arguments)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        u, v = map(quat.normalise, arguments)
        from_opposite = quat.plain_length(quat.difference(u, [-part for part in v]))
        return 4 * quat.ARITHMETIC_ERROR / from_opposite
