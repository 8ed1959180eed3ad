"""The Python functions of a translation. A subject's text enters only as a quoted literal.

Each is a formula whose values are whole NumPy arrays, traced and printed as any other.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ...checking.codegen.nodes import Identifier
from ...checking.codegen.printing import print_expression, print_functions
from ...checking.codegen.traced_values import expression_of, primitive, traced
from ...checking.codegen.tracer import trace
from ...checking.plans.formula_syntax import FormulaVariable
from ...checking.running.registry import ARRAY_SYNTAX
from ...model.formulas.arithmetic import Arithmetic, Scalar
from ...model.renumbering import Renumbering
from .routes import Route

Angles = TypeVar("Angles")

_EULER_TABLE = traced(Identifier("EULER"), None)


def function_lines(route: Route) -> list[str]:
    """Print the function for any representation but Euler angles."""
    steps, representation = route.steps, route.source.form.representation

    def carry_axis_and_angle(ops: Arithmetic, axis: Scalar, angle: Scalar) -> tuple[Scalar, Scalar]:
        signed = -angle if steps.signs[-1] < 0 else angle
        return ops.apply("as_array", axis), _in_unit(signed, steps)

    def carry_array(ops: Arithmetic, given: Scalar) -> Scalar:
        numbers = ops.apply("transpose" if steps.transposes else "as_array", given)
        if steps.moves and not steps.transposes:
            numbers = ops.apply("take", numbers, steps.order)
        if -1 in steps.signs:
            numbers = numbers * steps.signs if 1 in steps.signs else -numbers
        return _in_unit(numbers, steps)

    if len(representation.shapes) == 2:
        parameters = [FormulaVariable(name) for name in representation.part_names]
        return _lines(route.kind, parameters, carry_axis_and_angle)
    return _lines(route.kind, [FormulaVariable(representation.wording.variable)], carry_array)


def euler_entry(route: Route) -> str:
    """Print one line of the table `EULER`."""
    steps = route.steps
    order = print_expression(ARRAY_SYNTAX, expression_of(steps.order))
    factors = print_expression(ARRAY_SYNTAX, expression_of(_in_unit(steps.signs, steps)))
    return f"    {route.source.key!a}: ({route.target.key!a}, {order}, {factors}),"


def euler_lines(routes: Sequence[Route]) -> list[str]:
    """Print the function that carries Euler angles by that table."""

    def carry_angles(ops: Arithmetic, angles: Scalar, sequence: Scalar) -> tuple[Scalar, Scalar]:
        entry = traced(primitive("look_up", _EULER_TABLE, sequence).expression, 3)
        label, order, factors = ops.unpack("label order factors", entry)
        return ops.apply("take", ops.apply("as_array", angles), order) * factors, label

    has_default = any(route.source.key is None for route in routes)
    parameters = [FormulaVariable("angles"), FormulaVariable("sequence", is_optional=has_default)]
    return _lines("euler", parameters, carry_angles)


def _in_unit(angles: Angles, steps: Renumbering) -> Angles | Scalar:
    if not steps.angles:
        return angles
    return primitive("degrees" if steps.to_degrees else "radians", angles)


def _lines(
    name: str, parameters: Sequence[FormulaVariable], formula: Callable[..., Any]
) -> list[str]:
    return print_functions(ARRAY_SYNTAX, trace(name, parameters, formula)).splitlines()
