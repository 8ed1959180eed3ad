"""Inputs far from every special region."""

import math

import numpy as np

from ...base.arrays import Floats
from ...bulk.double_double import DD
from ...model.forms import Form
from ...model.operations import Operation
from ...model.widths import Width
from . import spelling
from .stream import Stream

_PAST_ANY_HALF_TURN = 200.0


def uniform_inputs(
    stream: Stream, count: int, operation: Operation, source: Form | None, width: Width
) -> Floats:
    """Uniform rotations in `source`, uniform unit vectors, and fractions between 0 and 1."""

    def argument(kind: str) -> Floats:
        if source and kind == source.kind:
            return spelling.spell(source, [DD(part) for part in stream.quaternions(count)])
        return stream.uniform(count)[:, None] if kind == "scalar" else stream.sphere(count).T

    return spelling.narrow(np.hstack([argument(kind) for kind in operation.arguments]), width)


def telling_inputs(operation: Operation, source: Form | None, count: int, width: Width) -> Floats:
    """The inputs on which conventions are detected; they never depend on the seed.

    They are valid under every convention of the source's kind and unit. Turns by up to about 100
    degrees, where even the plainest formula holds, alternate with uniform ones.
    """
    stream = Stream("detection")

    def argument(kind: str) -> Floats:
        if kind == "scalar":
            return stream.uniform(count, 0.15, 0.85)[:, None]
        if kind == "vector" or not source:
            return stream.sphere(count).T
        if kind == "euler":  # any of the three may be the middle angle
            half_turn = 180.0 if source.degrees else math.pi
            reach = np.where(np.arange(count) % 2 == 0, 0.45, 1.0)[:, None] * half_turn
            return stream.uniform(3 * count, -1, 1).reshape(count, 3) * reach
        q = stream.quaternions(count)
        q[0, ::2] = np.abs(q[0, ::2]) + 0.8
        rows = spelling.spell(source, [DD(part) for part in q])
        if operation.keeps_angle:  # most angles pass a half turn in either unit
            stretch = np.where(np.arange(count) % 4 == 0, 1.0, _PAST_ANY_HALF_TURN)[:, None]
            rows[:, list(source.representation.angle_columns)] *= stretch
        if source.quat_order:  # so that neither order sees only the larger turns
            rows[::4] = np.roll(rows[::4], -1, axis=1)
        return rows

    return spelling.narrow(np.hstack([argument(kind) for kind in operation.arguments]), width)
