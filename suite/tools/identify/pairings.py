"""Two views under two root forms, and the error of each link between them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.forms import Form
from ...model.readings import CONJUGATE, read
from ...model.widths import FLOAT64
from . import frames
from .spellings import Speller, speller
from .views import View

_CHUNK_CELLS = 500_000  # links times rows, to stay in cache
# Data may have passed through float32, so agreement is never asked beyond this share of a turn's
# size, nor beyond the line at which a check calls a rotation wrong.
_RELATIVE_FLOOR = 1e-3
_MOTION_QUANTILE = 0.9  # a log may rest for most of its length
_FIXED_SCALE = {"quat", "matrix"}  # no choice of unit or kind makes their turns smaller


class Reading:
    """Some rows of a view under one form."""

    def __init__(self, view: View, form: Form, rows: Ints) -> None:
        self.view, self.form, self.rows = view, form, rows
        self.q = read(form, view.values[rows])

    @cached_property
    def rounding(self) -> Floats:
        return self.view.rounding(self.form, self.rows)

    @cached_property
    def offsets(self) -> Floats:
        """The angle to the nearest rotation of the cube, on which many conventions agree."""
        nearest = np.abs(frames.QUATERNIONS.T @ np.nan_to_num(self.q)).argmax(axis=0)
        return _angles(self.q, frames.QUATERNIONS[:, nearest])

    @cached_property
    def steps(self) -> Floats:
        """The angle from each row to the one before; no relabelling or inversion changes it."""
        return _angles(self.q, np.roll(self.q, 1, axis=1))

    @cached_property
    def spread(self) -> float:
        """How far apart two rows are, if they were drawn at random."""
        return float(quantile(self.steps, _MOTION_QUANTILE))

    @cached_property
    def reach(self) -> Floats:
        """How far each row is from the cube's rotations, or from both rows beside it."""
        return np.maximum(self.offsets, np.minimum(self.steps, np.roll(self.steps, -1)))


def quantile(values: Floats, share: float) -> Floats:
    """Along the last axis: the least value that `share` of them do not exceed."""
    place = math.ceil(round(share * values.shape[-1], 6)) - 1
    return np.partition(values, place, axis=-1)[..., place]


def _angles(p: Floats, q: Floats) -> Floats:
    chord = np.minimum(np.linalg.norm(p - q, axis=0), np.linalg.norm(p + q, axis=0))
    return np.asarray(np.nan_to_num(4 * np.arcsin(chord / 2)))


@dataclass(frozen=True)
class Pairing:
    a: View
    b: View
    root_a: Form
    root_b: Form
    inverted: bool

    @property
    def speller(self) -> Speller:
        return speller(self.root_a, self.root_b, self.inverted)

    @property
    def mirrored(self) -> bool:
        return self.a.mirrored != self.b.mirrored

    @property
    def weight(self) -> float:
        """Brings errors to A's own unit, or else reading both sides as degrees would always win."""
        if {self.a.kind, self.b.kind} & _FIXED_SCALE:
            return 1.0
        return 0.25 if self.a.kind == "mrp" else math.degrees(1) if self.root_a.degrees else 1.0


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

    def tolerance(self, pairing: Pairing) -> Floats:
        """For each row, the error that says nothing against a link."""
        a, b = self.sides(pairing)
        size = np.minimum(a.offsets, b.offsets)
        floor = np.clip(_RELATIVE_FLOOR * size, FLOAT64.right, FLOAT64.wrong)
        return np.asarray(a.rounding + b.rounding + floor)

    def errors(self, pairing: Pairing, links: Ints, first: int | None = None) -> Iterator[Floats]:
        """Angles by link and row, some links at a time; NaN where a row is no rotation."""
        a, b = (side.q[:, :first] for side in self.sides(pairing))
        a = a * CONJUGATE if pairing.inverted else a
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
    turned = frames.product((np.eye(4) * CONJUGATE)[:, None, None, :], moved)
    return turned[1:].reshape(3, -1, 16)
