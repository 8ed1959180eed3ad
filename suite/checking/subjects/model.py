"""What the rest of the suite knows of a subject, whatever its language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol, TypeAlias

from ...base.arrays import Floats
from ...base.defaults import TIMEOUT_SECONDS
from ...model.forms import Form
from ...model.operations import Operation
from ...model.results import Line, Unchecked

# How the arguments are handed over. "whole" is exactly one batched call, with no retry by rows.
Mode: TypeAlias = Literal[
    "plain",
    "integer",
    "readonly",
    "strided",
    "float32",
    "whole",
    "zero_dim",  # a lone number is an array without axes
    "unbatched",  # a batch function gets one row, without the leading axis
    "nested",  # as "whole", in two levels
    "empty",  # as "whole", after a call with no rows
    "gradient",  # one request; a row's outputs are followed by their Jacobian
    "trace",  # as "plain", with the lines that ran
]
FaultKind: TypeAlias = Literal["exception", "not_a_rotation", "crash", "timeout"]


@dataclass(frozen=True)
class Origin:
    """Where the subject's code is, so that a program without rotcheck can reach it."""

    file: str | None = None
    is_builtin: bool = False
    module: str | None = None  # the name under which Python can import it, if there is one
    folders: tuple[str, ...] = ()  # which the import needs on its path
    shadows: bool = False  # a file in `folders` is named after a library
    attribute: str | None = None  # the function, or the object that holds the functions
    is_single: bool = False
    is_installed: bool = False  # as a package, so that it is nobody's work in progress
    # To the holder's functions; "default" is through a JavaScript module's default export.
    access: Literal["attribute", "instance", "item", "default"] = "attribute"
    loader: str | None = None  # the URL of a module that lets Node.js import TypeScript
    source: str | None = None  # of the adapter that discovery wrote, but for importing `alias`
    alias: str = "adapter"  # the name under which a program imports the code
    command: tuple[str, ...] = ()
    build: tuple[str, ...] = ()  # compiles it, once -o is added; reads `source`, if there is one
    directory: str | None = None  # in which those commands run
    timeout: float = TIMEOUT_SECONDS


@dataclass(frozen=True)
class Launch:
    """How a subject's process is started."""

    name: str
    language: Literal["python", "javascript", "command"]
    argv: tuple[str, ...]  # empty for a source file that is yet to be compiled
    origin: Origin
    environment: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    version: str | None = None  # if the subject does not tell
    if_not_found: Callable[[], str] | None = None  # advice for a module that does not exist
    directory: str | None = None  # in which it runs, if not in ours


@dataclass(frozen=True)
class SubjectSpec:
    """Everything needed to start a subject in a child process."""

    target: str | None = None  # adapter name, file, module or module:function
    command: str | None = None
    python: str | None = None
    operation: str | None = None  # for a single function
    timeout: float = TIMEOUT_SECONDS  # for one call on one input
    discover: bool = False  # even if it is an adapter, or has a built-in one
    cflags: str | None = None  # for a subject in C or C++
    launch: Launch | None = None  # what discovery made of the rest, which is then left out


@dataclass(frozen=True)
class FunctionInfo:
    name: str
    operation: Operation
    sequences: tuple[str | None, ...] = (None,)  # the subject's labels
    batch: bool = False
    float_width: str | None = None  # the name of a width, if declared
    declared: Mapping[str, Form] = field(default_factory=dict)  # by representation
    declared_sequences: Mapping[str, Form] = field(default_factory=dict)  # by label
    arrays: str | None = None  # the kind of tensor that it takes, if not NumPy's arrays
    wrapper: str | None = None  # its name in a written adapter, if that differs
    sequence_place: int | None = None  # among the arguments; None if it goes by keyword
    sequence_literals: Mapping[str, str] = field(default_factory=dict)  # source text, by label
    origin: Origin | None = None  # if it is not the subject's
    calls: tuple[str, ...] = ()  # the library's functions behind it

    @property
    def adapter_name(self) -> str:
        return self.wrapper or self.name


@dataclass(frozen=True)
class SubjectInfo:
    name: str
    version: str | None
    language: Literal["python", "javascript", "command"]
    functions: tuple[FunctionInfo, ...]
    modes: tuple[Mode, ...] = ("plain",)
    notes: tuple[str, ...] = ()  # for the user, such as a name that looks misspelt
    origin: Origin = Origin()
    require: tuple[str, ...] = ()  # the words of its REQUIRE, as it gave them
    unchecked: tuple[Unchecked, ...] = ()
    unfinished: str | None = None  # why only a part of it can be checked


@dataclass(frozen=True)
class Fault:
    """Why a row has no output. `not_a_rotation` here means a result of the wrong size or type."""

    kind: FaultKind
    message: str


@dataclass
class Reply:
    """One flat row of outputs per input that was run, NaN where there is a fault.

    There are fewer rows than inputs once the function has used up its restarts.
    """

    outputs: Floats
    faults: dict[int, Fault] = field(default_factory=dict)
    mutated: tuple[int, int] | None = None  # the first row, and the argument, that was changed
    printed: tuple[int, str] | None = None  # the first row that wrote to standard output, and what
    warned: str | None = None  # the first warning that the library issued
    batch_fault: Fault | None = None  # a batch failed although each of its rows passes alone
    lines: list[Line] = field(default_factory=list)  # that ran, in mode "trace"


class Subject(Protocol):
    info: SubjectInfo
    spec: SubjectSpec | None  # which starts it again; None if it lives in this process

    def call(
        self,
        function: FunctionInfo,
        sequence: str | None,
        inputs: Floats,
        mode: Mode = "plain",
        *,
        valid: bool = True,
    ) -> Reply:
        """Runs flat rows of inputs.

        With `valid` false the inputs are no rotations: a crash or hang is then waited for only
        briefly, and uses up no restart.
        """

    def renew_restarts(self) -> None:
        """Starts a new count of restarts, so that no task depends on those run before it."""

    def close(self) -> None:
        """Ends the child process and all of its descendants."""
