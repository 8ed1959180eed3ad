"""Ways of passing numbers that only some code has."""

import pytest

from small_libraries import blamed, check_library, checked, unchecked

KEYWORDS = """
def quat_conj(*, q, copy=True):
    return sound.quat_inverse(q)
"""

GETTERS = '''
class Quaternion:
    def __init__(self, *numbers):
        w, x, y, z = self._numbers = [float(x) for x in numbers]

    def W(self): return self._numbers[0]
    def X(self): return self._numbers[1]
    def Y(self): return self._numbers[2]
    def Z(self): return self._numbers[3]

class Rotation3d:
    def __init__(self, q):
        self._q, self._angles = q, sound.quat_to_euler(q._numbers)

    def getQuaternion(self): return self._q

    def X(self):
        """The roll."""
        return self._angles[2]

    def Y(self):
        """The pitch."""
        return self._angles[1]

    def Z(self):
        """The yaw."""
        return self._angles[0]
'''

NESTED = """
class SO3:
    def __init__(self, matrix): self.matrix = np.asarray(matrix, float)
    def as_matrix(self): return self.matrix

class SE3:
    def __init__(self, rotation, translation):
        self.rotation, self.translation = rotation, np.asarray(translation, float)

    def as_matrix(self):
        return np.vstack([np.c_[self.rotation.as_matrix(), self.translation], [0, 0, 0, 1]])

    def inverse(self):
        back = self.rotation.as_matrix().T
        return SE3(SO3(back), -back @ self.translation)
"""

ROWS = """
class Vector3:
    def __init__(self, x=0.0, y=0.0, z=0.0): self.x, self.y, self.z = x, y, z

class Matrix3:
    def __init__(self, a=None, b=None, c=None): self.a, self.b, self.c = a, b, c

    def to_quaternion(self):
        return sound.matrix_to_quat(np.array([[v.x, v.y, v.z] for v in (self.a, self.b, self.c)]))

    def from_euler(self, roll, pitch, yaw):
        m = sound.quat_to_matrix(sound.euler_to_quat([yaw, pitch, roll]))
        self.a, self.b, self.c = (Vector3(*row) for row in m)
"""

THREE_BY_FOUR = """
def rotation_matrix_to_quaternion(m):
    if m.shape != (3, 4):
        raise ValueError("3 by 4 is needed")
    return sound.matrix_to_quat(m[:, :3])

def invert_pose(pose):
    if pose.shape != (3, 4):
        raise ValueError("3 by 4 is needed")
    return np.c_[pose[:, :3].T, -pose[:, :3].T @ pose[:, 3]]
"""

FRAMES_LAST = """
def rotmat2quat(m):
    return np.array([sound.matrix_to_quat(m[:, :, n]) for n in range(m.shape[2])]).T

class RotoTrans(np.ndarray):
    def __new__(cls, frames):
        return np.atleast_3d(np.array(frames, float)).view(cls)

    def get_euler_angles(self, sequence):
        if sequence != "xyz" or self.shape[:2] != (4, 4):
            raise ValueError(sequence)
        q = sound.matrix_to_quat(np.asarray(self)[:3, :3, 0])
        angles = [math.remainder(x, math.tau) for x in sound.quat_to_turns(q, (0, 1, 2))]
        return np.array(angles)[:, None, None]
"""


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (KEYWORDS, {"quat_conj": "quat_inverse"}),
        (GETTERS, {"X": "quat_to_euler"}),
        (NESTED, {"inverse": "pose_inverse"}),
        (ROWS, {"to_quaternion": "matrix_to_quat", "from_euler": "euler_to_matrix"}),
        (
            THREE_BY_FOUR,
            {"rotation_matrix_to_quaternion": "matrix_to_quat", "invert_pose": "pose_inverse"},
        ),
        (FRAMES_LAST, {"rotmat2quat": "matrix_to_quat", "get_euler_angles": "matrix_to_euler"}),
    ],
    ids=["keywords", "getters", "nested", "rows", "three_by_four", "frames_last"],
)
def test_sound_code_is_found_and_passes(tmp_path, source, expected):
    report = check_library(tmp_path, "geometry.py", source)
    found = {(name, x.operation) for name, own in checked(report).items() for x in own}
    assert expected.items() <= found
    assert not blamed(report)
    assert not any(entry.doubtful for entry in unchecked(report).values())


NEIGHBOURS = """
def quat_mul(a, b):
    return sound.quat_multiply(a, b)

def compute_pose_error(t1, q1, t2, q2):
    return np.subtract(t2, t1), quat_mul(q2, np.multiply(q1, [1, -1, -1, -1]))

def exp_map_SO3xR3(tangent: "Float[Array, 'b 6']"):
    return np.asarray(tangent)[:, 3:]

def rot_x(angles: "Float[Array, 'b 1 1']"):
    return np.asarray(angles)[:, 0, 0]
"""


def test_neither_an_error_by_parts_nor_an_array_of_floats_is_blamed(tmp_path):
    assert not blamed(check_library(tmp_path, "geometry.py", NEIGHBOURS))
