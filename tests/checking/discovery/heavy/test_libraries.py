"""Real libraries with no adapter. Each error is confirmed by the library's plain call."""

import contextlib
import subprocess
import sys

import pytest

import toolchains
from rotcheck.suite import check

SAMPLES = 300
# Functions that must be found sound, and functions that must be found faulty. Gradients are apart.
LIBRARIES = {
    "mujoco": ("mju_quat2Mat mju_mat2Quat mju_euler2Quat mju_mulQuat mju_rotVecQuat", ""),
    "cv2": ("", "Rodrigues"),
    "trimesh.transformations": (
        "quaternion_matrix quaternion_from_matrix euler_matrix rotation_matrix quaternion_slerp",
        "euler_from_matrix euler_from_quaternion rotation_from_matrix",
    ),
    "transformations": (
        "quaternion_matrix quaternion_matrix_py quaternion_slerp euler_matrix rotation_matrix",
        "euler_from_matrix euler_from_matrix_py euler_from_quaternion rotation_from_matrix",
    ),
    "quaternionic": ("to_euler_angles from_axis_angle __mul__", "from_rotation_matrix slerp"),
    "orix": ("from_euler to_matrix __mul__", "to_axes_angles from_matrix to_euler"),
    "roma": ("rotmat_to_unitquat unitquat_to_euler euler_to_rotmat unitquat_slerp compose", ""),
    "kornia": ("axis_angle_to_rotation_matrix euler_from_quaternion exp log slerp from_euler", ""),
    "jaxlie": ("from_matrix as_matrix exp log apply from_rpy_radians", "as_rpy_radians"),
    "wgpu-matrix": ("fromQuat fromMat fromEuler slerp", "rotationTo toAxisAngle angle"),
    "npm:quaternion": ("toMatrix fromMatrix fromEuler mul rotateVector", "toEuler fromVectors"),
}
NPM = ("wgpu-matrix", "npm:quaternion")


def last(call):
    return call.rpartition(".")[2]


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_library(name, tmp_path):
    sound, faulty = (set(names.split()) for names in LIBRARIES[name])
    folder = toolchains.npm_directory(*toolchains.NPM_HEAVY) if name in NPM else tmp_path
    with contextlib.chdir(folder):
        only = [f"*{call.strip('_')}*" for call in sound | faulty]
        report = check(name, only=only, samples=SAMPLES, jobs=1)
    errors = [x for x in report.causes if x.finding.severity == "error"]
    errors = [x for x in errors if x.finding.kind != "bad_gradient"]
    blamed = {last(function.calls[0]) for cause in errors for function, _ in cause.members}
    print(name, sorted(blamed))
    assert faulty <= blamed
    assert sound <= {last(function.calls[0]) for function in report.functions} - blamed
    program = tmp_path / ("reproduce.mjs" if name in NPM else "reproduce.py")
    for finding in (cause.finding for cause in errors):
        program.write_text(finding.reproducer)
        command = ["node" if name in NPM else sys.executable, program]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        shown = "AssertionError" if finding.got else finding.message.partition(":")[0]
        assert shown in done.stderr, done.stderr


def test_typescript_runs_with_the_projects_loader(tmp_path):
    (tmp_path / "node_modules").symlink_to(
        toolchains.npm_directory(*toolchains.NPM_HEAVY) / "node_modules"
    )
    (tmp_path / "turns.ts").write_text(
        "export function quatConjugate([x, y, z, w]: number[]): number[] {\n"
        "  return w === 0 ? [x, y, z, 1] : [-x, -y, -z, w];\n}\n"
    )
    report = check(tmp_path / "turns.ts", samples=SAMPLES)
    (program := tmp_path / "reproduce.mjs").write_text(report.causes[0].finding.reproducer)
    assert (
        "AssertionError" in subprocess.run(["node", program], capture_output=True).stderr.decode()
    )
