"""How a function copes with other arrays than the usual ones, and with small batches."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.sampling.spelling import narrow
from ...model.widths import FLOAT32
from ..findings import Incident, Trial
from ..judging import Limits, Outcome, judge
from ..probes import Probes, Region
from ..subjects.model import Mode, Reply, Subject

_ROWS = 12
_ARRAY_WORDS: dict[Mode, str] = {
    "integer": "integer",
    "readonly": "read-only",
    "strided": "strided",
}
# The sizes that code mistakes for one vector, one matrix or one quaternion.
_BATCH_SIZES = (1, 3, 4)
_LARGEST_WHOLE_NUMBER = 400


def check_handling(subject: Subject, trial: Trial, inputs: Floats, generic: Floats) -> None:
    """`generic` are rows that the function gets right; `inputs` are any probes."""
    modes = subject.info.modes
    mutates = any(incident.kind == "mutation" for incident in trial.incidents)
    for mode in _ARRAY_WORDS:
        # Writing to a read-only array is the mutation again.
        if mode in modes and not (mode == "readonly" and mutates):
            rows = _whole_numbers(subject, trial, inputs) if mode == "integer" else generic[:_ROWS]
            summary = f"mishandles {_ARRAY_WORDS[mode]} arrays"
            _try(subject, trial, rows, Incident("array_handling", "warning", summary, mode=mode))
    if trial.function.batch and "whole" in modes:
        for size in _BATCH_SIZES:
            summary = f"fails on a batch of exactly {size}, but not on the same rows in others"
            _try(
                subject,
                trial,
                generic[:size],
                Incident("batch_mismatch", "error", summary, mode="whole"),
            )
    if "float32" in modes and len(generic):
        rows = narrow(generic[:_ROWS], FLOAT32)
        reply = subject.call(trial.function, trial.sequence, rows, "float32", valid=False)
        trial.facts["float32 input"] = fate(trial, rows, reply, Limits(FLOAT32), "accepted")


def failing(trial: Trial, rows: Floats, reply: Reply, limits: Limits) -> Bools:
    outputs = reply.outputs
    verdicts = judge(
        trial.signature, Probes.of(rows[: len(outputs)], Region.UNIFORM), outputs, limits
    )
    return verdicts.outcomes >= Outcome.WRONG_ROTATION


def fate(trial: Trial, rows: Floats, reply: Reply, limits: Limits, if_right: str) -> str:
    """What became of rows that have a right answer, in a few words."""
    if reply.faults:
        return refusal(reply)
    return "gives wrong results" if failing(trial, rows, reply, limits).any() else if_right


def refusal(reply: Reply) -> str:
    fault = reply.faults[min(reply.faults)]
    words = {"exception": "refused", "crash": "crashes", "timeout": "hangs"}
    return words.get(fault.kind, "gives no result")


def _try(subject: Subject, trial: Trial, rows: Floats, incident: Incident) -> None:
    """Notes `incident`, with its evidence, if some row fails in its mode."""
    if not len(rows):
        return
    reply = subject.call(trial.function, trial.sequence, rows, incident.mode, valid=False)
    if (bad := np.flatnonzero(failing(trial, rows, reply, trial.limits))).size:
        row, whole = int(bad[0]), incident.mode == "whole"
        fault = reply.faults.get(row)
        trial.note(
            replace(
                incident,
                inputs=rows if whole else rows[[row]],
                row=row if whole else 0,
                output=None if fault else reply.outputs[row],
                message=fault.message if fault else None,
            )
        )


def _whole_numbers(subject: Subject, trial: Trial, inputs: Floats) -> Floats:
    """Valid rows of integers that the function gets right as floats."""
    rows = inputs.copy()
    for quantity, part in trial.function.operation.parts(rows):
        part[:] = quantity.whole(part)
    fair = trial.signature.is_fair(rows, trial.limits.width)
    rows = np.unique(rows[fair & (np.abs(rows).max(axis=1) < _LARGEST_WHOLE_NUMBER)], axis=0)
    rows = rows[:: max(1, len(rows) // (2 * _ROWS))]
    if not len(rows):
        return rows
    reply = subject.call(trial.function, trial.sequence, rows, valid=False)
    return rows[np.flatnonzero(~failing(trial, rows, reply, trial.limits))]
