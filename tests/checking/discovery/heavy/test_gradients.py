"""Gradients under PyTorch and JAX themselves, and in real libraries."""

import importlib
import itertools
from pathlib import Path

import pytest

from folders import ROOT
from rotcheck.suite import check
from toolchains import old_release_python
from zoo import differentiable as zoo

EXAMPLE = ROOT / "examples" / "scipy_on_jax.py"
PACKAGES = {"torch": "torch", "jax": "jax.numpy"}
SAMPLES = 20


def errors_in(report):
    found = (x for function in report.functions for x in function.findings)
    return {x.id: x for x in found if x.kind == "bad_gradient" and x.severity == "error"}


def run(finding, old="", new=""):
    importlib.invalidate_caches()  # of the folder ".", which is another in each test
    exec(finding.reproducer.replace(old, new), {})


@pytest.mark.parametrize("batch", [True, False])
@pytest.mark.parametrize("arrays", PACKAGES)
def test_the_zoo(write, arrays, batch):
    mends = {
        "rotvec_to_quat__unshielded": "rotvec_to_quat",
        "quat_to_rotvec__abs": "quat_to_rotvec",
    }
    names = [*zoo.SOUND, *zoo.FAULTY] if batch and arrays == "torch" else [*mends, "quat_slerp"]
    source = Path(zoo.__file__).read_text().replace("import numpy", f"import {PACKAGES[arrays]}")
    path = write(f"zoo_{arrays}_{batch}.py", f"{source}\nARRAYS, BATCH = {arrays!r}, {batch}\n")
    report = check(path, only=names, samples=SAMPLES, jobs=1)
    errors = errors_in(report)
    assert all(len(function.gradients) == 2 for function in report.functions)
    assert {key.partition(":")[0] for key in errors} == zoo.FAULTY.keys() & names
    for name in zoo.FAULTY.keys() & names:
        finding = errors[f"{name}:{zoo.FAULTY[name]}"]
        with pytest.raises(AssertionError, match="the gradient is"):
            run(finding)
        if name in mends:
            run(finding, f".{name}(", f".{mends[name]}(")


HABITS = """
import torch
ARRAYS = "torch"

def quat_to_axis_angle(q):
    sine = q[1:].norm()
    half = torch.atan2(sine, q[0].detach() if q[0] == 0 else q[0])
    return 2 * half, q[1:] / sine if sine > 1e-12 else [1.0, 0.0, 0.0]

def quat_inverse(q):
    q[1:] *= -1
    return list(q)

def matrix_inverse(m):
    return torch.block_diag(m.T, torch.ones(1, 1))

def rotvec_inverse(v):
    return -v if v.any() else torch.zeros(3, dtype=v.dtype)

def mrp_inverse(p):
    return torch.tensor([-x for x in p.tolist()], dtype=p.dtype)

def gibbs_inverse(g):
    return -g.detach().numpy()
"""


def test_results_of_every_shape(write):
    report = check(write("habits.py", HABITS), samples=SAMPLES, jobs=1)
    errors = errors_in(report)
    assert errors.keys() == {
        "quat_to_axis_angle:wrong_gradient:half_turn",
        "rotvec_inverse:wrong_gradient:identity",
    }
    for finding in errors.values():
        with pytest.raises(AssertionError, match="the gradient is off"):
            run(finding)
    functions = {function.name: function for function in report.functions}
    assert functions.pop("gibbs_inverse").facts["gradients"] == "not judged: TypeError"
    assert all(function.gradients[0].probes > 400 for function in functions.values())
    assert "mrp_inverse:bad_gradient:detached" in {x.id for x in functions["mrp_inverse"].findings}


def test_scipy_on_jax():
    errors = errors_in(check(EXAMPLE, only="rotvec_to_quat", samples=SAMPLES))
    assert errors["rotvec_to_quat:nan_gradient:identity"].input == (0, 0, 0)


def test_jaxlie():
    (finding,) = errors_in(check("jaxlie.SO3", only="quat_to_rotvec", samples=SAMPLES)).values()
    assert finding.id.endswith("wrong_gradient:near_half_turn") and not any(finding.got)
    with pytest.raises(AssertionError, match="off by 2"):
        run(finding)


def test_kornia_before_its_gradients_were_mended():
    """Of the other two, one fails only at gimbal lock, and one only where its result does."""
    python, only = old_release_python("kornia==0.8.3"), ["*_to_quat*", "*_to_rotvec*"]
    report = check("kornia.geometry.conversions", python=python, only=only, samples=SAMPLES, jobs=1)
    assert {key.partition(":")[0].partition("__")[2] for key in errors_in(report)} >= {
        *("axis_angle_to_quaternion", "quaternion_to_axis_angle", "quaternion_exp_to_log"),
        *("rotation_matrix_to_axis_angle", "rotation_matrix_to_quaternion"),
    }


@pytest.mark.parametrize("library", ["roma", "kornia.geometry.conversions"])
def test_sound_conversions(library):
    only = [f"{a}_to_{b}" for a, b in itertools.permutations(("quat", "matrix", "rotvec"), 2)]
    report = check(library, only=only, samples=SAMPLES, jobs=1)
    assert len(report.functions) >= 6
    for key, finding in errors_in(
        report
    ).items():  # a square underflows in float32, 1e-22 from zero
        assert key == "quat_to_rotvec__quaternion_exp_to_log:wrong_gradient:identity:float32"
        assert finding.input[0] == 1 and 0 < max(map(abs, finding.input[1:])) < 1e-19
        with pytest.raises(AssertionError, match="the gradient is off"):
            run(finding)
    assert all(len(function.gradients) == 2 for function in report.functions)
