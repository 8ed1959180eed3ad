"""Values that record the arithmetic that is done on them, exactly as it is written."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, overload

from .nodes import Element, Expression, Number, Primitive, Slice


class TracedScalar:
    """A number or a condition whose value is known only when the printed code runs."""

    def __init__(self, expression: Expression) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot branch on a traced value: use ops.select")

    def __eq__(self, other: object) -> bool:
        raise TypeError("a formula cannot test a traced value for equality: use < or >")

    def __add__(self, other: Any) -> "TracedScalar":
        return primitive("add", self, other)

    def __radd__(self, other: Any) -> "TracedScalar":
        return primitive("add", other, self)

    def __sub__(self, other: Any) -> "TracedScalar":
        return primitive("subtract", self, other)

    def __rsub__(self, other: Any) -> "TracedScalar":
        return primitive("subtract", other, self)

    def __mul__(self, other: Any) -> "TracedScalar":
        return primitive("multiply", self, other)

    def __rmul__(self, other: Any) -> "TracedScalar":
        return primitive("multiply", other, self)

    def __truediv__(self, other: Any) -> "TracedScalar":
        return primitive("divide", self, other)

    def __rtruediv__(self, other: Any) -> "TracedScalar":
        return primitive("divide", other, self)

    def __neg__(self) -> "TracedScalar":
        return primitive("negate", self)

    def __abs__(self) -> "TracedScalar":
        return primitive("abs", self)

    def __lt__(self, other: Any) -> "TracedScalar":
        return primitive("less", self, other)

    def __le__(self, other: Any) -> "TracedScalar":
        return primitive("at_most", self, other)

    def __gt__(self, other: Any) -> "TracedScalar":
        return primitive("greater", self, other)

    def __ge__(self, other: Any) -> "TracedScalar":
        return primitive("at_least", self, other)

    def __and__(self, other: Any) -> "TracedScalar":
        return primitive("and", self, other)

    def __or__(self, other: Any) -> "TracedScalar":
        return primitive("or", self, other)


class TracedArray(Sequence[TracedScalar]):
    """An array that is one expression in the printed code, such as a parameter."""

    def __init__(self, expression: Expression, size: int) -> None:
        self.expression = expression
        self._size = size

    def __len__(self) -> int:
        return self._size

    @overload
    def __getitem__(self, index: int) -> TracedScalar: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[TracedScalar]: ...

    def __getitem__(self, index: int | slice) -> TracedScalar | Sequence[TracedScalar]:
        positions = range(self._size)
        if isinstance(index, slice):
            return [self[n] for n in positions[index]]
        return TracedScalar(Element(self.expression, positions[index], self._size))


def primitive(key: str, *operands: Any) -> TracedScalar:
    """Record an operator or a function of the language."""
    return TracedScalar(Primitive(key, tuple(map(expression_of, operands))))


def traced(expression: Expression, size: int | None) -> Any:
    """Wrap an expression as an array of this size, or without one as a scalar."""
    return TracedScalar(expression) if size is None else TracedArray(expression, size)


def size_of(value: Any) -> int | None:
    """Return the length of an array, or None for any other value."""
    return len(value) if isinstance(value, Sequence) else None


def expression_of(value: Any) -> Expression:
    """Return the expression for a traced value, a plain number, or a list of either."""
    if isinstance(value, TracedScalar | TracedArray):
        return value.expression
    if isinstance(value, Sequence):
        return _array_of(tuple(map(expression_of, value)))
    return Number(value if isinstance(value, int) else float(value))


def _array_of(entries: tuple[Expression, ...]) -> Expression:
    """Return the entries as an array: one that exists, or a slice of one, or else a new one."""
    first = entries[0]
    if isinstance(first, Element):
        start, stop = first.position, first.position + len(entries)
        if entries == tuple(replace(first, position=n) for n in range(start, stop)):
            whole = len(entries) == first.array_size
            return first.array if whole else Slice(first.array, start, stop, first.array_size)
    return Primitive("array", entries)
