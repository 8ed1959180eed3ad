"""Sound code, written in ways that differ from `plain` and from each other."""

import math

import numpy as np

from zoo import plain


def matrix_to_quat__eigenvector(m):
    return np.linalg.eigh(plain.outer_product(m))[1][:, -1]


def matrix_to_quat__general_eigenvector(m):
    """A general solver may return a complex array whose imaginary part is zero."""
    values, vectors = np.linalg.eig(plain.outer_product(m))
    return vectors[:, values.real.argmax()]


def matrix_to_quat__trace_first(m):
    outer = plain.outer_product(m)
    n = 0 if np.trace(m) > 0 else 1 + int(np.argmax(np.diag(m)))
    return np.array(outer[n]) / (2 * math.sqrt(outer[n][n]))


def matrix_to_euler__undo_first_turn(m):
    """Whatever yaw comes out near lock, the roll is computed to go with it."""
    yaw = math.atan2(m[1, 0], m[0, 0])
    c, s = math.cos(yaw), math.sin(yaw)
    pitch = math.atan2(-m[2, 0], c * m[0, 0] + s * m[1, 0])
    return yaw, pitch, math.atan2(s * m[0, 2] - c * m[1, 2], c * m[1, 1] - s * m[0, 1])


def quat_to_euler__other_triple(q):
    yaw, pitch, roll = plain.quat_to_euler(q)
    return yaw + math.pi, math.pi - pitch, roll + 3 * math.pi


def quat_to_matrix__homogeneous(q):
    w, v = q[0], q[1:]
    skew = np.array([[0, -v[2], v[1]], [v[2], 0, -v[0]], [-v[1], v[0], 0]])
    return (w * w - v @ v) * np.eye(3) + 2 * np.outer(v, v) + 2 * w * skew


def rotvec_to_matrix__rodrigues(v):
    angle = math.hypot(*v)
    x, y, z = v / angle if angle else v
    skew = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.eye(3) + math.sin(angle) * skew + (1 - math.cos(angle)) * skew @ skew


def rotvec_to_quat__series(v):
    square = v @ v
    angle = math.sqrt(square)
    ratio = 0.5 - square / 48 if angle < 1e-4 else math.sin(angle / 2) / angle
    return math.cos(angle / 2), *(v * ratio)


def quat_to_axis_angle__zero_axis(q):
    """Angles up to a full turn, and no axis at all for the identity."""
    sine = math.hypot(*q[1:])
    return (q[1:] / sine if sine > 1e-15 else np.zeros(3)), 2 * math.atan2(sine, q[0])


def quat_to_mrp__shadow(q):
    p = plain.quat_to_mrp(q)
    return -p / (p @ p) if p @ p > 1e-20 else p


def quat_slerp__sines(a, b, t):
    b = -b if a @ b <= 0 else b
    angle = 2 * math.atan2(math.hypot(*(a - b)), math.hypot(*(a + b)))
    if angle < 1e-9:
        return plain.unit(a + t * (b - a))
    return (math.sin((1 - t) * angle) * a + math.sin(t * angle) * b) / math.sin(angle)


def quat_between__two_half_turns(u, v):
    if u @ v > -0.999:
        return plain.unit([1 + u @ v, *plain.cross(u, v)])
    # Nearly opposite: any turn that lands will do.
    flip = [0.0, *plain.perpendicular(u)]
    return plain.quat_multiply(plain.unit([1 - u @ v, *plain.cross(-u, v)]), flip)


def quat_rotate__cross_products(q, v):
    twice = 2 * plain.cross(q[1:], v)
    return v + q[0] * twice + plain.cross(q[1:], twice)


def quat_to_matrix__float32(q):
    return quat_to_matrix__homogeneous(q.astype(np.float32)).astype(np.float32)


def matrix_to_quat__float32(m):
    outer = np.float32(plain.outer_product(m.astype(np.float32)))
    n = plain.largest_branch(outer)
    return outer[n] / (2 * np.sqrt(outer[n, n]))


def euler_to_quat__float32(angles):
    half = angles.astype(np.float32) / 2
    (cz, cy, cx), (sz, sy, sx) = np.cos(half), np.sin(half)
    return [
        cz * cy * cx + sz * sy * sx,
        cz * cy * sx - sz * sy * cx,
        cz * sy * cx + sz * cy * sx,
        sz * cy * cx - cz * sy * sx,
    ]


def rotvec_to_quat__float32(v):
    v = v.astype(np.float32)
    angle = np.sqrt(v @ v)
    return [np.cos(angle / 2), *(v * (np.sin(angle / 2) / angle if angle > 1e-4 else 0.5))]


def quat_slerp__float32(a, b, t):
    return np.float32(quat_slerp__sines(np.float32(a), np.float32(b), np.float32(t)))


def quat_to_euler__float32(q):
    return np.float32(plain.quat_to_euler(np.float32(q)))


def axis_angle_to_quat__through_rotvec(axis, angle):
    """An axis that is a few ulp long lengthens a large angle in proportion."""
    return plain.rotvec_to_quat(axis * angle)
