"""Rates and Jacobians against numerical derivatives of plain matrices."""

import pytest

from derivatives import FRAMES, ROTATION_VECTORS, cleaned, column, skew, slope, unskew, velocity
from exact_reference import (
    assert_digits,
    assert_places,
    euler_matrix,
    flat,
    mp,
    rational_matrix,
    rodrigues,
    square,
)
from rotcheck import oracle
from rotcheck.oracle.euler_formula import all_formulas

OMEGA = [0.5, -2, 3]
ZYX = oracle.EulerFormula.intrinsic("zyx")
frames = pytest.mark.parametrize("frame", FRAMES)
vectors = pytest.mark.parametrize("v", ROTATION_VECTORS, ids=str)


def of_rotvec(v):
    return rodrigues(list(v), mp.norm(v)) if any(v) else mp.eye(3)


def of_gibbs(g):
    """Cayley's transform."""
    return (mp.eye(3) + skew(g)) * mp.inverse(mp.eye(3) - skew(g))


def of_mrp(p):
    return of_gibbs(p) ** 2


def of_quat(q):
    cross = skew(q[1:])
    return mp.eye(3) + 2 * (q[0] * cross + cross * cross) / mp.fdot(q, q)


def jacobian(matrix_of, x, frame):
    """The matrix that takes the rates of three numbers to the angular velocity."""
    turns = [
        unskew(velocity(lambda t, n=n: matrix_of(x + t * mp.eye(3)[:, n]), frame)) for n in range(3)
    ]
    return mp.matrix(turns).T


def turned(matrix, turn, frame):
    return matrix * turn if frame == "body" else turn * matrix


@frames
@pytest.mark.parametrize("dt", [0, "1e-300", -0.25, 1000])
def test_a_step_is_the_exponential_and_minus_undoes_it(frame, dt):
    start, turn = oracle.from_quat([1, -2, 3, 4]), of_rotvec(column(OMEGA) * column([dt])[0])
    end = oracle.integrate(start, OMEGA, dt, frame)
    expected = turned(square(rational_matrix([1, -2, 3, 4])), turn, frame)
    assert_digits(oracle.to_matrix(end), flat(expected))
    assert_digits(oracle.to_matrix(oracle.minus(end, start, frame)), flat(turn))


@frames
@vectors
def test_matrix_rate(frame, v):
    start = of_rotvec(column(v))
    expected = slope(lambda t: turned(start, of_rotvec(t * column(OMEGA)), frame))
    assert_digits(oracle.matrix_rate(oracle.from_rotvec(v), OMEGA, frame), cleaned(expected))


@frames
@pytest.mark.parametrize("q", [[1, 0, 0, 0], [-1, 2, 3, -4], [0, 0, -3, 4], [-1, "1e-300", 0, 0]])
def test_a_quaternion_at_its_rate_keeps_its_length_and_turns_at_omega(frame, q):
    unit = column(q) / mp.norm(column(q))
    rate = column(oracle.quat_rate(q, OMEGA, frame).values)
    assert_places(unskew(velocity(lambda t: of_quat(unit + t * rate), frame)), OMEGA)
    assert_places([mp.fdot(unit, rate)], [0])


@frames
@vectors
def test_the_jacobians_and_the_rate_of_a_rotation_vector(frame, v):
    expected = jacobian(of_rotvec, column(v), frame)
    back = mp.inverse(expected)
    assert_digits(oracle.rotvec_jacobian(v, frame), cleaned(expected))
    assert_digits(oracle.rotvec_jacobian_inverse(v, frame), cleaned(back))
    assert_digits(oracle.rotvec_rate(v, OMEGA, frame), cleaned(back * column(OMEGA)))


@frames
@pytest.mark.parametrize(
    ("rate", "matrix_of"), [(oracle.mrp_rate, of_mrp), (oracle.gibbs_rate, of_gibbs)]
)
@pytest.mark.parametrize(
    "x", [[0, 0, 0], ["1e-300", 0, "2e-300"], ["3/5", 0, "4/5"], [3, -4, 2], [1e16, 3e15, 1]]
)
def test_the_rates_of_rodrigues_parameters(frame, rate, matrix_of, x):
    expected = mp.inverse(jacobian(matrix_of, column(x), frame)) * column(OMEGA)
    assert_digits(rate(x, OMEGA, frame), cleaned(expected))


@frames
@pytest.mark.parametrize(
    ("formula", "angles"),
    [
        *((formula, [0.4, -1.2, 2.9]) for formula in all_formulas()[::53]),
        (ZYX, [0, 0, 0]),
        (ZYX, [1, "pi/2 - 1e-100", 2]),
        (oracle.EulerFormula.extrinsic("zxz"), [1, "1e-100", 2]),
    ],
    ids=str,
)
def test_euler_rates_and_angular_velocity(frame, formula, angles):
    to_omega = jacobian(lambda x: euler_matrix(formula, x), column(angles), frame)
    given = column(OMEGA)
    assert_digits(oracle.euler_omega(angles, formula, OMEGA, frame), cleaned(to_omega * given))
    assert_digits(
        oracle.euler_rate(angles, formula, OMEGA, frame), cleaned(mp.inverse(to_omega) * given)
    )


def test_at_lock_there_is_an_angular_velocity_but_no_rates():
    locked = [1, "pi/2", 2]
    assert oracle.euler_omega(locked, ZYX, [1, 0, 1], "body").values == (0, 0, 0)
    with pytest.raises(oracle.OracleError, match="gimbal lock"):
        oracle.euler_rate(locked, ZYX, OMEGA, "body")


def test_at_a_whole_turn_the_jacobian_is_singular():
    assert oracle.rotvec_jacobian([0, 0, "2pi"], "world").values == (0,) * 8 + (1,)
    with pytest.raises(oracle.OracleError, match="whole turn"):
        oracle.rotvec_rate([0, "12pi/5", "16pi/5"], OMEGA, "world")


def test_an_unknown_frame_is_named():
    with pytest.raises(oracle.OracleError, match="not 'left'"):
        oracle.rotvec_jacobian([0, 0, 1], "left")


@frames
@vectors
@pytest.mark.parametrize(
    ("omega_of", "matrix_of"),
    [(oracle.rotvec_omega, of_rotvec), (oracle.mrp_omega, of_mrp), (oracle.gibbs_omega, of_gibbs)],
    ids=["rotvec", "mrp", "gibbs"],
)
def test_the_velocity_of_three_moving_numbers(frame, v, omega_of, matrix_of):
    expected = unskew(velocity(lambda t: matrix_of(column(v) + t * column(OMEGA)), frame))
    assert_digits(omega_of(v, OMEGA, frame), cleaned(expected))


@frames
def test_the_velocity_of_a_quaternion_ignores_its_stretching(frame):
    q, rates = ["-1/5", "2/5", "2/5", "4/5"], [1, -2, 0.5, 3]
    expected = unskew(velocity(lambda t: of_quat(list(column(q) + t * column(rates))), frame))
    assert_digits(oracle.quat_omega(q, rates, frame), cleaned(expected))


@frames
def test_the_velocity_of_a_matrix(frame):
    rates = turned(square([0, 0, 1, 1, 0, 0, 0, 1, 0]), skew(column(OMEGA)), frame)
    got = oracle.matrix_omega(oracle.from_quat([1, 1, 1, 1]), map(float, flat(rates)), frame)
    assert_digits(got, OMEGA)
