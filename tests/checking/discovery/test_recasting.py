"""Functions that take or give something close to an operation's numbers."""

from rotcheck.suite import check
from toolchains import require

PYTHON = '''
import math
import numpy as np

def _log(q):
    sine = math.hypot(*q[1:])
    return q[1:] / sine * math.atan2(sine, q[0]) if sine else np.zeros(3)

def quat_log(q):
    return np.r_[0, _log(q)]

def quat_log_by_acos(q):
    """Its slip, a clamped divisor, shows just beside -1."""
    return q[1:] * math.acos(np.clip(q[0], -1, 1)) / max(math.hypot(*q[1:]), 1e-8)

def quat_exp(half, terms=20):
    angle = math.hypot(*half)
    return np.r_[math.cos(angle), np.sinc(angle / math.pi) * half[:3]]

def quat_diff(a, b):
    q = np.r_[a @ b, b[0] * a[1:] - a[0] * b[1:] - np.cross(a[1:], b[1:])]
    half = _log(q if q[0] >= 0 else -q)
    return half / (math.hypot(*half) or 1), 2 * math.hypot(*half)

def rpy2jac(angles):
    (_, cp, cy), (_, sp, sy) = np.cos(angles), np.sin(angles)
    return np.array([[cp * cy, -sy, 0], [cp * sy, cy, 0], [-sp, 0, 1]])

def concat(A2B, B2C):
    return B2C.reshape(4, 4) @ A2B

def transform(A2B, PA):
    return A2B.reshape(4, 4) @ PA
'''
JAVASCRIPT = """
export function quatExp([x, y, z, w]) {
  const angle = Math.hypot(x, y, z), scale = Math.exp(w) * (angle ? Math.sin(angle) / angle : 1);
  return [x * scale, y * scale, z * scale, Math.exp(w) * Math.cos(angle)];
}
export function quatLog([x, y, z, w]) {
  const sine = Math.hypot(x, y, z);
  return [...[x, y, z].map((n) => (sine ? (n / sine) * Math.atan2(sine, w) : 0)), 0];
}
export function quatConjugateFlat(dst, dstOffset, src, srcOffset) {
  for (const n of [0, 1, 2, 3]) dst[dstOffset + n] = src[srcOffset + n] * (n < 3 ? -1 : 1);
}
"""


def outcomes(report):
    return {
        f.calls[0].partition(".")[2]: (f.operation, f.verdict == "fail") for f in report.functions
    }


def test_python(write):
    assert outcomes(check(write("near.py", PYTHON), samples=300, jobs=1)) == {
        "quat_log": ("quat_to_rotvec", False),
        "quat_log_by_acos": ("quat_to_rotvec", True),
        "quat_exp": ("rotvec_to_quat", False),
        "quat_diff": ("quat_minus", False),  # its angle is a distance, too
        "rpy2jac": ("euler_omega", False),
        "concat": ("pose_multiply", False),
        "transform": ("pose_apply", False),
    }


def test_javascript(write):
    require("node")
    assert outcomes(check(write("near.mjs", JAVASCRIPT), samples=20, jobs=1)) == {
        "quatExp": ("rotvec_to_quat", False),
        "quatLog": ("quat_to_rotvec", False),
        "quatConjugateFlat": ("quat_inverse", False),
    }


WITHOUT_SIGN = """
import numpy as np

def _matrix(x, y, z, w):
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.eye(3) + 2 * w * cross + 2 * cross @ cross

def quat_to_rot(quat):
    return _matrix(*quat[:3], np.sqrt(max(0, 1 - quat[:3] @ quat[:3])))

def quat_to_dcm(quat):
    return _matrix(*quat[:3], abs(quat[3]))
"""


def test_to_take_only_the_vector_part_is_no_fault_but_to_drop_the_sign_of_w_is(write):
    report = check(write("short.py", WITHOUT_SIGN), samples=300)
    assert [(f.calls, f.verdict) for f in report.functions] == [(("short.quat_to_dcm",), "fail")]
    assert [(x.name, x.reason[:16]) for x in report.unchecked] == [
        ("short.quat_to_rot", "it never reads w")
    ]
    assert check("short.py:quat_to_rot", samples=300).verdict == "fail"
