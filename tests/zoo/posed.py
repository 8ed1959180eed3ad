"""Sound code for dual quaternions, scales, and what `turning` does to rotations, for poses."""

import numpy as np

from zoo import moving, plain, turning
from zoo.moving import pose_inverse, pose_of


def pose_to_dq(pose):
    q = plain.matrix_to_quat(pose[:3, :3])
    return np.r_[q, plain.quat_multiply([0, *pose[:3, 3]], q) / 2]


def dq_to_pose(dq):
    half = plain.quat_multiply(dq[4:], plain.quat_inverse(dq[:4]))[1:]
    return pose_of(plain.quat_to_matrix(dq[:4]), 2 * half / (dq[:4] @ dq[:4]))


def trs_to_affine(trs):
    return pose_of(plain.quat_to_matrix(trs[3:7]) * trs[7:], trs[:3])


def affine_to_trs(m):
    scales = np.linalg.norm(m[:3, :3], axis=0)
    return np.r_[m[:3, 3], plain.matrix_to_quat(m[:3, :3] / scales), scales]


def pose_power(pose, t):
    return moving.twist_to_pose(t * moving.pose_to_twist(pose))


def pose_slerp(a, b, t):
    return a @ pose_power(pose_inverse(a) @ b, t)


def split_slerp(a, b, t):
    return pose_of(pose_slerp(a, b, t)[:3, :3], (1 - t) * a[:3, 3] + t * b[:3, 3])


def pose_look(eye, target, up):
    return pose_of(turning.matrix_look(target - eye, up), eye)


def turned(pose, q):
    return pose @ pose_of(plain.quat_to_matrix(q), np.zeros(3))


FORMS = {
    "pose": (lambda x: x, lambda x: x),
    "pq": (moving.pq_to_pose, moving.pose_to_pq),
    "dq": (dq_to_pose, pose_to_dq),
}


def on_every_form(kind):
    read, write = FORMS[kind]
    functions = {
        "turn": lambda x, angle: write(turned(read(x), plain.turn(1, angle))),
        "turn_about": lambda x, *turn: write(turned(read(x), plain.axis_angle_to_quat(*turn))),
        "look": lambda *vectors: write(pose_look(*vectors)),
        "relative": lambda a, b: write(pose_inverse(read(a)) @ read(b)),
        "power": lambda x, t: write(pose_power(read(x), t)),
        "slerp": lambda a, b, t: write(pose_slerp(read(a), read(b), t)),
    }
    return {f"{kind}_{verb}": function for verb, function in functions.items()}


SOUND = {
    **{name: f for kind in FORMS for name, f in on_every_form(kind).items()},
    **{f.__name__: f for f in (pose_to_dq, dq_to_pose, trs_to_affine, affine_to_trs)},
    "pq_to_dq": lambda pq: pose_to_dq(moving.pq_to_pose(pq)),
    "dq_to_pq": lambda dq: moving.pose_to_pq(dq_to_pose(dq)),
    "twist_to_dq": lambda x: pose_to_dq(moving.twist_to_pose(x)),
    "dq_to_twist": lambda dq: moving.pose_to_twist(dq_to_pose(dq)),
    "dq_multiply": lambda a, b: pose_to_dq(dq_to_pose(a) @ dq_to_pose(b)),
    "dq_inverse": lambda dq: dq * [1, -1, -1, -1, 1, -1, -1, -1],
    "dq_apply": lambda dq, point: moving.pose_apply(dq_to_pose(dq), point),
}
