"""Where an operation's inputs lie: how near to the identity, a half turn and gimbal lock."""

from collections.abc import Mapping

import numpy as np

from ....base.arrays import Floats
from ....bulk import quaternions as quat
from ....bulk.quaternions import Columns
from ...mathematics import Mathematics
from ...representations import Representation
from ...sampling.regions import ZoneName
from ...truth import Truth


class Landmarks:
    """The landmarks of an operation that is hard where its first argument is singular."""

    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        """Return the operation's own names for zones, by their usual names."""
        return {}

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        """List the rotations whose singularities make an input hard, the chief one first."""
        return [truth.arguments[0][:4]]

    def locking_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        """List the rotations whose gimbal lock matters, the chief one first."""
        return self.critical_rotations(operation, truth)

    def distances(self, operation: Mathematics, truth: Truth) -> tuple[Floats, Floats]:
        """Measure each input's distance from the identity and from a half turn, in radians."""
        distances = map(quat.plain_distances, self.critical_rotations(operation, truth))
        from_identity, from_half_turn = zip(*distances, strict=True)
        return np.minimum.reduce(from_identity), np.minimum.reduce(from_half_turn)

    def share_within(self, landmark: str, gaps: Floats) -> Floats:
        """Return the share of uniformly random inputs within so many radians of a landmark."""
        if landmark == "gimbal_lock":
            return np.asarray(2 * np.sin(gaps / 2) ** 2)
        if landmark == "half_turn":
            return (gaps + np.sin(gaps)) / np.pi
        return gaps**3 * (1 - gaps**2 / 20) / (6 * np.pi)  # (gap - sin(gap)) / pi, uncancelled
