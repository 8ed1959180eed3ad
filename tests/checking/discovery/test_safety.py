"""A check harms no file, and tells nothing of where it ran."""

import itertools
import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from commands import COMMAND, rotcheck, run_reproducer
from rotcheck.suite import SubjectError, check
from rotcheck.suite.checking.discovery import search
from rotcheck.suite.model.results import Reason
from toolchains import require

SOUND = {
    "py": "def quat_conjugate(q): return [q[0], -q[1], -q[2], -q[3]]\n",
    "mjs": "export const quatConjugate = (q) => [q[0], -q[1], -q[2], -q[3]];\n",
    "c": "void quat_conjugate(const double q[4], double out[4]) {\n"
    "  for (int n = 0; n < 4; n++) out[n] = n ? -q[n] : q[n];\n}\n",
}
HEADS = {
    "py": "import os, pathlib, shutil, socket, subprocess\nimport numpy as np\n",
    "mjs": 'import fs, { writeFileSync } from "node:fs";\nimport net from "node:net";\n'
    'import { execSync } from "node:child_process";\n',
}
SETTERS = {
    "py": "def set_rpy(roll, pitch, yaw):\n    {}\n",
    "mjs": "export function setRpy(roll, pitch, yaw) {{ {}; }}\n",
}
# Each would change the file DATA, or reach the server at PORT.
EFFECTS = [
    ("py", "open(DATA, 'w').close()"),
    ("py", "np.savetxt(DATA, [1])"),
    ("py", "pathlib.Path(DATA).unlink()"),
    ("py", "shutil.move(DATA, 'here')"),
    ("py", "os.system('rm ' + DATA)"),
    ("py", "subprocess.run(['rm', DATA])"),
    ("py", "socket.create_connection(('127.0.0.1', PORT))"),
    ("py", "try: os.remove(DATA)\n    except OSError: pass"),
    ("mjs", "writeFileSync(DATA, '')"),
    ("mjs", "fs.rmSync(DATA)"),
    ("mjs", "fs.promises.writeFile(DATA, '')"),
    ("mjs", "execSync('rm ' + DATA)"),
    ("mjs", "net.connect(PORT, '127.0.0.1')"),
]


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def data(write, monkeypatch):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    require("node")
    return Path(write("poses.txt", "1 0 0 0\n")).absolute()


@pytest.mark.parametrize(("suffix", "effect"), EFFECTS)
def test_a_discovered_function_is_stopped_at_its_first_effect(write, data, suffix, effect):
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = str(server.getsockname()[1])
        setter = SETTERS[suffix].format(effect.replace("DATA", f"'{data}'").replace("PORT", port))
        name = write(f"robot.{suffix}", HEADS[suffix] + SOUND[suffix] + setter)
        before = contents(data.parent)
        report = check(name, samples=20)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert contents(data.parent) == before
    (entry,) = report.unchecked
    assert (report.verdict, entry.kind) == ("pass", Reason.STOPPED) and entry.name in report.called


# A second call would crash.
ONLY_ONCE = {
    "py": "import os\ncalls = []\ndef set_rpy(roll, pitch, yaw):\n"
    "    calls.append(1)\n    if calls[1:]: os._exit(1)\n",
    "mjs": "let calls = 0;\n"
    "export function setRpy(roll, pitch, yaw) { if (calls++) process.exit(1); }\n",
    "c": "#include <stdlib.h>\nstatic int calls;\n"
    "void set_rpy(double *rpy) { if (calls++) abort(); }\n",
}


@pytest.mark.parametrize("suffix", ONLY_ONCE)
def test_what_neither_returns_nor_fills_anything_is_called_once(write, data, suffix):
    report = check(write(f"robot.{suffix}", SOUND[suffix] + ONLY_ONCE[suffix]), samples=20)
    assert [entry.kind for entry in report.unchecked] == [Reason.GIVES_NOTHING]


def test_a_c_function_that_can_give_no_result_is_never_called(write):
    setter = "void set_rpy(double roll, double pitch, double yaw) {}"
    report = check(write("robot.c", SOUND["c"] + setter), samples=20)
    assert [entry.kind for entry in report.unchecked] == [Reason.NO_OUTPUT]
    assert report.called == ("quat_conjugate",)


def test_a_function_that_declines_a_wrong_call_is_tried_further(write):
    source = """
        def quat_conjugate(q):
            if isinstance(q, list):
                return [q[0], -q[1], -q[2], -q[3]]
    """
    assert check(write("lists.py", source), samples=20).verdict == "pass"


def test_an_effect_on_rare_inputs_is_stopped_and_is_no_error(write, data):
    source = f"def quat_conjugate(q):\n    if q[0] == 0: open('{data}', 'w')\n"
    report = check(write("logs.py", source + "    return q * [1, -1, -1, -1]"), samples=300)
    assert [cause.finding.kind for cause in report.causes] == ["side_effect"]
    assert (report.verdict, data.read_text()) == ("warn", "1 0 0 0\n")


SCRIPTS = [
    ("py", "np.savetxt('poses.txt', [1])"),
    ("py", "np.savetxt('poses.txt', 2 * np.loadtxt('poses.txt'))"),
    ("py", "def quat_inverse(q): return q * [1, -1, -1, -1]\nnp.savetxt('poses.txt', [1])"),
    ("py", "import sys; sys.path.append('lib'); import neighbour"),
    ("mjs", "writeFileSync('poses.txt', fs.readFileSync('poses.txt') + '1');"),
]


@pytest.mark.parametrize(("suffix", "ending"), SCRIPTS)
def test_a_script_is_checked_and_its_folder_stays_as_it_was(write, data, suffix, ending):
    write("lib/neighbour.py", "")
    name = write(f"script.{suffix}", HEADS[suffix] + SOUND[suffix] + ending)
    before = contents(data.parent)
    assert check(name, samples=20).verdict == "pass"
    assert contents(data.parent) == before


@pytest.mark.parametrize(("suffix", "effect"), [EFFECTS[1], EFFECTS[4], EFFECTS[8]])
def test_an_import_that_reaches_outside_is_stopped_and_named(write, data, suffix, effect):
    name = write(f"script.{suffix}", HEADS[suffix] + effect.replace("DATA", f"'{data}'"))
    with pytest.raises(SubjectError, match=rf"it tried to .*, and was stopped \(at .*{name}:\d"):
        check(name)
    assert data.read_text() == "1 0 0 0\n"


def test_an_adapter_that_says_so_runs_in_the_users_folder(write):
    source = "CONVENTIONS = {}\nopen('log', 'w')\ndef quat_inverse(q): return q * [1, -1, -1, -1]"
    assert check(write("adapter.py", source), samples=20).verdict == "pass"
    assert Path("log").exists()


def test_a_package_gets_no_bytecode(write, data):
    write("kit/__init__.py", "from .algebra import *")
    write("kit/algebra.py", SOUND["py"])
    before = contents(data.parent)
    assert [rotcheck("check", x, "--samples=20").returncode for x in ("kit", "kit/")] == [0, 0]
    assert contents(data.parent) == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGHUP")
@pytest.mark.parametrize("suffix", ["py", "c"])
def test_a_hangup_leaves_no_temporary_files(write, tmp_path, suffix):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    command = [*COMMAND, "check", write(f"lib.{suffix}", SOUND[suffix]), "--search", "600"]

    def heed_hangups():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, env=environment, preexec_fn=heed_hangups) as run:
        while not any(scratch.glob("tmp*/")):  # the last that it makes
            assert run.poll() is None
            time.sleep(0.05)
        run.send_signal(signal.SIGHUP)
    assert (run.returncode, list(scratch.iterdir())) == (130, [])


# Each is wrong at half turns, and names its own file as it fails.
FAULTY = {
    "py": "def quat_conjugate(q):\n    if q[0] == 0:\n        raise ValueError(__file__)\n"
    "    return q * [1, -1, -1, -1]",
    "mjs": "export function quatConjugate(q) {\n  if (!q[0]) throw new Error(import.meta.url);\n"
    "  return [q[0], -q[1], -q[2], -q[3]];\n}",
    "c": "#include <assert.h>\n" + SOUND["c"].replace("  for", "  assert(q[0]);\n  for"),
}


@pytest.mark.parametrize("suffix", FAULTY)
@pytest.mark.parametrize("is_at_home", [True, False], ids=["near", "far"])
def test_reports_hold_no_private_path_and_reproducers_run(write, data, suffix, is_at_home):
    home = data.parent / "alice"
    file = Path(write(f"alice/project/src/geo.{suffix}", FAULTY[suffix])).absolute()
    options = {
        "cwd": home / "project" if is_at_home else "/",
        "env": os.environ | {"HOME": str(home)},
    }
    names = ("text", "json", "junit", "markdown", "github", "html")
    formats = [f"--format={name}={data.parent / name}" for name in names]
    assert rotcheck("check", file, "--samples=200", "-v", *formats, **options).returncode == 1
    assert [name for name in names if "alice" in Path(name).read_text()] == []

    (function,) = json.loads(Path("json").read_text())["functions"]
    assert function["file"] == ("src" if is_at_home else "~/project/src") + f"/geo.{suffix}"
    program = function["findings"][0]["reproducer"]
    options["cwd"] = home / "project" if is_at_home else data.parent
    assert "src/geo" in run_reproducer(program, **options).stderr
    file.write_text(SOUND[suffix])
    assert run_reproducer(program, **options).returncode == 0


@pytest.mark.parametrize("suffix", ["py", "mjs", "c"])
def test_nothing_to_check_is_bad_usage(write, data, suffix):
    done = rotcheck("check", write(f"empty.{suffix}", "\n"))
    assert done.returncode == 2 and "no function that rotcheck can check" in done.stderr


def test_a_search_that_runs_out_of_time_gives_no_verdict(write, monkeypatch):
    name = write("lib.py", SOUND["py"] + SOUND["py"].replace("conjugate", "invert"))

    def check_with_time_for_one(**options):
        times = itertools.chain([0, 1], itertools.repeat(1e9))
        monkeypatch.setattr(search, "time", SimpleNamespace(monotonic=times.__next__))
        return check(name, samples=20, **options)

    report = check_with_time_for_one()
    assert (report.verdict, report.exit_code) == ("undecided", 5)
    assert "1 function untried" in report.unfinished
    with pytest.raises(Exception, match="A baseline needs them all") as refusal:
        check_with_time_for_one(write_baseline="b.yaml")
    assert refusal.value.exit_code == 5 and not Path("b.yaml").exists()
