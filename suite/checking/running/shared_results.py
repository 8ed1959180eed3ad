"""Finds functions that return the same buffer each time, so that a call spoils the last result."""

import numpy as np

from ..findings import FunctionRun, Incident
from ..plans.functions import Mode
from ..subjects.interface import Subject
from .array_handling import CorrectRows, failing


def check_shared_result(subject: Subject, run: FunctionRun, generic: CorrectRows) -> None:
    """Note a result that is right when it is read at once, and wrong after one more call.

    A worker can wait with reading a result. Where a plan copies it, a variant makes both calls.
    """
    twice = run.function.varied("twice")
    mode: Mode = "plain" if twice else "late"
    if mode not in run.function.modes or run.function.arrays == "jax" or len(generic) < 2:
        return
    rows, right = generic.inputs[:2], generic.outputs[:2]
    reply = subject.call(twice or run.function, run.sequence, rows, mode, valid=False)
    if reply.faults or np.array_equal(reply.outputs, right):
        return
    # Both rows then hold the numbers of one and the same call, which came last.
    is_overwritten = (reply.outputs[0] == reply.outputs[1]) & (reply.outputs[0] != right[0])
    if not (is_overwritten.any() and failing(run, rows, reply, run.limits)[0]):
        return
    incident = Incident(
        "shared_result",
        "warning",
        "returns a result that its next call overwrites",
        rows[:1] if twice else rows,
        message="the result was right until the function was called again",
        mode=mode,
        fix="return a new array or object from each call, or let the caller pass one",
        function=twice,
    )
    run.note(incident)
