"""What a golden file says about itself, in every format."""

from collections.abc import Iterator
from typing import Any

from ...model.operations import Signature
from .model import COMPARISONS, SCHEMA_VERSION, Recipe

# The input and the result of each operation that is not a conversion.
_OPERATIONS = {
    "quat_multiply": ("quaternions a and b", "their product: the rotation b followed by a"),
    "quat_inverse": ("a quaternion", "its inverse"),
    "quat_rotate": ("a quaternion q and a vector v", "v turned by the rotation that q describes"),
    "quat_slerp": ("quaternions a and b and a fraction t", "the point at t of the shorter arc"),
    "quat_between": ("unit vectors u and v", "the shortest turn from u to v"),
}
_RANGES = {
    "quat": "unit length; the first of w, x, y, z that is not zero is positive",
    "matrix": "orthogonal with determinant 1",
    "euler": "outer angles in (-{half}, {half}], the middle one in {middle}; "
    "at gimbal lock the outer angle that is listed last is 0",
    "axis_angle": "a unit axis and an angle in [0, {half}]",
    "rotvec": "length at most {half}",
    "mrp": "length at most 1",
}


def facts(recipe: Recipe, sha256: str) -> dict[str, Any]:
    source, target = recipe.forms
    return {
        "schema": SCHEMA_VERSION,
        "operation": recipe.signature.operation.name,
        "from": str(source),
        "to": str(target),
        "float": recipe.width.name,
        "seed": recipe.seed,
        "count": recipe.count,
        **({"digits": recipe.digits} if recipe.digits else {}),
        "sha256": sha256,
    }


def conventions(recipe: Recipe) -> dict[str, str]:
    """In words, by topic."""
    signature, (source, target) = recipe.signature, recipe.forms
    given, result = source.describe(), target.describe()
    if words := _OPERATIONS.get(signature.operation.name):
        result = words[1] + (f"; {result}" if signature.target else "")
        given = words[0] + (f"; {given}" if signature.source else "")
    return {
        "input": f"{', '.join(input_names(signature))}: {given}",
        "expected": f"{', '.join(output_names(signature))}: {result}",
        **({"ranges": _ranges(recipe)} if signature.target else {}),
        "meaning": "inputs are exact binary numbers; a quaternion or an axis means its "
        "normalisation, and a matrix its nearest rotation",
        "rounding": f"the exact result, rounded once to the nearest {recipe.width.name}",
        "unique": "false where other numbers in the same ranges are as right",
        **{f"compare_{name}": rule for name, rule in COMPARISONS.items()},
    }


def comment_lines(recipe: Recipe, sha256: str) -> Iterator[str]:
    """The header for a format that has only comments to put it in."""
    yield "rotcheck golden vectors"
    for key, value in (facts(recipe, sha256) | conventions(recipe)).items():
        yield f"{key}: {value}"


def input_names(signature: Signature) -> list[str]:
    kinds, source = signature.operation.arguments, signature.source
    if source and len(kinds) == 1:
        return list(source.columns)
    letters = "uv" if not source else "qv" if "vector" in kinds else "abt"
    parts = {"quat": source.columns if source else (), "vector": "xyz", "scalar": [""]}
    return [letters[n] + part for n, kind in enumerate(kinds) for part in parts[kind]]


def output_names(signature: Signature) -> list[str]:
    return list(signature.target.columns if signature.target else "xyz")


def _ranges(recipe: Recipe) -> str:
    target = recipe.forms[1]
    half, quarter = ("180", "90") if target.degrees else ("pi", "pi/2")
    repeats = target.euler and target.euler.repeats_axis
    middle = f"[0, {half}]" if repeats else f"[-{quarter}, {quarter}]"
    return _RANGES[target.kind].format(half=half, middle=middle)
