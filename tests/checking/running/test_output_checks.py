"""Results that are the right rotations and still amiss; and habits that are no faults."""

import math
import subprocess
import sys

import numpy as np
import pytest

from one_function import finding_of, findings_of, report_of
from rotcheck.suite import check
from zoo import faulty, plain

BATCH = {"BATCH": True}


@pytest.mark.parametrize(
    ("name", "function", "severity", "size"),
    [
        ("rotvec_to_quat", lambda v: plain.rotvec_to_quat(v) * (1 + 1e-9), "warning", 1e-9),
        ("rotvec_to_quat", lambda v: np.float32(plain.rotvec_to_quat(v) * 1.009), "warning", 9e-3),
        ("quat_to_matrix", lambda q: plain.quat_to_matrix(q) * (1 + 1e-9), "warning", 2e-9),
        ("rotvec_to_axis_angle", lambda v: (plain.unit(v + 1e-99) * 2, math.hypot(*v)), "error", 1),
    ],
)
def test_length_is_judged(name, function, severity, size):
    finding = finding_of(function, name, samples=200)
    assert (finding.kind, finding.severity, finding.exposure) == (
        "wrong_length",
        severity,
        "everyday",
    )
    assert finding.size == pytest.approx(size, 1e-3)


@pytest.mark.parametrize("factor", [1 + 1e-9, 1])
def test_the_reproducer_of_a_length_fails_until_it_is_mended(factor, tmp_path):
    source = "def quat_inverse(q):\n    return q * [1, -1, -1, -1] * {}\n"
    (file := tmp_path / "long.py").write_text(source.format(1 + 1e-9))
    program = check(str(file), samples=20).functions[0].findings[0].reproducer
    file.write_text(source.format(factor))
    done = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, text=True)
    assert ("not of unit length" in done.stderr or "not a unit" in done.stderr) == (factor != 1)
    assert bool(done.returncode) == (factor != 1)


def wraps_the_wrong_way(q):
    yaw, pitch, roll = plain.quat_to_euler(q)
    return yaw - math.tau * (yaw < 0), pitch, roll


@pytest.mark.parametrize(
    ("name", "function", "topic"),
    [
        ("quat_multiply", lambda a, b: -plain.quat_multiply(a, b), "sign"),
        ("quat_between", lambda u, v: plain.quat_between(v, u), "inverted"),
        ("rotvec_to_mrp", lambda v: -plain.quat_to_mrp(plain.rotvec_to_quat(v)), "inverted"),
        ("quat_to_euler", wraps_the_wrong_way, "range"),
    ],
)
def test_a_slip_is_not_taken_for_a_convention(name, function, topic):
    finding = finding_of(function, name, samples=400)
    assert (finding.id, finding.severity) == (f"{name}:likely_slip:{topic}", "warning")


def test_a_choice_is_not_taken_for_a_slip():
    def positive_product(a, b):
        product = plain.quat_multiply(a, b)
        return product * np.sign(product[0] or 1)

    passive = {
        "quat_between": lambda u, v: plain.quat_between(v, u),
        "quat_rotate": lambda q, v: plain.quat_rotate(plain.quat_inverse(q), v),
        "quat_multiply": positive_product,
    }
    assert check(passive, samples=400).verdict == "pass"


def test_the_long_arc_can_be_declared():
    long = {"CONVENTIONS": {"arc": "long"}}
    assert report_of(faulty.quat_slerp__never_negates, settings=long).verdict == "pass"
    finding = findings_of(plain.quat_slerp, settings=long)[0]
    assert finding.region == "opposite_sign"
    assert "shorter arc" in finding.likely


def test_a_scalar_that_is_changed_in_place():
    def axis_angle_to_quat(axis, angle):
        angle *= 0.5
        return plain.axis_angle_to_quat(axis, 2 * float(angle))

    finding = finding_of(axis_angle_to_quat, samples=50)
    assert (finding.id, finding.share) == ("axis_angle_to_quat:mutation:zero_dim", 1)


def conjugates(q):
    return q * [1, -1, -1, -1]


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("quat_inverse", lambda q: conjugates(q) / np.linalg.norm(q)),
        (
            "quat_to_mrp",
            lambda q: (
                q[..., 1:] / (np.linalg.norm(q) + np.abs(q[..., :1])) * np.sign(q[..., :1] + 1e-300)
            ),
        ),
    ],
)
def test_a_norm_over_the_whole_batch(name, function):
    findings = findings_of(function, name, BATCH, samples=100)
    assert [f.severity for f in findings if f.kind == "batch_mismatch"] == ["error"]
    assert "no_convention" not in {finding.kind for finding in findings}


def test_other_shapes_of_batch():
    def by_second_axis(q):
        return conjugates(q) / np.linalg.norm(q, axis=1, keepdims=True) / np.ones(len(q)).max()

    facts = report_of(conjugates, "quat_inverse", BATCH, samples=200).functions[0].facts
    shapes = "empty batch", "row without a batch", "batch of batches"
    assert [facts[shape] for shape in shapes] == ["accepted"] * 3
    (function,) = report_of(by_second_axis, "quat_inverse", BATCH, samples=200).functions
    assert [function.facts[shape] for shape in shapes[:2]] == ["refused"] * 2
    assert [(f.id, f.severity) for f in function.findings] == [
        ("quat_inverse:batch_mismatch:nested", "warning")
    ]
