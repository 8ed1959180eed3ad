"""One expected value from the oracle, rounded once."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple, TypeVar

from ....oracle.notation import to_fraction
from ....oracle.rounding import round_to_float, round_to_text
from ...model.operations import Signature
from ...model.widths import Width

Rounded = TypeVar("Rounded", float, str)

_FLOAT_DIGITS = 17
# Digits beyond those that are kept. A tie can be broken by a product of several inputs of 1e-300;
# one that stands through the last step is exact.
_GUARD_DIGITS = (8, 80, 800, 3200)


class Expected(NamedTuple):
    values: list[float]
    unique: bool
    digits: list[str]


def expected_exactly(
    signature: Signature, row: Sequence[float], width: Width, digits: int | None = None
) -> Expected:
    """Raises `OracleError` if the input is no rotation."""
    answer = cache(partial(signature.exact_answer, row))
    kept = max(_FLOAT_DIGITS, digits or 0)
    first = answer(kept + _GUARD_DIGITS[0])

    def settle(rounding: Callable[[Fraction], Rounded], column: int) -> Rounded:
        for guard in _GUARD_DIGITS:
            value = to_fraction(answer(kept + guard).values[column])
            doubt = value / 10 ** (kept + guard)
            below, above = rounding(value - doubt), rounding(value + doubt)
            if below == above:
                return above
        return rounding((Fraction(below) + Fraction(above)) / 2)

    columns = range(len(first.values))
    return Expected(
        [settle(partial(round_to_float, width=width.name), n) for n in columns],
        first.unique and not signature.operation.ambiguity.is_tied(signature, row),
        [settle(partial(round_to_text, digits=digits), n) for n in columns] if digits else [],
    )
