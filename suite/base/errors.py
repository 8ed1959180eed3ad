"""Errors that end a command with a message, and the exit codes."""

import difflib
from collections.abc import Iterable

EXIT_CONFORMS = 0
EXIT_DOES_NOT_CONFORM = 1
EXIT_NO_VERDICT = 5  # nothing broke, but the evidence does not decide
EXIT_INTERRUPTED = 130


class RotcheckError(Exception):
    """Something that stops a run. The message names the cause and what to do."""

    exit_code = 2


class UsageError(RotcheckError):
    """A bad argument or input file."""


class SubjectError(RotcheckError):
    """The subject could not be run."""

    exit_code = 3

    @property
    def cause(self) -> str:
        """The message, for a list in which it has one line."""
        return str(self)


class NothingToCheckError(UsageError, SubjectError):
    """The subject runs, but has no function that can be checked."""

    exit_code = 2


class InternalError(RotcheckError):
    """rotcheck contradicted itself, so it gives no verdict."""

    exit_code = 4


class NoVerdictError(RotcheckError):
    """Nothing broke, but too little was checked for a verdict."""

    exit_code = EXIT_NO_VERDICT


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A suggestion to append to a message, or nothing."""
    close = difflib.get_close_matches(word, list(choices), n=1)
    return f" Did you mean {close[0]}?" if close else ""
