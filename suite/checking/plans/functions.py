"""A function under test, and what comes back from it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ....adapters.workers.messages import FaultKind, Mode
from ...base.arrays import Floats
from ...model.forms import Form
from ...model.operations import Operation
from ...model.results import Line
from .members import Span
from .own_words import OwnWords
from .recorded import RecordedCall

__all__ = ["Fault", "FunctionInfo", "Mode", "Purpose", "Reply", "Variant"]

# What a language or a library raises by itself, and no check of an argument would.
_ACCIDENT = re.compile(
    r"(Arithmetic|Attribute|FloatingPoint|Index|Key|Name|Overflow|Recursion|Reference|Type"
    r"|UnboundLocal|ZeroDivision)Error|math (domain|range) error|call stack|expected a .*, got"
    r"|broadcast|inhomogeneous|values to unpack|truth value of an array|not aligned"
)


Purpose = Literal[
    "in_place",  # the output is also the argument
    "apart",  # the output is a second copy of the argument
    "twice",  # it is called again before its result is read
    "zero_dim",  # separate angles are arrays without axes, and not floats
    "lists",  # it passes on the lists that it gets, where its own plan makes them from arrays
]


@dataclass(frozen=True)
class Variant:
    """Another way to call a function that discovery found."""

    purpose: Purpose
    wrapper: str  # its name in the written adapter
    argument: int = 0  # of the operation, if it is about one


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
    modes: tuple[Mode, ...] = ("plain",)  # in which its host can call it
    wrapper: str | None = None  # its name in a written adapter, if that differs
    sequence_place: int | None = None  # among the arguments; None if it goes by keyword
    sequence_literals: Mapping[str, str] = field(default_factory=dict)  # source text, by label
    calls: tuple[str, ...] = ()  # the library's functions behind it
    span: Span | None = None
    words: OwnWords | None = field(default=None, compare=False)
    unit: int = 0  # which of the subject's processes has it
    variants: tuple[Variant, ...] = ()
    maker: str | None = None  # the function that makes its argument, if that spoils some
    call: RecordedCall | None = None  # if discovery found it for a baseline

    @property
    def adapter_name(self) -> str:
        return self.wrapper or self.name

    def varied(self, purpose: Purpose, argument: int = 0) -> "FunctionInfo | None":
        """Return the function as a variant calls it, if it has that variant."""
        for variant in self.variants:
            if (variant.purpose, variant.argument) == (purpose, argument):
                return replace(self, wrapper=variant.wrapper)
        return None

    def is_narrow_in(self, mode: Mode) -> bool:
        """Return whether its tensors hold float32 in a call of this mode."""
        return "float32" in (self.float_width, mode)


@dataclass(frozen=True)
class Fault:
    """Why a row has no output. `not_a_rotation` here means a result of the wrong size or type."""

    kind: FaultKind
    message: str

    @property
    def is_refusal(self) -> bool:
        """Whether the function itself chose to raise, or to end the program."""
        if self.kind == "crash":
            return self.message.startswith("called sys.exit")
        return self.kind == "exception" and not _ACCIDENT.search(self.message)


@dataclass
class Reply:
    """One flat row of outputs per input that was run, NaN where there is a fault.

    There are fewer rows than inputs once the function has used up its restarts.
    """

    outputs: Floats
    faults: dict[int, Fault] = field(default_factory=dict)
    mutated: tuple[int, int] | None = None  # the first row, and the argument, that was changed
    largest_change: float = 0.0  # of a number in the arguments; infinite if it is not known
    printed: tuple[int, str] | None = None  # the first row that wrote to standard output, and what
    warned: str | None = None  # the first warning that the library issued
    batch_fault: Fault | None = None  # a batch failed although each of its rows passes alone
    lines: list[Line] = field(default_factory=list)  # that ran, in mode "trace"
