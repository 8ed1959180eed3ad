"""Makes inputs for an operation, and measures the angle between two of its results.

This is the independent comparison of `slips.py`: it uses NumPy and SciPy, and nothing of rotcheck.
"""

import re

import numpy as np
from scipy.spatial.transform import RigidTransform, Rotation

OFF = 0.01  # rad; a thousand times the rounding of float32, and an error that anybody would mind

SHAPES = {
    "quat": [[4]],
    "matrix": [[3, 3]],
    "euler": [[3]],
    "axis_angle": [[3], []],
    "rotvec": [[3]],
    "mrp": [[3]],
    "gibbs": [[3]],
    "sixd": [[6]],
    "pose": [[4, 4]],
    "twist": [[6]],
    "vector": [[3]],
    "angle": [[]],
    "fraction": [[]],
    "direction": [[3]],
    "derivative": [[6, 6]],  # room for any rate or Jacobian; these are only compared as numbers
}
# What each operation takes and gives; X is the representation in its name.
_OPERATIONS = {
    "multiply": (["X", "X"], "X"),
    "inverse": (["X"], "X"),
    "normalise": (["X"], "X"),
    "slerp": (["X", "X", "fraction"], "X"),
    "between": (["direction", "direction"], "X"),
    "integrate": (["X", "vector", "fraction"], "X"),
    "rotate": (["X", "vector"], "vector"),
    "apply": (["X", "vector"], "vector"),
    "distance": (["X", "X"], "angle"),
    "minus": (["X", "X"], "rotvec"),
    "rate": (["X", "vector"], "derivative"),
    "omega": (["X", "vector"], "derivative"),
    "jacobian": (["X"], "derivative"),
    "jacobian_inverse": (["X"], "derivative"),
}
_ROTATIONS = ("quat", "matrix", "euler", "axis_angle", "rotvec", "mrp", "gibbs")
MEASURABLE = (*_ROTATIONS, "vector", "angle")  # results whose error is an angle


def signature(operation):
    """Returns what an operation takes and gives, as keys of SHAPES; None if we do not know it."""
    form = next((form for form in SHAPES if operation.startswith(f"{form}_")), None)
    action = operation.removeprefix(f"{form}_")
    if form and action.removeprefix("to_") in SHAPES and action.startswith("to_"):
        return [form], action.removeprefix("to_")
    if form is None or action not in _OPERATIONS:
        return None
    takes, gives = _OPERATIONS[action]
    return [form if part == "X" else part for part in takes], form if gives == "X" else gives


def inputs(operation, convention, rotations, rng):
    """Returns a flat row of arguments for each rotation. A second rotation is another of them."""
    columns = []
    for part in signature(operation)[0]:
        numbers = _numbers(part, convention["input_form"] or "", rotations, rng)
        columns.append(np.reshape(numbers, (len(rotations), -1)))
        rotations = rotations[np.roll(np.arange(len(rotations)), 1)]
    rows = np.hstack(columns)
    if operation.endswith("_normalise"):
        rows *= rng.uniform(0.8, 1.25, (len(rows), 1))
    return rows


def _numbers(part, form, rotations, rng):
    """Spells rotations as one argument. Any order of the numbers would be as good an input."""
    count, degrees = len(rotations), "deg" in form
    vectors = rng.normal(size=(count, 3))
    rotvecs = rotations.as_rotvec()
    angles = rotations.magnitude()[:, np.newaxis]
    axes = np.where(angles > 0, rotvecs / np.where(angles > 0, angles, 1), [1, 0, 0])
    poses = RigidTransform.from_components(vectors, rotations).as_matrix()
    return {
        "quat": rotations.as_quat(),
        "matrix": rotations.as_matrix(),
        "euler": rotations.as_euler("xyz", degrees, suppress_warnings=True),
        "axis_angle": np.hstack([axes, np.degrees(angles) if degrees else angles]),
        "rotvec": rotations.as_rotvec(degrees),
        "mrp": rotations.as_mrp(),
        "gibbs": axes * np.tan(angles / 2),
        "sixd": rotations.as_matrix()[:, :2],
        "pose": poses.transpose(0, 2, 1) if "rows" in form else poses,
        "twist": np.hstack([rotvecs, vectors]),
        "vector": vectors,
        "direction": rotations.apply([1, 0, 0]),
        "fraction": rng.uniform(size=count),
    }[part]


def angle_between(gives, convention, before, after):
    """Returns how far a changed result is from the untouched one, in radians.

    It is infinite if the changed result is invalid, and NaN if the untouched one is.
    """
    first, second = (_read(gives, convention, numbers) for numbers in (before, after))
    if first is None:
        return np.nan
    if second is None:
        return np.inf
    if gives == "vector":  # the chord over the radius is the angle, as long as that is small
        return np.linalg.norm(second - first) / np.linalg.norm(first)
    if gives == "angle":
        return abs(second - first)
    return (first.inv() * second).magnitude()


def _read(gives, convention, numbers):
    """Returns the rotation, vector or angle that a result stands for; None if it is none."""
    if gives == "matrix" and len(numbers) == 16:
        numbers = numbers.reshape(4, 4)[:3, :3].ravel()
    if len(numbers) != size(SHAPES[gives]) or not np.isfinite(numbers).all():
        return None
    unit = np.pi / 180 if convention["unit"] == "deg" else 1
    if gives == "vector":
        return numbers
    if gives == "angle":
        return numbers[0] * unit * (2 if convention["angle"] == "half" else 1)
    unit = np.pi / 180 if "deg" in (convention["output_form"] or "") else 1
    return _rotation(gives, numbers, unit, convention["euler"])


def _rotation(form, numbers, unit, euler_formula):
    """Reads a rotation. The order of a quaternion, or a transpose, changes no angle between two."""
    if form == "quat":
        return Rotation.from_quat(numbers) if _is_unit(numbers) else None
    if form == "matrix":
        matrix = numbers.reshape(3, 3)
        is_orthogonal = np.abs(matrix @ matrix.T - np.eye(3)).max() <= OFF
        return Rotation.from_matrix(matrix) if is_orthogonal and np.linalg.det(matrix) > 0 else None
    if form == "euler":
        turns = re.findall(r"R([xyz])\((-?)a(\d)\)", euler_formula)
        angles = [(-unit if sign else unit) * numbers[int(n)] for _, sign, n in turns]
        return Rotation.from_euler("".join(axis for axis, _, _ in turns).upper(), angles)
    if form == "axis_angle":
        axis, angle = numbers[:3], numbers[3] * unit
        return Rotation.from_rotvec(axis / np.linalg.norm(axis) * angle) if _is_unit(axis) else None
    if form == "rotvec":
        return Rotation.from_rotvec(numbers * unit)
    return Rotation.from_mrp(numbers) if form == "mrp" else Rotation.from_quat([*numbers, 1])


def _is_unit(numbers):
    return abs(np.linalg.norm(numbers) - 1) <= OFF


def size(shapes):
    return sum(int(np.prod(shape)) for shape in shapes)
