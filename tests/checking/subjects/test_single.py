"""One function as a subject: its operation, and the way to call it."""

import numpy as np
import pytest
from transforms3d import euler, quaternions

from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.checking.running.units import open_subject
from rotcheck.suite.checking.subjects.naming import operations_named
from toolchains import require

NAMES = {
    "matrix_to_quat": "mat2quat quaternion_from_matrix dcm2quat rotm2quat R2q RtoQ mat2quat_fast "
    "rotationMatrixToQuaternion quaternions_from_matrices matrix_to_quat__x",
    "quat_to_matrix": "q2R q2r quat2mat quat_as_matrix convertQuatToMat3 quaternion_to_rotmat",
    "euler_to_matrix": "euler2mat eul2r rpy2r matrix_from_euler_angles",
    "matrix_to_euler": "dcm_to_rpy rotationMatrixToEulerAngles mat2euler_zyx",
    "rotvec_to_quat": "rotvec2quat quaternion_from_compact_axis_angle",
    "quat_to_axis_angle": "quat2axangle quat2axang angle_axis_from_quaternion",
    "mrp_to_quat": "quaternion_from_mrp",
    "quat_multiply": "qmult qqmul q_prod quaternion_multiply concatenate_quaternions",
    "quat_inverse": "qinverse q_conj quaternion_conjugate",
    "quat_rotate": "rotate_vector q_rot qvmul q_prod_vector",
    "quat_slerp": "slerp qslerp quaternion_slerp",
    "quat_between": "rotation_between_vectors FromTwoVectors",
    "quat_normalise": "quat_normalize normalizeQuaternion",
    None: "convert f quaternion_matrix from_matrix euler_to_euler tomato euler_to_quat_rates",
}


@pytest.mark.parametrize(("operation", "names"), NAMES.items())
def test_names(operation, names):
    found = {name: [o.name for o in operations_named(name)][:1] for name in names.split()}
    assert found == {name: [operation] * bool(operation) for name in names.split()}


def aa2quat(theta, axis):
    return [theta, *axis]


def axis_angle_to_quaternion(v):
    x, y, z = v
    return [0, x, y, z]


def quat2euler(w, x, y, z):
    return x, y, z


def quats_to_mrps(q):
    return q[:, 1:]


@pytest.mark.parametrize(
    ("function", "operation", "row", "expected"),
    [
        (euler.euler2quat, "euler_to_quat", [np.pi, 0, 0], [0, 1, 0, 0]),
        (quaternions.quat2axangle, "quat_to_axis_angle", [0, 0, 1, 0], [0, 1, 0, np.pi]),
        (quaternions.rotate_vector, "quat_rotate", [0, 0, 0, 1, 1, 2, 3], [-1, -2, 3]),
        (aa2quat, "axis_angle_to_quat", [1, 2, 3, 4], [4, 1, 2, 3]),
        (axis_angle_to_quaternion, "rotvec_to_quat", [1, 2, 3], [0, 1, 2, 3]),
        (quat2euler, "quat_to_euler", [1, 2, 3, 4], [2, 3, 4]),
        (quats_to_mrps, "quat_to_mrp", [1, 2, 3, 4], [2, 3, 4]),
    ],
)
def test_signatures(call, function, operation, row, expected):
    subject = open_subject(function)
    (info,) = subject.info.functions
    assert (info.name, info.operation.name) == (function.__name__, operation)
    np.testing.assert_allclose(
        call(subject, np.array([row], float)).outputs[0], expected, atol=1e-15
    )


def test_what_is_unclear_asks_for_the_operation():
    def mat2quat(m):
        return m

    def axangle2quat(v):
        return [1, 0, 0, 0]

    with pytest.raises(UsageError, match="cannot tell from its name"):
        open_subject(lambda q: q)
    with pytest.raises(UsageError, match=r"mat2quat\(m\): returned shape \(3, 3\)"):
        open_subject(mat2quat)
    assert open_subject(axangle2quat, "rotvec_to_quat").info.functions[0].name == "axangle2quat"
    for operation in ("matrix_to_quat", "quat_slerp"):
        with pytest.raises(UsageError, match=f"cannot be called as {operation}"):
            open_subject(mat2quat, operation)


def test_dotted_names_in_files(write, start, call):
    python = write("a.py", "CONVENTIONS = {'quat': 'xyzw'}\nclass Kit:\n  def qinv(q): return -q")
    script = write(
        "a.mjs",
        "export class Kit { static s = -1; static qinv(q) { return q.map((x) => x * this.s); } }",
    )
    subject = start(f"{python}:Kit.qinv")
    assert str(subject.info.functions[0].declared["quat"]) == "quat:xyzw"
    require("node")
    for each in (subject, start(f"{script}:Kit.qinv")):
        assert call(each, np.ones((1, 4)), "qinv").outputs.tolist() == [[-1] * 4]
