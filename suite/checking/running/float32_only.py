"""Recognises code for tensors that fails in float64 only because it has a constant in float32."""

import re
from collections.abc import Iterator, Sequence

from ...base.arrays import Floats
from ...model.widths import FLOAT64
from ..findings import FunctionRun, Incident

# PyTorch says Double and Float, or double and float, and JAX float64 and float32.
_BOTH_TYPES = re.compile(r"(?is)(?=.*\b(double|float64)\b)(?=.*\b(float|float32)\b)")


def mixes_widths(runs: Sequence[FunctionRun]) -> bool:
    """Return whether a function that we gave float64 tensors raised for meeting float32 ones."""
    function = runs[0].function
    return bool(function.arrays and not function.float_width and any(map(first_clash, runs)))


def note_refusal_of_float64(wide: FunctionRun, narrow: FunctionRun) -> None:
    """Note in the float32 run what the float64 one met.

    To refuse all float64 tensors is a fact. To refuse them on one branch is a trap, so a warning.
    """
    if not (clash := first_clash(wide)):
        return
    row, message = clash
    if not wide.detection:
        narrow.facts[f"{FLOAT64.name} input"] = "refused"
    elif wide.tally.failures and message in wide.tally.failures.messages:
        incident = Incident(
            "array_handling",
            "warning",
            "raises an exception for some float64 tensors",
            row[None],
            message=message,
            likely="they meet a float32 constant, so the function was judged in float32",
            fix="give the constant the argument's dtype",
            topic=FLOAT64.name,
            share=None,
            limits=wide.limits,
            function=wide.function,
        )
        narrow.note(incident)


def first_clash(run: FunctionRun) -> tuple[Floats, str] | None:
    """Return an input for which the function raised over the two widths, with the message."""
    return next((pair for pair in _exceptions(run) if _BOTH_TYPES.match(pair[1])), None)


def _exceptions(run: FunctionRun) -> Iterator[tuple[Floats, str]]:
    """Yield the inputs for which a plain call or a gradient raised, each with the message."""
    for incident in run.incidents:
        if incident.kind == "exception" and incident.inputs is not None:
            yield incident.inputs[0], str(incident.message)
    for tally in (run.tally, *(gradients.tally for gradients in run.gradients[:1])):
        if tally.failures:
            pairs = zip(tally.failures.inputs, tally.failures.messages, strict=True)
            yield from ((row, message) for row, message in pairs if message)
