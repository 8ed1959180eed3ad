"""What discovery asks of a language, and what passes between them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Protocol

from ...base.arrays import Floats
from ...model.operations import Operation
from ...model.results import Unchecked
from ..conventions.detection import Detection
from ..subjects.model import Reply, Subject

_OPERATORS = {"__mul__": "mul", "__matmul__": "mul", "__invert__": "invert"}


@dataclass(frozen=True, eq=False)
class Parameter:
    """Two may look alike, as those do that are patterns and have no name."""

    name: str
    default: str | None = None  # as source text; None if it must be given
    annotation: str = ""  # its type
    keyword: bool = False  # whether it can be given only by name


@dataclass(frozen=True, eq=False)
class Member:
    """Something public that can be called or read. A language may add fields in a subclass."""

    path: str  # dotted, as reports name it
    role: Literal["function", "constructor", "method", "property", "constant"] = "function"
    owner: str | None = None  # the path of its class, or of a namespace that stands for one
    parameters: tuple[Parameter, ...] = ()
    doc: str = ""
    identity: str | None = None  # shared by aliases, of which the first that works is checked
    namespace: str = ""  # words that only mark its library, however few names start with them

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def module(self) -> str:
        """The path of what holds it."""
        return self.path.rpartition(".")[0]

    @property
    def titles(self) -> tuple[str, ...]:
        """The names that it goes by."""
        return (_OPERATORS.get(self.name, self.name),)

    @property
    def summary(self) -> str:
        return self.doc.partition("\n\n")[0]

    @property
    def is_operator(self) -> bool:
        return self.name in _OPERATORS


@dataclass(frozen=True)
class Survey:
    members: Sequence[Member]
    unchecked: Sequence[Unchecked] = ()  # what could not even be looked at


@dataclass(frozen=True)
class Nomination:
    """An operation that a member may perform; several members each give one part of its result."""

    members: tuple[Member, ...]
    operation: Operation
    is_named: bool  # the name says so, and nothing else
    is_sure: bool = False  # it leaves nothing open, so that a fit in part shows a defect

    @property
    def may_swap(self) -> bool:
        """Whether nothing says which of two like arguments is the first, as in premultiply."""
        operation = self.operation
        is_told = self.is_named or self.members[0].is_operator
        is_pair = len(operation.takes) == 2 and operation.takes[0] is operation.takes[1]
        return is_pair and not (is_told and operation.source_kind)


@dataclass(frozen=True)
class Label:
    """One way to spell an Euler sequence."""

    source: str  # an expression in the adapter's language
    axes: str  # such as "zyx"
    family: str  # shared by labels that are spelled alike


@dataclass(frozen=True, eq=False)
class Way:
    """The body of an adapter function for a nomination. A language may add fields in a subclass."""

    source: str
    labels: Sequence[Label] = ()  # if there are any, `source` takes one of them as `sequence`
    labelled: "Way | None" = None  # the same, but for passing a label that is optional
    is_batch: bool = False
    is_direct: bool = False  # it passes bare numbers and takes what is returned, so is no guess
    is_guess: bool = False  # it makes up other arguments or state, so only a flawless fit counts
    is_by_name: bool = False  # numbers go by their names, so that their order is only ours
    options: str = ""  # flags that it turns from their defaults; such ways come last
    remarks: tuple[str, ...] = ()  # whatever else was assumed, to follow "is called"
    helpers: tuple[str, ...] = ()  # the paths of members that only carry numbers in and out


@dataclass(frozen=True)
class Refusal:
    """A call that gave no numbers."""

    call: str | Callable[[], str]  # of thousands few are shown, so its text may be put off
    error: str

    def __str__(self) -> str:
        return f"{self.call() if callable(self.call) else self.call}: {self.error}"


class AccidentError(Exception):
    """The member crashed or hung so that it is not tried again; the text says how."""


@dataclass(frozen=True)
class Found:
    """One function of the adapter."""

    name: str
    nomination: Nomination
    way: Way
    labels: Sequence[Label]
    detection: Detection | None  # None only if the user insists that it is this operation
    formulas: Mapping[Label, str] = field(default_factory=dict)  # the form that each label means
    is_apart: bool = False  # its conventions are declared, so that they are held against no others

    @property
    def conventions(self) -> dict[str, str]:
        """As CONVENTIONS has them; the forms of its labels are left to EULER_SEQUENCES.

        An order that the results do not show is left to its siblings.
        """
        forms = self.detection.forms if self.detection and self.detection.order_known else []
        return {form.kind: str(form) for form in forms if not (form.euler and self.labels)}

    @property
    def calls(self) -> list[str]:
        return [member.path for member in self.nomination.members]


@dataclass(frozen=True)
class Adapter:
    """All that discovery makes, before a language writes it down."""

    functions: Sequence[Found]
    unchecked: Sequence[Unchecked] = ()
    notes: Sequence[str] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)  # the subject's own, such as REQUIRE


class Language(Protocol):
    def survey(self, is_wanted: Callable[[str, str | None], bool]) -> Survey:
        """Calls nothing. `is_wanted` takes a name and that of its class, and only saves work."""

    def prepare(self, nominations: Sequence[Nomination]) -> None:
        """Announces all that `ways` may be asked for, so that it can be compiled at once."""

    def ways(self, nomination: Nomination, *, batch: bool) -> Iterator[Way | Refusal]:
        """The likeliest first. They are taken only until one fits. May raise `AccidentError`."""

    def run(self, way: Way, operation: Operation, label: Label | None, inputs: Floats) -> Reply:
        """As `Subject.call`, but a crash or a hang raises `AccidentError`."""

    def share_code(self, single: Way, batch: Way, nomination: Nomination, inputs: Floats) -> bool:
        """Whether the member does the same for a batch as for single rows, by its lines of code."""

    def write(self, adapter: Adapter, file: Path) -> str:
        """The text of an adapter that is to be kept in `file`."""

    def host(self, adapter: Adapter) -> Subject:
        """Starts the adapter. The subject's `spec` starts it again, with no further discovery."""
