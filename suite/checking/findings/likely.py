"""Names the likely cause of a cluster, where the pattern of its failures supports one."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...base.wording import brief
from ...model.operations.slerp import Slerp
from ...model.readings import CONJUGATE
from ...model.widths import FLOAT32, FLOAT64
from ..judging import Outcome
from ..judging.geometry import LARGEST, Trait
from .evidence import Evidence
from .places import ENOUGH, Extent
from .trial import Trial
from .zones import EVERYWHERE

_MOST = 0.9  # a pattern must hold for this share of the failures
_SAME = 1e-3  # between unit quaternions; only gross patterns are matched this way
_DOMAIN_ERROR = re.compile(r"domain|in range|between -1|\bac?os|\basin|arc(cos|sin)", re.IGNORECASE)
_DIVISION_ERROR = re.compile("divi|zero", re.IGNORECASE)


@dataclass(frozen=True)
class Guess:
    key: str
    words: str


def likely_cause(extent: Extent, trial: Trial, owner: int) -> Guess | None:
    evidence = Evidence(extent, trial, owner)
    inexact = extent.cluster.outcome <= Outcome.WRONG_ROTATION
    rules = _RULES_FOR_ERRORS if inexact else _RULES_FOR_FLAWS
    return next(filter(None, (rule(evidence) for rule in rules)), None)


def _mostly(holds: ArrayLike) -> bool:
    return bool(np.size(holds)) and float(np.mean(np.asarray(holds))) >= _MOST


def _unclamped(e: Evidence) -> Guess | None:
    """NaN in an angle, or a domain error, where a sine or cosine is 1 to within rounding."""
    if not e.extent.is_singular or e.extent.distances(e.grave).max() > 10 * e.half_digits:
        return None
    target, nan = e.trial.signature.target, np.isnan(e.grave.outputs)
    if e.extent.cluster.outcome == Outcome.EXCEPTION:
        fits = _mostly([bool(_DOMAIN_ERROR.search(message)) for message in e.grave.messages])
    elif target and target.euler and e.zone == Trait.GIMBAL_LOCK:
        fits = _mostly(nan[:, target.euler.arguments[1]])
    elif target and len(angles := target.representation.angle_columns) == 1:
        fits = _mostly(nan[:, angles[0]])
    else:  # a division by zero would fail on the exact input too
        fits = _mostly(nan.any(axis=1) & e.grave.noisy)
    words = "unclamped asin, acos or sqrt: rounding carries its argument out of range"
    return Guess("unclamped", words) if fits else None


def _division_by_zero(e: Evidence) -> Guess | None:
    if e.extent.cluster.outcome == Outcome.EXCEPTION:
        fits = _mostly([bool(_DIVISION_ERROR.search(message)) for message in e.grave.messages])
    else:
        outputs = e.grave.outputs
        broken = np.asarray(~np.isfinite(outputs).all(axis=1) | ~outputs[:, :3].any(axis=1))
        at = e.extent.is_singular and broken[e.extent.exactly_at(e.grave)].any()
        fits = e.extent.cluster.outcome == Outcome.NOT_A_ROTATION and bool(at)
    if not (fits and e.extent.is_singular):
        return None
    words = f"no branch for {e.extent.place.words}: it divides by a quantity that vanishes there"
    return Guess("no_branch", words)


def _unnormalised(e: Evidence) -> Guess | None:
    if e.extent.cluster.outcome != Outcome.NOT_A_ROTATION or not np.isfinite(e.grave.outputs).all():
        return None
    if isinstance(e.operation, Slerp) and e.zone == Trait.IDENTITY:
        return Guess("unnormalised", "close ends are interpolated linearly, and not normalised")
    if e.extent.is_singular and e.zone != Trait.IDENTITY:
        return Guess(
            "cancellation", "cancellation: it divides by a quantity that has lost its digits"
        )
    return None


def _long_way(e: Evidence) -> Guess | None:
    if not isinstance(e.operation, Slerp) or e.zone not in (Trait.NEGATED, Trait.HALF_TURN):
        return None
    worst = int(e.grave.errors.argmax())
    row, output = e.grave.inputs[worst].tolist(), e.grave.outputs[worst].tolist()
    miss = e.operation.long_way_error(e.trial.signature, row, output, e.trial.limits)
    if miss > _SAME * e.grave.errors[worst]:
        return None
    return Guess(
        "long_way", "the long way round: one end must be negated when the dot product is < 0"
    )


def _sign_lost(e: Evidence) -> Guess | None:
    if e.zone != Trait.HALF_TURN or not e.operation.is_conversion:
        return None
    gross = e.grave[e.grave.errors > 100 * _SAME]
    at = e.extent.exactly_at(gross)
    right, got = e.quaternions(gross[at] if at.any() else gross)
    if _mostly(np.abs(np.abs(right) - np.abs(got)).max(axis=0) < 10 * _SAME):
        return Guess(
            "sign_lost",
            "sign lost at a half turn: the axis has the right sizes, but its "
            "signs come from differences that vanish there",
        )
    if _mostly(np.abs(got[0]) > 1 - _SAME) and e.is_general:
        return Guess(
            "half_turn_as_identity", "a half turn is taken for the identity: both have a zero sine"
        )
    return None


def _threshold(e: Evidence) -> Guess | None:
    """An error as large as the distance: the input was moved onto the singularity."""
    if not e.extent.is_singular or len(e.all) < ENOUGH:
        return None
    peak, width = e.all.errors.max(), e.reach
    if not e.error_is_distance or (e.falls_with_distance and peak < 5 * e.half_digits):
        return None
    if e.operation.is_conversion and e.zone != Trait.GIMBAL_LOCK:
        w, *vector = e.quaternions(e.all[e.all.errors > peak / 10])[1]
        left = np.linalg.norm(vector, axis=0) if e.zone == Trait.IDENTITY else np.abs(w)
        if not _mostly(left < width / 100):  # the results are off, but not snapped
            return None
    name = "lock threshold" if e.zone == Trait.GIMBAL_LOCK else "threshold"
    words = (
        f"anything within {brief(width)} rad of {e.extent.place.words} is treated as exactly that"
    )
    return Guess("threshold", f"{name} too wide: {words}")


def _half_the_digits(e: Evidence) -> Guess | None:
    if not e.extent.is_singular or not e.half_digits / 30 < e.all.errors.max() < 5 * e.half_digits:
        return None
    if not e.reach < 100 * e.half_digits < 3 * e.gaps.max():
        return None
    words = "cancellation: acos, asin or a square root loses half the digits there; atan2 would not"
    return Guess("half_digits", words)


def _lock_branch(e: Evidence) -> Guess | None:
    """Wrong at lock itself: in one pole's branch, in both, or for want of one."""
    if e.zone != Trait.GIMBAL_LOCK or not e.gives_angles:
        return None
    at = e.grave[e.extent.exactly_at(e.grave)]
    if len(at) < ENOUGH:
        return None
    second = at.having(Trait.SECOND_POLE)
    if second.all() or not second.any():
        return Guess(
            "one_pole", "one pole wrong: the outer angles add at one pole, subtract at the other"
        )
    if e.falls_with_distance and e.reach < 1e3 * e.extent.rounding:
        return Guess("no_lock_branch", "no lock branch: the outer angles come from atan2(0, 0)")
    return Guess("lock_branch", f"the lock branch, taken within {brief(e.reach)} rad, is wrong")


def _cancellation(e: Evidence) -> Guess | None:
    if not e.extent.is_singular or not e.falls_with_distance or e.error_is_distance:
        return None
    if e.zone == Trait.GIMBAL_LOCK and e.gives_angles:
        words = "the outer angles are computed apart from each other, from terms that cancel"
    else:
        words = "the error grows as the distance shrinks, so small differences are being divided"
    return Guess("cancellation", f"cancellation: {words}")


def _special_branch(e: Evidence) -> Guess | None:
    if not e.extent.is_singular or len(e.all) < ENOUGH:
        return None
    if e.all.errors.max() < 5 * e.half_digits and not e.grows_with_distance:
        return None
    if e.zone != Trait.IDENTITY and not (e.is_general or e.error_is_distance):
        return None
    reach, words = e.extent.distances(e.grave).max(), e.extent.place.words
    if reach < 4 * e.extent.rounding:
        return Guess("special_branch", f"the branch for {words} is missing or wrong")
    name = "small-angle branch" if e.zone == Trait.IDENTITY else f"branch for {words}"
    return Guess("special_branch", f"the {name} is wrong or too rough, out to {brief(reach)} rad")


def _single_precision(e: Evidence) -> Guess | None:
    typical = float(np.median(np.minimum(e.all.errors, 1.0))) / FLOAT32.epsilon
    if e.zone != EVERYWHERE or e.trial.limits.width != FLOAT64 or not 0.03 < typical < 3:
        return None
    return Guess(
        "float32", "a step in float32, or a 7-digit constant; if it is meant, declare float32"
    )


def _wrong_quadrant(e: Evidence) -> Guess | None:
    target = e.trial.signature.target
    if e.zone != EVERYWHERE or not target or not target.euler:
        return None
    outer = e.grave.outputs[:, [target.euler.arguments[0], target.euler.arguments[2]]]
    if np.abs(outer).max() > (90 if target.degrees else math.pi / 2) * (1 + _SAME):
        return None
    return Guess(
        "quadrant", "atan or asin where atan2 is needed: outer angles never pass 90 degrees"
    )


def _one_branch(e: Evidence) -> Guess | None:
    if e.zone != EVERYWHERE or len(e.grave) < ENOUGH * 4 or not e.operation.is_conversion:
        return None
    for trait, name in zip(LARGEST, "wxyz", strict=True):
        if e.grave.having(trait).mean() > 0.97:
            return Guess(
                "one_branch", f"a slip in one branch's formula: the one where {name} is largest"
            )
    return None


def _inverse(e: Evidence) -> Guess | None:
    if not e.trial.signature.target:
        return None
    right, got = e.quaternions(e.grave[e.grave.errors > 100 * _SAME])
    if len(right.T) < ENOUGH or not _mostly(
        np.abs((right * CONJUGATE * got).sum(axis=0)) > 1 - _SAME**2
    ):
        return None
    return Guess("inverse", "a sign is dropped: what comes back is the inverse rotation")


def _by_zone(e: Evidence) -> Guess | None:
    words = {
        Trait.NEGATED: "q and -q are the same rotation, but only w >= 0 is handled",
        Trait.LARGE_ANGLE: "the input is assumed to be in the usual range, or is wrapped wrongly",
        Trait.BRANCH_BOUNDARY: "a tie falls between the branches' comparisons",
        Trait.SPECIAL_AXIS: "a sign, root or quotient is taken of a component that vanishes",
        Trait.ROUND_ANGLE: "an angle or its sign comes from acos or asin, or is snapped to a value",
    }.get(e.zone)
    return Guess("zone", words) if words and e.is_general else None


_Rule = Callable[[Evidence], Guess | None]
_RULES_FOR_FLAWS: list[_Rule] = [
    _unclamped,
    _division_by_zero,
    _unnormalised,
    _one_branch,
    _by_zone,
]
_RULES_FOR_ERRORS: list[_Rule] = [
    _long_way,
    _sign_lost,
    _threshold,
    _half_the_digits,
    _lock_branch,
    _cancellation,
    _special_branch,
    _single_precision,
    _wrong_quadrant,
    _one_branch,
    _inverse,
    _by_zone,
]
