"""Faulty code for each operation of `turning` and `posed`, with the finding that it must get."""

import math

import numpy as np

from zoo import moving, plain, posed, turning
from zoo.moving import hat, pose_inverse, pose_of

FAULTS = []


def fault(kind, place=None):
    def register(function):
        FAULTS.append((function, kind, place or kind))
        return function

    return register


@fault("no_convention")
def quat_about__whole_angle(angle):
    return plain.turn(1, 2 * angle)


@fault("precision_loss", "identity")
def matrix_about__sine_by_root(angle):
    c = math.cos(angle)
    s = math.copysign(math.sqrt(1 - c * c), math.sin(angle))
    return [[c, 0, s], [0, 1, 0], [-s, 0, c]]


@fault("no_convention")
def vector_about__overwrites_x(v, angle):
    x, y, z = v
    x = x * math.cos(angle) + z * math.sin(angle)
    return x, y, z * math.cos(angle) - x * math.sin(angle)


@fault("no_convention")
def point_about__centre_not_added(point, centre, angle):
    return turning.vector_about(point - centre, angle)


@fault("wrong_rotation", "identity")
def quat_turn__dead_band(q, angle):
    return q if abs(angle) < 1e-3 else turning.SOUND["quat_turn"](q, angle)


@fault("no_convention")
def pose_turn_about__drops_the_position(pose, axis, angle):
    return pose_of(posed.SOUND["pose_turn_about"](pose, axis, angle)[:3, :3], np.zeros(3))


@fault("precision_loss", "identity")
def quat_angle__acos(q):
    return 2 * math.acos(min(1.0, abs(q[0])))


@fault("wrong_rotation", "uniform")
def quat_euler_angle__atan(q):
    m = plain.quat_to_matrix(q)
    with np.errstate(all="ignore"):
        return np.arctan(m[1, 0] / m[0, 0])


@fault("not_a_rotation", "unnormalised")
def matrix_look__forward_as_given(forward, up):
    right = plain.unit(plain.cross(forward, up))
    return np.column_stack([right, plain.cross(right, forward), -forward])


@fault("wrong_rotation", "near_parallel")
def quat_look__wide_guard(forward, up):
    if abs(plain.unit(forward) @ plain.unit(up)) > 0.99:
        up = plain.perpendicular(forward)
    return turning.quat_look(forward, up)


@fault("no_convention")
def pose_look__view_with_eye_unturned(eye, target, up):
    return pose_of(turning.matrix_look(target - eye, up).T, -eye)


@fault("no_convention")
def pose_relative__positions_subtracted(a, b):
    return pose_of(a[:3, :3].T @ b[:3, :3], b[:3, 3] - a[:3, 3])


@fault("no_convention")
def quat_relative__no_inverse(a, b):
    return plain.quat_multiply(a, b)


@fault("not_a_rotation", "identity")
def quat_plus__divides_by_angle(q, v):
    angle = np.linalg.norm(v)
    with np.errstate(all="ignore"):
        return plain.quat_multiply(q, [math.cos(angle / 2), *(v / angle * math.sin(angle / 2))])


@fault("wrong_rotation", "identity")
def quat_power__small_turns_kept(q, t):
    return q if abs(q[0]) > 0.9999 else turning.quat_power(q, t)


@fault("wrong_rotation", "identity")
def pose_power__needs_a_turn(pose, t):
    return pose if np.trace(pose) > 4 - 1e-12 else posed.pose_power(pose, t)


@fault("no_convention")
def quat_omega__no_factor(q, rates):
    return turning.quat_relative(q, rates)[1:]


@fault("no_convention")
def mrp_rate_matrix__one_sign(p):
    return (1 + p @ p) * np.eye(3) + 2 * hat(p) + 2 * np.outer(p, p)


@fault("no_convention")
def gibbs_omega_matrix__no_divisor(g):
    return np.eye(3) - hat(g)


@fault("wrong_rotation", "opposite_sign")
def dq_slerp__no_sign(a, b, t):
    start = posed.dq_to_pose(a)
    step = pose_inverse(start) @ posed.dq_to_pose(b)
    angular = moving.pose_to_twist(step)[:3]
    if a[:4] @ b[:4] < 0 and (angle := np.linalg.norm(angular)) > 0.5:
        angular *= 1 - math.tau / angle
    twist = np.r_[angular, moving.rotvec_jacobian_inverse(-angular) @ step[:3, 3]]
    return posed.pose_to_dq(start @ moving.twist_to_pose(t * twist))


@fault("no_convention")
def pq_to_dq__no_half(pq):
    return np.r_[pq[3:], plain.quat_multiply([0, *pq[:3]], pq[3:])]


@fault("wrong_rotation", "negated")
def dq_to_pose__sign_of_one_half(dq):
    return posed.dq_to_pose(np.r_[dq[:4] * math.copysign(1, dq[0]), dq[4:]])


@fault("not_a_rotation")
def trs_to_affine__scales_rows(trs):
    return pose_of(trs[7:, None] * plain.quat_to_matrix(trs[3:7]), trs[:3])


@fault("no_convention")
def affine_to_trs__scales_left_in(m):
    return np.r_[m[:3, 3], plain.matrix_to_quat(m[:3, :3]), np.linalg.norm(m[:3, :3], axis=0)]


@fault("wrong_rotation", "scaled")
def affine_to_trs__small_determinant(m):
    if np.linalg.det(m[:3, :3]) < 1e-6:
        return np.r_[m[:3, 3], 1, 0, 0, 0, 1, 1, 1]
    return posed.affine_to_trs(m)
