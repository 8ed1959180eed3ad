"""Sound rotation code in many calling shapes, among things that only look like it."""

import enum
import math

import numpy as np


def _product(a, b):
    return np.r_[a[0] * b[0] - a[1:] @ b[1:], a[0] * b[1:] + b[0] * a[1:] + np.cross(a[1:], b[1:])]


def _turn(axis, angle):
    return np.r_[math.cos(angle / 2), math.sin(angle / 2) * axis / np.linalg.norm(axis)]


def _matrix(q):
    w, x, y, z = q / np.linalg.norm(q)
    k = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.eye(3) + 2 * w * k + 2 * k @ k


def _chain(angles, letters):
    q = np.array([1.0, 0, 0, 0])
    for letter, angle in zip(letters, angles, strict=True):
        q = _product(q, _turn(np.eye(3)["XYZ".index(letter)], angle))
    return q


def mx_quat2Mat(res, quat):
    res[:] = _matrix(quat).ravel()


def mx_mulQuat(res, a, b):
    res[:] = _product(a, b)


def mx_axisAngle2Quat(res, axis, angle):
    res[:] = _turn(axis, angle)


def mx_quatIntegrate(res, axis, angle):
    """Turns `res` further, and takes zeros for no turn: so it is no conversion."""
    res[:] = _product(res if res.any() else np.array([1.0, 0, 0, 0]), _turn(axis, angle))


def quaternion_matrix(quaternion):
    homogeneous = np.eye(4)
    homogeneous[:3, :3] = _matrix(quaternion)
    return homogeneous


as_transform_quat = quaternion_matrix


def rodrigues(src):
    """With a Jacobian, as it were."""
    angle = math.hypot(*np.reshape(src, 3))
    return _matrix(_turn(src / angle, angle)) if angle else np.eye(3), np.zeros((3, 9))


def euler2quat(ai, aj, ak, axes="ZYX"):
    if len(set(axes)) < 3:
        raise ValueError(axes)
    return _chain([ai, aj, ak], axes)


class Order(enum.Enum):
    XYZ, ZYX = range(2)


def matrix_from_euler(order, angles):
    return _matrix(_chain(angles, order.name))


def quat_rotate_inverse(q, v):
    return _matrix(q).T @ v


def quat_nlerp(a, b, t):
    between = (1 - t) * a + math.copysign(t, a @ b) * b
    return between / np.linalg.norm(between)


def rotvec_to_quat_small(v):
    return _turn(v, math.hypot(*v)) if math.hypot(*v) < 2 else np.array([1.0, 0, 0, 0])


def quat_to_euler_rates(q):
    return q[1:]


def mat2quat(m, frame):
    return frame.convert(m)


class Quaternion:
    def __init__(self, x=0.0, y=0.0, z=0.0, w=1.0, **other):
        self.x, self.y, self.z, self.w = x, y, z, w

    def _numbers(self):
        return np.array([self.w, self.x, self.y, self.z], float)

    @classmethod
    def from_angle_axis(cls, angle, axis):
        return cls(*np.roll(_turn(axis, angle), -1))

    def __mul__(self, other):
        return Quaternion(*np.roll(_product(self._numbers(), other._numbers()), -1))

    def premultiply(self, other):
        return other * self

    def invert(self):
        self.x, self.y, self.z = -self.x, -self.y, -self.z

    @property
    def dcm(self):
        return _matrix(self._numbers())

    @property
    def axis(self):
        vector = self._numbers()[1:]
        return vector / math.hypot(*vector) if vector.any() else np.array([1.0, 0, 0])

    @property
    def angle(self):
        return 2 * math.atan2(math.hypot(self.x, self.y, self.z), self.w)

    def slerp(self, other, t, shortest=False):
        a, b = self._numbers(), other._numbers()
        step = _product(a * [1, -1, -1, -1], -b if shortest and a @ b < 0 else b)
        angle = 2 * math.atan2(math.hypot(*step[1:]), step[0])
        turn = _turn(step[1:] / math.hypot(*step[1:]), t * angle) if step[1:].any() else step
        return Quaternion(*np.roll(_product(a, turn), -1))

    def distance(self, other):
        """On the sphere of quaternions, so not between rotations."""
        return 2 * math.acos(np.clip(self._numbers() @ other._numbers(), -1, 1))
