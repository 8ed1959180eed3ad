"""What operations share that turn by a bare angle, which is the last of their numbers."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ....oracle.aiming import axis_vector
from ....oracle.euler_formula import AXIS_NAMES
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, columns
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..limits import Limits
from ..mathematics import Mathematics
from ..quantities import DIRECTION, PlainQuantity
from ..representations import Representation
from ..representations.axis_angle import AXIS_ANGLE
from ..representations.parts.probes import LARGE_ANGLES, Speller
from ..representations.parts.ranges import ROUNDING
from ..sampler import ProbeRows, Sampler
from ..sampling import geometry, noise, rotations
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..truth import Truth
from .angles import UNIT, unit_words
from .base import Operation
from .parts.domain import Domain, large_angle_allowance
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes

AXIS = Choice(tuple(AXIS_NAMES), is_declarable=True)
ANGLE_PARAMETER = r"(?i).*(angle|theta|rad|deg|alpha|phi|psi|yaw|pitch|roll).*"

_SHARES = {
    Region.UNIFORM: 25,
    Region.NEAR_IDENTITY: 25,
    Region.IDENTITY: 1,
    Region.NEAR_HALF_TURN: 15,
    Region.HALF_TURN: 1,
    Region.ROUND_ANGLE: 15,
    Region.ROUND_NUMBERS: 5,
    Region.LARGE_ANGLE: 13,
}
# Angles that are ordinary in radians; and some in degrees, lest any small turn should pass for one.
_SMALL_ANGLES, _LARGE_ANGLES, _LARGE_EVERY = (1.0, 3.0), (20, 170), 8
_ANY_AXIS = columns(np.array([[2.0, 3.0, 6.0]]))  # with no trait that a finding could blame


class _Angle(PlainQuantity):
    name = noun = "angle"
    shapes: tuple[tuple[int, ...], ...] = ((),)
    columns: tuple[str, ...] = ("angle",)
    samples: tuple[tuple[float, ...], ...] = ((0.5,),)

    def covers(self, rows: Floats) -> Bools:
        return np.asarray(np.abs(rows[:, -1]) <= trig.MAX_ANGLE)

    def uniform(self, stream: Stream, count: int) -> Floats:
        return stream.uniform(count, -math.pi, math.pi)[:, None]

    def for_detection(self, stream: Stream, count: int) -> Floats:
        is_large = np.arange(1, count + 1) % _LARGE_EVERY == 0
        small, large = stream.uniform(count, *_SMALL_ANGLES), stream.integers(count, *_LARGE_ANGLES)
        return np.asarray(np.where(is_large, large, small) * stream.signs(count))[:, None]


class _AxisAndAngle(_Angle):
    """The numbers of `axis_angle`, whose unit is here a choice and no form."""

    name, noun = AXIS_ANGLE.name, AXIS_ANGLE.noun
    shapes, columns, samples = AXIS_ANGLE.shapes, AXIS_ANGLE.columns, AXIS_ANGLE.samples
    unit_columns = slice(3)

    def covers(self, rows: Floats) -> Bools:
        return super().covers(rows) & DIRECTION.covers(rows[:, :3])

    def uniform(self, stream: Stream, count: int) -> Floats:
        return np.hstack([stream.sphere(count).T, super().uniform(stream, count)])

    def for_detection(self, stream: Stream, count: int) -> Floats:
        return np.hstack([stream.sphere(count).T, super().for_detection(stream, count)])


ANGLE, AXIS_AND_ANGLE = _Angle(), _AxisAndAngle()


def _in_radians(angle: DD, choices: Choices) -> DD:
    return angle * trig.RADIANS_PER_DEGREE if choices["unit"] == "deg" else angle


def _hard_angles(sampler: Sampler) -> ProbeRows:
    """Draw angles of up to two turns: at and beside round values, and anywhere."""
    stream, count, width = sampler.stream, sampler.count, sampler.options.width
    sizes = rotations.apportion(_SHARES, count)
    regions = np.repeat(np.array(list(sizes), np.uint8), list(sizes.values()))
    steps = stream.integers(count, 1, 180 // rotations.ROUND_DEGREES - 1) * rotations.ROUND_DEGREES
    whole = np.where(
        sampler.chance(0.3), stream.integers(count, 3, 7) * 90, stream.uniform(count, 180, 720)
    )
    gaps = geometry.distances(stream, sampler.chance(geometry.PLAIN_SHARE), width)
    degrees_and_offsets: dict[Region, tuple[Any, Any]] = {
        Region.UNIFORM: (stream.uniform(count, 0, 180), 0),
        Region.NEAR_IDENTITY: (0, gaps),
        Region.NEAR_HALF_TURN: (180, -gaps),
        Region.HALF_TURN: (180, 0),
        Region.ROUND_ANGLE: (steps, geometry.snap_offsets(stream, count, 1, width)),
        Region.ROUND_NUMBERS: (steps, 0),
        Region.LARGE_ANGLE: (whole, 0),
    }
    marks = [regions == region for region in degrees_and_offsets]
    parts = zip(*degrees_and_offsets.values(), strict=True)
    degrees, offsets = (np.select(marks, part).astype(float) for part in parts)
    angles = (DD(degrees) * trig.RADIANS_PER_DEGREE + offsets).hi * stream.signs(count) + 0.0
    return ProbeRows(angles[:, None], regions, np.zeros(count, bool))


class TurningProbes(OperationProbes):
    """Hard angles. A subclass gives the arguments that come before."""

    def __init__(self, *, has_axis: bool = False) -> None:
        self._has_axis = has_axis

    def leading(self, sampler: Sampler) -> list[Floats]:
        """Draw the other arguments, in any order of rows."""
        return []

    def leading_around(self, spell: Speller, other: Columns) -> list[Floats]:
        """Make the other arguments of any rotations."""
        return []

    def hard(self, sampler: Sampler) -> ProbeRows:
        angles, order = _hard_angles(sampler), sampler.stream.shuffle(sampler.count)
        parts = [rows[order] for rows in self.leading(sampler)]
        if not self._has_axis:
            return angles._replace(rows=np.hstack([*parts, angles.rows]))
        plain, width = sampler.chance(geometry.PLAIN_SHARE), sampler.options.width
        axes, noisy = geometry.mixed_axes(sampler.stream, plain, width).T.copy(), sampler.noisy()
        noise.add_noise(sampler.stream, axes, noisy, width)
        return ProbeRows(np.hstack([*parts, axes, angles.rows]), angles.regions, noisy)

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        axis_and_angle = np.array(quat.leading(quat.axis_and_angle(hard))).T
        turns = axis_and_angle if self._has_axis else axis_and_angle[:, 3:]
        return [*self.leading_around(spell, other), turns]

    def as_chosen(self, rows: Floats, choices: Choices) -> Floats:
        if choices["unit"] != "deg":
            return rows
        return np.column_stack([rows[:, :-1], (DD(rows[:, -1]) * trig.DEGREES_PER_RADIAN).hi])


class _Landmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        still, half = "an angle of zero", "an angle of half a turn"
        return {
            "identity": ZoneName("identity", Region.IDENTITY, still, Region.NEAR_IDENTITY),
            "half_turn": ZoneName("half_turn", Region.HALF_TURN, half, Region.NEAR_HALF_TURN),
            "large_angle": LARGE_ANGLES,
        }

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        *axis, angle = truth.arguments[-1]
        turn = quat.about(axis or _ANY_AXIS, _in_radians(angle, truth.choices))
        others = (
            [] if operation.representation.is_smooth else self.locking_rotations(operation, truth)
        )
        return [quat.canonical_sign(turn), *others]

    def locking_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        return [truth.result, *truth.arguments[:-1]]

    def share_within(self, landmark: str, gaps: Floats) -> Floats:
        return super().share_within(landmark, gaps) if landmark == "gimbal_lock" else gaps / np.pi


class _Domain(Domain):
    def is_noncanonical(self, signature: BareSignature, inputs: Floats) -> Bools:
        is_large = self._sizes(signature, inputs) > math.pi * (1 + ROUNDING)
        return super().is_noncanonical(signature, inputs) | is_large

    def allowance(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Floats:
        return large_angle_allowance(self._sizes(signature, inputs), limits)

    def _sizes(self, signature: BareSignature, inputs: Floats) -> Floats:
        sizes = np.abs(inputs[:, -1])
        return np.radians(sizes) if signature.choices["unit"] == "deg" else sizes


class Turning(Operation):
    """Its last argument is `ANGLE`, with a choice of axis; or else is `AXIS_AND_ANGLE`."""

    choices: ClassVar[Mapping[str, Choice]] = {"axis": AXIS, "unit": UNIT}
    is_oriented = True
    landmarks = _Landmarks()
    domain = _Domain()

    def exact_turn(self, arguments: Sequence[Any], choices: Choices) -> Rotation:
        numbers, degrees = arguments[-1], choices["unit"] == "deg"
        if "axis" in choices:
            return oracle.about(choices["axis"], *numbers, degrees=degrees)
        return oracle.from_axis_angle(numbers, degrees=degrees)

    def bulk_turn(self, arguments: Sequence[Columns], choices: Choices) -> Columns:
        *axis, angle = arguments[-1]
        axis = axis or columns(np.array([axis_vector(choices["axis"])], float))
        return quat.about(axis, _in_radians(angle, choices))

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        return ERROR_BOUND * len(self.takes)


def sense_summary(choices: Choices, *, is_inverse: bool) -> str:
    """State a function's sense and unit, for a report's list of conventions."""
    sense = "passive or clockwise" if is_inverse else "right-handed"
    return f"{sense}, in {unit_words(choices)}"
