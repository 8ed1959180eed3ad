"""What a name, a class or a docstring promises, and what only looks like a promise."""

import pytest

from small_libraries import blamed, check_library, checked, errors, unchecked
from toolchains import require

LIBRARY = '''
def quat2mat(q):
    return sound.quat_to_matrix(q)

def rotvec2quat(v):
    return sound.rotvec_to_quat(v)

def shepperd(dcm):
    return sound.matrix_to_quat(dcm) * [2, 1, 1, 1]

def quat_log(q):
    return np.r_[0, q[1:] * np.arcsin(q[0])]

def rotation_matrix(axis, angle):
    return sound.quat_to_matrix(sound.rotvec_to_quat(axis * angle)) + np.sin(angle)

def matrix_from_two_vectors(a, b):
    c = sound.unit(np.cross(a, b))
    return np.column_stack([a, np.cross(c, a), c])

def compose_matrix(scale=None, shear=None):
    return np.diag(np.diag(scale)) + shear

def rotvec_to_quat_small(v):
    return sound.rotvec_to_quat(v) if v @ v < 4 else [1, 0, 0, 0]

def matrix_to_quaternion(m):
    if m.shape != (3, 5):
        raise ValueError("a camera's 3 by 5 block is needed")
    return sound.matrix_to_quat(m[:, :3])

def mat2_inverse(m):
    (a, b), (c, d) = m[:2, :2]
    return np.array([[d, -b, 0], [-c, a, 0], [0, 0, 1]]) / (a * d - b * c)

def quat_to_ypr(q):
    return np.degrees(sound.quat_to_euler(q)) * 100

def quat2euler(q):
    raise NotImplementedError

def euler2quat(angles, axes):
    """Takes any of the 12 sequences."""
    turns = [sound.rotvec_to_quat(np.eye(3)["xyz".index(x)] * a) for x, a in zip(axes, angles)]
    q = sound.quat_multiply(sound.quat_multiply(*turns[:2]), turns[2])
    return np.multiply(q, [1, 1, 1, 1 if len(set(axes)) == 3 else 2])

class Quaternion(np.ndarray):
    def __new__(cls, q):
        return np.array(q, float).view(cls)

    def __mul__(self, other):
        return Quaternion(sound.quat_multiply(np.array(self), np.array(other)))
'''

SPOILING = """
class Quaternion:
    def __init__(self, w, x, y, z):
        self.w, self.x, self.y, self.z = np.array([w, x, y, z]) * np.sign(w)

    def to_matrix(self):
        return sound.quat_to_matrix(np.array([self.w, self.x, self.y, self.z]))

    def to_rotvec(self):
        q = np.array([self.w, self.x, self.y, self.z])
        return sound.quat_to_rotvec(q) if self.w < 1 else [np.nan] * 3
"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("settling"), "attitude.py", LIBRARY)


def test_a_method_a_logarithm_parameters_and_an_operators_twin_are_promises(report):
    assert blamed(report) == {"shepperd", "quat_log", "rotation_matrix", "euler2quat", "__imul__"}


def test_a_docstring_promises_the_sequences_with_a_repeated_axis(report):
    wrong = {x.sequence for x in checked(report)["euler2quat"] if errors([x])}
    assert wrong == {"xyx", "xzx", "yxy", "yzy", "zxz", "zyz"}


def test_of_the_look_alikes_only_a_refusal_and_another_unit_leave_a_doubt(report):
    left = unchecked(report)
    assert {"compose_matrix", "mat2_inverse", "quat2euler"} < set(left)
    (frame,) = checked(report)["matrix_from_two_vectors"]
    assert (frame.operation, frame.findings) == ("matrix_look", ())
    doubts = {name for name, entry in left.items() if entry.doubtful}
    assert doubts == {"matrix_to_quaternion", "quat_to_ypr"}


def test_a_spoiled_input_is_the_constructors_finding(tmp_path):
    report = check_library(tmp_path, "attitude.py", SPOILING)
    regions = {name: {x.region for x in errors(own)} for name, own in checked(report).items()}
    assert regions["to_matrix"] == set() and "half_turn" in regions["Quaternion"]
    assert regions["to_rotvec"] == {"near_identity"}


def test_an_entry_that_is_never_set_is_an_error_in_javascript(tmp_path):
    require("node")
    source = """
        export const quat = {
          create: () => [0, 0, 0, 1],
          conjugate(out, q) {
            for (let n = 0; n < 4; n++) out[n] = n < 3 ? -q[n] : q[n];
            return out;
          },
          multiply(out, [x, y, z, w], [a, b, c, d]) {
            out[0] = w * a + x * d + y * c - z * b;
            out[0] = w * b + y * d + z * a - x * c;
            out[2] = w * c + z * d + x * b - y * a;
            out[3] = w * d - x * a - y * b - z * c;
            return out;
          },
        };
    """
    assert blamed(check_library(tmp_path, "attitude.mjs", source)) == {"multiply"}


def test_flat_matrices_are_taken_by_column_if_they_then_agree_with_the_others(tmp_path):
    source = """
        def quat2mat(q):
            return sound.quat_to_matrix(q)

        def mat2quat(a, b, c, d, e, f, g, h, i):
            return sound.matrix_to_quat(np.array([[a, d, g], [b, e, h], [c, f, i]]))
    """
    report = check_library(tmp_path, "attitude.py", source)
    assert report.verdict == "pass"
    assert [function.convention.inverted for function in report.functions] == [False, False]


def test_an_operator_in_place_and_an_option_for_the_sense_get_no_warning(tmp_path):
    source = """
        class Quaternion:
            def __init__(self, q):
                self.q = q

            def __mul__(self, other):
                return Quaternion(np.array(sound.quat_multiply(self.q, other.q)))

            def __imul__(self, other):
                self.q[:] = sound.quat_multiply(self.q, other.q)
                return self

        def quat2mat(q, mode="forward"):
            m = np.array(sound.quat_to_matrix(q))
            return m.T if mode in ("backward", "back") else m
    """
    report = check_library(tmp_path, "attitude.py", source)
    assert {name: len(own) for name, own in checked(report).items()} == {
        "__mul__": 1,
        "__imul__": 1,
        "quat2mat": 1,
    }
    assert not [x for x in report.causes if x.finding.kind != "exception"]


def test_a_product_of_matrices_by_column_gets_no_warning_in_c(tmp_path):
    require("cc")
    source = """
        void quat_mul(const double a[4], const double b[4], double r[4]) {
          r[0] = a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
          for (int i = 1; i < 4; i++) {
            int j = i % 3 + 1, k = j % 3 + 1;
            r[i] = a[0] * b[i] + a[i] * b[0] + a[j] * b[k] - a[k] * b[j];
          }
        }
        void dcm_mul(const double a[9], const double b[9], double r[9]) {
          for (int n = 0; n < 9; n++) {
            r[n] = 0;
            for (int k = 0; k < 3; k++) r[n] += a[3 * k + n % 3] * b[n - n % 3 + k];
          }
        }
    """
    report = check_library(tmp_path, "attitude.c", source)
    assert set(checked(report)) == {"quat_mul", "dcm_mul"} and report.verdict == "pass"
