"""How the inputs of an operation are drawn."""

import numpy as np

from ....base.arrays import Floats
from ....bulk import quaternions as quat
from ....bulk.double_double import rounded
from ....bulk.quaternions import Columns
from ...choices import Choices
from ...forms import Form
from ...mathematics import Mathematics
from ...ordinary_rows import detection_rows, uniform_rows
from ...representations.parts.probes import Speller
from ...sampler import ProbeRows, Sampler
from ...sampling.stream import Stream

_PAST_ANY_HALF_TURN = 200.0  # times an ordinary angle, in either unit


class OperationProbes:
    """The inputs of an operation on one rotation. With more arguments, fill in the first two."""

    takes_any_case = False  # whether the rotation of any conversion's case is a case for it too

    def hard(self, sampler: Sampler) -> ProbeRows:
        """Draw valid inputs from all of the hard regions."""
        return sampler.rotations()

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        """Build arguments whose first critical rotation is `hard`.

        `other` is any rotation, from which to make the rest.
        """
        return [spell(hard)]

    def uniform(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        """Draw inputs that are spread evenly."""
        return np.hstack([uniform_rows(stream, each, source, count) for each in operation.takes])

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        """Draw inputs on which the conventions, and whatever else it may be, differ clearly."""
        rows = np.hstack([detection_rows(stream, each, source, count) for each in operation.takes])
        if operation.keeps_angle:
            stretch = np.where(np.arange(count) % 4 == 0, 1.0, _PAST_ANY_HALF_TURN)[:, None]
            rows[:, list(operation.representation.angle_columns)] *= stretch
        return rows

    def as_chosen(self, rows: Floats, choices: Choices) -> Floats:
        """Rewrite what the first three methods draw for the default choices, as in another unit."""
        return rows


class AnyCaseProbes(OperationProbes):
    takes_any_case = True


class RotationAndVectorProbes(OperationProbes):
    """The inputs of an operation on a rotation and a vector of any length."""

    def hard(self, sampler: Sampler) -> ProbeRows:
        drawn = sampler.rotations()
        return drawn._replace(rows=np.hstack([drawn.rows, self.vectors(sampler)]))

    def vectors(self, sampler: Sampler) -> Floats:
        """Draw the vector for each hard rotation."""
        return sampler.vectors()

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return [spell(hard), rounded(turned_z_axes(other))]


def turned_z_axes(q: Columns) -> Columns:
    """Return where the rotations take the z axis, which makes a unit vector of each."""
    return quat.matrix(q)[2::3]
