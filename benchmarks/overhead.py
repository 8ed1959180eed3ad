"""The processor time of a check of SciPy's adapter, as a multiple of SciPy's own part of it."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 7

# The built-in adapter, with a stopwatch around its import and each of its calls.
TIMED_ADAPTER = """
import atexit, functools, pathlib, runpy, time
from rotcheck import adapters

CONVENTIONS = {}  # as an adapter of quat_to_matrix and the rest, it may write its record
started = time.process_time()
adapter = runpy.run_path(str(pathlib.Path(adapters.__file__).with_name("scipy.py")))
seconds = [time.process_time() - started, 0.0]
record = pathlib.Path(__file__).with_suffix(".txt")
atexit.register(lambda: record.write_text("%f %f" % (*seconds,)))


def timed(function):
    @functools.wraps(function)
    def call(*arguments, **keywords):
        started = time.process_time()
        try:
            return function(*arguments, **keywords)
        finally:
            seconds[1] += time.process_time() - started

    return call


for name, member in adapter.items():
    if not name.startswith("_"):
        is_own = getattr(member, "__module__", None) == "<run_path>"
        globals()[name] = timed(member) if is_own else member
"""


def one_run():
    with tempfile.TemporaryDirectory() as folder:
        adapter = Path(folder, "timed.py")
        adapter.write_text(TIMED_ADAPTER)
        command = [sys.executable, "-m", "rotcheck.suite", "check", adapter, "--jobs", "1"]
        started, before = time.perf_counter(), os.times()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        whole, after = time.perf_counter() - started, os.times()
        busy = sum(after[2:4]) - sum(before[2:4])  # rotcheck and the subject, user and system
        importing, calling = map(float, adapter.with_suffix(".txt").read_text().split())
        return busy / (importing + calling), whole, busy, importing, calling


def measure():
    runs = sorted(one_run() for _ in range(RUNS))
    ratio, whole, busy, importing, calling = runs[RUNS // 2]
    return {
        "SciPy's adapter on one job, processor time": f"{busy:.2f} s, {ratio:.2f}x SciPy's part",
        f"  the median of {RUNS} runs; their range": f"{runs[0][0]:.2f}x to {runs[-1][0]:.2f}x",
        "  SciPy's part: import, calls": f"{importing:.2f} s, {calling:.2f} s",
        "  on the clock": f"{whole:.2f} s",
    }


if __name__ == "__main__":
    print(measure())
