"""X_rate_matrix(x) and X_omega_matrix(x): the matrices of X_rate and X_omega, row by row.

Those of a rotation vector are its Jacobians.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, ClassVar

import numpy as np

from ....oracle import Answer
from ....oracle.precision import bits_for, export, working_precision
from ...base.arrays import Bools, Floats
from ...bulk.double_double import columns
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..limits import Limits
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from ..quantities import Quantity
from ..truth import Truth
from .base import Operation
from .framed import FRAME, FramedOperation, frame_summary
from .jacobian import JacobianMatrix
from .omega import OMEGAS
from .parts.domain import Domain
from .parts.measures import NumberMeasure
from .parts.probes import AnyCaseProbes
from .parts.wording import OperationWording
from .rate import RATES

# What the rates are divided by, which many books leave out of the matrix and write before it.
_DIVISORS = {"quat": 2, "mrp": 4, "gibbs": 2}

_matrix = cache(JacobianMatrix)


def _of_map(signature: BareSignature) -> tuple[Operation, BareSignature]:
    """Return the linear operation whose matrix it is, and its signature."""
    assert isinstance(signature.operation, RateMatrix)
    linear = signature.operation.linear
    return linear, BareSignature(linear, signature.source, None, signature.choices)


def _with_axis(linear: Operation, inputs: Floats, column: int) -> Floats:
    """Return the inputs of the linear operation that give one column of its matrix."""
    return np.hstack([inputs, np.tile(np.eye(linear.takes[1].size)[column], (len(inputs), 1))])


class _Measure(NumberMeasure):
    unit = "of the matrix's size"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        linear, own = _of_map(signature)
        return linear.measure.scale(own, _with_axis(linear, inputs, 0))

    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        linear, own = _of_map(signature)
        by_column = (
            linear.measure.errors_by_formula(own, _with_axis(linear, inputs, n), outputs[:, n::3])
            for n in range(3)
        )
        return np.asarray(np.maximum.reduce(list(by_column)))


class _Domain(Domain):
    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        linear, own = _of_map(signature)
        return linear.domain.is_asked(own, truth, limits)


def _summary(signature: BareSignature) -> str:
    if signature.choices.get("factor") != "omitted":
        return frame_summary(signature)
    divisor = _DIVISORS[signature.operation.kind]
    factor = divisor if isinstance(signature.operation, OmegaMatrix) else f"1/{divisor}"
    return f"{frame_summary(signature)}, without its factor of {factor}"


class RateMatrix(FramedOperation):
    verb = "rate_matrix"
    kinds = tuple(_DIVISORS)
    choices: ClassVar[Mapping[str, Choice]] = {
        "frame": FRAME,
        "factor": Choice(("included", "omitted"), is_declarable=True),
    }
    reads_numbers = True
    names = NamePatterns(vague=r"bmat|jac(obian)?|(rate|kinematic)s?matrix")
    wording = OperationWording(
        given="{one}",
        result="the matrix, row by row, that takes an angular velocity to the rates of its numbers",
        inverted_summary="turns the other way",
        summary=_summary,
    )
    measure = _Measure()
    probes = AnyCaseProbes()
    domain = _Domain()
    families: ClassVar[Sequence[type[Operation]]] = RATES

    @property
    def linear(self) -> Operation:
        return next(family(self.kind) for family in self.families if self.kind in family.kinds)

    @property
    def gives(self) -> Quantity:
        return _matrix(self.linear.gives.size, self.linear.takes[1].size)

    def factor(self, choices: Choices) -> float:
        """Return what the matrix of `linear` is multiplied by."""
        return float(_DIVISORS[self.kind]) if choices.get("factor") == "omitted" else 1.0

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        (rotation, x), axes = arguments, np.eye(self.linear.takes[1].size).tolist()
        images = [self.linear.exact([rotation, axis, x], conventions, digits) for axis in axes]
        rows = zip(*(image.values for image in images), strict=True)
        with working_precision(2 * bits_for(digits)) as mp:
            factor = mp.mpf(self.factor(conventions.choices))
            return Answer(tuple(export(factor * entry) for row in rows for entry in row))

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        (q, x), axes = arguments, np.eye(self.linear.takes[1].size)
        vectors = (columns(np.tile(axis, (len(q[0].hi), 1))) for axis in axes)
        images = [self.linear.bulk([q, vector, x], conventions) or [] for vector in vectors]
        factor = self.factor(conventions.choices)
        return [entry.scaled(factor) for row in zip(*images, strict=True) for entry in row]

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        return 2 * max(_DIVISORS.values()) * super().bulk_bound(arguments, result)


class OmegaMatrix(RateMatrix):
    verb = "omega_matrix"
    names = NamePatterns(vague=r"binv|jac(obian)?|omegamatrix")
    wording = replace(
        RateMatrix.wording,
        result="the matrix, row by row, that takes the rates of its numbers to an angular velocity",
    )
    families = OMEGAS

    def factor(self, choices: Choices) -> float:
        return 1 / super().factor(choices)


class EulerRateMatrix(RateMatrix):
    kinds = ("euler",)
    choices: ClassVar[Mapping[str, Choice]] = {"frame": FRAME}


class EulerOmegaMatrix(OmegaMatrix):
    kinds = ("euler",)
    choices: ClassVar[Mapping[str, Choice]] = {"frame": FRAME}


RATE_MATRICES = (RateMatrix, OmegaMatrix, EulerRateMatrix, EulerOmegaMatrix)
