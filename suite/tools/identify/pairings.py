"""Two views under two root forms, and the error of each link between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.forms import Form
from ...model.readings import CONJUGATE, read
from ...model.widths import FLOAT64
from . import frames, turns
from .naming import Statement, statement, suggested_orders
from .spellings import NO_OFFSET, Offset, Speller, Spelling, speller
from .turns import quantile
from .views import View

_CHUNK_CELLS = 500_000  # links times rows, to stay in cache
# Data may have passed through float32, so agreement is never asked beyond this share of a turn's
# size, nor beyond the line at which a check calls a rotation wrong.
_RELATIVE_FLOOR = 1e-3
_MOTION_QUANTILE = 0.9  # a log may rest for most of its length
_BENDING_MARGIN = 2  # times the estimated error of interpolation
_SMALL_NUMBER = 1e-6


class Reading:
    """Some rows of a view under one form."""

    def __init__(self, view: View, form: Form, rows: Ints) -> None:
        self.view, self.form, self.rows = view, form, rows
        self.q = view.read(form, rows)

    @cached_property
    def rounding(self) -> Floats:
        return self.view.rounding(self.form, self.rows)

    @cached_property
    def obliquity(self) -> Floats:
        """The angle to the nearest rotation of the cube, on which many conventions agree."""
        nearest = np.abs(frames.QUATERNIONS.T @ np.nan_to_num(self.q)).argmax(axis=0)
        return turns.angles(self.q, frames.QUATERNIONS[:, nearest])

    @cached_property
    def steps(self) -> Floats:
        """The angle from each row to the one before; no relabelling or inversion changes it."""
        return turns.angles(self.q, np.roll(self.q, 1, axis=1))

    @cached_property
    def spread(self) -> float:
        """How far apart two rows are, if they were drawn at random."""
        return float(quantile(self.steps, _MOTION_QUANTILE))

    @cached_property
    def bending(self) -> Floats | float:
        return self.view.bending(self.form, self.rows)

    @cached_property
    def moved(self) -> Floats:
        """How far each row is from both rows beside it."""
        return np.minimum(self.steps, np.roll(self.steps, -1))

    @cached_property
    def reach(self) -> Floats:
        """That, or how far it is from the cube's rotations."""
        return np.maximum(self.obliquity, self.moved)


@dataclass(frozen=True)
class Pairing:
    a: View
    b: View
    root_a: Form
    root_b: Form
    inverted: bool
    offset: Offset | None = None  # between the roots; with one, the only link is 0

    @property
    def speller(self) -> Speller:
        return speller(self.root_a, self.root_b, self.inverted)

    @property
    def mirrored(self) -> bool:
        return self.a.mirrored != self.b.mirrored

    @property
    def weight(self) -> float:
        """Brings errors to A's own unit, or else the reading that shrinks all turns would win.

        Degrees in place of radians do that, and so do large numbers as Rodrigues parameters.
        """
        if self.a.representation.is_smooth or self.b.representation.is_smooth:
            return 1.0  # no choice of unit or kind makes their turns smaller
        return 1 / (_turn_per_unit(self.root_a) * self.a.foreshortening)

    @property
    def offset_turns(self) -> tuple[Floats, Floats]:
        return (self.offset or NO_OFFSET).turns

    def spellings(self, link: int) -> Iterator[tuple[float, Spelling]]:
        """With their costs, the plainest first."""
        stated = statement(self.a), statement(self.b)
        if not self.offset:
            return self.speller.spellings(link, self.mirrored, stated)
        hinted = [Statement(next(suggested_orders(v), [None])[0]) for v in (self.a, self.b)]
        return self.speller.offset_spellings(self.offset, stated, hinted)


@cache
def _turn_per_unit(form: Form) -> float:
    """In radians, near the identity."""
    numbers = np.array([form.representation.identity], float)
    numbers[0, -1] += _SMALL_NUMBER
    return float(f"{turns.size(read(form, numbers))[0] / _SMALL_NUMBER:.9g}")


@dataclass(frozen=True)
class Candidate:
    pairing: Pairing
    link: int  # world * COUNT + body, between the roots


class Comparison:
    """Some rows of both tables, read as the pairings need them."""

    def __init__(self, rows: Ints) -> None:
        self.rows = rows
        self._readings: dict[tuple[View, Form], Reading] = {}

    def reading(self, view: View, form: Form) -> Reading:
        if (view, form) not in self._readings:
            self._readings[view, form] = Reading(view, form, self.rows)
        return self._readings[view, form]

    def sides(self, pairing: Pairing) -> tuple[Reading, Reading]:
        return self.reading(pairing.a, pairing.root_a), self.reading(pairing.b, pairing.root_b)

    def turns(self, pairing: Pairing) -> tuple[Floats, Floats]:
        """The two sides that a link or an offset is to bring together."""
        a, b = self.sides(pairing)
        return a.q * CONJUGATE if pairing.inverted else a.q, b.q

    def tolerance(self, pairing: Pairing) -> Floats:
        """For each row, the error that says nothing against a link."""
        a, b = self.sides(pairing)
        size = np.minimum(a.obliquity, b.obliquity)
        floor = np.clip(_RELATIVE_FLOOR * size, FLOAT64.right, FLOAT64.wrong)
        return np.asarray(a.rounding + b.rounding + floor)

    def interpolation(self, pairing: Pairing) -> Floats | float:
        """What interpolating may add to that. It excuses a row, but is no evidence for a link."""
        return _BENDING_MARGIN * sum(side.bending for side in self.sides(pairing))

    def errors(self, pairing: Pairing, links: Ints, first: int | None = None) -> Iterator[Floats]:
        """Angles by link and row, some links at a time; NaN where a row is no rotation."""
        a, b = (q[:, :first] for q in self.turns(pairing))
        if pairing.offset:
            world, body = pairing.offset_turns
            a = turns.product(world, a, body)
        products = (a[:, None] * b).reshape(16, -1)
        count = max(1, _CHUNK_CELLS // products.shape[1])
        for start in range(0, len(links), count):
            vectors = _coefficients()[:, links[start : start + count]] @ products
            sines = np.sqrt(np.einsum("klr,klr->lr", vectors, vectors))
            yield 2 * np.arcsin(np.minimum(sines, 1.0))


@cache
def _coefficients() -> Floats:
    """The vector part of b^-1 * world * a * body^-1 is linear in the 16 products of a and b.

    Unlike the scalar part, it keeps its precision at tiny angles.
    """
    world, body = np.divmod(np.arange(frames.COUNT**2), frames.COUNT)
    moved = frames.relabel(np.eye(4), world, body)[..., None]
    turned = turns.product((np.eye(4) * CONJUGATE)[:, None, None, :], moved)
    return turned[1:].reshape(3, -1, 16)
