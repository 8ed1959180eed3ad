"""Forms that differ only by a relabelling of the axes, so that each link is searched just once.

Every form of a kind reads as L * root^(+-1) * R^-1, for one of a few root forms and two rotations
of the cube. A link between two roots is thus the same thing as many links between their forms.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk.double_double import DD
from ...model.forms import Form, all_forms
from ...model.readings import CONJUGATE, read_every_way
from ...model.sampling.spelling import spell
from ...model.sampling.stream import Stream
from . import frames
from .frames import COUNT, INVERSES, PRODUCTS

_SAME_ROTATION = 1e-13  # in the cosine; distinct forms differ by 1e-10 even in degrees
_GENERIC_ROWS = 3
_YAW_PITCH_ROLL = (2, 1, 0)
# How far-fetched a form is, on the scale of frames.py.
_PASSIVE, _MIXED_SIGNS, _ODD_ORDER, _RARE_AXES, _RARE_KIND = 1.5, 3.0, 1.0, 0.0625, 0.03125
_AGAINST_THE_HEADER = 5.0


@dataclass(frozen=True)
class Family:
    """The forms of one root, each with its L and R, and whether it inverts the root."""

    forms: list[Form]
    left: Ints
    right: Ints
    inverts: Bools


@cache
def families(kind: str) -> dict[Form, Family]:
    forms = list(all_forms(kind))
    generic = [DD(part) for part in Stream("spellings").quaternions(_GENERIC_ROWS)]
    readings = read_every_way(kind, spell(replace(forms[0], degrees=forms[-1].degrees), generic))
    if kind != "euler":
        forms += [form.inverted() for form in forms]
        readings = np.concatenate([readings, readings * CONJUGATE])
    left, right = np.divmod(np.arange(COUNT**2), COUNT)
    if kind != "quat":  # only a shift of the scalar moves the identity
        left = right = np.arange(COUNT)
    found: dict[Form, Family] = {}
    placed: set[Form] = set()
    for root, reading in zip(forms, readings, strict=True):
        if root not in placed:
            images = [frames.relabel(q, left, right) for q in (reading, reading * CONJUGATE)]
            cosines = np.abs(readings.transpose(2, 0, 1) @ np.hstack(images).transpose(2, 0, 1))
            members, image = np.nonzero(cosines.min(axis=0) > 1 - _SAME_ROTATION)
            inverts, pair = np.divmod(image, len(left))
            found[root] = Family([forms[n] for n in members], left[pair], right[pair], inverts > 0)
            placed.update(found[root].forms)
    return found


@dataclass(frozen=True)
class Spelling:
    """B's numbers, read as `b`, are world * (A's, read as `a`) * body^-1."""

    a: Form
    b: Form
    world: int = 0
    body: int = 0


class Speller:
    """All spellings of the links between two roots. A link is `world * COUNT + body`."""

    def __init__(self, a: Form, b: Form, inverted: bool) -> None:
        self._a, self._b = first, second = families(a.kind)[a], families(b.kind)[b]
        # As in a check, an Euler formula absorbs an inversion; otherwise B carries it.
        allowed = np.outer(
            [not form.passive for form in first.forms],
            [not (form.passive and a.euler) for form in second.forms],
        )
        self._i, self._j = np.nonzero(
            allowed & (np.not_equal.outer(first.inverts, second.inverts) == inverted)
        )
        self._swaps = second.inverts[self._j]

    @cached_property
    def plain_links(self) -> Ints:
        """The links that some pair of forms spells with no relabelling."""
        world = PRODUCTS[INVERSES[self._b.left[self._j]], self._a.left[self._i]]
        body = PRODUCTS[INVERSES[self._b.right[self._j]], self._a.right[self._i]]
        return np.unique(np.where(self._swaps, body * COUNT + world, world * COUNT + body))

    def spellings(
        self, link: int, mirrored: bool, orders: tuple[str | None, str | None]
    ) -> Iterator[tuple[float, Spelling]]:
        """With their costs, the plainest first. `orders` are those that the headers state."""
        a, b, i, j = self._a, self._b, self._i, self._j
        own = divmod(link, COUNT)
        world, body = np.where(self._swaps, *own[::-1]), np.where(self._swaps, *own)
        world = PRODUCTS[PRODUCTS[b.left[j], world], INVERSES[a.left[i]]]
        body = PRODUCTS[PRODUCTS[b.right[j], body], INVERSES[a.right[i]]]
        costs = _costs(a.forms[0], orders[0])[i] + _costs(b.forms[0], orders[1])[j]
        costs += frames.costs(mirrored)[world, body]
        for n in np.argsort(costs, kind="stable"):
            yield costs[n], Spelling(a.forms[i[n]], b.forms[j[n]], int(world[n]), int(body[n]))


speller = cache(Speller)


@cache
def _costs(root: Form, order: str | None) -> Floats:
    return np.array([_cost(form, order) for form in families(root.kind)[root].forms])


def _cost(form: Form, order: str | None) -> float:
    cost = _PASSIVE * form.passive + _AGAINST_THE_HEADER * (order not in (None, form.quat_order))
    if not (formula := form.euler):
        return cost + _RARE_KIND * (form.kind in ("axis_angle", "rotvec", "mrp"))
    if formula.signs == (-1, -1, -1):
        formula, cost = formula.inverse(), cost + _PASSIVE
    cost += _MIXED_SIGNS * (-1 in formula.signs)
    cost += _ODD_ORDER * (formula.arguments not in ((0, 1, 2), (2, 1, 0), formula.axes))
    return cost + _RARE_AXES * ((formula.axes != _YAW_PITCH_ROLL) + formula.repeats_axis)
