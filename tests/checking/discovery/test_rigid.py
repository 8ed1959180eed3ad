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
# As a textbook has them: twists are 4 by 4 matrices, and most names say little by themselves.
TEXTBOOK = f"""
    import sys
    sys.path.append({str(toolchains.ROOT / "tests")!r})
    import numpy as np
    from zoo import moving as _m, plain as _p

    def MatrixExp6(se3mat):
        return _m.twist_to_pose(np.r_[se3mat[[2, 0, 1], [1, 2, 0]], se3mat[:3, 3]])
    def MatrixLog6(T):
        a, b, c, *v = _m.pose_to_twist(T)
        return np.array([[0, -c, b, v[0]], [c, 0, -a, v[1]], [-b, a, 0, v[2]], [0, 0, 0, 0]])
    def twist_to_transform(xi): return _m.twist_to_pose(np.roll(xi, 3))
    def TransInv(T): return _m.pose_inverse(T)
    def Exp(w): return _p.quat_to_matrix(_p.rotvec_to_quat(w))
    def compose(a, b): return _p.quat_multiply(a, b)
    def mat_to_kuka(m): open(__file__ + ".called", "w")
    def log(message): open(__file__ + ".called", "w")
    def normalize(v): open(__file__ + ".called", "w")
    def q2R(q): return _p.quat_to_matrix(q)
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


def test_short_names_count_among_rotation_code_and_a_twist_may_be_a_matrix(write, tmp_path):
    report = check(write("book.py", TEXTBOOK), samples=20, jobs=1)
    assert {f.calls[0].partition(".")[2]: f.operation for f in report.functions} == {
        "MatrixExp6": "twist_to_pose",
        "MatrixLog6": "pose_to_twist",
        "twist_to_transform": "twist_to_pose",
        "TransInv": "pose_inverse",
        "Exp": "rotvec_to_matrix",
        "compose": "quat_multiply",
        "q2R": "quat_to_matrix",
    }
    assert report.verdict == "pass"  # the order of a matrix's numbers is ours, and no convention
    assert [entry.name for entry in report.unchecked] == [
        f"book.{name}" for name in ("mat_to_kuka", "log", "normalize")
    ]
    assert not (tmp_path / "book.py.called").exists()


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
