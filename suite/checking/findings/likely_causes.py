"""Names the cause of a cluster, where the evidence supports one.

The source is never read, so each sentence says what was observed. A rule must account for the
worst failure, and says nothing rather than something that may not be so.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...base.wording import ORDINALS, brief
from ...model import spelling
from ...model.truth import evaluate
from ...model.widths import FLOAT32, FLOAT64
from ..judging import ProbeOutcome
from ..judging.geometry import LARGEST, Trait
from .evidence import LAST_BITS, SAMPLE, Evidence
from .experiments import sample_by_error
from .extent import ENOUGH
from .repairs import repair
from .zones import EVERYWHERE, SINGULAR

_MOST = 0.9  # a pattern must hold for this share of the failures
_SAME = 1e-3  # between unit quaternions; only gross patterns are matched this way
_DOMAIN_ERROR = re.compile(r"domain|in range|between -1|\bacos|\basin|arc(cos|sin)|sqrt", re.I)
_DIVISION_ERROR = re.compile(r"ZeroDivision|(by zero|encountered in \w* ?divide)", re.I)
_ROUNDINGS = 1000  # ulp: the most that rounding leaves in a difference
_BELOW_FLOAT32, _ABOVE_FLOAT32 = FLOAT32.epsilon / 4096, FLOAT32.epsilon * 64
_DECIMALS = range(1, 13)
_POWERS = {1: "", 2: " squared", 3: " cubed"}


@dataclass(frozen=True)
class LikelyCause:
    key: str
    words: str


def likely_cause(evidence: Evidence) -> LikelyCause | None:
    rules = (
        _RULES_FOR_ERRORS if evidence.outcome <= ProbeOutcome.WRONG_ROTATION else _RULES_FOR_FLAWS
    )
    return next(filter(None, (rule(evidence) for rule in rules)), None)


def _mostly(holds: ArrayLike) -> bool:
    return bool(np.size(holds)) and float(np.mean(np.asarray(holds))) >= _MOST


def _unclamped(evidence: Evidence) -> LikelyCause | None:
    """Recognise NaN or an exception only where a sine or cosine is 1 to within rounding."""
    if (
        not evidence.extent.is_singular
        or evidence.extent.distances(evidence.most_severe).max() > 10 * evidence.half_digits
    ):
        return None
    nan = np.isnan(evidence.most_severe.outputs)
    if not nan.any(axis=1).all():
        return None
    if evidence.error_message:
        fits = bool(_DOMAIN_ERROR.search(evidence.error_message))
        fits = fits and (evidence.passes_when_shorter or evidence.depends_on_last_bits)
    else:  # a division by zero would spoil an axis, and the exact input too
        angles = list(evidence.target.representation.angle_columns) if evidence.target else []
        is_angle = nan.shape[1] == 1 or _mostly(nan[:, angles].sum(axis=1) == 1)
        fits = bool(evidence.passes_when_shorter) and (
            is_angle or _mostly(evidence.most_severe.noisy)
        )
    words = "unclamped asin, acos or sqrt: rounding carries its argument out of range"
    shown = "; inputs a few ulp shorter give numbers" if evidence.passes_when_shorter else ""
    return LikelyCause("unclamped", words + shown) if fits else None


def _division_by_zero(evidence: Evidence) -> LikelyCause | None:
    if np.isfinite(evidence.most_severe.outputs).all() or not _DIVISION_ERROR.search(
        evidence.error_message
    ):
        return None
    return LikelyCause("division", f"it divides by zero ({evidence.error_message})")


def _known_mistake(evidence: Evidence) -> LikelyCause | None:
    """Recognise a mistake that the operation knows, if it explains most failures.

    It need not explain all: where it is itself ill-conditioned, it cannot be recognised.
    """
    tried, fits = sample_by_error(evidence.most_severe, SAMPLE // 2), []
    for row, output, error in zip(tried.inputs, tried.outputs, tried.errors, strict=True):
        mistake = evidence.operation.diagnosis.known_mistake(
            evidence.run.signature, row, output.tolist(), evidence.run.limits
        )
        if mistake and mistake[1] < _SAME * error:
            fits.append(mistake[0])
    return LikelyCause("mistake", min(fits, key=len)) if len(fits) > 0.6 * len(tried) else None


def _at_half_turn(evidence: Evidence) -> LikelyCause | None:
    if evidence.zone != Trait.HALF_TURN or not evidence.operation.is_conversion:
        return None
    gross = evidence.most_severe[evidence.most_severe.errors > 100 * _SAME]
    at = evidence.extent.exactly_at(gross)
    right, got = evidence.quaternions(gross[at] if at.any() else gross)
    place = "at" if at.any() else "near"
    if not _mostly(np.abs((right * got).sum(axis=0)) < math.cos(_SAME)):  # a translation is wrong
        return None
    if _mostly(np.abs(np.abs(right) - np.abs(got)).max(axis=0) < 10 * _SAME):
        words = f"sign lost {place} a half turn: the axis has the right sizes, but wrong signs"
        return LikelyCause("sign_lost", words)
    if _mostly(np.abs(got[0]) > 1 - _SAME) and evidence.is_general:
        return LikelyCause("half_turn_as_identity", f"{place} a half turn, the identity comes back")
    return None


def _threshold(evidence: Evidence) -> LikelyCause | None:
    """Recognise an error that falls abruptly, at a distance that was found by bisection."""
    if not (edge := evidence.edge):
        return None
    place, is_lock = evidence.extent.place.words, evidence.zone == Trait.GIMBAL_LOCK
    # There, a comparison with 0 or 1 acts as a threshold that nobody chose.
    is_rounding = 0.5 < edge.usual / evidence.half_digits < 2.5
    if _is_snapped(evidence, edge.farthest):
        words = f"anything within {edge} rad of {place} is treated as exactly that"
        if is_rounding:
            return LikelyCause("threshold", words)
        name = "lock threshold" if is_lock else "threshold"
        return LikelyCause("threshold", f"{name} too wide: {words}")
    branch = "lock" if is_lock else "small-angle" if evidence.zone == Trait.IDENTITY else "special"
    sort = "where a cosine rounds to 1" if is_rounding else f"such as that of a {branch} branch"
    inside, outside = brief(evidence.peak[0]), brief(edge.outside, 1)
    sizes = f"the error reaches {inside}, and just outside it is {outside}"
    return LikelyCause("edge", f"a threshold {edge} rad from {place}, {sort}: inside it {sizes}")


def _is_snapped(evidence: Evidence, width: float) -> bool:
    """Return whether inputs within `width` of the singularity are treated as being on it.

    The error is then as large as the distance, and a result near the singularity is on it.
    """
    if not width / 10 < evidence.peak[0] < 3 * width:
        return False
    if evidence.zone == Trait.GIMBAL_LOCK:
        return True
    is_within = evidence.peak[0] < 1.1 * width
    if not evidence.target:
        return is_within
    inside = evidence.all[(evidence.all.errors > evidence.peak[0] / 10) & (evidence.gaps < width)]
    right, got = evidence.result_gaps(inside)
    return _mostly(got <= right / 100) if _mostly(right < 2 * width) else is_within


def _power_law(evidence: Evidence) -> LikelyCause | None:
    """Recognise cancellation, or an epsilon in a divisor, from how the error falls off.

    Amplified rounding changes with the last bits of the input; a wrong term does not.
    """
    if not (law := evidence.law):
        return None
    tail = evidence.usual[
        evidence.extent.distances(evidence.usual)
        > max(evidence.worst_error_reach, _ROUNDINGS * evidence.epsilon)
    ]
    is_erratic = evidence.is_erratic(tail, LAST_BITS * evidence.epsilon)
    power = _POWERS.get(law.power, f" to the power {law.power}")
    size = f"the error is about {brief(law.factor, 1)} over the distance{power}"
    if law.factor > _ROUNDINGS * evidence.epsilon:
        words = f"{size}, and is not rounding: as from an epsilon added to a divisor"
        return LikelyCause("guard", words) if is_erratic is False else None
    if _is_angle_lost(evidence):
        words = "the angle itself loses half the digits, as through acos, asin or sqrt near 1"
        return LikelyCause("half_digits", f"cancellation: {words}; {size}")
    return LikelyCause("cancellation", f"cancellation: rounding is amplified, so that {size}")


def _is_angle_lost(evidence: Evidence) -> bool:
    """Return whether the angle from the singularity has lost half of its digits."""
    if (
        not evidence.target
        or not evidence.half_digits / 30 < evidence.peak[0] < 8 * evidence.half_digits
    ):
        return False
    worst = evidence.all[evidence.all.errors > evidence.peak[0] / 30]
    right, got = evidence.result_gaps(worst)
    is_near = _mostly(right < 100 * evidence.half_digits)
    return is_near and float(np.median(np.abs(got - right) / worst.errors)) > 0.3


def _rounded(evidence: Evidence) -> LikelyCause | None:
    outputs = evidence.all.outputs
    if evidence.zone != EVERYWHERE or len(np.unique(outputs)) < 4 * ENOUGH:
        return None
    decimals = next((n for n in _DECIMALS if (np.round(outputs, n) == outputs).all()), None)
    words = f"every number that comes back is rounded to {decimals} decimals"
    return LikelyCause("rounded", words) if decimals else None


def _slight_everywhere(evidence: Evidence) -> LikelyCause | None:
    """Recognise an approximation, or a step in float32, behind small errors everywhere.

    A float32 step shows only when the input moves by more than float32 can resolve.
    """
    if (
        evidence.zone != EVERYWHERE
        or evidence.run.limits.width != FLOAT64
        or evidence.extent.special_words
    ):
        return None
    ordinary = evidence.usual[~evidence.usual.having(sum(SINGULAR))]
    if len(ordinary) < ENOUGH or len(evidence.usual) < len(evidence.all) * 0.7:
        return None
    is_erratic = evidence.is_erratic(ordinary, _ABOVE_FLOAT32)
    if is_erratic is False and evidence.is_erratic(ordinary, 1e-3) is False:
        words = "as from an approximation, an added epsilon or a constant of few digits"
        return LikelyCause("systematic", f"not rounding: the error varies smoothly, {words}")
    has_its_size = 0.01 < float(np.median(ordinary.errors)) / FLOAT32.epsilon < 10
    is_widespread = evidence.all.weights.sum() > evidence.run.tally.probes / 4
    if not (is_erratic and has_its_size and is_widespread):
        return None
    words = "a step in float32, or one as coarse: the error moves in jumps of that size"
    return (
        LikelyCause("float32", words)
        if evidence.is_erratic(ordinary, _BELOW_FLOAT32) is False
        else None
    )


def _wrong_quadrant(evidence: Evidence) -> LikelyCause | None:
    if (
        evidence.zone != EVERYWHERE
        or not evidence.target
        or not evidence.target.euler
        or len(evidence.most_severe) < 4 * ENOUGH
    ):
        return None
    outer = evidence.most_severe.outputs[:, list(evidence.target.euler.arguments[::2])]
    if np.abs(outer).max() > (90 if evidence.target.degrees else math.pi / 2) * (1 + _SAME):
        return None
    words = "the outer angles never pass 90 degrees, as with atan or asin where atan2 is needed"
    return LikelyCause("quadrant", words)


def _one_branch(evidence: Evidence) -> LikelyCause | None:
    """Recognise failures only where one component of the quaternion is the largest.

    Small turns all have the largest w, so failures there must reach as far as a tie.
    """
    if (
        evidence.zone != EVERYWHERE
        or len(evidence.most_severe) < 4 * ENOUGH
        or not evidence.operation.is_conversion
    ):
        return None
    reaches_tie = evidence.most_severe.having(sum(LARGEST[1:])).any()
    for trait, name in zip(LARGEST, "wxyz", strict=True):
        if evidence.most_severe.having(trait).mean() > 0.97 and reaches_tie:
            words = f"it fails only where {name} is largest in the quaternion, as one branch would"
            mend = repair(evidence.run, evidence.most_severe)
            return LikelyCause("one_branch", f"{words}; {mend}" if mend else words)
    return None


def _repairable(evidence: Evidence) -> LikelyCause | None:
    if not (words := repair(evidence.run, evidence.most_severe)):
        return None
    second = evidence.most_severe.having(Trait.SECOND_POLE)
    is_one_pole = evidence.zone == Trait.GIMBAL_LOCK and len(set(second.tolist())) == 1
    return LikelyCause(words, f"one pole wrong: {words}" if is_one_pole else words)


def _one_angle(evidence: Evidence) -> LikelyCause | None:
    """Recognise Euler angles of which one is off, always the same, and the others are right."""
    form, failures = evidence.target, evidence.most_severe
    # At gimbal lock, both outer angles may rightly differ from the canonical ones.
    failures = sample_by_error(failures[~failures.having(Trait.GIMBAL_LOCK)], 4 * SAMPLE)
    if not form or not form.euler or len(failures) < ENOUGH:
        return None
    right = spelling.spell(form, evaluate(evidence.run.signature, failures.inputs).result)
    turns = (failures.outputs - right) / (2 * form.half_turn)
    radians = 2 * math.pi * np.abs(turns - np.rint(turns))
    is_right = radians < evidence.run.limits.right + _SAME * failures.errors[:, None]
    off = [n for n in range(3) if not _mostly(is_right[:, n])]
    if len(off) != 1:
        return None
    place, name = ORDINALS[off[0]], form.columns[off[0]]
    words = f"only the {place} angle, {name}, is off: the other two are right"
    return LikelyCause(f"only_{name}", words)


def _spelling(evidence: Evidence) -> LikelyCause | None:
    """Recognise rotations that pass when they are spelled the usual way."""
    source = evidence.run.signature.source
    if not (
        evidence.experimenter
        and source
        and evidence.operation.is_conversion
        and source.representation.probes.noncanonical
    ):
        return None
    rows = sample_by_error(evidence.most_severe, SAMPLE).inputs
    if evidence.zone == Trait.NEGATED:
        rows = spelling.with_signs(source, rows, -np.ones(len(rows)))
        words = "q and -q are the same rotation, but only w >= 0 is handled"
    elif evidence.zone == Trait.LARGE_ANGLE:
        rows = evidence.experimenter.narrowed(evidence.experimenter.moved(rows, rows, 0.0))
        words = "the same rotations pass when their numbers are in the usual range"
    else:
        return None
    passes = evidence.experimenter.judge(rows).outcomes == ProbeOutcome.RIGHT
    return LikelyCause("spelling", words) if _mostly(passes) else None


def _root_of_rounding(evidence: Evidence) -> LikelyCause | None:
    if (
        evidence.outcome != ProbeOutcome.PRECISION_LOSS
        or not 1 / 30 < evidence.all.errors.max() / evidence.half_digits < 8
    ):
        return None
    worst = evidence.usual[evidence.usual.errors > evidence.all.errors.max() / 100]
    if not evidence.is_erratic(worst, LAST_BITS * evidence.epsilon):
        return None
    words = "the error changes with the last bits of the input, and is the square root of rounding"
    return LikelyCause("root", f"half the digits are lost: {words}")


_Rule = Callable[[Evidence], LikelyCause | None]
_RULES_FOR_FLAWS: list[_Rule] = [
    _unclamped,
    _division_by_zero,
    _one_branch,
    _repairable,
    _rounded,
    _spelling,
]
_RULES_FOR_ERRORS: list[_Rule] = [
    _known_mistake,
    _at_half_turn,
    _wrong_quadrant,
    _one_branch,
    _repairable,
    _threshold,
    _power_law,
    _rounded,
    _one_angle,
    _slight_everywhere,
    _spelling,
    _root_of_rounding,
]
