"""Judges one output with the mpmath oracle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from ...model.limits import Limits
from ...model.operations import Signature
from ...model.results import Numbers
from .outcomes import ProbeOutcome


@dataclass(frozen=True)
class Verdict:
    """The judgement of one output. If that is no rotation, `error` is NaN and `flaw` says why."""

    outcome: ProbeOutcome
    error: float
    flaw: str | None = None


def judge_exactly(signature: Signature, row: Floats, output: Floats, limits: Limits) -> Verdict:
    return _verdict(signature, tuple(row.tolist()), tuple(output.tolist()), limits)


@lru_cache(maxsize=512)  # the worst row of a batch comes again as the example of a finding
def _verdict(signature: Signature, given: Numbers, got: Numbers, limits: Limits) -> Verdict:
    if flaw := find_flaw(signature.target, got, limits):
        return Verdict(ProbeOutcome.NOT_A_ROTATION, math.nan, flaw)
    row = np.array(given)
    error = signature.operation.measure.exact_error(signature, row, list(got), limits)
    errors = np.maximum(np.array([error]) - signature.allowance(row[None], limits), 0.0)
    return Verdict(ProbeOutcome(int(limits.outcomes(errors)[0])), float(errors[0]))


def find_flaw(target: Form | None, output: Sequence[float], limits: Limits) -> str | None:
    """Say why these numbers are no rotation; None if they are one."""
    if not all(map(math.isfinite, output)):
        return "NaN" if any(map(math.isnan, output)) else "an infinite number"
    return target.representation.validity.exact_flaw(target, output, limits) if target else None
