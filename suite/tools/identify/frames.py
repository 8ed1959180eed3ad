"""Relabellings of the axes: the 24 rotations of a cube, and their 24 mirror images."""

import itertools
from dataclasses import dataclass
from functools import cache

import numpy as np

from ....oracle.euler_formula import AXIS_NAMES
from ...base.arrays import Floats, Ints
from ...bulk import double_double as dd
from ...bulk import matrices, quaternions
from . import turns
from .turns import inverse, product

# By what B's x, y and z are in terms of A's.
_EITHER_SIDE = {
    "x, -z, y": "y-up to z-up",
    "x, z, -y": "z-up to y-up",
    "x, z, y": "y-up and z-up, with a change of handedness",
    "x, y, -z": "a change of handedness, by z",
    "x, -y, z": "a change of handedness, by y",
    "-x, y, z": "a change of handedness, by x",
}
_NAMES = {
    "world": {"y, x, -z": "ENU and NED", "x, -y, -z": "NWU and NED", **_EITHER_SIDE},
    "body": {
        "x, -y, -z": "FLU and FRD",
        "y, x, -z": "RFU and FRD",
        "-y, -z, x": "FLU to a camera's RDF",
        "z, -x, -y": "a camera's RDF to FLU",
        "y, z, x": "FRD to a camera's RDF",
        "z, x, y": "a camera's RDF to FRD",
        **_EITHER_SIDE,
    },
}
# How far-fetched an explanation is; spellings.py weighs forms on the same scale.
_NAMED, _UNNAMED, _MIRROR, _SAME_AGAIN = 2.0, 3.0, 0.125, 0.25
_ANY_RELABELLING = 100.0  # so that an explanation without one always comes first


def _proper_matrices() -> Floats:
    signs = list(itertools.product((1, -1), repeat=3))
    every = [np.eye(3)[list(p)] * s for p in itertools.permutations(range(3)) for s in signs]
    return np.array([matrix for matrix in every if np.linalg.det(matrix) > 0])


MATRICES = _proper_matrices()  # the identity first
COUNT = len(MATRICES)
QUATERNIONS = dd.rounded(
    quaternions.normalise(matrices.nearest_quaternion(dd.columns(MATRICES.reshape(COUNT, 9)), 0.0))
).T
PRODUCTS: Ints = np.einsum("aij,bjk,cik->abc", MATRICES, MATRICES, MATRICES).argmax(axis=2)
INVERSES: Ints = PRODUCTS.argmin(axis=1)


@dataclass(frozen=True)
class Relabelling:
    """B's axes in terms of A's: one of `MATRICES`, times `sign`."""

    side: str
    index: int
    sign: int = 1

    @property
    def matrix(self) -> list[list[int]]:
        rows: list[list[int]] = (MATRICES[self.index] * self.sign).astype(int).tolist()
        return rows

    @property
    def axes(self) -> str:
        return ", ".join(
            ("-" if sum(row) < 0 else "") + AXIS_NAMES[row.index(sum(row))] for row in self.matrix
        )

    @property
    def name(self) -> str | None:
        return _NAMES[self.side].get(self.axes)

    @property
    def changes(self) -> bool:
        return (self.index, self.sign) != (0, 1)

    @property
    def cost(self) -> float:
        cost = _NAMED if self.name else _UNNAMED
        if self.sign < 0:
            cost += _MIRROR
        return self.changes * cost


def relabellings(world: int, body: int, mirrored: bool) -> list[tuple[Relabelling, Relabelling]]:
    """The two readings of a pair, the plainer first: negating both sides changes no number."""
    pairs = [
        (Relabelling("world", world, sign), Relabelling("body", body, -sign if mirrored else sign))
        for sign in (1, -1)
    ]
    return sorted(pairs, key=lambda pair: _cost(*pair))


def _cost(world: Relabelling, body: Relabelling) -> float:
    if not (world.changes or body.changes):
        return 0.0
    if world.axes == body.axes:
        return _ANY_RELABELLING + min(world.cost, body.cost) + _SAME_AGAIN
    return _ANY_RELABELLING + world.cost + body.cost


@cache
def costs(mirrored: bool) -> Floats:
    """By world and body."""
    indices = range(COUNT)
    return np.array([[_cost(*relabellings(w, b, mirrored)[0]) for b in indices] for w in indices])


def nearest_relabelling(side: str, q: Floats, within: float) -> Relabelling | None:
    """The one that an offset on this side amounts to, if any is that near."""
    angles = turns.angles(QUATERNIONS, (q if side == "world" else inverse(q))[:, None])
    return Relabelling(side, int(angles.argmin())) if angles.min() <= within else None


def relabel(q: Floats, world: int | Ints, body: int | Ints) -> Floats:
    """world * q * body^-1. With arrays of indices, shape (4, indices, rows)."""
    left, right = QUATERNIONS[:, world, None], inverse(QUATERNIONS)[:, body, None]
    return product(product(left, q if np.ndim(world) == 0 else q[:, None]), right)
