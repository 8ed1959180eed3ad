"""Looks for simpler and worse inputs that fail alike, and for the least call that shows one."""

import numpy as np

from ...base.arrays import Floats
from ...model.quantities import VectorQuantity
from ...model.sampling.stream import Stream
from ...model.spelling import narrow
from ..judging import ProbeOutcome, judge
from ..judging.tally import Failures, tally
from ..plans.functions import Mode
from ..probes import Probes, Region
from ..probes.recipes import hard_probes
from ..subjects.interface import Subject
from .experiments import Experimenter, sample_by_error
from .function_run import FunctionRun

_DIGITS = (1, 2, 3, 5, 8)
_NEGLIGIBLE = (0.0, 1e-12, 1e-4)  # numbers below these are tried as zero
_SHORTLIST = 40
_STARTS = 4
_AROUND = 200
_COMPANIONS = 60


def simplest_row(failures: Failures) -> int:
    """Return the row of the failure that takes the fewest characters to write."""
    return _by_simplicity(failures.inputs)[0]


def _by_simplicity(rows: Floats) -> list[int]:
    # Counting zeros, short and repeated numbers first spares printing thousands of rows.
    sizes = np.ascontiguousarray(np.sort(np.abs(rows), axis=1).T)
    long = np.round(sizes, 6) != sizes
    fresh = long[0] + (long[1:] & (sizes[1:] != sizes[:-1])).sum(axis=0)
    rough = (sizes != 0).sum(axis=0) + 2 * long.sum(axis=0) + 2 * fresh
    shortlist = np.argsort(rough, kind="stable")[:_SHORTLIST].tolist()
    return sorted(shortlist, key=lambda n: len(repr(rows[n].tolist())))


def shrink(subject: Subject, run: FunctionRun, failures: Failures, zone: int) -> Failures:
    """Return `failures`, all of one outcome, with those of their roundings that fail alike."""
    starts = failures.inputs[_by_simplicity(failures.inputs)[:_STARTS]]
    width = run.limits.width
    rows = np.unique([r for row in starts for r in _roundings(run, row)], axis=0) + 0.0
    rows = narrow(rows[run.signature.is_fair(rows, width)], width)
    if not len(rows):
        return failures
    reply = subject.call(run.function, run.sequence, rows, valid=False)
    probes = Probes.of(rows, Region.SEARCH)
    found = tally(run.signature, probes, reply.outputs, run.limits, reply.faults).failures
    if not found:
        return failures
    alike = (found.outcomes == failures.outcomes[0]) & (found.having(zone) | (not zone))
    return Failures.joined([failures, found[alike]])


def widened(experimenter: Experimenter, failures: Failures) -> Failures:
    """Return `failures` with more from around the worst. The new ones have no weight."""
    run, radii = experimenter.run, np.geomspace(experimenter.run.limits.right, 0.03, _AROUND)
    width = run.limits.width
    starts = np.repeat(sample_by_error(failures, 1).inputs, len(radii), axis=0)
    rows = experimenter.narrowed(
        experimenter.moved(starts, experimenter.uniform(len(radii), "widen"), radii)
    )
    reply, probes = experimenter.call(rows), Probes.of(rows, Region.SEARCH)
    more = tally(run.signature, probes, reply.outputs, run.limits, reply.faults).failures
    if not more:
        return failures
    more.weights[:] = 0
    alike = (more.outcomes == failures.outcomes.max()) & run.signature.is_fair(more.inputs, width)
    return Failures.joined([failures, more[alike]])


def _roundings(run: FunctionRun, row: Floats) -> list[Floats]:
    """Return the row with fewer digits, also with each unit vector brought back to length."""
    operation, results = run.function.operation, []
    for digits in _DIGITS:
        for negligible in _NEGLIGIBLE:
            short = np.array([float(f"{x:.{digits}g}") for x in row])
            short[np.abs(row) < negligible] = 0.0
            results.append(short.copy())
            for quantity, part in operation.parts(short[None]):
                if quantity.unit_columns:
                    _restore_unit_length(part[0, quantity.unit_columns])
                elif isinstance(quantity, VectorQuantity):
                    _restore_unit_length(part[0])
            results.append(short)
    return results


def _restore_unit_length(vector: Floats) -> None:
    largest = np.abs(vector).argmax()
    rest = float(np.square(np.delete(vector, largest)).sum())
    vector[largest] = np.copysign(np.sqrt(max(1 - rest, 0.0)), vector[largest])


def least_failing_call(subject: Subject, run: FunctionRun, row: Floats) -> Floats:
    """Return the row if it fails alone; with others if it fails among them; or else no rows."""
    if _first_fails(subject, run, row[None], "plain"):
        return row[None]
    if run.function.batch and "whole" in run.function.modes:
        companions = hard_probes(Stream("companions"), _COMPANIONS, run.layout).inputs
        for others in [*companions, companions]:
            rows = np.vstack([row, others])
            if _first_fails(subject, run, rows, "whole"):
                return rows
    return row[None][:0]


def _first_fails(subject: Subject, run: FunctionRun, rows: Floats, mode: Mode) -> bool:
    outputs = subject.call(run.function, run.sequence, rows, mode, valid=False).outputs
    if not len(outputs):
        return True
    verdicts = judge(run.signature, Probes.of(rows[:1], Region.SEARCH), outputs[:1], run.limits)
    return bool(verdicts.outcomes[0] != ProbeOutcome.RIGHT)
