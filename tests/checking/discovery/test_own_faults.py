"""Functions that give no whole result: when that is their fault, and when it may be ours."""

import pytest

from small_libraries import blamed, check_library, checked, errors, unchecked
from toolchains import require

LIBRARY = '''
def quat2mat(q):
    return sound.quat_to_matrix(q)

def rotate_vector(v, quat):
    """Turn a vector.

    Parameters
    ----------
    v : 3 element sequence
    quat : shape (4,)
    """
    return v + np.cross(quat[0:], v)

def mat2quat(m):
    """:param m: a 3x3 matrix"""
    if m.shape != (3, 2):
        raise ValueError("bad shape")
    return sound.matrix_to_quat(m)

def mat2rotvec(m):
    """:param m: a 3x4 matrix"""
    if m.shape != (3, 4):
        raise ValueError("bad shape")
    return sound.quat_to_rotvec(sound.matrix_to_quat(m[:, :3]))

def quat2euler(q):
    """:param q: shape (4,)"""
    raise RuntimeError("call configure() first")

def quat2mrp(q):
    """:param q: a message with the fields (4)"""
    return q.orientation

def rotvec2mat(v):
    """:param v: shape (3,)
    :return: a 3x3 matrix
    """
    return sound.quat_to_matrix(sound.rotvec_to_quat(v))[1:]

def exp2rot(v):
    return 2 * sound.quat_to_matrix(sound.rotvec_to_quat(v)) + 1
'''


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("accidents"), "attitude.py", LIBRARY)


def test_a_function_must_answer_the_call_that_it_documents(report):
    assert blamed(report) == {"rotate_vector", "mat2quat", "rotvec2mat", "exp2rot"}
    assert "bad shape" in errors(checked(report)["mat2quat"])[0].message


def test_the_blamed_call_has_the_documented_order(report):
    assert "rotate_vector(v, q)" in errors(checked(report)["rotate_vector"])[0].reproducer


def test_one_that_wants_another_shape_or_state_or_object_is_only_doubtful(report):
    assert all(unchecked(report)[x].doubtful for x in ("quat2euler", "quat2mrp"))


PRODUCT = """
  out[0] = a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1];
  out[INDEX] = a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2];
  out[2] = a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0];
  out[3] = a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2];
"""
HEADINGS = {
    "q.mjs": ("node", "export function NAME(out, a, b) {"),
    "q.c": ("cc", "void NAME(double out[4], const double a[4], const double b[4]) {"),
}


@pytest.mark.parametrize("file", HEADINGS)
def test_a_gap_in_an_output_is_a_wrong_result(tmp_path, file):
    tool, heading = HEADINGS[file]
    require(tool)
    source = "".join(
        f"{heading}{PRODUCT}}}\n".replace("NAME", name).replace("INDEX", index)
        for name, index in (("quat_mul", "1"), ("quat_mul_flat", "2"))
    )
    assert blamed(check_library(tmp_path, file, source)) == {"quat_mul_flat"}
