"""pytransform3d: its single functions, and the separate code for batches."""
# mypy: ignore-errors

import numpy as np
import pytransform3d
from pytransform3d import batch_rotations, rotations, trajectories, transformations

VERSION = pytransform3d.__version__
_AXES = [(i, j, k) for i in range(3) for j in range(3) for k in range(3) if i != j != k]
EULER_SEQUENCES = [(*axes, extrinsic) for extrinsic in (False, True) for axes in _AXES]


def quat_to_matrix(q):
    return rotations.matrix_from_quaternion(q)


def quat_to_euler(q, sequence):
    return rotations.euler_from_quaternion(q, *sequence)


def quat_to_axis_angle(q):
    return rotations.axis_angle_from_quaternion(q)


def quat_to_rotvec(q):
    return rotations.compact_axis_angle_from_quaternion(q)


def quat_to_mrp(q):
    return rotations.mrp_from_quaternion(q)


def matrix_to_quat(m):
    return rotations.quaternion_from_matrix(m)


def matrix_to_euler(m, sequence):
    return rotations.euler_from_matrix(m, *sequence)


def matrix_to_axis_angle__axis_angle_from_matrix(m):
    return rotations.axis_angle_from_matrix(m)


def matrix_to_rotvec(m):
    return rotations.compact_axis_angle_from_matrix(m)


def euler_to_quat(angles, sequence):
    return rotations.quaternion_from_euler(angles, *sequence)


def euler_to_matrix(angles, sequence):
    return rotations.matrix_from_euler(angles, *sequence)


def axis_angle_to_quat(axis, angle):
    return rotations.quaternion_from_axis_angle(np.append(axis, angle))


def axis_angle_to_matrix(axis, angle):
    return rotations.matrix_from_axis_angle(np.append(axis, angle))


def axis_angle_to_rotvec(axis, angle):
    return rotations.compact_axis_angle(np.append(axis, angle))


def axis_angle_to_mrp(axis, angle):
    return rotations.mrp_from_axis_angle(np.append(axis, angle))


def rotvec_to_quat(v):
    return rotations.quaternion_from_compact_axis_angle(v)


def rotvec_to_matrix(v):
    return rotations.matrix_from_compact_axis_angle(v)


def rotvec_to_axis_angle(v):
    return rotations.axis_angle_from_compact_axis_angle(v)


def mrp_to_quat(p):
    return rotations.quaternion_from_mrp(p)


def mrp_to_axis_angle(p):
    return rotations.axis_angle_from_mrp(p)


def quat_multiply(a, b):
    return rotations.concatenate_quaternions(a, b)


def quat_inverse(q):
    return rotations.q_conj(q)


def quat_rotate(q, v):
    return rotations.q_prod_vector(q, v)


def quat_slerp(a, b, t):
    return rotations.quaternion_slerp(a, b, t, shortest_path=True)


def quat_slerp__quaternion_slerp_batch(a, b, t):
    return batch_rotations.quaternion_slerp_batch(a, b, [t], shortest_path=True)


def quat_between__axis_angle_from_two_directions(u, v):
    return rotations.quaternion_from_axis_angle(rotations.axis_angle_from_two_directions(u, v))


def quat_distance__quaternion_dist(a, b):
    return rotations.quaternion_dist(a, b)


def matrix_normalise__robust_polar_decomposition(m):
    return rotations.robust_polar_decomposition(m)


def matrix_slerp(a, b, t):
    return rotations.matrix_slerp(a, b, t)


def mrp_multiply__concatenate_mrp(a, b):
    return rotations.concatenate_mrp(a, b)


def mrp_rotate__mrp_prod_vector(p, v):
    return rotations.mrp_prod_vector(p, v)


def quat_between__rotor_from_two_directions(u, v):
    return rotations.rotor_from_two_directions(u, v)


def quat_minus__quaternion_diff(a, b):
    return rotations.compact_axis_angle(rotations.quaternion_diff(a, b))


def quat_integrate__quaternion_integrate(q, omega, dt):
    return rotations.quaternion_integrate(np.array([omega, omega]), q, dt)[-1]


def rotvec_jacobian__left_jacobian_SO3(v):
    return rotations.left_jacobian_SO3(v)


def rotvec_jacobian_inverse__left_jacobian_SO3_inv(v):
    return rotations.left_jacobian_SO3_inv(v)


def twist_to_pose(x):
    return transformations.transform_from_exponential_coordinates(x)


def pose_to_twist(t):
    return transformations.exponential_coordinates_from_transform(t)


def pose_to_pq(t):
    return transformations.pq_from_transform(t)


def pq_to_pose(pq):
    return transformations.transform_from_pq(pq)


def pose_multiply__concat(a, b):
    return transformations.concat(b, a)


def pose_inverse(t):
    return transformations.invert_transform(t)


def pose_apply(t, point):
    return transformations.transform(t, transformations.vector_to_point(point))[:3]


def twist_jacobian__left_jacobian_SE3(x):
    return transformations.left_jacobian_SE3(x)


def quat_to_matrix__batch(q):
    return batch_rotations.matrices_from_quaternions(q)


def quat_to_axis_angle__batch(q):
    return batch_rotations.axis_angles_from_quaternions(q)


def matrix_to_quat__batch(m):
    return batch_rotations.quaternions_from_matrices(m)


def matrix_to_axis_angle__batch(m):
    return batch_rotations.axis_angles_from_matrices(m)


def euler_to_matrix__batch(angles, sequence):
    *axes, extrinsic = sequence
    if extrinsic:
        return batch_rotations.active_matrices_from_extrinsic_euler_angles(*axes, angles)
    return batch_rotations.active_matrices_from_intrinsic_euler_angles(*axes, angles)


def axis_angle_to_matrix__batch(axis, angle):
    return batch_rotations.matrices_from_compact_axis_angles(axes=axis, angles=angle)


def rotvec_to_matrix__batch(v):
    return batch_rotations.matrices_from_compact_axis_angles(v)


def quat_multiply__batch(a, b):
    return batch_rotations.batch_concatenate_quaternions(a, b)


def quat_inverse__batch(q):
    return batch_rotations.batch_q_conj(q)


def twist_to_pose__batch(x):
    return trajectories.transforms_from_exponential_coordinates(x)


def pose_to_twist__batch(t):
    return trajectories.exponential_coordinates_from_transforms(t)


def pose_inverse__batch(t):
    return trajectories.invert_transforms(t)


BATCH = {name for name in dir() if name.endswith("__batch")}


_CALLS = {
    "quat_to_matrix": ["rotations.matrix_from_quaternion"],
    "quat_to_euler": ["rotations.euler_from_quaternion"],
    "quat_to_axis_angle": ["rotations.axis_angle_from_quaternion"],
    "quat_to_rotvec": ["rotations.compact_axis_angle_from_quaternion"],
    "quat_to_mrp": ["rotations.mrp_from_quaternion"],
    "matrix_to_quat": ["rotations.quaternion_from_matrix"],
    "matrix_to_euler": ["rotations.euler_from_matrix"],
    "matrix_to_axis_angle__axis_angle_from_matrix": ["rotations.axis_angle_from_matrix"],
    "matrix_to_rotvec": ["rotations.compact_axis_angle_from_matrix"],
    "euler_to_quat": ["rotations.quaternion_from_euler"],
    "euler_to_matrix": ["rotations.matrix_from_euler"],
    "axis_angle_to_quat": ["rotations.quaternion_from_axis_angle"],
    "axis_angle_to_matrix": ["rotations.matrix_from_axis_angle"],
    "axis_angle_to_rotvec": ["rotations.compact_axis_angle"],
    "axis_angle_to_mrp": ["rotations.mrp_from_axis_angle"],
    "rotvec_to_quat": ["rotations.quaternion_from_compact_axis_angle"],
    "rotvec_to_matrix": ["rotations.matrix_from_compact_axis_angle"],
    "rotvec_to_axis_angle": ["rotations.axis_angle_from_compact_axis_angle"],
    "mrp_to_quat": ["rotations.quaternion_from_mrp"],
    "mrp_to_axis_angle": ["rotations.axis_angle_from_mrp"],
    "quat_multiply": ["rotations.concatenate_quaternions"],
    "quat_inverse": ["rotations.q_conj"],
    "quat_rotate": ["rotations.q_prod_vector"],
    "quat_slerp": ["rotations.quaternion_slerp"],
    "quat_slerp__quaternion_slerp_batch": ["batch_rotations.quaternion_slerp_batch"],
    "quat_between__axis_angle_from_two_directions": [
        "rotations.quaternion_from_axis_angle",
        "rotations.axis_angle_from_two_directions",
    ],
    "quat_distance__quaternion_dist": ["rotations.quaternion_dist"],
    "matrix_normalise__robust_polar_decomposition": ["rotations.robust_polar_decomposition"],
    "matrix_slerp": ["rotations.matrix_slerp"],
    "mrp_multiply__concatenate_mrp": ["rotations.concatenate_mrp"],
    "mrp_rotate__mrp_prod_vector": ["rotations.mrp_prod_vector"],
    "quat_between__rotor_from_two_directions": ["rotations.rotor_from_two_directions"],
    "quat_minus__quaternion_diff": ["rotations.compact_axis_angle", "rotations.quaternion_diff"],
    "quat_integrate__quaternion_integrate": ["rotations.quaternion_integrate"],
    "rotvec_jacobian__left_jacobian_SO3": ["rotations.left_jacobian_SO3"],
    "rotvec_jacobian_inverse__left_jacobian_SO3_inv": ["rotations.left_jacobian_SO3_inv"],
    "twist_to_pose": ["transformations.transform_from_exponential_coordinates"],
    "pose_to_twist": ["transformations.exponential_coordinates_from_transform"],
    "pose_to_pq": ["transformations.pq_from_transform"],
    "pq_to_pose": ["transformations.transform_from_pq"],
    "pose_multiply__concat": ["transformations.concat"],
    "pose_inverse": ["transformations.invert_transform"],
    "pose_apply": ["transformations.transform", "transformations.vector_to_point"],
    "twist_jacobian__left_jacobian_SE3": ["transformations.left_jacobian_SE3"],
    "quat_to_matrix__batch": ["batch_rotations.matrices_from_quaternions"],
    "quat_to_axis_angle__batch": ["batch_rotations.axis_angles_from_quaternions"],
    "matrix_to_quat__batch": ["batch_rotations.quaternions_from_matrices"],
    "matrix_to_axis_angle__batch": ["batch_rotations.axis_angles_from_matrices"],
    "euler_to_matrix__batch": [
        "batch_rotations.active_matrices_from_extrinsic_euler_angles",
        "batch_rotations.active_matrices_from_intrinsic_euler_angles",
    ],
    "axis_angle_to_matrix__batch": ["batch_rotations.matrices_from_compact_axis_angles"],
    "rotvec_to_matrix__batch": ["batch_rotations.matrices_from_compact_axis_angles"],
    "quat_multiply__batch": ["batch_rotations.batch_concatenate_quaternions"],
    "quat_inverse__batch": ["batch_rotations.batch_q_conj"],
    "twist_to_pose__batch": ["trajectories.transforms_from_exponential_coordinates"],
    "pose_to_twist__batch": ["trajectories.exponential_coordinates_from_transforms"],
    "pose_inverse__batch": ["trajectories.invert_transforms"],
}
CALLS = {name: [f"pytransform3d.{x}" for x in paths] for name, paths in _CALLS.items()}
