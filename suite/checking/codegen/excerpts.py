"""Picks from the definitions of a hand-written adapter those that one function needs."""

from collections.abc import Mapping
from typing import NamedTuple


class Definition(NamedTuple):
    source: str
    uses: frozenset[str] = frozenset()  # names


def needed_for(function: str, definitions: Mapping[str, Definition]) -> list[str]:
    """Return the source of the function and of all that it uses, in their own order."""
    needed, waiting = set(), [function]
    while waiting:
        name = waiting.pop()
        needed.add(name)
        waiting += (definitions[name].uses & definitions.keys()) - needed
    return [definition.source for name, definition in definitions.items() if name in needed]
