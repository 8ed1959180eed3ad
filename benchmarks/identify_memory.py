"""Peak memory and CPU time of `identify` on two tables of a million rows, and on 75 MB of CSV.

Exits 1 if a run takes 1 GB. Unix only.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

ROWS, HERTZ, START = 1_000_000, 200, 1.7e9
LIMIT = 10**9  # bytes
WORLD = Rotation.from_rotvec([0.3, -0.5, 0.4])
SHORT_ROWS = 3_750_000  # of five cells of four bytes: short cells are the worst case for memory
EUROC = "timestamp,px,py,pz,qw,qx,qy,qz,vx,vy,vz,bwx,bwy,bwz,bax,bay,baz"
RUNS = {
    "identify, a million rows each, by row": "tum.txt euler.csv",
    "  by time, with offsets, as HTML too": "tum.txt moved.csv --offsets --format html=page.html",
    "  17 columns against 3x4 poses": "euroc.csv kitti.txt",
    "  JSON against columns to be guessed": "tum.json wide.txt",
    "identify, 75 MB of one-digit fractions": "short.csv",
}
# The peak is taken by a small parent: a child's own figure starts at that of whoever forked it.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def write_logs(folder: Path) -> None:
    """One motion in several layouts; `moved.csv` has other times, a world offset and noise."""
    rng = np.random.default_rng(0)
    rates, phases = rng.uniform(0.3, 3, (4, 3)), rng.uniform(0, 7, (4, 3))

    def motion(times: np.ndarray) -> Rotation:
        return Rotation.from_rotvec(0.4 * np.sin(rates * times[:, None, None] + phases).sum(axis=1))

    def save(name: str, header: str, *columns: np.ndarray) -> None:
        delimiter = "," if name.endswith(".csv") else " "
        np.savetxt(folder / name, np.column_stack(columns), "%.6f", delimiter, header=header)

    times = np.arange(ROWS) / HERTZ
    turns, place, stamps = motion(times), rng.normal(size=(ROWS, 3)), times + START
    angles = turns.as_euler("xyz", degrees=True)
    save("tum.txt", "", stamps, place, turns.as_quat())
    save("euler.csv", "time,roll,pitch,yaw", stamps, angles)
    save("wide.txt", "", stamps, place, angles)
    save("euroc.csv", EUROC, stamps, place, turns.as_quat(scalar_first=True), place, place, place)
    save("kitti.txt", "", np.dstack([turns.as_matrix(), place]).reshape(ROWS, 12))
    later = times + 0.4 / HERTZ
    moved = WORLD * motion(later) * Rotation.from_rotvec(rng.normal(0, 2e-3, (ROWS, 3)))
    save("moved.csv", "time,roll,pitch,yaw", later + START, moved.as_euler("xyz", degrees=True))
    poses = zip(stamps.tolist(), turns.as_quat().round(6).tolist(), strict=True)
    (folder / "tum.json").write_text(json.dumps([{"time": t, "q": q} for t, q in poses]))
    rows = ["0.6,0.0,0.8,0.0,1.5\n", "0.0,0.6,0.0,0.8,2.5\n", "0.5,0.5,0.5,0.5,3.5\n"]
    (folder / "short.csv").write_text("".join(rows[n] for n in rng.integers(3, size=SHORT_ROWS)))


def run(folder: Path, words: str) -> tuple[float, int]:
    """The CPU seconds and peak bytes of the whole command, which must exit 0."""
    command = [sys.executable, "-m", "rotcheck.suite", "identify", *words.split()]
    used = subprocess.check_output([sys.executable, "-c", _MEASURED, *command], cwd=folder)
    seconds, peak = used.split()
    return float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024)


def main() -> int:
    peaks = []
    with tempfile.TemporaryDirectory() as name:
        write_logs(Path(name))
        for label, words in RUNS.items():
            seconds, peak = run(Path(name), words)
            print(f"{label:<56}{seconds:.0f} s, {peak / 1e6:.0f} MB", flush=True)
            peaks.append(peak)
    return int(max(peaks) >= LIMIT)


if __name__ == "__main__":
    sys.exit(main())
