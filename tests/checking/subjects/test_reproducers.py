"""Reproducers fail while the defect is there, and pass once it is mended."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest
from transforms3d import quaternions

import toolchains
from rotcheck import oracle
from rotcheck.suite.checking.codegen.checks import check_arguments, check_source
from rotcheck.suite.checking.languages.javascript.formulas import JAVASCRIPT_SYNTAX
from rotcheck.suite.checking.languages.python.formulas import PYTHON_SYNTAX
from rotcheck.suite.checking.plans import reproductions
from rotcheck.suite.checking.plans.reproductions import Claim, Reproduction
from rotcheck.suite.checking.running.units import open_subject
from rotcheck.suite.checking.subjects.link import Link
from rotcheck.suite.model.forms import parse_form

WXYZ = parse_form("quat:wxyz")
HALVES = np.full((1, 4), 0.5)
TRUTH = oracle.from_quat([10, 1, -2, 4])


@pytest.fixture
def run(tmp_path):
    def run(subject, claim, name=None, sequence=None):
        function = next(f for f in subject.info.functions if name in (None, f.name))
        is_script = str(subject.links[0].target.file).endswith(("js", ".ts"))
        path = tmp_path / "elsewhere" / ("show.mjs" if is_script else "show.py")
        path.parent.mkdir(exist_ok=True)
        text = subject.reproducer(function, sequence or function.sequences[0], claim)
        path.write_text(text, encoding="utf-8")
        argv = ["node" if is_script else sys.executable, path]
        return subprocess.run(argv, capture_output=True, text=True, timeout=60)

    return run


def numbers(form, rotation):
    return [float(x) for x in form.write(rotation).values]


def verdicts(language, operation, claim, results):
    """Whether the generated check accepts each result."""
    subject = open_subject({operation: lambda *arguments: None})
    setting = Reproduction("", subject.info.functions[0], None, claim, timeout=1)
    syntax = JAVASCRIPT_SYNTAX if language == "javascript" else PYTHON_SYNTAX
    source = check_source(syntax, setting)
    arguments = [rows[0] for rows in check_arguments(setting).values()]
    if language == "javascript":
        loop = f"""console.error(JSON.stringify({json.dumps(results)}.map((got) => {{
            try {{ check(got, ...{arguments}); return true; }}
            catch (e) {{ if (e.code !== "ERR_ASSERTION") throw e; return false; }} }})));"""
        argv = [
            toolchains.require("node"),
            "-e",
            f'const assert = require("assert");{source}{loop}',
        ]
        return json.loads(subprocess.run(argv, capture_output=True, check=True).stderr)
    names, accepted = {"math": math}, []
    exec(source, names)
    for got in results:
        try:
            names["check"](got, *arguments)
            accepted.append(True)
        except AssertionError:
            accepted.append(False)
    return accepted


@pytest.mark.parametrize("language", ["python", "javascript"])
@pytest.mark.parametrize(
    "text",
    [
        "quat:xyzw",
        "matrix:passive",
        "euler:zxz,extrinsic",
        "euler:Ry(-a1)Rz(a2)Rx(a0),deg",
        "axis_angle",
        "axis_angle:deg",
        "rotvec:deg",
        "mrp",
    ],
)
def test_the_check_resolves_tiny_errors_in_every_form(language, text):
    form = parse_form(text)
    right = numbers(form, TRUTH)
    turns = [np.roll([angle, 0, 0], n).tolist() for angle in (0.9e-13, 1.1e-13) for n in range(3)]
    off = [numbers(form, oracle.multiply(TRUTH, oracle.from_rotvec(turn))) for turn in turns]
    claim = Claim("precision_loss", HALVES, form, np.array([right]), 1e-13)
    results = [right, *off, [math.nan, *right[1:]], right[1:], [*right, 0]]
    assert verdicts(language, f"quat_to_{form.kind}", claim, results) == [True] * 4 + [False] * 6


@pytest.mark.parametrize("language", ["python", "javascript"])
@pytest.mark.parametrize(
    ("text", "expected", "same", "different"),
    [
        ("quat:wxyz", [0.5] * 4, [[-0.5] * 4], [[0.51] * 4, [0] * 4]),
        ("euler:zyx,intrinsic,deg", [10, 90, 0], [[40, 90, 30]], [[40, 90, -30]]),
        ("axis_angle", [1, 0, 0, 0], [[0, 0, 0, 0], [0, 1, 0, 2 * math.pi]], [[0, 0, 0, 1]]),
        ("rotvec", [math.pi, 0, 0], [[-math.pi, 0, 0]], [[0, 0, 0]]),
        ("mrp", [0.5, 0, 0], [[-2, 0, 0]], [[2, 0, 0]]),
        ("matrix", [1, 0, 0, 0, 1, 0, 0, 0, 1], [], [[2, 0, 0, 0, 2, 0, 0, 0, 2]]),
        ("matrix", [1, 0, 0, 0, 1, 0, 0, 0, 1], [], [[1, 0, 0, 0, 1, 0, 0, 0, -1]]),
    ],
)
def test_the_check_compares_rotations(language, text, expected, same, different):
    form = parse_form(text)
    claim = Claim("wrong_rotation", HALVES, form, np.array([expected], float), 1e-6)
    accepted = verdicts(language, f"quat_to_{form.kind}", claim, same + different)
    assert accepted == [True] * len(same) + [False] * len(different)


@pytest.mark.parametrize("language", ["python", "javascript"])
def test_vectors_and_landings(language):
    claim = Claim("wrong_rotation", np.ones((1, 7)), None, np.array([[0, 0, 1e9]]), 1e-6)
    assert verdicts(language, "quat_rotate", claim, [[900, 0, 1e9], [1100, 0, 1e9]]) == [
        True,
        False,
    ]
    form, x_to_y = parse_form("quat:xyzw,passive"), np.array([[1.0, 0, 0, 0, 1, 0]])
    turns = [
        numbers(form, oracle.from_quat(q)) for q in ([1, 1, 1, 1], [1, 0, 0, 1], [1, 0, 0, -1])
    ]
    claim = Claim("wrong_rotation", x_to_y, form, None, 1e-13, lands=True)
    assert verdicts(language, "quat_between", claim, turns) == [True, True, False]


TEMPLATES = {
    "py": "import os, time\nprint('loaded')\nBATCH = %s\ndef quat_inverse(q):\n  %s\n  return q",
    "mjs": "export const BATCH = %s;\nexport function quat_inverse(q) { %s; return q; }",
    "command": "BATCH = %s\ndef answer(r):\n  %s\n  return reply(r, r['inputs'])",
}


@pytest.mark.parametrize(
    ("language", "kind", "mode", "defect"),
    [
        ("py", "exception", "plain", "1 / 0"),
        ("py", "crash", "plain", "os._exit(0)"),
        ("py", "crash", "plain", "os.write(2, bytes(20_000_000))"),
        ("py", "timeout", "plain", "time.sleep(99)"),
        ("py", "mutation", "plain", "q *= -1"),
        ("py", "prints", "plain", "os.write(1, b'hi')"),
        ("py", "array_handling", "integer", "q /= 1"),
        ("py", "array_handling", "readonly", "q *= 1"),
        ("py", "array_handling", "strided", "q = np.frombuffer(q)"),
        ("py", "batch_mismatch", "whole", "q = q.T"),
        ("mjs", "wrong_rotation", "plain", "q.reverse()"),
        ("mjs", "crash", "plain", "process.exit(0)"),
        ("mjs", "timeout", "plain", "for (;;)"),
        ("mjs", "mutation", "plain", "q[0] = -1"),
        ("mjs", "prints", "plain", "console.log('hi')"),
        ("mjs", "batch_mismatch", "whole", "q.reverse()"),
        ("command", "not_a_rotation", "plain", "r['inputs'][0][0] = 'nan'"),
        ("command", "crash", "plain", "os._exit(0)"),
        ("command", "timeout", "plain", "__import__('time').sleep(99)"),
        ("command", "prints", "plain", "print('hi', end='')"),
        ("command", "batch_mismatch", "whole", "r['inputs'].reverse()"),
    ],
)
def test_each_kind_fails_until_it_is_mended(host, run, monkeypatch, language, kind, mode, defect):
    rows = np.eye(4)[: 3 if mode == "whole" else 1]
    claim = Claim(kind, rows, WXYZ, rows, 1e-6, mode)
    is_script = language == "mjs"
    batch = json.dumps(mode == "whole") if is_script else mode == "whole"
    head = "import numpy as np\n" * (language == "py")
    subject = host(head + TEMPLATES[language] % (batch, defect), language)
    with monkeypatch.context() as patch:
        if kind == "timeout":
            patch.setattr(Link, "timeout", 0.5)
            patch.setattr(reproductions, "_STARTUP_SECONDS", 0)
        assert run(subject, claim).returncode != 0
    host(head + TEMPLATES[language] % (batch, "" if is_script else "pass"), language)
    mended = run(subject, claim)
    assert mended.returncode == 0, mended.stdout + mended.stderr


def test_a_builtin_reproducer_holds_the_library_call(start, run):
    subject = start("transforms3d", discover=False)
    form = parse_form("euler:xyz,extrinsic")
    q = [0.517382160899394, 0.48199138953208953, -0.5173821608993926, 0.48199138953208914]
    for row, is_wrong in ((q, True), (numbers(WXYZ, TRUTH), False)):
        expected = np.array([numbers(form, WXYZ.read(row))])
        claim = Claim("wrong_rotation", np.array([row]), form, expected, 1e-6)
        shown = run(subject, claim, "quat_to_euler", "sxyz")
        assert ("off by 0.148 rad" in shown.stderr, bool(shown.returncode)) == (is_wrong, is_wrong)
        assert "got " in shown.stdout and "expected " in shown.stdout
    text = subject.reproducer(subject.info.functions[1], "sxyz", claim)
    assert "from transforms3d import euler\n" in text and "euler.quat2euler(q, sequence)" in text
    assert "axangle" not in text


@pytest.mark.parametrize(("name", "suffix"), [("three", ""), ("gl-matrix", "__fromMat3")])
def test_a_builtin_reproducer_finds_npm_packages(start, run, monkeypatch, name, suffix):
    monkeypatch.chdir(toolchains.npm_directory())
    form = parse_form("quat:xyzw")
    matrix, q = (np.array([numbers(f, TRUTH)]) for f in (parse_form("matrix"), form))
    claim = Claim("wrong_rotation", matrix, form, q, 1e-5)
    shown = run(start(name, discover=False), claim, f"matrix_to_quat{suffix}")
    assert shown.returncode == 0, shown.stderr


@pytest.mark.parametrize("kind", ["wrong_rotation", "crash"])
@pytest.mark.parametrize("language", ["py", "mjs"])
def test_users_text_stays_text(write, start, run, language, kind):
    nasty = "a'''b\"\"\"`${x}\\ é😀\n#"
    source = {
        "py": f"EULER_SEQUENCES = [{nasty!r}]\n"
        f"def euler_to_quat(e, sequence): return [sequence == {nasty!r}, 0, 0, 0.0]",
        "mjs": f"export const EULER_SEQUENCES = [{json.dumps(nasty)}];"
        "export const euler_to_quat = (e, sequence) => [+(sequence == EULER_SEQUENCES), 0, 0, 0];",
    }[language]
    if language == "mjs":
        toolchains.require("node")
    subject = start(write(f"it's `${{x}}` é/coding=x.{language}", source))
    shown = run(subject, Claim(kind, np.zeros((1, 3)), WXYZ, np.eye(4)[:1], 1e-6))
    assert shown.returncode == 0, shown.stdout + shown.stderr


def test_single_functions_odd_labels_and_objects_in_this_process(write, start, run):
    source = """
        import enum
        class Order(enum.Enum):
            A = 1
        class Kit:
            EULER_SEQUENCES = list(Order)
            def euler_to_axis_angle(self, sequence, e):
                return sequence.value, e
    """
    turn = Claim("wrong_rotation", np.eye(3)[:1], parse_form("axis_angle"), [[1, 0, 0, 1]], 1e-6)
    spin = Claim("wrong_rotation", np.array([[0, 0, 0, 1, 1, 2, 3.0]]), None, [[-1, -2, 3]], 1e-6)
    same = Claim("exception", np.eye(4)[:1], WXYZ, np.eye(4)[:1], 1e-6)
    for subject, claim in (
        (start(f"{write('kit.py', source)}:Kit"), turn),
        (start("transforms3d.quaternions:rotate_vector"), spin),
        (open_subject(quaternions.rotate_vector), spin),
        (open_subject({"quat_inverse": quaternions.qinverse}), same),
    ):
        shown = run(subject, claim)
        assert shown.returncode == 0, shown.stderr
    assert "import or define" in run(open_subject({"quat_inverse": lambda q: q}), same).stderr
