"""Faulty code for each operation on the other forms, with the finding that it must get."""

import math

import numpy as np

from zoo import every_form, plain

FAULTS = []


def fault(kind, place):
    def register(function):
        FAULTS.append((function, kind, place))
        return function

    return register


@fault("precision_loss", "near_equal")
def quat_distance__acos(a, b):
    return 2 * math.acos(min(1.0, abs(a @ b)))


@fault("exception", "near_equal")
def quat_distance__unclamped(a, b):
    return 2 * math.acos(abs(a @ b))


@fault("wrong_rotation", "opposite_sign")
def quat_distance__no_absolute_value(a, b):
    w, *vector = plain.quat_multiply(plain.quat_inverse(a), b)
    return 2 * math.atan2(math.hypot(*vector), w)


@fault("precision_loss", "far_apart")
def matrix_distance__chord(a, b):
    return 2 * math.asin(min(1.0, np.linalg.norm(a - b) / math.sqrt(8)))


@fault("no_convention", "no_convention")
def quat_distance__chordal(a, b):
    return min(np.linalg.norm(a - b), np.linalg.norm(a + b))


@fault("no_convention", "no_convention")
def euler_distance__of_the_angles(a, b):
    return np.linalg.norm(a - b)


@fault("not_a_rotation", "scaled")
def quat_normalise__wide_guard(q):
    return plain.unit(q) if q @ q > 1e-4 else q


@fault("no_convention", "no_convention")
def matrix_normalise__gram_schmidt(m):
    return plain.quat_to_matrix(every_form.sixd_to_quat(m.T[:2].ravel()))


@fault("not_a_rotation", "scaled")
def matrix_normalise__few_steps(m):
    for _ in range(9):
        m = (m + np.linalg.inv(m).T) / 2
    return m


@fault("not_a_rotation", "identity")
def mrp_multiply__direct(a, b):
    top = (1 - a @ a) * b + (1 - b @ b) * a + 2 * np.cross(a, b)
    with np.errstate(all="ignore"):
        return top / (1 + (a @ a) * (b @ b) - 2 * a @ b)


@fault("wrong_rotation", "identity")
def rotvec_multiply__adds_small_turns(a, b):
    if max(a @ a, b @ b) < 1e-3:
        return a + b
    return every_form.SOUND["rotvec_multiply"](a, b)


@fault("no_convention", "no_convention")
def matrix_multiply__by_element(a, b):
    return a * b


@fault("wrong_rotation", "gimbal_lock")
def euler_inverse__no_lock_branch(angles):
    m = plain.quat_to_matrix(plain.euler_to_quat(angles)).T
    pitch = math.atan2(-m[2, 0], math.hypot(m[0, 0], m[1, 0]))
    return math.atan2(m[1, 0], m[0, 0]), pitch, math.atan2(m[2, 1], m[2, 2])


@fault("no_convention", "no_convention")
def euler_inverse__negates(angles):
    return -angles


@fault("not_a_rotation", "identity")
def rotvec_rotate__divides_by_angle(v, p):
    angle = np.linalg.norm(v)
    with np.errstate(all="ignore"):
        axis = v / angle
    return (
        p
        + math.sin(angle) * np.cross(axis, p)
        + 2 * math.sin(angle / 2) ** 2 * np.cross(axis, np.cross(axis, p))
    )


@fault("wrong_rotation", "far_apart")
def matrix_slerp__logarithm_by_sine(a, b, t):
    step = a.T @ b
    across = np.array([step[2, 1] - step[1, 2], step[0, 2] - step[2, 0], step[1, 0] - step[0, 1]])
    sine = np.linalg.norm(across) / 2
    turn = across / 2 * (math.atan2(sine, (np.trace(step) - 1) / 2) / sine if sine else 1)
    return a @ plain.quat_to_matrix(plain.rotvec_to_quat(t * turn))


@fault("wrong_rotation", "near_opposite")
def rotvec_between__cross_product(u, v):
    axis = np.cross(u, v)
    sine = np.linalg.norm(axis)
    return axis * (math.atan2(sine, u @ v) / sine if sine else 0)


@fault("not_a_rotation", "unnormalised")
def sixd_to_matrix__no_projection(x):
    first, second = plain.unit(x[:3]), plain.unit(x[3:])
    return np.column_stack([first, second, np.cross(first, second)])


@fault("wrong_rotation", "half_turn")
def matrix_to_gibbs__by_trace(m):
    across = np.array([m[2, 1] - m[1, 2], m[0, 2] - m[2, 0], m[1, 0] - m[0, 1]])
    return across / max(1 + np.trace(m), 1e-300)
