"""Derivatives of plain matrices by central differences, in 1,400 digits."""

from exact_reference import mp, real
from rotcheck.oracle.notation import exact

FRAMES = ["body", "world"]
STEP = mp.mpf(10) ** -470  # leaves a central difference right to some 900 places
NOISE = mp.mpf(10) ** -850

ROTATION_VECTORS = [
    [0, 0, 0],
    ["1e-300", "-2e-300", "3e-300"],
    [1e-9, 2e-9, 0],
    [0.3, -1.1, 0.7],
    ["pi/3", "2pi/3", "-2pi/3"],
    [0, "pi - 1e-40", 0],
    [3, -4, 2],
    [0, "1e-20", "2pi"],
]


def column(values):
    return mp.matrix([exact(x).evaluate(mp) for x in values])


def skew(v):
    return mp.matrix([[0, -v[2], v[1]], [v[2], 0, -v[0]], [-v[1], v[0], 0]])


def unskew(m):
    return [m[2, 1], m[0, 2], m[1, 0]]


def cleaned(values):
    """Without the error of a difference, so that a zero is one."""
    return [mp.chop(real(x), NOISE) for x in values]


def slope(function):
    return (function(STEP) - function(-STEP)) / (2 * STEP)


def velocity(path, frame):
    """The velocity at time 0 of a path of matrices, as a matrix."""
    change, back = slope(path), mp.inverse(path(0))
    return back * change if frame == "body" else change * back
