"""Carries arrays of rotations from one form and frame to another, as `identify` prescribes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...base.arrays import Floats
from ...base.errors import UsageError
from ...bulk.double_double import DD
from ...model.forms import Form, parse_form
from ...model.readings import read
from ...model.representations import REPRESENTATIONS
from ...model.spelling import spell
from . import turns


def carry(
    rows: ArrayLike,
    source: str,
    target: str,
    *,
    world: Sequence[float] = (0, 0, 0),
    body: Sequence[float] = (0, 0, 0),
) -> Floats:
    """world * rotation * body for each row, from the form `source` to the form `target`.

    The offsets are rotation vectors in radians. The result is flat, with a row for each rotation,
    in the canonical ranges; it is NaN where a row is no rotation.

    >>> carry([[0, 0, 0, 1]], "quat:xyzw", "euler:zyx,intrinsic,deg", world=[0, 0, np.pi / 2])
    array([[90.,  0.,  0.]])
    """
    given, numbers = parse_form(source, REPRESENTATIONS), np.asarray(rows, float)
    if given.size not in (numbers.size, np.prod(numbers.shape[1:])):
        raise UsageError(f"{given} takes rows of {given.size} numbers, not shape {numbers.shape}")
    left, right = (turns.exp(np.asarray(vector, float)) for vector in (world, body))
    q = read(given, numbers.reshape(-1, given.size))
    return write(parse_form(target, REPRESENTATIONS), turns.product(left, q, right))


def write(form: Form, q: Floats) -> Floats:
    """The inverse of `read`."""
    known = np.isfinite(q).all(axis=0)
    numbers = np.full((q.shape[1], form.size), np.nan)
    if known.any():
        numbers[known] = spell(form, [DD(part) for part in q[:, known]])
    return numbers
