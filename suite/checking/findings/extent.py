"""Names for the zones, and the extent of a cluster in words."""

from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.wording import brief
from ...model.operations import Operation
from ...model.quantities import PlainQuantity
from ...model.results import Exposure
from ...model.sampling.regions import ZoneName
from ..judging import ProbeOutcome
from ..judging.geometry import Trait, round_degrees
from ..judging.tally import Failures
from ..probes import Region
from .function_run import FunctionRun
from .zones import EVERYWHERE, SINGULAR, Cluster

AT_ULPS = 2  # rounding alone leaves an input this far from the singularity that it spells
ENOUGH = 5  # failures, before the absence of others means anything


_PLACES = {
    Trait.GIMBAL_LOCK: ZoneName(
        "gimbal_lock", Region.GIMBAL_LOCK, "gimbal lock", Region.NEAR_GIMBAL_LOCK
    ),
    Trait.HALF_TURN: ZoneName("half_turn", Region.HALF_TURN, "a half turn", Region.NEAR_HALF_TURN),
    Trait.IDENTITY: ZoneName("identity", Region.IDENTITY, "the identity", Region.NEAR_IDENTITY),
    Trait.CUBE: ZoneName("cube", Region.CUBE, "at or near rotations that map axes onto axes"),
    Trait.SPECIAL_AXIS: ZoneName(
        "special_axis", Region.SPECIAL_AXIS, "for axes with a zero or tiny component"
    ),
    Trait.BRANCH_BOUNDARY: ZoneName(
        "branch_boundary", Region.BRANCH_BOUNDARY, "on the boundary between branches"
    ),
    Trait.ROUND_ANGLE: ZoneName("round_angle", Region.ROUND_ANGLE, "when an angle is near {}"),
    Trait.ROUND_NUMBERS: ZoneName("round_numbers", Region.ROUND_NUMBERS, "for some round numbers"),
    EVERYWHERE: ZoneName("uniform", Region.UNIFORM, "for ordinary inputs"),
}
_AS_WRITTEN = ZoneName("case", Region.CASE, "for a case whose numbers are not a clean input")
_MOST_ANGLES = 3  # that are named


def place_of(zone: Trait, operation: Operation) -> ZoneName:
    """Return a zone's name: the operation's own, or else the common one, or else the form's."""
    own_names = operation.landmarks.zone_names(operation.representation)
    place = own_names.get(str(zone.name).lower()) or _PLACES.get(zone)
    place = place or operation.representation.probes.noncanonical
    assert place
    return place


class Extent:
    """Where a cluster lies. `most_severe` holds the failures that have its worst outcome.

    `run` is that of the sequence that fares worst, and `lead` its index.
    """

    def __init__(self, cluster: Cluster, run: FunctionRun, lead: int) -> None:
        self.cluster, self._lead = cluster, lead
        self.most_severe = cluster.failures[cluster.failures.outcomes == cluster.outcome]
        self.rounding = AT_ULPS * run.limits.width.epsilon
        self.place = place_of(cluster.zone, run.function.operation)
        self.place = _AS_WRITTEN if cluster.is_as_written else self.place
        self.is_singular = cluster.zone in SINGULAR
        self.landmark = str(cluster.zone.name).lower()  # if it is singular
        self._signature = run.signature

    def distances(self, failures: Failures) -> Floats:
        return failures.distances_from(self.cluster.zone)

    def exactly_at(self, failures: Failures) -> Bools:
        return (self.distances(failures) <= self.rounding) & ~failures.noisy

    def reaches_rounding(self, failures: Failures) -> bool:
        """Return whether some failures lie as near the singularity as noise carries an input."""
        return bool(self.distances(failures).min() <= 4 * self.rounding)

    @property
    def only_at(self) -> bool:
        """Whether all failures lie at the singularity, or as near as noise carries an input."""
        if not self.is_singular or not self.exactly_at(self.most_severe).any():
            return False
        return bool(self.distances(self.most_severe).max() <= 4 * self.rounding)

    @property
    def region(self) -> Region:
        return self.place.region if self.only_at else self.place.near_region or self.place.region

    @property
    def phrase(self) -> str:
        if self.is_singular:
            return f"{'at' if self.only_at else 'near'} {self.place.words}"
        if self.cluster.zone == Trait.ROUND_ANGLE:
            return self.place.words.format(self._round_angles)
        return self.special_words or self.place.words

    @property
    def special_words(self) -> str | None:
        """The words for a special plain argument, such as t = 0, if that is what fails."""
        if (
            self.cluster.zone != EVERYWHERE
            or not self.most_severe.having(Trait.SPECIAL_NUMBER).all()
        ):
            return None
        plain = [q for q in self._signature.operation.takes if isinstance(q, PlainQuantity)]
        return next(q.special_words for q in plain if q.special_words)

    @cached_property
    def _round_angles(self) -> str:
        """The few values that account for all of the lead's failures."""
        owners = self.cluster.owners[self.cluster.failures.outcomes == self.cluster.outcome]
        rows = self.most_severe.inputs[owners == self._lead]
        near, chosen = round_degrees(self._signature, rows), list[float]()
        while (near >= 0).any() and len(chosen) <= _MOST_ANGLES:
            values, counts = np.unique(near[near >= 0], return_counts=True)
            chosen.append(values[counts.argmax()])
            near = near[~(near == chosen[-1]).any(axis=1)]
        if len(near) or len(chosen) > _MOST_ANGLES:
            return "a round value"
        return " or ".join(f"{value:g}" for value in sorted(chosen)) + " degrees"

    def briefly(self, most_severe: Failures, exposure: Exposure) -> str:
        """Say in a few words which inputs are hit."""
        if self.phrase == _PLACES[EVERYWHERE].words and exposure != "everyday":
            return "for scattered inputs"
        if not self.is_singular:
            return self.phrase
        gaps, landmark = self.distances(most_severe), self.place.words
        if exposure == "exact" and self.exactly_at(most_severe).any():
            return f"at {landmark}"
        reach = "rounding" if gaps.max() <= 4 * self.rounding else f"{brief(gaps.max(), 1)} rad"
        return f"within {reach} of {landmark}"

    @property
    def singular_landmarks(self) -> list[str]:
        """The landmark around which the failures lie, if they lie around one."""
        return [self.landmark] if self.is_singular else []

    def describe(self, probes: int) -> str:
        share = f"{self.most_severe.weights.sum():,} of {probes:,} inputs"
        parts = self._range() if self.is_singular else [share]
        probes_hit = self.most_severe.noisy[self.most_severe.regions != Region.CASE]
        if probes_hit.all() and len(probes_hit) >= ENOUGH:
            parts.append("only when the input is a few ulp off, as computed values are")
        return "; ".join(parts)

    def _range(self) -> list[str]:
        gaps, landmark = self.distances(self.most_severe), self.place.words
        if self.only_at:
            return [f"exactly at {landmark}{self._poles()}"]
        if gaps.max() <= 4 * self.rounding:
            return [f"within rounding of {landmark}{self._poles()}"]
        if gaps.min() <= self.rounding:
            parts = [f"up to {brief(gaps.max())} rad from {landmark}{self._poles()}"]
        else:
            span = " to ".join(dict.fromkeys([brief(gaps.min()), brief(gaps.max())]))
            parts = [f"{span} rad from {landmark}{self._poles()}"]
        if gaps.min() > self.rounding:
            parts.append("not at it exactly")
        reach = self.distances(self.cluster.failures).max()
        if self.cluster.outcome == ProbeOutcome.WRONG_ROTATION and reach > 2 * gaps.max():
            parts.append(f"imprecise out to {brief(reach)} rad")
        return parts

    def _poles(self) -> str:
        if self.cluster.zone != Trait.GIMBAL_LOCK:
            return ""
        second = self.cluster.failures.having(Trait.SECOND_POLE)
        most_severe = self.cluster.failures.outcomes == self.cluster.outcome
        owners = self.cluster.owners
        both = np.intersect1d(owners[most_severe & second], owners[most_severe & ~second])
        if both.size:
            return ", both poles"
        return ", one pole only" if np.bincount(owners[most_severe]).max() >= ENOUGH else ""
