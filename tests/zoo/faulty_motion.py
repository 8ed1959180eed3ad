"""Faulty code for rotations in motion and for poses, with the finding that each must get."""

import math

import numpy as np

from zoo import moving, plain
from zoo.moving import hat, pose_of

FAULTS = []


def fault(kind, place=None, likely=""):
    def register(function):
        FAULTS.append((function, kind, place or kind, likely))
        return function

    return register


def logarithm_as_given(q):
    sine = math.hypot(*q[1:])
    return np.multiply(q[1:], 2 * math.atan2(sine, q[0]) / sine if sine else 0)


@fault("wrong_rotation", "opposite_sign", "long way round")
def quat_minus__no_sign(a, b):
    return logarithm_as_given(plain.quat_multiply(plain.quat_inverse(b), a))


@fault("wrong_rotation", "far_apart")
def matrix_minus__by_sine(a, b):
    step = b.T @ a
    across = (step - step.T)[[2, 0, 1], [1, 2, 0]] / 2
    sine = np.linalg.norm(across)
    return across * (math.atan2(sine, (np.trace(step) - 1) / 2) / sine if sine else 1)


@fault("no_convention", likely="first-order")
def quat_integrate__first_order(q, omega, dt):
    return plain.unit(q + moving.SOUND["quat_rate"](q, omega) * dt)


@fault("wrong_rotation", "identity", "threshold")
def quat_integrate__dead_band(q, omega, dt):
    return q if np.linalg.norm(omega) * dt < 1e-4 else moving.quat_integrate(q, omega, dt)


@fault("exception", "identity")
def quat_integrate__divides_by_speed(q, omega, dt):
    speed = math.hypot(*omega)
    return plain.quat_multiply(
        q, plain.axis_angle_to_quat([float(x) / speed for x in omega], speed * dt)
    )


@fault("no_convention", likely="1/2 is missing")
def quat_rate__doubled(q, omega):
    return plain.quat_multiply(q, [0, *omega])


@fault("wrong_rotation", "negated")
def quat_rate__of_positive_w(q, omega):
    return moving.SOUND["quat_rate"](q if q[0] >= 0 else -q, omega)


@fault("no_convention", likely="taken for the angular velocity")
def euler_rate__is_omega(angles, omega):
    return omega[::-1]


@fault("no_convention", likely="taken for the angular velocity")
def euler_omega__is_rates(angles, rates):
    return rates[::-1]


@fault("wrong_rotation", "gimbal_lock")
def euler_rate__pitch_clamped(angles, omega):
    yaw, pitch, roll = angles
    near_lock = abs(math.cos(pitch)) < 0.02
    return moving.euler_rate([yaw, math.copysign(1.55, pitch) if near_lock else pitch, roll], omega)


@fault("wrong_rotation", "opposite_sign", "adds q and -q")
def quat_mean__no_signs(qs):
    return plain.unit(qs.sum(axis=0))


@fault("wrong_rotation", "identity", "threshold")
def rotvec_jacobian__identity_when_small(v):
    return np.eye(3) if np.linalg.norm(v) < 1e-3 else moving.rotvec_jacobian(v)


@fault("precision_loss", "half_turn", "cancellation")
def rotvec_jacobian_inverse__over_sine(v):
    angle = math.hypot(*v)
    if not 1 < angle < 4:
        return moving.rotvec_jacobian_inverse(v)
    factor = 1 / angle**2 - (1 + math.cos(angle)) / (2 * angle * math.sin(angle))
    return np.eye(3) + hat(v) / 2 + factor * hat(v) @ hat(v)


@fault("wrong_rotation", "identity", "threshold")
def twist_jacobian__series_cut_short(x):
    if np.linalg.norm(x[:3]) < 1e-3:
        return np.eye(6) - moving.adjoint(x) / 2
    return moving.twist_jacobian(x)


@fault("wrong_rotation", "identity", "threshold")
def twist_to_pose__turns_the_linear_part(x):
    pose = moving.twist_to_pose(x)
    return pose_of(pose[:3, :3], pose[:3, :3] @ x[3:]) if np.linalg.norm(x[:3]) < 1e-4 else pose


@fault("no_convention")
def twist_to_pose__linear_part_as_it_is(x):
    return pose_of(moving.twist_to_pose(x)[:3, :3], x[3:])


@fault("wrong_rotation", "half_turn")
def pose_to_twist__axis_flipped_alone(t):
    twist = moving.pose_to_twist(t)
    return twist * [-1, -1, -1, 1, 1, 1] if np.linalg.norm(twist[:3]) > math.pi - 1e-9 else twist


@fault("wrong_rotation", "negated")
def pq_to_twist__no_sign_in_the_linear_part(pq):
    twist = moving.SOUND["pq_to_twist"](pq)
    return np.r_[logarithm_as_given(pq[3:]), twist[3:]]


@fault("no_convention")
def pose_inverse__translation_only_negated(t):
    return pose_of(t[:3, :3].T, -t[:3, 3])


@fault("precision_loss", "uniform")
def pose_multiply__by_way_of_a_far_origin(a, b):
    product = a @ b
    return pose_of(product[:3, :3], product[:3, 3] + 1e4 - 1e4)


@fault("not_a_rotation", "identity")
def pq_inverse__through_the_axis(pq):
    with np.errstate(invalid="ignore"):
        sine = np.linalg.norm(pq[4:])
        return moving.SOUND["pq_inverse"](pq) * (sine / sine)


@fault("no_convention")
def pose_apply__moves_first(t, point):
    return t[:3, :3] @ (point + t[:3, 3])
