"""Finding and importing a subject, and the messages when that fails."""

import os
import sys
import types
import venv

import numpy as np
import pytest

from rotcheck.suite.base.errors import SubjectError, UsageError
from rotcheck.suite.checking.running.units import open_subject
from rotcheck.suite.checking.subjects.catalogue import find_builtin
from rotcheck.suite.model.forms import parse_form
from toolchains import require

ONE = np.array([[1.0, 2, 3, 4]])
SAME = "def quat_inverse(q): return q\n"


def same(q):
    return q


def names(subject):
    return [function.name for function in subject.info.functions]


def test_a_file_hides_no_library_and_imports_its_neighbours(write, start, call):
    write("pyquaternion.py", "import pyquaternion")
    write("yaml.py", "FACTOR = 2")  # a neighbour wins over an installed module, as in a script
    source = """
        from __future__ import annotations
        import dataclasses, pickle
        import yaml
        from pyquaternion import Quaternion
        from transforms3d.quaternions import qconjugate
        @dataclasses.dataclass
        class Box:
            q: list
        def quat_inverse(q):
            return yaml.FACTOR * qconjugate(pickle.loads(pickle.dumps(Box(q))).q)
    """
    subject = start(write("transforms3d.py", source))
    assert call(subject, ONE).outputs.tolist() == [[2, -4, -6, -8]]


def test_packages_and_modules_of_the_current_directory(write, start, monkeypatch, tmp_path):
    write("kit/__init__.py", "__version__ = '1.2'")
    write("kit/core.py", SAME)
    write("kit/api.py", "from .core import quat_inverse")
    monkeypatch.chdir(tmp_path)
    for target in ("kit.api", "kit/api.py", "kit.core:quat_inverse"):
        subject = start(target)
        assert (names(subject), subject.info.version) == (["quat_inverse"], "1.2")


def test_a_registered_adapter(write, start, monkeypatch, tmp_path):
    write("plug-2.0.dist-info/METADATA", "Name: plug\nVersion: 2.0\n")
    write("plug-2.0.dist-info/entry_points.txt", "[rotcheck.adapters]\nmy-lib = plug_adapter\n")
    write("plug_adapter.py", SAME)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert names(start("My_Lib")) == ["quat_inverse"]


@pytest.mark.parametrize(
    ("alias", "name"),
    [
        ("SciPy", "scipy"),
        ("spatialmath-python", "spatialmath"),
        ("three.js", "three"),
        ("threejs", "three"),
        ("quaternion", "numpy-quaternion"),
        ("glMatrix", "gl-matrix"),
    ],
)
def test_aliases(alias, name):
    assert find_builtin(alias).name == name


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"target": "missing.py"}, "no such file"),
        ({"target": "subjet.py"}, "Did you mean subject.py"),
        ({"target": "wide.py"}, "save it as UTF-8"),
        ({"target": "./"}, "is a folder"),
        ({"target": "two words"}, "not a subject"),
        ({"target": "subject.py:"}, "name must follow"),
        ({"target": "subject.py:quat_inverse", "operation": "quat_invers"}, "mean quat_inverse"),
        ({"target": "subject.py", "operation": "quat_inverse"}, "--as is for one function"),
        ({"target": "subject.py", "python": "/no/python"}, "no such program"),
        ({"target": "subject.py", "timeout": 0}, "positive"),
        ({"target": "subject.py", "command": "x"}, "either"),
        ({"command": "a 'b"}, "no closing quotation"),
        ({"command": " "}, "empty"),
    ],
)
def test_usage_mistakes(write, start, monkeypatch, options, words):
    monkeypatch.chdir(write("subject.py", SAME).parent)
    write("wide.py", "").write_text(SAME, encoding="utf-16")
    with pytest.raises(UsageError, match=words):
        start(**options)


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        ("py", "\nimport not_here", r"subject.py:2\).*pip install not_here"),
        ("py", "\n\n1 / 0", r"ZeroDivisionError.*subject.py:3"),
        ("py", "\ndef f(:", r"SyntaxError.*subject.py:2"),
        ("py", "import os; os._exit(5)", "no handshake.*status 5"),
        ("py", "def quat_to_matirx(q): ...", "(?s)no function.*Did you mean quat_to_matrix"),
        ("mjs", "import 'not-here';", "npm install not-here"),
        ("mjs", "\nlet = = 3;", r"SyntaxError.*subject.mjs:2"),
        ("mjs", "\nnull.x;", r"TypeError.*subject.mjs:2"),
        ("mjs", "function quat_inverse(q) {}", "export them"),
        ("command", "sys.exit('no licence')", "no handshake.*no licence"),
        ("command", "HELLO['protocol'] = 2", '"protocol": 1'),
        ("command", "HELLO['functions'] = [3]", "must list names"),
    ],
)
def test_a_subject_that_cannot_run(host, language, source, words):
    with pytest.raises(SubjectError, match=words):
        host(source, language)


def test_what_is_missing_is_named(start, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    venv.create(tmp_path / "bare", symlinks=os.name != "nt")
    with pytest.raises(SubjectError, match=r"bare.*python.* -m pip install numpy"):
        start("scipy", python="bare")
    with pytest.raises(SubjectError, match="Did you mean mat2quat"):
        start("transforms3d.quaternions:mat2qaut")
    with pytest.raises(SubjectError, match="Did you mean scipy"):
        start("scipi")
    with pytest.raises(SubjectError, match="cannot start"):
        start(command="./no-program")
    require("node")
    with pytest.raises(SubjectError, match="npm install gl-matrix"):
        start("gl-matrix")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SubjectError, match="Install Node"):
        start("three")


def test_the_worker_imports_nothing_of_rotcheck(host):
    source = (
        f"import sys\nVERSION = str(any(n.startswith('rotcheck.') for n in sys.modules))\n{SAME}"
    )
    assert host(source, python=sys.executable).info.version == "False"


def test_imported_helpers_cause_no_surprise(host, write):
    write("lib.py", "def quat_to_euler(q, order): ...\ndef quat2mat(q): ...\n" + SAME)
    subject = host("from lib import *\ndef quat_magnitude(q): ...\ndef quat_slrep(a, b, t): ...")
    assert names(subject) == ["quat_inverse"]
    first, second = subject.info.notes
    assert "quat_to_euler is only imported" in first and "Did you mean quat_slerp" in second


def test_any_holder_of_functions_is_hosted(call):
    class Static:
        quat_inverse = staticmethod(same)

    class Methods:
        def quat_inverse(self, q):
            return q

    for holder in (Static, Methods, Methods(), types.SimpleNamespace(quat_inverse=same)):
        assert (call(open_subject(holder), ONE).outputs == ONE).all()


def test_declarations():
    def euler_to_quat(angles, sequence): ...

    euler_to_quat.CONVENTIONS = {"quat": "wxyz", "float": "float64"}
    conventions = {
        "quat": "quat:xyzw",
        "euler": "zyx,intrinsic",
        "float": "float32",
        "quat_to_matrix": {"matrix": "passive"},
    }
    labels = {"a": "euler:xyz,extrinsic,deg", (1, 2): "Rz(a0)Rx(a1)Rz(a2)", "c": None}
    functions = {"quat_to_matrix": same, "euler_to_quat": euler_to_quat}
    adapter = functions | {"CONVENTIONS": conventions, "EULER_SEQUENCES": labels}
    first, second = open_subject(adapter).info.functions
    assert first.declared == {
        "quat": parse_form("quat:xyzw"),
        "matrix": parse_form("matrix:passive"),
    }
    assert second.declared == {"quat": parse_form("quat:wxyz")}
    assert (first.float_width, second.float_width) == ("float32", "float64")
    assert second.declared_sequences == {
        "a": parse_form("euler:xyz,extrinsic,deg"),
        "(1, 2)": parse_form("euler:zxz,intrinsic"),
    }


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"CONVENTIONS": {"quat": "wxzy"}}, r"CONVENTIONS\['quat'\].*quat:wxyz or"),
        ({"CONVENTIONS": {"quat": "matrix"}}, "not a form of quat"),
        ({"CONVENTIONS": {"quats": "wxyz"}}, "Did you mean quat"),
        ({"CONVENTIONS": {"quat_inverse": "wxyz"}}, "must be a mapping"),
        ({"CONVENTIONS": {"float": 32}}, "must be float64, float32"),
        ({"CONVENTIONS": ["wxyz"]}, "must be a mapping"),
        ({"BATCH": {"quat_invers"}}, "Did you mean quat_inverse"),
        ({"euler_to_quat": lambda e, sequence: e}, "EULER_SEQUENCES must list"),
        ({"euler_to_quat": lambda e, order: e}, "named sequence"),
        ({"axis_angle_to_quat": same}, r"must take \(axis, angle\)"),
    ],
)
def test_mistakes_in_an_adapter(settings, words):
    with pytest.raises(UsageError, match=words):
        open_subject({"quat_inverse": same, **settings})
