"""A function may refuse angles outside any range that covers all rotations."""

import math
import sys

import numpy as np
import pytest

from one_function import report_of
from zoo import plain

PI = math.pi
BEYOND, NEGATIVE = "angles outside the usual range", "negative angles"


def guarded(refuses, error=ValueError, function=plain.euler_to_quat):
    def euler_to_quat(angles):
        if refuses(*angles):
            raise error(f"the angles {angles} are out of range")
        return function(angles)

    return euler_to_quat


def refusals(report):
    return {topic for topic in (BEYOND, NEGATIVE) if topic in report.functions[0].facts}


@pytest.mark.parametrize(
    ("refuses", "topics"),
    [
        (lambda a, b, c: abs(b) > PI / 2, {BEYOND}),
        (lambda a, b, c: min(a, b, c) < 0, {BEYOND, NEGATIVE}),
        (lambda a, b, c: not (0 <= a < 2 * PI and abs(b) <= PI / 2), {BEYOND, NEGATIVE}),
        (lambda a, b, c: not (-PI < a <= PI and -PI <= c < PI), {BEYOND}),
    ],
)
@pytest.mark.parametrize("error", [ValueError, SystemExit])
def test_a_range_that_covers_all_rotations_is_a_fact(refuses, topics, error):
    report = report_of(guarded(refuses, error), samples=300)
    assert (report.verdict, report.functions[0].probes) == ("pass", 300)
    assert refusals(report) == topics


@pytest.mark.parametrize(
    ("refuses", "error", "kind"),
    [
        (lambda a, b, c: abs(b) > PI / 2, IndexError, "exception"),
        (lambda a, b, c: abs(b) >= PI / 2, ValueError, "exception"),
        (lambda a, b, c: abs(b) > 1.5, ValueError, "exception"),
        (lambda a, b, c: not 0 <= a <= PI, ValueError, "exception"),
        (lambda a, b, c: not 0 <= a <= PI, SystemExit, "crash"),
    ],
)
def test_an_accident_or_a_range_that_lacks_rotations_is_an_error(refuses, error, kind):
    report = report_of(guarded(refuses, error), samples=300)
    assert report.verdict == "fail"
    assert {finding.kind for finding in report.functions[0].findings} == {kind}


def test_a_fault_within_the_range_is_found():
    def mirrored_past_half_turn(angles):
        return plain.euler_to_quat(np.where([angles[0] > PI, 0, 0], -angles, angles))

    function = guarded(lambda a, b, c: not 0 <= a <= 2 * PI, function=mirrored_past_half_turn)
    finding = report_of(function, samples=300).causes[0].finding
    assert finding.kind == "wrong_rotation" and PI < finding.input[0] <= 2 * PI


def test_what_is_printed_before_a_refusal_is_no_finding():
    def euler_to_quat(angles):
        if abs(angles[1]) > PI / 2:
            print("the pitch is out of range")
            sys.exit(1)
        return plain.euler_to_quat(angles)

    assert report_of(euler_to_quat, samples=100).verdict == "pass"


@pytest.mark.parametrize(
    ("refuses", "verdict"),
    [(lambda v: np.linalg.norm(v) > PI, "pass"), (lambda v: v.min() < 0, "fail")],
)
def test_a_rotation_vector_has_no_spelling_but_the_shorter_one(refuses, verdict):
    def rotvec_to_quat(v):
        if refuses(v):
            raise ValueError("out of range")
        return plain.rotvec_to_quat(v)

    assert report_of(rotvec_to_quat, samples=300).verdict == verdict
