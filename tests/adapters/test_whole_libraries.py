"""Every built-in adapter is really run: the conventions are right, and sound code passes."""

import contextlib
import shlex

import pytest

import toolchains
from commands import rotcheck, strict_json
from rotcheck.suite import check

ROLL_PITCH_YAW = "Rz(a2)Ry(a1)Rx(a0)"


def formula(letters, extrinsic):
    factors = [f"R{axis}(a{n})" for n, axis in enumerate(letters.lower())]
    return "".join(reversed(factors) if extrinsic else factors)


def test_scipy_passes_and_its_loss_near_lock_is_one_warning(tmp_path):
    done = rotcheck(
        "check", "scipy", "--no-discover", "--format", f"json={tmp_path / 'report.json'}"
    )
    assert done.returncode == 0
    assert "xyzw" in done.stdout.split("warning:")[0]
    assert done.stdout.count("loses precision") == 1
    assert len(done.stdout.splitlines()) <= 50
    for function in strict_json((tmp_path / "report.json").read_text())["functions"]:
        assert function["probes"] >= 5000
        if label := function["sequence"]:
            assert function["convention"]["euler"] == formula(label, label.islower())


def test_a_wrong_expectation_of_scipy_is_one_cause():
    options = ["--no-discover", "--samples", 50, "--only", "*quat*"]
    done = rotcheck("check", "scipy", "--expect", "quat:wxyz", *options)
    assert done.returncode == 1
    assert done.stdout.count("error:") == 1
    assert "move w to the front" in done.stdout


def test_all_24_sequences_of_transforms3d():
    report = check("transforms3d", samples=20, discover=False)
    labelled = [f for f in report.functions if f.sequence]
    assert len({function.sequence for function in labelled}) == 24
    for function in labelled:
        label = function.sequence
        assert function.convention.euler == formula(label[1:], label[0] == "s")


def test_one_function_needs_no_adapter():
    done = rotcheck("check", "transforms3d.quaternions:mat2quat")
    assert done.returncode == 0
    assert "wxyz" in done.stdout


@pytest.mark.parametrize(
    ("name", "order", "euler"),
    [
        ("transforms3d", "wxyz", {"quat_to_euler[sxyz]": (ROLL_PITCH_YAW, "rad")}),
        ("pytransform3d", "wxyz", {}),
        ("pyquaternion", "wxyz", {"quat_to_euler__yaw_pitch_roll": ("Rx(a2)Ry(a1)Rz(a0)", "rad")}),
        ("numpy-quaternion", "wxyz", {"quat_to_euler": ("Rz(a0)Ry(a1)Rz(a2)", "rad")}),
        ("spatialmath", "wxyz", {"euler_to_matrix__rpy2r[zyx]": (ROLL_PITCH_YAW, "rad")}),
        (
            "ahrs",
            "wxyz",
            {
                "euler_to_quat__rpy2q": (ROLL_PITCH_YAW, "rad"),
                "euler_to_matrix__DCM_rpy": ("Rz(a0)Ry(a1)Rx(a2)", "rad"),
                "quat_to_euler__q2euler": ("Rx(-a0)Ry(-a1)Rz(-a2)", "rad"),
            },
        ),
        ("pyglm", "wxyz", {"euler_to_quat__float32": (ROLL_PITCH_YAW, "rad")}),
        ("three", "xyzw", {"euler_to_quat[YXZ]": ("Ry(a1)Rx(a0)Rz(a2)", "rad")}),
        ("gl-matrix", "xyzw", {"euler_to_quat__fromEuler[zyx]": (ROLL_PITCH_YAW, "deg")}),
    ],
)
def test_conventions(name, order, euler):
    in_node = name in ("three", "gl-matrix")
    with contextlib.chdir(toolchains.npm_directory()) if in_node else contextlib.nullcontext():
        report = check(name, samples=20, discover=False)
    found = {function.label: function.convention for function in report.functions}
    assert all(found.values())
    assert {convention.quat_order for convention in found.values()} - {None} == {order}
    assert {label: (found[label].euler, found[label].unit) for label in euler} == euler


@pytest.mark.parametrize("seed", range(1, 4))
@pytest.mark.parametrize("name", ["scipy", "numpy-quaternion", "eigen"])
def test_sound_libraries_show_no_error(name, seed):
    if name == "eigen":
        report = check(command=shlex.quote(str(toolchains.eigen_example())), seed=seed, samples=400)
    else:
        report = check(name, seed=seed, samples=400, discover=False)
    assert report.verdict != "fail"
