"""Twists, poses and Jacobians of large libraries, with no adapter."""

import pytest

from rotcheck.suite import check

SAMPLES = 600


def by_call(subject, only):
    report = check(subject, only=only, samples=SAMPLES, jobs=1)
    return {function.calls[0].rpartition(".")[2]: function for function in report.functions}


def wrong_near_identity(function):
    return [
        x for x in function.findings if x.kind == "wrong_rotation" and x.id.endswith("identity")
    ]


def test_jaxlie_turns_the_linear_part_of_a_small_twist():
    exponential = by_call("jaxlie:SE3", "twist_to_*")["exp"]
    assert exponential.convention.twist_order == "linear_first"
    (finding,) = wrong_near_identity(exponential)
    assert "threshold" in finding.likely
    (narrow,) = (x for x in exponential.findings if x.id.endswith("inaccurate:identity:float32"))
    assert narrow.size > 1e-3
    with pytest.raises(AssertionError, match="off by"):
        exec(narrow.reproducer, {})


def test_pin_loses_the_corner_of_a_small_twists_jacobian():
    jacobian = by_call("pinocchio", "twist_jacobian")["Jexp6"]
    assert (jacobian.convention.twist_order, jacobian.convention.frame) == ("linear_first", "body")
    (finding,) = wrong_near_identity(jacobian)
    assert "twist-jacobian-small-turn" in finding.cases


def test_kornia_has_both_jacobians_and_the_linear_part_first():
    found = by_call("kornia.geometry.liegroup", ["twist_to_pose", "rotvec_jacobian"])
    assert found["exp"].convention.twist_order == "linear_first"
    assert [found[f"{x}_jacobian"].convention.frame for x in ("left", "right")] == ["world", "body"]
    assert not [x for f in found.values() for x in f.findings if x.kind == "wrong_rotation"]
