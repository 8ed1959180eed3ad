"""Runs rotcheck on a copy of a library, and calls that copy's functions without rotcheck."""

import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import slip_angles as angles
from slip_sources import MARK

SAMPLES = 100  # a slip that shows on one of 21 rotations needs no more probes
CALL_SECONDS = 60  # all calls of a module take a few seconds, so a longer run is an endless loop
CHECK_SECONDS = 900  # beyond the time after which rotcheck gives up a search by itself

_HERE = Path(__file__).parent


@dataclass(frozen=True, eq=False)
class Call:
    """One function and Euler sequence of the untouched report, with the rows to call it on."""

    entry: dict
    rows: np.ndarray

    @property
    def gives(self):
        return angles.signature(self.entry["operation"])[1]

    def request(self):
        takes, gives = angles.signature(self.entry["operation"])
        return {
            "op": "call",
            "function": self.entry["name"],
            "sequence": self.entry["sequence"],
            "takes": [shape for part in takes for shape in angles.SHAPES[part]],
            "gives": angles.SHAPES[gives],
            "count": len(self.rows),
            "inputs": self.rows.tolist(),
        }


@dataclass(frozen=True)
class Reply:
    """A result for each row, empty where it failed, and the marked functions that were entered."""

    results: list[np.ndarray]
    entered: set[int]


class Copy:
    """A module of a library that lies in a folder of its own."""

    def __init__(self, folder, module):
        self.folder = folder
        self.module = module
        suffix = {".py": ".py", ".h": ".c"}.get(Path(module.files[0]).suffix, ".mjs")
        self.adapter = f"slip_adapter{suffix}"
        self.cflags = ["--cflags", module.cflags] if module.cflags else []
        self.check_arguments = [
            *("check", module.subject, "--discover", *self.cflags),
            *("--samples", str(SAMPLES), "--jobs", "1", "--no-config"),
        ]

    def check(self):
        """Returns rotcheck's report; failing that, an empty one with `exit_code` and `message`."""
        try:
            run = self._rotcheck(*self.check_arguments, "--format", "json")
        except subprocess.TimeoutExpired:
            return {"functions": [], "exit_code": None, "message": "the check did not end"}
        if run.stdout.startswith("{"):
            return json.loads(run.stdout)
        return {"functions": [], "exit_code": run.returncode, "message": run.stderr}

    def check_command(self):
        """Returns the shell command that repeats the check in the copy's folder."""
        return "PYTHONPATH=. rotcheck " + shlex.join(self.check_arguments)

    def write_adapter(self):
        run = self._rotcheck("init", self.adapter, "--from", self.module.subject, *self.cflags)
        if run.returncode:
            sys.exit(f"cannot write an adapter for {self.module.subject}: {run.stderr}")

    def call(self, calls):
        """Returns a reply to each call, or None if the code does not compile or load.

        A call that crashes or hangs has failed for every row, and a new process takes the rest.
        """
        command = self._host()
        if command is None:
            return None
        replies = {}
        while len(replies) < len(calls):
            waiting = calls[len(replies) :]
            received = self._exchange(command, waiting)
            if not received:
                return None
            replies.update(zip(waiting, received[1:], strict=False))
            if len(replies) < len(calls):
                failed = calls[len(replies)]
                replies[failed] = Reply([np.empty(0)] * len(failed.rows), set())
        return replies

    def _host(self):
        """Returns the command that serves the adapter's functions; None if it does not compile."""
        if self.adapter.endswith(".py"):
            return [sys.executable, _HERE / "slip_host.py", self.adapter]
        if self.adapter.endswith(".mjs"):
            return ["node", _HERE / "slip_host.mjs", self.adapter]
        flags = shlex.split(self.module.cflags)
        build = self._run(["cc", *flags, self.adapter, "-o", "slip_adapter", "-lm"], CALL_SECONDS)
        return None if build.returncode else [self.folder / "slip_adapter"]

    def _exchange(self, command, calls):
        """Returns the replies that one process gives; the first is to the handshake."""
        requests = [{"op": "hello", "protocol": 1}, *(call.request() for call in calls)]
        lines = [
            json.dumps({"id": n, **request}, separators=(",", ":")) + "\n"
            for n, request in enumerate(requests)
        ]
        try:
            output = self._run(command, CALL_SECONDS, "".join(lines)).stdout
        except subprocess.TimeoutExpired as timeout:
            output = (timeout.stdout or b"").decode()
        replies, entered = [], set()
        for line in output.splitlines():
            if line.startswith(MARK):
                entered.add(int(line.removeprefix(MARK)))
            elif line.startswith('{"id":'):
                rows = json.loads(line).get("outputs", [])
                results = [np.array([] if "error" in row else row, dtype=float) for row in rows]
                replies.append(Reply(results, entered))
                entered = set()
        return replies

    def _rotcheck(self, *arguments):
        return self._run([sys.executable, "-m", "rotcheck.suite", *arguments], CHECK_SECONDS)

    def _run(self, command, seconds, standard_input=""):
        # The copy must come before the installed library.
        environment = {**os.environ, "PYTHONPATH": str(self.folder), "PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.run(
            command,
            cwd=self.folder,
            env=environment,
            input=standard_input,
            capture_output=True,
            text=True,
            timeout=seconds,
        )
