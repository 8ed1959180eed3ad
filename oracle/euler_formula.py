"""An Euler convention, written as a product of three active rotations."""

import itertools
import re
from dataclasses import dataclass
from functools import cache

from .errors import OracleError

AXIS_NAMES = "xyz"
AXIS_SEQUENCES = tuple(
    (i, j, k) for i, j, k in itertools.product(range(3), repeat=3) if i != j and j != k
)
_FACTOR = r"r([xyz123])\(([+-]?)a([012])\)\*?"


@dataclass(frozen=True)
class EulerFormula:
    """Factor n, from the left, turns about `axes[n]` by `signs[n] * angles[arguments[n]]`."""

    axes: tuple[int, ...]
    arguments: tuple[int, ...] = (0, 1, 2)
    signs: tuple[int, ...] = (1, 1, 1)

    def __post_init__(self) -> None:
        if self.axes not in AXIS_SEQUENCES:
            raise OracleError("an Euler sequence has three axes, and neighbours must differ")
        if sorted(self.arguments) != [0, 1, 2]:
            raise OracleError("an Euler formula uses each of a0, a1 and a2 once")
        if [abs(sign) for sign in self.signs] != [1, 1, 1]:
            raise OracleError("an Euler formula has three signs, each 1 or -1")

    @classmethod
    def intrinsic(cls, letters: str) -> "EulerFormula":
        """About the moving axes, such as "zyx" or "321"; angles in the order of the letters."""
        return cls(_axes(letters))

    @classmethod
    def extrinsic(cls, letters: str) -> "EulerFormula":
        """About the fixed axes; angles in the order of the letters."""
        return cls(_axes(letters)[::-1], (2, 1, 0))

    @classmethod
    def parse(cls, text: str) -> "EulerFormula":
        """Reads a product such as "Rz(a2)Ry(a1)Rx(-a0)"."""
        match = re.fullmatch(_FACTOR * 3, "".join(text.lower().split()))
        if not match:
            raise OracleError(f"{text!r} is not a product such as Rz(a2)Ry(a1)Rx(-a0)")
        parts = match.groups()
        signs = tuple(-1 if sign == "-" else 1 for sign in parts[1::3])
        return cls(_axes("".join(parts[0::3])), tuple(map(int, parts[2::3])), signs)

    @property
    def repeats_axis(self) -> bool:
        """True for z-x-z and its kind, false for Tait-Bryan sequences such as z-y-x."""
        return self.axes[0] == self.axes[2]

    @property
    def parity(self) -> int:
        """1 if the second axis follows the first in the cycle x, y, z; otherwise -1."""
        return 1 if (self.axes[1] - self.axes[0]) % 3 == 1 else -1

    def inverse(self) -> "EulerFormula":
        """The formula that gives the inverse rotation for the same three numbers."""
        signs = tuple(-sign for sign in reversed(self.signs))
        return EulerFormula(self.axes[::-1], self.arguments[::-1], signs)

    def __str__(self) -> str:
        return "".join(
            f"R{AXIS_NAMES[axis]}({'-' if sign < 0 else ''}a{argument})"
            for axis, argument, sign in zip(self.axes, self.arguments, self.signs, strict=True)
        )


@cache
def all_formulas() -> tuple[EulerFormula, ...]:
    """12 axis sequences x 6 argument orders x 8 signs, nested in that order."""
    orders = itertools.permutations(range(3))
    signs = itertools.product((1, -1), repeat=3)
    return tuple(itertools.starmap(EulerFormula, itertools.product(AXIS_SEQUENCES, orders, signs)))


def _axes(letters: str) -> tuple[int, ...]:
    if not re.fullmatch("[xyz]{3}|[123]{3}", letters.lower()):
        raise OracleError(f"{letters!r} is not an axis sequence such as zyx or 321")
    return tuple("xyz123".index(letter) % 3 for letter in letters.lower())
