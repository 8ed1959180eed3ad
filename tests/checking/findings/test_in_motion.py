"""Differences, steps, rates, means, Jacobians and poses: sound code passes, faults are caught, and
frames and orders are named."""

import math

import numpy as np
import pytest

from one_function import before_and_after_mending
from rotcheck.suite import check
from rotcheck.suite.model.operations import OPERATIONS
from zoo import every_form, faulty_motion, moving, plain, posed, turning
from zoo.moving import SOUND

SWAP = [3, 4, 5, 0, 1, 2]


def alone(name, function, conventions=None, **options):
    subject = {name: function, "CONVENTIONS": conventions}
    (report,) = check(subject, **{"samples": 20} | options).functions
    return report


def turned(q, v):
    return np.asarray(plain.quat_rotate(q, v))


IN_THE_WORLD = {
    "quat_minus": lambda a, b: turned(b, moving.quat_minus(a, b)),
    "quat_integrate": lambda q, w, dt: plain.quat_multiply(plain.rotvec_to_quat(w * dt), q),
    "quat_rate": lambda q, w: np.divide(plain.quat_multiply([0, *w], q), 2),
    "matrix_rate": lambda m, w: moving.hat(w) @ m,
    "euler_omega": lambda e, r: turned(plain.euler_to_quat(e), moving.euler_omega(e, r)),
    "rotvec_jacobian": lambda v: moving.rotvec_jacobian(v).T,
    "twist_jacobian": lambda x: moving.twist_jacobian(-x),
}


def test_the_zoo_has_every_operation():
    assert {name for name, x in OPERATIONS.items() if not x.is_conversion} <= {
        *SOUND,
        *every_form.SOUND,
        *turning.SOUND,
        *posed.SOUND,
    }


def test_sound_code_gets_no_finding():
    report = check(SOUND, samples=200)
    assert [(f.name, x.summary, x.input) for f in report.functions for x in f.findings] == []
    assert {f.convention.frame for f in report.functions} == {"body", None}
    assert all(function.cases for function in report.functions)


@pytest.mark.parametrize(
    ("function", "kind", "place", "likely"),
    faulty_motion.FAULTS,
    ids=lambda x: getattr(x, "__name__", ""),
)
def test_faulty_code_is_caught(function, kind, place, likely):
    finding = alone(function.__name__, function, samples=600).findings[0]
    assert (finding.kind, finding.id.rpartition(":")[2]) == (kind, place)
    assert likely in (finding.likely or "")


@pytest.mark.parametrize("name", IN_THE_WORLD)
def test_a_swapped_frame_is_a_convention_until_the_other_is_declared(name):
    (finding,) = (report := alone(name, IN_THE_WORLD[name], {"frame": "body"})).findings
    assert report.convention.frame == "world"
    assert finding.id == "convention_mismatch:frame"
    assert finding.error > 0.01


@pytest.mark.parametrize("mean", ["geodesic", "linear"])
def test_each_mean_is_named(mean):
    report = alone("quat_mean", getattr(moving, f"{mean}_mean"), {"mean": mean})
    assert (report.verdict, report.convention.mean) == ("pass", mean)


def test_the_rate_of_a_passive_matrix_keeps_its_frame():
    report = alone("matrix_rate", lambda m, w: -moving.hat(w) @ m, {"matrix": "passive"})
    assert (report.verdict, report.convention.frame) == ("pass", "body")


def test_rates_in_degrees_have_one_unit():
    report = alone("euler_rate", lambda e, w: moving.euler_rate(np.radians(e), w))
    assert (report.verdict, report.convention.input_form) == ("pass", "euler:zyx,intrinsic,deg")


def test_nothing_is_asked_of_euler_rates_at_lock():
    def euler_rate(angles, omega):
        if abs(math.cos(angles[1])) < 5e-4:
            print("gimbal lock")
            raise ValueError("gimbal lock")
        return moving.euler_rate(angles, omega)

    assert [x.kind for x in alone("euler_rate", euler_rate, samples=300).findings] == ["prints"]


def test_either_logarithm_is_right_at_a_half_turn():
    def quat_minus(a, b):
        v = np.asarray(moving.quat_minus(a, b))
        return -v if np.linalg.norm(v) > math.pi - 1e-14 else v

    def pose_to_twist(t):
        angular = moving.pose_to_twist(t)[:3]
        angular *= -1 if np.linalg.norm(angular) > math.pi - 1e-14 else 1
        return np.r_[angular, moving.rotvec_jacobian_inverse(-angular) @ t[:3, 3]]

    report = check({"quat_minus": quat_minus, "pose_to_twist": pose_to_twist}, samples=300)
    assert report.verdict == "pass"


def test_every_layout_of_a_pose_is_named_and_held_to_its_declaration():
    subject = {
        "twist_to_pose": lambda x: moving.twist_to_pose(x[SWAP]).T,
        "pose_to_pq": lambda t: moving.pose_to_pq(t.T)[[4, 5, 6, 3, 0, 1, 2]],
        "pose_inverse": lambda t: moving.pose_inverse(t.T).T,
        "pose_multiply": lambda a, b: a @ b,  # which is the same in either layout
        "twist_jacobian": lambda x: moving.twist_jacobian(x[SWAP])[SWAP][:, SWAP],
    }
    report = check(subject, samples=20)
    found = {f.name: f.convention for f in report.functions}
    assert report.verdict == "pass"
    assert (
        found["twist_to_pose"].twist_order == found["twist_jacobian"].twist_order == "linear_first"
    )
    assert found["twist_to_pose"].output_form == found["pose_inverse"].input_form == "pose:rows"
    assert found["pose_to_pq"].output_form == "pq:xyzw_xyz"
    declared = check(subject, samples=2, expect=["twist:angular_first", "pose"], only="twist_to*")
    assert {x.id for x in declared.functions[0].findings} == {
        "convention_mismatch:twist_order",
        "convention_mismatch:pose_order",
    }


def test_a_reversed_product_of_poses_is_named():
    assert alone("pose_multiply", lambda a, b: b @ a).convention.inverted
    assert alone("pose_multiply", lambda a, b: b @ a, {"pose": "rows"}).verdict == "pass"


@pytest.mark.parametrize(
    "name",
    [
        "quat_minus__no_sign",
        "euler_rate__pitch_clamped",
        "twist_jacobian__series_cut_short",
        "twist_to_pose__turns_the_linear_part",
        "pq_to_twist__no_sign_in_the_linear_part",
    ],
)
def test_a_reproducer_fails_until_the_function_is_mended(name, tmp_path):
    worst, before, after = before_and_after_mending(
        tmp_path, "faulty_motion", name, "moving", samples=300, jobs=1
    )
    assert f"AssertionError: off by {worst.error:.3g}" in before.stderr
    assert after.returncode == 0, after.stderr
