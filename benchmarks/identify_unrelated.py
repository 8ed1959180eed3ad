"""How often `identify --offsets` links logs of unrelated motions, and misses those of one motion.

Usage: identify_unrelated.py [PAIRS [FIRST_SEED]]. Exits 1 if an unrelated pair gives MATCH.
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from rotcheck.suite.tools.identify.run import identify
from rotcheck.suite.tools.identify.sources import open_sources, parse_kinds, parse_scales

Motion = Callable[[np.ndarray], np.ndarray]  # a rotation vector for each time
SECONDS, PAIRS = 20, 450
SPELLINGS: dict[str, Callable[[Rotation], np.ndarray]] = {
    "qx,qy,qz,qw": Rotation.as_quat,
    "a,b,c,d": lambda r: r.as_quat(scalar_first=True),
    "roll,pitch,yaw": lambda r: r.as_euler("xyz", degrees=True),
}


def walk(rng: Generator, knots: int = 0) -> Motion:
    steps = rng.normal(0, rng.uniform(0.05, 0.5), (knots or rng.integers(6, 30), 3))
    return CubicSpline(np.linspace(0, SECONDS, len(steps)), steps.cumsum(axis=0))


def scaled(motion: Motion, factors: float | list[float]) -> Motion:
    return lambda t: motion(t) * np.array(factors)


def periodic(rng: Generator) -> Motion:
    """A sway at about the pace of a walk, so that two of them may nearly keep step."""
    rate, sizes, phases = rng.uniform(2.5, 3.5), rng.uniform(0, 0.5, 3), rng.uniform(0, 7, 3)
    return lambda t: sizes * np.sin(rate * t[:, None] + phases)


def spin(rng: Generator) -> Motion:
    rate = rng.uniform(0.2, 0.4)
    return lambda t: np.outer(t, [0, 0, rate])


def moves(rng: Generator) -> Motion:
    """Rests, with one to three smooth turns between them."""
    turns = rng.normal(0, 0.6, (rng.integers(1, 4), 3))
    times, widths = rng.uniform(2, SECONDS - 2, len(turns)), rng.uniform(0.3, 1, len(turns))
    return lambda t: (1 + np.tanh((t[:, None] - times) / widths)) / 2 @ turns


MOTIONS: dict[str, Callable[[Generator], Motion]] = {
    "smooth random walk": walk,
    "turns about one axis": lambda rng: scaled(walk(rng), [0, 0, 1]),
    "a vehicle's heading": lambda rng: scaled(walk(rng), [0.03, 0.03, 1]),
    "slow drift": lambda rng: scaled(walk(rng, rng.integers(2, 5)), 0.3),
    "steady spin": spin,
    "nearly still": lambda rng: scaled(walk(rng), 10 ** rng.uniform(-4, -2)),
    "periodic": periodic,
    "rests and moves": moves,
    "short log": walk,
}


def write_log(path: Path, rng: Generator, motion: Motion, times: np.ndarray, noise: float) -> str:
    """In a frame and a spelling of its own. Half of the logs begin near the identity."""
    world = Rotation.random(rng=rng) ** rng.integers(2)
    shaking = Rotation.from_rotvec(rng.normal(0, noise, (len(times), 3)))
    names = rng.choice(list(SPELLINGS), p=[0.4, 0.4, 0.2])
    numbers = SPELLINGS[names](world * Rotation.from_rotvec(motion(times)) * shaking)
    digits = f"%.{rng.choice([4, 6])}f"
    formats = ["%.6f"] + [digits] * numbers.shape[1]
    np.savetxt(path, np.c_[times, numbers], formats, ",", header=f"time,{names}")
    return str(path)


def answer(seed: int, related: bool, folder: Path) -> tuple[str, str]:
    """The kind of motion that this seed draws, and what `identify --offsets` says of two logs."""
    rng, kind = np.random.default_rng(seed), list(MOTIONS)[seed % len(MOTIONS)]
    first, other = MOTIONS[kind](rng), MOTIONS[kind](rng)
    span, rows = SECONDS, rng.integers(40, 300, 2)
    if kind == "short log":
        span, rows = rng.uniform(0.5, 5), rng.integers(4, 25, 2)
    rows[1] = rows[rng.choice(2, p=[0.3, 0.7])]  # some have one rate
    noise = rng.choice([0, 1e-4, 1e-3, 5e-3])
    motions = first, first if related else other
    paths = [
        write_log(folder / name, rng, motion, np.linspace(0, span, count), noise)
        for name, motion, count in zip("ab", motions, rows, strict=True)
    ]
    a, b = open_sources(paths, parse_kinds(None), parse_scales(None))
    found = identify(a, b, relabel=False, offsets=True)
    return kind, "MATCH" if found.decided else "UNDECIDED" if found.matches else "NO MATCH"


def main(pairs: int = PAIRS, first_seed: int = 0) -> int:
    matched = False
    with tempfile.TemporaryDirectory() as folder:
        for related, count in ((False, pairs), (True, pairs // 5)):
            seeds = range(first_seed, first_seed + count)
            answers = {seed: answer(seed, related, Path(folder)) for seed in seeds}
            print(f"{count} pairs of logs of {'one motion' if related else 'unrelated motions'}")
            for kind in MOTIONS:
                tally = Counter(said for own, said in answers.values() if own == kind)
                print(f"  {kind:22}", ", ".join(f"{n} {said}" for said, n in sorted(tally.items())))
            if not related:
                wrong = {seed: said for seed, (_, said) in answers.items() if said != "NO MATCH"}
                print(f"  linked, by seed: {wrong or 'none'}", flush=True)
                matched = "MATCH" in wrong.values()
    return int(matched)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
