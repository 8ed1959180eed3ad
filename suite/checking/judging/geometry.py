"""Where an input lies: its distances from the singularities, and its other traits."""

from enum import IntFlag

import numpy as np

from ....oracle import EulerFormula
from ...base.arrays import Bools, Floats, Ints
from ...bulk import euler
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ...model.operations import Signature
from ...model.truth import Truth, evaluate
from ..probes import Probes, Region

LANDMARKS = ("gimbal_lock", "half_turn", "identity")
NEAR = 0.3  # radians; takes in every probe that was aimed at a singularity
# This close to a tie, a zero or a round angle, a square root or acos can still lose digits.
_ALIKE = 1e-2
_SIMPLE_REGIONS = (Region.CASE, Region.CUBE, Region.ROUND_NUMBERS)


class Trait(IntFlag):
    GIMBAL_LOCK = 1  # near it; likewise the next two
    HALF_TURN = 2
    IDENTITY = 4
    SECOND_POLE = 8
    LARGE_ANGLE = 16
    CUBE = 32
    BRANCH_BOUNDARY = 64
    SPECIAL_AXIS = 128
    NEGATED = 256  # a negative scalar part, or slerp ends of opposite sign
    W_LARGEST = 512
    X_LARGEST = 1024
    Y_LARGEST = 2048
    Z_LARGEST = 4096
    ROUND_ANGLE = 8192  # an Euler angle near a multiple of 90 degrees
    ROUND_NUMBERS = 16384  # chosen by a person, or as a person would


LARGEST = (Trait.W_LARGEST, Trait.X_LARGEST, Trait.Y_LARGEST, Trait.Z_LARGEST)


def distance(signature: Signature, truth: Truth, landmark: str) -> Floats:
    """In radians; infinite where there is no such landmark, or the input is out of range."""
    operation = signature.operation
    if landmark != "gimbal_lock":
        gap = operation.distances(truth)[landmark == "half_turn"]
    elif formula := signature.euler:
        poles = [gap for q in operation.locking(truth) for gap in euler.pole_distances(q, formula)]
        gap = np.minimum.reduce(poles)
    else:
        gap = np.full(len(truth.covered), np.inf)
    return np.where(truth.covered, gap, np.inf)


def locate(signature: Signature, probes: Probes) -> tuple[Floats, Ints]:
    """For each row, its distance from each of `LANDMARKS`, and its traits."""
    truth = evaluate(signature, probes.inputs)
    with np.errstate(all="ignore"):
        distances = np.stack([distance(signature, truth, name) for name in LANDMARKS], axis=1)
        found = _traits_of_rotation(signature.operation.foci(truth)[0])
    found = {trait: rows & truth.covered for trait, rows in found.items()}
    found |= {Trait[name.upper()]: distances[:, n] < NEAR for n, name in enumerate(LANDMARKS)}
    found[Trait.LARGE_ANGLE] = signature.operation.is_beyond(signature.source, probes.inputs)
    found[Trait.ROUND_NUMBERS] = np.isin(probes.regions, _SIMPLE_REGIONS)
    if not (signature.source and signature.source.representation.has_either_sign):
        del found[Trait.NEGATED]
    if formula := signature.euler:
        locking = signature.operation.locking(truth)[0]
        found[Trait.SECOND_POLE] = np.greater(*euler.pole_distances(locking, formula))
        found[Trait.ROUND_ANGLE] = _has_round_angle(locking, formula) & truth.covered
    traits = np.zeros(len(probes), np.uint16)
    for trait, rows in found.items():
        traits[rows] |= np.uint16(trait)
    return distances, traits


def _traits_of_rotation(q: Columns) -> dict[Trait, Bools]:
    sizes = np.abs(quat.leading(quat.normalise(q)))
    ranked, vector = np.sort(sizes, axis=0), np.sort(sizes[1:], axis=0)
    levels = (sizes < _ALIKE) | (ranked[-1] - sizes < _ALIKE)
    ties = [ranked[-1] - ranked[-2], vector[-1] - vector[-2], sizes[0] - 0.5, sizes[0] - 0.5**0.5]
    return {
        Trait.CUBE: levels.all(axis=0) & ((sizes < _ALIKE).sum(axis=0) != 1),
        Trait.BRANCH_BOUNDARY: (np.abs(ties) < _ALIKE).any(axis=0),
        Trait.SPECIAL_AXIS: vector[0] <= _ALIKE * vector[-1],
        Trait.NEGATED: q[0].hi < 0,
        **{trait: sizes[n] >= ranked[-1] - _ALIKE for n, trait in enumerate(LARGEST)},
    }


def _has_round_angle(q: Columns, formula: EulerFormula) -> Bools:
    plus, minus = (np.arctan2(z[1].hi, z[0].hi) for z in euler.phasors(q, formula))
    angles = [plus + minus, euler.pole_distances(q, formula)[0], plus - minus]
    return np.asarray((np.abs(np.sin(2 * np.array(angles))) < 2 * _ALIKE).any(axis=0))
