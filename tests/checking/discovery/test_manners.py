"""A slip is found however a library names, wraps and calls its functions."""

import pytest

from small_libraries import blamed, check_library, checked, errors, line_of, unchecked
from toolchains import require

SLIPS = """
def _slipped_product(a, b):
    return sound.quat_multiply(a, b) - [0, 0, 2 * a[3] * b[1], 0]

def _slipped_matrix(q):
    m = sound.quat_to_matrix(q)
    m[0, 2] = m[2, 0]
    return m
"""

SPACECRAFT = """
def EP2C(q):
    return sound.quat_to_matrix(q).T

def QxQ(A, B):
    return {product}(A, B)

def addEP(b1, b2):
    return {product}(b1, b2)

def C2A(C):
    a = sound.quat_to_euler(sound.matrix_to_quat(C.T))
    return np.array([a[0], a[1], {roll}])
"""


@pytest.mark.parametrize(
    ("product", "roll", "culprits"),
    [
        ("sound.quat_multiply", "a[2]", set()),
        ("_slipped_product", "math.atan2(C[1, 2], C[0, 2])", {"QxQ", "addEP", "C2A"}),
    ],
    ids=["sound", "slipped"],
)
def test_the_words_of_spacecraft_code(tmp_path, product, roll, culprits):
    source = SLIPS + SPACECRAFT.format(product=product, roll=roll)
    report = check_library(tmp_path, "kinematics.py", source)
    assert {name: function.operation for name, (function,) in checked(report).items()} == {
        "EP2C": "quat_to_matrix",
        "QxQ": "quat_multiply",
        "addEP": "quat_multiply",
        "C2A": "matrix_to_euler",
    }
    assert blamed(report) == culprits


def test_a_decorator_that_copies_no_name_hides_neither_the_function_nor_its_line(tmp_path):
    source = """
def _as_arrays(function):
    def wrapper(*args):
        return function(*map(np.asarray, args))
    return wrapper

@_as_arrays
def quat2mat(q):
    return sound.quat_to_matrix(q)

@_as_arrays
def quat2dcm(q):
    return _slipped_matrix(q)
"""
    report = check_library(tmp_path, "frames.py", SLIPS + source)
    assert set(checked(report)) == {"quat2mat", "quat2dcm"}
    assert blamed(report) == {"quat2dcm"}
    line = line_of(tmp_path / "frames.py", "def quat2dcm")
    assert checked(report)["quat2dcm"][0].definition.line in (line - 1, line)


OPERATORS = """
class Quaternion:
    def __init__(self, w, x, y, z):
        self.w, self.x, self.y, self.z = w, x, y, z

    def _parts(self):
        return [self.w, self.x, self.y, self.z]

    def __mul__(self, other):
        return Quaternion(*sound.quat_multiply(self._parts(), other._parts()))

    def __imul__(self, other):
        self.w, self.x, self.y, self.z = {imul}(self._parts(), other._parts())
        return self

    def __imatmul__(self, other):
        self.w, self.x, self.y, self.z = {imatmul}(self._parts(), other._parts())
        return self
"""


@pytest.mark.parametrize("culprit", ["imul", "imatmul"])
def test_operators_that_assign_are_checked_on_their_own(tmp_path, culprit):
    products = dict.fromkeys(["imul", "imatmul"], "sound.quat_multiply")
    source = OPERATORS.format(**products | {culprit: "_slipped_product"})
    report = check_library(tmp_path, "algebra.py", SLIPS + source)
    assert set(checked(report)) >= {"__mul__", "__imul__", "__imatmul__"}
    assert blamed(report) == {f"__{culprit}__"}


CHOSEN_BY_STRING = """
def convert(m, to="rotvec"):
    q = sound.matrix_to_quat(m)
    if to == "rotvec":
        return sound.quat_to_rotvec(q)
    if to == "quat":
        return q + [0, 0, 0, q[1]]
    raise ValueError(to)

def quat2mat(q, method="direct"):
    if method == "direct":
        return sound.quat_to_matrix(q)
    if method == "columns":
        turned = [sound.quat_multiply(q, [0, *axis]) for axis in np.eye(3)]
        return np.array([sound.quat_multiply(x, sound.quat_inverse(q))[1:] for x in turned]).T
    if method == "table":
        return _slipped_matrix(q)
    raise ValueError(method)
"""


@pytest.fixture(scope="module")
def chosen(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("chosen"), "frames.py", SLIPS + CHOSEN_BY_STRING)


def test_each_target_that_a_string_chooses_is_a_function(chosen):
    is_blamed = {x.operation: bool(errors([x])) for x in checked(chosen)["convert"]}
    assert is_blamed == {"matrix_to_rotvec": False, "matrix_to_quat": True}


def test_each_method_that_a_string_chooses_is_a_function(chosen):
    assert {x.name: bool(errors([x])) for x in checked(chosen)["quat2mat"]} == {
        "quat_to_matrix__quat2mat": False,
        "quat_to_matrix__quat2mat_columns": False,
        "quat_to_matrix__quat2mat_table": True,
    }


BATCHES = '''
def _parts(q):
    q = np.where(q[..., :1] < 0, -q, q)
    return q[..., 1:], 1 + q[..., 0]

def quat2mrp(q):
    """Take quaternions of shape (..., 4)."""
    vector, divisor = _parts(q)
    return vector / divisor  # for three rows, this divides the columns

def mrp_from_quat(q):
    """Take quaternions of shape (..., 4)."""
    vector, divisor = _parts(q)
    return vector / divisor[..., None]

def quat_normalize(q):
    """Take quaternions of shape (..., 4)."""
    unit = q / np.linalg.norm(q, axis=-1, keepdims=True)
    return unit[::-1] if q.shape == (3, 4) else unit

def _conjugate(q):
    return np.concatenate([q[:1], -q[1:]])

def quat_conjugate(q):
    """Take quaternions of shape (N, 4)."""
    return _conjugate(q)

def quat_conj(q):
    """Take one quaternion."""
    return _conjugate(q)
'''


@pytest.fixture(scope="module")
def batches(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("batches"), "arrays.py", BATCHES, samples=100)


def test_a_batch_must_be_right_for_three_rows(batches):
    (finding,) = errors(checked(batches)["quat_normalize"])
    assert finding.kind == "batch_mismatch" and "exactly 3" in finding.summary


def test_a_promised_batch_that_mostly_raises_is_an_error(batches):
    assert [x.kind for x in errors(checked(batches)["quat2mrp"])] == ["batch_mismatch"]
    assert not errors(checked(batches)["mrp_from_quat"])


def test_wrong_batches_are_an_error_only_if_they_are_promised(batches):
    assert errors(checked(batches)["quat_conjugate"])
    assert not errors(checked(batches)["quat_conj"])


FLAT = """
const three = [0, 1, 2];
const sum = (term) => term(0) + term(1) + term(2);
const place = (row, column) => PLACE;
function matrixOf(entry) {
  const cells = [];
  for (const i of three) for (const j of three) cells[place(i, j)] = entry(i, j);
  return cells;
}

export function quatToMat3([x, y, z, w]) {
  const rows = [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
  return matrixOf((i, j) => rows[i][j]);
}
export function axisAngleToMat3(axis, angle) {
  return quatToMat3([...axis.map((x) => x * Math.sin(angle / 2)), Math.cos(angle / 2)]);
}
export function rotationMatrixMultiply(a, b) {
  return matrixOf((i, j) => sum((k) => a[place(i, k)] * b[place(k, j)]));
}
export function rotateVectorByMat3(m, v) {
  return three.map((i) => sum((k) => m[place(i, k)] * v[k]));
}
"""


@pytest.mark.parametrize("place", ["3 * row + column", "3 * column + row"], ids=["rows", "columns"])
def test_the_storage_of_flat_matrices_is_one_decision_for_a_library(tmp_path, place):
    require("node")
    report = check_library(tmp_path, "rotation.mjs", FLAT.replace("PLACE", place))
    assert {x.operation: x.convention.inverted for x in report.functions} == dict.fromkeys(
        ["quat_to_matrix", "axis_angle_to_matrix", "matrix_multiply", "matrix_rotate"], False
    )
    assert report.verdict == "pass"


def test_fields_are_read_in_their_declared_order(tmp_path):
    source = """
    from dataclasses import dataclass

    @dataclass
    class EulerAngles:
        precession: float
        nutation: float
        spin: float

    def quat2euler(q):
        return EulerAngles(*sound.quat_to_turns(q, (2, 0, 2)))
    """
    (function,) = checked(check_library(tmp_path, "top.py", source))["quat2euler"]
    assert function.convention.euler == "Rz(a0)Rx(a1)Rz(a2)"


def test_what_a_debugging_flag_returns_is_not_judged(tmp_path):
    source = """
    def quat2mat(q):
        return sound.quat_to_matrix(q)

    def quat_tilt(q, debug=False):
        tilt = math.acos(min(1, max(-1, sound.quat_to_matrix(q)[2, 2])))
        if debug:
            return tilt, {"roughly": np.round(sound.quat_to_euler(q), 4)}
        return tilt
    """
    report = check_library(tmp_path, "frames.py", source)
    assert set(checked(report)) == {"quat2mat"}
    assert not unchecked(report)["quat_tilt"].doubtful
    assert (report.verdict, report.notes) == ("pass", ())
