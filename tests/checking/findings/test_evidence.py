"""Shares, causes and lines, held against what is true of each fault by construction."""

import inspect
import math

import numpy as np
import pytest

from one_function import finding_of, findings_of, report_of
from rotcheck.suite import check
from zoo import faulty, plain


def snaps_to_a_half_turn(q):
    axis, angle = plain.quat_to_axis_angle(q)
    return axis * (math.pi if math.pi - angle < 0.01 else angle)


def snaps_pitch(angles):
    yaw, pitch, roll = angles
    return plain.euler_to_quat(
        [yaw, math.pi / 4 if abs(pitch - math.pi / 4) < 1e-5 else pitch, roll]
    )


def snaps_t(a, b, t):
    return plain.quat_slerp(a, b, 0.0 if t < 1e-5 else t)


# A uniform rotation's angle has the density (1 - cos a) / pi, and the sine of its pitch is uniform.
@pytest.mark.parametrize(
    ("function", "name", "exposure", "share", "factor"),
    [
        (faulty.quat_to_rotvec__absolute_w, None, "everyday", 0.5, 1.1),
        (faulty.matrix_to_quat__sign_slip, None, "everyday", 0.25, 1.2),
        (snaps_to_a_half_turn, "quat_to_rotvec", "everyday", 0.02 / math.pi, 1.2),
        (faulty.matrix_to_euler__wide_threshold, None, "sliver", 1e-3**2 / 2, 1.3),
        (faulty.rotvec_to_quat__snaps_to_identity, None, "sliver", 1e-4**3 / 6 / math.pi, 1.5),
        (faulty.quat_between__wide_threshold, None, "sliver", 1e-6 / 2, 1.3),
        (faulty.matrix_to_euler__zeroes_both, None, "exact", 1e-9**2 / 2, 1.3),
        (snaps_pitch, "euler_to_quat", "sliver", 0.9e-5 * math.cos(math.pi / 4), 10),
        (snaps_t, "quat_slerp", "sliver", 1e-5, 10),
    ],
)
def test_exposure_and_share(function, name, exposure, share, factor):
    finding = finding_of(function, name, samples=3000)
    assert (finding.severity, finding.exposure) == ("error", exposure)
    assert share / factor < finding.share < share * factor


def test_a_snap_to_a_round_angle_is_named_and_sized():
    finding = finding_of(snaps_pitch, "euler_to_quat", samples=3000)
    assert finding.hits == "when an angle is near 45 degrees"
    assert 5e-6 < finding.error <= 1e-5


def test_a_short_vector_is_not_taken_for_zero():
    def quat_rotate(q, v):
        return v if math.hypot(*v) < 1e-12 else plain.quat_rotate(q, v)

    assert "very short" in finding_of(quat_rotate).hits


def guarded(v):
    angle = math.hypot(*v)
    return plain.unit([math.cos(angle / 2), *(v / (angle + 1e-7) * math.sin(angle / 2))])


def rounds_one_term(q):
    return plain.quat_to_rotvec([q[0], q[1], q[2], float(np.float32(q[3]))])


def pole_is_slightly_off(q):
    yaw, pitch, roll = plain.quat_to_euler(q)
    return yaw * (1 + 1e-7 * (pitch > math.pi / 2 - 1e-14)), pitch, roll


def rounds_a_cosine(a, b):
    return math.acos(round(2 * float(a @ b) ** 2 - 1, 12))


def pole_has_a_long_constant(q):
    yaw, pitch, roll = plain.quat_to_euler(q)
    return yaw * (1 + 1e-8 * (pitch > math.pi / 2 - 1e-15)), pitch, roll


def has_no_axis(q):
    return None if not q[1:].any() else plain.quat_to_axis_angle(q)


@pytest.mark.parametrize(
    ("function", "name", "start"),
    [
        (guarded, "rotvec_to_quat", "not rounding"),
        (rounds_one_term, "quat_to_rotvec", "a step in float32"),
        (lambda q: plain.quat_to_rotvec(q).round(5), "quat_to_rotvec", "every number that comes"),
        (pole_is_slightly_off, "quat_to_euler", "a threshold"),
        (pole_has_a_long_constant, "quat_to_euler", None),
        (has_no_axis, "quat_to_axis_angle", None),
        (rounds_a_cosine, "quat_distance", None),
        (snaps_t, "quat_slerp", None),
    ],
)
def test_a_cause_is_the_true_one_or_none(function, name, start):
    finding = findings_of(function, name)[-1]
    assert finding.likely.startswith(start) if start else finding.likely is None


def test_a_fault_on_ordinary_inputs_leaves_no_cause_for_the_others():
    def matrix_to_quat(m):
        math.acos((np.trace(m) - 1) / 2)
        return faulty.matrix_to_quat__sign_slip(m)

    main, *others = findings_of(matrix_to_quat)
    assert "y is largest" in main.likely
    assert others and not any(finding.likely for finding in others)


def test_the_lines_are_those_of_the_faulty_branch():
    def quat_to_rotvec(q):
        if q[0] < 0:
            q = -q
        if q[0] < 1e-4:
            q = np.array([0.0, *q[1:]])
        return plain.quat_to_rotvec(q)

    (line,) = finding_of(quat_to_rotvec).lines
    assert (line.file, line.line) == (__file__, inspect.getsourcelines(quat_to_rotvec)[1] + 4)


def test_a_fault_without_a_branch_has_no_lines():
    assert finding_of(faulty.quat_to_euler__no_branch).lines == ()


def test_a_function_that_fits_nothing_is_held_against_its_siblings():
    def quat_to_rotvec(q):
        return plain.quat_to_rotvec(np.roll(q, 1)) * 0.7

    subject = {
        "quat_to_matrix": lambda q: plain.quat_to_matrix(np.roll(q, 1)),
        "rotvec_to_quat": lambda v: np.roll(plain.rotvec_to_quat(v), -1),
        "quat_to_rotvec": quat_to_rotvec,
        "quat_slerp": plain.quat_slerp,
    }
    *_, broken, slerp = check(subject, samples=50).functions
    (finding,) = broken.findings
    assert np.array(finding.got) == pytest.approx(0.7 * np.array(finding.expected))
    assert (slerp.convention.quat_order, slerp.convention.input_form) == (None, "quat:xyzw")


def test_a_case_that_is_no_rotation_goes_in_as_written(tmp_path):
    (path := tmp_path / "cases.yaml").write_text(
        "schema: 1\nsource: s\nwhy: w\nfrom: matrix\nto: quat:wxyz\nprecision: 1e-3\ncases:\n"
        "- {id: scaled, input: [0, -2, 0, 2, 0, 0, 0, 0, 2], expected: [0.7071, 0, 0, 0.7071]}\n"
        "- {id: printed, input: [0.866, -0.5, 0, 0.5, 0.866, 0, 0, 0, 1],"
        " expected: [0.9659, 0, 0, 0.2588]}\n"
    )
    finding = finding_of(plain.matrix_to_quat, cases=[path], samples=10)
    assert (finding.cases, finding.input) == (("scaled",), (0, -2, 0, 2, 0, 0, 0, 0, 2))
    assert finding.error == pytest.approx(2 * math.atan2(4, 3) - math.pi / 2)  # w : z is 3 : 4

    def matrix_to_quat(m):
        return plain.matrix_to_quat(m / np.cbrt(np.linalg.det(m)))

    assert report_of(matrix_to_quat, cases=[path], samples=10).verdict == "pass"
