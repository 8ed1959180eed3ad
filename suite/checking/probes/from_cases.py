"""Turns cases into probes for any function that can take them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

import numpy as np

from ....oracle import Pose, Rotation
from ....oracle.notation import exact
from ...base.arrays import Floats
from ...model import codecs, spelling
from ...model.forms import Form
from ...model.operations import Operation
from ...model.operations.conversion import Conversion
from ...model.quantities import PlainQuantity, Quantity
from ...model.renumbering import renumbered
from ...model.sampling.regions import Region
from ...model.widths import FLOAT64, WIDTHS, Width
from ...storage.cases import Case
from .probe_table import Layout, Probes

_DECIMAL = re.compile(r"[-+]?\d*\.\d+(e[-+]?\d{1,3})?", re.IGNORECASE)
_DEPARTURE_PER_DIGIT = 2  # half a digit in each entry moves M M^T by up to the root of 3 digits
_FLOAT_ULPS = 8


class CaseProbes:
    """A case's rotations go to every form of its operation; its very numbers wherever they fit.

    Numbers that are a rotation to within their printed digits stand for that rotation. Any others,
    such as a scaled matrix, are meant as they are.
    """

    def __init__(self, cases: Sequence[Case]) -> None:
        self._groups: dict[tuple[object, ...], tuple[Case, ...]] = defaultdict(tuple)
        self._made: dict[tuple[Operation, Form | None, Width], Probes | None] = {}
        for case in cases:
            if case.signature:
                self._groups[_sort(case.signature.operation)] += (case,)

    def __call__(self, layout: Layout) -> Probes | None:
        key = layout.operation, layout.source, layout.options.width
        if key not in self._made:
            self._made[key] = self._make(layout)
        return self._made[key]

    def _make(self, layout: Layout) -> Probes | None:
        operation, width = layout.operation, layout.options.width
        own = _sort(operation)
        sorts = [own, (own[0], Conversion.verb)] if operation.probes.takes_any_case else [own]
        groups = [self._groups[sort] for sort in dict.fromkeys(sorts)]
        if not (cases := [case for group in groups for case in group]):
            return None
        rows = np.vstack([_spelled(group, layout) for group in groups if group])
        usable = (np.abs(rows).max(axis=1) < width.largest) & operation.domain.is_posed(rows)
        ids = tuple(case.id for case, keep in zip(cases, usable, strict=True) if keep)
        return Probes.of(spelling.narrow(rows[usable], width), Region.CASE, ids)


def _sort(operation: Operation) -> tuple[object, ...]:
    """Return what the operations share that differ only in their representation."""
    sizes = (quantity.size for quantity in operation.takes if isinstance(quantity, PlainQuantity))
    return operation.representation.stands_for, operation.verb, *sizes


def _spelled(cases: tuple[Case, ...], layout: Layout) -> Floats:
    takes = enumerate(layout.operation.takes)
    return np.hstack([_arguments(cases, n).spelled(quantity, layout) for n, quantity in takes])


class _Arguments:
    """One argument of each case, as floats and, for a rotation, as its exact quaternion."""

    def __init__(self, cases: Sequence[Case], position: int) -> None:
        self._by_form: dict[Form | None, dict[int, list[float]]] = defaultdict(dict)
        self._verbs, self._is_meant = [], np.zeros(len(cases), bool)
        turns = []
        for index, case in enumerate(cases):
            assert case.signature
            numbers = list(map(exact, case.input))
            argument = case.signature.exact_arguments(numbers)[position]
            if is_turn := isinstance(argument, Rotation | Pose):
                turns.append(argument)
            operation = case.signature.operation
            part = operation.slices[position]
            floats = list(map(float, numbers[part]))
            form = case.signature.source if is_turn else None
            canonical = form.in_canonical_order(floats) if form else floats
            departure = operation.takes[position].departure(np.array([canonical]))[0]
            self._is_meant[index] = departure > _DEPARTURE_PER_DIGIT * _last_digit(case, part)
            self._verbs.append(operation.verb)
            self._by_form[form][index] = floats
        self._quaternions = codecs.from_oracle(turns)

    def spelled(self, quantity: Quantity, layout: Layout) -> Floats:
        width = layout.options.width
        as_written = self._is_meant & (np.array(self._verbs) == layout.operation.verb)
        if isinstance(quantity, PlainQuantity):
            rows = np.array(list(self._by_form[None].values()))
            return np.where(as_written[:, None], rows, quantity.cleaned(rows, width))
        assert layout.source
        rows = spelling.spell(layout.source, self._quaternions)
        for form, given in self._by_form.items():
            assert form
            numbers = renumbered(np.array(list(given.values())), form, layout.source)
            if numbers is not None:
                places = np.array(list(given))
                kept = layout.operation.domain.is_fair(layout.source, quantity, numbers, width)
                kept |= as_written[places]
                rows[places[kept]] = numbers[kept]
        return rows


def _last_digit(case: Case, part: slice) -> float:
    """Return the unit of the finest decimal in these numbers, or else that of their floats."""
    decimals = [Decimal(text) for text in case.input[part] if _DECIMAL.fullmatch(text)]
    finest = min((float(f"1e{n.as_tuple().exponent}") for n in decimals), default=0.0)
    return max(finest, _FLOAT_ULPS * WIDTHS[case.binary or FLOAT64.name].epsilon)


_arguments = lru_cache(maxsize=32)(_Arguments)
