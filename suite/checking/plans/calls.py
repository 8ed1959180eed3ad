"""The call plan: how one function of a library is called as one operation."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from ...model.operations import Operation
from ...model.results import Reason
from .expressions import Expression, Node, Statement, Variable
from .functions import Fault
from .members import Member
from .own_words import Side

# The variables of a plan: the output argument, the object whose method is called, what the call
# returns, and the label of the Euler sequence.
OUT, SELF, RESULT, SEQUENCE = map(Variable, ("out", "it", "result", "sequence"))


class Promise(IntEnum):
    """How plainly a function says that it performs an operation."""

    NONE = auto()  # only its parameters could hold the arguments
    HINT = auto()  # it is rotation code by its name, which has words that we lack
    LIKELY = auto()  # its words are known, but have other meanings too, as `log` and `*` have
    NAMED = auto()  # they mean just this, but leave a kind open, or sound namesakes differ
    SURE = auto()  # they leave nothing open
    DECLARED = auto()  # the user has said so, or has given it the name that an adapter would


@dataclass(frozen=True)
class Candidate:
    """An operation that a member may perform; several members each give one part of its result."""

    members: tuple[Member, ...]
    operation: Operation
    promise: Promise

    @property
    def is_named(self) -> bool:
        return self.promise >= Promise.NAMED

    @property
    def member(self) -> Member:
        return self.members[0]

    @property
    def may_swap(self) -> bool:
        """Whether nothing says which of two like arguments is the first, as in premultiply."""
        operation = self.operation
        # A product of matrices that may be stored by column seems to be the other way round.
        is_hidden = self.member.is_storage_unknown and len(operation.gives.array_shape) == 2
        is_told = (self.is_named or self.member.operator) and not is_hidden
        is_pair = len(operation.takes) == 2 and operation.takes[0] is operation.takes[1]
        return is_pair and not (is_told and operation.source_kind)


@dataclass(frozen=True)
class Label:
    """One way to spell an Euler sequence."""

    value: Expression
    name: str  # as messages give it
    axes: str  # such as "zyx"; empty if the label does not say
    family: str  # shared by labels that are spelled alike


@dataclass(frozen=True)
class ArrayStyle:
    """How a plan's parameters hold their numbers."""

    arrays: str | None = None  # the kind of tensor, if not the language's own arrays
    is_narrow: bool = False  # float32
    is_batch: bool = False
    as_lists: bool = False  # the library gets plain lists


@dataclass(frozen=True, eq=False, kw_only=True)
class CallPlan:
    """A function of `parameters` that calls the library, and gives an operation's result."""

    parameters: tuple[str, ...] = ()  # one for each part of each argument of the operation
    steps: tuple[Statement, ...] = ()
    result: Expression | None = None  # None if the steps store it
    members: tuple[Member, ...] = ()  # those that do the work, with their signatures and spans
    helpers: tuple[str, ...] = ()  # the paths of members that only carry numbers in and out
    style: ArrayStyle = ArrayStyle()
    labels: tuple[Label, ...] = ()  # if there are any, one of them is the variable `SEQUENCE`
    labelled: "CallPlan | None" = None  # the same, but for passing a label that is optional
    is_direct: bool = False  # it passes bare numbers and takes what is returned, so is no guess
    is_documented: bool = False  # its arguments have the shapes that the docstring gives
    is_guess: bool = False  # it makes up other arguments or state, so only a flawless fit counts
    is_by_name: bool = False  # numbers go by their names, so that their order is only ours
    sides: tuple[Side, ...] = ()  # as in `OwnWords`
    # How it passes each argument, such as in a bare array, in terms that other plans share.
    manners: frozenset[Hashable] = frozenset()
    # For the reader. Plans with flags or state other than the defaults are tried last.
    assumptions: tuple[str, ...] = ()  # such as "degrees=True"
    remarks: tuple[str, ...] = ()  # whatever else was chosen, to follow "is called"

    @property
    def nodes(self) -> tuple[Node, ...]:
        return (*self.steps, self.result) if self.result else self.steps


@dataclass(frozen=True)
class FailedCall:
    """A call that gave no numbers."""

    call: str | Callable[[], str]  # of thousands few are shown, so its text may be put off
    error: str
    # Gives the plans that it would have had, if it is a plain call. Their results are foreseen.
    plans: Callable[[], Sequence[CallPlan]] = tuple
    manners: frozenset[Hashable] = frozenset()  # as a plan's
    is_documented: bool = False  # likewise
    fault: Fault | None = None  # if it did not return
    has_output: bool = False  # as an argument, which is made to suit the operation's result

    def __str__(self) -> str:
        return f"{self.call() if callable(self.call) else self.call}: {self.error}"


class GivenUpError(Exception):
    """The member is not called again. The text says what it did, such as "was killed"."""

    def __init__(self, what: str, reason: Reason = Reason.CRASHED) -> None:
        super().__init__(what)
        self.reason = reason
        self.plan: CallPlan | None = None  # that was running, if that is known
