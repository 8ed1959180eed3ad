"""Runs a formula on plain floats: `formula(FLOAT_ARITHMETIC, ...)`."""

import math
from collections.abc import Callable
from typing import Any

from .arithmetic import Arithmetic, Array, Condition, Scalar, Value

_FUNCTIONS: dict[str, Callable[..., float]] = {
    "pi": lambda: math.pi,
    "sqrt": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "asin": math.asin,
    "atan": math.atan,
    "atan2": math.atan2,
    "hypot": math.hypot,
    "min": min,
    "max": max,
}


class _FloatArithmetic(Arithmetic):
    def apply(self, function: str, *arguments: Any) -> Scalar:
        return _FUNCTIONS[function](*arguments)

    def norm(self, values: Array) -> Scalar:
        return self.apply("hypot", *values)

    def select(self, condition: Condition, if_true: Value, if_false: Value) -> Value:
        return if_true if condition else if_false

    def let(self, name: str, value: Value) -> Value:
        return value

    def unpack(self, names: str, values: Array) -> Array:
        return values

    def call(self, formula: Callable[..., Value], *arguments: Any, **constants: Any) -> Value:
        return formula(self, *arguments, **constants)

    def comment(self, text: str) -> None:
        pass

    def require(self, condition: Condition, message: str, value: Scalar | None = None) -> None:
        if not condition:
            raise AssertionError(message if value is None else message.format(f"{value:.3g}"))

    def show(self, label: str, values: Array) -> None:
        pass


FLOAT_ARITHMETIC: Arithmetic = _FloatArithmetic()
