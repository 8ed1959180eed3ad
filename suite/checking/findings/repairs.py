"""Tries simple changes to wrong results, to see whether one of them makes them right."""

import itertools
from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats
from ...model.renumbering import renumbered
from ..judging import ProbeOutcome, judge
from ..judging.tally import Failures
from ..probes import Probes, Region
from .experiments import sample_by_error
from .extent import ENOUGH
from .function_run import FunctionRun

_TRIED = 24
_MOST_SWAPPED = 4  # columns; among more, some swap would fit by chance


def repair(run: FunctionRun, failures: Failures) -> str | None:
    """Return, in words, the first simple change that makes a sample of the failures right."""
    tried = sample_by_error(failures, _TRIED)
    if len(np.unique(tried.inputs, axis=0)) < ENOUGH or not np.isfinite(tried.outputs).all():
        return None
    changes = dict(_changes(run, tried.outputs))
    probes = Probes.of(np.tile(tried.inputs, (len(changes), 1)), Region.SEARCH)
    verdicts = judge(run.signature, probes, np.vstack(list(changes.values())), run.limits)
    errors = verdicts.errors.reshape(len(changes), -1)
    mended = verdicts.outcomes.reshape(errors.shape) <= ProbeOutcome.PRECISION_LOSS
    mended &= ~(errors > tried.errors / 100)
    return next((words for words, rows in zip(changes, mended, strict=True) if rows.all()), None)


def _changes(run: FunctionRun, outputs: Floats) -> Iterator[tuple[str, Floats]]:
    form, gives = run.signature.target, run.function.operation.gives
    names = form.columns if form else gives.columns
    ones = np.eye(len(names))
    yield "the result is not normalised: at unit length it is right", gives.at_unit_length(outputs)
    if form and (inverse := renumbered(outputs, form.inverted(), form)) is not None:
        yield "what comes back is the inverse rotation, as when a sign is lost", inverse
    for name, one in zip(names, ones, strict=True):
        yield f"with {name or 'its sign'} negated the result is right", outputs * (1 - 2 * one)
    for n in form.representation.angle_columns if form else ():
        assert form
        turned = outputs + form.half_turn * ones[n]
        yield f"with half a turn added to {names[n]} the result is right", turned
    if len(names) > _MOST_SWAPPED:
        return
    for i, j in itertools.combinations(range(len(names)), 2):
        swapped = outputs.copy()
        swapped[:, [i, j]] = outputs[:, [j, i]]
        yield f"with {names[i]} and {names[j]} swapped the result is right", swapped
