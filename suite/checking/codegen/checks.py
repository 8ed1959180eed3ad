"""Writes the `check` function of a reproducer, which compares rotations and not components."""

import math
import textwrap

from ...model import snippets
from ...model.operations import Signature
from ...model.snippets import Check, Code
from ..plans.reproductions import Claim, Reproduction
from .layout import paragraphs


def check_source(scene: Reproduction, language: str) -> str:
    """Defines `check(got, expected)`, or `check(got)` if there is nothing to compare with."""
    if not scene.claim.checks_result:
        return ""
    claim, operation = scene.claim, scene.function.operation
    check = operation.check(Signature(operation, None, claim.target, claim.variant), claim.lands)
    helpers, steps = _pieces(scene, check)
    is_python = language == "python"
    values = _values(scene, check, is_python)
    helper, *body = (
        getattr(code, language).strip("\n").format_map(values) for code in (helpers, *steps)
    )
    text = textwrap.indent("\n".join(filter(None, body)), "    " if is_python else "  ")
    parameters = "got, expected" if scene.references else "got"
    if is_python:
        return paragraphs(helper, f"def check({parameters}):\n{text}", gap=2)
    return paragraphs(helper, f"function check({parameters}) {{\n{text}\n}}")


def _pieces(scene: Reproduction, check: Check) -> tuple[Code, list[Code]]:
    """The helper functions, and the steps of the check."""
    validity = [snippets.FINITE, check.validity]
    if scene.claim.length and scene.function.operation.gives.unit_columns:
        validity.append(snippets.UNIT_LENGTH)
    if not scene.references:
        return check.helpers, validity
    shown = [] if scene.claim.lands else [snippets.SHOW]
    helpers = Code(*(f"{a}\n{b}" for a, b in zip(check.helpers, check.reader, strict=True)))
    return helpers, [*shown, *validity, *check.measure, snippets.VERDICT]


def _values(scene: Reproduction, check: Check, is_python: bool) -> dict[str, object]:
    claim = scene.claim
    degrees = claim.target and claim.target.degrees
    pi, spread = ("math.pi", "*") if is_python else ("Math.PI", "...")
    as_quaternion = f"to_quaternion({spread}{{}})" if check.reader.python else "{}"
    return {
        "size": scene.function.operation.output_size,
        "limit": float(claim.limit),
        "shape": float(claim.shape_limit),
        "unit_size": (scene.function.operation.gives.unit_columns or slice(0)).stop,
        "zero": float(claim.zero_angle),
        "unit": f" {scene.function.operation.error_unit}",
        "scales": _scales(claim),
        "half": f"{pi} / 360" if degrees else "0.5",
        "turn": "360" if degrees else f"2 * {pi}",
        "got": as_quaternion.format("got"),
        "expected": as_quaternion.format("expected"),
        **check.values,
    }


def _scales(claim: Claim) -> list[list[float]]:
    """What the error of each number is relative to: unless the claim says, its row's length."""
    if claim.scales is not None:
        return [list(map(float, row)) for row in claim.scales]
    if claim.expected is None:
        return []
    return [[math.hypot(*row) or 1.0] * len(row) for row in claim.expected]
