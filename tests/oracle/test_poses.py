"""Poses against 4 x 4 matrices, and twists against the power series of the exponential."""

from fractions import Fraction

import pytest

from derivatives import FRAMES, ROTATION_VECTORS, cleaned, column, skew, unskew, velocity
from exact_reference import assert_digits, assert_places, flat, mp, rational_matrix, square
from rotcheck import oracle

LINEAR = [1000, -0.001, 2]
vectors = pytest.mark.parametrize("v", ROTATION_VECTORS, ids=str)


def homogeneous(block, translation, corner):
    matrix = mp.zeros(4)
    matrix[:3, :3], matrix[:3, 3], matrix[3, 3] = block, translation, corner
    return matrix


def exponential(twist):
    """The series of exp(X), folded by X^4 = -angle^2 X^2 into four terms."""
    x, angle = homogeneous(skew(twist[:3]), twist[3:], 0), mp.norm(twist[:3])
    second, third = (mp.hyper([1], [(n + 1, 2), (n + 2, 2)], -(angle**2) / 4) for n in (2, 3))
    return mp.eye(4) + x + x * x * (second / 2 * mp.eye(4) + third / 6 * x)


def assert_pose(pose, matrix):
    assert_digits(oracle.to_matrix(oracle.pose_rotation(pose)), flat(matrix[:3, :3]))
    assert_digits(oracle.pose_translation(pose), matrix[:3, 3])


def test_the_folded_series_is_the_matrix_exponential():
    twist = column([0.3, -1.1, 0.7, *LINEAR])
    with mp.workdps(70):
        assert_places(exponential(twist), mp.expm(homogeneous(skew(twist[:3]), twist[3:], 0)))


@vectors
@pytest.mark.parametrize("linear", [LINEAR, [0, 0, 0], ["1e-200", 0, 0], [1e30, 1, 0]], ids=str)
def test_exponential(v, linear):
    assert_pose(oracle.twist_to_pose(v, linear), exponential(column([*v, *linear])))


@pytest.mark.parametrize("v", [v for v in ROTATION_VECTORS if mp.norm(column(v)) < 3.1416], ids=str)
def test_the_logarithm_gives_the_twist_back(v):
    twist = oracle.pose_to_twist(oracle.twist_to_pose(v, [0.001, 0, 1000]))
    assert_digits(twist, column([*v, 0.001, 0, 1000]))
    assert twist.unique == (v[0] != "pi/3")


@pytest.mark.parametrize("q", [[1, 2, -3, 4], [0, 1, 2, 2], [-1e-30, 1, 2, 2], [1, 1e-30, 0, 0]])
def test_both_logarithms_lead_to_the_pose(q):
    pose = oracle.pose_from(oracle.from_quat(q), LINEAR)
    matrix = homogeneous(square(rational_matrix(map(Fraction, q))), column(LINEAR), 1)
    short, long = (
        column(oracle.pose_to_twist(pose, 100, long_way=way).values) for way in (False, True)
    )
    assert_places(exponential(short), matrix)
    assert_places(exponential(long), matrix)
    assert mp.norm(short[:3]) < mp.pi + 1e-90
    assert_places([mp.norm(short[:3] - long[:3])], [2 * mp.pi])


def test_a_translation_has_no_long_way():
    pose = oracle.pose_from(oracle.from_quat([1, 0, 0, 0]), LINEAR)
    with pytest.raises(oracle.OracleError, match="does not turn"):
        oracle.pose_to_twist(pose, long_way=True)


@pytest.mark.parametrize("size", [1e-300, 1e-3, 1e3, 1e300])
def test_product_inverse_and_apply_match_matrices(size):
    parts = [([1, -2, 3, 4], [size, 0, -2 * size]), ([0, 5, 1, -1], LINEAR)]
    a, b = (oracle.pose_from(oracle.from_quat(q), t) for q, t in parts)
    m, n = (homogeneous(square(rational_matrix(q)), column(t), 1) for q, t in parts)
    assert_pose(oracle.pose_multiply(a, b), m * n)
    assert_pose(oracle.pose_inverse(b), mp.inverse(n))
    assert_pose(oracle.pose_multiply(oracle.pose_inverse(a), a), mp.eye(4))
    assert_digits(oracle.pose_apply(a, [3, 0.1, 7]), (m * column([3, 0.1, 7, 1]))[:3])


@vectors
@pytest.mark.parametrize("frame", FRAMES)
def test_the_jacobian_is_the_derivative_of_the_exponential(v, frame):
    twist, columns = column([*v, *LINEAR]), []
    for n in range(6):
        moving = velocity(lambda t, n=n: exponential(twist + t * mp.eye(6)[:, n]), frame)
        columns.append([*unskew(moving), *moving[:3, 3]])
    assert_digits(oracle.twist_jacobian(v, LINEAR, frame), cleaned(mp.matrix(columns).T))


SCREWS = [[0, 0, 0], ["1e-200", 0, 0], [0.3, -1.1, 0.7], [0, "pi - 1e-40", 0]]


@pytest.mark.parametrize("angular", SCREWS, ids=str)
@pytest.mark.parametrize("t", [0, 0.25, -3])
def test_a_power_is_the_exponential_of_a_multiple(angular, t):
    pose = oracle.twist_to_pose(angular, LINEAR)
    expected = exponential(t * column([*angular, *LINEAR]))
    assert_pose(oracle.pose_power(pose, t), expected)
    assert_digits(oracle.to_matrix(oracle.power(pose.rotation, t)), flat(expected[:3, :3]))


def test_the_long_way_turns_backwards_about_the_same_line():
    quarter = oracle.twist_to_pose([0, 0, "pi/2"], [0, "-pi/2", 3])  # about z through (1, 0, 0)
    expected = exponential(column([0, 0, "-pi/2", 0, "pi/2", 1]))
    assert_pose(oracle.pose_power(quarter, "1/3", long_way=True), expected)


@pytest.mark.parametrize("angular", SCREWS, ids=str)
def test_both_paths_between_two_poses(angular):
    first, step = [1, 2, -0.5, 3, 0, 4], [*angular, *LINEAR]
    a = oracle.twist_to_pose(first[:3], first[3:])
    b = oracle.pose_multiply(a, oracle.twist_to_pose(angular, LINEAR))
    start = exponential(column(first))
    end, screwed = (start * exponential(t * column(step)) for t in (1, 0.25))
    assert_pose(oracle.pose_slerp(a, b, 0.25, "screw"), screwed)
    line = homogeneous(screwed[:3, :3], (3 * start[:3, 3] + end[:3, 3]) / 4, 1)
    assert_pose(oracle.pose_slerp(a, b, 0.25, "split"), line)


@pytest.mark.parametrize("factor", [1, -1, 3])
def test_a_dual_quaternion_holds_the_dual_angle_and_axis_of_its_screw(factor):
    """A turn of 1 and a slide of 5, about the line along z through (2, 0, 0)."""
    cosine, sine = mp.cos_sin(mp.mpf(0.5))
    numbers = [cosine, 0, 0, sine, -2.5 * sine, 0, -2 * sine, 2.5 * cosine]
    assert_digits(oracle.to_dual_quat(oracle.twist_to_pose([0, 0, 1], [0, -2, 5])), numbers)
    pose = oracle.from_dual_quat([mp.nstr(factor * x, 90) for x in numbers])
    expected = exponential(column([0, 0, 1, 0, -2, 5]))
    assert_places(oracle.to_matrix(pose.rotation).values, flat(expected[:3, :3]))
    assert_places(oracle.pose_translation(pose).values, expected[:3, 3])


@pytest.mark.parametrize("scale", [[1, 1, 1], [2, 3, 5], [Fraction(1, 10**100), 1, 10**100]])
def test_scales_multiply_the_columns_and_come_out_again(scale):
    rotation = rational_matrix([1, -2, 3, 4])
    block = [entry * scale[n % 3] for n, entry in enumerate(rotation)]
    pose = oracle.pose_from(oracle.from_quat([1, -2, 3, 4]), LINEAR)
    assert_digits(oracle.to_scaled_matrix(oracle.with_scale(pose, scale)), block)
    apart = oracle.from_affine(block, LINEAR)
    assert_digits(oracle.pose_scale(apart), scale)
    assert_digits(oracle.to_matrix(apart.rotation), rotation)


def test_a_scale_must_be_positive():
    pose = oracle.pose_from(oracle.from_quat([1, 0, 0, 0]), LINEAR)
    with pytest.raises(oracle.OracleError, match="positive"):
        oracle.pose_scale(oracle.with_scale(pose, [1, -1, 1]))
