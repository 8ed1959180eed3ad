"""Prints the time that `rotcheck check .` takes on made-up trees of several sizes."""

import inspect
import subprocess
import sys
import tempfile
import time
from pathlib import Path

UNITS = 20
OTHER_FILE = '"""Rotates the logs."""\n' + "".join(
    f"\n\ndef handle_{n}(request):\n    return request.position * {n}\n" for n in range(100)
)
FILES_IN_A_FOLDER = 50


def quat_conjugate(q):
    return [q[0], -q[1], -q[2], -q[3]]


def quat_mul(a, b):
    return [
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
        a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
    ]


def quat_rotate(q, v):
    return quat_mul(quat_mul(q, [0, *v]), quat_conjugate(q))[1:]


def quat2mat(q):
    columns = [quat_rotate(q, v) for v in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]
    return list(zip(*columns, strict=True))


def quat_diff(a, b):
    return quat_mul(quat_conjugate(a), b)


FUNCTIONS = (quat_conjugate, quat_mul, quat_rotate, quat2mat, quat_diff)


def seconds(files, units):
    unit = "import absent_plots\n\n" + "\n\n".join(map(inspect.getsource, FUNCTIONS))
    with tempfile.TemporaryDirectory() as root:
        for n in range(files):
            file = Path(root, f"part{n // FILES_IN_A_FOLDER}", f"module{n}.py")
            file.parent.mkdir(exist_ok=True)
            file.write_text(unit if n < units else OTHER_FILE)
        start = time.perf_counter()
        command = [sys.executable, "-m", "rotcheck.suite", "check", "."]
        done = subprocess.run(command, cwd=root, capture_output=True, text=True)
        if done.returncode != (0 if units else 2):
            sys.exit(done.stdout + done.stderr)
        return time.perf_counter() - start


if __name__ == "__main__":
    for files, units in [(5_000, UNITS), (50_000, UNITS), (5_000, 0)]:
        tree = f"{files:,} files, {units * len(FUNCTIONS)} rotation functions"
        print(f"{tree:<56}{seconds(files, units):.1f} s", flush=True)
