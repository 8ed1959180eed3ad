import ast
import json
import runpy
from importlib.resources import files

import ahrs
import jsonschema
import numpy as np
import pytest
import transforms3d
from click.testing import CliRunner
from scipy.spatial.transform import Rotation

from rotcheck.suite.cli import group
from rotcheck.suite.tools.translate import code
from rotcheck.suite.tools.translate.document import document
from rotcheck.suite.tools.translate.run import translate
from toolchains import ROOT, npm_directory

SCHEMA = json.loads((files("rotcheck.suite") / "schemas" / "translate.json").read_text())
TURN = Rotation.from_rotvec([0.4, -0.9, 0.6])
PLAIN = {
    "quat_to_matrix": lambda q: Rotation.from_quat(q).as_matrix(),
    "matrix_to_quat": lambda m: Rotation.from_matrix(m).as_quat(),
    "quat_to_euler": lambda q: Rotation.from_quat(q).as_euler("ZYX"),
    "quat_to_rotvec": lambda q: Rotation.from_quat(q).as_rotvec(),
    "quat_to_mrp": lambda q: Rotation.from_quat(q).as_mrp(),
    "axis_angle_to_quat": lambda axis, angle: Rotation.from_rotvec(axis * angle).as_quat(),
}


@pytest.fixture
def saved(tmp_path):
    """Runs the command, and returns its JSON with the names that the saved text defines."""

    def saved(*arguments):
        script, report = tmp_path / "glue.py", tmp_path / "glue.json"
        outputs = ["--output", str(script), "--output", str(report)]
        result = CliRunner().invoke(group, ["translate", *arguments, *outputs])
        assert result.exit_code == 0, result.output
        found = json.loads(report.read_text())
        jsonschema.validate(found, SCHEMA)
        assert found["code"] == script.read_text()
        return found, runpy.run_path(str(script))

    return saved


def translated(source, target):
    found, names = document(*translate(source, target)), {}
    exec(found["code"], names)
    return found, names


def exceptions(found, side):
    return {entry["function"]: entry["reason"] for entry in found[side]["exceptions"]}


def test_scipy_to_transforms3d(saved):
    found, glue = saved("scipy", "transforms3d")
    expected = pytest.approx(TURN.as_matrix())
    assert transforms3d.quaternions.quat2mat(glue["quat"](TURN.as_quat())) == expected
    assert glue["matrix"](TURN.as_matrix()) == expected
    assert len(glue["EULER"]) == 24
    for sequence in glue["EULER"]:
        angles, label = glue["euler"](TURN.as_euler(sequence), sequence)
        assert label == ("r" if sequence.isupper() else "s") + sequence.lower()
        assert transforms3d.euler.euler2mat(*angles, label) == expected
    assert [entry["kind"] for entry in found["unmatched"]] == ["rotvec", "mrp", "pose", "twist"]


def test_ahrs_to_scipy(saved):
    found, glue = saved("ahrs", "scipy")
    q = ahrs.common.orientation.shepperd(TURN.as_matrix())
    assert Rotation.from_quat(glue["quat"](q)).approx_equal(TURN)
    for key, given in [
        (None, ahrs.Quaternion(q).to_angles()),
        ("quat_to_euler__q2euler", ahrs.common.orientation.q2euler(q)),
    ]:
        angles, label = glue["euler"](given, key)
        assert Rotation.from_euler(label, angles).approx_equal(TURN)
    odd = {"matrix_to_quat__dcm2quat", "matrix_to_quat__hughes_batch", "quat_rotate__q_rot"}
    assert exceptions(found, "source") == dict.fromkeys(odd, "gives the inverse rotation")
    assert all(odd.isdisjoint(route["source"]["functions"]) for route in found["routes"])


def test_python_to_javascript(saved, monkeypatch):
    monkeypatch.chdir(npm_directory())
    found, glue = saved("pyquaternion", "gl-matrix")
    frozen = json.loads((ROOT / "tests/samples/v1/translate.json").read_text())
    jsonschema.validate(frozen, SCHEMA)
    assert [r["order"] for r in frozen["routes"]] == [r["order"] for r in found["routes"]]
    # pyquaternion has Rx(a2)Ry(a1)Rz(a0); gl-matrix lists x, y, z in degrees.
    angles, label = glue["euler"]([0.1, 0.2, 0.3])
    assert (label, list(angles)) == ("xyz", pytest.approx(np.degrees([0.3, 0.2, 0.1])))
    assert "quat_between__rotationTo" in found["routes"][0]["target"]["functions"]


def test_every_representation_may_differ():
    def turn(q):
        return Rotation.from_quat(np.roll(q, -1))

    other = {
        "quat_to_matrix": lambda q: turn(q).as_matrix().T,
        "quat_to_euler": lambda q: turn(q).as_euler("ZYX", degrees=True)[[1, 2, 0]] * [1, -1, 1],
        "quat_to_rotvec": lambda q: -turn(q).as_rotvec(degrees=True),
        "quat_to_mrp": lambda q: -turn(q).as_mrp(),
        "quat_to_axis_angle": lambda q: (
            turn(q).as_rotvec() / turn(q).magnitude(),
            -np.degrees(turn(q).magnitude()),
        ),
    }
    found, glue = translated(PLAIN, other)
    assert found["verified"]
    assert "in B, quat is active, matrix is passive" in found["assumption"]
    q, theirs = TURN.as_quat(), glue["quat"](TURN.as_quat())
    for kind in ("matrix", "rotvec", "mrp"):
        name = f"quat_to_{kind}"
        assert glue[kind](PLAIN[name](q)) == pytest.approx(other[name](theirs))
    assert glue["euler"](TURN.as_euler("ZYX"))[0] == pytest.approx(other["quat_to_euler"](theirs))
    assert glue["axis_angle"]([0, 0, 1], np.pi / 2)[1] == -90


def test_a_jpl_quaternion_is_conjugated():
    jpl = {
        "quat_to_matrix": lambda q: Rotation.from_quat(q).as_matrix().T,
        "quat_multiply": lambda a, b: (Rotation.from_quat(b) * Rotation.from_quat(a)).as_quat(),
    }
    found, glue = translated(PLAIN, jpl)
    assert (found["verified"], exceptions(found, "target")) == (True, {})
    assert glue["quat"]([1, 2, 3, 4]).tolist() == [-1, -2, -3, 4]
    assert glue["matrix"](TURN.as_matrix()) == pytest.approx(TURN.as_matrix())


def test_an_operation_on_euler_angles_alone_is_carried():
    subject = PLAIN | {"euler_rotate": lambda e, v: Rotation.from_euler("ZYX", e).apply(v.copy())}
    found, _ = translated(subject, subject)
    (route,) = (route for route in found["routes"] if route["kind"] == "euler")
    assert route["verified"] and "euler_rotate" in route["target"]["functions"]


def test_a_missing_sequence_is_said():
    found, glue = translated(
        PLAIN, PLAIN | {"quat_to_euler": lambda q: Rotation.from_quat(q).as_euler("ZXZ")}
    )
    assert "euler" not in glue
    assert found["unmatched"] == [{"kind": "euler", "key": None, "form": "euler:zyx,intrinsic"}]
    assert "B has no Euler sequence about the axes of A's quat_to_euler" in found["code"]


def test_a_function_with_a_bad_branch_is_not_vouched_for():
    def sometimes(q):
        return PLAIN["quat_to_mrp"](q) * (1 if q[0] * q[1] > -0.2 else -1)

    found, _ = translated(PLAIN, PLAIN | {"quat_to_mrp": sometimes})
    assert [route["kind"] for route in found["routes"] if not route["verified"]] == ["mrp"]
    assert not found["verified"]
    assert "# NOT VERIFIED. mrp" in found["code"]
    assert list(exceptions(found, "target")) == ["quat_to_mrp"]


def test_a_slip_in_the_printed_code_is_caught(monkeypatch):
    right = code.function_lines
    monkeypatch.setattr(
        code,
        "function_lines",
        lambda route: [line.replace("asarray(m)", "transpose(m)") for line in right(route)],
    )
    found, _ = translated(PLAIN, PLAIN)
    assert [route["kind"] for route in found["routes"] if not route["verified"]] == ["matrix"]


def test_labels_stay_text():
    label = "z'\"\\\n\r\u2028raise SystemExit  # coding: utf-7 \u00e9"
    subject = {
        "EULER_SEQUENCES": [label],
        "VERSION": label,
        "quat_to_euler": lambda q, sequence: PLAIN["quat_to_euler"](q),
        "matrix_to_euler": lambda m, sequence: {}[sequence],
    }
    found, glue = translated(subject, subject)
    assert glue["euler"]([1, 2, 3], label)[1] == label
    assert found["code"].isascii()
    statements = [type(node) for node in ast.parse(found["code"].encode()).body]
    assert statements == [ast.Import, ast.FunctionDef, ast.Assign, ast.FunctionDef]


def test_nothing_in_common_is_no_success(tmp_path):
    for name in ("rotvec", "mrp"):
        (tmp_path / f"{name}.py").write_text(f"def {name}_to_{name}(v): return v")
    paths = [str(tmp_path / name) for name in ("rotvec.py", "mrp.py")]
    result = CliRunner().invoke(group, ["translate", *paths])
    assert (result.exit_code, "NOTHING TO CARRY" in result.stdout) == (1, True)
    assert CliRunner().invoke(group, ["translate", paths[0]]).exit_code == 2
