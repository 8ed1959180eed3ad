"""Least squares for b = world * a * body, on quaternions in shape (4, rows), despite bad rows."""

import numpy as np

from ...base.arrays import Bools, Floats
from . import turns
from .turns import inverse, product, quantile

_GOOD_SHARE, _GOOD_MARGIN = 0.6, 3  # rows count up to this many times the error of this share
_STEPS = 3
_FLAT = 1e-5  # a direction in which the fit changes less than this, relatively, is left alone


def mean(q: Floats) -> Floats:
    """Of shape (4, ..., rows), along the rows."""
    weights = np.ones(q.shape[1:])
    for _ in range(_STEPS):
        centre = _dominant(np.einsum("i...r,j...r->...ij", q * weights, q))
        weights = _good(turns.angles(q, centre[..., None])).astype(float)
    return centre


def fit_both(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """`world` and `body`. The rows are in random order."""
    world = _world_from_turns(a, b)
    body = mean(product(inverse(a), inverse(world), b))
    for _ in range(_STEPS):
        errors, slopes = linearise(a, b, world, body)
        step = solve(slopes, errors, good_rows(errors))
        world, body = product(turns.exp(step[:3]), world), product(body, turns.exp(step[3:]))
    return world, body


def residuals(a: Floats, b: Floats, world: Floats, body: Floats) -> Floats:
    """The rotation vectors that take world * a * body to b, in shape (3, rows)."""
    return turns.log(product(b, inverse(product(world, a, body))))


def linearise(a: Floats, b: Floats, world: Floats, body: Floats) -> tuple[Floats, Floats]:
    """The residuals, and how small turns of either offset take them up: shape (6, 3, rows)."""
    carried = product(world, a, body)[:, None]
    axes = product(carried, np.eye(4)[:, 1:, None], inverse(carried))[1:].swapaxes(0, 1)
    slopes = np.concatenate([np.broadcast_to(np.eye(3)[:, :, None], axes.shape), axes])
    return residuals(a, b, world, body), slopes


def good_rows(errors: Floats) -> Bools:
    return _good(np.linalg.norm(errors, axis=0))


def solve(slopes: Floats, errors: Floats, rows: Bools) -> Floats:
    design = slopes[:, :, rows].reshape(len(slopes), -1)
    normal, target = design @ design.T, design @ errors[:, rows].ravel()
    return np.asarray(np.linalg.lstsq(normal, target, rcond=_FLAT**2)[0], float)


def _good(sizes: Floats) -> Bools:
    return sizes <= _GOOD_MARGIN * quantile(sizes, _GOOD_SHARE)[..., None]


def _world_from_turns(a: Floats, b: Floats) -> Floats:
    """The turn from one row to another loses `body`, and has its axis turned by `world`."""
    first, second = (product(q, inverse(np.roll(q, 1, axis=1))) for q in (a, b))
    alike = _good(np.abs(turns.size(first) - turns.size(second)))
    # Times the scalar, an axis is the same for q and -q.
    u, v = ((q * q[0] * np.array([0, 1, 1, 1])[:, None])[:, None, alike] for q in (first, second))
    units = np.eye(4)[:, :, None]
    agreement = np.einsum("kir,kjr->ij", product(units, u), product(v, units))
    return _dominant(agreement + agreement.T)


def _dominant(matrices: Floats) -> Floats:
    return np.moveaxis(np.linalg.eigh(matrices)[1][..., -1], -1, 0)
