"""What reports and golden files say of an operation."""

from collections.abc import Callable
from dataclasses import dataclass

from ...bare_signature import BareSignature


def _no_summary(signature: BareSignature) -> None:
    return None


@dataclass(frozen=True, kw_only=True)
class OperationWording:
    # The input and the result in words, unless their forms say it all. In `given`, {one} and
    # {several} stand for the words of the representation; in `result`, a topic for its choice.
    given: str = ""
    result: str = ""
    prefixes: tuple[str, ...] = ("",)  # of the column names of each argument
    # For a function whose forms are passive: a word for a table, and a phrase after its name.
    inverted_word: str = "inverted"
    inverted_summary: str = "gives the inverse rotation"
    # What a report's list of conventions says of a function's choices.
    summary: Callable[[BareSignature], str | None] = _no_summary
