"""`assert_same_rotation` and the `rotations` strategy. SciPy supplies the expected values."""

import numpy as np
import pytest
from hypothesis import find, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from rotcheck.suite import UsageError, assert_same_rotation, rotations
from rotcheck.suite.strategies import REGIONS

R = Rotation.from_rotvec([0.3, -0.8, 1.1])
WXYZ, ZYX = R.as_quat(scalar_first=True), "euler:zyx,intrinsic"


def message(*arguments, **options):
    with pytest.raises(AssertionError) as failure:
        assert_same_rotation(*arguments, **options)
    return str(failure.value)


def test_other_spellings_of_a_rotation_pass():
    assert_same_rotation(-WXYZ, WXYZ, "quat:wxyz", tolerance=0)
    assert_same_rotation(R.as_matrix(), R.as_euler("ZYX"), "matrix", ZYX, tolerance=1e-14)
    assert_same_rotation([50, 90, 20], [30, 90, 0], f"{ZYX},deg", tolerance=1e-30)
    assert_same_rotation(([0, 0, -1], -0.5), [0, 0, 0.5], "axis_angle", "rotvec")
    assert_same_rotation([WXYZ, -WXYZ], R.as_mrp(), "quat:wxyz", "mrp")
    assert_same_rotation(R.as_matrix().astype(np.float32), R.as_matrix(), "matrix")


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ((R.as_quat(), WXYZ, "quat:wxyz"), "actual read as quat:xyzw ("),
        ((R.as_matrix().T, R.as_matrix(), "matrix"), "actual read as matrix:passive ("),
        ((R.as_rotvec(degrees=True), WXYZ, "rotvec", "quat:wxyz"), "actual read as rotvec:deg ("),
        ((R.as_euler("zyx"), R.as_euler("ZYX"), ZYX), "actual read as euler:zyx,extrinsic ("),
        ((R.as_matrix(), R.as_quat(), "matrix", "quat:wxyz"), "expected read as quat:xyzw ("),
    ],
)
def test_the_convention_that_would_match_is_named(arguments, advice):
    assert advice in message(*arguments)


def test_the_angle_is_given_and_no_convention_is_made_up():
    text = message((R * Rotation.from_rotvec([0.25, 0, 0])).as_euler("ZYX"), R.as_euler("ZYX"), ZYX)
    assert text.startswith("the rotations are 0.25 rad (14.3 deg) apart")
    assert "would match" not in text
    assert "would match" not in message([0, 0, 1e-6], [0, 0, -0.6e-6], "rotvec")


def test_a_special_rotation_names_no_single_convention():
    assert "would tell them apart" in message([0, 0, 0.5], [0.5, 0, 0], ZYX)


def test_a_convention_must_explain_every_row():
    many = Rotation.random(40, rng=1)
    got, wanted = many.as_quat(), many.as_quat(scalar_first=True)
    assert "read as quat:xyzw" in message(got, wanted, "quat:wxyz")
    got[-1] = wanted[-1]
    text = message(got, wanted, "quat:wxyz")
    assert "39 of 40 differ" in text
    assert "would match" not in text


@pytest.mark.parametrize(
    ("actual", "form", "words"),
    [
        ([np.nan] * 4, "quat:wxyz", "not a rotation: NaN"),
        (2 * WXYZ, "quat:wxyz", "a quaternion of length 2"),
        (-R.as_matrix(), "matrix", "a reflection"),
        (WXYZ[:3], "quat:wxyz", "shape (3,)"),
        (np.empty((0, 4)), "quat:wxyz", "shape (0, 4)"),
        ("text", "rotvec", "not an array of real numbers"),
    ],
)
def test_what_is_no_rotation_fails(actual, form, words):
    assert words in message(actual, WXYZ, form, "quat:wxyz")


def test_a_mistake_in_the_test_is_not_an_assertion_error():
    with pytest.raises(UsageError, match="expected is not a rotation"):
        assert_same_rotation(WXYZ, [0, 0, 0, 0], "quat:wxyz")
    with pytest.raises(UsageError, match="where the scalar goes"):
        assert_same_rotation(WXYZ, WXYZ, "quat")


@pytest.mark.parametrize("region", REGIONS)
@given(data=st.data())
def test_each_region_gives_rotations(region, data):
    m = data.draw(rotations("matrix", regions=region, lock=ZYX))
    assert np.abs(m @ m.T - np.eye(3)).max() < 1e-15
    assert np.linalg.det(m) > 0
    angle = Rotation.from_matrix(m).magnitude()
    holds = {
        "identity": angle == 0,
        "near_identity": angle < 0.51,
        "half_turn": np.array_equal(m, m.T),
        "near_half_turn": angle > np.pi - 0.51,
        "gimbal_lock": abs(m[2, 0]) == 1,
        "near_gimbal_lock": abs(m[2, 0]) > np.cos(0.51),
        "cube": np.array_equal(m, m.round()),
    }
    assert holds.get(region, True)


@given(rotations("quat:xyzw", regions="identity", float_width="float32"))
def test_the_form_and_width_are_kept(q):
    assert (q.dtype, np.abs(q).tolist()) == (np.float32, [0, 0, 0, 1])


def test_the_strategy_finds_a_thin_region():
    m = find(rotations("matrix", lock=ZYX), lambda m: 0 < np.hypot(m[0, 0], m[1, 0]) < 1e-6)
    assert abs(m[2, 0]) == pytest.approx(1)


def test_a_wrong_region_is_named():
    with pytest.raises(UsageError, match="Give lock="):
        rotations(regions="gimbal_lock")
    with pytest.raises(UsageError, match="Did you mean half_turn"):
        rotations(regions="halfturn")
