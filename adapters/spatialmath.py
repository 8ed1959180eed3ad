"""spatialmath-python: the functions of its base, and the methods that have code of their own."""
# mypy: ignore-errors

from importlib.metadata import version

from spatialmath import SE3, SO3, UnitQuaternion, base

VERSION = version("spatialmath-python")
EULER_SEQUENCES = ["zyx", "xyz", "yxz"]


def quat_to_matrix__q2r(q):
    return base.q2r(q)


def quat_to_euler__rpy(q, sequence):
    return UnitQuaternion(q).rpy(order=sequence)


def quat_to_euler__eul(q):
    return UnitQuaternion(q).eul()


def quat_to_axis_angle__angvec(q):
    angle, axis = UnitQuaternion(q).angvec()
    return axis, angle


def matrix_to_quat__r2q(m):
    return base.r2q(m)


def matrix_to_euler__tr2rpy(m, sequence):
    return base.tr2rpy(m, order=sequence)


def matrix_to_euler__tr2eul(m):
    return base.tr2eul(m)


def matrix_to_axis_angle__tr2angvec(m):
    angle, axis = base.tr2angvec(m)
    return axis, angle


def matrix_to_rotvec__trlog(m):
    return base.trlog(m, twist=True)


def matrix_to_rotvec__eulervec(m):
    return SO3(m, check=False).eulervec()


def euler_to_quat__RPY(angles, sequence):
    return UnitQuaternion.RPY(angles, order=sequence).vec


def euler_to_quat__Eul(angles):
    return UnitQuaternion.Eul(angles).vec


def euler_to_matrix__rpy2r(angles, sequence):
    return base.rpy2r(angles, order=sequence)


def euler_to_matrix__eul2r(angles):
    return base.eul2r(angles)


def axis_angle_to_quat__AngVec(axis, angle):
    return UnitQuaternion.AngVec(angle, axis).vec


def axis_angle_to_matrix__angvec2r(axis, angle):
    return base.angvec2r(angle, axis)


def rotvec_to_quat__EulerVec(v):
    return UnitQuaternion.EulerVec(v).vec


def rotvec_to_matrix__trexp(v):
    return base.trexp(v)


def rotvec_to_matrix__exp2r(v):
    return base.exp2r(v)


def quat_multiply__qqmul(a, b):
    return base.qqmul(a, b)


def quat_inverse__qconj(q):
    return base.qconj(q)


def quat_rotate__qvmul(q, v):
    return base.qvmul(q, v)


def quat_slerp__qslerp(a, b, t):
    return base.qslerp(a, b, t, shortest=True)


def quat_slerp__interp(a, b, t):
    return UnitQuaternion(a).interp(UnitQuaternion(b), t, shortest=True).vec


def quat_distance__qangle(a, b):
    return base.qangle(a, b)


def quat_distance__angdist(a, b):
    return UnitQuaternion(a).angdist(UnitQuaternion(b))


def quat_normalise__qunit(q):
    return base.qunit(q)


def matrix_multiply__SO3(a, b):
    return (SO3(a, check=False) * SO3(b, check=False)).R


def matrix_inverse__inv(m):
    return SO3(m, check=False).inv().R


def matrix_rotate__SO3(m, v):
    return SO3(m, check=False) * v


def matrix_slerp__trinterp(a, b, t):
    return base.trinterp(a, b, t)


def matrix_distance__angdist(a, b):
    return SO3(a, check=False).angdist(SO3(b, check=False))


def matrix_between__RotatedVector(u, v):
    return SO3.RotatedVector(u, v).R


def quat_rate__qdot(q, omega):
    return base.qdot(q, omega)


def quat_rate__qdotb(q, omega):
    return base.qdotb(q, omega)


def euler_omega__rpy2jac(angles, rates, sequence):
    return base.rpy2jac(angles, order=sequence) @ rates


def euler_omega__eul2jac(angles, rates):
    return base.eul2jac(angles) @ rates


def rotvec_jacobian__exp2jac(v):
    return base.exp2jac(v)


def twist_to_pose__trexp(x):
    return base.trexp(x)


def pose_to_twist__trlog(t):
    return base.trlog(t, twist=True)


def pose_multiply__SE3(a, b):
    return (SE3(a, check=False) * SE3(b, check=False)).A


def pose_inverse__trinv(t):
    return base.trinv(t)


def pose_apply__SE3(t, point):
    return SE3(t, check=False) * point


_CALLS = {
    "quat_to_matrix__q2r": ["base.q2r"],
    "quat_to_euler__rpy": ["UnitQuaternion.rpy"],
    "quat_to_euler__eul": ["UnitQuaternion.eul"],
    "quat_to_axis_angle__angvec": ["UnitQuaternion.angvec"],
    "matrix_to_quat__r2q": ["base.r2q"],
    "matrix_to_euler__tr2rpy": ["base.tr2rpy"],
    "matrix_to_euler__tr2eul": ["base.tr2eul"],
    "matrix_to_axis_angle__tr2angvec": ["base.tr2angvec"],
    "matrix_to_rotvec__trlog": ["base.trlog"],
    "matrix_to_rotvec__eulervec": ["SO3.eulervec"],
    "euler_to_quat__RPY": ["UnitQuaternion.RPY"],
    "euler_to_quat__Eul": ["UnitQuaternion.Eul"],
    "euler_to_matrix__rpy2r": ["base.rpy2r"],
    "euler_to_matrix__eul2r": ["base.eul2r"],
    "axis_angle_to_quat__AngVec": ["UnitQuaternion.AngVec"],
    "axis_angle_to_matrix__angvec2r": ["base.angvec2r"],
    "rotvec_to_quat__EulerVec": ["UnitQuaternion.EulerVec"],
    "rotvec_to_matrix__trexp": ["base.trexp"],
    "rotvec_to_matrix__exp2r": ["base.exp2r"],
    "quat_multiply__qqmul": ["base.qqmul"],
    "quat_inverse__qconj": ["base.qconj"],
    "quat_rotate__qvmul": ["base.qvmul"],
    "quat_slerp__qslerp": ["base.qslerp"],
    "quat_slerp__interp": ["UnitQuaternion.interp"],
    "quat_distance__qangle": ["base.qangle"],
    "quat_distance__angdist": ["UnitQuaternion.angdist"],
    "quat_normalise__qunit": ["base.qunit"],
    "matrix_multiply__SO3": ["SO3.__mul__"],
    "matrix_inverse__inv": ["SO3.inv"],
    "matrix_rotate__SO3": ["SO3.__mul__"],
    "matrix_slerp__trinterp": ["base.trinterp"],
    "matrix_distance__angdist": ["SO3.angdist"],
    "matrix_between__RotatedVector": ["SO3.RotatedVector"],
    "quat_rate__qdot": ["base.qdot"],
    "quat_rate__qdotb": ["base.qdotb"],
    "euler_omega__rpy2jac": ["base.rpy2jac"],
    "euler_omega__eul2jac": ["base.eul2jac"],
    "rotvec_jacobian__exp2jac": ["base.exp2jac"],
    "twist_to_pose__trexp": ["base.trexp"],
    "pose_to_twist__trlog": ["base.trlog"],
    "pose_multiply__SE3": ["SE3.__mul__"],
    "pose_inverse__trinv": ["base.trinv"],
    "pose_apply__SE3": ["SE3.__mul__"],
}
CALLS = {name: [f"spatialmath.{x}" for x in paths] for name, paths in _CALLS.items()}
