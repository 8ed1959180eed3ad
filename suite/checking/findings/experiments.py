"""Experiments on a function that has failed. No seed changes them, and no tally counts them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...model import codecs, spelling
from ...model.forms import Form
from ...model.quantities import PlainQuantity
from ...model.sampling.stream import Stream
from ...model.widths import FLOAT64
from ..judging import ProbeOutcome, judge
from ..judging.refusals import respell_refused
from ..judging.tally import Failures
from ..plans.functions import Mode, Reply
from ..probes import Probes, Region
from ..probes.generic import uniform_inputs
from ..subjects.interface import Subject
from .function_run import FunctionRun


class InterruptedExperimentError(Exception):
    """The subject died, so the experiment shows nothing."""


@dataclass(frozen=True)
class ExperimentResults:
    """The judged outputs of an experiment. `errors` are infinite where there is no rotation."""

    outputs: Floats
    outcomes: Ints
    errors: Floats
    fair: Bools


Hits: TypeAlias = Callable[[ExperimentResults], Bools]  # the rows that show one finding


@dataclass(frozen=True)
class Experimenter:
    """Makes inputs for one function, calls it on them, and judges what comes back."""

    subject: Subject
    run: FunctionRun

    @classmethod
    def of(cls, subject: Subject | None, run: FunctionRun) -> "Experimenter | None":
        """Return an experimenter, unless there is no subject or the function crashed or hung."""
        has_died = run.halted or run.tally.has_died
        return cls(subject, run) if subject and run.detection and not has_died else None

    def call(self, rows: Floats, mode: Mode = "plain") -> Reply:
        self.subject.renew_restarts()
        reply = self.subject.call(self.run.function, self.run.sequence, rows, mode)
        if len(reply.outputs) < len(rows):
            raise InterruptedExperimentError
        return reply

    def judge(self, rows: Floats) -> ExperimentResults:
        run = self.run
        rows, reply = respell_refused(
            run.signature, run.limits.width, rows, self.call(rows), self.call
        )
        verdicts = judge(run.signature, Probes.of(rows, Region.SEARCH), reply.outputs, run.limits)
        for row, fault in reply.faults.items():
            verdicts.outcomes[row] = ProbeOutcome.of_fault(fault.kind)
        errors = np.where(np.isnan(verdicts.errors), np.inf, verdicts.errors)
        fair = run.signature.is_fair(rows, run.limits.width)
        return ExperimentResults(reply.outputs, verdicts.outcomes, errors, fair & verdicts.asked)

    def uniform(self, count: int, key: str) -> Floats:
        """Return uniformly random inputs, of either sign where the form has a choice."""
        operation, source = self.run.function.operation, self.run.signature.source
        stream = Stream("lab", key)  # another name would draw other inputs
        rows = uniform_inputs(stream, count, self.run.signature, FLOAT64)
        for quantity, part in operation.parts(rows):
            if source and quantity is source.representation and quantity.has_either_sign:
                part[:] = spelling.with_signs(source, part, stream.signs(count))
        return self.narrowed(rows)

    def moved(self, rows: Floats, towards: Floats, fractions: Floats | float) -> Floats:
        """Move rows a fraction of the way to others. A rotation turns by about as many radians."""
        operation, source = self.run.function.operation, self.run.signature.source
        steps, parts = np.broadcast_to(fractions, len(rows)), []
        for (quantity, start), end in zip(operation.parts(rows), operation.slices, strict=True):
            if isinstance(quantity, PlainQuantity):
                parts.append(quantity.blended(start, towards[:, end], steps))
            else:
                assert source
                parts.append(_turned(source, start, towards[:, end], steps))
        return np.hstack(parts)

    def narrowed(self, rows: Floats) -> Floats:
        return spelling.narrow(rows, self.run.limits.width)

    def around(self, rows: Floats, fractions: Floats | float, key: str) -> ExperimentResults:
        """Move each row in a random direction, and judge the function there."""
        return self.judge(self.narrowed(self.moved(rows, self.uniform(len(rows), key), fractions)))


def _turned(form: Form, rows: Floats, towards: Floats, fractions: Floats) -> Floats:
    ends = (codecs.decode(form, part)[0] for part in (rows, towards))
    start, end = (quat.normalise(q[:4]) + q[4:] for q in ends)
    q = [a + (b - a) * fractions for a, b in zip(start, end, strict=True)]
    spelled = spelling.spell(form, q)
    if form.representation.has_either_sign:
        same = rounded(codecs.decode(form, spelled)[0][:4]) * rounded(q[:4])
        return spelling.with_signs(form, spelled, np.where(same.sum(axis=1) < 0, -1.0, 1.0))
    return spelled


def sample_by_error(failures: Failures, count: int) -> Failures:
    """Return at most `count` failures, spread evenly from the largest error to the smallest."""
    order = np.argsort(-np.nan_to_num(failures.errors), kind="stable")
    places = np.linspace(0, len(order) - 1, min(count, len(order)))
    return failures[order[places.astype(int)]]
