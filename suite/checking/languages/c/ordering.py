"""Chooses the order of numbers that have names, such as w, x, y and z, or roll, pitch and yaw.

Their order in a declaration is no convention, so it must never make two functions disagree.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from ....model.forms import Form
from ...conventions.voting import majority
from .frames import Frame

_ORDERED = re.compile(r"xyz|\d*")  # coordinates and numbers are an order already

Names = tuple[str, ...]


class Orders:
    """At first, each set of names has the order of the first type that has them."""

    def __init__(self, frames: Iterable[Frame]) -> None:
        self._orders: dict[frozenset[str], Names] = {}
        for frame in frames:
            for variable in frame.variables:
                self.arranged(frame, variable.places)

    def arranged(self, frame: Frame, places: Sequence[int]) -> Sequence[int]:
        if not (names := frame.names(places)):
            return places
        return [places[names.index(x)] for x in self._orders.setdefault(frozenset(names), names)]

    def align(self, uses: Iterable[tuple[Names, Form]]) -> bool:
        """With the arrays of the same kind, now that it is known what the numbers mean; or else
        with most of the others. Returns whether any order has changed."""
        # By kind, and by the names if their order is free: what each use shows the numbers to mean.
        kinds: dict[str, dict[Names, list[Names]]] = defaultdict(lambda: defaultdict(list))
        for names, form in uses:
            is_free = not _ORDERED.fullmatch("".join(sorted(names)))
            if len(set(meaning := _meaning(form))) == form.size:
                kinds[form.kind][names if is_free else ()].append(meaning)
        before = dict(self._orders)
        for votes in kinds.values():
            usual = majority(votes.pop((), []) or itertools.chain(*votes.values()))
            for names, own in votes.items():
                meaning = majority(own) or ()
                self._orders[frozenset(names)] = tuple(names[meaning.index(x)] for x in usual or ())
        return self._orders != before


def _meaning(form: Form) -> Names:
    """Of each number: its own name, or the axis about which it turns."""
    if not (formula := form.euler):
        return form.columns
    return tuple(str(axis) for _, axis in sorted(zip(formula.arguments, formula.axes, strict=True)))
