"""The tree in which a call is written down, whatever its language."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from enum import Enum, auto
from typing import Any, TypeVar

N = TypeVar("N", bound="Node")


class Node:
    """A part of a call plan. Each is a frozen dataclass."""


class Expression(Node):
    """A node that has a value."""


@dataclass(frozen=True)
class Variable(Expression):
    name: str


@dataclass(frozen=True)
class Constant(Expression):
    value: bool | int | float | str | tuple[int | bool, ...]


@dataclass(frozen=True)
class Verbatim(Expression):
    """A constant in the subject's own words, such as a label that its EULER_SEQUENCES lists."""

    text: str


@dataclass(frozen=True)
class Reference(Expression):
    """A function, class or constant of the library."""

    names: tuple[str, ...]  # that lead to it from the library's top
    submodule: str | None = None  # that has to be imported first


@dataclass(frozen=True)
class Attribute(Expression):
    owner: Expression
    name: str


@dataclass(frozen=True)
class Index(Expression):
    owner: Expression
    key: int | str


@dataclass(frozen=True)
class Passed(Node):
    """What one parameter gets."""

    name: str  # empty if it is not known
    value: Expression | None  # None leaves it at its default
    by_name: bool = False  # where the language has a way to


@dataclass(frozen=True)
class Call(Expression):
    function: Expression
    arguments: tuple[Passed, ...] = ()


@dataclass(frozen=True)
class Construct(Expression):
    cls: Expression
    arguments: tuple[Passed, ...] = ()


@dataclass(frozen=True)
class Spread(Expression):
    """The items of a list, as the arguments for `count` parameters."""

    value: Expression
    count: int


@dataclass(frozen=True)
class Parts(Expression):
    """Several values, such as an axis and an angle."""

    items: tuple[Expression, ...]


@dataclass(frozen=True)
class Record(Expression):
    """Values by name."""

    names: tuple[str, ...]
    values: tuple[Expression, ...]


class Conversion(Enum):
    """A step that only makes a container, or moves numbers between containers.

    The comments name its operands, x and y, and its options, a and b.
    """

    ADDRESS = auto()  # of x
    ARRAY = auto()  # x through the language's protocol for arrays
    ITEMS = auto()  # x through its protocol for iteration
    LIST = auto()  # the array x as plain lists
    NUMBERS = auto()  # the numbers of x one by one, or its columns in a batch
    VIEWS = auto()  # those numbers as arrays without axes, which share the memory of x
    OBJECT = auto()  # with the numbers of x as fields with the names a
    MAPPING = auto()  # the same, as keys
    COPY = auto()
    WRITABLE = auto()  # a copy that can take a result, even if x holds integers
    UNINITIALISED = auto()  # an instance of the class x, made without its constructor
    UNSET = auto()  # an array of shape a that holds no numbers
    ZEROS = auto()  # of shape a
    EMPTY_LIST = auto()
    EMPTY_ROWS = auto()  # three of them
    EMPTY_OBJECT = auto()
    SLICE = auto()  # the numbers of x from a up to b
    JOIN = auto()  # all operands as one flat array; a says which of them are single numbers
    PREPEND = auto()  # the number a
    APPEND = auto()
    FIRST_LAST = auto()  # x with its first number moved to the end
    ONE_ELEMENT = auto()  # an array that holds the number x
    COLUMN = auto()  # the vector x as a matrix
    FLAT = auto()  # the a numbers of the matrix x, row by row
    SQUARE = auto()  # the numbers x as an a by a matrix
    TRANSPOSE = auto()  # of the matrix x
    STORED = auto()  # the matrix x in a flat a by a one, stored by b: "row" or "column"
    UNSTORED = auto()  # the 3 by 3 corner of such a flat matrix
    HOMOGENEOUS = auto()  # the matrix x with the border of one that only rotates
    POSE = auto()  # the matrix x with the translation y
    ROWS = auto()  # the matrix with the rows x, y and z
    TOP_ROWS = auto()  # the 3 by 4 part of the pose x
    FRAMES_LAST = auto()  # the matrix x with a last axis of length 1
    ROTATION_BLOCK = auto()  # of the pose x
    TRANSLATION_COLUMN = auto()
    SKEW = auto()  # the vector x as a cross-product matrix
    UNSKEW = auto()
    HAT = auto()  # the twist x as a 4 by 4 matrix
    UNHAT = auto()
    # These round at most once.
    SCALE = auto()  # x times a
    LENGTHEN = auto()  # the axis times the angle of the pair x
    MAP = auto()  # the matrix x times the vector y


@dataclass(frozen=True)
class Convert(Expression):
    how: Conversion
    operands: tuple[Expression, ...] = ()
    options: tuple[Any, ...] = ()


class Statement(Node):
    """A node that does something."""


@dataclass(frozen=True)
class Let(Statement):
    """Defines a variable. A typed language declares it with the words around its name."""

    name: str
    value: Expression | None  # None is all zeros
    declaration: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class Evaluate(Statement):
    value: Expression


@dataclass(frozen=True)
class Assign(Statement):
    """Copies numbers, each to its target."""

    targets: tuple[Expression, ...]
    values: tuple[Expression, ...]


@dataclass(frozen=True)
class RefuseIfAll(Statement):
    """Ends the call without a result if all these values are still `marker`."""

    values: tuple[Expression, ...]
    marker: Expression
    reason: str


@dataclass(frozen=True)
class Block(Statement):
    """Statements whose variables are their own."""

    steps: tuple[Statement, ...]


def converted(how: Conversion, operand: Expression, *options: Any) -> Convert:
    return Convert(how, (operand,), options)


def walk(*nodes: Node) -> Iterator[Node]:
    """Yield the nodes and all that is below them."""
    for node in nodes:
        yield node
        for value in vars(node).values():
            for child in value if isinstance(value, tuple) else (value,):
                if isinstance(child, Node):
                    yield from walk(child)


def rewritten(node: N, change: Callable[[Any], Node]) -> N:
    """Return a tree in which `change` has been applied to each node, the lowest first."""

    def of(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(of, value))
        if not isinstance(value, Node):
            return value
        dataclass_: Any = value
        children = {field.name: of(getattr(value, field.name)) for field in fields(dataclass_)}
        return change(replace(dataclass_, **children))

    result: N = of(node)
    return result


def substituted(node: N, values: Mapping[Variable, Expression]) -> N:
    """Return a tree with these variables replaced."""
    return rewritten(node, lambda x: values.get(x, x) if isinstance(x, Variable) else x)


def uses(variable: Variable, *nodes: Node) -> int:
    """Return how often the variable is read."""
    return sum(node == variable for node in walk(*nodes))
