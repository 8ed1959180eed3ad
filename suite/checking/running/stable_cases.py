"""Tells the cases that a function gets right from those in which rounding happens to favour it."""

from dataclasses import replace

import numpy as np

from ...model.spelling import narrow
from ..findings import FunctionRun
from ..probes import Probes
from ..subjects.interface import Subject
from .array_handling import failing

_COPIES, _ULPS = 48, 2
_MARGIN = 10  # by which a firm case stays short of an error


def stable_cases(subject: Subject, run: FunctionRun, probes: Probes) -> tuple[str, ...]:
    """Return the cases that stay right when their inexact numbers move; the most exact first."""
    cases = probes.inputs[: len(probes.case_ids)]
    if not len(cases):
        return ()
    width, is_inexact = run.limits.width, cases * 2 % 1 != 0
    steps = np.random.default_rng(0).integers(-_ULPS, _ULPS + 1, (_COPIES, *cases.shape))
    steps[0] = 0
    rows = narrow(np.vstack(cases * (1 + width.epsilon * steps * is_inexact)), width)
    reply = subject.call(run.function, run.sequence, rows)
    fails = np.ones(len(rows), bool)
    limits = replace(run.limits, tolerance=run.limits.wrong / _MARGIN)
    fails[: len(reply.outputs)] = failing(run, rows, reply, limits)
    stable = np.flatnonzero(~fails.reshape(_COPIES, -1).any(axis=0))
    stable = stable[np.argsort(is_inexact[stable].sum(axis=1), kind="stable")]
    return tuple(probes.case_ids[n] for n in stable)
