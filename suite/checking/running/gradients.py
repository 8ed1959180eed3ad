"""Has the gradients of a function of tensors judged in each width, and its results in float32."""

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.limits import Limits
from ...model.operations import Operation
from ...model.results import BAD_GRADIENT
from ...model.widths import FLOAT32, FLOAT64
from ..findings import FunctionRun, Incident
from ..judging import ProbeOutcome, judge
from ..judging.gradients import tally_gradients
from ..probes import Layout, Probes, ProbeSupply, Region
from ..subjects.interface import Subject
from ..subjects.slopes import Slopes, differentiate
from .calling import run_probes

# Probes besides the cases: fewer if each is a call of its own, or there are many sequences or
# rotations; and fewest if mpmath has to work out each of their dozens of neighbours.
_PROBES, _SLOW_PROBES, _ORACLE_PROBES = 1500, 400, 24
_FEW = 3
_LARGEST = 1e4  # of an input number: kilometres, or a thousand turns
_TOPIC = "gradients"


def check_gradients(subject: Subject, supply: ProbeSupply, run: FunctionRun) -> None:
    """Judge the gradients in the function's own width, then in float32, on unseeded probes."""
    own = run.limits
    obstacle = _check_in(subject, supply, run, own)
    if not obstacle and own.width == FLOAT64:
        _check_in(subject, supply, run, Limits(FLOAT32, max(own.wrong, FLOAT32.wrong)))
    widths = " and ".join(tally.limits.width.name for tally in run.gradients)
    run.facts[_TOPIC] = f"not judged: {obstacle}" if obstacle else f"judged in {widths}"


def _check_in(
    subject: Subject, supply: ProbeSupply, run: FunctionRun, limits: Limits
) -> str | None:
    """Judge the gradients in one width. Return why there are none at all, if there are none."""
    function, probes = run.function_in(limits), _probes(supply, run, limits)
    slopes = differentiate(subject, function, run.sequence, probes.inputs)
    ordinary = np.flatnonzero(probes.regions == Region.UNIFORM).tolist()
    answered = [row for row in ordinary if row not in slopes.faults]
    if not answered:  # only the kind of fault, since a fact must not change with a line number
        fault = slopes.faults[ordinary[0]]
        return fault.message.partition(":")[0] if fault.kind == "exception" else fault.kind
    attached = _attached(function.operation, slopes, answered)
    if not attached.all():
        run.note(_detachment(function.operation, attached))

    def call(rows: Floats) -> Floats:
        return subject.call(function, run.sequence, rows).outputs

    run.gradients.append(tally_gradients(run.signature, probes, slopes, limits, attached, call))
    if limits != run.limits:
        _check_results(subject, run, probes, slopes, limits)
    return None


def _check_results(
    subject: Subject, run: FunctionRun, probes: Probes, slopes: Slopes, limits: Limits
) -> None:
    """Judge plain calls in a narrower width, if the results beside the gradients show a need.

    That saves compiling a plain call for a function that is right.
    """
    if (judge(run.signature, probes, slopes.outputs, limits).outcomes > ProbeOutcome.RIGHT).any():
        run.narrowed = FunctionRun(run.function_in(limits), run.sequence, limits, run.detection)
        run_probes(subject, run.narrowed, probes)


def _probes(supply: ProbeSupply, run: FunctionRun, limits: Limits) -> Probes:
    function, signature, operation = run.function, run.signature, run.function.operation
    is_quick = function.batch and max(len(function.sequences), len(operation.takes)) <= _FEW
    count = _PROBES if is_quick else _SLOW_PROBES
    count = count if operation.has_bulk else _ORACLE_PROBES
    probes = supply.unseeded(Layout.of(signature, limits.width), count)
    is_moderate = np.abs(probes.inputs).max(axis=1) < _LARGEST
    return probes.only(np.flatnonzero(is_moderate & signature.is_fair(probes.inputs, limits.width)))


def _attached(operation: Operation, slopes: Slopes, ordinary: list[int]) -> Bools:
    """Return which input numbers belong to an argument that gets any gradient at all."""
    felt = np.asarray(slopes.jacobians[ordinary].any(axis=(0, 1)))
    return np.concatenate([np.full(len(felt[part]), felt[part].any()) for part in operation.slices])


def _detachment(operation: Operation, attached: Bools) -> Incident:
    """Return the incident for arguments without a gradient: a warning, as that may be meant."""
    sides = zip(operation.takes, operation.slices, strict=True)
    nouns = dict.fromkeys(quantity.noun for quantity, part in sides if not attached[part].any())
    return Incident(
        BAD_GRADIENT,
        "warning",
        f"passes no gradient to its {' or '.join(nouns)}",
        likely="the result is detached, or is built anew from plain numbers",
        topic="detached",
    )
