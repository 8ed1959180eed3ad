"""How a representation's probes differ from the correctly rounded, canonical spelling."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ....base.arrays import Bools, Floats, Ints
from ....bulk import double_double as dd
from ....bulk import quaternions as quat
from ....bulk.quaternions import Columns
from ...form_syntax import BareForm
from ...sampling import noise
from ...sampling.regions import Region, ZoneName
from ...sampling.stream import Stream
from ...widths import Width

Speller: TypeAlias = Callable[[Columns], Floats]  # from quaternions to rows in one form

LARGE_ANGLES = ZoneName("large_angle", Region.LARGE_ANGLE, "for angles outside the usual range")
_MODERATE_W = 0.8  # added to |w| of a unit quaternion, it leaves a turn of up to about 100 degrees
_HUGE_ANGLE_EXPONENTS = (4, 15)  # 16 to 32,768 rad


class RepresentationProbes:
    """The probes of a representation with one spelling for each rotation.

    Rows are as the form spells them.
    """

    noncanonical: ZoneName | None = None  # the zone of the spellings that a codec never writes

    def uniform(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        """Draw uniformly random rotations."""
        return spell(dd.columns(stream.quaternions(count).T))

    def for_detection(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        """Draw rows that are valid under every convention of the form's kind and unit.

        Moderate turns, where even the plainest formula holds, alternate with uniform ones.
        """
        q = stream.quaternions(count)
        q[0, ::2] = np.abs(q[0, ::2]) + _MODERATE_W
        return spell(dd.columns(q.T))

    def completed(self, stream: Stream, q: Columns, width: Width) -> Columns:
        """Add to quaternions whatever else the codec encodes, such as a translation."""
        return q

    def add_noise(
        self, stream: Stream, form: BareForm, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        """Give the `noisy` rows, which spell `q`, the rounding errors of computed values."""
        noise.add_noise(stream, rows, noisy, width)

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        """Change, in place, the rows that were drawn for the `noncanonical` zone."""


class AngleProbes(RepresentationProbes):
    """The probes of a representation whose angles may be of any size."""

    noncanonical = LARGE_ANGLES

    def __init__(self, angle_columns: tuple[int, ...]) -> None:
        self._angle_columns = angle_columns

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        chosen = np.flatnonzero(regions == Region.LARGE_ANGLE)
        for column in self._angle_columns:
            rows[chosen, column] = wide_angles(stream, form, len(chosen))


def wide_angles(stream: Stream, form: BareForm, count: int) -> Floats:
    """Draw angles out of the canonical ranges: to two turns, and far beyond."""
    within_two_turns = stream.uniform(count, -4 * math.pi, 4 * math.pi)
    quarter_turns = stream.integers(count, -8, 8) * (math.pi / 2)
    huge = stream.log_scale(count, *_HUGE_ANGLE_EXPONENTS) * stream.signs(count)
    pick = stream.uniform(count)
    radians = np.select([pick < 0.6, pick < 0.85], [within_two_turns, quarter_turns], huge)
    return radians * (180 / math.pi if form.degrees else 1.0)


def at_lengths(rows: Floats, lengths: Floats) -> Floats:
    """Scale vectors to the given lengths. A zero stays zero."""
    length = quat.plain_length(list(rows.T))
    return rows * (lengths / np.where(length > 0, length, 1.0))[:, None]
