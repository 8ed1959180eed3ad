"""Judges by behaviour: how well one call plan fits an operation."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from ...model.operations import Operation
from ...model.widths import FLOAT32, FLOAT64
from ..conventions.detection import Detection, detect, source_forms
from ..judging import Limits, ProbeOutcome, judge
from ..plans.calls import CallPlan, GivenUpError, Label
from ..plans.functions import Reply
from ..probes import Layout, Probes, ProbeSupply, Region
from ..probes.generic import detection_inputs

ROWS = 64
# Code with another purpose, such as a small-angle formula or a distance between quaternions rather
# than rotations, can be right for three in four of these rows.
_FULL_SHARE = 0.9
_ANY_FACTOR = 0.5  # but 1 or -1: a function that drops the sign of w does read it
_LIMITS = Limits(FLOAT32, tolerance=0.003)  # coarse formats pass; approximations do not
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
    label_forms: Mapping[Label, str] = field(default_factory=dict)  # what each label means
    unknown_labels: Mapping[Label, str] = field(default_factory=dict)  # with what it gives for each
    failure_on_special_input: str | None = None  # if it is such as a wrong call would have
    is_twin: bool = False  # a batch that is checked beside single rows

    @property
    def fits_fully(self) -> bool:
        return self.share >= _FULL_SHARE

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
        """Return the fit under the unit of the inputs that suits the plan best."""
        fits = []
        for source in source_forms(operation):
            fits.append(self._fit_in(plan, operation, label, source))
            if fits[-1].fits_fully or fits[-1].fault:
                break
        return max(fits, key=lambda fit: fit.rank)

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
        return [x.message for x in faults if x.kind != "exception" or _MISHANDLED.match(x.message)]

    def takes_vector_part(self, fit: Fit, operation: Operation) -> bool:
        """Return whether it never reads the last number, as if it took only x, y and z."""
        source = fit.detection and fit.detection.signature.source
        if not (source and len(operation.takes) == 1 and source.representation.has_either_sign):
            return False
        inputs = fit.inputs * np.r_[np.ones(source.size - 1), _ANY_FACTOR]
        try:
            reply = self._run(fit.plan, operation, next(iter(fit.labels), None), inputs)
        except GivenUpError:
            return False
        return np.array_equal(reply.outputs, fit.outputs, equal_nan=True)

    def _fit_in(
        self, plan: CallPlan, operation: Operation, label: Label | None, source: Form | None
    ) -> Fit:
        inputs = detection_inputs(operation, source, ROWS, FLOAT64)
        reply = self._run(plan, operation, label, inputs)
        outputs, labels = reply.outputs, (label,) if label else ()
        if reply.batch_fault or len(reply.faults) == len(inputs):
            fault = reply.batch_fault or reply.faults[0]
            return Fit(plan, inputs, outputs, fault=fault.message)
        key = operation.name, source, outputs.tobytes()
        if key not in self._judged:
            self._judged[key] = _judged(operation, source, inputs, outputs)
        detection, share = self._judged[key]
        is_mute = not detection and np.isfinite(outputs).all(axis=1).mean() < 0.5
        fault_text = next((x.message for x in reply.faults.values()), "returned NaN")
        return Fit(plan, inputs, outputs, detection, share, fault_text if is_mute else None, labels)


@cache
def _hard_inputs(layout: Layout) -> Floats:
    return ProbeSupply(0, ()).batch(layout, 0, ROWS).inputs


def _judged(
    operation: Operation, source: Form | None, inputs: Floats, outputs: Floats
) -> tuple[Detection | None, float]:
    if (outputs == outputs[0]).all():
        return None, 0.0
    detections = detect(operation, inputs, outputs, source.degrees if source else None)
    if not detections:
        return None, 0.0
    probes = Probes.of(inputs, Region.UNIFORM)
    verdicts = judge(detections[0].signature, probes, outputs, _LIMITS)
    return detections[0], float(np.mean(verdicts.outcomes <= ProbeOutcome.PRECISION_LOSS))
