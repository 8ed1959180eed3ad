"""A function of tensors has its results judged in float32 too."""

import numpy as np

from one_function import report_of
from zoo import differentiable as zoo


def checked(name, function, samples=20, **options):
    return report_of(function, name, {"ARRAYS": "jax", "BATCH": True}, samples=samples, **options)


def severities(report):
    findings = [x for x in report.functions[0].findings if x.kind != "bad_gradient"]
    return {x.id.partition(":")[2]: x.severity for x in findings if x.input and x.hits}


def guarded_for_float64(v):
    """The guard underflows in float32, and leaves 0 / 0."""
    angle = np.sqrt(zoo.squared(zoo.parts(v)) + 1e-60)
    ratio = np.sin(angle / 2) / angle
    return np.stack([np.cos(angle / 2), *(ratio * x for x in zoo.parts(v))], -1)


def snapped(wide, narrow):
    def exponential(v):
        edge = narrow if getattr(v, "value", v).dtype == np.float32 else wide
        is_small = zoo.squared(zoo.parts(v)) < edge**2
        return zoo.exponential(np.stack([np.where(is_small, 0.0, x) for x in zoo.parts(v)], -1))

    return exponential


def test_a_fault_of_float32_alone_is_an_error_that_a_baseline_holds(tmp_path):
    path = tmp_path / "baseline.yaml"
    report = checked("rotvec_to_quat", guarded_for_float64, write_baseline=path)
    assert severities(report) == {"not_a_rotation:identity:float32": "error"}
    assert not checked("rotvec_to_quat", guarded_for_float64, baseline=path, seed=5).gate.failures
    assert checked("rotvec_to_quat", zoo.rotvec_to_quat, baseline=path).gate.failures


def test_an_error_is_told_again_only_if_float32_makes_it_far_larger():
    own = {"inaccurate:identity": "error"}
    larger = own | {"inaccurate:identity:float32": "warning"}
    assert severities(checked("rotvec_to_quat", snapped(1e-5, 3e-3))) == larger
    assert severities(checked("rotvec_to_quat", snapped(0.05, 0.05), samples=1000)) == own


def test_a_mere_loss_in_float32_is_not_told():
    assert not severities(checked("rotvec_to_quat", snapped(0, 3e-3)))


def with_float32_constant(is_reached, raises_for=(np.float64,)):
    """A conjugate that raises as PyTorch does when it multiplies tensors of two widths."""

    def inverse(q):
        numbers = getattr(q, "value", q)
        if numbers.dtype in raises_for and is_reached(numbers).any():
            raise RuntimeError("expected scalar type Float but found Double")
        return zoo.conjugate(q)

    return inverse


def test_code_for_float32_alone_is_judged_in_that():
    (function,) = checked("quat_inverse", with_float32_constant(np.isfinite)).functions
    assert (function.float_width, function.verdict) == ("float32", "pass")
    assert function.facts["float64 input"] == "refused"


def test_a_float32_constant_on_one_branch_is_a_warning():
    report = checked("quat_inverse", with_float32_constant(lambda q: q[..., 0] == 1))
    (finding,) = report.functions[0].findings
    assert (finding.id, finding.severity) == ("quat_inverse:array_handling:float64", "warning")
    assert (report.functions[0].float_width, finding.exposure) == ("float32", "exact")


def test_a_clash_of_widths_stays_an_error_if_float32_has_it_too_or_float64_was_asked_for():
    always = with_float32_constant(lambda q: q[..., 0] == 1, (np.float32, np.float64))
    assert checked("quat_inverse", always).verdict == "fail"
    in_float64 = with_float32_constant(lambda q: q[..., 0] == 1)
    assert checked("quat_inverse", in_float64, float_width="float64").verdict == "fail"
