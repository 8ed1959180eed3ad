"""The names of Euler formulas: in the text of a form, and as people say them."""

from ...oracle import EulerFormula
from ...oracle.euler_formula import AXIS_NAMES
from ..base.errors import UsageError

FRAMES = {"intrinsic": EulerFormula.intrinsic, "extrinsic": EulerFormula.extrinsic}


def parse_formula(axes: str, frame: str | None) -> EulerFormula:
    """Read axes such as "zyx" with a key of `FRAMES`, or a product of rotations without one."""
    if "(" in axes:
        if frame:
            raise UsageError(f"a product of rotations is already complete: leave out {frame!r}")
        return EulerFormula.parse(axes)
    if not (axes and frame):
        axes = axes or "zyx"
        raise UsageError(
            f"choose euler:{axes},intrinsic (moving axes), euler:{axes},extrinsic (fixed axes), "
            "or a product such as euler:Rz(a2)Ry(a1)Rx(a0)"
        )
    return FRAMES[frame](axes)


def formula_text(formula: EulerFormula) -> str:
    """Write a formula as a form does: by its axes and frame if possible, or else as a product."""
    letters = "".join(AXIS_NAMES[axis] for axis in formula.axes)
    if formula == EulerFormula.intrinsic(letters):
        return f"{letters},intrinsic"
    if formula == EulerFormula.extrinsic(letters[::-1]):
        return f"{letters[::-1]},extrinsic"
    return str(formula)


def usual_names(formula: EulerFormula) -> list[str]:
    """List what people call a formula, the plainest name first.

    A formula whose signs are mixed has no name.
    """
    if formula.signs == (-1, -1, -1):
        return [f"the inverse of {name}" for name in usual_names(formula.inverse())]
    if formula.signs != (1, 1, 1):
        return []
    letters = "-".join(AXIS_NAMES[axis] for axis in formula.axes)
    intrinsic, extrinsic = f"intrinsic {letters}", f"extrinsic {letters[::-1]}"
    by_order: dict[tuple[int, ...], list[str]] = {
        (0, 1, 2): [intrinsic, f"{extrinsic} with the angles reversed"],
        (2, 1, 0): [extrinsic, f"{intrinsic} with the angles reversed"],
    }
    names = by_order.get(formula.arguments, [])
    if formula.arguments == formula.axes:
        names.append(f"{intrinsic} with the angles listed x, y, z")
    taken = ", ".join(f"a{n}" for n in formula.arguments)
    return names or [f"{intrinsic} with the angles taken as {taken}"]


def named_formula(formula: EulerFormula) -> str:
    """Write a formula as a product, with its plainest name if it has one."""
    return " = ".join([str(formula), *usual_names(formula)[:1]])
