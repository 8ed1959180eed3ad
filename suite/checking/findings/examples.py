"""The examples in a finding. Each is confirmed by mpmath, which also gives the right answer."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ....oracle import OracleError
from ....oracle.rounding import round_to_float
from ...base.arrays import Floats
from ...base.errors import InternalError
from ...model.operations import Signature
from ...model.results import SIDE_EFFECT, Example, Numbers
from ..judging import ProbeOutcome, confirm
from ..judging.exact_judge import judge_exactly
from ..judging.tally import Failures
from ..plans.functions import Mode
from ..plans.reproductions import Claim
from ..subjects.interface import Subject
from .function_run import FunctionRun

_FLOAT_DIGITS = 20
_WITHOUT_PROGRAM = ("nested", "empty")  # a reproducer knows only rows


def numbers(row: Floats | None) -> Numbers:
    return () if row is None else tuple(row.tolist())


def right_answer(signature: Signature, row: Floats) -> tuple[Numbers, bool]:
    """Return the exact result as floats, and whether it is the only one.

    It is empty where there is none, as for Euler rates at gimbal lock.
    """
    return _right_answer(signature, numbers(row))


@lru_cache(maxsize=512)  # a finding and its reproducer ask for the same rows
def _right_answer(signature: Signature, row: Numbers) -> tuple[Numbers, bool]:
    try:
        answer = signature.exact_answer(row, _FLOAT_DIGITS)
    except OracleError:
        return (), False
    return tuple(map(round_to_float, answer.values)), answer.unique


def confirmed_example(run: FunctionRun, failures: Failures, index: int) -> Example:
    row, output, message = failures.inputs[index], failures.outputs[index], failures.messages[index]
    error = None
    if message is None:  # something came back, so it was the bulk judge that found fault
        verdict = confirm(run.signature, row, output, run.limits, failures.errors[index])
        if verdict.outcome != failures.outcomes[index]:
            claimed = ProbeOutcome(failures.outcomes[index]).label
            raise InternalError(f"mpmath does not confirm {claimed} for the input {row.tolist()}")
        error, message = None if math.isnan(verdict.error) else verdict.error, verdict.flaw
    expected, unique = right_answer(run.signature, row)
    got = numbers(output) if failures.messages[index] is None else ()
    return Example(
        input=numbers(row), got=got, expected=expected, error=error, unique=unique, message=message
    )


def size_of(run: FunctionRun, example: Example) -> float | None:
    """Return the error; or, for finite numbers that are no rotation, their distance from one."""
    if example.error is not None or not example.got or not (form := run.signature.target):
        return example.error
    with np.errstate(all="ignore"):
        flaw = float(
            form.representation.validity.flaws(form, np.array([example.got]), run.limits)[0]
        )
    return flaw if math.isfinite(flaw) else None


def write_reproducer(
    subject: Subject | None,
    run: FunctionRun,
    kind: str,
    inputs: Floats,
    signature: Signature | None,
    *,
    mode: Mode = "plain",
    expected: Numbers = (),
) -> str | None:
    """Return a program that shows a finding, if there can be one.

    `expected` saves working out the answer again for a single row.
    """
    if not subject or mode in _WITHOUT_PROGRAM or kind == SIDE_EFFECT:
        return None
    limit = run.limits.right if kind == "precision_loss" else run.limits.wrong
    length = None
    if kind == "wrong_length":
        kind, length = "not_a_rotation", run.limits.right
    claim = Claim(kind, inputs, None, None, limit, mode)
    answers = [expected] if len(inputs) == 1 and expected else []
    if signature and not answers:
        answers = [right_answer(signature, row)[0] for row in inputs]
    if signature and all(answers):
        limit += float(np.max(signature.allowance(inputs, run.limits)))
        operation = signature.operation
        lands = operation.ambiguity.is_judged_by_inputs and bool(
            operation.ambiguity.is_ambiguous(signature, inputs, run.limits).any()
        )
        claim = Claim(kind, inputs, signature.target, np.array(answers), limit, mode, lands, length)
        scales = np.broadcast_to(operation.measure.scale(signature, inputs), np.shape(answers))
        claim = replace(claim, scales=scales)
    function = replace(run.function, batch=False) if mode == "unbatched" else run.function
    return subject.reproducer(function, run.sequence, claim)


def judged_example(
    run: FunctionRun, signature: Signature | None, row: Floats, output: Floats | None
) -> Example:
    """Return a row as an example, with the right answer and the error if `signature` is known."""
    example = Example(input=numbers(row), got=numbers(output))
    if not signature:
        return example
    expected, unique = right_answer(signature, row)
    example = replace(example, expected=expected, unique=unique)
    if output is None or not expected:
        return example
    verdict = judge_exactly(signature, row, output, run.limits)
    error = None if math.isnan(verdict.error) else verdict.error
    return replace(example, error=error, message=verdict.flaw)
