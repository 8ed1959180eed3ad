"""Tells the convention of results, for inputs that were not chosen for the purpose."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...checking.conventions.detection import Detection, detect
from ...checking.findings import FunctionRun
from ...checking.judging import Limits, ProbeOutcome, judge
from ...checking.plans.functions import Reply
from ...checking.probes import Probes, Region
from ...checking.running.detecting import (
    DETECTION_PROBES,
    note_detection_failure,
    settle_convention,
)
from ...model.forms import CANONICAL_QUAT, all_forms
from ...model.operations import Signature
from ...model.readings import read
from ...model.representations import REPRESENTATIONS

_FEWEST_GENERIC_ROWS = 6  # with fewer, one wrong branch could pass for the convention
_NEARLY_ALL = 0.75  # special rotations fit many conventions, and some fail in any
_FITS = Limits(tolerance=0.01)  # whatever the width; a wrong convention is off by a radian or so


def recognise(run: FunctionRun, declared: Signature, probes: Probes, outputs: Floats) -> None:
    """Sets `run.detection`, or notes why no convention fits."""
    generic = np.flatnonzero(probes.regions == Region.UNIFORM)[:DETECTION_PROBES]
    is_telling = len(generic) >= _FEWEST_GENERIC_ROWS
    rows = generic if is_telling else np.arange(min(len(probes), DETECTION_PROBES))
    inputs, outputs, limits = probes.inputs[rows], outputs[rows], run.limits
    same_kind = is_same_kind(declared)
    is_found = is_telling and not same_kind and settle_convention(run, inputs, outputs, None, None)
    run.limits = limits  # printed results cannot show their width as a subject's do
    if is_found:
        return

    def fitting(signature: Signature) -> Bools:
        return _fitting(signature, inputs, outputs, run)

    as_declared = fitting(declared)
    rival = None if as_declared.all() else _best_fit(declared, inputs, outputs)
    as_rival = fitting(rival.signature) if rival else as_declared
    # Special rotations fit many conventions, so one that is not declared must fit them all.
    if rival and (as_rival.sum() > as_declared.sum() if is_telling else as_rival.all()):
        run.detection, row = rival, np.argmax(as_rival & ~as_declared)
        run.fitting_example = None if same_kind else (inputs[row], outputs[row])
    elif as_declared.any() or not is_telling:
        run.detection = Detection(_as_detected(declared))
    else:
        note_detection_failure(run, inputs, Reply(outputs))


def fits(signature: Signature, probes: Probes, outputs: Floats, run: FunctionRun) -> bool:
    """Whether nearly all of the first rows are about right under this convention."""
    rows = slice(DETECTION_PROBES)
    return bool(_fitting(signature, probes.inputs[rows], outputs[rows], run).mean() > _NEARLY_ALL)


def _fitting(signature: Signature, inputs: Floats, outputs: Floats, run: FunctionRun) -> Bools:
    limits = replace(_FITS, slack=run.limits.slack)
    outcomes = judge(signature, Probes.of(inputs, Region.UNIFORM), outputs, limits).outcomes
    return outcomes <= ProbeOutcome.PRECISION_LOSS


def is_same_kind(signature: Signature) -> bool:
    """From one spelling of a representation to another, which no declaration by kind describes."""
    operation = signature.operation
    return operation.is_conversion and operation.source_kind == operation.target_kind


def _as_detected(signature: Signature) -> Signature:
    """The same conversion as detection words it: an Euler formula or the result is the inverse."""
    source, target = signature.source, signature.target
    if not (source and target and signature.operation.is_conversion) or is_same_kind(signature):
        return signature
    inverted = source.passive != target.passive
    source, target = replace(source, passive=False), replace(target, passive=False)
    if inverted:
        source, target = (
            (source.inverted(), target) if source.euler else (source, target.inverted())
        )
    return Signature(signature.operation, source, target)


def _best_fit(declared: Signature, inputs: Floats, outputs: Floats) -> Detection | None:
    if not is_same_kind(declared):
        return next(iter(detect(declared.operation, inputs, outputs)), None)
    # Two sides of one kind cannot be told apart, so the inputs are taken to be read as declared.
    assert declared.source and declared.target
    if declared.source.kind not in REPRESENTATIONS:
        forms = [x for form in all_forms(declared.source.kind) for x in (form, form.inverted())]
        rivals = [replace(declared, target=form) for form in forms]
        probes = Probes.of(inputs, Region.UNIFORM)
        return Detection(min(rivals, key=lambda x: judge(x, probes, outputs, _FITS).outcomes.sum()))
    operation = Signature.conversion(CANONICAL_QUAT, declared.target).operation
    for fit in detect(operation, read(declared.source, inputs).T, outputs):
        if fit.signature.source == CANONICAL_QUAT:
            return Detection(replace(declared, target=fit.signature.target))
    return None
