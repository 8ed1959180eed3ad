"""Sound code for single turns, cameras, relative rotations, powers and the converses of rates.

Turns are about y, in radians and in the body frame. A camera looks along -z, with y up.
"""

import math

import numpy as np

from zoo import moving, plain
from zoo.every_form import READERS, WRITERS, quat_distance
from zoo.moving import hat

IDENTITY = np.array([1.0, 0, 0, 0])


def vector_about(v, angle):
    return plain.quat_rotate(plain.turn(1, angle), v)


def point_about(point, centre, angle):
    return centre + vector_about(point - centre, angle)


def matrix_look(forward, up):
    back = -plain.unit(forward)
    right = plain.unit(plain.cross(up, back))
    right = plain.unit(right - (right @ back) * back)
    return np.column_stack([right, plain.cross(back, right), back])


def quat_look(forward, up):
    return plain.matrix_to_quat(matrix_look(forward, up))


def quat_power(q, t):
    return plain.rotvec_to_quat(t * plain.quat_to_rotvec(q))


def quat_relative(a, b):
    return plain.quat_multiply(plain.quat_inverse(a), b)


def quat_plus(q, v):
    return plain.quat_multiply(q, plain.rotvec_to_quat(v))


def yaw(q):
    m = plain.quat_to_matrix(q)
    return math.atan2(m[1, 0], m[0, 0])


def on_every_form(kind):
    read, write = READERS[kind], WRITERS[kind]
    n = 2 if kind == "axis_angle" else 1  # arguments to a rotation

    def turned(x, turn):
        return write(plain.quat_multiply(read(*x[:n]), turn))

    functions = {
        "turn": lambda *x: turned(x, plain.turn(1, x[-1])),
        "turn_about": lambda *x: turned(x, plain.axis_angle_to_quat(*x[n:])),
        "angle": lambda *x: quat_distance(IDENTITY, read(*x)),
        "relative": lambda *x: write(quat_relative(read(*x[:n]), read(*x[n:]))),
        "plus": lambda *x: write(quat_plus(read(*x[:n]), x[n])),
        "power": lambda *x: write(quat_power(read(*x[:n]), x[n])),
    }
    if kind != "euler":
        functions["about"] = lambda angle: write(np.array(plain.turn(1, angle)))
        functions["look"] = lambda forward, up: write(quat_look(forward, up))
        functions["look_at"] = lambda eye, target, up: write(quat_look(target - eye, up))
    if kind not in ("euler", "axis_angle", "rotvec"):
        functions["euler_angle"] = lambda x: yaw(read(x))
    return {f"{kind}_{verb}": function for verb, function in functions.items()}


def matrix_of(linear, size):
    return lambda x: np.column_stack([linear(x, axis) for axis in np.eye(size)])


RATES = {
    "quat_omega": lambda q, rates: 2 * quat_relative(q, rates)[1:],
    "matrix_omega": lambda m, rates: (m.T @ rates - rates.T @ m)[[2, 0, 1], [1, 2, 0]] / 2,
    "rotvec_omega": lambda v, rates: moving.rotvec_jacobian(v) @ rates,
    "mrp_omega": lambda p, r: (
        4 * ((1 - p @ p) * r - 2 * hat(p) @ r + 2 * (p @ r) * p) / (1 + p @ p) ** 2
    ),
    "gibbs_omega": lambda g, rates: 2 * (rates - hat(g) @ rates) / (1 + g @ g),
}
_LINEAR = moving.SOUND | RATES

SOUND = {
    **{name: f for kind in READERS for name, f in on_every_form(kind).items()},
    "vector_about": vector_about,
    "point_about": point_about,
    **RATES,
    **{
        f"{name}_matrix": matrix_of(_LINEAR[name], 4 if name == "quat_omega" else 3)
        for kind in ("quat", "mrp", "gibbs", "euler")
        for name in (f"{kind}_rate", f"{kind}_omega")
    },
}
