"""Single turns, cameras, relative rotations, powers, dual quaternions and scales: sound code
passes, faults are caught, and conventions are named."""

import math

import numpy as np
import pytest

from one_function import before_and_after_mending, report_of
from rotcheck.suite import check
from some_operations import SOME_OPERATIONS
from zoo import faulty_turning, moving, plain, posed, turning

SOUND = turning.SOUND | posed.SOUND


def alone(name, function, conventions=None, **options):
    options = {"samples": 60} | options
    (report,) = report_of(function, name, {"CONVENTIONS": conventions}, **options).functions
    return report


@pytest.mark.parametrize("zoo", [turning, posed], ids=["rotations", "poses"])
def test_sound_code_gets_no_finding(zoo):
    report = check(zoo.SOUND, samples=150)
    assert [(f.name, x.summary, x.input) for f in report.functions for x in f.findings] == []
    assert len(report.functions) == len(zoo.SOUND)
    assert all(function.cases for function in report.functions)


def test_each_sort_of_operation_has_a_fault():
    faulty = {x.__name__.partition("__")[0] for x, *_ in faulty_turning.FAULTS}
    verbs = {SOME_OPERATIONS[name].verb for name in SOUND.keys() & SOME_OPERATIONS.keys()}
    caught = {verb for verb in verbs for name in faulty if name.endswith(verb)}
    assert verbs - caught == {"multiply", "inverse", "rotate"}  # which other zoos have


@pytest.mark.parametrize(
    ("function", "kind", "place"), faulty_turning.FAULTS, ids=lambda x: getattr(x, "__name__", "")
)
def test_faulty_code_is_caught(function, kind, place):
    findings = alone(function.__name__, function, samples=600).findings
    assert (kind, place) in [(x.kind, x.id.rpartition(":")[2]) for x in findings[:2]]


def unity_look(forward, up):
    return turning.matrix_look(-forward, up)


def long_power(q, t):
    sine = math.hypot(*q[1:])
    return plain.axis_angle_to_quat(q[1:], 2 * t * math.atan2(sine, q[0])) if sine else q


@pytest.mark.parametrize(
    ("name", "function", "expected"),
    [
        ("quat_about", lambda a: plain.turn(2, math.radians(a)), {"axis": "z", "unit": "deg"}),
        ("vector_about", lambda v, a: turning.vector_about(v, -a), {"axis": "y", "inverted": True}),
        ("quat_turn", lambda q, a: plain.quat_multiply(plain.turn(0, a), q), {"frame": "world"}),
        ("quat_turn", lambda q, n, a: SOUND["quat_turn_about"](q, n, a), {"frame": "body"}),
        ("quat_angle", lambda q: SOUND["quat_angle"](q) / 2, {"angle": "half"}),
        ("quat_euler_angle", turning.yaw, {"sequence": "zyx", "place": "first"}),
        ("matrix_look", unity_look, {"axes": "+z/+y", "inverted": False}),
        ("pose_look", lambda *x: moving.pose_inverse(posed.pose_look(*x)), {"inverted": True}),
        ("pose_look", lambda e, d, up: posed.pose_of(unity_look(d, up), e), {"aim": "direction"}),
        ("quat_relative", lambda a, b: turning.quat_relative(b, a), {"inverted": True}),
        ("quat_power", long_power, {"arc": "long"}),
        ("mrp_rate_matrix", lambda p: 4 * SOUND["mrp_rate_matrix"](p), {"factor": "omitted"}),
        ("pose_slerp", posed.split_slerp, {"path": "split"}),
        (
            "pose_to_dq",
            lambda x: posed.pose_to_dq(x)[[1, 2, 3, 0, 5, 6, 7, 4]],
            {"output_form": "dq:xyzw"},
        ),
        (
            "affine_to_trs",
            lambda m: posed.affine_to_trs(m.T)[[7, 8, 9, 4, 5, 6, 3, 0, 1, 2]],
            {"input_form": "affine:rows", "output_form": "trs:srt_xyzw"},
        ),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_another_convention_is_named_and_passes(name, function, expected):
    report = alone(name, function)
    assert not report.findings
    assert expected.items() <= report.convention.flattened().items()


@pytest.mark.parametrize(
    ("name", "declared"),
    [
        ("quat_about", {"axis": "x"}),
        ("pose_slerp", {"path": "split"}),
        ("quat_look", {"axes": "+z/+y"}),
    ],
)
def test_a_declared_choice_is_held(name, declared):
    (finding,) = alone(name, SOUND[name], declared).findings
    assert finding.id == f"convention_mismatch:{next(iter(declared))}"


def test_nothing_is_asked_where_the_problem_is_ill_conditioned():
    def quat_look(forward, up):
        is_parallel = np.linalg.norm(np.cross(plain.unit(forward), plain.unit(up))) < 5e-4
        return turning.IDENTITY if is_parallel else turning.quat_look(forward, up)

    def quat_euler_angle(q):
        return 0.0 if math.hypot(*plain.quat_to_matrix(q)[:2, 0]) < 5e-4 else turning.yaw(q)

    report = check({"quat_look": quat_look, "quat_euler_angle": quat_euler_angle}, samples=600)
    assert [x.summary for function in report.functions for x in function.findings] == []


def test_a_look_that_needs_unit_vectors_may_say_so():
    function = faulty_turning.matrix_look__forward_as_given
    assert not alone("matrix_look", function, {"lengths": "unit"}).findings


def test_a_mirror_and_a_shear_are_facts_even_if_nonsense_must_be_refused():
    def affine_to_trs(m):
        if np.isnan(m).any():
            raise ValueError("NaN")
        return posed.affine_to_trs(m)

    report = alone("affine_to_trs", affine_to_trs, require=["refuses"])
    assert not report.findings
    assert report.facts["mirror"] == report.facts["shear"] == "accepted silently"


@pytest.mark.parametrize(
    ("name", "sound"),
    [
        ("quat_turn__dead_band", "turning"),
        ("quat_angle__acos", "turning"),
        ("quat_look__wide_guard", "turning"),
        ("dq_slerp__no_sign", "posed"),
        ("affine_to_trs__small_determinant", "posed"),
    ],
)
def test_a_reproducer_fails_until_the_function_is_mended(name, sound, tmp_path):
    worst, before, after = before_and_after_mending(
        tmp_path, "faulty_turning", name, sound, samples=300, jobs=1
    )
    assert f"AssertionError: off by {worst.error:.3g}" in before.stderr
    assert after.returncode == 0, after.stderr
