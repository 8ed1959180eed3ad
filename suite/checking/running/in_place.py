"""Learns whether a function is right when its output argument is also one of its inputs."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.wording import ORDINALS
from ..findings import FunctionRun
from ..plans.functions import FunctionInfo, Reply, Variant
from ..subjects.interface import Subject
from .array_handling import failing, refusal

TOPIC = "in place"
_ROWS = 48  # from all regions, since only one branch may read what it has overwritten
_FIRST_ROWS = 4  # which go alone, so that a function that crashes does so only this often
_FEWEST_RIGHT = 0.5  # of the rows, when the output is a copy of the input


class InPlaceFailure(NamedTuple):
    """A call whose output is an input, and what became of it."""

    function: FunctionInfo  # that makes this call
    words: str  # such as "gives wrong results if the output is the first argument"
    row: Floats
    output: Floats | None


def try_in_place(subject: Subject, run: FunctionRun, inputs: Floats) -> list[InPlaceFailure]:
    """Note the fact, and return a failure for each argument that must not be the output."""
    rows, is_tried = inputs[:: max(1, len(inputs) // _ROWS)], False
    failures: list[InPlaceFailure] = []
    for variant in run.function.variants:
        if variant.purpose != "in_place" or not len(rows):
            continue
        control = run.function.varied("apart", variant.argument) or run.function
        reply = subject.call(control, run.sequence, rows, valid=False)
        right = rows[: len(reply.outputs)][~failing(run, rows, reply, run.limits)]
        if len(right) >= _FEWEST_RIGHT * len(rows):
            is_tried = True
            failures += filter(None, [_first_failure(subject, run, variant, right)])
    if is_tried:
        run.facts[TOPIC] = "; ".join(failure.words for failure in failures) or "accepted"
    return failures


def _first_failure(
    subject: Subject, run: FunctionRun, variant: Variant, right: Floats
) -> InPlaceFailure | None:
    function = run.function.varied(variant.purpose, variant.argument)
    assert function
    for rows in filter(len, np.split(right, [_FIRST_ROWS])):
        reply = subject.call(function, run.sequence, rows, valid=False)
        fails = np.flatnonzero(failing(run, rows, reply, run.limits)).tolist()
        if not fails:
            continue
        silent = [row for row in fails if row not in reply.faults]
        row = (silent or fails)[0]
        words = "gives wrong results" if silent else refusal(Reply(reply.outputs, reply.faults))
        if len(function.operation.parameters) > 1:
            words += f" if the output is the {ORDINALS[variant.argument]} argument"
        return InPlaceFailure(function, words, rows[row], reply.outputs[row] if silent else None)
    return None
