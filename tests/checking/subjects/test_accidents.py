"""Subjects that print, crash, hang, flood or answer garbage."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

from rotcheck.suite.checking.plans.functions import FunctionInfo
from rotcheck.suite.checking.plans.targets import SubjectSpec
from rotcheck.suite.checking.running import jobs
from rotcheck.suite.checking.running.examination import Examination
from rotcheck.suite.checking.running.settings import Settings
from rotcheck.suite.checking.running.units import settled
from rotcheck.suite.model.operations import OPERATIONS

ROWS = np.repeat(np.arange(60.0), 4).reshape(60, 4)
BAD = 37
TEMPLATES = {
    "py": """
import ctypes, os, sys, time
def quat_inverse(q):
    if q[0] == 37:
        %s
    return q
def quat_to_quat(q):
    return q
""",
    "mjs": """
export function quat_inverse(q) { if (q[0] === 37) { %s } return q; }
export const quat_to_quat = (q) => q;
""",
    "command": """
def answer(r):
    if r["function"] == "quat_inverse" and [37] * 4 in r["inputs"]:
        %s
    return reply(r, r["inputs"])
""",
}
posix = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and its C library")


@pytest.mark.parametrize(
    ("language", "accident", "kind", "words"),
    [
        pytest.param("py", "ctypes.string_at(0)", "crash", "SIGSEGV", marks=posix),
        (
            "py",
            "os.write(2, b'so long'); os._exit(0)",
            "crash",
            "status 0; standard error: so long",
        ),
        ("py", "sys.exit(3)", "crash", "sys.exit(3)"),
        ("py", "while True: print('x' * 9999)", "crash", "flooded its standard output"),
        ("py", "while True: os.write(2, b'x' * 9999)", "crash", "flooded its standard error"),
        ("mjs", "process.exit(4);", "crash", "status 4"),
        ("mjs", "for (;;) console.log('x'.repeat(9999));", "crash", "flooded"),
        ("command", "return reply(r, [])", "crash", "broke the protocol"),
        ("command", "return reply(r, r['inputs'])[:-3]", "crash", "broke the protocol"),
        ("command", "return reply({'id': 1}, r['inputs'])", "crash", "request's id"),
        ("command", "return reply(r, 0)[:-2] + '[' * 99999", "crash", "broke the protocol"),
        ("command", "return json.dumps({'id': r['id'], 'error': 'no'})", "exception", "no"),
        (
            "command",
            "return reply(r, [{'error': 'no'} if q[0] == 37 else q for q in r['inputs']])",
            "exception",
            "no",
        ),
        (
            "command",
            "return reply(r, [[1, 'x'] if q[0] == 37 else q for q in r['inputs']])",
            "not_a_rotation",
            "4 numbers",
        ),
    ],
)
def test_an_accident_is_a_fault_on_its_row(host, call, language, accident, kind, words):
    reply = call(host(TEMPLATES[language] % accident, language), ROWS, "quat_inverse")
    assert list(reply.faults) == [BAD] and not reply.batch_fault
    assert reply.faults[BAD].kind == kind and words in reply.faults[BAD].message
    assert (np.delete(reply.outputs, BAD, 0) == np.delete(ROWS, BAD, 0)).all()


@pytest.mark.parametrize(
    ("language", "accident"),
    [("py", "time.sleep(99)"), ("mjs", "for (;;);"), ("command", "return 'garbage'")],
)
def test_one_hang_ends_the_function_but_not_the_subject(host, call, language, accident):
    subject = host(TEMPLATES[language] % accident, language, timeout=1)
    reply = call(subject, ROWS, "quat_inverse")
    assert reply.faults[BAD].kind == "timeout" and len(reply.outputs) == BAD + 1
    assert len(call(subject, ROWS[:5], "quat_inverse").outputs) == 0
    assert (call(subject, ROWS, "quat_to_quat").outputs == ROWS).all()
    subject.renew_restarts()
    assert len(call(subject, ROWS[:5], "quat_inverse").outputs) == 5


def test_restarts_are_bounded_and_invalid_input_uses_none(host, call):
    subject = host("def answer(r): os._exit(1)", "command")
    assert len(call(subject, ROWS[:5], valid=False).faults) == 5
    reply = call(subject, ROWS)
    assert list(reply.faults) == [0, 1, 2] and len(reply.outputs) == 3


def test_a_crash_only_in_batches_is_a_batch_fault(host, call):
    source = "def answer(r): return os._exit(1) if r['count'] > 1 else reply(r, r['inputs'])"
    reply = call(host(source, "command"), ROWS)
    assert reply.batch_fault.kind == "crash" and not reply.faults
    assert (reply.outputs == ROWS).all()


def test_a_slow_subject_is_no_finding(host, call):
    source = """
        import time
        BATCH = True
        def quat_inverse(q):
            time.sleep(0.015 * len(q))
            return q
    """
    reply = call(host(source, timeout=2), ROWS)
    assert (reply.outputs == ROWS).all() and not reply.faults and not reply.batch_fault


@pytest.mark.parametrize(
    ("language", "chatter"),
    [
        ("py", "print('hi', end='')"),
        ("py", "sys.__stdout__.write('hi'); sys.stdout.close()"),
        pytest.param("py", "ctypes.CDLL(None).printf(b'hi')", marks=posix),
        ("mjs", "process.stdout.write('hi');"),
        ("command", "print('hi', end='')"),
    ],
)
def test_printing_is_noted_and_harmless(host, call, language, chatter):
    greeting = {"mjs": "console.log('{\"id\": 1}');"}.get(language, "print('{\"id\": 1}', end='')")
    reply = call(host(greeting + TEMPLATES[language] % chatter, language), ROWS, "quat_inverse")
    assert reply.printed == (BAD, "hi")
    assert (reply.outputs == ROWS).all()


def test_a_printing_thread_and_a_reader_of_input_do_no_harm(host, call):
    source = """
        import sys, threading, time
        def chatter():
            while True:
                print('{"outputs": []}')
                time.sleep(0.0005)
        threading.Thread(target=chatter, daemon=True).start()
        def quat_inverse(q):
            return None if sys.stdin.read() else q
    """
    rows = np.tile(ROWS, (300, 1))
    reply = call(host(source), rows)
    assert (reply.outputs == rows).all() and not reply.batch_fault


FAMILY = """
import os, subprocess, time
grandchild = subprocess.Popen(["sleep", "99"])
def quat_inverse(q):
    with open(__file__ + ".tmp", "w") as file:
        print(os.getpid(), grandchild.pid, file=file)
    os.rename(__file__ + ".tmp", __file__ + ".pids")
    time.sleep(q[0])
    return q
"""


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.05)
    return False


def have_ended(pids):
    def is_running(pid):
        state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True).stdout
        return state.strip()[:1] not in (b"", b"Z")

    return eventually(lambda: not any(map(is_running, pids.read_text().split())))


@posix
def test_close_leaves_no_process(host, call, tmp_path):
    subject = host(FAMILY)
    call(subject, ROWS[:1])
    subject.close()
    assert have_ended(tmp_path / "subject.py.pids")


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_busy_subject_ends_with_its_parent(write, tmp_path, name):
    script = f"""
import signal
from rotcheck.suite.checking.plans.targets import SubjectSpec
from rotcheck.suite.checking.running.units import open_subject
signal.signal(signal.SIGINT, signal.default_int_handler)
subject = open_subject(SubjectSpec({str(write("subject.py", FAMILY))!r}, timeout=99))
subject.call(subject.info.functions[0], None, [[99, 0, 0, 0]])
"""
    pids = tmp_path / "subject.py.pids"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as parent:
        assert eventually(pids.exists)
        parent.send_signal(getattr(signal, name))
    assert have_ended(pids)


def test_a_ctrl_c_that_a_library_swallows_still_ends_the_run():
    script = """
import signal
from rotcheck.suite import cli
from rotcheck.suite.checking.running import run
def swallowing(*arguments, plain=run.select):
    try:
        signal.raise_signal(signal.SIGINT)
    except BaseException:
        return plain(*arguments)
run.select = swallowing
signal.signal(signal.SIGINT, signal.default_int_handler)
cli.main(["check", "transforms3d.quaternions:quat2mat", "--samples", "10", "--no-config"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "rotcheck: interrupted\n")


@posix
def test_a_dismissed_job_ends_its_busy_subject_first(write, tmp_path):
    source = FAMILY.replace("time.sleep(q[0])", "time.sleep(99)") + "CONVENTIONS = {}"
    spec = SubjectSpec(str(write("subject.py", source)), timeout=99)
    function = FunctionInfo("quat_inverse", OPERATIONS["quat_inverse"])
    with jobs._start_job() as job:
        for request in ((settled(spec), Settings(10)), Examination(function, (None,))):
            jobs._send(job.stdin, request)
        assert eventually((tmp_path / "subject.py.pids").exists)
        job.stdin.close()
        assert job.wait(60) == 0
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "subject.py.pids").read_text().split()[0]), 0)
