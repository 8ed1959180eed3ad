"""What an operation draws its probes with."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..bulk import quaternions as quat
from ..bulk.double_double import where
from ..bulk.quaternions import Columns
from . import spelling
from .forms import Form
from .sampling import geometry, rotations
from .sampling.regions import Region
from .sampling.rotations import RegionOptions
from .sampling.stream import Stream

# Most probes go where defects hide: the log-scaled neighbourhoods of the singularities.
_SHARES = {
    Region.UNIFORM: 12,
    Region.NEAR_HALF_TURN: 16,
    Region.NEAR_IDENTITY: 16,
    Region.HALF_TURN: 6,
    Region.CUBE: 4,
    Region.SPECIAL_AXIS: 5,
    Region.BRANCH_BOUNDARY: 6,
    Region.ROUND_NUMBERS: 5,
    Region.IDENTITY: 1,
}
_LOCK_SHARES = {Region.NEAR_GIMBAL_LOCK: 40, Region.GIMBAL_LOCK: 8, Region.ROUND_ANGLE: 18}
_ROUND_TURN_SHARE = 2  # where there are no Euler angles
_SECOND_SPELLING_SHARE = 6  # such as -q, or an angle out of range
_STEP_SHARES = {
    Region.UNIFORM: 25,
    Region.NEAR_IDENTITY: 35,
    Region.IDENTITY: 5,
    Region.NEAR_HALF_TURN: 20,
    Region.HALF_TURN: 5,
    Region.CUBE: 10,
}
_USUAL_EXPONENT = 6  # of the lengths of most vectors, either way
_ROUND_FRACTIONS = np.array([0.0, 1.0, 0.5, 0.5, 0.25, 0.1, 0.9])
_ROUND_FRACTION_SHARE, _NEAR_FRACTION_SHARE = 0.15, 0.25


class ProbeRows(NamedTuple):
    """Inputs, with the region that each was drawn for."""

    rows: Floats
    regions: Ints
    noisy: Bools  # a few ulp off, not correctly rounded


@dataclass(frozen=True)
class Sampler:
    """Draws `count` rows at a time. `source` is the form of the rotations that go in."""

    stream: Stream
    count: int
    source: Form | None
    options: RegionOptions

    @property
    def form(self) -> Form:
        assert self.source
        return self.source

    def chance(self, probability: float) -> Bools:
        return self.stream.chance(self.count, probability)

    def noisy(self) -> Bools:
        return self.chance(spelling.NOISY_SHARE)

    def spell(self, q: Columns, noisy: Bools) -> Floats:
        return spelling.spell_roughly(self.stream, self.form, q, noisy, self.options.width)

    def spell_with_any_sign(self, q: Columns, noisy: Bools) -> Floats:
        """Spell the rotations with random signs, if the form has a choice."""
        rows = self.spell(q, noisy)
        if self.form.representation.has_either_sign:
            rows = spelling.with_signs(self.form, rows, self.stream.signs(self.count))
        return rows

    def rotations(self) -> ProbeRows:
        """Draw rotations from every hard region, and in every spelling that the form has."""
        probes = self.form.representation.probes
        shares = self._shares()
        shares.setdefault(Region.ROUND_ANGLE, _ROUND_TURN_SHARE)
        if probes.noncanonical:
            shares[probes.noncanonical.region] = _SECOND_SPELLING_SHARE
        q, regions = rotations.draw(self.stream, self.count, shares, self.options)
        noisy = self.noisy()
        rows = self.spell(q, noisy)
        probes.respell(self.stream, self.form, rows, regions)
        return ProbeRows(rows, regions, noisy)

    def quaternions(self) -> tuple[Columns, Ints]:
        """Draw rotations from every hard region but those of a spelling, with their regions."""
        return rotations.draw(self.stream, self.count, self._shares(), self.options)

    def pairs(self) -> tuple[ProbeRows, Bools]:
        """Draw two rotations with a hard turn between them, and mark those from the identity."""
        stream, count, options = self.stream, self.count, self.options
        step, steps = rotations.draw(stream, count, _STEP_SHARES, options)
        plain = self.chance(geometry.PLAIN_SHARE)
        start, _ = self.quaternions()
        start = quat.take(start, stream.shuffle(count))
        start = [where(plain, float(n == 0), part) for n, part in enumerate(start)]
        noisy = self.noisy()
        a, b = (self.spell_with_any_sign(q, noisy) for q in (start, quat.multiply(start, step)))
        opposed = quat.plain_dot(list(a.T), list(b.T)) < 0
        regions = np.select(
            [
                np.isin(steps, [Region.NEAR_IDENTITY, Region.IDENTITY]),
                np.isin(steps, [Region.NEAR_HALF_TURN, Region.HALF_TURN]),
                opposed & self.form.representation.has_either_sign,
            ],
            [Region.NEAR_EQUAL, Region.FAR_APART, Region.OPPOSITE_SIGN],
            steps,
        )
        return ProbeRows(np.hstack([a, b]), regions.astype(np.uint8), noisy), plain

    def vectors(self) -> Floats:
        """Draw vectors along all sorts of direction, of length 1, nearly 1, or far from it."""
        stream, count, width = self.stream, self.count, self.options.width
        plain = self.chance(geometry.PLAIN_SHARE)
        low, high = width.length_exponents
        choices = [
            np.ones(count),
            1 + self._gaps() * (stream.signs(count) if high > 0 else -1),
            stream.log_scale(count, max(low, -_USUAL_EXPONENT), min(high, _USUAL_EXPONENT)),
            stream.log_scale(count, low, high),
        ]
        picks = stream.integers(count, 0, len(choices) - 1)
        lengths = np.choose(np.where(plain, 0, picks), choices)
        return np.asarray(geometry.mixed_axes(stream, plain, width) * lengths).T

    def fractions(self, plain: Bools) -> Floats:
        """Draw numbers from 0 to 1: round, close beside the ends and the middle, or uniform."""
        stream, count = self.stream, self.count
        centres = stream.choice(count, np.array([0.0, 0, 1, 1, 0.5]))
        inwards = np.where(centres == 0.5, stream.signs(count), 1 - 2 * centres)
        near = centres + inwards * self._gaps()
        others = np.where(self.chance(_NEAR_FRACTION_SHARE), near, stream.uniform(count))
        is_round = plain | self.chance(_ROUND_FRACTION_SHARE)
        return np.where(is_round, stream.choice(count, _ROUND_FRACTIONS), others)

    def _shares(self) -> dict[Region, int]:
        return _LOCK_SHARES | _SHARES if self.options.lock else dict(_SHARES)

    def _gaps(self) -> Floats:
        return geometry.distances(self.stream, np.zeros(self.count, bool), self.options.width)
