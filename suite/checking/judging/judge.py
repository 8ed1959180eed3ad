"""Judges a table in bulk, and leaves to mpmath whatever the bulk judge cannot settle."""

import math
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.errors import InternalError
from ...bulk import ERROR_BOUND, RELATIVE_ERROR_BOUND, blocks
from ...model.limits import Limits
from ...model.operations import Signature
from ..probes import Probes
from .bulk_judge import measure
from .exact_judge import Verdict, judge_exactly
from .outcomes import ProbeOutcome


@dataclass(frozen=True)
class Verdicts:
    """An `ProbeOutcome` and an error for each row; the error is NaN where there is no rotation."""

    outcomes: Ints
    errors: Floats
    asked: Bools  # where nothing is asked, whatever a function does is right


def judge(signature: Signature, probes: Probes, outputs: Floats, limits: Limits) -> Verdicts:
    """Return the outcome and the error of each output."""
    verdicts = Verdicts(*(np.empty(len(probes), kind) for kind in (np.uint8, float, bool)))
    for rows, truth in zip(blocks(len(probes)), probes.truths(signature), strict=True):
        inputs, results = probes.inputs[rows], outputs[rows]
        measures = measure(signature, inputs, truth, results, limits)
        errors, outcomes = verdicts.errors[rows], verdicts.outcomes[rows]
        errors[:] = np.where(measures.flawed, np.nan, measures.errors)
        outcomes[:] = np.where(
            measures.flawed, ProbeOutcome.NOT_A_ROTATION, limits.outcomes(errors)
        )
        doubtful = measures.doubtful
        for line in (limits.right, limits.wrong):
            doubtful |= np.abs(errors - line) <= uncertainty(line)
        verdicts.asked[rows] = asked = signature.operation.domain.is_asked(signature, truth, limits)
        outcomes[~asked], errors[~asked] = ProbeOutcome.RIGHT, 0.0
        for row in np.flatnonzero(doubtful & asked):
            verdict = judge_exactly(signature, inputs[row], results[row], limits)
            outcomes[row], errors[row] = verdict.outcome, verdict.error
    return verdicts


def uncertainty(error: float) -> float:
    """Return the most by which the bulk judge can be off on an error of this size."""
    return ERROR_BOUND + RELATIVE_ERROR_BOUND * error


def confirm(
    signature: Signature, row: Floats, output: Floats, limits: Limits, claimed_error: float
) -> Verdict:
    """Return mpmath's verdict on a row that the bulk judge has judged. The two must agree."""
    verdict = judge_exactly(signature, row, output, limits)
    if math.isnan(verdict.error) and math.isnan(claimed_error):
        return verdict
    # What was measured includes the allowance, and a free axis subtracts two small angles.
    measured = verdict.error + float(np.max(signature.allowance(row[None], limits)))
    if (target := signature.target) and target.representation.validity.has_free_axis(
        target, output[None], limits
    ):
        measured += limits.zero_angle
    if not abs(verdict.error - claimed_error) <= uncertainty(measured):
        raise InternalError(
            f"the bulk judge ({claimed_error!r}) and mpmath ({verdict.error!r}) disagree on "
            f"{signature.operation.name} from {signature.source} to {signature.target}, input "
            f"{row.tolist()}, output {output.tolist()}. This is a fault in rotcheck, not in the "
            "subject: please report it."
        )
    return verdict
