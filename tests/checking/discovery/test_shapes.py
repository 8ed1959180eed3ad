"""Whole libraries with no adapter: what is found, how it is called, and what is left."""

import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from folders import TESTS
from rotcheck.suite import check
from rotcheck.suite.cli import init
from toolchains import require

LIBRARIES = Path(__file__).with_name("libraries")


def found(report):
    return {(f.operation, " ".join(x.split(".", 1)[1] for x in f.calls)) for f in report.functions}


def reasons(report):
    return {entry.name.split(".", 1)[1]: entry.reason for entry in report.unchecked}


def sequences(report, name):
    return {f.sequence: f.convention.euler for f in report.functions if f.calls[0].endswith(name)}


@pytest.fixture(scope="module")
def python():
    return check(LIBRARIES / "motley.py", samples=20, jobs=1)


@pytest.fixture(scope="module")
def javascript(tmp_path_factory):
    """The adapter that `init --from` keeps for an npm package, and its report."""
    require("node")
    folder = tmp_path_factory.mktemp("project")
    (package := folder / "node_modules" / "motley-js").mkdir(parents=True)
    shutil.copy(LIBRARIES / "motley.cjs", package / "index.js")
    (package / "package.json").write_text('{"version": "1.2.3"}')
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        CliRunner().invoke(init.command, ["--from", "npm:motley-js"], catch_exceptions=False)
        return folder, check("rotcheck_adapter.mjs", samples=20, jobs=1)


def test_every_shape_in_python_is_found_once(python):
    assert found(python) == {
        ("quat_to_matrix", "mx_quat2Mat"),
        ("quat_multiply", "mx_mulQuat"),
        ("axis_angle_to_quat", "mx_axisAngle2Quat"),
        ("quat_to_matrix", "quaternion_matrix"),
        ("rotvec_to_matrix", "rodrigues"),
        ("euler_to_quat", "euler2quat"),
        ("euler_to_matrix", "matrix_from_euler"),
        ("quat_rotate", "quat_rotate_inverse"),
        ("axis_angle_to_quat", "Quaternion.from_angle_axis"),
        ("quat_multiply", "Quaternion.__mul__"),
        ("quat_multiply", "Quaternion.premultiply"),
        ("quat_inverse", "Quaternion.invert"),
        ("quat_to_matrix", "Quaternion.dcm"),
        ("quat_to_axis_angle", "Quaternion.axis Quaternion.angle"),
        ("quat_slerp", "Quaternion.slerp"),
    }


def test_sound_code_is_blamed_only_for_mixing_two_orders(python):
    findings = [finding for function in python.functions for finding in function.findings]
    assert findings and {finding.id.rpartition(":")[2] for finding in findings} == {"quat_order"}
    assert python.notes == ("motley.Quaternion.slerp is called with shortest=True",)


def test_labels_are_those_that_a_function_understands(python):
    tait_bryan = sequences(python, "euler2quat")
    assert len(tait_bryan) == 6 and tait_bryan["YXZ"] == "Ry(a0)Rx(a1)Rz(a2)"
    assert sequences(python, "matrix_from_euler") == {
        "Order.XYZ": "Rx(a0)Ry(a1)Rz(a2)",
        "Order.ZYX": "Rz(a0)Ry(a1)Rx(a2)",
    }


def test_what_has_another_purpose_is_listed_with_the_reason(python):
    assert {name: why.partition(":")[0] for name, why in reasons(python).items()} == {
        "mx_quatIntegrate": "it could not be called",
        "quat_nlerp": "it was called, and its results fit no operation of ours",
        "quat_to_euler_rates": "it was called, and its results fit no operation of ours",
        "rotvec_to_quat_small": "it was called, and its results fit no operation of ours",
        "Quaternion.distance": "it fits no convention",
        "mat2quat": "it could not be called",
    }


HOMEMADE = f"""
    import sys
    sys.path.append({str(TESTS)!r})
    from dataclasses import dataclass
    import numpy as np
    from zoo import plain as _p

    def normalize_quat(q): q /= np.linalg.norm(q)
    def conjugate_inplace(q): q[1:] *= -1
    def quat2rot(column): return _p.quat_to_matrix(column[:, 0])

    @dataclass
    class Attitude:
        roll: float
        pitch: float
        yaw: float
        def to_quat(self): return _p.euler_to_quat([self.yaw, self.pitch, self.roll])

    class Helpers:
        def quat_product(self, a, b): return self._product(a, b)
        def _product(self, a, b): return _p.quat_multiply(a, b)

    class Node:
        def __init__(self): open(__file__ + ".made", "w")
        def quat_to_mrp(self, q): return _p.quat_to_mrp(q)
        def mrp_to_quat(self, p): return _p.mrp_to_quat(p) if p.any() else self.identity
"""


def test_results_in_place_columns_and_methods_that_need_no_object(write, tmp_path):
    report = check(write("home.py", HOMEMADE), samples=20, jobs=1)
    assert found(report) == {
        ("quat_normalise", "normalize_quat"),
        ("quat_inverse", "conjugate_inplace"),
        ("quat_to_matrix", "quat2rot"),
        ("euler_to_quat", "Attitude.to_quat"),
        ("quat_multiply", "Helpers.quat_product"),
        ("quat_to_mrp", "Node.quat_to_mrp"),
    }
    assert report.verdict == "pass" and list(reasons(report)) == ["Node.mrp_to_quat"]
    assert not (tmp_path / "home.py.made").exists()


def test_a_function_is_located_in_the_users_file(python):
    function = next(f for f in python.functions if f.own_name == "motley.rodrigues")
    line = Path(function.file).read_text().splitlines()[function.line - 1]
    assert line.startswith("def rodrigues(")


def test_every_shape_in_javascript_is_found_once(javascript):
    _, report = javascript
    assert found(report) == {
        ("quat_rotate", "Vec3.applyQuaternion"),
        ("euler_to_quat", "Quaternion.setFromEuler"),
        ("quat_to_axis_angle", "Quaternion.toAxisAngle"),
        ("quat_multiply", "quat.multiply"),
        ("quat_inverse", "quat.conjugate"),
        ("quat_to_matrix", "mat3.fromQuat"),
    }
    assert not any(function.convention.inverted for function in report.functions)
    narrow = [f.own_name for f in report.functions if f.float_width == "float32"]
    assert narrow == ["quat.multiply"]
    assert {cause.function.own_name for cause in report.causes} == {"Quaternion.toAxisAngle"}


def test_a_label_that_falls_back_on_another_is_not_blamed(javascript):
    _, report = javascript
    assert set(sequences(report, "setFromEuler")) == {"XYZ", "ZYX", "YXZ", "ZXY"}
    unknown = {name for name, why in reasons(report).items() if "not to know" in why}
    assert unknown == {"Quaternion.setFromEuler[XZY]", "Quaternion.setFromEuler[YZX]"}


def test_a_packages_reproducer_stands_alone(javascript, monkeypatch, tmp_path):
    monkeypatch.chdir(javascript[0])
    report = check("motley-js:Quaternion.toAxisAngle", samples=20)
    assert report.version == "1.2.3"
    (program := tmp_path / "elsewhere.mjs").write_text(report.causes[0].finding.reproducer)
    done = subprocess.run(["node", program], capture_output=True, text=True)
    assert done.returncode and "NaN" in done.stdout and "rotcheck" not in program.read_text()
