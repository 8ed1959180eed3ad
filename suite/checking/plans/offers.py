"""What a language can offer. Each folder in `languages/` implements the parts that it needs."""

from collections.abc import Callable, Hashable, Iterator, Sequence, Set
from pathlib import Path
from typing import Protocol

from ....adapters.workers.messages import Hello, LoadFailure
from ...base.arrays import Floats
from ...model.operations import Operation
from .adapters import Adapter, AdapterFunction
from .calls import CallPlan, Candidate, FailedCall, Label
from .functions import Reply
from .members import Survey
from .recorded import RecordedCall
from .reproductions import Reproduction
from .targets import Launch, SubjectSpec, Target


class Printer(Protocol):
    """Writes programs that reach one unit's code without rotcheck."""

    def reproducer(self, reproduction: Reproduction) -> str:
        """Return a program that exits non-zero while a defect is there, and zero once it is not."""


class Host(Protocol):
    """Knows how one unit is run. It is pickled, so that other jobs can run the unit too."""

    @property
    def target(self) -> Target: ...

    @property
    def launch(self) -> Launch: ...

    def printer(self, hello: Hello) -> Printer:
        """Return the printer for the code that gave this handshake."""

    def advice(self, failure: LoadFailure) -> str:
        """Return what the user can do about a failure to load, as a sentence."""


class Surveyor(Protocol):
    """Lists what a library has."""

    def survey(self) -> Survey:
        """Describe all that may be rotation code, and call nothing."""


class Planner(Surveyor, Protocol):
    """Proposes calls of a library's members, and tries them."""

    @property
    def called(self) -> Sequence[str]:
        """The paths of the members that have been called."""

    def prepare(self, candidates: Sequence[Candidate]) -> None:
        """Announce all that `plans` may be asked for, so that it can be compiled at once."""

    def plans(
        self, candidate: Candidate, *, batch: bool, manners: Set[Hashable] | None
    ) -> Iterator[CallPlan | FailedCall]:
        """Yield the likeliest first; they are taken until one fits. May raise `GivenUpError`.

        If `manners` are given, an unusual call is worth trying only in one of those.
        """

    def run(
        self, plan: CallPlan, operation: Operation, label: Label | None, inputs: Floats
    ) -> Reply:
        """Call as `Subject.call` does, but raise `GivenUpError` for a crash or a hang."""

    def share_code(
        self, single: CallPlan, batch: CallPlan, operation: Operation, inputs: Floats
    ) -> bool:
        """Return whether the member runs the same lines for a batch as for single rows."""

    def as_batch(self, plan: CallPlan) -> CallPlan | None:
        """Return the same call on a batch, if the language has batches and the plan is direct."""

    def shown(self, plan: CallPlan) -> str:
        """Return the call, for a message."""

    def refine(self, adapter: Adapter, search_again: Callable[[], Adapter]) -> Adapter:
        """Settle what no single call can show, such as the order in which matrices are stored."""

    def recorded(self, function: AdapterFunction) -> RecordedCall:
        """Return what a caller relies on in its plan."""

    def replayed(self, call: RecordedCall) -> CallPlan | None:
        """Return the plan, with any labels that it could take; None if its member has gone.

        Raises `ChangedCallError` if the member is there, and the call cannot be written.
        """

    def adapter_text(self, adapter: Adapter, file: Path) -> str:
        """Return the source of an adapter that is to be kept in `file`."""


class Packages(Protocol):
    """Finds a language's installed libraries, without running any."""

    def has(self, name: str) -> bool: ...

    def entry_of(self, folder: Path) -> Path | None:
        """Return what to load for a folder, if that is a package."""

    def version(self, package: str) -> str | None: ...

    def install_advice(self, package: str) -> list[str]:
        """Return what is still to be installed before the package can be checked."""

    def installed_at(self, target: Target, place: str) -> tuple[SubjectSpec, str]:
        """Return the subject as it is installed at a place, and the folder to run it in."""
