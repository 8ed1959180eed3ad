"""Writes the `check` function of a reproducer, which compares rotations and not components."""

import textwrap

from ...model.forms import Form
from . import snippets
from .scene import Scene, paragraphs
from .snippets import Code


def check_source(scene: Scene, language: str) -> str:
    """Defines `check(got, expected)`, or `check(got)` if there is nothing to compare with."""
    if not scene.claim.checks_result:
        return ""
    helpers, steps = _pieces(scene)
    is_python = language == "python"
    values = _values(scene, is_python)
    helper, *body = (
        getattr(code, language).strip("\n").format_map(values) for code in (helpers, *steps)
    )
    text = textwrap.indent("\n".join(filter(None, body)), "    " if is_python else "  ")
    parameters = "got, expected" if scene.references else "got"
    if is_python:
        return paragraphs(helper, f"def check({parameters}):\n{text}", gap=2)
    return paragraphs(helper, f"function check({parameters}) {{\n{text}\n}}")


def _pieces(scene: Scene) -> tuple[Code, list[Code]]:
    """The helper functions, and the steps of the check."""
    claim = scene.claim
    kind = claim.target.kind if claim.target else scene.function.operation.result
    validity = [snippets.FINITE, snippets.SHAPES.get(kind, snippets.NOTHING)]
    if claim.lands:
        return snippets.VECTOR_HELPERS, [*validity, snippets.LANDING_ERROR, snippets.VERDICT]
    helpers = snippets.VECTOR_HELPERS if kind == "matrix" else snippets.NOTHING
    if not scene.references:
        return helpers, validity
    error = {
        "vector": [snippets.VECTOR_ERROR],
        "matrix": [snippets.MATRIX_ERROR],
        "axis_angle": [snippets.ANY_AXIS, snippets.QUATERNION_ERROR],
    }.get(kind, [snippets.QUATERNION_ERROR])
    return snippets.TO_QUATERNION.get(kind, helpers), [
        snippets.SHOW,
        *validity,
        *error,
        snippets.VERDICT,
    ]


def _values(scene: Scene, is_python: bool) -> dict[str, object]:
    claim = scene.claim
    form = claim.target or Form("vector")
    pi, spread = ("math.pi", "*") if is_python else ("Math.PI", "...")
    as_quaternion = "{}" if form.kind == "quat" else f"to_quaternion({spread}{{}})"
    return {
        "size": scene.function.operation.output_size,
        "limit": float(claim.limit),
        "shape": float(claim.shape_limit),
        "zero": float(claim.zero_angle),
        "unit": " rad" if claim.target else " of its length",
        "half": f"{pi} / 360" if form.degrees else "0.5",
        "turn": "360" if form.degrees else f"2 * {pi}",
        "got": as_quaternion.format("got"),
        "expected": as_quaternion.format("expected"),
        "order": ", ".join(form.quat_order or ""),
        "sign": "-" if form.passive else "+",
        "formula": f"{form.euler}, with x, y, z as 0, 1, 2",
        "factors": _factors(form),
    }


def _factors(form: Form) -> str:
    if not (formula := form.euler):
        return ""
    parts = zip(formula.axes, formula.signs, formula.arguments, strict=True)
    return "[" + ", ".join(f"[{i}, {'-' * (sign < 0)}a{n}]" for i, sign, n in parts) + "]"
