"""Tells the cases that a function gets right from those in which rounding happens to favour it."""

from dataclasses import replace

import numpy as np

from ...model.spelling import narrow
from ..findings import Trial
from ..probes import Probes
from ..subjects.interface import Subject
from .handling import failing

_COPIES, _ULPS = 48, 2
_MARGIN = 10  # by which a firm case stays short of an error


def firm_cases(subject: Subject, trial: Trial, probes: Probes) -> tuple[str, ...]:
    """Those that stay right when their inexact numbers move a little; the most exact first."""
    cases = probes.inputs[: len(probes.case_ids)]
    if not len(cases):
        return ()
    width, is_inexact = trial.limits.width, cases * 2 % 1 != 0
    steps = np.random.default_rng(0).integers(-_ULPS, _ULPS + 1, (_COPIES, *cases.shape))
    steps[0] = 0
    rows = narrow(np.vstack(cases * (1 + width.epsilon * steps * is_inexact)), width)
    reply = subject.call(trial.function, trial.sequence, rows)
    fails = np.ones(len(rows), bool)
    limits = replace(trial.limits, tolerance=trial.limits.wrong / _MARGIN)
    fails[: len(reply.outputs)] = failing(trial, rows, reply, limits)
    firm = np.flatnonzero(~fails.reshape(_COPIES, -1).any(axis=0))
    firm = firm[np.argsort(is_inexact[firm].sum(axis=1), kind="stable")]
    return tuple(probes.case_ids[n] for n in firm)
