"""Turns cases into probes for any function that can take them."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ....oracle import Rotation
from ....oracle.notation import exact
from ....oracle.precision import Work, working_precision
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk import trig
from ...bulk.double_double import DD, columns, rounded
from ...bulk.quaternions import Columns
from ...model.forms import Form
from ...model.operations import OPERATIONS
from ...model.renumbering import renumber
from ...storage.cases import Case
from . import spelling
from .fairness import is_fair
from .model import Layout, Probes
from .regions import Region

_DOUBLE_DOUBLE_BITS = 128


class CaseProbes:
    """A case's rotation goes to every conversion; its very numbers go wherever they fit."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._groups: dict[str | None, list[Case]] = {}
        for case in cases:
            if case.signature:
                operation = case.signature.operation
                key = None if operation.is_conversion else operation.name
                self._groups.setdefault(key, []).append(case)
        self._groups.setdefault("quat_inverse", []).extend(self._groups.get(None, []))

    def __call__(self, layout: Layout) -> Probes | None:
        cases = self._groups.get(layout.operation)
        if not cases:
            return None
        kinds = OPERATIONS[layout.operation].arguments if layout.operation else ("rotation",)
        rows = np.hstack(
            [_arguments(tuple(cases), n).spelled(kind, layout) for n, kind in enumerate(kinds)]
        )
        usable = is_fair("numbers", rows, layout.terrain.width)
        ids = tuple(case.id for case, keep in zip(cases, usable, strict=True) if keep)
        return Probes.of(spelling.narrow(rows[usable], layout.terrain.width), Region.CASE, ids)


class _Arguments:
    """One argument of each case, as floats and, for a rotation, as its exact quaternion."""

    def __init__(self, cases: Sequence[Case], position: int) -> None:
        self._forms: list[Form | None] = []
        self._floats: list[list[float]] = []
        turns = []
        for case in cases:
            assert case.signature
            numbers = list(map(exact, case.input))
            argument = case.signature.exact_arguments(numbers)[position]
            if isinstance(argument, Rotation):
                turns.append(argument)
            self._forms.append(case.signature.source)
            part = case.signature.operation.slices[position]
            self._floats.append(list(map(float, numbers[part])))
        self._quaternions = _quaternions(turns)

    def spelled(self, kind: str, layout: Layout) -> Floats:
        width = layout.terrain.width
        if kind in ("scalar", "vector"):
            rows = np.array(self._floats)
            if layout.source:
                return rows
            unit = rounded(quat.normalise(columns(rows)))
            return np.where(is_fair("direction", rows, width)[:, None], rows, unit)
        assert layout.source
        rows = spelling.spell(layout.source, self._quaternions)
        given = {
            index: relaid
            for index, (form, floats) in enumerate(zip(self._forms, self._floats, strict=True))
            if form and (relaid := _relaid(floats, form, layout.source))
        }
        if given:
            numbers = np.array(list(given.values()))
            fair = is_fair(layout.source.kind, numbers, width)
            rows[np.array(list(given))[fair]] = numbers[fair]
        return rows


_arguments = lru_cache(maxsize=32)(_Arguments)


def _quaternions(turns: Sequence[Rotation]) -> Columns:
    rows = []
    for turn in turns:
        resolution = turn.bits + _DOUBLE_DOUBLE_BITS
        with working_precision(resolution + _DOUBLE_DOUBLE_BITS) as mp:
            work = Work(mp, resolution)
            rows.append(trig.from_mpf([work.snap(part) for part in turn.quaternion(work)]))
    hi, lo = np.array([row.hi for row in rows]), np.array([row.low for row in rows])
    return [DD(*part) for part in zip(hi.T, lo.T, strict=True)]


def _relaid(numbers: list[float], given: Form, wanted: Form) -> list[float] | None:
    """The same rotation in `wanted` by moving and negating numbers alone, if that can be done."""
    if not (steps := renumber(given, wanted)):
        return None
    values = [numbers[n] * factor for n, factor in zip(steps.order, steps.factors, strict=True)]
    # An inverse that negates the axis, and not the angle, keeps the angle in its range.
    return [-x for x in values] if wanted.kind == "axis_angle" and -1 in steps.signs else values
