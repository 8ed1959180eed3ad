"""The pieces from which calls are put together, and in which their results are found."""

import itertools
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from ....model.quantities import Quantity
from ...plans.calls import CallPlan
from ...plans.expressions import (
    Conversion,
    Expression,
    Node,
    Spread,
    Variable,
    converted,
    rewritten,
)
from ...plans.members import Member

Shape: TypeAlias = tuple[int, ...]

PARTS = (Variable("first"), Variable("second"))  # from which a carrier is made


@dataclass(frozen=True)
class Argument:
    """One argument of an operation."""

    quantity: Quantity
    parts: tuple[Expression, ...]


@dataclass(frozen=True)
class Packing:
    """One argument of an operation, as some arguments of the library's function."""

    values: tuple[Expression, ...]
    is_direct: bool = False  # bare numbers
    labelled: tuple[Expression, ...] | None = None  # the same values, made with a sequence
    helpers: tuple[str, ...] = ()  # the paths of the members that make them
    is_mapping: bool = False  # from the names of its numbers
    is_bordered: bool = False  # a matrix as a pose's, which is as plain as bare numbers
    is_carried: bool = False  # in an instance of the library's own class
    container: str | None = None  # the path of that class
    names: tuple[str, ...] = ()  # that it gives the numbers, unless it is for any vectors
    is_narrow: bool = False  # which rounds it to float32

    @cached_property
    def manner(self) -> Hashable:
        """How it passes its argument, whatever that is called. All bare numbers count alike."""

        def nameless(node: Node) -> Node:
            return PARTS[0] if isinstance(node, Variable) else node

        if self.is_direct:
            return "bare numbers"
        return tuple(rewritten(value, nameless) for value in self.values)

    @property
    def width(self) -> int:
        """The number of parameters that it fills."""
        return sum(map(width_of, self.values))


@dataclass(frozen=True)
class Leaf:
    """An array, a number or an object inside what a call left behind."""

    at: Expression
    parent: Expression | None = None
    key: str | None = None  # under which the parent has it
    shape: Shape | None = None  # None if it is an object
    numbers: tuple[float, ...] = ()  # the first few
    types: tuple[str, ...] = ()
    argument: int | None = None  # the plan's own, if it is that very array


@dataclass(frozen=True)
class Carrier:
    """A class of the library whose instances hand back the numbers that they were made from."""

    cls: Member
    quantity: Quantity  # with which that was shown
    kinds: tuple[str, ...]  # the names of all that it may hold
    make: Packing  # from the variables `PARTS`
    read: Expression  # from the variable `RESULT`
    round_trip: CallPlan  # that does both

    @property
    def is_plain_vector(self) -> bool:
        return len(self.kinds) > 1 and len(self.quantity.array_shape) == 1

    def holds(self, quantity: Quantity) -> bool:
        return quantity.name in self.kinds or self.holds_part(quantity)

    def holds_part(self, quantity: Quantity) -> bool:
        """Return whether it is a plain vector in which the first of several parts fits."""
        has_parts = len(quantity.shapes) > 1
        return has_parts and self.is_plain_vector and self.quantity.shapes == quantity.shapes[:1]


def width_of(value: Expression) -> int:
    return value.count if isinstance(value, Spread) else 1


def field_names(quantity: Quantity) -> list[tuple[str, ...]]:
    """Return the sets of names under which a plain object may hold the quantity's numbers."""
    usual = [quantity.columns, ("x", "y", "z"), ("roll", "pitch", "yaw")]
    return [x for x in dict.fromkeys(usual) if len(x) == quantity.size and "".join(x).isalpha()]


def cuts(quantity: Quantity, array: Expression) -> list[tuple[Expression, ...]]:
    """Return the array in each way that libraries cut the quantity into pieces."""
    ends = (itertools.pairwise(itertools.accumulate(sizes, initial=0)) for sizes in quantity.pieces)
    return [tuple(converted(Conversion.SLICE, array, *each) for each in own) for own in ends]
