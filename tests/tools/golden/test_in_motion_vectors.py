"""Golden files, `verify` and `convert` for operations with a frame, and for poses."""

import json

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.transform import Rotation

from rotcheck.oracle.operations import distance
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.model.operations import OPERATIONS, Signature
from rotcheck.suite.storage.cases import load_cases
from rotcheck.suite.tools.golden.formats import read_golden
from rotcheck.suite.tools.golden.printing import printing_errors
from zoo import moving

STEPS = ("quat:xyzw", "quat_integrate", "world")
EXPONENTIAL = ("twist:linear_first", "pose")


def findings(run, path, results, tmp_path, printed="%.17g"):
    np.savetxt(tmp_path / "results.txt", results, printed)
    report = json.loads(run("verify", path, tmp_path / "results.txt", "--format", "json").stdout)
    return [finding["summary"] for finding in report["functions"][0]["findings"]]


@pytest.mark.parametrize("suffix", ["json", "yaml", "csv", "txt", "npz", "h"])
def test_every_format_keeps_the_frame(run, golden, suffix):
    path = golden(*STEPS, suffix=suffix, count=12)
    assert read_golden(path).recipe.signature.choices == {"frame": "world"}
    assert run("golden", "--check", path).exit_code == 0


def test_a_golden_file_with_a_frame_is_a_case_file(golden):
    cases = load_cases([golden(*STEPS, suffix="yaml", count=12)])
    assert {case.signature.choices["frame"] for case in cases} == {"world"}


def test_the_other_frame_is_named(run, golden, tmp_path):
    inputs = read_golden(path := golden(*STEPS)).vectors.inputs
    start, step = (
        Rotation.from_quat(inputs[:, :4]),
        Rotation.from_rotvec(inputs[:, 4:7] * inputs[:, 7:]),
    )
    assert findings(run, path, (step * start).as_quat(), tmp_path) == []
    (summary,) = findings(run, path, (start * step).as_quat(), tmp_path)
    assert "the results are in the body frame" in summary


def test_poses_are_the_matrix_exponential_however_they_are_printed(run, golden, tmp_path):
    vectors = read_golden(path := golden(*EXPONENTIAL)).vectors
    generators = np.zeros((len(vectors), 4, 4))
    generators[:, :3, 3] = vectors.inputs[:, :3]
    generators[:, :3, :3] = [moving.hat(w) for w in vectors.inputs[:, 3:]]
    poses = expm(generators)
    assert findings(run, path, poses.reshape(-1, 16), tmp_path, "%.6g") == []
    (summary,) = findings(run, path, poses.swapaxes(1, 2).reshape(-1, 16), tmp_path, "%.6g")
    assert "row vectors" in summary


@pytest.mark.parametrize(
    ("words", "name"),
    [
        (("quat:wxyz", "quat_minus"), "quat_minus"),
        (("euler:zyx,intrinsic", "euler_rate"), "euler_rate"),
        (("pose", "twist:angular_first"), "pose_to_twist"),
        (("twist:angular_first", "twist_jacobian"), "twist_jacobian"),
    ],
)
def test_sound_code_meets_the_advised_tolerances(golden, words, name):
    stored = read_golden(golden(*words))
    operation, compared = stored.recipe.signature.operation, 0
    for vector in stored.vectors:
        parts = zip(operation.slices, operation.shapes, strict=True)
        got = np.ravel(moving.SOUND[name](*(np.reshape(vector.input[n], s) for n, s in parts)))
        signs = {"components": [1], "up_to_sign": [1, -1]}.get(vector.compare, [])
        gaps = [np.abs(sign * got - vector.expected).max() for sign in signs]
        assert min(gaps, default=0) <= vector.tolerance, vector.id
        compared += bool(gaps) and vector.tolerance < 1e-9 * max(1, *np.abs(vector.expected))
    assert compared > len(stored.vectors) / 2


def test_convert_takes_poses(run):
    result = run("convert", "twist:angular_first", "pq:xyz_wxyz", 0, 0, "pi", "pi", 0, 1)
    assert list(map(float, result.stdout.split())) == [0, 2, 1, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("convert", "pose", "quat:wxyz", *np.eye(4).ravel()), "is a pose"),
        (("convert", "pose", "pq:xyz_wxyz", *np.tril(np.ones((4, 4))).ravel()), "last row"),
        (("convert", "twist", "pose", *[0] * 6), "which part comes first"),
        (("golden", "matrix", "pose"), "is a pose"),
        (("golden", "quat:wxyz", "quat_mean", "world"), "chordal, geodesic, linear"),
        (("golden", "quat:wxyz", "quat_rate", "world", "body"), "cannot be both"),
    ],
)
def test_bad_words_get_one_clear_error(run, words, message):
    result = run(*words)
    assert result.exit_code == 2 and message in result.stderr


def test_printing_a_long_gibbs_vector_moves_it_little():
    signature = Signature.on(OPERATIONS["gibbs_inverse"], form := parse_form("gibbs"))
    printed, steps = np.array([[1e12, 0, 0]]), np.full((1, 3), 5e6)
    moved = distance(form.read(printed[0]), form.read((printed + steps)[0]))
    assert moved < printing_errors(signature, -printed, printed, steps)[0] < 2 * moved
