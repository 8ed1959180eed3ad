import os
import pty
import re
import shutil
import signal
import subprocess
import sys
import time
from importlib.resources import files

import jsonschema
import pytest

from commands import COMMAND, rotcheck, strict_json
from folders import TESTS

ZOO = TESTS / "zoo"
POSIX = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(ZOO, tmp_path / "zoo")
    return tmp_path


def adapter(folder, source):
    (folder / "mine.py").write_text("from zoo import faulty, plain\n" + source)
    return "mine.py"


@pytest.mark.parametrize(
    ("arguments", "needed"), [("--help", []), ("convert mrp matrix 0 0 1", ["mpmath", "numpy"])]
)
def test_help_and_convert_import_only_what_they_need(arguments, needed):
    heavy = {"mpmath", "numpy", "yaml", "jinja2", "jsonschema", "hypothesis"}
    program = (
        "import sys; from rotcheck.suite.cli import main\n"
        "try: main(sys.argv[1:])\n"
        f"finally: print(sorted({heavy} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", program, *arguments.split()]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, str(needed))


@pytest.mark.parametrize(
    ("arguments", "values", "unique"),
    [
        ("euler:ZYX,Intrinsic quat:xyzw -pi/2 0 0 --digits 5", "0 0 -0.70711 0.70711", True),
        ("quat:wxyz euler:321,intrinsic,deg 1/2 1/2 1/2 -1/2", "-90 90 0", False),
        ("quat:wxyz rotvec -1 -5e-301 0 0 --digits 9", "1e-300 0 0", True),
        ("axis_angle:deg matrix:passive 0 0 2 90", "0 1 0 -1 0 0 0 0 1", True),
        ("quat:wxyz axis_angle:deg sqrt(3)/2 0 -.5 0", "0 -1 0 60", True),
        ("quat:wxyz mrp [0,-1,0,0]", "1 0 0", False),
    ],
)
def test_convert(arguments, values, unique):
    done = rotcheck("convert", *arguments.split(), "--format", "json")
    assert strict_json(done.stdout) == {"schema": 1, "values": values.split(), "unique": unique}
    schema = files("rotcheck.suite").joinpath("schemas/convert.json").read_text()
    jsonschema.validate(strict_json(done.stdout), strict_json(schema))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("convert quat matrix 1 0 0 0", "quat:wxyz or quat:xyzw"),
        ("convert euler:zyx matrix 0 0 0", "euler:zyx,intrinsic"),
        ("convert euler:zzx,intrinsic matrix 0 0 0", "neighbours must differ"),
        ("convert quat:wxyz,deg matrix 1 0 0 0", "does not take 'deg'"),
        ("convert rotvek matrix 0 0 0", "Did you mean rotvec"),
        ("convert quat:wxyz matrix 1 0 0", "takes 4 numbers"),
        ("convert quat:wxyz matrix 0 0 0 0", "zero quaternion"),
        ("convert quat:wxyz matrix nan 0 0 0", "not a finite number"),
        ("convert quat:wxyz matrix 0,5 0,5 0,5 0,5", "cannot read '0,5'"),
        ("convert matrix mrp 1 0 0 0 1 0 0 0 -1", "reflection"),
        ("convert mrp mrp 0 0 0 --digts 3", "no such option: --digts"),
        ("convert mrp mrp 0 0 0 --digits 0", "digits must be"),
        ("check", "subject"),
        ("check zoo/plain.py --samples 0", "samples must be"),
        ("check zoo/plain.py --tolerance nan", "tolerance must be"),
        ("check zoo/plain.py --only quat_to_matirx", "Did you mean quat_to_matrix"),
        ("check zoo/plain.py --format jsn", "Did you mean json"),
        ("check zoo/plain.py --output nowhere/r.json", "no folder nowhere"),
        ("check zoo/plain.py --output zoo/plain.py", "--force"),
        ("check zoo/plain.py --expect quat:wxyz --expect quat:xyzw", "cannot both"),
        ("check zoo/plain.py --cases missing.yaml", "missing.yaml"),
    ],
)
def test_a_mistake_gets_one_message(arguments, words, folder):
    done = rotcheck(*arguments.split(), cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_formats_agree_and_one_run_writes_several(folder):
    subject = adapter(folder, "rotvec_to_quat = faulty.rotvec_to_quat__divides_by_zero")
    done = rotcheck("check", subject, "--samples", 300, "--format", "json=r.json", cwd=folder)
    assert done.returncode == 1
    assert done.stdout.startswith("FAIL: mine.py: rotvec_to_quat gives an invalid result (NaN) at")
    assert "\x1b" not in done.stdout
    assert done.stderr == ""
    (function,) = strict_json((folder / "r.json").read_text())["functions"]
    assert (function["probes"], function["verdict"], function["sequence"]) == (300, "fail", None)
    assert "nan" in function["findings"][0]["got"]
    again = rotcheck("check", subject, "--samples", 300, "--format", "json", cwd=folder)
    assert (again.returncode, again.stdout) == (1, (folder / "r.json").read_text())


def test_a_users_case_is_run_and_named(folder):
    subject = adapter(
        folder,
        "def rotvec_to_quat(v): return [1, 0, 0, 0] if v[0] == 0.1234 else plain.rotvec_to_quat(v)",
    )
    (folder / "own.yaml").write_text(
        "schema: 1\ncases:\n- {id: from-the-field, from: rotvec, to: axis_angle, source: a log, "
        "why: it broke, input: [0.1234, 0, 0], expected: [1, 0, 0, 0.1234], precision: exact}"
    )
    assert rotcheck("check", subject, "--samples", 50, cwd=folder).returncode == 0
    done = rotcheck("check", subject, "--samples", 50, "--cases", "own.yaml", cwd=folder)
    assert done.returncode == 1
    assert "from-the-field" in done.stdout


def test_any_number_of_jobs_gives_the_same_report():
    arguments = [
        "check",
        "scipy",
        "--only",
        "*_to_euler[ZYX]",
        "--samples",
        200_000,
        "--format",
        "json",
    ]
    one, three = (rotcheck(*arguments, "--jobs", jobs) for jobs in (1, 3))
    assert one.stdout == three.stdout
    assert [f["probes"] for f in strict_json(one.stdout)["functions"]] == [200_000] * 4


@pytest.mark.parametrize(
    ("action", "kind"),
    [
        ("os._exit(0)", "crash"),
        ("os.kill(os.getpid(), 11)", "crash"),
        ("time.sleep(60)", "timeout"),
        ("print('debug')", "prints"),
    ],
)
def test_a_misbehaving_function_is_a_finding_with_its_input(action, kind, folder):
    subject = adapter(
        folder,
        "import os, time\n"
        "quat_to_matrix = plain.quat_to_matrix\n"
        "def quat_to_rotvec(q):\n"
        f"    if q[0] == 0: {action}\n"
        "    return plain.quat_to_rotvec(q)\n",
    )
    done = rotcheck(
        "check", subject, "--samples", 200, "--timeout", 1.5, "--format", "json", cwd=folder
    )
    functions = {f["name"]: f for f in strict_json(done.stdout)["functions"]}
    assert functions["quat_to_matrix"]["verdict"] == "pass"
    (finding,) = functions["quat_to_rotvec"]["findings"]
    assert (finding["kind"], finding["input"][0]) == (kind, 0)
    assert done.returncode == (kind != "prints")


SEQUENCES = """
import os
EULER_SEQUENCES = ["first", "second", "third"]
def quat_to_euler(q, sequence):
    if %s: os._exit(1)
    return (0, 0, 0) if q[0] == 0 else plain.quat_to_euler(q)
"""


@pytest.mark.parametrize(
    ("dies", "kinds"),
    [
        ("sequence == 'second'", ["wrong_rotation", "crash", "not_run"]),
        ("sequence == 'second' and q[0] == 1", ["wrong_rotation", "crash", "not_run"]),
        ("sequence == 'third' and q[1] > 0.8", ["wrong_rotation", "wrong_rotation", "crash"]),
    ],
)
def test_a_sequence_that_dies_hides_no_fault_of_an_earlier_one(dies, kinds, folder):
    subject = adapter(folder, SEQUENCES % dies)
    done = rotcheck("check", subject, "--samples", 300, "--format", "json", cwd=folder)
    for function, kind in zip(strict_json(done.stdout)["functions"], kinds, strict=True):
        assert function["verdict"] == "fail"
        assert kind in {finding["kind"] for finding in function["findings"]}


def test_a_subject_that_keeps_rotcheck_waiting_gets_the_same_report(folder):
    source = "import time\n" + SEQUENCES.replace(
        "if %s: os._exit(1)", "if q[0] == 1: time.sleep(%s)"
    )
    arguments = "--samples", 300, "--format", "json"
    quick, slow = (
        strict_json(rotcheck("check", adapter(folder, source % x), *arguments, cwd=folder).stdout)
        for x in (0, 0.005)
    )
    assert quick["verdict"] == "fail" and quick["functions"] == slow["functions"]


@POSIX
def test_ctrl_c_leaves_no_child(folder):
    subject = adapter(
        folder,
        "import os, pathlib\n"
        "CONVENTIONS = {}\n"
        "pathlib.Path(f'{os.getpid()}.{os.getppid()}.pid').touch()\n"
        "quat_to_matrix = plain.quat_to_matrix\n",
    )
    arguments = [*COMMAND, "check", subject, "--samples", "100000000", "--jobs", "2"]
    with subprocess.Popen(
        arguments,
        cwd=folder,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while len(marks := list(folder.glob("*.pid"))) < 2:
                assert process.poll() is None
                time.sleep(0.05)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[1] == "rotcheck: interrupted\n"
        finally:
            process.terminate()
    assert process.returncode == 130
    for pid in {int(part) for mark in marks for part in mark.stem.split(".")}:
        with pytest.raises(ProcessLookupError):
            os.kill(pid, 0)


@POSIX
def test_a_terminal_gets_colour_and_progress(folder):
    subject = adapter(
        folder,
        "import time\ndef quat_inverse(q): time.sleep(0.004); return plain.quat_inverse(q)\n",
    )
    ours, theirs = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"}
    environment |= {"TQDM_NCOLS": "80", "TQDM_NROWS": "24"}
    arguments = [*COMMAND, "check", subject, "--samples", "100"]
    subprocess.run(arguments, cwd=folder, stdout=theirs, stderr=theirs, env=environment, check=True)
    shown = os.read(ours, 1 << 16).decode()
    os.close(ours), os.close(theirs)
    assert re.search(r"\x1b\[32m.*PASS", shown)
    assert "probes/s" in shown


def test_a_subjects_text_cannot_steer_the_terminal(folder):
    subject = adapter(folder, r"def quat_to_matrix(q): raise ValueError('\x1b]0;title\x07')")
    done = rotcheck("check", subject, "--verbose", cwd=folder)
    assert "title" in done.stdout
    assert not {"\x1b", "\x07"} & set(done.stdout)
