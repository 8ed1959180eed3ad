"""Means against their definitions: on matrices, on one axis, and against a search."""

import random
from fractions import Fraction

import numpy as np
import pytest

from exact_reference import assert_digits, assert_places, mp, rational_matrix, real
from rotcheck import oracle

means = pytest.mark.parametrize("mean", [oracle.chordal_mean, oracle.geodesic_mean])


def scattered(seed, count=5):
    draw = random.Random(seed)
    return [[draw.randint(-30, 30) for _ in range(4)] for _ in range(count)]


def about_z(*angles):
    return [oracle.from_rotvec([0, 0, angle]) for angle in angles]


@pytest.mark.parametrize("seed", range(8))
def test_the_chordal_mean_is_the_rotation_nearest_to_the_sum_of_the_matrices(seed):
    quaternions = scattered(seed)
    total = [sum(entries) for entries in zip(*map(rational_matrix, quaternions), strict=True)]
    with mp.workdps(70):
        u, _, v = mp.svd_r(mp.matrix(np.reshape([real(x) for x in total], (3, 3)).tolist()))
        nearest = u * mp.diag([1, 1, mp.det(u * v)]) * v
    mean = oracle.chordal_mean(map(oracle.from_quat, quaternions))
    assert_places(oracle.to_matrix(mean).values, nearest)


@pytest.mark.parametrize("seed", range(12))
def test_the_geodesic_mean_balances_the_logarithms_and_no_rotation_costs_less(seed):
    quaternions = scattered(seed, 3 + seed % 4)
    rotations = [oracle.from_quat(q) for q in quaternions]
    found = oracle.to_quat(oracle.geodesic_mean(rotations)).values
    logarithms = [
        oracle.to_rotvec(oracle.minus(r, oracle.from_quat(found), "body")).values for r in rotations
    ]
    assert_places(map(mp.fsum, zip(*logarithms, strict=True)), [0, 0, 0])

    def unit(rows):
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)

    rivals = np.random.default_rng(seed).normal(size=(50_000, 4))
    centres = unit(np.vstack([np.array(found, float), rivals]))
    costs = (np.arccos(abs(centres @ unit(np.array(quaternions)).T)) ** 2).sum(axis=1)
    assert costs.argmin() == 0


def test_about_one_axis_the_means_are_those_of_angles_and_of_phasors():
    angles = [Fraction(3), Fraction(7, 2), Fraction(2)]
    geodesic, chordal = (m(about_z(*angles)) for m in (oracle.geodesic_mean, oracle.chordal_mean))
    assert_digits(oracle.to_rotvec(geodesic, 300), [0, 0, sum(angles) / 3], 300)
    phase = mp.arg(sum(mp.expj(real(angle)) for angle in angles))
    assert_digits(oracle.to_rotvec(chordal, 300), [0, 0, phase], 300)


@means
def test_tiny_and_zero_means_keep_their_digits(mean):
    assert_digits(oracle.to_rotvec(mean(about_z("1e-300", "5e-300"))), [0, 0, "3e-300"])
    assert oracle.to_quat(mean(about_z(-1, 0, 1))).values == (1, 0, 0, 0)
    assert_digits(oracle.to_rotvec(mean(about_z(2))), [0, 0, 2])


@means
@pytest.mark.parametrize(("end", "middle"), [("pi - 1e-60", 1), ("pi + 1e-60", -1)])
def test_beside_a_tie_the_mean_is_on_the_shorter_arc(mean, end, middle):
    assert_digits(oracle.to_rotvec(mean(about_z(0, end))), [0, 0, middle * mp.pi / 2])


@means
@pytest.mark.parametrize(
    "angles", [(0, "pi"), ("1e-100", "pi + 1e-100"), (1, "1 + 2pi/3", "1 - 2pi/3")]
)
def test_a_tie_is_refused(mean, angles):
    with pytest.raises(oracle.OracleError, match="no unique"):
        oracle.to_quat(mean(about_z(*angles)))


def test_the_limits_on_the_count():
    close = about_z(*(Fraction(n, 20) for n in range(21)))
    assert_digits(oracle.to_rotvec(oracle.geodesic_mean(close)), [0, 0, 0.5])
    with pytest.raises(oracle.OracleError, match="at most 12"):
        oracle.to_quat(oracle.geodesic_mean(map(oracle.from_quat, scattered(0, 13))))
    with pytest.raises(oracle.OracleError, match="at least one"):
        oracle.chordal_mean([])


def test_the_linear_mean_aligns_signs_and_refuses_a_tie():
    members = [oracle.from_quat(q) for q in ([1, 0, 0, 0], [-3, -4, 0, 0])]
    w, x, *_ = oracle.to_quat(oracle.linear_mean(members)).values
    assert float(x / w) == 0.5  # the sum is (8, 4, 0, 0) / 5
    with pytest.raises(oracle.OracleError, match="no unique linear mean"):
        oracle.to_quat(oracle.linear_mean([members[0], oracle.from_quat([0, 1, 0, 0])]))
