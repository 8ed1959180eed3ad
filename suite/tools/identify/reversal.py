"""Quaternions that are stored backwards: z, y, x, w, as some phone loggers sort their columns."""

from collections.abc import Sequence
from dataclasses import replace

from .naming import statement
from .views import Pair, View


def reversed_pairs(pairs: Sequence[Pair]) -> list[Pair]:
    """The pairs with one side read from right to left, where nothing states its order."""
    found = []
    for a, b in pairs:
        if _may_be_reversed(b):
            found.append((a, _reversed(b)))
        elif _may_be_reversed(a):
            found.append((_reversed(a), b))
    return found


def _may_be_reversed(view: View) -> bool:
    return view.representation.has_either_sign and not statement(view).order


def _reversed(view: View) -> View:
    return replace(view, columns=view.columns[::-1], is_reversed=True)
