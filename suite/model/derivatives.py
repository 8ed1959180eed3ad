"""The derivative of an operation, as the numbers that a function returned would have to move.

It is taken by central differences of the exact results, so no operation has to state its own.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ..base.arrays import Bools, Floats
from ..bulk import quaternions as quat
from ..bulk.quaternions import Columns
from . import codecs
from .forms import Form
from .limits import Limits
from .operations import Signature
from .quantities import PlainQuantity, Quantity
from .truth import evaluate

# Radians. Over this step, the rounding of an input is 2e-9 and curvature far less.
STEP = 2.0**-24
_Map: TypeAlias = Callable[[Floats], tuple[Columns, Bools]]  # the values, and where they hold


@dataclass(frozen=True)
class Derivatives:
    """The right derivatives. The first two arrays have the shape (rows, directions, numbers)."""

    directions: Floats  # in which the inputs stay valid
    rates: Floats  # of the outputs, along each
    sizes: Floats  # for each row: the largest rate, and at least 1
    # For each row: by what part of its size they change within reach. Infinite if none exist.
    drifts: Floats


def derivatives(
    signature: Signature, inputs: Floats, outputs: Floats, limits: Limits, reach: float
) -> Derivatives:
    """Differentiate at each row of `inputs`. `outputs` are right results, in any spelling."""

    def result(rows: Floats) -> tuple[Columns, Bools]:
        truth = evaluate(signature, rows)
        return truth.result, truth.covered

    target, directions = signature.target, _directions(signature, inputs)
    with np.errstate(all="ignore"):
        near, far = (_slopes(result, inputs, directions, h, bool(target)) for h in (STEP, reach))
        rates, drifts = near.mean(axis=0), np.zeros(len(inputs))
        # The last shows a jump within the short step, which may be too small for the long one.
        changes = np.array([*(far - rates), 2 * (near[0] - near[1])])
        if target:
            to_rates, gains = _rate_matrices(target, outputs, limits)
            rates, changes, drifts = rates @ to_rates, changes @ to_rates, reach * gains
        sizes = np.maximum(np.abs(rates).max(axis=(1, 2)), 1.0)
        drifts += np.abs(changes).max(axis=(0, 2, 3)) / sizes
        exists = ~np.isnan(drifts) & signature.operation.domain.has_derivative(
            signature, inputs, outputs
        )
    return Derivatives(directions, rates, sizes, np.where(exists, drifts, np.inf))


def _directions(signature: Signature, inputs: Floats) -> Floats:
    """Return directions that each move one argument, rounded as a step along them is."""
    operation, parts = signature.operation, []
    for (quantity, rows), columns in zip(operation.parts(inputs), operation.slices, strict=True):
        own = _tangents(quantity, signature.source, rows)
        parts.append(np.pad(own, ((0, 0), (0, 0), (columns.start, inputs.shape[1] - columns.stop))))
    return _rounded(inputs, np.concatenate(parts, axis=1))


def _rounded(rows: Floats, directions: Floats) -> Floats:
    return ((rows[:, None] + STEP * directions) - (rows[:, None] - STEP * directions)) / (2 * STEP)


def _tangents(quantity: Quantity, form: Form | None, rows: Floats) -> Floats:
    """Return the quantity's tangents in the order and unit of `form`."""
    if not form or isinstance(quantity, PlainQuantity):
        return quantity.tangents(rows)
    found = quantity.tangents(rows[:, np.argsort(form.layout)])
    if form.degrees:
        found[..., list(form.representation.angle_columns)] *= 180 / math.pi
    return found[..., list(form.layout)]


def _slopes(function: _Map, rows: Floats, directions: Floats, step: float, turns: bool) -> Floats:
    """Take forward and backward differences, which are NaN where they do not hold.

    The shape is (2, rows, directions, values). If the function `turns`, its first four values are a
    quaternion, whose slope is an angular velocity.
    """
    steps = np.array([step, -step])[:, None, None, None]
    moved = rows[:, None] + steps * directions
    values, covered = function(np.vstack([rows, moved.reshape(-1, rows.shape[1])]))
    origins = np.broadcast_to(np.arange(len(rows))[:, None], moved.shape[:-1]).ravel()
    start, end = quat.take(values, origins), quat.take(values, slice(len(rows), None))
    changes = quat.difference(end, start)
    if turns:
        w, *vector = quat.leading(quat.relative(start[:4], end[:4]))
        changes[:4] = [2 * part / w for part in vector]
    held = np.where(covered[origins] & covered[len(rows) :], changes, np.nan)
    return np.asarray(held.T.reshape(*moved.shape[:-1], -1) / steps)


def _rate_matrices(form: Form, outputs: Floats, limits: Limits) -> tuple[Floats, Floats]:
    """Return for each row the matrix from a velocity to the rates of its numbers, and its gain.

    The gain is infinite at a singularity of the form, and for numbers that are not of their
    proper lengths, which may change as they like.
    """
    representation = form.representation
    tangents = _rounded(outputs, _tangents(representation, form, outputs))
    slopes = _slopes(lambda rows: codecs.decode(form, rows), outputs, tangents, STEP, True)
    left, values, right = np.linalg.svd(np.nan_to_num(slopes.mean(axis=0), posinf=0, neginf=0))
    inverse = (right.swapaxes(1, 2) / values[:, None]) @ left.swapaxes(1, 2)
    is_clean = representation.departure(outputs[:, np.argsort(form.layout)]) <= limits.shape
    if representation.is_smooth:
        is_clean &= ~representation.ranges.is_outside(form, outputs)
    return inverse @ tangents, np.where(is_clean, 1 / values[:, -1], np.inf)
