"""Sound code for rotations in motion and for poses: the body frame, and twists angular first."""

import math

import numpy as np

from zoo import every_form, plain
from zoo.every_form import READERS, WRITERS


def hat(v):
    x, y, z = v
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])


def power_series(a, shift):
    """The sum of a^k / (k + shift)!, for a matrix of moderate size."""
    total = term = np.eye(len(a)) / math.factorial(shift)
    for k in range(1, 24):
        term = term @ a / (k + shift)
        total = total + term
    return total


def about(v, across, around):
    """Keeps v, and multiplies the plane across it by a complex number."""
    axis = plain.unit(v) if np.any(v) else v
    return across * np.eye(3) + (1 - across) * np.outer(axis, axis) + around * hat(axis)


def sinc(x):
    return math.sin(x) / x if x else 1.0


def rotvec_jacobian(v):
    half = math.hypot(*v) / 2
    return about(v, sinc(half) * math.cos(half), -sinc(half) * math.sin(half))


def rotvec_jacobian_inverse(v):
    half = math.hypot(*v) / 2
    return about(v, math.cos(half) / sinc(half), half)


def adjoint(x):
    ad = np.zeros((6, 6))
    ad[:3, :3] = ad[3:, 3:] = hat(x[:3])
    ad[3:, :3] = hat(x[3:])
    return ad


def twist_jacobian(x):
    """The series at an eighth of the twist, then J(2x) = J(x) (I + exp(x)) / 2."""
    ad = -adjoint(x) / 8
    jacobian = power_series(ad, 1)
    step = np.eye(6) + ad @ jacobian
    for _ in range(3):
        jacobian, step = jacobian @ (np.eye(6) + step) / 2, step @ step
    return jacobian


def quat_minus(a, b):
    return plain.quat_to_rotvec(plain.quat_multiply(plain.quat_inverse(b), a))


def quat_integrate(q, omega, dt):
    return plain.quat_multiply(q, plain.rotvec_to_quat(omega * dt))


def quat_mean(qs):
    qs = np.asarray(qs)
    return np.linalg.eigh(qs.T @ qs)[1][:, -1]


def geodesic_mean(qs):
    mean = quat_mean(qs)
    for _ in range(14):
        mean = quat_integrate(mean, sum(quat_minus(q, mean) for q in qs), 1 / len(qs))
    return mean


def linear_mean(qs):
    return plain.unit(np.sign(qs @ qs[0]) @ qs)


def euler_omega(angles, rates):
    """Of yaw, pitch and roll."""
    (_, pitch, roll), (yaw_rate, pitch_rate, roll_rate) = angles, rates
    level = yaw_rate * math.cos(pitch)
    return [
        roll_rate - yaw_rate * math.sin(pitch),
        pitch_rate * math.cos(roll) + level * math.sin(roll),
        level * math.cos(roll) - pitch_rate * math.sin(roll),
    ]


def euler_rate(angles, omega):
    (_, pitch, roll), (p, q, r) = angles, omega
    yaw_rate = (q * math.sin(roll) + r * math.cos(roll)) / math.cos(pitch)
    return [yaw_rate, q * math.cos(roll) - r * math.sin(roll), p + yaw_rate * math.sin(pitch)]


def pose_of(rotation, translation):
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = rotation, translation
    return pose


def twist_to_pose(x):
    return pose_of(
        plain.quat_to_matrix(plain.rotvec_to_quat(x[:3])), rotvec_jacobian(-x[:3]) @ x[3:]
    )


def pose_to_twist(t):
    angular = np.asarray(plain.quat_to_rotvec(plain.matrix_to_quat(t[:3, :3])))
    return np.r_[angular, rotvec_jacobian_inverse(-angular) @ t[:3, 3]]


def pq_to_pose(pq):
    return pose_of(plain.quat_to_matrix(pq[3:]), pq[:3])


def pose_to_pq(t):
    return np.r_[t[:3, 3], plain.matrix_to_quat(t[:3, :3])]


def pose_inverse(t):
    return pose_of(t[:3, :3].T, -t[:3, :3].T @ t[:3, 3])


def pose_apply(t, point):
    return t[:3, :3] @ point + t[:3, 3]


def on_every_form(kind):
    read, write = READERS[kind], WRITERS[kind]
    n = 2 if kind == "axis_angle" else 1  # arguments to a rotation

    def member(x):
        return read(x[:3], x[3]) if n == 2 else read(x)

    return {
        f"{kind}_minus": lambda *x: quat_minus(read(*x[:n]), read(*x[n:])),
        f"{kind}_integrate": lambda *x: write(quat_integrate(read(*x[:n]), *x[n:])),
        f"{kind}_mean": lambda xs: write(quat_mean(list(map(member, xs)))),
    }


SOUND = {
    **{name: f for kind in every_form.READERS for name, f in on_every_form(kind).items()},
    "quat_rate": lambda q, w: np.divide(plain.quat_multiply(q, [0, *w]), 2),
    "matrix_rate": lambda m, w: m @ hat(w),
    "rotvec_rate": lambda v, w: rotvec_jacobian_inverse(v) @ w,
    "mrp_rate": lambda p, w: ((1 - p @ p) * w / 2 + hat(p) @ w + (p @ w) * p) / 2,
    "gibbs_rate": lambda g, w: (w + hat(g) @ w + (g @ w) * g) / 2,
    "twist_to_pq": lambda x: pose_to_pq(twist_to_pose(x)),
    "pq_to_twist": lambda pq: pose_to_twist(pq_to_pose(pq)),
    "pose_multiply": lambda a, b: a @ b,
    "pq_multiply": lambda a, b: pose_to_pq(pq_to_pose(a) @ pq_to_pose(b)),
    "pq_inverse": lambda pq: pose_to_pq(pose_inverse(pq_to_pose(pq))),
    "pq_apply": lambda pq, point: pose_apply(pq_to_pose(pq), point),
    **{
        f.__name__: f
        for f in (
            *(euler_rate, euler_omega, rotvec_jacobian, rotvec_jacobian_inverse, twist_jacobian),
            *(twist_to_pose, pose_to_twist, pq_to_pose, pose_to_pq, pose_inverse, pose_apply),
        )
    },
}
