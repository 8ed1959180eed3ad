"""Gradients are judged where a derivative exists, and only there."""

import math

import jsonschema
import numpy as np
import pytest

from commands import strict_json
from one_function import report_of
from rotcheck.suite.model.derivatives import derivatives
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.model.limits import Limits
from rotcheck.suite.model.operations import Signature
from rotcheck.suite.reports import as_json, html, text
from rotcheck.suite.storage.schemas import load_schema
from zoo import differentiable as zoo

SETTINGS = {"ARRAYS": "jax", "BATCH": True}


def checked(name, function=None, **options):
    return report_of(function or getattr(zoo, name), name, SETTINGS, samples=20, **options)


def about_gradients(report):
    return [x for x in report.functions[0].findings if x.kind == "bad_gradient"]


def true_derivatives(source, target, row, output):
    signature = Signature.conversion(parse_form(source), parse_form(target))
    return derivatives(signature, np.array([row], float), np.array([output], float), Limits(), 1e-6)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_derivative_is_that_of_the_spelling_returned(sign):
    """At the identity q = (1, v / 2), to first order."""
    found = true_derivatives("rotvec", "quat:xyzw", [0, 0, 0], [0, 0, 0, sign])
    np.testing.assert_array_equal(found.directions[0], np.eye(3))
    np.testing.assert_allclose(found.rates[0], sign * np.eye(3, 4) / 2, atol=1e-8)


def test_a_logarithm_has_a_derivative_at_a_half_turn():
    """The angle is 2 acos(w), and the axis is the vector part."""
    found = true_derivatives("quat:wxyz", "rotvec", [0, 1, 0, 0], [math.pi, 0, 0])
    np.testing.assert_array_equal(found.directions[0], np.eye(4)[[0, 2, 3]])
    np.testing.assert_allclose(found.rates[0], np.diag([-2, math.pi, math.pi]), atol=1e-8)
    assert found.drifts[0] < 1e-4


def test_euler_angles_at_lock_have_none_as_a_result_and_one_as_an_input():
    euler, angles, q = "euler:zyx,intrinsic", [0, math.pi / 2, 0], [0.5**0.5, 0, 0.5**0.5, 0]
    assert true_derivatives("quat:wxyz", euler, q, angles).drifts[0] > 1
    assert true_derivatives(euler, "quat:wxyz", angles, q).drifts[0] < 1e-4


@pytest.mark.parametrize("name", zoo.SOUND)
def test_sound_gradients_pass(name):
    (function,) = (report := checked(name)).functions
    assert not about_gradients(report) and function.verdict != "fail"
    assert [g.float_width for g in function.gradients] == ["float64", "float32"]
    assert min(g.probes for g in function.gradients) > 400


@pytest.mark.parametrize(("name", "fault"), zoo.FAULTY.items())
def test_faulty_gradients_are_found_and_placed(name, fault):
    report = checked(name)
    errors = [x for x in report.functions[0].findings if x.severity == "error"]
    assert {x.kind for x in errors} == {"bad_gradient"}
    assert f"{name}:{fault}" in {x.id for x in errors}


def test_a_finding_has_its_evidence_in_every_format():
    report = checked("quat_to_rotvec__abs")
    (finding,) = about_gradients(report)
    assert (finding.exposure, finding.direction) == ("exact", (1, 0, 0, 0))
    assert not any(finding.got)
    np.testing.assert_allclose(finding.expected, -2 * np.array(finding.input[1:]), atol=1e-8)
    assert "has a wrong gradient at a half turn" in text.render(report)
    assert "gradient near the half turn, float32" in html.render(report)
    document = strict_json(as_json.render(report))
    jsonschema.validate(document, load_schema("report"))
    gradients = document["functions"][0]["gradients"][0]
    errors = [error for _, error in gradients["profiles"]["half_turn"]]
    assert errors[0] > 0.1 and max(errors[1:]) < 1e-7 and gradients["limit"] == 1e-3


def test_a_broad_nan_is_found_among_wrong_values():
    def inverse(q):
        w = q[..., :1]
        halved = (zoo.conjugate(q) + zoo.conjugate(getattr(q, "value", q))) / 2
        return halved + 0 * np.sqrt(np.where(w < 0, 0 * w, 1.0))

    findings = about_gradients(checked("quat_inverse", inverse))
    assert "quat_inverse:nan_gradient:negated" in {finding.id for finding in findings}


def test_a_wrong_result_is_not_reported_again_for_its_gradient():
    def wrong_near_identity(q):
        return zoo.conjugate(q) + np.where(q[..., :1] > 0.999, np.nan, 0.0) * q

    report = checked("quat_inverse", wrong_near_identity)
    assert report.verdict == "fail" and not about_gradients(report)


def test_nothing_is_asked_where_the_function_jumps_on_every_side():
    def logarithm(q):
        """It is 2 pi long all around -1. At 1 and -1 it is zero, and its gradient is NaN."""
        w, *vector = zoo.parts(q)
        sine = np.sqrt(zoo.squared(vector))
        ratio = np.where(sine > 0, 2 * np.atan2(sine, w) / sine, 2.0)
        return np.stack([ratio * x for x in vector], -1)

    def mended_at_one(q):
        is_near = q[..., :1] > 0.5
        return np.where(is_near, zoo.quat_to_rotvec(q), logarithm(np.where(is_near, 0.5, q)))

    (finding,) = about_gradients(checked("quat_to_rotvec", logarithm))
    assert finding.input == (1, 0, 0, 0)
    assert not about_gradients(checked("quat_to_rotvec", mended_at_one))


def test_an_argument_that_gets_no_gradient_is_a_warning():
    report = checked("quat_multiply", lambda a, b: zoo.product(a, getattr(b, "value", b)))
    (finding,) = about_gradients(report)
    assert (finding.id, finding.severity) == ("quat_multiply:bad_gradient:detached", "warning")


def test_code_that_cannot_be_differentiated_is_a_fact():
    (function,) = checked("quat_inverse", lambda q: zoo.conjugate(q.copy())).functions
    assert function.verdict == "pass" and not function.gradients
    assert function.facts["gradients"] == "not judged: AttributeError"


def test_a_branch_that_cannot_be_differentiated_is_an_error():
    def copies_at_identity(q):
        return zoo.conjugate(q.copy() if (q[..., 0] == 1).any() else q)

    (finding,) = about_gradients(checked("quat_inverse", copies_at_identity))
    assert finding.id == "quat_inverse:no_gradient:near_identity" and "copy" in finding.message


def test_the_gate_holds_gradients(tmp_path):
    def failures(function):
        gate = checked("rotvec_to_quat", function, baseline=path, seed=5).gate
        return {(failure.kind, failure.id.partition(":")[2]) for failure in gate.failures}

    path = tmp_path / "baseline.yaml"
    checked("rotvec_to_quat", zoo.rotvec_to_quat__unshielded, write_baseline=path)
    assert not failures(zoo.rotvec_to_quat__unshielded)
    assert failures(zoo.rotvec_to_quat) == {("stale_entry", "nan_gradient:identity")}
    assert ("new_finding", "wrong_gradient:near_identity") in failures(zoo.rotvec_to_quat__snapped)


def distance(guard):
    """The angle between two quaternions. Its kinks are at equal ends, and at a half turn."""

    def quat_distance(a, b):
        w, *vector = zoo.parts(zoo.product(zoo.conjugate(a), b))
        sine, cosine = guard(zoo.squared(vector), w * w)
        return 2 * np.arctan2(sine, cosine)

    return quat_distance


def safe_root(x):
    return np.where(x > 0, np.sqrt(np.where(x > 0, x, 1.0)), 0.0)


@pytest.mark.parametrize(
    ("guard", "places"),
    [
        (lambda sine, cosine: (safe_root(sine), np.sqrt(cosine)), ["far_apart"]),
        (lambda sine, cosine: (np.sqrt(sine), safe_root(cosine)), ["near_equal"]),
        (lambda sine, cosine: (safe_root(sine), safe_root(cosine)), []),
    ],
)
def test_at_a_kink_any_finite_gradient_will_do_and_none_is_a_warning(guard, places):
    findings = about_gradients(checked("quat_distance", distance(guard)))
    assert [(x.id, x.severity, x.exposure) for x in findings] == [
        (f"quat_distance:kink_gradient:{place}", "warning", "exact") for place in places
    ]
