"""`identify --offsets` on long logs, and on ten times as much. CPU seconds; Unix only."""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

ROWS, HERTZ, THINNING = 100_000, 200, 10
WORLD, BODY = Rotation.from_rotvec([[0.3, -0.5, 0.4], [-0.2, 0.1, 0.25]])
LAG, NOISE, START = 1.234, 2e-3, 1.7e9


def write_logs(folder: Path, rows: int) -> None:
    """A TUM trajectory, and sparser Euler angles with both offsets, a lag and noise."""
    rng = np.random.default_rng(0)
    rates, phases = rng.uniform(0.3, 3, (4, 3)), rng.uniform(0, 7, (4, 3))

    def motion(times: np.ndarray) -> Rotation:
        return Rotation.from_rotvec(0.4 * np.sin(rates * times[:, None, None] + phases).sum(axis=1))

    dense = np.arange(rows) / HERTZ
    sparse = dense[::THINNING] + 0.4 / HERTZ
    poses = np.c_[dense + START, rng.normal(size=(rows, 3)), motion(dense).as_quat()]
    np.savetxt(folder / "a.txt", poses, "%.6f")
    noise = Rotation.from_rotvec(rng.normal(0, NOISE, (len(sparse), 3)))
    angles = (WORLD * motion(sparse) * BODY * noise).as_euler("xyz", degrees=True)
    log = np.c_[sparse + START + LAG, angles]
    np.savetxt(folder / "b.csv", log, "%.6f", ",", header="time,roll,pitch,yaw")


def seconds(rows: int) -> float:
    """Of the whole command, which must get the answer right."""
    with tempfile.TemporaryDirectory() as name:
        write_logs(Path(name), rows)
        words = ["identify", "a.txt", "b.csv", "--offsets", "--format", "json"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        text = subprocess.check_output([sys.executable, "-m", "rotcheck.suite", *words], cwd=name)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    (match,) = json.loads(text)["matches"]
    found = [*match["world_offset"], *match["body_offset"], match["time_offset"]]
    assert np.allclose(found, [*WORLD.as_rotvec(), *BODY.as_rotvec(), LAG], atol=NOISE), found
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure() -> dict[str, str]:
    short, long = seconds(ROWS), seconds(10 * ROWS)
    return {
        f"identify --offsets, {ROWS:,} rows against {ROWS // THINNING:,}": f"{short:.2f} s",
        "  ten times as many": f"{long / short:.1f}x the time",
    }


if __name__ == "__main__":
    for label, figure in measure().items():
        print(f"{label}: {figure}")
