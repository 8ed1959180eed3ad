"""What proves a function wrong. Each culprit has a look-alike that is sound, or may be."""

import pytest

from small_libraries import blamed, check_library, checked, errors, unchecked
from toolchains import require

LIBRARY = """
def quat2mat(q):
    return sound.quat_to_matrix(q)

def rotvec2quat(v):
    return sound.rotvec_to_quat(v)

def mat2quat(m):
    outer = sound.outer_product(m)
    branch = sound.largest_branch(outer)
    return sound.unit(outer[branch]) * ([1, 1, 1, 1] if branch < 2 else [1, 1, -1, 1])

def rotvec2quat_fast(v):
    return sound.unit([1, *(np.asarray(v) / 2)])

def quat2rotvec(q):
    return np.sin(3 * np.asarray(q[:3]) + q[3])

def quat2mrp(q):
    return np.sin(3 * np.asarray(q[:3]) + q[3])

def quat_conjugate(q):
    return np.asarray(q) * SIGNS

def quat2euler(q):
    raise NotImplementedError("to do")

def quat_mul(a, b):
    return sound.quat_multiply(a, a)

def quat_slerp(a, b, t):
    return sound.quat_slerp(a, b, t * t / 2)

def quat_nlerp(a, b, t):
    return sound.unit((1 - t) * np.asarray(a) + t * np.copysign(1, np.dot(a, b)) * np.asarray(b))
"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("evidence"), "attitude.py", LIBRARY)


def test_only_the_culprits_are_blamed(report):
    assert blamed(report) == {"mat2quat", "quat2rotvec", "quat_conjugate", "quat_mul", "quat_slerp"}


def test_a_function_that_is_right_in_part_is_wrong_but_an_approximation_is_not(report):
    finding = errors(checked(report)["mat2quat"])[0]
    assert (finding.kind, finding.exposure) == ("wrong_rotation", "everyday")
    assert finding.share == pytest.approx(0.5, abs=0.1)  # two of four branches
    assert not unchecked(report)["rotvec2quat_fast"].doubtful


def test_the_same_nonsense_is_an_error_only_if_sound_siblings_use_its_words(report):
    assert [x.kind for x in errors(checked(report)["quat2rotvec"])] == ["no_convention"]
    assert unchecked(report)["quat2mrp"].doubtful


def test_an_accident_on_every_input_is_an_error_but_a_refusal_is_not(report):
    (finding,) = errors(checked(report)["quat_conjugate"])
    assert finding.kind == "exception"
    assert finding.message.startswith("NameError") and len(finding.input) == 4
    assert "NotImplementedError" in unchecked(report)["quat2euler"].reason


def test_a_product_that_ignores_a_factor_is_an_error(report):
    assert [x.kind for x in errors(checked(report)["quat_mul"])] == ["no_convention"]


def test_a_slerp_must_meet_its_ends_but_a_linear_blend_is_no_slerp(report):
    assert errors(checked(report)["quat_slerp"])
    assert not unchecked(report)["quat_nlerp"].doubtful


SEQUENCES = """
ORDERS = ("xyz", "xzy", "yxz", "yzx", "zxy", "zyx")

def euler2quat(angles, order="xyz"):
    if order not in ORDERS:
        raise ValueError(order)
    q = sound.turns_to_quat(["xyz".index(letter) for letter in order], angles)
    return q + [0, 0, 0.3 * q[0], 0] if order == "yzx" else q

def euler2mat(angles, order="xyz"):
    if order not in ORDERS or order == "yzx":
        raise ValueError(order)
    axes = ["xyz".index(letter) for letter in order]
    return sound.quat_to_matrix(sound.turns_to_quat(axes, angles))

def euler2rotvec(angles, order="xyz"):
    if order not in ("xyz", "zyx"):
        raise ValueError(order)
    axes = (0, 1, 2) if order == "xyz" else (2, 1, 1)
    return sound.quat_to_rotvec(sound.turns_to_quat(axes, angles))
"""


def test_one_wrong_sequence_is_an_error_but_one_that_is_refused_is_not(tmp_path):
    functions = checked(check_library(tmp_path, "angles.py", SEQUENCES))
    assert len(functions["euler2quat"]) == 6
    assert [x.sequence for x in functions["euler2quat"] if errors([x])] == ["yzx"]
    assert [x.sequence for x in functions["euler2rotvec"] if errors([x])] == ["zyx"]
    assert len(functions["euler2mat"]) == 5 and not errors(functions["euler2mat"])


def test_a_hang_on_every_input_is_an_error_only_if_an_operation_is_promised(tmp_path):
    source = """
    import time

    def quat2mat(q):
        return sound.quat_to_matrix(q)

    def mat2quat(m):
        time.sleep(60)

    def idle(q):
        time.sleep(60)
    """
    report = check_library(tmp_path, "attitude.py", source, timeout=0.3)
    assert blamed(report) == {"mat2quat"}
    assert [x.kind for x in errors(checked(report)["mat2quat"])] == ["timeout"]
    assert not unchecked(report)["idle"].doubtful


def test_a_crash_on_every_input_is_an_error_only_if_an_operation_is_promised(tmp_path):
    require("cc")
    source = """
    static double *volatile nowhere(void) { return 0; }

    void quat_conj(const double q[4], double out[4]) {
      out[0] = q[0], out[1] = -q[1], out[2] = -q[2], out[3] = -q[3];
    }
    void quat2dcm(const double q[4], double m[3][3]) { m[0][0] = q[0] + *nowhere(); }
    void latch(const double q[4], double m[3][3]) { m[0][0] = q[0] + *nowhere(); }
    """
    report = check_library(tmp_path, "attitude.c", source)
    assert blamed(report) == {"quat2dcm"}
    assert [x.kind for x in errors(checked(report)["quat2dcm"])] == ["crash"]
    assert not unchecked(report)["latch"].doubtful
