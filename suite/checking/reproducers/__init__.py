"""Short programs that show a defect without rotcheck."""

from collections.abc import Callable

from ..subjects.model import FunctionInfo, Subject
from .c import c_program
from .claim import Claim
from .command import command_program
from .javascript import javascript_program
from .python import python_program
from .scene import Scene

__all__ = ["Claim", "reproducer"]

_WRITERS: dict[str, Callable[[Scene], str]] = {
    "python": python_program,
    "javascript": javascript_program,
    "command": command_program,
}


def reproducer(subject: Subject, function: FunctionInfo, sequence: str | None, claim: Claim) -> str:
    """A program that exits non-zero while the defect is there, and zero once it is mended.

    It is an ES module for a JavaScript subject, and Python for any other.
    """
    write = c_program if subject.info.origin.build else _WRITERS[subject.info.language]
    return write(Scene(subject.info, function, sequence, claim))
