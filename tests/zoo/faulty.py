"""Deliberately faulty code. Each function says what a default run must report of it."""

import math
from dataclasses import dataclass

import numpy as np

from zoo import plain

FAULTS = []
WARNINGS = {"precision_loss", "mutation", "array_handling"}
CANONICAL = {"quat": "wxyz", "matrix": "active", "euler": "zyx,intrinsic", "rotvec": "rad"}


@dataclass
class Fault:
    cause: str
    function: object
    kind: str  # of the finding; or "fact"
    place: str  # the end of the finding's id; or the fact's topic
    words: str  # in the likely cause or the fix; or in the fact
    batch: bool
    is_error: bool

    @property
    def subject(self):
        name = self.function.__name__
        return {name: self.function, "CONVENTIONS": CANONICAL, "BATCH": self.batch}


def fault(cause, kind, place, words="", batch=False, is_error=None):
    def register(function):
        fails = kind not in WARNINGS if is_error is None else is_error
        FAULTS.append(Fault(cause, function, kind, place, words, batch, fails))
        return function

    return register


def clamp(x):
    return max(-1.0, min(1.0, x))


def antisymmetric(m):
    return np.array([m[2, 1] - m[1, 2], m[0, 2] - m[2, 0], m[1, 0] - m[0, 1]])


def textbook_euler(m, asin=lambda x: math.asin(clamp(x))):
    return math.atan2(m[1, 0], m[0, 0]), asin(-m[2, 0]), math.atan2(m[2, 1], m[2, 2])


def with_lock_branch(m, within, at_lock):
    if math.hypot(m[0, 0], m[1, 0]) >= within:
        return plain.quat_to_euler(plain.matrix_to_quat(m))
    return at_lock(math.copysign(math.pi / 2, -m[2, 0]))


@fault("half turn", "not_a_rotation", "half_turn", "divides by zero")
def matrix_to_quat__trace_only(m):
    w = np.sqrt(max(0.0, 1 + np.trace(m))) / 2
    return np.array([w, *(antisymmetric(m) / (4 * w))])


@fault("half turn", "wrong_rotation", "half_turn", "sign lost")
def matrix_to_quat__copied_signs(m):
    return np.copysign(np.abs(plain.matrix_to_quat(m)), [1, *antisymmetric(m)])


@fault("half turn", "wrong_rotation", "half_turn", "sign lost")
def matrix_to_axis_angle__positive_axis(m):
    axis, angle = plain.quat_to_axis_angle(plain.matrix_to_quat(m))
    return (np.abs(axis) if math.pi - angle < 1e-12 else axis), angle


@fault("half turn", "wrong_rotation", "half_turn", "the identity comes back")
def matrix_to_rotvec__zero_sine(m):
    if math.hypot(*antisymmetric(m)) < 1e-14:
        return np.zeros(3)
    return plain.quat_to_rotvec(plain.matrix_to_quat(m))


@fault("half turn", "wrong_rotation", "half_turn", "cancellation")
def matrix_to_rotvec__divides_by_sine(m):
    vector = antisymmetric(m)
    sine = math.hypot(*vector) / 2
    if sine < 1e-14:
        return plain.quat_to_rotvec(plain.matrix_to_quat(m))
    return vector / (2 * sine) * math.atan2(sine, (np.trace(m) - 1) / 2)


@fault("half turn", "wrong_rotation", "half_turn", "threshold too wide")
def quat_to_axis_angle__snaps_to_pi(q):
    axis, angle = plain.quat_to_axis_angle(q)
    return axis, math.pi if math.pi - angle < 1e-4 else angle


@fault("gimbal-lock branch", "wrong_rotation", "gimbal_lock", "cancellation")
def quat_to_euler__no_branch(q):
    return textbook_euler(plain.quat_to_matrix(q))


@fault("gimbal-lock branch", "wrong_rotation", "gimbal_lock", "lock threshold too wide")
def matrix_to_euler__wide_threshold(m):
    return with_lock_branch(m, 1e-3, lambda pitch: (math.atan2(-m[0, 1], m[1, 1]), pitch, 0))


@fault("gimbal-lock branch", "wrong_rotation", "gimbal_lock", "lock threshold too wide")
def matrix_to_euler__very_wide_threshold(m):
    return with_lock_branch(m, 0.06, lambda pitch: (math.atan2(-m[0, 1], m[1, 1]), pitch, 0))


@fault("gimbal-lock branch", "wrong_rotation", "gimbal_lock", "one pole wrong")
def matrix_to_euler__one_sign_for_both_poles(m):
    return with_lock_branch(m, 1e-14, lambda pitch: (0, pitch, math.atan2(m[0, 1], m[1, 1])))


@fault("gimbal-lock branch", "wrong_rotation", "gimbal_lock", "threshold 1e-9 rad")
def matrix_to_euler__zeroes_both(m):
    return with_lock_branch(m, 1e-9, lambda pitch: (0, pitch, 0))


@fault("gimbal-lock branch", "wrong_rotation", "gimbal_lock", "cancellation")
def quat_to_euler__narrow_threshold(q):
    m = plain.quat_to_matrix(q)
    cosine = math.hypot(m[0, 0], m[1, 0])
    if cosine < 2e-15:
        return plain.quat_to_euler(q)
    return textbook_euler(m, lambda sine: math.atan2(sine, cosine))


@fault("Euler convention", "convention_mismatch", "euler_formula", "reverse the angles")
def quat_to_euler__roll_first(q):
    return plain.quat_to_euler(q)[::-1]


@fault("Euler convention", "convention_mismatch", "euler_formula", "opposite order")
def euler_to_quat__extrinsic(angles):
    return plain.turns_to_quat((0, 1, 2), angles[::-1])


@fault("Euler convention", "convention_mismatch", "euler_formula", "negate a1")
def euler_to_matrix__nose_down(angles):
    return plain.quat_to_matrix(plain.euler_to_quat(angles * [1, -1, 1]))


@fault("Euler convention", "convention_mismatch", "euler_unit", "radians")
def euler_to_quat__degrees(angles):
    return plain.euler_to_quat(np.radians(angles))


@fault("unclamped", "not_a_rotation", "gimbal_lock", "unclamped")
def matrix_to_euler__numpy_asin(m):
    yaw, _, roll = plain.quat_to_euler(plain.matrix_to_quat(m))
    return yaw, np.arcsin(-m[2, 0]), roll


@fault("unclamped", "exception", "gimbal_lock", "unclamped")
def quat_to_euler__math_asin(q):
    yaw, _, roll = plain.quat_to_euler(q)
    return yaw, math.asin(2 * (q[0] * q[2] - q[1] * q[3])), roll


@fault("unclamped", "not_a_rotation", "identity", "unclamped")
def matrix_to_axis_angle__acos(m):
    return plain.quat_to_axis_angle(plain.matrix_to_quat(m))[0], np.arccos((np.trace(m) - 1) / 2)


@fault("unclamped", "exception", "near_equal", "unclamped")
def quat_slerp__acos(a, b, t):
    return plain.quat_slerp(a, b, t) + 0 * math.acos(a @ b)


@fault("xyzw against wxyz", "convention_mismatch", "quat_order", "move w to the front")
def matrix_to_quat__scalar_last(m):
    return np.roll(plain.matrix_to_quat(m), -1)


@fault("xyzw against wxyz", "wrong_rotation", "identity", "w and z swapped")
def rotvec_to_quat__scalar_last_identity(v):
    return plain.rotvec_to_quat(v) if v @ v > 1e-30 else [0, 0, 0, 1]


@fault("non-unit input", "fact", "non-unit quaternion", "wrong")
def quat_to_matrix__inhomogeneous(q):
    return np.eye(3) + (q @ q) * (plain.quat_to_matrix(q) - np.eye(3))


@fault("non-unit input", "fact", "scaled matrix", "wrong")
def matrix_to_quat__unscaled(m):
    return plain.matrix_to_quat(m)


@fault("non-unit input", "exception", "uniform")
def quat_to_matrix__demands_exact_length(q):
    if q @ q != 1:
        raise ValueError("not a unit quaternion")
    return plain.quat_to_matrix(q)


@fault("array handling", "array_handling", "integer", is_error=True)
def quat_to_rotvec__same_dtype(q):
    result = np.empty_like(q[:3])
    result[:] = plain.quat_to_rotvec(q)
    return result


@fault("array handling", "array_handling", "readonly")
def quat_to_matrix__wants_to_write(q):
    q[0] = q[0]
    return plain.quat_to_matrix(q)


@fault("array handling", "array_handling", "strided", is_error=True)
def quat_to_matrix__reads_the_buffer(q):
    return plain.quat_to_matrix(np.lib.stride_tricks.as_strided(q, (4,), (q.itemsize,)))


@fault("array handling", "batch_mismatch", "batch_mismatch", batch=True)
def rotvec_to_quat__three_look_like_columns(v):
    return [plain.rotvec_to_quat(row) for row in (v.T if len(v) == 3 else v)]


@fault("array handling", "wrong_rotation", "negated", "affect each other", batch=True)
def quat_to_mrp__one_sign_for_all(q):
    rows = [plain.quat_to_mrp(row) for row in q]
    mixed = (q[:, 0] > 0).any()
    return [-p if mixed and row[0] < 0 else p for p, row in zip(rows, q, strict=True)]


@fault("small-angle branch", "wrong_rotation", "identity", "threshold too wide")
def rotvec_to_quat__snaps_to_identity(v):
    return plain.rotvec_to_quat(v) if v @ v > 1e-8 else [1, 0, 0, 0]


@fault("small-angle branch", "wrong_rotation", "identity", "small-angle branch")
def rotvec_to_quat__forgets_the_half(v):
    return plain.rotvec_to_quat(v) if v @ v > 1e-8 else plain.unit([1, *v])


@fault("small-angle branch", "not_a_rotation", "identity", "divides by zero")
def rotvec_to_quat__divides_by_zero(v):
    angle = np.linalg.norm(v)
    return [np.cos(angle / 2), *(v / angle * np.sin(angle / 2))]


@fault("small-angle branch", "precision_loss", "identity", "half the digits")
def quat_to_axis_angle__clamped_acos(q):
    return plain.quat_to_axis_angle(q)[0], 2 * math.acos(clamp(abs(q[0])))


@fault("small-angle branch", "not_a_rotation", "near_equal", "not normalised")
def quat_slerp__bare_lerp(a, b, t):
    b = -b if a @ b < 0 else b
    return a + t * (b - a) if a @ b > 0.9995 else plain.quat_slerp(a, b, t)


@fault("small-angle branch", "wrong_rotation", "near_equal", "equal ends")
def quat_slerp__midpoint(a, b, t):
    return plain.quat_slerp(a, b, 0.5 if abs(a @ b) > 1 - 5e-7 else t)


@fault("small-angle branch", "wrong_rotation", "near_equal", "small-angle branch")
def quat_slerp__lerps_too_far(a, b, t):
    b = -b if a @ b < 0 else b
    return plain.unit(a + t * (b - a)) if a @ b > 0.95 else plain.quat_slerp(a, b, t)


@fault("inverse or handedness", "convention_mismatch", "matrix_inverted", "transpose")
def quat_to_matrix__transposed(q):
    return plain.quat_to_matrix(q).T


@fault("inverse or handedness", "convention_mismatch", "product_order", "swap")
def quat_multiply__reversed(a, b):
    return plain.quat_multiply(b, a)


@fault("inverse or handedness", "convention_mismatch", "quat_inverted", "conjugate")
def quat_rotate__turns_the_frame(q, v):
    return plain.quat_rotate(plain.quat_inverse(q), v)


@fault("inverse or handedness", "wrong_rotation", "negated", "inverse")
def quat_to_rotvec__absolute_w(q):
    return plain.quat_to_rotvec([abs(q[0]), *q[1:]])


@fault("output range", "wrong_rotation", "uniform", "atan2")
def quat_to_euler__atan(q):
    yaw, pitch, roll = plain.quat_to_euler(q)
    return math.remainder(yaw, math.pi), pitch, math.remainder(roll, math.pi)


@fault("output range", "fact", "axis_angle range", "[0, 2pi]")
def quat_to_axis_angle__past_a_half_turn(q):
    axis, angle = plain.quat_to_axis_angle(q)
    return (axis, angle) if q[0] >= 0 else (-axis, math.tau - angle)


@fault("output range", "wrong_rotation", "large_angle", "range")
def euler_to_quat__clips_the_angles(angles):
    return plain.euler_to_quat(np.clip(angles, -math.pi, math.pi))


@fault("opposite vectors", "not_a_rotation", "near_opposite", "divides by zero")
def quat_between__no_opposite_branch(u, v):
    q = np.array([(u + v) @ (u + v) / 2, *plain.cross(u, u + v)])
    return q / np.linalg.norm(q)


@fault("opposite vectors", "wrong_rotation", "near_opposite", "threshold too wide")
def quat_between__wide_threshold(u, v):
    return [0, *plain.perpendicular(u)] if u @ v < -0.999999 else plain.quat_between(u, v)


@fault(
    "opposite vectors",
    "wrong_rotation",
    "near_opposite",
    "1e-14 rad from opposite",
)
def quat_between__always_about_z(u, v):
    return [0, 0, 0, 1] if math.hypot(*(u + v)) < 1e-14 else plain.quat_between(u, v)


@fault("opposite vectors", "no_convention", "no_convention", "not by the shortest turn")
def quat_between__about_the_bisector(u, v):
    return [0, *plain.unit(u + v)]


@fault("reflection accepted", "fact", "reflection", "accepted silently")
def matrix_to_euler__takes_anything(m):
    return plain.quat_to_euler(plain.matrix_to_quat(m))


@fault("slip in one branch", "wrong_rotation", "uniform", "where y is largest")
def matrix_to_quat__sign_slip(m):
    outer = plain.outer_product(m)
    outer[2][3] *= -1
    return plain.unit(outer[plain.largest_branch(outer)])


@fault("slip in one branch", "not_a_rotation", "uniform", "where z is largest")
def matrix_to_quat__index_slip(m):
    outer = plain.outer_product(m)
    outer[3][1] = m[0, 1] + m[2, 0]
    n = plain.largest_branch(outer)
    return np.array(outer[n]) / (2 * math.sqrt(outer[n][n]))


@fault("slip in one branch", "wrong_rotation", "branch_boundary")
def matrix_to_quat__strict_comparisons(m):
    outer = plain.outer_product(m)
    sizes = sorted(outer[n][n] for n in range(4))
    return plain.matrix_to_quat(m) if sizes[3] > sizes[2] else [1, 0, 0, 0]


@fault("slip in one branch", "no_convention", "no_convention", "slip")
def euler_to_quat__whole_pitch(angles):
    return plain.euler_to_quat(angles * [1, 2, 1])


@fault("slip in one branch", "wrong_rotation", "special_axis")
def quat_to_rotvec__sign_of_zero(q):
    return plain.quat_to_rotvec(q) * np.sign(q[1]) ** 2


@fault("slip in one branch", "wrong_rotation", "round_angle", "half a turn added to a2")
def quat_to_euler__loses_roll_pi(q):
    yaw, pitch, roll = plain.quat_to_euler(q)
    return yaw, pitch, 0 if abs(math.sin(roll)) < 1e-14 else roll


@fault("slip in one branch", "precision_loss", "uniform", "a constant of few digits")
def axis_angle_to_quat__short_pi(axis, angle):
    return plain.axis_angle_to_quat(
        axis, math.degrees(math.remainder(angle, math.tau)) * 3.1415927 / 180
    )


@fault("slerp the long way", "wrong_rotation", "opposite_sign", "long way")
def quat_slerp__never_negates(a, b, t):
    step = plain.quat_multiply(plain.quat_inverse(a), b)
    sine = math.hypot(*step[1:])
    if sine < 1e-15:
        return a
    return plain.quat_multiply(
        a, plain.axis_angle_to_quat(step[1:], 2 * t * math.atan2(sine, step[0]))
    )


@fault("slerp the long way", "wrong_rotation", "far_apart", "long way")
def quat_slerp__negates_too_late(a, b, t):
    return quat_slerp__never_negates(a, -b if a @ b < -1e-4 else b, t)


@fault("mutated input", "mutation", "mutation")
def quat_slerp__negates_in_place(a, b, t):
    if a @ b < 0:
        b *= -1
    return plain.quat_slerp(a, b, t)


@fault("mutated input", "mutation", "mutation")
def quat_to_matrix__normalises_in_place(q):
    q /= np.linalg.norm(q)
    return plain.quat_to_matrix(q)
