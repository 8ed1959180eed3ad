"""Turns about one axis, cameras, single angles and scales, as libraries offer them."""

import pytest

from small_libraries import blamed, check_library, checked, unchecked
from toolchains import require

SOURCE = '''
def _turn(axis, angle):
    return sound.quat_to_matrix(sound.turn(axis, angle))

def _frame(forward, up):
    right = sound.unit(np.cross(forward, up))
    return np.column_stack([right, np.cross(right, forward), -forward])

def quat2mat(q):
    return sound.quat_to_matrix(q)

def rotation_matrix(angle, axis):
    return _turn("xyz".index(axis), -angle if axis == "y" else angle)

def rot_x(theta):
    return _turn(2, theta)

def quat_rotate_x(q, angle):
    return sound.quat_multiply(q, sound.turn(0, angle))

def quat_rotate_z(q, angle):
    return sound.quat_multiply(q, sound.turn(2, angle))

def look_rotation(forward, up):
    return _frame(forward, up)

def look_along(forward, up):
    """Forward must be normalised."""
    return _frame(forward, up)

def view_matrix(eye, center, up):
    m = np.eye(4)
    m[:3, :3] = _frame(sound.unit(center - eye), up).T
    m[:3, 3] = -m[:3, :3] @ eye
    return m

def quat_roll(q):
    return sound.quat_to_euler(q)[2]

def quat_pitch(q):
    return sound.quat_to_euler(q)[1]

def quat_yaw(q):
    return sound.quat_to_euler(q)[0]

def decompose(m):
    scale = np.linalg.norm(m[:3, :3], axis=0)
    return m[:3, 3], sound.outer_product(m[:3, :3])[0], scale

def set_rotation_x(out, angle):
    out[1:, 1:] = _turn(0, angle)[1:, 1:]

def from_x_rotation(theta, dtype=None):
    return np.array([theta, 0, 0], dtype=dtype)

def pitch(eulers):
    return eulers[1]

def quat_angle(a, b):
    return math.acos(min(1, abs(a @ b)))

def axis_angle_to_quaternion(pair):
    return sound.axis_angle_to_quat([pair[0][n] for n in range(3)], pair[1])

def rotate_about_point(pose, point, q):
    moved = np.array(pose)
    moved[:3] = sound.quat_to_matrix(q) @ moved[:3]
    moved[:3, 3] += point - sound.quat_rotate(q, point)
    return moved
'''


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("turns"), "camera.py", SOURCE, samples=100)


def summaries(report, name):
    return [(x.sequence, f.summary) for x in checked(report)[name] for f in x.findings]


def test_only_the_faulty_are_blamed(report):
    assert blamed(report) == {"rotation_matrix", "rot_x", "look_rotation", "decompose"}
    assert not any(entry.doubtful for entry in unchecked(report).values())


def test_each_axis_of_a_label_is_held_against_the_others(report):
    assert summaries(report, "rotation_matrix") == [
        ("y", "turns the other way about y than it does about x")
    ]


def test_the_letter_in_a_name_is_a_claim(report):
    ((_, summary),) = summaries(report, "rot_x")
    assert "turns about z" in summary


def test_a_further_turn_is_read_in_the_librarys_order(report):
    for axis in "xz":
        (function,) = checked(report)[f"quat_rotate_{axis}"]
        assert (function.convention.axis, function.convention.frame) == (axis, "body")


def test_a_camera_is_found_by_its_up_and_may_ask_for_unit_vectors(report):
    (view,) = checked(report)["view_matrix"]
    assert (view.operation, view.convention.inverted) == ("pose_look", True)
    assert summaries(report, "look_along") == []


def test_an_axis_and_an_angle_may_be_one_pair(report):
    assert summaries(report, "axis_angle_to_quaternion") == []


def test_three_accessors_are_one_triple(report):
    (triple,) = (x for x in report.functions if any("quat_yaw" in call for call in x.calls))
    assert (triple.operation, len(triple.calls)) == ("quat_to_euler", 3)


def test_three_output_arguments_in_javascript(tmp_path):
    require("node")
    source = """
    export function decompose(outRotation, outTranslation, outScale, m) {
      for (const n of [0, 1, 2]) {
        outTranslation[n] = m[12 + n];
        outScale[n] = Math.hypot(m[4 * n], m[4 * n + 1], m[4 * n + 2]);
      }
      const w = Math.sqrt(Math.abs(1 + m[0] + m[5] + m[10])) / 2;
      const q = [(m[6] - m[9]) / 4 / w, (m[8] - m[2]) / 4 / w, (m[1] - m[4]) / 4 / w, w];
      q.forEach((x, n) => { outRotation[n] = x; });
    }
    """
    report = check_library(tmp_path, "matrices.mjs", source)
    assert [x.operation for x in report.functions] == ["affine_to_trs"]
    assert blamed(report) == {"decompose"}
