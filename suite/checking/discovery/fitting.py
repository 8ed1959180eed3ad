"""Judges by behaviour: how well one call plan fits an operation."""

import itertools
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from ...model.operations import Operation
from ...model.widths import FLOAT32, FLOAT64
from ..conventions.detection import Detection, constant_numbers, detect, source_forms
from ..judging import Limits, ProbeOutcome, judge
from ..judging.refusals import call_within_range
from ..plans.calls import CallPlan, GivenUpError, Label
from ..plans.functions import Fault, Reply
from ..probes import Layout, Probes, ProbeSupply, Region
from ..probes.generic import detection_inputs

ROWS = 64
# Code with another purpose, such as a small-angle formula or a distance between quaternions rather
# than rotations, can be right for three in four of these rows.
_FULL_SHARE = 0.9
_TRIVIAL_SHARE = 0.6  # over one end of a slerp; rounding may carry an arccosine past 1 for the rest
_ANY_FACTOR = 0.5  # but 1 or -1: a function that drops the sign of w does read it
_LIMITS = Limits(FLOAT32, tolerance=0.003)  # coarse formats pass; approximations do not
_FAILURES = ProbeOutcome.WRONG_ROTATION, ProbeOutcome.NOT_A_ROTATION
# What a function says when it was given the wrong container, or its result was looked for wrongly.
_MISHANDLED = re.compile(r"(Type|Attribute|Index|Key)Error")


@dataclass(frozen=True)
class Fit:
    plan: CallPlan
    inputs: Floats
    outputs: Floats
    detection: Detection | None = None
    share: float = 0.0  # of ordinary rotations for which it is right
    fault: str | None = None  # if it mostly gave no numbers
    labels: tuple[Label, ...] = ()
    faults: Sequence[Fault] = ()  # of the rows that have one
    label_forms: Mapping[Label, str] = field(default_factory=dict)  # what each label means
    unknown_labels: Mapping[Label, str] = field(default_factory=dict)  # with what it gives for each
    default_form: str | None = None  # of its angles without a label, if it can do without one
    heeds_labels: bool = False  # those that are spelled as its own give it other results
    failure_on_special_input: str | None = None  # if it is such as a wrong call would have
    is_twin: bool = False  # a batch that is checked beside single rows

    @classmethod
    def of_crash(cls, plan: CallPlan, operation: Operation, what: str) -> "Fit":
        inputs = detection_inputs(operation, source_forms(operation)[0], 1, FLOAT64)
        outputs = np.full((1, operation.gives.size), np.nan)
        labels = plan.labels[:1]
        return cls(plan, inputs, outputs, fault=what, labels=labels, faults=[Fault("crash", what)])

    @property
    def fits_fully(self) -> bool:
        return self.share >= _FULL_SHARE

    @property
    def may_be_mislaid(self) -> bool:
        """Whether it inverts a pose whose layout may be wrong, so that no translation is seen."""
        source = self.detection.signature.source if self.detection else None
        return bool(source and source.passive and _has_layouts(source))

    @property
    def rank(self) -> tuple[bool, float, bool]:
        return self.detection is not None, self.share, not self.fault

    def agrees_with(self, other: "Fit") -> bool:
        if self.outputs.shape != other.outputs.shape:
            return False
        return bool(np.allclose(self.outputs, other.outputs, FLOAT32.right, _LIMITS.right * 10))


class Fitter:
    def __init__(self, run: Callable[[CallPlan, Operation, Label | None, Floats], Reply]) -> None:
        self._run = run
        self._judged: dict[tuple[str, Form | None, bytes], tuple[Detection | None, float]] = {}

    def fit(self, plan: CallPlan, operation: Operation, label: Label | None = None) -> Fit:
        """Return the fit under the unit and layout of the inputs that suit the plan best."""
        fits = []
        for source in source_forms(operation):
            fits.append(fit := self._fit_in(plan, operation, label, source))
            is_refused = fit.fault and not _has_layouts(source)  # one may be the only valid one
            if (fit.fits_fully and not fit.may_be_mislaid) or is_refused:
                break
        return max(fits, key=lambda x: (x.rank, not x.may_be_mislaid, -constant_numbers(x.outputs)))

    def failures_on_special_inputs(self, fit: Fit, operation: Operation) -> list[str]:
        """Return the faults on hard inputs that suggest a wrong plan.

        A rare branch may need more of its arguments than the usual one does.
        """
        assert fit.detection
        inputs = _hard_inputs(Layout.of(fit.detection.signature, FLOAT64))
        try:
            reply = self._run(fit.plan, operation, next(iter(fit.labels), None), inputs)
        except GivenUpError:  # that is for the check to find
            return []
        faults = [fault for fault in reply.faults.values() if fault.kind != "stopped"]
        return [x.message for x in faults if _suggests_wrong_call(x)]

    def fails_on_hard_inputs(self, fit: Fit, operation: Operation) -> bool:
        """Return whether what fits ordinary inputs gives a wrong result, or none, for another."""
        if not fit.detection:
            return False
        signature = fit.detection.signature
        inputs = _hard_inputs(Layout.of(signature, FLOAT64))
        outputs = self._run(fit.plan, operation, None, inputs).outputs
        verdicts = judge(signature, Probes.of(inputs, Region.UNIFORM), outputs, _LIMITS)
        return bool(np.isin(verdicts.outcomes, _FAILURES).any())

    def takes_vector_part(self, fit: Fit, operation: Operation) -> bool:
        """Return whether it never reads the last number, as if it took only x, y and z."""
        source = fit.detection and fit.detection.signature.source
        if not (source and len(operation.takes) == 1 and source.representation.has_either_sign):
            return False
        inputs = fit.inputs * np.r_[np.ones(source.size - 1), _ANY_FACTOR]
        return self._gives_the_same(fit, operation, inputs)

    def ignores_an_argument(self, fit: Fit, operation: Operation) -> bool:
        """Return whether its results stay the same when one argument is taken from other rows."""
        ends = itertools.accumulate(map(math.prod, operation.shapes), initial=0)
        for start, stop in itertools.pairwise(ends):
            inputs = fit.inputs.copy()
            inputs[:, start:stop] = np.roll(inputs[:, start:stop], 1, axis=0)
            if self._gives_the_same(fit, operation, inputs):
                return True
        return False

    def misses_trivial_inputs(self, fit: Fit, operation: Operation) -> bool:
        """Return whether it is wrong where even namesakes agree, such as at a slerp's ends."""
        inputs = operation.diagnosis.trivial_inputs(operation, fit.inputs)
        if inputs is None or (outputs := self._outputs(fit, operation, inputs)) is None:
            return False
        return _share(operation, None, inputs, outputs)[1] < _TRIVIAL_SHARE

    def fits_if_declared(self, fit: Fit, operation: Operation) -> bool:
        """Return whether it fits fully under a choice that is never detected, as the long arc."""
        declarable = operation.declarable_choices
        choices = [(x, own) for x, own in declarable.items() if x not in operation.choices]
        variants = (operation.with_declared({x: word}) for x, own in choices for word in own.words)
        return any(_share(x, None, fit.inputs, fit.outputs)[1] >= _FULL_SHARE for x in variants)

    def _gives_the_same(self, fit: Fit, operation: Operation, inputs: Floats) -> bool:
        outputs = self._outputs(fit, operation, inputs)
        return outputs is not None and np.array_equal(outputs, fit.outputs, equal_nan=True)

    def _outputs(self, fit: Fit, operation: Operation, inputs: Floats) -> Floats | None:
        try:
            return self._run(fit.plan, operation, next(iter(fit.labels), None), inputs).outputs
        except GivenUpError:
            return None

    def _fit_in(
        self, plan: CallPlan, operation: Operation, label: Label | None, source: Form | None
    ) -> Fit:
        inputs = detection_inputs(operation, source, ROWS, FLOAT64)
        try:
            call = partial(self._run, plan, operation, label)
            inputs, reply = call_within_range(operation, source, inputs, call)
        except GivenUpError as error:
            error.plan = replace(plan, labels=(label,) if label else ())
            raise
        outputs, faults = reply.outputs, list(reply.faults.values())
        fit = Fit(plan, inputs, outputs, labels=(label,) if label else (), faults=faults)
        if reply.batch_fault or len(faults) == len(inputs):
            return replace(fit, fault=(reply.batch_fault or faults[0]).message)
        key = operation.name, source, inputs.tobytes() + outputs.tobytes()
        if key not in self._judged:
            is_constant = (outputs == outputs[0]).all()
            self._judged[key] = (
                (None, 0.0) if is_constant else _share(operation, source, inputs, outputs)
            )
        detection, share = self._judged[key]
        if not detection and np.isfinite(outputs).all(axis=1).mean() < 0.5:
            return replace(fit, fault=faults[0].message if faults else "returned NaN")
        return replace(fit, detection=detection, share=share)


def _has_layouts(form: Form | None) -> bool:
    return bool(form and form.representation.syntax.is_valid_in_one_order)


def _suggests_wrong_call(fault: Fault) -> bool:
    if fault.kind == "exception":
        return bool(_MISHANDLED.match(fault.message))
    return not fault.is_refusal


@cache
def _hard_inputs(layout: Layout) -> Floats:
    return ProbeSupply(0, ()).batch(layout, 0, ROWS).inputs


def _share(
    operation: Operation, source: Form | None, inputs: Floats, outputs: Floats
) -> tuple[Detection | None, float]:
    """Return the convention that fits best, and the share of rows that are right under it."""
    detections = detect(operation, inputs, outputs, source.degrees if source else None)
    if not detections:
        return None, 0.0
    probes = Probes.of(inputs, Region.UNIFORM)
    verdicts = judge(detections[0].signature, probes, outputs, _LIMITS)
    return detections[0], float(np.mean(verdicts.outcomes <= ProbeOutcome.PRECISION_LOSS))
