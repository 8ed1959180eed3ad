"""Which subjects are searched, what is never called, and what comes of accidents."""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner

from rotcheck.suite import check
from rotcheck.suite.base.errors import SubjectError, UsageError
from rotcheck.suite.checking.discovery.screening import speaks
from rotcheck.suite.checking.plans.targets import SubjectSpec
from rotcheck.suite.checking.running.units import open_subject, settled
from rotcheck.suite.checking.subjects.naming import read_name
from rotcheck.suite.cli import init
from toolchains import require

CONJUGATE = "def quat_conjugate(q):\n    return [q[0], -q[1], -q[2], -q[3]]\n"
# It has an output argument, and is wrong wherever w is negative.
FAULTY = """
import math
def quat2AxisAngle(res, quat):
    res[:3] = quat[1:] / (math.hypot(*quat[1:]) or 1)
    res[3] = 2 * math.atan2(math.hypot(*quat[1:]), abs(quat[0]))
"""


def opened(target, **options):
    with closing(open_subject(SubjectSpec(target, **options))) as subject:
        return subject.info


def names(info):
    return [function.name for function in info.functions]


@pytest.mark.parametrize(
    ("is_ours", "titles"),
    [
        (True, "q2R qmult trlog shepperd mju_rotVecQuat makeRotationAxis slerp rotate_vector"),
        (False, "exe erase max reset rand tomato equation torque mat_mul rotate_logs rotate_image"),
        (False, "drawQuad quadrature transpose attach"),
    ],
)
def test_what_speaks_of_rotations(is_ours, titles):
    assert [title for title in titles.split() if speaks(read_name(title)) != is_ours] == []


def test_a_bare_name_is_tried_in_a_file_of_rotation_code(write):
    source = f"""import numpy as np
{CONJUGATE}
def compose(a, b):
    vector = a[0] * b[1:] + b[0] * a[1:] + np.cross(a[1:], b[1:])
    return [a[0] * b[0] - a[1:] @ b[1:], *vector]
def multiply(q1, q2): return compose(q1, q2)
"""
    assert names(opened(write("few.py", source))) == [
        "quat_inverse__quat_conjugate",
        "quat_multiply__compose",
        "quat_multiply__multiply",
    ]


def test_the_order_in_which_an_object_lists_its_numbers_is_no_convention(write):
    source = f"""{CONJUGATE}
class _Result:
    def __init__(self, q): self._q = q
    def coeffs(self): return [*self._q[1:], self._q[0]]
def quat_from_gibbs(g): return _Result([x / (1 + g @ g) ** 0.5 for x in (1, *g)])
"""
    report = check(write("named.py", source), samples=20)
    assert len(report.functions) == 2 and report.verdict == "pass"


def test_a_name_may_announce_how_its_labels_are_meant(write):
    source = """
        from scipy.spatial.transform import Rotation as _R
        def intrinsic_euler_to_quat(e, axes): return _R.from_euler(axes.upper(), e).as_quat()
        def extrinsic_euler_to_quat(e, axes): return _R.from_euler(axes.lower(), e).as_quat()
    """
    report = check(write("both.py", source), samples=20, only="*xyz*", jobs=1)
    assert len(report.functions) == 2 and report.verdict == "pass"


def test_a_unit_is_no_representation(write):
    source = f"import numpy as np\n{CONJUGATE}def deg2quat(x): return np.sin(np.radians(x) / 2)"
    info = opened(write("quat.py", source))
    assert (names(info), len(info.unchecked)) == (["quat_inverse__quat_conjugate"], 1)


def test_a_library_may_have_megabytes_of_names(write):
    many = "globals().update({f'N{n}_' + 'x' * 2000: 0 for n in range(3000)})\n"
    assert names(opened(write("vast.py", many + CONJUGATE))) == ["quat_inverse__quat_conjugate"]


def test_what_deletes_is_never_called_and_accidents_are_survived(write, tmp_path):
    victim = tmp_path / write("victim.txt", "kept")
    deleting = [
        "cleanup",
        "erase",
        "rotate_logs",
        "delete_quaternions",
        "remove_old_rotation_files",
    ]
    lines = [f"def {name}(*anything): os.remove({str(victim)!r})" for name in deleting]
    source = f"""
import ctypes, os, time
{chr(10).join(lines)}
def quat_to_dcm(path): os.remove({str(victim)!r})
def mat2quat(m): time.sleep(1000)
def quat2euler(q): ctypes.string_at(0)
def qinv(q):
    open("litter", "w").close()
    return q * [1, -1, -1, -1]
"""
    report = check(write("rotations.py", source), samples=20, timeout=0.3)
    reasons = {entry.name.removeprefix("rotations."): entry.reason for entry in report.unchecked}
    assert victim.exists() and not (tmp_path / "litter").exists()
    kinds = {x.own_name: [finding.kind for finding in x.findings] for x in report.functions}
    assert kinds == {
        "rotations.mat2quat": ["timeout"],
        "rotations.quat2euler": ["crash"],
        "rotations.qinv": [],
    }
    assert "not called" in reasons["quat_to_dcm"] and "not called" in reasons["delete_quaternions"]


def test_submodules_are_imported_only_for_their_rotations(write):
    write("kit/__init__.py", "")
    write("kit/algebra/__init__.py", FAULTY)
    write("kit/algebra/sound.py", CONJUGATE)
    write("kit/broken.py", "import not_here\ndef quat2mat(q): ...")
    write("kit/dying.py", "import os; os._exit(1)\ndef quat2mat(q): ...")
    for name in ("script", "tests/__init__", "plot_helpers"):
        write(f"kit/{name}.py", f"import os; os._exit(1)\n{CONJUGATE * (name != 'script')}")
    report = check("kit", samples=20)
    assert [entry.name for entry in report.unchecked] == ["kit.broken", "kit.dying"]
    faulty, sound = report.functions
    assert (faulty.calls, faulty.verdict) == (("kit.algebra.quat2AxisAngle",), "fail")
    assert sound.file.endswith("sound.py")

    program = [sys.executable, "-I", "-c", report.causes[0].finding.reproducer]
    assert "off by" in subprocess.run(program, capture_output=True, text=True).stderr
    write("kit/algebra/__init__.py", FAULTY.replace("abs(quat[0])", "quat[0]"))
    assert subprocess.run(program, capture_output=True).returncode == 0


def test_a_kept_adapter_gives_the_same_report(write):
    write("src/kit/__init__.py", "")
    write("src/kit/base.py", "")
    source = f"from . import base\n{FAULTY}{CONJUGATE}def random_quaternion(): ..."
    library = write("src/kit/lib.py", source)
    CliRunner().invoke(init.command, ["kept.py", "--from", library], catch_exceptions=False)
    assert str(Path.cwd()) not in Path("kept.py").read_text()
    kept, direct = (check(name, samples=20) for name in ("kept.py", library))
    assert kept.unchecked == direct.unchecked != ()
    for one, other in zip(kept.functions, direct.functions, strict=True):
        assert (one.name, one.calls, one.verdict) == (other.name, other.calls, other.verdict)


def test_a_job_starts_the_adapter_without_a_search(write):
    copy = settled(SubjectSpec(write("lib.py", CONJUGATE)))
    write("lib.py", f"{CONJUGATE}{FAULTY}")
    with closing(open_subject(copy)) as again:
        assert names(again.info) == ["quat_inverse__quat_conjugate"]
        assert not again.call(again.info.functions[0], None, [[1, 0, 0, 0]]).faults


def test_a_file_with_our_names_is_searched_unless_it_declares_itself_an_adapter(write):
    source = f"{CONJUGATE}def quat_inverse(q): return q"
    both = ["quat_inverse__quat_conjugate", "quat_inverse"]
    assert names(opened(write("lib.py", source))) == both
    declared = write("adapter.py", f"CONVENTIONS = {{'quat': 'wxyz'}}\n{source}")
    assert names(opened(declared)) == ["quat_inverse"]
    assert names(opened(declared, discover=True)) == both


def test_a_function_with_our_name_may_need_another_call(write):
    source = "def quat_inverse(q): return [q[0]] + [-x for x in q[1:] + []]"
    report = check(write("lists.py", source), samples=20)
    assert (report.verdict, report.functions[0].name) == ("pass", "quat_inverse")


def test_one_function_keeps_its_name_and_its_modules_declarations(write):
    write("lib.py", f"CONVENTIONS = {{'quat': 'xyzw'}}\n{FAULTY}")
    (function,) = opened("lib.py:quat2AxisAngle").functions
    assert (function.name, str(function.declared["quat"])) == ("quat2AxisAngle", "quat:xyzw")


def test_being_called_wrongly_is_no_finding_but_a_slip_is(write):
    write("lib.py", "def f(q, context): return context.turn(q)\ndef qinv(q): return q[::-1]")
    with pytest.raises(UsageError, match=r"(?s)were tried.*f\(.*has no attribute 'turn'"):
        opened("lib.py:f", operation="quat_inverse")
    assert check("lib.py:qinv", samples=20).causes[0].finding.kind == "no_convention"


def test_a_homogeneous_matrix_passes_unless_it_translates(write):
    motley = Path(__file__).with_name("libraries") / "motley.py"
    source = f"{motley.read_text().split('def mx_')[0]}def quat_to_matrix(q):\n    m = np.eye(4)\n"
    source += "    m[:3, :3], m[0, 3] = _matrix(q), q[0] == 1\n    return m"
    findings = check(write("lib.py", source), samples=20).functions[0].findings
    assert {(finding.input[0], "border" in finding.message) for finding in findings} == {(1, True)}


def test_a_slow_first_call_is_no_finding(write):
    source = """
        import functools, time
        compile_for = functools.cache(lambda dtype: time.sleep(1.1 * (dtype.kind == "i")))
        def quat_inverse(q):
            compile_for(q.dtype)
            return q * [1, -1, -1, -1]
    """
    assert check(write("jit.py", source), samples=20).verdict == "pass"


def test_a_librarys_name_stands_for_its_adapter_and_for_what_only_a_search_finds():
    info, rotation = opened("scipy"), "scipy.spatial.transform.Rotation"
    assert info.functions[0].calls == (f"{rotation}.from_quat", f"{rotation}.as_matrix")
    adapted, searched = (opened("scipy", discover=choice) for choice in (False, True))
    assert names(info)[: len(adapted.functions)] == names(adapted)
    reached = {(x.operation, path) for x in info.functions for path in x.calls}
    assert {(x.operation, path) for x in searched.functions for path in x.calls} <= reached
    assert "quat_between__align_vectors" in set(names(info)) - set(names(adapted))
    assert f"{rotation}.as_euler" not in {entry.name for entry in info.unchecked}


def test_typescript_without_a_loader_is_told_how(write):
    require("node")
    name = write("lib.ts", "export enum Order { XYZ }")
    with pytest.raises(SubjectError, match="npm install --save-dev tsx"):
        opened(name)
