"""The rules of judging, on outputs whose error is known by construction."""

import math

import numpy as np
import pytest

from rotcheck.suite import check
from rotcheck.suite.base.errors import InternalError
from rotcheck.suite.checking.judging import Limits, ProbeOutcome, bulk_judge, judge
from rotcheck.suite.checking.judging.exact_judge import judge_exactly
from rotcheck.suite.checking.probes import Probes, Region
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.model.operations import OPERATIONS, Signature
from zoo import plain

S = math.sqrt(0.5)
RIGHT, LOSS, WRONG, FLAWED = list(ProbeOutcome)[:4]


def signature(text):
    first, _, second = text.partition(" ")
    if first in OPERATIONS:
        return Signature.on(OPERATIONS[first], parse_form("quat:wxyz"))
    return Signature.conversion(parse_form(first), parse_form(second))


@pytest.mark.parametrize(
    ("what", "given", "got", "outcome", "error"),
    [
        ("rotvec quat:wxyz", [0, 0, 0], [-1, 0, 0, 0], RIGHT, 0),
        ("rotvec quat:wxyz", [0, 0, 0], [1, 1e-9, 0, 0], LOSS, 2e-9),
        ("rotvec quat:xyzw", [0, 0, 0], [1, 0, 0, 0], WRONG, math.pi),
        ("rotvec quat:wxyz", [0, 0, 0], [1.001, 0, 0, 0], FLAWED, None),
        ("rotvec quat:wxyz", [0, 0, 0], [0, 0, 0, 0], FLAWED, None),
        ("rotvec quat:wxyz", [0, 0, 0], [1, 0, math.inf, 0], FLAWED, None),
        ("rotvec matrix", [0, 0, 0], [1, 0, 0, 0, 1, 0, 0, 0, -1], FLAWED, None),
        ("rotvec matrix", [0, 0, 0], [1, 1e-3, 0, 0, 1, 0, 0, 0, 1], FLAWED, None),
        # Any triple at lock, and whole turns.
        ("quat:wxyz euler:zyx,intrinsic,deg", [1, 0, 1, 0], [77, 90, 437], RIGHT, 0),
        ("quat:wxyz euler:zyx,intrinsic,deg", [1, 0, 1, 0], [45, 90, -45], WRONG, math.pi / 2),
        # Any finite axis where there is no turn.
        ("quat:wxyz axis_angle", [1, 0, 0, 0], [0, 0, 0, 0], RIGHT, 0),
        ("quat:wxyz axis_angle", [-1, 0, 0, 0], [0, 0, 0, math.tau], RIGHT, 2.4492935982947064e-16),
        ("quat:wxyz axis_angle", [1, 0, 0, 0], [math.nan, 0, 0, 0], FLAWED, None),
        ("rotvec axis_angle", [0, 1e-9, 0], [1, 0, 0, 1e-9], RIGHT, 0),
        ("rotvec axis_angle", [0, 1e-8, 0], [1, 0, 0, 0], LOSS, 1e-8),
        ("rotvec axis_angle", [0, 1, 0], [0, 0, 0, 1], FLAWED, None),
        # A huge angle may be off by its own rounding, but by no more.
        ("rotvec rotvec", [0, 0, 1e9], [0, 0, 1e9 + 2**-23], RIGHT, 0),
        ("rotvec rotvec", [0, 0, 1e9], [0, 0, 1e9 + 1], WRONG, 1 - 4e9 * 2**-52),
        ("rotvec rotvec", [0, 0, 1], [0, 0, 1 + 2**-23], LOSS, 2**-23),
        # A vector's error is relative.
        ("quat_rotate", [1, 0, 0, 0, 1024, 0, 0], [1024, 1, 0], WRONG, 2**-10),
        ("quat_rotate", [1, 0, 0, 0, 1, 0, 0], [1e300, 0, 0], WRONG, 1e300),
        # Opposite vectors: any turn that lands. Others: only the shortest.
        ("quat_between", [1, 0, 0, -1, 0, 0], [0, 0, 0.6, 0.8], RIGHT, 0),
        ("quat_between", [1, 0, 0, -1, 0, 0], [0, 1, 0, 0], WRONG, math.pi),
        ("quat_between", [1, 0, 0, 0, 1, 0], [0, S, S, 0], WRONG, math.pi),
        # Either arc only at half a turn.
        ("quat_slerp", [1, 0, 0, 0, 0, 0, 0, 1, 0.5], [S, 0, 0, -S], RIGHT, 0),
        ("quat_slerp", [1, 0, 0, 0, 0, 0, 0, 1, 0.5], [S, 0, 0, S], RIGHT, 0),
        ("quat_slerp", [1, 0, 0, 0, 1e-9, 0, 0, 1, 0.5], [S, 0, 0, -S], WRONG, math.pi - 1e-9),
    ],
)
def test_both_judges(what, given, got, outcome, error):
    given, got = np.array([given], float), np.array([got], float)
    exact = judge_exactly(signature(what), given[0], got[0], Limits())
    bulk = judge(signature(what), Probes.of(given, Region.CASE), got, Limits())
    assert exact.outcome == bulk.outcomes[0] == outcome
    expected = pytest.approx(math.nan if error is None else error, 1e-12, 1e-20, nan_ok=True)
    assert exact.error == expected
    assert bulk.errors[0] == expected


def test_an_error_on_the_line_is_left_to_mpmath():
    what, given = signature("rotvec rotvec"), np.zeros((2, 3))
    got = np.array([[0, 0, 1e-13], [0, 0, math.nextafter(1e-13, 1)]])
    assert judge(what, Probes.of(given, Region.CASE), got, Limits()).outcomes.tolist() == [0, 1]


def off_by(angle):
    nudge = plain.turn(0, angle)
    return {"rotvec_to_quat": lambda v: plain.quat_multiply(plain.rotvec_to_quat(v), nudge)}


@pytest.mark.parametrize(
    ("angle", "options", "verdict"),
    [
        (1e-14, {}, "pass"),
        (1e-9, {}, "warn"),
        (1e-9, {"strict": True}, "fail"),
        (1e-9, {"tolerance": 1e-10}, "fail"),
        (1e-14, {"tolerance": 5e-15}, "fail"),
        (1e-4, {}, "fail"),
        (1e-4, {"tolerance": 1e-3}, "warn"),
        (0.02, {}, "fail"),
    ],
)
def test_the_lines(angle, options, verdict):
    report = check(off_by(angle), samples=100, **options)
    assert report.verdict == verdict
    assert report.functions[0].worst_error == pytest.approx(angle, abs=3e-15)


def test_a_disagreement_between_the_judges_is_no_verdict(monkeypatch):
    real = bulk_judge.quat.angle_between
    monkeypatch.setattr(bulk_judge.quat, "angle_between", lambda a, b: real(a, b) + 1e-18)
    with pytest.raises(InternalError, match="disagree"):
        check(off_by(0), samples=100)
