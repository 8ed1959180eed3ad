"""What a language fills in so that float formulas can be printed in it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Protocol


class Precedence(IntEnum):
    """How tightly an expression holds together, the loosest first."""

    SELECT = auto()
    OR = auto()
    AND = auto()
    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    PREFIX = auto()
    POSTFIX = auto()
    ENCLOSED = auto()  # a name, a literal or a call; its operands never need parentheses


@dataclass(frozen=True)
class Template:
    """The text of one operation. {0}, {1}... are its operands; or {all} lists them with commas."""

    pattern: str
    precedence: Precedence = Precedence.ENCLOSED


# The operators that most languages write alike.
USUAL_OPERATORS = {
    "add": Template("{0} + {1}", Precedence.SUM),
    "subtract": Template("{0} - {1}", Precedence.SUM),
    "multiply": Template("{0} * {1}", Precedence.PRODUCT),
    "divide": Template("{0} / {1}", Precedence.PRODUCT),
    "negate": Template("-{0}", Precedence.PREFIX),
    "less": Template("{0} < {1}", Precedence.COMPARISON),
    "at_most": Template("{0} <= {1}", Precedence.COMPARISON),
    "greater": Template("{0} > {1}", Precedence.COMPARISON),
    "at_least": Template("{0} >= {1}", Precedence.COMPARISON),
}


@dataclass(frozen=True)
class FormulaVariable:
    """A parameter or a named value."""

    name: str
    size: int | None = None  # of an array; None for anything else
    is_optional: bool = False  # whether a caller may leave this parameter out


class FormulaSyntax(Hashable, Protocol):
    """One language's text for expressions and statements. Every `str` given is text in it.

    `templates` has these keys, as far as the formulas to be printed need them:

    - those of `USUAL_OPERATORS`, and "and", "or" and "select" (condition, if true, if false);
    - "pi", "abs", "sqrt", "sin", "cos", "asin", "atan" and "atan2";
    - "min", "max", "hypot" and "array", of any number of scalars;
    - "norm" of an array, and "slice" (array, start, stop); without either, entries are listed;
    - for the check of a reproducer, "has_finite_numbers" (array, how many).
    """

    templates: Mapping[str, Template]
    indent: str
    function_gap: int  # the empty lines between two functions
    prefix: str  # of every function's name, where they share one scope with the subject's

    def number(self, value: float) -> str:
        """Write a finite int or float."""

    def entry(self, array: str, position: int) -> str:
        """Write one entry of an array. Positions count from 0."""

    def let(self, variable: FormulaVariable, value: str) -> str:
        """Define a variable, which is never assigned again."""

    def unpack(self, names: Sequence[str], array: str) -> str:
        """Define a variable for each entry of an array."""

    def comment(self, text: str) -> str:
        """Write a comment of one line."""

    def require(self, condition: str, message: str, value: str | None) -> str:
        """Fail with a message unless the condition holds.

        The message is plain text of ours. `value` stands for {} in it, to three digits.
        """

    def show(self, label: str, array: str) -> str:
        """Write a label and an array to standard output."""

    def give(self, values: Sequence[str]) -> str:
        """Return one value, or several, from a function."""

    def function(
        self,
        name: str,
        parameters: Sequence[FormulaVariable],
        body: str,
        result: FormulaVariable | None,
    ) -> str:
        """Define a function. `body` is already indented."""
