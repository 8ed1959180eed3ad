"""Columns are taken for rotations only on evidence, and headers are believed."""

from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

ROWS = 30
TIME, ONES, ZEROS = np.arange(ROWS), np.ones(ROWS), np.zeros(ROWS)


def save(name, header, *columns):
    np.savetxt(name, np.column_stack(columns), "%.6f", ",", header=header, comments="")
    return name


def test_what_only_looks_like_rotations_is_not_found(identify, rng):
    noise = rng.normal(size=(ROWS, 12))
    unit = noise[:, :3] / np.linalg.norm(noise[:, :3], axis=1, keepdims=True)
    one_hot = np.eye(4)[rng.integers(4, size=ROWS)]
    sensors = ",".join(f"{name}{n}" for name in ("acc", "gyr", "mag", "aux") for n in "123")
    for header, *columns in [
        ("t,speed,low,hot,lost,armed", TIME, noise[:, 0], ZEROS, ZEROS, ZEROS, ONES),
        ("t,idle,walk,run,fall", TIME, one_hot),
        ("t,mode0,mode1,mode2,mode3", TIME, one_hot),
        ("", noise[:, :2], one_hot),
        ("", noise[:, :2], np.tile([0.5, 0.5, 0.5, 0.5], (ROWS, 1))),
        ("", noise[:, :2], ZEROS, ZEROS, ZEROS, 1 + noise[:, 3] / 1e3),
        ("t,mag_x,mag_y,mag_z,dt,volts", TIME, unit, 0.01 + noise[:, 3] / 1e4, noise[:, 4]),
        ("t,gyro_x,gyro_y,gyro_z", TIME, noise[:, :3]),
        ("t,motor0,motor1,motor2,motor3,volts", TIME, noise[:, :5]),
        (f"n,{sensors}", TIME, noise),
        ("", noise),
    ]:
        found = identify(save("log.csv", header, *columns))
        assert (found["exit"], found["inspection"]) == (1, None), header


def test_the_last_row_of_a_pose_links_nothing(identify, rng):
    poses = np.tile(np.eye(4), (2, 3, 1, 1))
    poses[:, :, :3, :3] = Rotation.random(6, rng).as_matrix().reshape(2, 3, 3, 3)
    assert identify(*poses)["exit"] == 1


def test_columns_that_move_outrank_those_that_stand(identify, rng):
    reset = np.repeat(Rotation.random(2, rng).as_quat(), ROWS // 2, axis=0)
    header = ",".join(f"{name}[{n}]" for name in ("delta_q", "q") for n in range(4))
    for name in ("a.csv", "b.csv"):
        save(name, header, reset, Rotation.random(ROWS, rng).as_quat())
    found = identify("a.csv", "b.csv")
    assert (found["matches"], found["inputs"][1]["columns"]) == ([], [5, 6, 7, 8])


def test_a_large_timestamp_is_no_component(identify, rng):
    times = 1.7e15 + TIME * 1e4
    a, b = (np.c_[times, rng.uniform(-1, 1, (ROWS, 3))] for _ in range(2))
    assert identify(a, b, "--kinds", "any,mrp")["matches"] == []


@pytest.mark.parametrize("columns", ["", ":1-4", ":qz,qy,qx,qw"])
def test_a_header_orders_the_columns_however_they_are_chosen(identify, rng, columns):
    rotations = Rotation.random(ROWS, rng)
    save("a.csv", "qz,qy,qx,qw", rotations.as_quat()[:, [2, 1, 0, 3]])
    (match,) = identify(f"a.csv{columns}", rotations.as_euler("ZYX"))["matches"]
    assert match["columns"][0] == [4, 3, 2, 1]
    assert match["convention"]["output_form"] == "euler:zyx,intrinsic"


def test_a_header_settles_what_the_numbers_cannot(identify, rng):
    q = Rotation.random(ROWS, rng).as_quat()
    (match,) = identify(save("a.csv", "x,y,z,w", q), q)["matches"]
    assert (match["convention"]["quat_order"], match["code"]) == ("xyzw", "b = a")


@pytest.mark.parametrize(("header", "exit_code"), [("w,x,y,z", 0), ("z,y,x,w", 1)])
def test_numbers_that_contradict_their_header(identify, rng, header, exit_code):
    rotations = Rotation.random(ROWS, rng)
    found = identify(save("a.csv", header, rotations.as_quat()), rotations.as_matrix())
    assert found["exit"] == exit_code and "disagree" in found["notes"][0]


def test_a_unit_that_contradicts_its_header(identify, rng):
    rotations = Rotation.random(ROWS, rng)
    save("b.csv", "yaw [deg],pitch [deg],roll [deg]", rotations.as_euler("ZYX"))
    assert "it says deg, they fit rad" in identify(rotations.as_quat(), "b.csv")["notes"][0]


def test_a_transposed_matrix_may_be_in_column_order(identify, rng):
    rotations = Rotation.random(ROWS, rng)
    assert identify(rotations.as_quat(), rotations.as_matrix())["notes"] == []
    for other in (rotations.as_quat(), rotations.as_euler("ZYX")):
        assert "MATLAB" in identify(other, rotations.inv().as_matrix())["notes"][0]


@pytest.mark.parametrize("shape", [(3, 3), (3, 4), (4, 4)])
def test_stacked_matrices_and_poses(identify, rng, shape):
    rotations, poses = Rotation.random(12, rng), np.tile(np.eye(4), (12, 1, 1))
    poses[:, :3] = np.concatenate([rotations.as_matrix(), rng.normal(size=(12, 3, 1))], axis=2)
    found = identify(rotations.as_quat(), np.vstack(poses[:, : shape[0], : shape[1]]))
    assert (found["decided"], found["matches"][0]["convention"]["inverted"]) == (True, False)


def test_fixed_point_angles_with_their_scale(identify, rng):
    rotations = Rotation.random(ROWS, rng)
    counts = np.floor(rotations.as_euler("ZYX", degrees=True) * 100)
    found = identify(rotations.as_quat(), counts, "--scale", "1,100")
    assert found["within_rounding"] and found["matches"][0]["convention"]["unit"] == "deg"


def test_gibbs_and_sixd_are_tried_only_when_asked_for(identify, rng):
    rotations = Rotation.random(ROWS, rng)
    q, m = rotations.as_quat(), rotations.as_matrix()
    for form, numbers in {
        "gibbs": q[:, :3] / q[:, 3:],
        "sixd:rows": m[:, :2].reshape(-1, 6) * [2, 2, 2, 3, 3, 3],
        "sixd:columns,interleaved": m[:, :, :2].reshape(-1, 6),
    }.items():
        (match,) = identify(q, numbers, "--kinds", f"any,{form.partition(':')[0]}")["matches"]
        assert match["convention"]["output_form"] == form
        assert identify(q, numbers)["matches"] == []


def test_every_group_of_one_file_is_checked(identify):
    rows = ["0\t0.6,0,0.8,0\t0,0.6,0,0.8", "1\t0.8,0.6,0,0\t0,0,0,2", "2\t0,0,0.6,0.8\t0.6,0.8,0,0"]
    Path("q.sto").write_text("\n".join(["DataType=Quaternion\nendheader\ntime\thip\tknee", *rows]))
    found = identify("q.sto")
    assert [group["columns"] for group in found["inputs"]] == [[2, 3, 4, 5], [6, 7, 8, 9]]
    (bad,) = found["other_inspections"][0]["bad_rows"]
    assert (bad["line"], bad["problem"]) == (5, "its length is 2")
    assert found["exit"] == 1


def test_quaternions_near_the_identity_are_no_axis_and_angle(identify, rng):
    yaw = Rotation.from_rotvec(np.outer(TIME, [0, 0, 1e-3]))
    tilted = yaw * Rotation.from_rotvec(rng.normal([0.002, 0.009, 0], 2e-4, (ROWS, 3)))
    found = identify(*(r.as_quat(scalar_first=True) for r in (tilted, yaw)), digits="%.8f")
    assert ([side["kind"] for side in found["inputs"]], found["exit"]) == (["quat", "quat"], 1)


def test_small_angles_beside_a_unit_axis_are_no_quaternions(identify, rng):
    axes, angles = Rotation.random(ROWS, rng).apply([1, 0, 0]), rng.uniform(0.01, 0.05, (ROWS, 1))
    found = identify(np.c_[axes, angles], Rotation.from_rotvec(axes * angles).as_matrix())
    assert (found["decided"], found["inputs"][0]["kind"]) == (True, "axis_angle")


STEPS = np.arange(300)
BOOKKEEPING = {
    "stamps": [100 + STEPS, 1_600_000_000 + STEPS // 60, STEPS % 60 * 16_666_666, 0 * STEPS],
    "counters": [STEPS, 5000 + STEPS],
    "two clocks": [STEPS / 10, 20 + STEPS / 10],
}


@pytest.mark.parametrize("shared", BOOKKEEPING.values(), ids=BOOKKEEPING)
def test_counters_and_clocks_that_two_logs_share_link_nothing(identify, rng, shared):
    gravity = rng.normal([0, 0, 9.8], 0.2, (len(STEPS), 3))
    angles = np.sin(np.outer(STEPS, [0.01, 0.02, 0.03]))
    a, b = (np.column_stack([*shared, own]) for own in (gravity, angles))
    assert identify(a, b)["exit"] == 1
    rotations = Rotation.from_euler("ZYX", angles)
    assert identify(np.column_stack([*shared, rotations.as_quat()]), b)["decided"]


def test_a_named_clock_is_never_an_angle(run, rng):
    result = run(save("a.csv", "timestamp,yaw,pitch", TIME, rng.uniform(size=(ROWS, 2))))
    assert result.exit_code == 2 and "2 numbers in a row" in result.stderr


@pytest.mark.parametrize(("order", "form"), [("zyxw", "quat:wxyz"), ("wzyx", "quat:xyzw")])
def test_a_quaternion_that_is_stored_backwards(identify, run, rng, order, form):
    rotations = Rotation.random(ROWS, rng)
    q, m = rotations.as_quat()[:, list(map("xyzw".index, order))], rotations.as_matrix()
    # As Android's getOrientation computes them from the matrix.
    azimuth, pitch = np.arctan2(m[:, 0, 1], m[:, 1, 1]), np.arcsin(-m[:, 2, 1])
    roll = np.arctan2(-m[:, 2, 0], m[:, 2, 2])
    for other, name in ((m, "matrix"), (np.c_[roll, pitch, azimuth], "euler:Rz(-a2)Rx(-a1)Ry(a0)")):
        (match,) = identify(q, other)["matches"]
        assert (match["convention"]["input_form"], match["columns"][0]) == (form, [4, 3, 2, 1])
        assert f"({', '.join(order)}), B is {name}\n" in run(q, other).stdout


def test_a_far_fetched_form_comes_with_the_other_order(identify, rng):
    angles = rng.uniform(-1, 1, (ROWS, 3))
    found = identify(Rotation.from_euler("XYZ", angles * [1, -1, 1]).as_quat(), angles)
    assert found["matches"][0]["convention"]["euler"] == "Rx(a0)Ry(-a1)Rz(a2)"
    assert "quat:wxyz in columns 4,3,2,1" in found["notes"][0]
