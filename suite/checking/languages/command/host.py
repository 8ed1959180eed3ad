"""Runs a program that speaks the protocol."""

import os
import shlex
import shutil
import sys
from dataclasses import dataclass

from .....adapters.workers.messages import Hello, LoadFailure
from ....base.errors import SubjectError, UsageError
from ....base.paths import portable_command
from ...plans.offers import Printer
from ...plans.targets import Launch, Runtime, Target
from .reproducers import CommandPrinter

_SILENCE_ADVICE = (
    "It must answer the line on its standard input with one line of JSON, and flush it: "
    "see docs/protocol.md."
)


@dataclass(frozen=True)
class ProgramHost:
    target: Target
    argv: tuple[str, ...]
    reproducers: Printer
    is_contained: bool = False
    runtime: Runtime | None = None

    @classmethod
    def of(cls, target: Target) -> "ProgramHost":
        argv = split_words("--command", str(target.spec.command))
        if not argv:
            raise UsageError("--command is empty; give the program and its arguments")
        program = argv[0] = os.path.expanduser(argv[0])
        if not shutil.which(program) and os.path.isfile(program) and os.sep not in program:
            raise SubjectError(f"cannot start {program}: it is not on the PATH. Write ./{program}")
        runtime = Runtime(portable_command(argv), tuple(argv))
        return cls(target, tuple(argv), CommandPrinter(tuple(argv)), runtime=runtime)

    @property
    def launch(self) -> Launch:
        return Launch(
            argv=self.argv,
            is_contained=self.is_contained,
            runtime=self.runtime,
            silence_advice=_SILENCE_ADVICE,
        )

    def printer(self, hello: Hello) -> Printer:
        return self.reproducers

    def advice(self, failure: LoadFailure) -> str:
        return ""


def split_words(what: str, text: str) -> list[str]:
    """Split a command line as a POSIX shell would."""
    try:
        # On Windows a backslash is part of a path, not an escape.
        return shlex.split(text.replace("\\", "\\\\") if sys.platform == "win32" else text)
    except ValueError as error:
        raise UsageError(f"{what} {text!r}: {str(error).lower()}") from None
