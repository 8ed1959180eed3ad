"""What a survey finds in a library: its functions, classes and constants."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from ....adapters.workers import messages
from ...model.results import Unchecked
from .expressions import Reference

_SUMMARY_LENGTH = 300


@dataclass(frozen=True)
class Span:
    """The lines of a definition."""

    file: str
    first: int
    last: int


def span_from(message: messages.Span | None) -> Span | None:
    return Span(message["file"], int(message["first"]), int(message["last"])) if message else None


@dataclass(frozen=True, eq=False)
class Parameter:
    """Two may look alike, as those do that are patterns and have no name."""

    name: str
    is_required: bool = True
    has_default: bool = False  # in some languages an argument may be left out without one
    default: bool | float | str | None = None  # None too if it is anything else
    annotation: str = ""  # its type
    is_keyword: bool = False  # it can be given only by name
    # If its type or its default allows nothing else.
    takes: Literal["flag", "function", "mapping", "tensor"] | None = None


def parameter_from(found: messages.ParameterDetails) -> Parameter:
    return Parameter(
        found["name"],
        is_required=found["required"],
        has_default="default" in found,
        default=found.get("default"),
        annotation=found.get("annotation", ""),
        is_keyword=found.get("keyword", False),
        takes=found.get("takes"),
    )


@dataclass(frozen=True)
class Option:
    """A string for a parameter that chooses a result or a method."""

    parameter: Parameter
    value: str

    @property
    def is_default(self) -> bool:
        return self.value == self.parameter.default


@dataclass(frozen=True, eq=False)
class Member:
    """Something public that can be called or read."""

    path: str  # dotted, as reports name it
    role: messages.Role = "function"
    owner: str | None = None  # the path of its class, or of a namespace that stands for one
    parameters: tuple[Parameter, ...] = ()
    takes_more: bool = False  # any number of further arguments; or its parameters are not known
    doc: str = ""
    span: Span | None = None
    reference: Reference = Reference(())  # noqa: RUF009
    identity: str | None = None  # shared by aliases, of which the first that works is checked
    is_storage_unknown: bool = False  # its matrices are read in the order of memory
    operator: str | None = None  # the verb that it stands for, if it is one such as `*`
    file_name: str = ""  # without its suffix, in a language that has no modules
    type: str | None = None  # of a class's instances
    arrays: tuple[str, ...] = ()  # the kinds of tensor that it probably takes
    is_stateless: bool = False  # a method that works on an object that has not been initialised
    may_decline: bool = False  # its code returns a result on some paths, and nothing on others
    is_foreign: bool = False  # imported from another package, so it may only carry numbers
    is_stored: bool = False  # a property that the constructor gives each instance
    strings: tuple[str, ...] = ()  # the words that its code, types or docstring put in quotes
    option: Option | None = None  # with which it is always called
    title: str | None = None  # what its name and that option say together

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def module(self) -> str:
        """The path of what holds it; empty in a language that has no modules."""
        return self.path.rpartition(".")[0]

    @property
    def module_name(self) -> str:
        """The last name of that path, or else the name of its file."""
        return self.module.rpartition(".")[2] or self.file_name

    @property
    def titles(self) -> tuple[str, ...]:
        """The names that it goes by."""
        own = self.title or self.operator or self.name
        return (own, self.type.rpartition(".")[2]) if self.type else (own,)

    @property
    def source(self) -> str:
        """The file that defines it; or its module, if that is compiled."""
        return self.span.file if self.span else self.file_name or self.module

    @property
    def summary(self) -> str:
        return self.doc.partition("\n\n")[0][:_SUMMARY_LENGTH]

    def is_within(self, path: str) -> bool:
        return f"{self.path}.".startswith(f"{path}.")


@dataclass(frozen=True)
class Survey:
    members: Sequence[Member]
    unchecked: Sequence[Unchecked] = ()  # what could not even be looked at
    skimmed: Collection[str] = ()  # the modules of which only some members are described
