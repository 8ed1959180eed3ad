"""What the later stages know of a subject, whatever its language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

from ...base.arrays import Floats
from ...model.results import Unchecked
from ..plans.functions import FunctionInfo, Mode, Reply
from ..plans.reproductions import Claim


@dataclass(frozen=True)
class SubjectInfo:
    name: str
    version: str | None
    functions: tuple[FunctionInfo, ...] = ()
    notes: tuple[str, ...] = ()  # for the user, such as a name that looks misspelt
    require: tuple[str, ...] = ()  # the words of its REQUIRE, as it gave them
    unchecked: tuple[Unchecked, ...] = ()
    called: tuple[str, ...] = ()  # the paths of all that discovery called
    unfinished: str | None = None  # why only a part of it can be checked
    # By a function's name in a baseline, what became of a recorded call that no longer works.
    changed_calls: Mapping[str, str] = field(default_factory=dict)


class Subject(Protocol):
    info: SubjectInfo

    def call(
        self,
        function: FunctionInfo,
        sequence: str | None,
        inputs: Floats,
        mode: Mode = "plain",
        *,
        valid: bool = True,
    ) -> Reply:
        """Run flat rows of inputs.

        With `valid` false the inputs are no rotations: a crash or hang is then waited for only
        briefly, and uses up no restart.
        """

    def renew_restarts(self) -> None:
        """Start a new count of restarts, so that no task depends on those run before it."""

    def reproducer(self, function: FunctionInfo, sequence: str | None, claim: Claim) -> str:
        """Return a program that shows a defect without rotcheck."""
