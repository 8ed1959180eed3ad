"""How a function copes with other arrays than the usual ones, and with small batches."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.spelling import narrow
from ...model.widths import FLOAT32
from ..findings import FunctionRun, Incident
from ..judging import Limits, ProbeOutcome, Verdicts, judge
from ..plans.functions import FunctionInfo, Mode, Reply
from ..probes import Probes, Region
from ..subjects.interface import Subject
from .calling import note_mutation

_ROWS = 12
_SCALAR = 0.25  # stands beside integer arrays: it is no array, and 0 or 1 would test little
_ARRAY_WORDS: dict[Mode, str] = {
    "integer": "integer",
    "readonly": "read-only",
    "strided": "strided",
}
_SHAPE_WORDS: dict[Mode, str] = {
    "empty": "an empty batch",
    "unbatched": "a row without a batch",
    "nested": "a batch of batches",
}
_SHAPED_ROWS = 10  # as two batches of five: no size that a rotation has
# The sizes that code mistakes for one vector, one matrix or one quaternion.
_BATCH_SIZES = (1, 3, 4)
_VECTOR_COUNTS = (5, 3)  # for one rotation; three vectors can be mistaken for a matrix
_LARGEST_WHOLE_NUMBER = 400
_PROMOTED = Limits(FLOAT32, tolerance=1e-3)  # some libraries rightly make integers float32


@dataclass(frozen=True)
class CorrectRows:
    """Rows that a function gets right in a plain call, and what it gives for them."""

    inputs: Floats
    outputs: Floats

    def __len__(self) -> int:
        return len(self.inputs)

    def __getitem__(self, rows: slice) -> "CorrectRows":
        return CorrectRows(self.inputs[rows], self.outputs[rows])


def check_array_handling(
    subject: Subject, run: FunctionRun, inputs: Floats, generic: CorrectRows
) -> None:
    """Try other types, layouts and shapes of array than a plain call has.

    `inputs` are any probes, and `generic` ordinary ones that the function gets right.
    """
    modes = run.function.modes
    mutates = any(incident.kind == "mutation" for incident in run.incidents)
    for mode in _ARRAY_WORDS:
        # Writing to a read-only array is the mutation again.
        if mode in modes and not (mode == "readonly" and mutates):
            rows = _whole_numbers(subject, run, inputs) if mode == "integer" else generic[:_ROWS]
            _try_array(subject, run, rows, mode)
    if not (mutates or run.function.batch):  # the numbers of a batch are arrays anyway
        _try_changeable_arguments(subject, run, inputs[:: max(1, len(inputs) // (4 * _ROWS))])
    if run.function.batch:
        _try_batches(subject, run, generic)
    if "float32" in modes and len(generic):
        singles = narrow(generic.inputs[:_ROWS], FLOAT32)
        reply = subject.call(run.function, run.sequence, singles, "float32", valid=False)
        run.facts["float32 input"] = behaviour(run, singles, reply, Limits(FLOAT32), "accepted")


def _try_batches(subject: Subject, run: FunctionRun, generic: CorrectRows) -> None:
    """Try the sizes and shapes of batch that code mistakes for something else."""
    modes = run.function.modes
    for size in _BATCH_SIZES if "whole" in modes else ():
        summary = f"fails on a batch of exactly {size}, but not on the same rows in others"
        incident = Incident("batch_mismatch", "error", summary, mode="whole")
        if found := _try(subject, run, generic[:size], incident):
            run.note(found)
    for mode in _SHAPE_WORDS:
        if mode in modes and len(generic) >= _SHAPED_ROWS:
            _try_shape(subject, run, generic[:_SHAPED_ROWS], mode)
    if "broadcast" in modes:
        _try_one_rotation(subject, run, generic)


def failing(run: FunctionRun, rows: Floats, reply: Reply, limits: Limits) -> Bools:
    return _judged(run, rows, reply, limits).outcomes >= ProbeOutcome.WRONG_ROTATION


def _judged(run: FunctionRun, rows: Floats, reply: Reply, limits: Limits) -> Verdicts:
    probes = Probes.of(rows[: len(reply.outputs)], Region.UNIFORM)
    return judge(run.signature, probes, reply.outputs, limits)


def behaviour(run: FunctionRun, rows: Floats, reply: Reply, limits: Limits, if_right: str) -> str:
    """Say in a few words what became of rows that have a right answer."""
    if reply.faults:
        return refusal(reply)
    return "gives wrong results" if failing(run, rows, reply, limits).any() else if_right


def refusal(reply: Reply) -> str:
    fault = reply.faults[min(reply.faults)]
    words = {"exception": "refused", "crash": "crashes", "timeout": "hangs"}
    return words.get(fault.kind, "gives no result")


def _try_array(subject: Subject, run: FunctionRun, rows: CorrectRows, mode: Mode) -> None:
    """Try one sort of array. To refuse it is a warning, and a wrong answer for it an error."""
    words = f"{_ARRAY_WORDS[mode]} arrays"
    incident = Incident("array_handling", "warning", f"gives no result for {words}", mode=mode)
    if not (found := _try(subject, run, rows, incident)):
        return
    if found.output is None or found.inputs is None:
        if re.match(r"\w*(Error|Exception)", str(found.message)):
            found = replace(found, summary=f"raises an exception for {words}")
    elif mode == "integer" and not failing(run, found.inputs, Reply(found.output[None]), _PROMOTED):
        found = replace(found, summary=f"loses precision for {words}")
    else:
        found = replace(found, severity="error", summary=f"gives wrong results for {words}")
    run.note(replace(found, share=0.0, hits_exact_inputs=True) if mode == "integer" else found)


def _try_changeable_arguments(subject: Subject, run: FunctionRun, rows: Floats) -> None:
    """Look for changes that a plain call hides, as it passes floats, or lists that it has made.

    `angle *= 0.5` rebinds a float, but changes an array without axes.
    """
    function = run.function
    has_lone_number = () in function.operation.shapes
    callers: dict[Mode, FunctionInfo | None] = {
        "zero_dim": function.varied("zero_dim") or (function if has_lone_number else None),
        "lists": function.varied("lists"),
    }
    for mode, caller in callers.items():
        if caller and mode in function.modes:
            reply = subject.call(caller, run.sequence, rows, mode, valid=False)
            note_mutation(run, rows, reply, mode, caller)


def _try_shape(subject: Subject, run: FunctionRun, rows: CorrectRows, mode: Mode) -> None:
    """Try an unusual shape of batch. None is promised, so only a wrong answer is a finding."""
    summary = f"gives wrong results for {_SHAPE_WORDS[mode]}"
    found = _try(subject, run, rows, Incident("batch_mismatch", "warning", summary, mode=mode))
    if found and found.output is not None:
        run.note(found)
    else:
        run.facts[_SHAPE_WORDS[mode].partition(" ")[2]] = _shape_fact(found)


def _try_one_rotation(subject: Subject, run: FunctionRun, generic: CorrectRows) -> None:
    """Try one rotation with many vectors. To refuse that is a fact, and a wrong answer an error."""
    operation = run.function.operation
    turns_vectors = operation.gives is operation.takes[-1] and not operation.target_kind
    if not turns_vectors or len(generic) < max(_VECTOR_COUNTS):
        return
    rows = generic.inputs[: max(_VECTOR_COUNTS)].copy()
    rows[:, operation.slices[0]] = rows[0, operation.slices[0]]
    plain = subject.call(run.function, run.sequence, rows, "whole", valid=False)
    if failing(run, rows, plain, run.limits).any():
        return
    for count in _VECTOR_COUNTS:
        summary = f"gives wrong results for one rotation with {count} vectors"
        incident = Incident("batch_mismatch", "error", summary, mode="broadcast")
        found = _try(subject, run, CorrectRows(rows, plain.outputs)[:count], incident)
        if found and found.output is not None:
            run.note(replace(found, share=1.0))
            return
        run.facts.setdefault("one rotation, many vectors", _shape_fact(found))


def _shape_fact(found: Incident | None) -> str:
    """Say what became of a shape that got no wrong answer."""
    if not found:
        return "accepted"
    return "gives the wrong shape" if str(found.message).startswith("returned") else "refused"


def _try(
    subject: Subject, run: FunctionRun, right: CorrectRows, incident: Incident
) -> Incident | None:
    """Call in the incident's mode, and return it with the worst failure, if any row fails."""
    rows = right.inputs
    if not len(rows):
        return None
    is_whole = incident.mode in ("whole", "nested", "empty", "broadcast")
    reply = subject.call(run.function, run.sequence, rows, incident.mode, valid=False)
    if np.array_equal(reply.outputs, right.outputs):
        return None
    verdicts = _judged(run, rows, reply, run.limits)
    if not (bad := np.flatnonzero(verdicts.outcomes >= ProbeOutcome.WRONG_ROTATION).tolist()):
        return None
    sizes = np.nan_to_num(verdicts.errors, nan=np.inf)
    row = min(bad, key=lambda row: (row in reply.faults, -sizes[row]))
    fault = reply.faults.get(row)
    return replace(
        incident,
        inputs=rows if is_whole else rows[[row]],
        row=row if is_whole else 0,
        output=None if fault else reply.outputs[row],
        message=fault.message if fault else None,
        share=len(bad) / len(rows),
    )


def _whole_numbers(subject: Subject, run: FunctionRun, inputs: Floats) -> CorrectRows:
    """Return valid rows of integers that the function gets right as floats."""
    rows = inputs.copy()
    for quantity, part in run.function.operation.parts(rows):
        part[:] = np.rint(part) + 0.0 if quantity.shapes != ((),) else _SCALAR
    fair = run.signature.is_fair(rows, run.limits.width)
    rows = _distinct(rows[fair & (np.abs(rows).max(axis=1) < _LARGEST_WHOLE_NUMBER)])
    rows = rows[:: max(1, len(rows) // (2 * _ROWS))]
    if not len(rows):
        return CorrectRows(rows, rows)
    reply = subject.call(run.function, run.sequence, rows, valid=False)
    kept = np.flatnonzero(~failing(run, rows, reply, run.limits))
    return CorrectRows(rows[kept], reply.outputs[kept])


def _distinct(rows: Floats) -> Floats:
    """Return the distinct rows in order, like `np.unique`, which takes five times as long."""
    rows = rows[np.lexsort(rows.T[::-1])]
    return rows[np.flatnonzero((np.diff(rows, axis=0, prepend=np.nan) != 0).any(axis=1))]
