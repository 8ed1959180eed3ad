"""What a function says of itself, and where its words meet the numbers of a call."""

from dataclasses import dataclass

from ...model.operations import Signature
from .members import Member

LIST = "list"  # the container of numbers that are passed or returned bare, in their order


@dataclass(frozen=True)
class Side:
    """How one argument of an operation goes into a function, or how the result comes out."""

    container: str | None = None  # `LIST` or the path of a class; None if we arrange the numbers
    parameters: tuple[str, ...] = ()  # that get the numbers, or are filled with them
    names: tuple[str, ...] = ()  # of the numbers, if each has a parameter or a field of its own


@dataclass(frozen=True)
class OwnWords:
    member: Member  # with the name, the parameters and the docstring
    # One for each of the operation's parameters, and then one for its result. There are none if
    # the numbers are changed on their way, as an adapter may change them.
    sides: tuple[Side, ...] = ()
    keeps_defaults: bool = True  # no flag or option is set
    is_adapter: bool = False  # so that its neighbours may stand for unrelated code
    assumed: frozenset[str] = frozenset()  # the kinds that discovery declared for it, not the user
    found_as: Signature | None = None  # if it is called through an adapter, which must agree
