"""What a float formula computes with.

A formula is a function whose first parameter, `ops`, is an `Arithmetic`. Its values may be floats
or traced expressions, so it never branches on one: it computes both sides, and calls `ops.select`.
Both sides must be safe to compute, so guard a divisor before dividing by it. A Python `if` or loop
over anything else, such as a form, is simply run, and leaves no trace.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, TypeVar


class Condition(Protocol):
    """A bool, or a traced comparison. Join conditions with & and |."""

    def __and__(self, other: Any, /) -> "Condition": ...
    def __or__(self, other: Any, /) -> "Condition": ...


class Scalar(Protocol):
    """A float, or a traced number."""

    def __add__(self, other: Any, /) -> "Scalar": ...
    def __radd__(self, other: Any, /) -> "Scalar": ...
    def __sub__(self, other: Any, /) -> "Scalar": ...
    def __rsub__(self, other: Any, /) -> "Scalar": ...
    def __mul__(self, other: Any, /) -> "Scalar": ...
    def __rmul__(self, other: Any, /) -> "Scalar": ...
    def __truediv__(self, other: Any, /) -> "Scalar": ...
    def __rtruediv__(self, other: Any, /) -> "Scalar": ...
    def __neg__(self) -> "Scalar": ...
    def __abs__(self) -> "Scalar": ...
    def __lt__(self, other: Any, /) -> Condition: ...
    def __le__(self, other: Any, /) -> Condition: ...
    def __gt__(self, other: Any, /) -> Condition: ...
    def __ge__(self, other: Any, /) -> Condition: ...


Array: TypeAlias = Sequence[Scalar]  # flat, and of a length that is known when it is traced
Value = TypeVar("Value", Scalar, Array, Condition)


@dataclass(frozen=True)
class Tolerances:
    """The lines of `Limits` that a formula needs to tell whether numbers are a rotation."""

    shape: float  # how far a quaternion may be from unit length, or a matrix from orthogonal
    zero_angle: float  # up to this angle, any finite axis will do


class Arithmetic(ABC):
    """The functions that a formula may call, and the statements that shape its printed text."""

    @abstractmethod
    def apply(self, function: str, *arguments: Any) -> Scalar:
        """Apply a function by its name. Formulas use the methods that follow."""

    @property
    def pi(self) -> Scalar:
        return self.apply("pi")

    def sqrt(self, x: Scalar) -> Scalar:
        return self.apply("sqrt", x)

    def sin(self, x: Scalar) -> Scalar:
        return self.apply("sin", x)

    def cos(self, x: Scalar) -> Scalar:
        return self.apply("cos", x)

    def asin(self, x: Scalar) -> Scalar:
        return self.apply("asin", x)

    def atan(self, x: Scalar) -> Scalar:
        return self.apply("atan", x)

    def atan2(self, y: Scalar, x: Scalar) -> Scalar:
        return self.apply("atan2", y, x)

    def min(self, *values: Scalar) -> Scalar:
        return self.apply("min", *values)

    def max(self, *values: Scalar) -> Scalar:
        return self.apply("max", *values)

    @abstractmethod
    def norm(self, values: Array) -> Scalar:
        """Return the Euclidean length, as `hypot` does: without overflow or underflow."""

    @abstractmethod
    def select(self, condition: Condition, if_true: Value, if_false: Value) -> Value:
        """Return one of two numbers, or of two arrays."""

    @abstractmethod
    def let(self, name: str, value: Value) -> Value:
        """Return the value, and print it once as a variable. Any other is printed at each use."""

    @abstractmethod
    def unpack(self, names: str, values: Array) -> Array:
        """Return the values, and print them as one variable each. Spaces separate the names."""

    @abstractmethod
    def call(self, formula: Callable[..., Value], *arguments: Any, **constants: Any) -> Value:
        """Run another formula, and print it as a function of its own name.

        Only `arguments` become its parameters. `constants`, such as a form, shape its body.
        """

    @abstractmethod
    def comment(self, text: str) -> None:
        """Print a comment of one line."""

    @abstractmethod
    def require(self, condition: Condition, message: str, value: Scalar | None = None) -> None:
        """Fail unless the condition holds. `value` stands for {} in the message, to 3 digits."""

    @abstractmethod
    def show(self, label: str, values: Array) -> None:
        """Have the printed program write the values to its output."""
