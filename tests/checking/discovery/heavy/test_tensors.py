"""ARRAYS, and discovery of code that takes only tensors."""

import subprocess
import sys

import numpy as np
import pytest

from rotcheck.suite import check
from rotcheck.suite.checking.running.units import open_subject

# Each is wrong where w is 0, and fails on any other kind of array.
INVERSES = {
    "torch": "import torch\ndef {name}(q):\n"
    "    signs = torch.tensor([1, -1, -1, -1.0], requires_grad=True)\n"
    "    return torch.where(q[..., :1] == 0, q.roll(1, -1), q * signs)\n",
    "jax": "import jax.numpy as jnp\ndef {name}(q):\n"
    "    return jnp.where(q[..., :1] == 0, jnp.roll(q, 1, -1), q.at[..., 1:].multiply(-1))\n",
}


@pytest.mark.parametrize("settings", ["ARRAYS = {!r}", "ARRAYS = {!r}; BATCH = True", ""])
@pytest.mark.parametrize("arrays", INVERSES)
def test_a_function_of_tensors(write, arrays, settings):
    source = INVERSES[arrays].format(name="quat_inverse" if settings else "conjugate_quaternion")
    report = check(write("lib.py", source + settings.format(arrays)), samples=20)
    (function,) = report.functions
    assert (function.float_width, function.convention.quat_order) == ("float64", "wxyz")
    assert {finding.input[0] for finding in function.findings if finding.input} == {0}
    program = [sys.executable, "-c", report.causes[0].finding.reproducer]
    assert "off by" in subprocess.run(program, capture_output=True, text=True).stderr


def test_code_for_a_gpu_runs_on_the_cpu_and_so_does_its_reproducer(write):
    source = INVERSES["torch"].format(name="conjugate_quaternion")
    source = source.replace("requires_grad=True)", 'device="cuda").cuda()')
    (cause, *_) = check(write("lib.py", source), samples=20).causes
    program = [sys.executable, "-c", cause.finding.reproducer]
    assert "off by" in subprocess.run(program, capture_output=True, text=True).stderr


INVERSE_POSE = """
import torch
def invert_pose(pose):
    back = pose[..., :3].transpose(-1, -2)
    return torch.cat([back, -back @ pose[..., 3:]], -1)
"""


def test_a_pose_as_a_3_by_4_tensor(write):
    (function,) = check(write("poses.py", INVERSE_POSE), samples=20).functions
    assert function.operation == "pose_inverse" and function.verdict != "fail"


def test_code_that_takes_only_float32(write):
    source = "import torch\ndef qconj(q): return q @ torch.diag(torch.tensor([1, -1, -1, -1.0]))"
    (function,) = check(write("lib.py", source), samples=20).functions
    assert function.float_width == "float32" and function.verdict != "fail"


FUSED = """
import jax
import jax.numpy as jnp
ARRAYS, BATCH, shapes = "jax", True, []

def inverse(q):
    shapes.append(q.shape)
    return q * jnp.array([1, -1, -1, -1]) * 3 + q * jnp.array([-2, 2, 2, 2]) * (1 + q * 1e-17)

quat_inverse = jax.jit(inverse)
"""


def test_jax_compiles_few_shapes_and_gives_the_bits_that_users_get():
    library = {}
    exec(FUSED, library)
    subject = open_subject(library)
    function = next(x for x in subject.info.functions if x.name == "quat_inverse")
    rows = np.random.default_rng(0).normal(size=(200, 4))
    subject.call(function, None, rows[:3], "whole")
    results = [subject.call(function, None, rows[:count]).outputs for count in (7, 50, 200)]
    assert library["shapes"] == [(3, 4), (64, 4)]
    plain = np.asarray(library["quat_inverse"](rows))
    assert all(np.array_equal(result, plain[: len(result)]) for result in results)


# In JAX's own float32 the constant is rounded, and the guard against 0 / 0 vanishes.
JAX_HEAD = "import jax\nimport jax.numpy as jnp\n"
CONSTANT_ON_IMPORT = """
HALF_DEGREE = jnp.asarray(jnp.pi) / 360
def axis_angle2quat(axis, angle):
    half = angle * HALF_DEGREE
    return jnp.append(jnp.cos(half), jnp.sin(half) * axis)
"""
EXPONENTIAL = """
@jax.jit
def {name}(v):
    angle = jnp.sqrt(v @ v + {guard})
    return jnp.append(jnp.cos(angle / 2), jnp.sinc(angle / (2 * jnp.pi)) * v / 2)
"""


def finding_ids(write, source):
    report = check(write("lib.py", JAX_HEAD + source), samples=200)
    return {cause.finding.id.partition(":")[2] for cause in report.causes}


def test_a_constant_of_the_module_has_the_width_in_which_it_is_judged(write):
    assert not finding_ids(write, CONSTANT_ON_IMPORT)


def test_float32_is_judged_under_the_defaults_of_jax(write):
    source = EXPONENTIAL.format(name="exp_map", guard="jnp.zeros(()) + 1e-60")
    assert finding_ids(write, source) == {"nan_gradient:identity:float32"}


def test_a_function_with_one_of_our_names_has_its_gradients_judged(write):
    source = EXPONENTIAL.format(name="rotvec_to_quat", guard=0)
    assert "nan_gradient:identity" in finding_ids(write, source)
