"""False alarms across seeds: in sound libraries, and against baselines. It takes an hour.

Needs all that the tests need. With names as arguments, it runs only those subjects.
"""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import toolchains

SOUND_SEEDS = 20
BASELINE_SEEDS = 10
GATED = (
    *("pyquaternion", "numpy-quaternion", "pyglm", "three", "gl-matrix"),
    *("ahrs", "transforms3d", "spatialmath", "scipy", "pytransform3d"),
)
# Switching off FMA and AVX changes last bits, as another processor would. Node.js ignores these.
OLDER_PROCESSOR = {
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2,-AVX,-AVX512F",
    "OPENBLAS_CORETYPE": "Nehalem",
    "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR",
}


def failures(arguments, seeds):
    """The first line of each report that does not pass; even seeds get other last bits."""
    found = []
    for seed in range(1, seeds + 1):
        done = check(
            *arguments, "--seed", str(seed), environment={} if seed % 2 else OLDER_PROCESSOR
        )
        if done.returncode:
            found.append(f"\n  seed {seed}: {(done.stdout or done.stderr).splitlines()[0]}")
    return f"{len(found)} of {seeds} seeds failed" + "".join(found)


def check(*arguments, environment):
    return subprocess.run(
        [sys.executable, "-m", "rotcheck.suite", "check", *arguments],
        cwd=toolchains.npm_directory(),
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


def main(names):
    eigen = ["--command", shlex.quote(str(toolchains.eigen_example()))]
    sound = {
        "scipy": ["scipy", "--no-discover"],
        "numpy-quaternion": ["numpy-quaternion"],
        "eigen": eigen,
    }
    for name in names or dict.fromkeys([*sound, *GATED]):
        if name in sound:
            print(f"{name}, no baseline: {failures(sound[name], SOUND_SEEDS)}", flush=True)
        if name in sound and name not in GATED:
            continue
        with tempfile.TemporaryDirectory() as scratch:
            baseline = os.path.join(scratch, "baseline.yaml")
            check(name, "--write-baseline", baseline, environment={}).check_returncode()
            result = failures([name, "--baseline", baseline], BASELINE_SEEDS)
        print(f"{name}, against a baseline of seed 0: {result}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
