"""Golden vectors against a plain mpmath loop, their memory, and the table reader.

Times are CPU seconds, so that a busy machine changes them little. Unix only.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mpmath
import numpy as np

from rotcheck.suite.storage.tables import read_table

COUNT = 100_000
LOOP_ROWS = 5000
REPEATS = 5
TABLE_COLUMNS = 17
# The peak is taken by a small parent: a child's own figure starts at that of whoever forked it.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def golden(count: int, path: Path) -> tuple[float, float]:
    """The seconds and peak MiB of the whole command, start-up included."""
    words = ["golden", "quat:wxyz", "euler:zyx,intrinsic", "--count", str(count), "--output"]
    command = [sys.executable, "-P", "-m", "rotcheck.suite", *words, os.fspath(path)]
    used = subprocess.check_output([sys.executable, "-c", _MEASURED, *command])
    seconds, peak = used.split()
    return float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)


def plain_loop(rows: list[list[float]]) -> float:
    """Seconds for each row of the textbook formula at 50 digits."""
    started = time.process_time()
    with mpmath.workdps(50):
        for row in rows:
            w, x, y, z = map(mpmath.mpf, row)
            float(mpmath.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z))
            float(mpmath.asin(2 * (w * y - x * z) / (w * w + x * x + y * y + z * z)))
            float(mpmath.atan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z))
    return (time.process_time() - started) / len(rows)


def table_seconds(path: Path) -> float:
    np.savetxt(path, np.random.default_rng(0).normal(size=(COUNT, TABLE_COLUMNS)), "%.6f", ",")
    started = time.process_time()
    read_table(path)
    return time.process_time() - started


def measure() -> dict[str, str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds = min(golden(COUNT, folder / "v.npz")[0] for _ in range(REPEATS))
        with np.load(folder / "v.npz") as arrays:
            rows = arrays["input"][-LOOP_ROWS:].tolist()
        each = min(plain_loop(rows) for _ in range(REPEATS))
        peaks = [golden(count, folder / "v.csv")[1] for count in (COUNT, 10 * COUNT)]
        reading = table_seconds(folder / "table.csv")
    return {
        f"golden, {COUNT:,} quaternion-to-Euler vectors to NPZ": f"{seconds:.2f} s",
        "plain 50-digit mpmath loop": f"{each * 1e6:.0f} us a vector",
        "golden as a share of that loop": f"{seconds / (each * COUNT):.3f}",
        "golden to CSV, peak memory at 100,000 and 1,000,000": "{:.0f}, {:.0f} MiB".format(*peaks),
        f"reading a table of {COUNT:,} x {TABLE_COLUMNS}": f"{reading:.2f} s",
    }


def main() -> None:
    for label, figure in measure().items():
        print(f"{label}: {figure}")


if __name__ == "__main__":
    main()
