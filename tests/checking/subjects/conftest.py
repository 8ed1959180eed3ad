import shlex
import sys
import textwrap

import pytest

from rotcheck.suite.checking.plans.targets import SubjectSpec
from rotcheck.suite.checking.running.units import open_subject
from toolchains import require

# A --command subject whose `answer(request)` returns the line to write.
COMMAND = """
import json, os, sys
HELLO = {"protocol": 1, "functions": ["quat_inverse", "quat_to_quat"]}
def reply(request, outputs):
    return json.dumps({"id": request["id"], "outputs": outputs})
%s
for line in sys.stdin:
    request = json.loads(line)
    is_hello = request["op"] == "hello"
    print(json.dumps({"id": request["id"], **HELLO}) if is_hello else answer(request), flush=True)
"""


@pytest.fixture
def write(tmp_path):
    def write(name, source):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(source), encoding="utf-8")
        return path

    return write


@pytest.fixture
def start():
    """Opens a subject, and closes it after the test."""
    opened = []

    def start(target=None, **options):
        opened.append(open_subject(SubjectSpec(target and str(target), **options)))
        return opened[-1]

    yield start
    for subject in opened:
        subject.close()


@pytest.fixture
def host(write, start):
    """Opens source text as a subject: "py", "mjs", or "command" (see COMMAND)."""

    def host(source, language="py", **options):
        if language == "mjs":
            require("node")
        if language != "command":
            return start(write(f"subject.{language}", source), **options)
        script = write("it's a program.py", COMMAND % textwrap.dedent(source))
        return start(command=shlex.join([sys.executable, "-S", str(script)]), **options)

    return host


@pytest.fixture
def call():
    """Calls a function by its name, or else the first, with its first sequence."""

    def call(subject, rows, name=None, mode="plain", **options):
        function = next(f for f in subject.info.functions if name in (None, f.name))
        return subject.call(function, function.sequences[0], rows, mode, **options)

    return call
