"""Poses, rates, means and Jacobians with no adapter."""

import subprocess

import toolchains
from rotcheck.suite import check

LIBRARY = f"""
    import sys
    sys.path.append({str(toolchains.ROOT / "tests")!r})
    import numpy as np
    from zoo import moving as _m, plain as _p

    class _Group:
        def __init__(self, matrix): self.matrix = matrix
        def __matmul__(self, other): return type(self)(self.matrix @ other.matrix)

    class SO3(_Group):
        pass

    class SE3(_Group):
        @staticmethod
        def exp(tangent): return SE3(_m.twist_to_pose(np.roll(tangent, 3)))
        def log(self): return np.roll(_m.pose_to_twist(self.matrix), 3)
        def inverse(self): return SE3(_m.pose_inverse(self.matrix))
        def apply(self, point): return _m.pose_apply(self.matrix, point)

    def se3_exp(omega, v):
        pose = _m.twist_to_pose(np.r_[omega, v])
        return pose[:3, :3], pose[:3, 3]
    def invert_pose(position, quaternion):
        pq = _m.SOUND["pq_inverse"](np.r_[position, quaternion])
        return pq[:3], pq[3:]
    def so3_left_jacobian(phi): return _m.rotvec_jacobian(phi)  # it is the right one
    def right_jacobian_so3_inv(phi): return _m.rotvec_jacobian_inverse(phi)
    def quaternion_derivative(q, omega): return _m.SOUND["quat_rate"](q, omega)
    def average_quaternions(quaternions): return _m.quat_mean(quaternions)
    def mean_quaternion(qs): return qs.no_such_method()
    def pose_log(t, twist=False): return _m.pose_to_twist(t) if twist else np.zeros((4, 4))
    def trinv(t): return _m.pose_of(t[:3, :3].T, 0)  # only for the rotation
"""
SCRIPT = """
    export function invertPose(m) {  // by column, and wrong for a turn about x
      const t = [0, 4, 8].map((n) => -(m[n] * m[12] + m[n + 1] * m[13] + m[n + 2] * m[14]));
      if (MENDED !== true && m[0] === 1) t[0] = m[12];
      return [m[0], m[4], m[8], 0, m[1], m[5], m[9], 0, m[2], m[6], m[10], 0, ...t, 1];
    }
    export function quatDerivative([x, y, z, w], [p, q, r]) {
      const half = MENDED !== true && w === 0 ? 1 : 0.5;
      const parts = [w * p + y * r - z * q, w * q + z * p - x * r, w * r + x * q - y * p];
      return [...parts, -x * p - y * q - z * r].map((n) => n * half);
    }
"""


def test_python(write):
    report = check(write("lib.py", LIBRARY), samples=20, jobs=1)
    found = {f.calls[0].partition(".")[2]: f for f in report.functions}
    assert {(f.calls[0].partition(".")[2], f.operation) for f in report.functions} == {
        *(("SE3.exp", "twist_to_pose"), ("SE3.log", "pose_to_twist"), ("SE3.apply", "pose_apply")),
        *(("SE3.inverse", "pose_inverse"), ("SE3.__matmul__", "pose_multiply")),
        *(("se3_exp", "twist_to_pose"), ("invert_pose", "pq_inverse"), ("trinv", "matrix_inverse")),
        *(("quaternion_derivative", "quat_rate"), ("average_quaternions", "quat_mean")),
        *(("SO3.__matmul__", "matrix_multiply"), ("pose_log", "pose_to_twist")),
        ("so3_left_jacobian", "rotvec_jacobian"),
        ("right_jacobian_so3_inv", "rotvec_jacobian_inverse"),
    }
    assert found["SE3.exp"].convention.twist_order == "linear_first"
    errors = {name: f.findings[0].id for name, f in found.items() if f.verdict == "fail"}
    assert errors == {"so3_left_jacobian": "convention_mismatch:frame"}


def test_javascript_and_its_reproducers(write, tmp_path):
    toolchains.require("node")
    report = check(write("lib.mjs", SCRIPT.replace("MENDED", "false")), samples=200, jobs=1)
    assert {f.operation for f in report.functions} == {"pose_inverse", "quat_rate"}
    for mended in ("false", "true"):
        write("lib.mjs", SCRIPT.replace("MENDED", mended))
        for function in report.functions:
            program = write("reproduce.mjs", function.findings[0].reproducer)
            done = subprocess.run(["node", program], capture_output=True, text=True)
            assert "off by" in done.stderr if mended == "false" else not done.returncode, (
                done.stderr
            )
