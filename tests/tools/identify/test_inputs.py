import json
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from folders import TESTS

ROWS = 60
EUROC = "#timestamp, " + ", ".join(
    [f"p_RS_R_{x} [m]" for x in "xyz"]
    + [f"q_RS_{x} []" for x in "wxyz"]
    + [f"v_RS_R_{x} [m s^-1]" for x in "xyz"]
)
ROS = "%time,field.header.seq," + ",".join(
    [f"field.orientation.{x}" for x in "xyzw"]
    + [f"field.orientation_covariance{n}" for n in range(9)]
)
# 30, -45 and 60 degrees about the moving z, y and x axes, by SciPy.
TYPED = "0.5320,-0.2006,0.3919,0.7233"


@pytest.fixture
def logs(run, rng):
    """One trajectory in several formats."""
    turns = Rotation.from_euler("ZYX", rng.normal(0, 0.15, (ROWS, 3)).cumsum(axis=0))
    time, count = 1403636579 + np.arange(ROWS) / 20, np.arange(ROWS)
    place = rng.normal(0, 0.1, (ROWS, 3)).cumsum(axis=0)
    q, rpy = turns.as_quat(), turns.as_euler("xyz", degrees=True)
    pose = np.concatenate([turns.as_matrix(), place[:, :, None]], axis=2).reshape(ROWS, 12)
    for name, header, delimiter, columns in [
        ("tum.txt", "# ground truth\n# timestamp tx ty tz qx qy qz qw", " ", [time, place, q]),
        ("bare_tum.txt", "", " ", [time, place, q]),
        ("euroc.csv", EUROC, ",", [time * 1e9, place, np.roll(q, 1, axis=1), place / 3]),
        ("ros.csv", ROS, ",", [time * 1e9, count, q, np.zeros((ROWS, 9))]),
        ("kitti.txt", "", " ", [pose]),
        ("poses.txt", "", " ", [pose, np.tile([0, 0, 0, 1], (ROWS, 1))]),
        ("rpy.csv", "time,x,y,z,roll,pitch,yaw [deg]", ",", [time, place, rpy]),
        ("timed.txt", "", " ", [time, rpy]),
        ("wide.txt", "", " ", [time, place, rpy]),
        ("wide_zxz.txt", "", " ", [time, place, turns.as_euler("ZXZ")]),
        ("both.csv", "t,qx,qy,qz,qw,roll,pitch,yaw", ",", [time, q, rpy]),
        ("shuffled.csv", "qz,t,qx,qw,qy", ",", [q[:, 2], time, q[:, [0, 3, 1]]]),
        ("places.txt", "", " ", [place]),
    ]:
        np.savetxt(name, np.column_stack(columns), "%.6f", delimiter, header=header, comments="")


POSE = [1, 2, 3, 5, 6, 7, 9, 10, 11]


@pytest.mark.parametrize(
    ("first", "second", "form", "columns"),
    [
        ("tum.txt", "rpy.csv", "quat:xyzw", [[5, 6, 7, 8], [5, 6, 7]]),
        ("bare_tum.txt", "wide.txt", "quat:xyzw", [[5, 6, 7, 8], [5, 6, 7]]),
        ("euroc.csv", "timed.txt", "quat:wxyz", [[5, 6, 7, 8], [2, 3, 4]]),
        ("ros.csv", "rpy.csv", "quat:xyzw", [[3, 4, 5, 6], [5, 6, 7]]),
        ("shuffled.csv", "rpy.csv", "quat:wxyz", [[4, 3, 5, 1], [5, 6, 7]]),
        ("kitti.txt", "wide.txt", "matrix", [POSE, [5, 6, 7]]),
        ("poses.txt", "timed.txt", "matrix", [POSE, [2, 3, 4]]),
        ("both.csv", "both.csv", "quat:xyzw", [[2, 3, 4, 5], [6, 7, 8]]),
        ("both.csv:2-5", "both.csv:roll,Pitch,8", "quat:xyzw", [[2, 3, 4, 5], [6, 7, 8]]),
        ("both.csv:qw,qx..qz", "rpy.csv:roll-yaw", "quat:wxyz", [[5, 2, 3, 4], [5, 6, 7]]),
        ("ros.csv:x-w", "timed.txt:2-4", "quat:xyzw", [[3, 4, 5, 6], [2, 3, 4]]),
    ],
)
def test_columns_are_found_or_given(logs, identify, first, second, form, columns):
    found = identify(first, second)
    (match,) = found["matches"]
    assert match["convention"]["input_form"] == form
    assert match["convention"]["output_form"] == "euler:xyz,extrinsic,deg"
    assert [side["columns"] for side in found["inputs"]] == columns


def test_shared_positions_are_not_taken_for_rotations(logs, identify):
    assert identify("tum.txt", "places.txt")["matches"] == []
    (match,) = identify("wide.txt", "wide_zxz.txt", "--kinds", "euler,euler")["matches"]
    assert match["columns"] == [[5, 6, 7], [5, 6, 7]]


def test_misfits_have_each_file_s_own_line(logs, identify, run):
    lines = Path("rpy.csv").read_text().splitlines()
    lines[10] = "1,2,3,4,lost,lost,lost"
    Path("rpy.csv").write_text("\n".join(lines))
    assert identify("tum.txt", "rpy.csv")["misfits"] == [
        {"row": 10, "lines": [12, 11], "error": None}
    ]
    assert "tum.txt:12 and rpy.csv:11: no rotation in B" in run("tum.txt", "rpy.csv").stdout


@pytest.mark.parametrize(
    "arguments",
    [
        [TYPED, "30 -45 60"],
        ["-0.5320 0.2006 -0.3919 -0.7233", "[30, -45, 60]"],
        [*TYPED.split(","), "30", "-45", "60", "--kinds", "quat,euler"],
        ["0.53 -0.2 0.39 0.72", "30 -45 60"],
        ["0.5341 -0.1984 0.3933 0.7216", "30 -45 60"],  # of 30.3, -44.9 and 60.3
    ],
)
def test_one_typed_pair(identify, arguments):
    convention = identify(*arguments)["matches"][0]["convention"]
    assert convention["input_form"] == "quat:xyzw"
    assert convention["output_form"] == "euler:zyx,intrinsic,deg"


def test_a_typed_pair_decides_only_if_it_is_generic(identify):
    assert identify(TYPED, "30 -45 60")["decided"]
    assert not identify("0 0 0.7071 0.7071", "90 0 0")["decided"]
    assert not identify("1 0 0 0", "0 0 0")["decided"]
    assert identify(TYPED, "17 -52 81")["exit"] == 1
    assert identify("1 0 0 0", "1 2 3")["exit"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give one or two files"),
        (["tum.txt", "1 2 3"], "tum.txt has 60 rows but typed B has 1"),
        (["tum.txt", "absent.csv"], "absent.csv"),
        (["tum.txt:5-9", "rpy.csv"], "columns count from 1 to 8"),
        (["tum.txt", "rpy.csv:rol,pitch,yaw"], "Did you mean roll?"),
        (["tum.txt:5,5,6,7", "rpy.csv"], "names a column twice"),
        (["tum.txt:4-8", "rpy.csv"], "5 numbers in a row, but a rotation takes 3, 4, 9, 12 or 16"),
        (["1 2 3", "4 5 6", "--kinds", "quat,euler"], "3 numbers in a row, but quat takes 4"),
        (["tum.txt", "rpy.csv", "--kinds", "quat,eular"], "Did you mean euler?"),
        (["tum.txt", "rpy.csv", "--kinds", "quat"], "needs two kinds"),
        (["1", "0", "0", "0", "0", "0", "0"], "where does A end?"),
        (["1 0 0 0", "0 0 pi"], "neither a file nor a list"),
        (["tum.txt", "rpy.csv", "--frame"], "no such option: --frame"),
        (["tum.txt", "--frames"], "give B too"),
        (["tum.txt:5-8", "rpy.csv", "--output", "tum.txt"], "replace it with --force"),
    ],
)
def test_mistakes_are_named(logs, run, arguments, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("name", "kind", "hint"),
    [
        ("euroc.csv", "quat", "the header suggests wxyz"),
        ("bare_tum.txt", "quat", "TUM trajectory suggests xyzw"),
        ("kitti.txt", "matrix", "transposed"),
        ("rpy.csv", "euler", "suggests degrees"),
    ],
)
def test_one_file_alone(logs, identify, run, name, kind, hint):
    found = identify(name)
    assert (found["exit"], found["matches"], found["inputs"][0]["kind"]) == (0, [], kind)
    assert found["inspection"]["testable"] == (kind != "euler")
    assert any(hint in text for text in found["inspection"]["hints"])
    assert "hints only" in run(name).stdout


def test_rows_that_are_no_rotations(identify, rng):
    rows = Rotation.random(10, rng).as_matrix()
    rows[1] *= -1
    rows[3] *= 1.1
    rows[5, 0, 0], rows[7] = np.nan, 0
    found = identify(rows)
    assert found["exit"] == 1
    assert {row["line"]: row["problem"] for row in found["inspection"]["bad_rows"]} == {
        2: "a reflection: the determinant is -1",
        4: "M M^T is 0.21 from the identity",
        6: "a number is missing or not finite",
        8: "all zeros",
    }


def test_scaled_quaternions_are_no_rotations_but_can_be_linked(identify, rng):
    rotations = Rotation.random(30, rng)
    counts = np.round(rotations.as_quat() * 2**14)
    alone = identify(counts, digits="%d")
    assert (alone["exit"], alone["inspection"]["bad_count"]) == (1, 30)
    assert "scaled by 16384" in alone["inspection"]["hints"][0]
    assert identify("a.txt", rotations.as_matrix())["decided"]


def test_a_table_without_rotations(identify, rng):
    found = identify(rng.normal(size=(30, 7)))
    assert (found["exit"], found["inspection"]) == (1, None)


def test_an_unreadable_column_is_named(logs, identify):
    Path("rpy.csv").write_text("x,roll,pitch,yaw\n" + "1,2,3,north\n" * ROWS)
    (note,) = identify("tum.txt", "rpy.csv")["notes"]
    assert "left out of B" in note and "yaw" in note


def test_the_first_format_is_still_written(identify):
    frozen = json.loads((TESTS / "samples/v1/identify.json").read_text())
    found = identify(TYPED, "30 -45 60")
    assert frozen.keys() <= found.keys()
    assert frozen["matches"][0].keys() <= found["matches"][0].keys()
    assert frozen["matches"][0]["convention"] == found["matches"][0]["convention"]
