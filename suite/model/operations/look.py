"""X_look(forward, up) and pose_look(eye, target, up): the attitude, or the pose, of a camera."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Pose
from ....oracle.aiming import axis_vector
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND, matrices
from ...bulk import quaternions as quat
from ...bulk.double_double import columns, rounded
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import INVERTED, SENSE, SENSE_TOPIC, Choice, Choices
from ..forms import Form
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import DIRECTION, POINT, Quantity, VectorQuantity
from ..representations import FORMULA_FREE_KINDS, Representation
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling import geometry
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..truth import Truth
from ..widths import FLOAT32
from .base import Operation
from .parts.domain import CLEARANCE, Domain, allowance_for_dividing
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes
from .parts.wording import OperationWording
from .rigid import POSE_KINDS, PoseMeasure

# The axis that points forward and the one that points up, with OpenGL's first.
_AXES = tuple(
    f"{forward}/{up}"
    for forward, up in itertools.product(
        ("-z", "+z", "+x", "+y", "-x", "-y"), ("+y", "+z", "+x", "-y", "-z", "-x")
    )
    if forward[1] != up[1]
)
_LENGTHS = Choice(
    ("any", "unit"),
    is_declarable=True,
    lenient=("unit", r"(?i)\b(be|is|are|assum\w+|expects?)\b[\w ]{0,16}\b(normali[sz]ed|unit)\b"),
)
# Each probe is hard in one way. Sound code treats vectors of 1e-5 or 1e-6 as zero.
_LENGTH_EXPONENTS, _SINE_EXPONENTS = (-13, 13), (-10, -2)
_SCALED_SHARE, _STEEP_SHARE = 0.2, 0.15
_MOST_TILT = 2.0  # of up towards forward, as a tangent
_ORDINARY_DISTANCES = (0.5, 2.5)
_FARTHEST_EYE = 64.0  # in distances to the target, which then keeps most of its digits


def _forward_and_up(arguments: Sequence[Columns], choices: Choices) -> tuple[Columns, Columns]:
    *eye, forward, up = arguments
    if choices.get("aim") == "target":
        forward = [end - start for start, end in zip(eye[0], forward, strict=True)]
    return forward, up


def _sines(arguments: Sequence[Columns], choices: Choices) -> Floats:
    """Return the sine of the angle between forward and up."""
    forward, up = (quat.leading(quat.normalise(x)) for x in _forward_and_up(arguments, choices))
    return quat.plain_length(quat.plain_cross(forward, up))


def _directions(q: Columns, tilts: Floats) -> tuple[Floats, Floats]:
    """Return the unit vectors that give these rotations, with up tilted towards forward."""
    entries = rounded(quat.matrix(q))
    forward = -entries[:, 2::3]
    up = entries[:, 1::3] + forward * tilts[:, None]
    return forward + 0.0, rounded(quat.normalise(columns(up)))


class _Bearing(VectorQuantity):
    """A vector of which only the direction counts."""

    def blended(self, start: Floats, end: Floats, fractions: Floats) -> Floats:
        """Keep its length, so that a fault of long vectors is not taken for one of directions."""
        lengths = quat.safe_length(list(start.T))[:, None]
        return DIRECTION.blended(start / lengths, end, fractions) * lengths


_BEARING = _Bearing()


class _Probes(OperationProbes):
    def __init__(self, *, has_eye: bool = False, are_unit: bool = False) -> None:
        self._has_eye, self._are_unit = has_eye, are_unit

    def hard(self, sampler: Sampler) -> ProbeRows:
        """Draw hard rotations; some with up nearly along forward, and others of any length."""
        stream, count, width = sampler.stream, sampler.count, sampler.options.width
        q, regions = sampler.quaternions()
        pick = stream.uniform(count)
        is_steep, is_scaled = pick < _STEEP_SHARE, (pick > 1 - _SCALED_SHARE) & (not self._are_unit)
        tilts = np.where(sampler.chance(0.7), stream.uniform(count, 0, _MOST_TILT), 0.0)
        tilts = np.where(is_steep, 0.9 / stream.log_scale(count, *_SINE_EXPONENTS), tilts)
        forward, up = _directions(q, tilts * stream.signs(count))
        low, high = np.clip(_LENGTH_EXPONENTS, *width.length_exponents)
        lengths = np.where(is_scaled, stream.log_scale(2 * count, low, high).reshape(2, -1), 1.0)
        parts = [forward * lengths[0, :, None], up * lengths[1, :, None]]
        if self._has_eye:
            eye = geometry.translations(stream, count, width)
            is_near = np.abs(eye).max(axis=1) < _FARTHEST_EYE * lengths[0]
            eye = np.where(is_near[:, None], eye, stream.sphere(count).T * lengths[0, :, None])
            parts = [eye, eye + parts[0], parts[1]]
        regions = np.select(
            [is_steep, is_scaled], [Region.NEAR_PARALLEL, Region.UNNORMALISED], regions
        )
        return ProbeRows(np.hstack(parts), regions.astype(np.uint8), np.zeros(count, bool))

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return self._ordinary(stream, hard)

    def uniform(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        return np.hstack(self._ordinary(stream, columns(stream.quaternions(count).T)))

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        return self.uniform(stream, operation, source, count)

    def as_chosen(self, rows: Floats, choices: Choices) -> Floats:
        if choices.get("aim") != "direction":
            return rows
        return np.hstack([rows[:, :3], rows[:, 3:6] - rows[:, :3], rows[:, 6:]])

    def _ordinary(self, stream: Stream, q: Columns) -> list[Floats]:
        """Return directions of unit length, so that code which needs those is still detected."""
        count = len(q[0].hi)
        tilts = stream.uniform(count, _MOST_TILT / 8, _MOST_TILT) * stream.signs(count)
        forward, up = _directions(q, tilts)
        if not self._has_eye:
            return [forward, up]
        eye, ahead = stream.uniform(2 * count, *_ORDINARY_DISTANCES).reshape(2, -1, 1)
        eye = stream.sphere(count).T * eye
        return [eye, eye + forward * ahead, up]


class _Landmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        parallel = ZoneName("near_parallel", Region.NEAR_PARALLEL, "a view along the up vector")
        lengths = ZoneName("unnormalised", Region.UNNORMALISED, "for vectors that are not unit")
        return {"identity": parallel, "large_angle": lengths}

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        return [truth.result[:4]]

    def distances(self, operation: Mathematics, truth: Truth) -> tuple[Floats, Floats]:
        from_parallel = np.arcsin(np.minimum(_sines(truth.arguments, truth.choices), 1))
        return from_parallel, super().distances(operation, truth)[1]

    def share_within(self, landmark: str, gaps: Floats) -> Floats:
        if landmark == "identity":
            return np.asarray(1 - np.cos(gaps))
        return super().share_within(landmark, gaps)


class _Domain(Domain):
    """The nearer that up is to forward, the less it says of the turn about that."""

    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        is_clear = truth.covered & (_sines(truth.arguments, signature.choices) > CLEARANCE)
        return super().is_asked(signature, truth, limits) & is_clear

    def allowance(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Floats:
        arguments = [columns(rows) for _, rows in signature.operation.parts(inputs)]
        return allowance_for_dividing(_sines(arguments, signature.choices), limits)

    def is_noncanonical(self, signature: BareSignature, inputs: Floats) -> Bools:
        """Mark the rows whose up is not of unit length."""
        return np.asarray(DIRECTION.departure(inputs[:, -3:]) > FLOAT32.right)


@cache
def _from_own_axes(axes: str) -> Columns:
    """Return the rotation that takes the forward axis to x, and the up axis to y."""
    forward, up = (columns(np.array([axis_vector(x)], float)) for x in axes.split("/"))
    return quat.conjugate(matrices.gram_schmidt(forward, up))


def _summary(signature: BareSignature) -> str:
    forward, up = signature.choices["axes"].split("/")
    sense = (
        "from the world to the camera"
        if signature.choices[SENSE_TOPIC] == INVERTED
        else "of the camera"
    )
    aim = "; given a direction, not a target" if signature.choices.get("aim") == "direction" else ""
    return f"{forward} forward and {up} up, {sense}{aim}"


class Look(Operation):
    """Neither vector need be of unit length, nor the two at right angles."""

    verb = "look"
    kinds = FORMULA_FREE_KINDS
    takes: tuple[Quantity, ...] = (_BEARING, _BEARING)
    choices: ClassVar[Mapping[str, Choice]] = {
        "axes": Choice(_AXES, is_declarable=True),
        SENSE_TOPIC: SENSE,
    }
    names = NamePatterns(
        r"look(at|along|to|towards?|rotation)?([lr]h)?|targetto|(camera)?aim",
        vague=r"(from)?(two|2)(vec|vector|axe)s|oa",
        parameter=r"(?i)(.*_)?up(_.*)?|up[A-Z].*",
    )
    wording = OperationWording(
        given="a forward and an up vector",
        result="the rotation that looks that way",
        prefixes=("forward_", "up_"),
        summary=_summary,
    )
    probes = _Probes()
    landmarks = _Landmarks()
    domain = _Domain()

    def exact_camera(self, arguments: Sequence[Any], choices: Choices) -> Any:
        forward, up = arguments
        return oracle.look(forward, up, *choices["axes"].split("/"))

    def bulk_camera(self, arguments: Sequence[Columns], choices: Choices) -> Columns:
        wanted = matrices.gram_schmidt(*_forward_and_up(arguments, choices))
        return quat.multiply(wanted, _from_own_axes(choices["axes"]))

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        camera = self.exact_camera(arguments, conventions.choices)
        is_inverse = conventions.choices[SENSE_TOPIC] == INVERTED
        return self.representation.codec.exact_inverse(camera) if is_inverse else camera

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        camera = self.bulk_camera(arguments, conventions.choices)
        is_inverse = conventions.choices[SENSE_TOPIC] == INVERTED
        return self.representation.codec.inverse(camera) if is_inverse else camera

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        return ERROR_BOUND

    @property
    def declarable_choices(self) -> Mapping[str, Choice]:
        """The lengths too, which are never detected: unless they are declared, any must do."""
        return {**self.choices, "lengths": _LENGTHS}

    def with_declared(self, words: Choices) -> Operation:
        if words.get("lengths") == "unit" and not self.takes[2:]:
            return Operation.with_declared(UnitLook(self.kind), words)
        return super().with_declared(words)


class UnitLook(Look):
    takes = (DIRECTION, DIRECTION)
    probes = _Probes(are_unit=True)


class PoseLook(Look):
    """The pose of the camera, whose inverse is the view matrix."""

    kinds = POSE_KINDS
    takes = (POINT, POINT, _BEARING)
    choices: ClassVar[Mapping[str, Choice]] = {
        **Look.choices,
        "aim": Choice(("target", "direction"), is_declarable=True),
    }
    wording = replace(
        Look.wording,
        given="an eye, a target and an up vector",
        result="the pose that looks that way",
        prefixes=("eye_", "target_", "up_"),
    )
    measure = PoseMeasure()
    probes = _Probes(has_eye=True)

    def exact_camera(self, arguments: Sequence[Any], choices: Choices) -> Any:
        return _exact_pose(arguments, choices)

    def bulk_camera(self, arguments: Sequence[Columns], choices: Choices) -> Columns:
        return super().bulk_camera(arguments, choices) + arguments[0]


class LookAt(Look):
    """The rotation alone, from an eye and a target. An adapter may call it X_look too."""

    takes = PoseLook.takes
    choices: ClassVar[Mapping[str, Choice]] = PoseLook.choices
    wording = replace(PoseLook.wording, result=Look.wording.result)
    probes = PoseLook.probes

    @property
    def name(self) -> str:
        return f"{self.kind}_look_at"

    def exact_camera(self, arguments: Sequence[Any], choices: Choices) -> Any:
        return _exact_pose(arguments, choices).rotation


def _exact_pose(arguments: Sequence[Any], choices: Choices) -> Pose:
    (eye, aim, up), axes = arguments, choices["axes"].split("/")
    if choices["aim"] == "target":
        return oracle.look_at(eye, aim, up, *axes)
    return oracle.pose_from(oracle.look(aim, up, *axes), eye)


LOOKS = (Look, PoseLook, LookAt)
