"""What lets a formula be written as it stands on the page, yet be right to any number of digits."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from ..algebra import Vector
from ..errors import OracleError
from ..euler_formula import EulerFormula
from ..precision import DEFAULT_DIGITS, Answer, Real, Work, resolve
from ..rotation import Inputs, radians_per_unit

Entries: TypeAlias = dict[int, Real]  # a matrix by subscript: r[23] is row 2, column 3
Axes: TypeAlias = tuple[int, ...]  # an Euler sequence, counting axes from 1
Body: TypeAlias = Callable[..., Vector]

# The kinds of argument: a count of numbers, or a sequence such as 312.
NUMBER, PAIR, VECTOR, ANGLES, QUATERNION, MATRIX, SEQUENCE = 1, 2, 3, 3, 4, 9, 0
_SUBSCRIPTS = (11, 12, 13, 21, 22, 23, 31, 32, 33)


class Page:
    """Elementary functions in the document's unit of angle. Each knows an exact 0 or 1."""

    def __init__(self, work: Work, degrees: bool) -> None:
        self.mp, self.snap = work.mp, work.snap
        self.unit = radians_per_unit(work, degrees)

    def sin(self, angle: Real) -> Real:
        return self.mp.sin(angle * self.unit)

    def cos(self, angle: Real) -> Real:
        return self.mp.cos(angle * self.unit)

    def asin(self, sine: Real) -> Real:
        return self.atan2(sine, self._complement(sine, "arcsin"))

    def acos(self, cosine: Real) -> Real:
        return self.atan2(self._complement(cosine, "arccos"), cosine)

    def atan(self, tangent: Real) -> Real:
        return self.mp.atan(tangent) / self.unit

    def atan2(self, y: Real, x: Real) -> Real:
        """atan2(0, 0) is 0, as in C and MATLAB."""
        return self.mp.atan2(self.snap(y), self.snap(x)) / self.unit

    def sign(self, value: Real) -> Real:
        return self.mp.sign(self.snap(value))

    def sqrt(self, square: Real) -> Real:
        if (square := self.snap(square)) < 0:
            raise OracleError("it takes the square root of a negative number")
        return self.mp.sqrt(square)

    def divide(self, numerators: Sequence[Real], divisor: Real, name: str) -> Vector:
        """Each numerator over `divisor`, which a refusal calls `name`."""
        if not self.snap(divisor):
            raise OracleError(f"it divides by {name}, which is 0 here")
        return tuple(self.snap(numerator) / divisor for numerator in numerators)

    def _complement(self, value: Real, function: str) -> Real:
        if (square := self.snap(1 - value**2)) < 0:
            raise OracleError(f"it takes the {function} of a number beyond 1 in size")
        return self.mp.sqrt(square)


class Formula:
    """Call it with exact numbers for an `Answer`. Other formulas call `at`, within their pass."""

    def __init__(self, body: Body, kinds: tuple[int, ...], degrees: bool) -> None:
        self.at, self._kinds, self._degrees = body, kinds, degrees
        self.name = f"{body.__module__.rpartition('.')[2]}.{body.__name__}"
        self.__doc__ = body.__doc__

    def __repr__(self) -> str:
        return f"<formula {self.name}{self.__signature__}>"

    @property
    def __signature__(self) -> inspect.Signature:
        """What `help` and editors show: the document's symbols, without the `Page`."""
        parameter = inspect.Parameter
        _, *symbols = inspect.signature(self.at).parameters
        digits = parameter("digits", parameter.KEYWORD_ONLY, default=DEFAULT_DIGITS)
        return inspect.Signature(
            [*(parameter(symbol, parameter.POSITIONAL_ONLY) for symbol in symbols), digits]
        )

    def __call__(self, *arguments: Any, digits: int = DEFAULT_DIGITS) -> Answer:
        try:
            return self._evaluate(arguments, digits)
        except OracleError as error:
            raise OracleError(f"{self.name}: {error}") from None

    def _evaluate(self, arguments: tuple[Any, ...], digits: int) -> Answer:
        if len(arguments) != len(self._kinds):
            raise OracleError(f"it takes {len(self._kinds)} arguments, not {len(arguments)}")
        parsed = list(map(_parse, arguments, self._kinds, range(1, len(arguments) + 1)))

        def compute(work: Work) -> Answer:
            values = [_shaped(x.at(work)) if isinstance(x, Inputs) else x for x in parsed]
            result = self.at(Page(work, self._degrees), *values)
            return Answer(tuple(work.snap(work.mp.mpf(value)) for value in result))

        # Twice the inputs' length: a printed formula may square what the general oracle does not.
        return resolve(compute, 2 * sum(x.bits for x in parsed if isinstance(x, Inputs)), digits)


def formula(*kinds: int, degrees: bool = True) -> Callable[[Body], Formula]:
    """Makes a `Formula` of a function that takes a `Page`, then arguments of these kinds."""
    return lambda body: Formula(body, kinds, degrees)


def entries(row_major: Sequence[Real]) -> Entries:
    return dict(zip(_SUBSCRIPTS, row_major, strict=True))


def _parse(argument: Any, kind: int, position: int) -> Inputs | Axes:
    if kind == SEQUENCE:
        return tuple(axis + 1 for axis in EulerFormula.intrinsic(str(argument)).axes)
    return Inputs([argument] if kind == NUMBER else argument, kind, f"argument {position}")


def _shaped(values: Vector) -> Any:
    if len(values) == NUMBER:
        return values[0]
    return entries(values) if len(values) == MATRIX else values
