"""Writes an exact rotation in each representation, in canonical ranges."""

from collections.abc import Callable, Iterable

from . import algebra
from .algebra import Quaternion
from .errors import OracleError
from .euler_formula import EulerFormula
from .notation import Number
from .precision import DEFAULT_DIGITS, Answer, Real, Work, resolve
from .rotation import Rotation, from_matrix, radians_per_unit


def to_quat(rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
    """The unit quaternion w, x, y, z whose first non-zero component is positive."""
    return _write(rotation, digits, lambda _, q: Answer(q))


def to_matrix(rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
    """The active matrix, row by row."""

    def write(work: Work, q: Quaternion) -> Answer:
        columns = [algebra.sandwich(q, axis) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
        return Answer(tuple(work.snap(column[row]) for row in range(3) for column in columns))

    return _write(rotation, digits, write)


def to_sixd(rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
    """The first column of the active matrix, then the second."""
    entries = to_matrix(rotation, digits).values
    return Answer(entries[0::3] + entries[1::3])


def nearest_rotation(row_major: Iterable[Number], digits: int = DEFAULT_DIGITS) -> Answer:
    """The rotation matrix nearest to the given one in the Frobenius norm."""
    return to_matrix(from_matrix(row_major), digits)


def to_axis_angle(
    rotation: Rotation, digits: int = DEFAULT_DIGITS, *, degrees: bool = False
) -> Answer:
    """Unit axis, then the angle in [0, pi]. The identity gets the x axis."""

    def write(work: Work, q: Quaternion) -> Answer:
        axis, angle = _axis_and_angle(work, q, degrees)
        return Answer((*axis, angle), unique=bool(q[0] and angle))

    return _write(rotation, digits, write)


def to_rotvec(rotation: Rotation, digits: int = DEFAULT_DIGITS, *, degrees: bool = False) -> Answer:
    """The axis times the angle in [0, pi]."""

    def write(work: Work, q: Quaternion) -> Answer:
        return Answer(algebra.scale(*_axis_and_angle(work, q, degrees)), unique=bool(q[0]))

    return _write(rotation, digits, write)


def to_mrp(rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
    """The modified Rodrigues parameters of length at most 1."""
    return _write(
        rotation, digits, lambda _, q: Answer(algebra.scale(q[1:], 1 / (1 + q[0])), bool(q[0]))
    )


def to_gibbs(rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
    """The axis times tan(angle / 2). A half turn has none, and is refused."""

    def write(_: Work, q: Quaternion) -> Answer:
        if not q[0]:
            raise OracleError("a half turn has no Gibbs vector: tan(90 degrees) is infinite")
        return Answer(algebra.scale(q[1:], 1 / q[0]))

    return _write(rotation, digits, write)


def to_euler(
    rotation: Rotation,
    formula: EulerFormula,
    digits: int = DEFAULT_DIGITS,
    *,
    degrees: bool = False,
) -> Answer:
    """The angles a0, a1, a2: outer ones in (-pi, pi], the middle one in [-pi/2, pi/2] or [0, pi].

    At gimbal lock the outer angle that is listed last is 0.
    """

    def write(work: Work, q: Quaternion) -> Answer:
        phasors, unique = _euler_phasors(work, q, formula)
        angles = {
            argument: work.mp.atan2(work.snap(sign * z.imag), work.snap(z.real))
            for argument, sign, z in zip(formula.arguments, formula.signs, phasors, strict=True)
        }
        unit = radians_per_unit(work, degrees)
        return Answer(tuple(angles[n] / unit for n in range(3)), unique)

    return _write(rotation, digits, write)


def canonical_sign(work: Work, q: Quaternion) -> Quaternion:
    """q or -q, whichever has its first non-zero component positive."""
    q = tuple(map(work.snap, q))
    return q if next(filter(None, q)) > 0 else algebra.scale(q, -1)


def _write(rotation: Rotation, digits: int, write: Callable[[Work, Quaternion], Answer]) -> Answer:
    return resolve(
        lambda work: write(work, canonical_sign(work, rotation.quaternion(work))),
        rotation.bits,
        digits,
    )


def _axis_and_angle(work: Work, q: Quaternion, degrees: bool) -> tuple[algebra.Vector, Real]:
    mp = work.mp
    sine = algebra.norm(mp, q[1:])
    axis = algebra.scale(q[1:], 1 / sine) if sine else (mp.one, mp.zero, mp.zero)
    return axis, 2 * mp.atan2(sine, q[0]) / radians_per_unit(work, degrees)


def _euler_phasors(work: Work, q: Quaternion, formula: EulerFormula) -> tuple[list[Real], bool]:
    """Complex numbers whose arguments are the three factors' angles, and whether they are unique.

    Multiplying out the three turns shows that q holds two complex numbers: `plus`, with half the
    sum of the outer angles as its argument, and `minus`, with half their difference. Their moduli
    give the middle angle, and at each pole one of them vanishes.
    """
    mp, (i, j, _) = work.mp, formula.axes
    w, along_i, along_j, along_k = q[0], q[1 + i], q[1 + j], formula.parity * q[4 - i - j]
    if formula.repeats_axis:
        plus, minus = mp.mpc(w, along_i), mp.mpc(along_j, along_k)
        middle = mp.mpc(abs(plus), formula.signs[1] * abs(minus)) ** 2
        minus *= formula.signs[1]  # a negated middle angle turns both outer ones by pi
    else:
        plus, minus = mp.mpc(w + along_j, along_i + along_k), mp.mpc(w - along_j, along_i - along_k)
        middle = mp.mpc(abs(plus * minus), 2 * (w * along_j + along_i * along_k))
    unique = bool(work.snap(abs(plus)) and work.snap(abs(minus)))
    if not unique:
        # The vanished number's argument is free: choose it so that one outer angle is 0.
        known = max(plus, minus, key=abs)
        free = known if formula.arguments[2] > formula.arguments[0] else known.conjugate()
        plus, minus = (known, free) if known is plus else (free, known)
    last = plus * minus.conjugate()
    if not formula.repeats_axis and formula.parity < 0:
        last = last.conjugate()
    return [plus * minus, middle, last], unique
