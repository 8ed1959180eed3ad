"""Holds a function's Jacobians against the true derivatives. docs/checking.md has the rules."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from ....oracle import Answer
from ....oracle.notation import to_fraction
from ...base.arrays import Bools, Floats, Ints
from ...base.errors import InternalError
from ...model.derivatives import derivatives
from ...model.forms import Form, all_forms
from ...model.limits import Limits
from ...model.operations import Signature
from ...model.representations import KINDS
from ..probes import Probes, Region
from ..subjects.slopes import Slopes
from . import geometry
from .error_map import ErrorMap
from .judge import Verdicts, judge
from .outcomes import ProbeOutcome
from .tally import Failures, Tally, profile_of

# A derivative that changes by more than this part of its size within `_reach` is no
# well-conditioned problem.
_MOST_DRIFT = 0.25
# Beside a kink the slopes are moderate, even in degrees. Beside gimbal lock, or for the axis of a
# tiny turn, they grow without bound, and so may the gradient.
_STEEPEST_KINK = 200
_DOUBT_MARGIN = 2
_CLEARANCE = 10
_JUMP = 0.5  # of the largest rate; from q to -q, some number moves by 1 or more
_EXACT_STEP, _DIGITS = Fraction(1, 2**64), 50
_AGREEMENT = 0.5  # of a row's tolerance: how closely mpmath must bear out the expected rates
_Call: TypeAlias = Callable[[Floats], Floats]  # the function itself, on rows


def error_line(limits: Limits) -> float:
    """Return the error from which a gradient is wrong: the root of that for a result.

    A series that is cut where its error x^2 reaches the line has a slope that is off by x.
    """
    return math.sqrt(max(limits.wrong, limits.width.wrong))


def _reach(limits: Limits) -> float:
    """Return the distance over which a derivative must be steady to be judged.

    A function with right results may be the exact one for an input as far away as the line. And at
    d from the end of its range, the slope of an acos or asin is off by epsilon / d^2.
    """
    return max(limits.wrong, _CLEARANCE * math.sqrt(limits.width.epsilon / error_line(limits)))


@dataclass(frozen=True)
class GradientVerdicts(Verdicts):
    """For each row, its worst direction and the rates along it.

    `WRONG_ROTATION` stands for a wrong gradient here, and `NOT_A_ROTATION` for one that is not
    finite. An error is the largest difference between the rates, over `scales`.
    """

    ranks: Ints  # of those directions among the row's
    directions: Floats
    got: Floats
    expected: Floats
    scales: Floats
    fails_at_kink: Bools  # no derivative is asked for, but a finite gradient, and it has none


def judge_gradients(
    signature: Signature, probes: Probes, slopes: Slopes, limits: Limits, attached: Bools
) -> GradientVerdicts:
    """Judge each row's Jacobian, along the directions that move the `attached` input numbers."""
    inputs, line = probes.inputs, error_line(limits)
    values = judge(signature, probes, slopes.outputs, limits)
    true = derivatives(signature, inputs, slopes.outputs, limits, _reach(limits))
    is_right = values.asked & (values.outcomes <= ProbeOutcome.PRECISION_LOSS)
    is_ambiguous = signature.operation.ambiguity.is_ambiguous(signature, inputs, limits)
    asked = is_right & (true.drifts < _MOST_DRIFT) & ~is_ambiguous
    with np.errstate(all="ignore"):
        got = true.directions @ slopes.jacobians.swapaxes(1, 2)
        doubts = _DOUBT_MARGIN * (true.drifts + np.sqrt(values.errors))
        scales = true.sizes * np.maximum(doubts / line, 1.0)
        gaps = np.abs(got - true.rates).max(axis=2) / scales[:, None]
    gaps[~true.directions[..., attached].any(axis=2)] = 0.0
    is_finite = np.isfinite(slopes.jacobians).all(axis=(1, 2))
    errors = np.where(is_finite, gaps.max(axis=1), np.nan)
    outcomes: Ints = np.where(
        errors > line, ProbeOutcome.WRONG_ROTATION, ProbeOutcome.RIGHT
    ).astype(np.uint8)
    outcomes[~is_finite] = ProbeOutcome.NOT_A_ROTATION
    outcomes[list(slopes.faults)] = ProbeOutcome.EXCEPTION
    is_kink = is_right & ~asked & (is_ambiguous | (true.sizes < _STEEPEST_KINK))
    fails_at_kink = is_kink & (outcomes == ProbeOutcome.NOT_A_ROTATION)
    outcomes[~asked], errors[~asked] = ProbeOutcome.RIGHT, 0.0
    worst = np.arange(len(inputs)), gaps.argmax(axis=1)
    along = true.directions[worst], got[worst], true.rates[worst]
    return GradientVerdicts(outcomes, errors, asked, worst[1], *along, scales, fails_at_kink)


@dataclass(frozen=True)
class GradientTally:
    """What is kept of one function's gradients in one width."""

    limits: Limits
    attached: Bools
    tally: Tally
    error_map: ErrorMap
    # Of the probes of which something was asked, those that are a fair sample of their region:
    distances: Floats  # from each landmark, if they turn about no special axis
    uniform: int  # how many are uniformly random
    kinks: Failures | None  # where no derivative exists, and the gradient is not even finite


def tally_gradients(
    signature: Signature,
    probes: Probes,
    slopes: Slopes,
    limits: Limits,
    attached: Bools,
    call: _Call,
) -> GradientTally:
    verdicts = judge_gradients(signature, probes, slopes, limits, attached)
    failing = np.flatnonzero(verdicts.outcomes > ProbeOutcome.RIGHT)
    spared = _isolated(signature, probes.inputs, slopes.outputs, failing, limits, call)
    verdicts.asked[spared] = False
    verdicts.outcomes[spared] = ProbeOutcome.RIGHT
    verdicts.errors[spared] = 0
    asked, (distances, traits) = verdicts.asked, geometry.locate(signature, probes)
    labels, messages = np.full((2, len(probes)), None)
    labels[: len(probes.case_ids)] = probes.case_ids
    messages[list(slopes.faults)] = [fault.message for fault in slopes.faults.values()]
    judged = probes.inputs, slopes.outputs, verdicts.outcomes, verdicts.errors
    where = probes.regions, probes.noisy, distances, traits
    every = Failures(*judged, *where, np.ones(len(probes), np.int64), labels, messages)
    of_asked = Verdicts(verdicts.outcomes[asked], verdicts.errors[asked], asked[asked])
    tally = Tally(int(asked.sum()), profile=profile_of(signature, probes[asked], of_asked))
    tally.failures = every[verdicts.outcomes > ProbeOutcome.RIGHT] or None
    uniform = int((probes.regions[asked] == Region.UNIFORM).sum())
    generic = asked & ~every.having(geometry.Trait.SPECIAL_AXIS)
    results = verdicts.outcomes, verdicts.errors
    error_map = ErrorMap.of((distances, traits), *results, limits.width, probes.case_ids)[asked]
    kinks = every[verdicts.fails_at_kink]
    kinks.outcomes[:], kinks.errors[:] = ProbeOutcome.NOT_A_ROTATION, np.nan
    return GradientTally(
        limits, attached, tally, error_map, distances[generic], uniform, kinks or None
    )


def _isolated(
    signature: Signature, inputs: Floats, outputs: Floats, rows: Ints, limits: Limits, call: _Call
) -> Ints:
    """Return those of `rows` at which the function jumps to another spelling on every side.

    A quaternion's logarithm does so at -1. It has no derivative there, not even from one side.
    """
    if not len(rows):
        return rows
    true = derivatives(signature, inputs[rows], outputs[rows], limits, _reach(limits))
    left = np.arange(len(rows))
    for steps in _reach(limits) * np.vstack([x * true.directions.swapaxes(0, 1) for x in (1, -1)]):
        beside = call(inputs[rows[left]] + steps[left])
        left = left[: len(beside)]
        left = left[np.abs(beside - outputs[rows[left]]).max(axis=1) > _JUMP * true.sizes[left]]
        if not len(left):
            break
    return rows[left]


def spellings(signature: Signature, row: Floats, output: Floats, limits: Limits, n: int) -> Floats:
    """Return the output, and its negative if that is right too, with their rates along `n`."""
    rows, outputs = np.array([row, row]), np.array([output, -output])
    true = derivatives(signature, rows, outputs, limits, _reach(limits))
    values = judge(signature, Probes.of(rows, Region.SEARCH), outputs, limits)
    is_right = (values.outcomes <= ProbeOutcome.PRECISION_LOSS) & (true.drifts < _MOST_DRIFT)
    is_right[1] &= bool(signature.target and output.any())
    return np.asarray(np.stack([outputs, true.rates[:, n]], axis=1)[is_right] + 0.0)


def confirm_gradient(
    signature: Signature, row: Floats, output: Floats, verdict: GradientVerdicts, limits: Limits
) -> None:
    """Have mpmath confirm that the expected rates move the output as the exact result moves.

    `verdict` is of this row alone. Rotations and poses are compared as matrices.
    """
    direction, expected = verdict.directions[0], verdict.expected[0]
    if target := signature.target:
        smooth = _as_matrix(target)
        in_smooth = replace(signature, target=smooth)
        true = _exact_slope(lambda x: in_smooth.exact_answer(x, _DIGITS), row, direction)
        claimed = _exact_slope(lambda y: smooth.write(target.read(y), _DIGITS), output, expected)
    else:
        true = _exact_slope(lambda x: signature.exact_answer(x, _DIGITS), row, direction)
        claimed = expected
    if not np.abs(true - claimed).max() <= _AGREEMENT * error_line(limits) * verdict.scales[0]:
        raise InternalError(
            f"mpmath does not confirm the derivative of {signature.operation.name} at "
            f"{row.tolist()}. This is a fault in rotcheck, not in the subject: please report it."
        )


def _as_matrix(form: Form) -> Form:
    """Return the first form for the same thing with neither a singularity nor a choice of sign."""
    alike = (r for r in KINDS.values() if r.stands_for == form.representation.stands_for)
    return all_forms(next(r.name for r in alike if r.is_smooth and not r.has_either_sign))[0]


def _exact_slope(
    function: Callable[[list[Fraction]], Answer], row: Floats, along: Floats
) -> Floats:
    pairs = [(Fraction(x), Fraction(d) * _EXACT_STEP) for x, d in zip(row, along, strict=True)]
    ahead, behind = (function([x + sign * d for x, d in pairs]).values for sign in (1, -1))
    gaps = (to_fraction(a) - to_fraction(b) for a, b in zip(ahead, behind, strict=True))
    return np.array([float(gap / (2 * _EXACT_STEP)) for gap in gaps])
