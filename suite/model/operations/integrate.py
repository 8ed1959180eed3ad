"""X_integrate(x, omega, dt): x after the time dt at a constant angular velocity, in radians."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...base.arrays import Bools, Floats
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ..forms import Form
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..ordinary_rows import detection_rows, uniform_rows
from ..quantities import Quantity, ScalarArgument
from ..readings import read_every_way
from ..representations import Representation
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling import rotations
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..truth import Truth
from .framed import ANGULAR_VELOCITY, FramedOperation, frame_summary, turned
from .parts.diagnosis import Diagnosis
from .parts.domain import Domain
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes
from .parts.wording import OperationWording

# Radians. Over such a step every truncated series is far off, and so fits no convention.
DETECTION_STEPS = 1.5, 2.5
LONGEST_STEP = 4 * math.pi  # beyond it, rounding the step would need an allowance
_SHORTEST_STEP = 1e-60  # bulk arithmetic takes no shorter vector, but for zero
_USUAL_TIMES = np.array([1.0, 1.0, 0.5, 0.1, 0.02, 0.01, 0.001])
_STEP_SHARES = {
    Region.UNIFORM: 30,
    Region.NEAR_IDENTITY: 45,
    Region.IDENTITY: 5,
    Region.NEAR_HALF_TURN: 7,
    Region.HALF_TURN: 3,
    Region.CUBE: 5,
}
_LONG_SHARE = 0.2  # of the ordinary steps pass a half turn
_SAME_COSINE = 1e-6  # it covers float32


class _TimeStep(ScalarArgument):
    noun = "time step"


_TIME_STEP = _TimeStep()


def _step_angles(inputs: Floats) -> Floats:
    """Return the angle by which each row turns."""
    with np.errstate(all="ignore"):
        return np.abs(quat.safe_length(list(inputs[:, -4:-1].T)) * inputs[:, -1])


def step_quaternions(arguments: Sequence[Columns]) -> Columns:
    """Return the turn of the second argument, times the third if there is one."""
    _, vector, *times = arguments
    return motion.exponential([part * times[0][0] for part in vector] if times else vector)


def hard_steps(sampler: Sampler) -> ProbeRows:
    """Draw a hard start, and the rotation vector of a hard step."""
    stream, count, start = sampler.stream, sampler.count, sampler.rotations()
    q, regions = rotations.draw(stream, count, _STEP_SHARES, sampler.options)
    order = stream.shuffle(count)
    steps, regions = rounded(motion.logarithm(quat.canonical_sign(q)))[order], regions[order]
    is_ordinary = regions == Region.UNIFORM
    is_long = is_ordinary & sampler.chance(_LONG_SHARE)
    steps *= np.where(is_long, stream.uniform(count, 1, 3.9), 1.0)[:, None]
    steps[np.abs(steps).max(axis=1) < _SHORTEST_STEP] = 0
    rows = np.hstack([start.rows, steps])
    return ProbeRows(rows, np.where(is_ordinary, start.regions, regions), start.noisy)


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        stream, count, drawn = sampler.stream, sampler.count, hard_steps(sampler)
        usual = stream.choice(count, _USUAL_TIMES)
        times = np.where(sampler.chance(0.6), usual, stream.log_scale(count, -7, 2))
        times = np.maximum(times, 16 / sampler.options.width.largest)
        starts, steps = drawn.rows[:, :-3], drawn.rows[:, -3:]
        return drawn._replace(rows=np.column_stack([starts, steps / times[:, None], times]))

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        steps = rounded(motion.logarithm(quat.canonical_sign(hard)))
        return [spell(other), steps, np.ones((len(steps), 1))]

    def uniform(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        start = uniform_rows(stream, operation.representation, source, count)
        angles = stream.uniform(count, 0, math.pi)
        return np.hstack([start, _velocities_and_times(stream, angles)])

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        start = detection_rows(stream, operation.representation, source, count)
        angles = stream.uniform(count, *DETECTION_STEPS)
        return np.hstack([start, _velocities_and_times(stream, angles)])


def _velocities_and_times(stream: Stream, angles: Floats) -> Floats:
    """Draw angular velocities and times, well short of 1, that turn by these angles."""
    times = stream.uniform(len(angles), 0.2, 0.6)
    return np.column_stack([*stream.sphere(len(angles)) * angles / times, times])


class StepLandmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        still, half = "a step of zero", "a step of half a turn"
        if not representation.is_smooth:
            still, half = f"{still} or the identity", f"{half} or a half turn"
        return {
            "identity": ZoneName("identity", Region.IDENTITY, still, Region.NEAR_IDENTITY),
            "half_turn": ZoneName("half_turn", Region.HALF_TURN, half, Region.NEAR_HALF_TURN),
        }

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        step = step_quaternions(truth.arguments)
        if operation.representation.is_smooth:
            return [step]
        return [step, *self.locking_rotations(operation, truth)]

    def locking_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        return [truth.result, truth.arguments[0]]


class _Domain(Domain):
    def is_posed(self, inputs: Floats) -> Bools:
        return _step_angles(inputs) <= LONGEST_STEP


class _Diagnosis(Diagnosis):
    def are_impossible(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> Bools:
        """Mark only NaN, since a first-order step leaves the rotations too."""
        return np.asarray(np.isnan(outputs).any(axis=1))

    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        start = read_every_way(operation.kind, row[None, operation.slices[0]])
        end = read_every_way(operation.kind, output[None])
        cosines = np.abs(np.einsum("fin,fin->f", start, end))
        step = _step_angles(row[None])[0]
        # Brought back to a rotation, a first-order step turns by an arctangent.
        for angle in (2 * math.atan(step / 2), math.atan(step)):
            if (np.abs(cosines - math.cos(angle / 2)) < _SAME_COSINE).any():
                return "a first-order step, which is right only for small turns"
        return "a slip, or a step that is right only for small turns; the exact one is asked for"


class Integrate(FramedOperation):
    verb = "integrate"
    names = NamePatterns(
        r"integrated?|integration|propagate",
        has_namesakes=True,  # such as a first-order step
    )
    wording = OperationWording(
        given="{one}, an angular velocity in radians and a time step",
        result="the rotation after that time at that constant velocity",
        prefixes=("", "omega_", "dt"),
        inverted_summary="turns the other way",
        summary=frame_summary,
    )
    probes = _Probes()
    landmarks = StepLandmarks()
    domain = _Domain()
    diagnosis = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, ANGULAR_VELOCITY, _TIME_STEP

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        start, omega, (time,) = arguments
        return oracle.integrate(start, omega, time, conventions.choices["frame"])

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return turned(arguments[0], step_quaternions(arguments), conventions.choices["frame"])

    def decode_arguments(self, source: Form | None, inputs: Floats) -> list[tuple[Columns, Bools]]:
        """Decode as usual, but with no velocity where the step is too long for the bulk sines."""
        start, (omega, covered), time = super().decode_arguments(source, inputs)
        covered = covered & (_step_angles(inputs) <= trig.MAX_ANGLE)
        omega = [part.scaled(covered.astype(float)) for part in omega]
        return [start, (omega, covered), time]
