"""The first line and the exit code say what the rows show, and no more. Made with SciPy."""

from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

ROWS = 200


def first_line(result):
    return result.stdout.partition("\n")[0]


def smooth(times):
    return Rotation.from_rotvec(np.sin(np.outer(times, [1.1, 0.7, 1.7]) + np.array([0, 1, 2])))


def shaken(rng, rotations, noise):
    return rotations * Rotation.from_rotvec(rng.normal(0, noise, (len(rotations), 3)))


@pytest.mark.parametrize(
    ("inputs", "verdict", "code"),
    [
        (["0.5320 -0.2006 0.3919 0.7233", "30 -45 60"], "MATCH: A is quat:xyzw", 0),
        (["0 0 0.7071 0.7071", "90 0 0"], "UNDECIDED", 5),
        (["1 0 0 0", "1 2 3"], "NO MATCH", 1),
        (["0 0 0 2"], "NOT ROTATIONS", 1),
    ],
)
@pytest.mark.parametrize("file", ["r.txt", "r.json", "r.html"])
def test_the_verdict_shows_when_reports_go_to_files(run, inputs, verdict, code, file):
    shown, filed = run(*inputs), run(*inputs, "--output", file)
    assert (shown.exit_code, filed.exit_code, shown.stderr, filed.stdout) == (code, code, "", "")
    assert filed.stderr == f"{first_line(shown)}\n" and filed.stderr.startswith(verdict)


@pytest.mark.parametrize(("rows", "wrong"), [(200, 56), (200, 11), (20, 3), (8, 1)])
@pytest.mark.parametrize("noise", [0, 1e-3])
def test_more_than_a_few_wrong_rows_are_no_match(run, identify, rng, rows, wrong, noise):
    a = Rotation.random(rows, rng)
    b = shaken(rng, a, noise).as_euler("ZYX")
    b[:wrong] = rng.uniform(-1, 1, (wrong, 3))
    result, found = run(a.as_quat(), b), identify(a.as_quat(), b)
    assert first_line(result).startswith(
        f"NO MATCH: the best convention fails on {wrong} of {rows}"
    )
    assert (found["exit"], found["matches"], found["decided"]) == (1, [], False)
    assert found["runner_up"]["convention"]["output_form"] == "euler:zyx,intrinsic"
    assert [misfit["row"] for misfit in found["misfits"]] == list(range(1, wrong + 1))


@pytest.mark.parametrize("wrong", [70, 120])
@pytest.mark.parametrize("noise", [0, 3e-4])
def test_many_rows_that_are_a_little_wrong_are_no_noise(run, rng, wrong, noise):
    a = smooth(np.arange(ROWS) / 10)
    b = shaken(rng, a, noise)
    axes = Rotation.random(wrong, rng).apply([0.1, 0, 0])
    b[:wrong] = b[:wrong] * Rotation.from_rotvec(axes)
    assert f"fails on {wrong} of 200 rows" in first_line(run(a.as_quat(), b.as_matrix()))


def test_a_lag_that_spares_the_rows_at_rest_is_noise(identify):
    times = np.maximum(np.arange(2 * ROWS) / 20, 10)
    lagging = np.maximum(np.arange(2 * ROWS) / 20 - 0.005, 10)
    found = identify(smooth(times).as_quat(), smooth(lagging).as_matrix())
    assert (found["exit"], found["misfits"]) == (0, [])


def test_the_first_line_counts_outliers_and_gaps(run, identify, rng):
    a = Rotation.random(ROWS, rng)
    b = a.as_matrix()
    b[:4], b[4:24], b[24:34] = b[100:104], np.nan, 0
    result = run(a.as_quat(), b)
    assert first_line(result).endswith("; 4 outliers in 170 rows; no rotation in 30 of 200 rows")
    assert (result.exit_code, identify("a.txt", "b.txt")["gap_count"]) == (0, 30)


def test_reflections_are_wrong_rows_and_no_gaps(run, rng):
    a = Rotation.random(ROWS, rng)
    b = a.as_matrix()
    b[:40] *= -1
    assert "fails on 40 of 200 rows (20%)" in first_line(run(a.as_quat(), b))


def test_the_first_line_says_that_a_header_is_wrong(run, rng):
    a = Rotation.random(30, rng)
    np.savetxt("a.csv", a.as_quat(), "%.6f", ",", header="w,x,y,z")
    assert first_line(run("a.csv", a.as_matrix())).endswith("but the header of A says wxyz")


def test_reports_hold_no_path_but_those_typed(run, rng, tmp_path):
    a = Rotation.random(30, rng)
    b = a.as_matrix()
    b[0] = np.nan
    run(a.as_quat(), b)
    for inputs in (["a.txt", "b.txt"], ["b.txt"]):
        run(*inputs, *(f"--format={kind}=r.{kind}" for kind in ("text", "json", "html")))
        for report in (Path(f"r.{kind}") for kind in ("text", "json", "html")):
            text = report.read_text("utf-8")
            assert "b.txt" in text and tmp_path.name not in text and "site-packages" not in text
            report.unlink()
