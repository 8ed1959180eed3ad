"""Prints every figure of docs/performance.md from one run. Needs the `test` extra, and Unix."""

import os
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from bytecode import compile_rotcheck

ONE_FUNCTION = ["check", "scipy", "--only", "quat_to_euler[ZYX]"]
DEFAULT_RUNS = (
    "check scipy",
    "check scipy --no-discover",
    "check transforms3d",
    "check transforms3d.quaternions:mat2quat",
    "--help",
    "convert quat:wxyz euler:zyx,intrinsic 1 2 3 4",
)
MILLION = 1_000_000


def whole_process(*arguments):
    """Seconds from start to exit, and the peak resident size of its largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "rotcheck.suite", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode > 1:
        sys.exit(f"{' '.join(command)} ended with {process.returncode}")
    mebibytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, mebibytes


def show(figures):
    for name, figure in figures.items():
        print(f"{name:<56}{figure}", flush=True)


def main():
    compile_rotcheck()
    # A child's peak size starts from its parent's, so these run before anything is imported here.
    million, size = min(whole_process(*ONE_FUNCTION, "--samples", MILLION) for _ in range(3))
    alone, _ = whole_process(*ONE_FUNCTION, "--samples", MILLION, "--jobs", 1)
    longer, larger = whole_process(*ONE_FUNCTION, "--samples", 10 * MILLION)
    show({f"rotcheck {run}": f"{whole_process(*run.split())[0]:.2f} s" for run in DEFAULT_RUNS})

    import golden_speed
    import identify_speed
    import judge_speed
    import overhead

    show(overhead.measure())
    show(golden_speed.measure())
    show(identify_speed.measure())
    loop, figures = judge_speed.measure()
    show(figures)
    show(
        {
            "a million probes, whole process": f"{million:.2f} s, "
            f"{loop * MILLION / million:.0f}x the loop, {size:.0f} MiB",
            "  with --jobs 1": f"{alone:.2f} s, {loop * MILLION / alone:.0f}x the loop",
            "ten million": f"{longer / million:.1f}x the time, {larger / size:.2f}x the memory",
        }
    )


if __name__ == "__main__":
    main()
