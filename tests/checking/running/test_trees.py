"""`check` on a folder: which files are loaded, what stands in for the rest, and the one report."""

import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
import yaml

from commands import has_failed_its_check, rotcheck, run_reproducer
from folders import TESTS
from rotcheck.suite import UsageError, check
from toolchains import require

WXYZ = "def quat_conjugate(q):\n    return [q[0], -q[1], -q[2], -q[3]]\n"
XYZW = "def quat_conjugate(q):\n    return [-q[0], -q[1], -q[2], q[3]]\n"
FAULTY = "def quat_conjugate(q):\n    return [q[0], -q[1], -q[2], -q[3] if q[0] else 0.5]\n"
NEVER = "open('never', 'w').close()\nraise SystemExit('this must not be loaded')\n"


@pytest.fixture
def tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def plant(files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(textwrap.dedent(text))

    return plant


def quickly(subject=".", **options):
    return check(subject, **{"samples": 20, "jobs": 1} | options)


def files_of(report):
    return sorted({function.name.partition("@")[2] for function in report.functions})


def doubts(report):
    return {entry.name: entry.reason for entry in report.doubts}


def test_only_the_trees_own_rotation_code_is_loaded(tree):
    others = ["tests/a.py", "build/a.py", "src/test_a.py", "env/lib/a.py", ".hidden/a.py"]
    others += ["node_modules/x/a.py", "made/a.py", "src/a_gen.py"]
    tree(
        dict.fromkeys(others, NEVER + WXYZ)
        | {"env/pyvenv.cfg": "", ".gitignore": "made/\nno\\\n!\n*_gen.py"}
    )
    tree({"src/.gitignore": "!kept_gen.py", "src/kept_gen.py": WXYZ, "src/geometry.py": WXYZ})
    tree({"src/images.py": NEVER + "def rotate(image):\n    return image.T[::-1] * 1\n"})
    report = quickly()
    assert files_of(report) == ["src/geometry.py", "src/kept_gen.py"]
    assert (report.verdict, report.unchecked) == ("pass", ())


def test_a_folder_that_is_named_is_not_skipped_and_an_empty_one_is_bad_usage(tree):
    tree({"tests/geometry.py": WXYZ})
    assert files_of(quickly("tests/")) == ["geometry.py"]
    with pytest.raises(UsageError, match="no function that rotcheck can check"):
        quickly()


def test_a_file_is_loaded_under_its_own_name_and_hides_no_module(tree):
    tree({"pkg/__init__.py": "", "pkg/utils/__init__.py": "", "pkg/utils/string.py": NEVER})
    tree({"pkg/utils/rot.py": "import logging\n" + WXYZ})
    tree({"lib/signs.py": "MINUS = -1", "lib/rot.py": "from .signs import MINUS\n" + WXYZ})
    calls = [function.calls for function in quickly().functions]
    assert calls == [("lib.rot.quat_conjugate",), ("pkg.utils.rot.quat_conjugate",)]
    assert quickly("pkg/utils/rot.py").verdict == "pass"


def test_what_a_module_only_passes_on_is_checked(tree):
    tree({"pkg/__init__.py": "", "pkg/_impl.py": WXYZ})
    tree({"pkg/api.py": "from pkg._impl import quat_conjugate"})
    assert [len(quickly(subject).functions) for subject in ("./pkg", "pkg/api.py", ".")] == [1] * 3


MISSING = """
import absent_plots as plots, math
from absent_kit import speed_up, Shape
try:
    from .quick import negated
except ImportError:
    def negated(x): return -x

SIGNS = [1, 1, 1, 1]
def set_up():
    SIGNS[1:] = plots.signs()
set_up()

def quat_conjugate(q: Shape):
    return [q[0], *map(negated, q[1:])]

def quat_inv(q):
    return [sign * x for sign, x in zip(SIGNS, q)]

def quat_reciprocal(q):
    if list(q) == [1, 0, 0, 0]:
        plots.warn()
    return quat_conjugate(q)

@speed_up
def quat2mat(q): ...
"""


@pytest.mark.parametrize("subject", [".", "pkg/rot.py"])
def test_a_stand_in_takes_part_in_no_result(tree, subject):
    tree({"pkg/__init__.py": "", "pkg/rot.py": MISSING})
    tree({"pkg/quick.py": "from absent_kit import negated"})
    report = quickly(subject)
    assert [(x.operation, x.findings) for x in report.functions] == [("quat_inverse", ())]
    needs = {name.rpartition(".")[2]: why.split()[2] for name, why in doubts(report).items()}
    assert needs == {
        "quat_inv": "absent_plots,",
        "quat_reciprocal": "absent_plots,",
        "quat2mat": "absent_kit,",
    }


def test_a_script_that_fails_or_is_stopped_still_gives_its_functions(tree, tmp_path):
    tree({"run.py": f"import sys\nopen({str(tmp_path / 'log')!r}, 'w')\n{WXYZ}sys.exit(2)\n"})
    assert quickly().verdict == "pass" and not (tmp_path / "log").exists()


def test_a_unit_that_cannot_load_is_doubtful_and_hides_no_other(tree):
    tree({"a.py": WXYZ + "print 'old'", "b.py": FAULTY, "c.py": WXYZ + "import os; os._exit(1)"})
    report = quickly()
    assert (report.verdict, files_of(report)) == ("fail", ["b.py"])
    assert [*doubts(report)] == ["a.py", "c.py"] and "SyntaxError" in doubts(report)["a.py"]


def test_copies_of_a_fault_are_together_and_units_that_disagree_are_named(tree):
    tree({"a/geo.py": FAULTY, "b/geo.py": FAULTY, "c/geo.py": XYZW})
    report = quickly(jobs=2)
    assert report == quickly(jobs=1)
    cause = report.causes[0]
    assert [(Path(x.file).parent.name, x.line) for x, _ in cause.members] == [("a", 1), ("b", 1)]
    assert report.conventions[0] == (
        "units differ",
        "quaternion order: wxyz in a/geo.py, b/geo.py; xyzw in c/geo.py",
    )
    assert has_failed_its_check(run_reproducer(cause.finding.reproducer, Path.cwd()))


def test_only_and_progress(tree):
    tree({"a/geo.py": FAULTY, "b/geo.py": WXYZ})
    steps = []
    report = quickly(only="*@b/*", progress=lambda *step: steps.append(step))
    assert (report.verdict, files_of(report)) == ("pass", ["b/geo.py"])
    assert steps == [(0, 2), (1, 2), (2, 2)]
    assert len(quickly(only="quat_inverse__quat_conjugate").functions) == 2
    with pytest.raises(UsageError, match="matches no function"):
        quickly(only="*@c/*")


def test_a_baseline_holds_each_unit(tree):
    tree({"a/geo.py": FAULTY, "b/geo.py": WXYZ})
    quickly(write_baseline="known.yaml")
    assert quickly(baseline="known.yaml", seed=1).verdict == "pass"
    for text, kind in [(XYZW, "changed_convention"), (WXYZ + "(", "vanished_function")]:
        tree({"b/geo.py": text})
        failures = quickly(baseline="known.yaml").gate.failures
        assert (kind, ("quat_inverse__quat_conjugate@b/geo.py",)) in [
            (x.kind, x.labels) for x in failures
        ]


def test_pytest_has_a_test_for_each_function(tree):
    tree({"a/geo.py": FAULTY, "b/geo.py": WXYZ})
    command = [sys.executable, "-m", "pytest", "-q", "--rotcheck=.", "--rotcheck-samples=20"]
    assert "1 failed, 1 passed" in subprocess.run(command, capture_output=True, text=True).stdout


C = """void quat_conj(real r[4], const real q[4]) {
    for (int n = 0; n < 4; n++) r[n] = n ? -q[n] : q[n];
}"""


def test_c_gets_the_trees_headers_or_else_its_tests_stubs(tree):
    tree({"libs/types/real.h": "typedef float real;", "app/math/q.c": f'#include "real.h"\n{C}'})
    tree({"boards/x/board.h": "#error needs its SDK", "test/board.h": "typedef double real;"})
    tree({"app/flight/q.c": f'#include "board.h"\n{C}'})
    report = quickly()
    widths = {x.name.partition("@")[2]: x.float_width for x in report.functions}
    assert widths == {"app/math/q.c": "float32", "app/flight/q.c": "float64"}


def test_the_users_include_folders_come_before_ours(tree):
    tree({"src/board.h": "#error needs its SDK", "test/board.h": "typedef float real;"})
    tree({"src/util/q.c": f'#include "board.h"\n{C}'})
    assert quickly("src/util/q.c", cflags="-Itest -Isrc").verdict == "pass"


def test_a_header_that_holds_cpp_is_told_so(tree):
    tree({"q.h": "template <class T> void QuatConj(const T* q, T* r) { *r = -*q; }"})
    with pytest.raises(UsageError, match=r"is C\+\+"):
        quickly("q.h")


JS = "export function quatConjugate(q) { return [q[0], -q[1], -q[2], q[0] ? -q[3] : 0.5]; }\n"


def test_javascript_gets_stand_ins_and_a_browsers_names(tree):
    require("node")
    head = 'import { Scene } from "absent";\nimport * as kit from "@absent/kit";\n'
    head += "export function quatInverse(q) { return kit.invert(q); }\n"
    tree({"package.json": '{"main": "dist/index.js"}', "src/a.mjs": head + JS})
    tree({"src/b.mjs": "const ratio = window.devicePixelRatio;\n" + JS})
    report = quickly()
    assert files_of(report) == ["src/a.mjs", "src/b.mjs"]
    assert "it needs @absent/kit" in doubts(report)["a.quatInverse"]
    (finding, *_) = report.functions[1].findings
    assert has_failed_its_check(run_reproducer(finding.reproducer, Path.cwd()))


def test_a_package_that_can_only_be_imported(tree):
    require("node")
    manifest = {"name": "x", "exports": {".": {"types": "./x.d.ts", "import": "./dist/x.mjs"}}}
    tree({"x/package.json": json.dumps(manifest), "x/dist/x.mjs": JS})
    assert [x.calls for x in quickly("x").functions] == [("x.quatConjugate",)]


def test_an_import_with_no_suffix_asks_for_a_loader(tree):
    require("node")
    tree({"rot.mjs": 'import "./signs";\n' + JS, "signs.js": ""})
    assert "tsx" in rotcheck("check", "rot.mjs").stderr


@pytest.mark.parametrize("baseline", ["", "my known.yaml"])
def test_the_action_annotates_and_writes_a_summary(tree, baseline):
    tree({"geo.py": FAULTY, "summary": ""})
    if baseline:
        quickly(write_baseline=baseline)
    script = yaml.safe_load((TESTS.parent / "action.yml").read_text())["runs"]["steps"][-1]["run"]
    inputs = {"SUBJECT": ".", "BASELINE": baseline, "OPTIONS": "--samples 20 --only *"}
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    env = os.environ | inputs | {"GITHUB_STEP_SUMMARY": "summary", "PATH": path}
    done = subprocess.run(["bash", "-ec", script], env=env, capture_output=True, text=True)
    assert done.returncode == (0 if baseline else 1), done.stderr
    assert ("::error file=geo.py,line=1" in done.stdout) == (not baseline)
    assert ("PASS" if baseline else "FAIL") in Path("summary").read_text()


def test_the_hook_checks_the_whole_tree(tree):
    tree({"geo.py": FAULTY})
    (hook,) = yaml.safe_load((TESTS.parent / ".pre-commit-hooks.yaml").read_text())
    program, *arguments = hook["entry"].split()
    assert (program, hook["pass_filenames"]) == ("rotcheck", False)
    assert rotcheck(*arguments, "--samples=20").returncode == 1
