"""Writes the `check` function of a reproducer, which compares rotations and not components."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ...model.forms import Form, all_forms
from ...model.formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ...model.operations import Operation
from ...model.operations.parts.measures import FloatContext
from ..plans.formula_syntax import FormulaSyntax, FormulaVariable
from ..plans.reproductions import Claim, Reproduction
from .printing import print_functions
from .traced_values import primitive, size_of
from .tracer import trace


def check_source(syntax: FormulaSyntax, reproduction: Reproduction) -> str:
    """Define `check` and its helpers, or nothing if the claim is not about the result.

    `check` takes `got`, and then one row of each of `check_arguments`. It fails an assertion
    unless `got` is right; without references, unless `got` is valid.
    """
    claim, operation = reproduction.claim, reproduction.function.operation
    if not claim.checks_result:
        return ""
    parameters = [FormulaVariable("got", operation.gives.size)]
    for name, rows in check_arguments(reproduction).items():
        parameters.append(FormulaVariable(name, size_of(rows[0])))
    form = claim.target
    if not form and operation.target_kind:  # no convention is known, and any form tells validity
        form = all_forms(operation.target_kind)[0]
    check = _Check(
        operation,
        form,
        Tolerances(float(claim.shape_limit), float(claim.zero_angle)),
        limit=float(claim.limit),
        lands=claim.lands,
        needs_unit_length=bool(claim.length),
    )
    return _printed(syntax, tuple(parameters), check)


def check_arguments(reproduction: Reproduction) -> dict[str, list[Any]]:
    """Return what `check` takes after `got`: by parameter, a value for each row.

    These are `expected`, and `scale` if errors are relative to anything but 1. A scale is one
    number if it is the same for all the numbers of a row.
    """
    references = reproduction.references
    if not references:
        return {}
    scales = _scales(reproduction.claim)
    if all(scale == 1 for row in scales for scale in row):
        return {"expected": references}
    if all(len(set(row)) == 1 for row in scales):
        return {"expected": references, "scale": [row[0] for row in scales]}
    return {"expected": references, "scale": scales}


def _scales(claim: Claim) -> list[list[float]]:
    """List what each number's error is relative to. For a vector the default is its length."""
    if claim.scales is not None:
        return [list(map(float, row)) for row in claim.scales]
    if claim.expected is None or claim.target:
        return []
    return [[math.hypot(*row) or 1.0] for row in claim.expected]


@dataclass(frozen=True)
class _Check:
    """All that the body of `check` depends on."""

    operation: Operation
    form: Form | None
    tolerances: Tolerances
    limit: float
    lands: bool
    needs_unit_length: bool

    def formula(
        self,
        ops: Arithmetic,
        got: Array,
        expected: Array | None = None,
        scale: Array | Scalar | None = None,
    ) -> None:
        if expected is not None and not self.lands:
            ops.show("expected", expected)
        ops.show("got", got)
        self._require_valid(ops, got)
        if expected is not None:
            error = ops.let("error", self._error(ops, got, expected, scale))
            ops.require(error <= self.limit, f"off by {{}} {self.operation.measure.unit}", error)

    def _require_valid(self, ops: Arithmetic, got: Array) -> None:
        ops.require(
            primitive("has_finite_numbers", got, len(got)), f"not {len(got)} finite numbers"
        )
        if self.form:
            self.form.representation.formulas.require_valid(ops, got, self.form, self.tolerances)
        unit_columns = self.operation.gives.unit_columns
        if self.needs_unit_length and unit_columns:
            length_error = abs(ops.norm(got[unit_columns]) - 1)
            ops.require(length_error <= self.tolerances.shape, "not of unit length")

    def _error(
        self, ops: Arithmetic, got: Array, expected: Array, scale: Array | Scalar | None
    ) -> Scalar:
        if self.lands:
            assert self.form
            return self.operation.ambiguity.float_error(ops, got, expected, self.form)
        if scale is not None and not isinstance(scale, Sequence):
            scale = [scale] * len(got)
        context = FloatContext(self.form, self.tolerances, scale)
        return self.operation.measure.float_error(ops, got, expected, context)


@lru_cache(maxsize=256)  # many findings share a form and a limit, and tracing takes a millisecond
def _printed(syntax: FormulaSyntax, parameters: tuple[FormulaVariable, ...], check: _Check) -> str:
    return print_functions(syntax, trace("check", parameters, check.formula)) + "\n"
