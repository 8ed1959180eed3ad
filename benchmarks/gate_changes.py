"""Holds the gate against regressions made beside accepted defects, and against refactorings.

Every regression should fail and every refactoring pass, through an adapter and in a plain file.
Arguments choose subjects by a part of their name. It takes about ten minutes.
"""

import itertools
import random
import shutil
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import gate_defects as defects
import gate_edits
import numpy as np
from gate_defects import Arithmetic

from rotcheck.suite import check

INJECTED, REFACTORINGS, SEEDS = 8, 5, 5  # for each subject
FILE_SAMPLES = 2000


@dataclass(frozen=True)
class Subject:
    """`reach`: how far from a landmark it errs. `changes`: settings that make it worse."""

    formula: object
    reach: dict
    changes: list = field(default_factory=list)
    settings: dict = field(default_factory=dict)
    width: str = "float64"

    @property
    def name(self):
        return self.formula.__name__ + "_single" * (self.width == "float32")

    def adapter(self, arithmetic=None, spoil=None, **settings):
        def function(*arguments):
            arguments = [np.asarray(x, self.width) for x in arguments]
            with np.errstate(all="ignore"):
                parts = self.formula(
                    *arguments, arithmetic or Arithmetic(), **self.settings | settings
                )
                outputs = np.stack(parts, axis=1).astype(self.width)
                return spoil(turns(self.name, arguments), outputs) if spoil else outputs

        return {self.name: function, "BATCH": True}


def thresholds(*values):
    return [{"small": value} for value in values]


SUBJECTS = [
    Subject(
        defects.matrix_to_rotvec__acos,
        {"identity": 1e-5, "half_turn": 1e-4},
        thresholds(1e-4, 1e-3),
    ),
    Subject(
        defects.matrix_to_quat__trace,
        {"half_turn": 1e-7},
        [*thresholds(1e-5, 1e-3), {"fallback": (1, 0, 0, 0)}, {"fallback": (0, 0, 1, 0)}],
    ),
    Subject(defects.matrix_to_quat__copysign, {"half_turn": 1e-15}, thresholds(1e-12, 1e-8)),
    Subject(defects.quat_to_euler__asin, {"pole_1": 1e-9, "pole_2": 1e-9}, [{"clamp": False}]),
    Subject(
        defects.quat_to_euler__one_pole,
        {"pole_1": 5e-4, "pole_2": 5e-4},
        [*thresholds(1e-5, 1e-3), {"signs": (-1, -1)}, {"lock_angle": 2}],
    ),
    Subject(
        defects.matrix_to_euler__threshold,
        {"pole_1": 1e-9, "pole_2": 1e-9},
        thresholds(-1, 1e-5, 1e-3),
    ),
    Subject(
        defects.quat_to_rotvec__acos,
        {"identity": 2e-4},
        [*thresholds(1e-3, 1e-2, -1), {"normalise": False}, {"shortest": False}],
    ),
    Subject(defects.rotvec_to_quat__snap, {"identity": 1e-4}, thresholds(1e-3, 1e-2, 0)),
    Subject(defects.rotvec_to_quat__nan, {"identity": 1e-9}, thresholds(1e-8, 1e-6)),
    Subject(defects.quat_slerp__lerp, {}, [*thresholds(5e-4, 5e-2), {"shortest": False}]),
    Subject(defects.quat_between__opposite, {"half_turn": 2e-4}, thresholds(1e-6, 1e-4, -1)),
    Subject(
        defects.matrix_to_rotvec__acos,
        {"half_turn": 1e-2},
        thresholds(0.05),
        {"small": 1e-3},
        "float32",
    ),
    Subject(
        defects.quat_to_euler__asin,
        {"pole_1": 1e-4, "pole_2": 1e-4},
        [{"clamp": False}],
        width="float32",
    ),
]


def turns(name, arguments):
    """The unit quaternions, as columns, of the rotations that make these arguments hard."""
    first, *rest = (np.nan_to_num(x.astype(float)) for x in arguments)
    if name.startswith("matrix"):  # the leading eigenvector of Davenport's matrix
        trace, skew = np.einsum("nii->n", first), (first - first.mT)[:, [2, 0, 1], [1, 2, 0]]
        k = np.zeros((len(first), 4, 4))
        k[:, 0, 0], k[:, 1:, 0] = trace, skew
        k[:, 1:, 1:] = first + first.mT - trace[:, None, None] * np.eye(3)
        q = np.linalg.eigh(k)[1][:, :, -1].T
        return q * np.where(q[0] < 0, -1, 1)
    if name.startswith("rotvec"):
        angle = np.linalg.norm(first, axis=1)
        return np.array([np.cos(angle / 2), *(first.T * np.sinc(angle / (2 * np.pi)) / 2)])
    if name.startswith("quat_between"):
        cross = np.cross(first, rest[0])
        sine = np.linalg.norm(cross, axis=1)
        half = np.arctan2(sine, (first * rest[0]).sum(axis=1)) / 2
        return np.array([np.cos(half), *(cross.T * np.sin(half) / np.maximum(sine, 1e-300))])
    if name.startswith("quat_slerp"):
        (w, v), (s, u) = ((q[:, :1], q[:, 1:]) for q in (first, rest[0]))
        return np.hstack(
            [(first * rest[0]).sum(1, keepdims=True), w * u - s * v - np.cross(v, u)]
        ).T
    return first.T


DISTANCES = {
    "identity": lambda w, x, y, z: 2 * np.sqrt(x * x + y * y + z * z),
    "half_turn": lambda w, x, y, z: 2 * np.abs(w),
    "pole_1": lambda w, x, y, z: 2**0.5 * np.hypot(w - y, z + x),
    "pole_2": lambda w, x, y, z: 2**0.5 * np.hypot(w + y, z - x),
}
REGIONS = {
    "where y is largest": lambda q: np.abs(q).argmax(axis=0) == 2,
    "for axes in the xy plane": lambda q: (
        (np.abs(q[3]) < 1e-9) & (np.abs(q[:3]).min(axis=0) > 0.05)
    ),
    "at a tie of x and y": lambda q: (
        (np.abs(np.abs(q[1]) - np.abs(q[2])) < 1e-9) & (np.abs(q[:2]).min(axis=0) > 0.2)
    ),
    "at a quarter turn": lambda q: np.abs(q[0] ** 2 - 0.5) < 1e-6,
    "from 100 to 110 degrees": lambda q: np.abs(np.degrees(2 * np.arccos(np.abs(q[0]))) - 105) < 5,
}


def injected(subject, choose):
    """A new fault, in a region or in one decade of distance, where the subject had no error."""
    is_single = subject.width == "float32"
    if choose.random() < 0.3:
        where, inside = choose.choice(list(REGIONS.items()))
    else:
        landmark = choose.choice(list(DISTANCES)[: 4 if "euler" in subject.name else 2])
        nearest = max(subject.reach.get(landmark, 0), 1e-6 if is_single else 1e-13)
        low = 10 ** choose.uniform(np.log10(nearest), -1.7)
        where = f"{low:.1e} to {10 * low:.1e} from {landmark}"

        def inside(q):
            return (DISTANCES[landmark](*q) > low) & (DISTANCES[landmark](*q) < 10 * low)

    harm = choose.choice([np.nan, 1.0, 0.1] + [1e-3, 3e-5] * (not is_single))

    def spoil(q, outputs):
        if outputs.shape[1] == 4:  # a turn about x keeps the length
            moved = np.cos(harm / 2) * outputs + np.sin(harm / 2) * outputs[:, [1, 0, 3, 2]] * [
                -1,
                1,
                1,
                -1,
            ]
        else:
            moved = outputs + np.array([harm, 0, 0])
        return np.where(inside(q)[:, None], moved, outputs).astype(subject.width)

    return f"injected {harm:g} {where}", subject.adapter(spoil=spoil)


def regressions(subject):
    yield from ((str(change), subject.adapter(**change)) for change in subject.changes)
    if "to_quat" in subject.name:
        yield "the other sign", subject.adapter(spoil=lambda q, outputs: -outputs)
    if "to_euler" in subject.name:
        yield (
            "yaw from 0",
            subject.adapter(
                spoil=lambda q, a: np.where([1, 0, 0], a % (2 * np.pi), a).astype(subject.width)
            ),
        )
    choose = random.Random(subject.name)
    yield from (injected(subject, choose) for _ in range(INJECTED))


def refactorings(subject):
    choose = random.Random(subject.name)
    for n in range(REFACTORINGS):
        arithmetic = Arithmetic(choose.randrange(1, 24), bool(n & 1), bool(n & 2), n == 4)
        yield str(arithmetic), subject.adapter(arithmetic)


def is_caught(name, failures):
    """An injected fault must fail by its place, and not by some fact that it happens to change."""
    return any(f.kind != "changed_fact" or not name.startswith("injected") for f in failures)


def through_adapter(subject, folder):
    """Yield the words for each run, whether it is a regression, and what it failed for."""
    path = folder / "baseline.yaml"
    assert check(subject.adapter(), write_baseline=path).accepted
    for seed, (name, adapter) in enumerate(regressions(subject)):
        failures = check(adapter, baseline=path, seed=seed).gate.failures
        yield name, True, failures if is_caught(name, failures) else ()
    for (name, adapter), seed in itertools.product(refactorings(subject), range(SEEDS)):
        yield f"{name}, seed {seed}", False, check(adapter, baseline=path, seed=seed).gate.failures


def in_file(name, folder):
    """Yield the same for edits to a plain file."""
    file, path = Path(shutil.copy(gate_edits.FOLDER / name, folder)), folder / "baseline.yaml"
    for neighbour, text in gate_edits.NEIGHBOURS.items():
        (folder / neighbour).write_text(text)
    assert check(file, write_baseline=path, samples=FILE_SAMPLES).accepted

    def failures(text, seed):
        file.write_text(text)
        return check(file, baseline=path, seed=seed, samples=FILE_SAMPLES).gate.failures

    for seed, (words, text) in enumerate(gate_edits.regressions(name)):
        yield words, True, failures(text, seed)
    for (words, text), seed in itertools.product(gate_edits.harmless(name), range(SEEDS)):
        yield f"{words}, seed {seed}", False, failures(text, seed)


def tell(title, subjects, runs):
    caught, passed = [], []
    for name, subject in subjects.items():
        with tempfile.TemporaryDirectory() as scratch:
            for words, is_regression, failures in runs(subject, Path(scratch)):
                (caught if is_regression else passed).append(bool(failures) == is_regression)
                if is_regression and not failures:
                    print(f"missed: {name}: {words}", flush=True)
                elif failures and not is_regression:
                    print(f"false alarm: {name}: {words}: {failures[0].summary}", flush=True)
    if subjects:
        print(f"{title}: {sum(caught)} of {len(caught)} regressions failed")
        changes = f"{len(passed) // SEEDS} harmless changes"
        print(f"{title}: {sum(passed)} of {len(passed)} runs of {changes} passed")


def main(words):
    def chosen(subjects):
        return {x: own for x, own in subjects.items() if not words or any(w in x for w in words)}

    tell("adapters", chosen({subject.name: subject for subject in SUBJECTS}), through_adapter)
    tell("plain files", chosen({name: name for name in gate_edits.REGRESSIONS}), in_file)


if __name__ == "__main__":
    main(sys.argv[1:])
