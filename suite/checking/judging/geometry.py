"""Where an input lies: its distances from the singularities, and its other traits."""

from enum import IntFlag

import numpy as np

from ....oracle import EulerFormula
from ...base.arrays import Bools, Floats, Ints
from ...bulk import euler
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ...model.operations import Operation, Signature
from ...model.quantities import PlainQuantity
from ...model.sampling.regions import in_regions
from ...model.sampling.rotations import ROUND_DEGREES, ROUND_TURNS
from ...model.truth import Truth, evaluate
from ..probes import Probes, Region

LANDMARKS = ("gimbal_lock", "half_turn", "identity")
NEAR = 0.3  # radians; takes in every probe that was aimed at a singularity
# This close to a tie, a zero or a round angle, a square root or acos can still lose digits.
_ALIKE = 1e-2
_ROUND = 1e-3  # radians from a round angle, where only a snap to it can do harm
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
    ROUND_ANGLE = 8192  # an Euler angle, or that of the turn, near a multiple of 15 degrees
    ROUND_NUMBERS = 16384  # chosen by a person, or as a person would
    SPECIAL_NUMBER = 32768  # a plain argument is special, such as a fraction near 0


LARGEST = (Trait.W_LARGEST, Trait.X_LARGEST, Trait.Y_LARGEST, Trait.Z_LARGEST)


def distance(signature: Signature, truth: Truth, landmark: str) -> Floats:
    """Return the radians from a landmark; infinite if there is none, or the input is too large."""
    operation = signature.operation
    if landmark != "gimbal_lock":
        gap = operation.landmarks.distances(operation, truth)[landmark == "half_turn"]
    elif formula := signature.euler:
        poles = [
            gap
            for q in operation.landmarks.locking_rotations(operation, truth)
            for gap in euler.pole_distances(q, formula)
        ]
        gap = np.minimum.reduce(poles)
    else:
        gap = np.full(len(truth.covered), np.inf)
    return np.where(truth.covered, gap, np.inf)


def locate(
    signature: Signature, probes: Probes, rows: Ints | slice = slice(None)
) -> tuple[Floats, Ints]:
    """Return, for each of `rows`, its distance from each of `LANDMARKS`, and its traits."""
    operation = signature.operation
    probes, truth = probes[rows], probes.truth_of(signature, rows)
    with np.errstate(all="ignore"):
        distances = np.stack([distance(signature, truth, name) for name in LANDMARKS], axis=1)
        found = _traits_of_rotation(operation.landmarks.critical_rotations(operation, truth)[0])
    found = {trait: has & truth.covered for trait, has in found.items()}
    found |= {Trait[name.upper()]: distances[:, n] < NEAR for n, name in enumerate(LANDMARKS)}
    found[Trait.LARGE_ANGLE] = operation.domain.is_noncanonical(signature, probes.inputs)
    found[Trait.ROUND_NUMBERS] = in_regions(probes.regions, _SIMPLE_REGIONS)
    if not (signature.source and signature.source.representation.has_either_sign):
        del found[Trait.NEGATED]
    found[Trait.SPECIAL_NUMBER] = special_gaps(operation, probes.inputs) < _ALIKE
    angles = _angles(signature, truth)
    is_round = (_round_degrees(angles, _ROUND) >= 0).any(axis=0)
    is_round &= ~found[Trait.ROUND_NUMBERS]  # which have many, whatever it is that they fail for
    is_round |= probes.regions == Region.ROUND_ANGLE
    if formula := signature.euler:
        locking = operation.landmarks.locking_rotations(operation, truth)[0]
        found[Trait.SECOND_POLE] = np.greater(*euler.pole_distances(locking, formula))
        is_round |= (np.abs(np.sin(2 * angles[1:])) < 2 * _ALIKE).any(axis=0)  # a right angle
    found[Trait.ROUND_ANGLE] = is_round & truth.covered
    traits = np.zeros(len(probes), np.uint16)
    for trait, has in found.items():
        traits |= has * np.uint16(trait)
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


def special_gaps(operation: Operation, inputs: Floats) -> Floats:
    """Return how far the plain arguments are from a value that code may treat apart."""
    gaps = np.full(len(inputs), np.inf)
    for quantity, rows in operation.parts(inputs):
        if isinstance(quantity, PlainQuantity):
            gaps = np.minimum(gaps, quantity.special_gaps(rows))
    return gaps


def round_degrees(signature: Signature, inputs: Floats) -> Floats:
    """Return, for each row and angle, the size of the round value that it is near; or else -1."""
    return _round_degrees(_angles(signature, evaluate(signature, inputs)), 3 * _ALIKE).T


def _angles(signature: Signature, truth: Truth) -> Floats:
    """Return a row for the size of the turn, and one for each Euler angle if there are any."""
    operation = signature.operation
    with np.errstate(all="ignore"):
        angles = [quat.plain_angle(operation.landmarks.critical_rotations(operation, truth)[0])]
        if formula := signature.euler:
            angles += _plain_angles(
                operation.landmarks.locking_rotations(operation, truth)[0], formula
            )
    return np.array(angles)


def _round_degrees(angles: Floats, within: float) -> Floats:
    degrees = np.degrees(angles)
    nearest = np.rint(degrees / ROUND_DEGREES) * ROUND_DEGREES
    is_near = np.abs(degrees - nearest) < np.degrees(within)
    is_near[0] &= np.isin(nearest[0], ROUND_TURNS)
    return np.where(is_near, nearest, -1.0)


def _plain_angles(q: Columns, formula: EulerFormula) -> list[Floats]:
    """Return the sizes of the three Euler angles, in float64."""
    plus, minus = (np.arctan2(z[1].hi, z[0].hi) for z in euler.phasors(q, formula))
    middle = euler.pole_distances(q, formula)[0]
    if not formula.repeats_axis:
        middle = middle - np.pi / 2
    return [np.abs((x + np.pi) % (2 * np.pi) - np.pi) for x in (plus + minus, middle, plus - minus)]
