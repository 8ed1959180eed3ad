"""What becomes of a function that uses a stand-in for something that could not be loaded."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ....adapters.workers.messages import STAND_IN_ERROR
from ...model.results import Reason, Unchecked
from .link import excerpt

_NOT_FOUND = re.compile(r"ModuleNotFoundError: No module named '([\w.]+)")


def first_need(messages: Iterable[str | None]) -> str | None:
    """Return what is needed, by the first of these messages of faults that a stand-in gave."""
    needs = (x.removeprefix(STAND_IN_ERROR) for x in messages if x and x.startswith(STAND_IN_ERROR))
    return next(needs, None)


def first_missing(messages: Iterable[str | None]) -> str | None:
    """Return the same for the first module that a call failed to import."""
    found = filter(None, (_NOT_FOUND.match(message or "") for message in messages))
    return next((f"it needs {match[1]}, which is not installed" for match in found), None)


def in_need(path: str, need: str, *, is_doubtful: bool = True) -> Unchecked:
    return replace(Reason.IN_NEED.of(path, excerpt(need)), doubtful=is_doubtful)
