"""Runs a formula on traced values, and records it as functions that can be printed."""

import inspect
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...model.formulas.arithmetic import Arithmetic, Array, Condition, Scalar, Value
from ..plans.formula_syntax import FormulaVariable
from .nodes import (
    Comment,
    Function,
    HelperCall,
    Identifier,
    Let,
    Norm,
    Require,
    Return,
    Show,
    Statement,
    Unpack,
)
from .traced_values import TracedScalar, expression_of, primitive, size_of, traced


def trace(
    name: str, parameters: Sequence[FormulaVariable], formula: Callable[..., Any]
) -> list[Function]:
    """Trace `formula(ops, *parameters)`. Return the functions that it calls, and then itself.

    The formula may return nothing, a scalar, an array as a list, or several results as a tuple.
    """
    helpers: dict[str, Function] = {}
    function, _ = _Tracer(helpers).run(name, parameters, formula, {})
    return [*helpers.values(), function]


class _Tracer(Arithmetic):
    """Records the body of one function."""

    def __init__(self, helpers: dict[str, Function]) -> None:
        self._helpers = helpers  # by name; shared by all the tracers of one program
        self._variables: set[str] = set()
        self._body: list[Statement] = []

    def run(
        self,
        name: str,
        parameters: Sequence[FormulaVariable],
        formula: Callable[..., Any],
        constants: dict[str, Any],
    ) -> tuple[Function, Any]:
        """Return the formula as a function, and its traced result."""
        self._variables.update(parameter.name for parameter in parameters)
        arguments = [traced(Identifier(parameter.name), parameter.size) for parameter in parameters]
        result = formula(self, *arguments, **constants)
        if result is not None:
            results = result if isinstance(result, tuple) else (result,)
            self._body.append(Return(tuple(map(expression_of, results))))
        returned = None if result is None else FormulaVariable("result", size_of(result))
        return Function(name, tuple(parameters), tuple(self._body), returned), result

    def apply(self, function: str, *arguments: Any) -> Scalar:
        return primitive(function, *arguments)

    def norm(self, values: Array) -> Scalar:
        if len(values) == 1:
            return primitive("abs", values[0])
        return TracedScalar(Norm(expression_of(values), tuple(map(expression_of, values))))

    def select(self, condition: Condition, if_true: Value, if_false: Value) -> Value:
        choice = primitive("select", condition, if_true, if_false)
        result: Value = traced(choice.expression, size_of(if_true))
        return result

    def let(self, name: str, value: Value) -> Value:
        variable = FormulaVariable(self._new_variable(name), size_of(value))
        self._body.append(Let(variable, expression_of(value)))
        result: Value = traced(Identifier(variable.name), variable.size)
        return result

    def unpack(self, names: str, values: Array) -> Array:
        variables = tuple(map(self._new_variable, names.split()))
        self._body.append(Unpack(variables, expression_of(values)))
        return [TracedScalar(Identifier(variable)) for variable in variables]

    def call(self, formula: Callable[..., Value], *arguments: Any, **constants: Any) -> Value:
        _, *names = inspect.signature(formula).parameters
        parameters = [
            FormulaVariable(name, size_of(x)) for name, x in zip(names, arguments, strict=False)
        ]
        tracer = _Tracer(self._helpers)
        helper, value = tracer.run(formula.__name__.lstrip("_"), parameters, formula, constants)
        call = HelperCall(self._define(helper), tuple(map(expression_of, arguments)))
        result: Value = traced(call, size_of(value))
        return result

    def comment(self, text: str) -> None:
        self._body.append(Comment(text))

    def require(self, condition: Condition, message: str, value: Scalar | None = None) -> None:
        shown = None if value is None else expression_of(value)
        self._body.append(Require(expression_of(condition), message, shown))

    def show(self, label: str, values: Array) -> None:
        self._body.append(Show(label, expression_of(values)))

    def _new_variable(self, wanted: str) -> str:
        """Reserve a name that hides no other variable and no function."""
        taken = self._variables | self._helpers.keys()
        name = next(name for name in _numbered(wanted) if name not in taken)
        self._variables.add(name)
        return name

    def _define(self, helper: Function) -> str:
        """Add a function to the program, unless it is there already, and return its name.

        A formula gets a further name if other constants or sizes gave it another body, or if a
        variable here would hide it.
        """
        names = _numbered(helper.name)
        while True:
            named = replace(helper, name=next(names))
            if named.name in self._variables:
                continue
            if self._helpers.setdefault(named.name, named) == named:
                return named.name


def _numbered(name: str) -> Iterator[str]:
    """Yield name, name_2, name_3 and so on."""
    yield name
    for n in itertools.count(2):
        yield f"{name}_{n}"
