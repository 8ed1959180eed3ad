"""The recipe for an operation: a few members are enough to probe, detect and judge it."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotcheck import oracle
from rotcheck.suite.checking.conventions.detection import detect
from rotcheck.suite.checking.judging import Limits, ProbeOutcome, judge
from rotcheck.suite.checking.probes import Layout
from rotcheck.suite.checking.probes.generic import detection_inputs
from rotcheck.suite.checking.probes.recipes import hard_probes
from rotcheck.suite.model.choices import Choice
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.model.name_patterns import NamePatterns
from rotcheck.suite.model.operations import Operation, Signature
from rotcheck.suite.model.operations.parts.measures import NumberMeasure
from rotcheck.suite.model.operations.parts.wording import OperationWording
from rotcheck.suite.model.quantities import VECTOR
from rotcheck.suite.model.sampling.stream import Stream
from rotcheck.suite.model.widths import FLOAT64

AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
XYZW = parse_form("quat:xyzw")


class TurnedAxis(Operation):
    """Where a rotation takes one of the coordinate axes."""

    verb = "axis"
    gives = VECTOR
    choices: ClassVar[Mapping[str, Choice]] = {"axis": Choice(tuple(AXES))}
    names = NamePatterns(r"forward|up")
    wording = OperationWording(given="{one}", result="the turned axis")
    measure = NumberMeasure()

    def exact(self, arguments, conventions, digits):
        return oracle.rotate(arguments[0], AXES[conventions.choices["axis"]], digits)


def up(rows):
    return Rotation.from_quat(rows).apply([0, 1, 0])


def test_its_forms_and_choices_are_detected():
    operation = TurnedAxis("quat")
    inputs = detection_inputs(operation, XYZW, 16, FLOAT64).copy()
    best = detect(operation, inputs, up(inputs))[0]
    assert best.signature == Signature.on(operation, XYZW, {"axis": "y"})
    assert best.choices == {"quat_order": "xyzw", "axis": "y"}


@pytest.mark.parametrize(
    ("decimals", "worst"), [(15, ProbeOutcome.RIGHT), (3, ProbeOutcome.WRONG_ROTATION)]
)
def test_it_is_judged_on_hard_probes(decimals, worst):
    signature = Signature.on(TurnedAxis("quat"), XYZW, {"axis": "y"})
    probes = hard_probes(Stream("new"), 60, Layout.of(signature, FLOAT64))
    outputs = np.round(up(probes.inputs), decimals)
    assert judge(signature, probes, outputs, Limits()).outcomes.max() == worst
