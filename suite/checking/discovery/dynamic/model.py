"""The pieces from which calls are put together."""

from dataclasses import dataclass
from typing import TypeAlias

from ....model.quantities import Quantity
from ..model import Member, Way

Shape: TypeAlias = tuple[int, ...]
Steps: TypeAlias = tuple[tuple[str, str], ...]  # variables, each with its expression

# The variables of a draft: the output argument, the object whose method is called, and the result.
OUT, SELF, RESULT, SEQUENCE = "out", "it", "result", "sequence"


@dataclass(frozen=True, eq=False)
class Entry(Member):
    """A member as a worker describes it."""

    access: str = ""  # the expression for it
    takes_more: bool = False  # any number of further arguments; or its parameters are not known
    arrays: tuple[str, ...] = ()  # the kinds of tensor that it probably takes
    type: str | None = None  # of a class's instances, as a `Leaf` names it
    is_stateless: bool = False  # a method of Python's that works on an object as yet uninitialised
    is_foreign: bool = False  # imported from another package, so it may only carry numbers

    @property
    def titles(self) -> tuple[str, ...]:
        return (*super().titles, *([self.type.rpartition(".")[2]] if self.type else []))


@dataclass(frozen=True)
class Style:
    """How the adapter's function gets its arguments."""

    arrays: str | None = None  # as ARRAYS
    is_narrow: bool = False  # float32
    is_batch: bool = False
    as_lists: bool = False


@dataclass(frozen=True)
class Packing:
    """One argument of ours, as some of the library's."""

    texts: tuple[str, ...]  # for each parameter; empty for those that a spread has filled
    is_direct: bool = False
    labelled: tuple[str, ...] | None = None  # the same, with a sequence
    helpers: tuple[str, ...] = ()
    is_mapping: bool = False  # from the names of its numbers
    is_carried: bool = False  # in an instance of the library's own class
    is_narrow: bool = False  # which rounds it to float32


@dataclass(frozen=True)
class Leaf:
    """An array, a number or an object inside what a call left behind."""

    at: str
    parent: str | None = None
    key: str | None = None
    shape: Shape | None = None  # None if it is an object
    numbers: tuple[float, ...] = ()  # the first few
    types: tuple[str, ...] = ()
    argument: int | None = None  # the draft's own, if it is that very array


@dataclass(frozen=True)
class Carrier:
    """A class of the library whose instances hand back the numbers that they were made from."""

    cls: Entry
    quantity: Quantity  # with which that was shown
    kinds: tuple[str, ...]  # the names of all that it may hold
    make: Packing  # from the variables `PARTS`
    read: str  # from the variable `RESULT`

    def holds(self, quantity: Quantity) -> bool:
        return quantity.name in self.kinds or self.holds_part(quantity)

    def holds_part(self, quantity: Quantity) -> bool:
        """Whether it is a plain vector, in which the first of several parts fits."""
        return (
            bool(quantity.shapes[1:] and self.kinds[1:])
            and self.quantity.shapes == quantity.shapes[:1]
        )


PARTS = ("first", "second")


@dataclass(frozen=True, eq=False)
class Script(Way):
    """A way whose `source` is the body of a function with these parameters."""

    parameters: tuple[str, ...] = ()
    style: Style = Style()


def field_names(quantity: Quantity) -> list[tuple[str, ...]]:
    """Under which a plain object may hold its numbers."""
    usual = [quantity.columns, ("x", "y", "z"), ("roll", "pitch", "yaw")]
    return [x for x in dict.fromkeys(usual) if len(x) == quantity.size and "".join(x).isalpha()]
