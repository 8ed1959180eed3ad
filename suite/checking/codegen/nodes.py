"""A traced formula as data: expressions, statements and functions."""

from dataclasses import dataclass
from typing import TypeAlias

from ..plans.formula_syntax import FormulaVariable


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Identifier:
    text: str


@dataclass(frozen=True)
class Primitive:
    """An operator or a function that the language has a template for."""

    key: str
    operands: tuple["Expression", ...]


@dataclass(frozen=True)
class HelperCall:
    """A call of another traced function."""

    function: str
    arguments: tuple["Expression", ...]


@dataclass(frozen=True)
class Element:
    array: "Expression"
    position: int
    array_size: int


@dataclass(frozen=True)
class Slice:
    array: "Expression"
    start: int
    stop: int
    array_size: int


@dataclass(frozen=True)
class Norm:
    """The length of an array, which is given both whole and by its entries."""

    array: "Expression"
    entries: tuple["Expression", ...]


Expression: TypeAlias = Number | Identifier | Primitive | HelperCall | Element | Slice | Norm


@dataclass(frozen=True)
class Let:
    variable: FormulaVariable
    value: Expression


@dataclass(frozen=True)
class Unpack:
    names: tuple[str, ...]
    array: Expression


@dataclass(frozen=True)
class Comment:
    text: str


@dataclass(frozen=True)
class Require:
    condition: Expression
    message: str
    value: Expression | None


@dataclass(frozen=True)
class Show:
    label: str
    array: Expression


@dataclass(frozen=True)
class Return:
    values: tuple[Expression, ...]


Statement: TypeAlias = Let | Unpack | Comment | Require | Show | Return


@dataclass(frozen=True)
class Function:
    name: str
    parameters: tuple[FormulaVariable, ...]
    body: tuple[Statement, ...]
    result: FormulaVariable | None = None  # if it returns anything
