"""Forms: how numbers spell a rotation, such as `quat:xyzw` or `euler:zyx,intrinsic,deg`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ... import oracle
from ...oracle import Answer, EulerFormula, OracleError, Rotation
from ...oracle.euler_formula import AXIS_NAMES, all_formulas
from ...oracle.notation import Number
from ...oracle.precision import DEFAULT_DIGITS
from ..base.errors import UsageError, did_you_mean
from .representations import REPRESENTATIONS, Representation

QUAT_ORDERS = ("wxyz", "xyzw")
_FRAMES = {"intrinsic": EulerFormula.intrinsic, "extrinsic": EulerFormula.extrinsic}


@dataclass(frozen=True)
class Form:
    """A representation with every choice made. `passive`: the numbers describe the inverse."""

    kind: str
    quat_order: str | None = None
    euler: EulerFormula | None = None
    degrees: bool = False
    passive: bool = False

    @property
    def representation(self) -> Representation:
        return REPRESENTATIONS[self.kind]

    @property
    def size(self) -> int:
        return self.representation.size

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the numbers, in this form's order."""
        return tuple(self.quat_order or self.representation.columns)

    @property
    def layout(self) -> tuple[int, ...]:
        """For each of this form's numbers, its place in the canonical order."""
        return tuple(map(self.representation.columns.index, self.columns))

    @property
    def unit(self) -> str | None:
        if not self.representation.angle_columns:
            return None
        return "deg" if self.degrees else "rad"

    def inverted(self) -> "Form":
        """The form in which the same numbers mean the inverse. An Euler formula absorbs it."""
        if self.euler and not self.passive:
            return replace(self, euler=self.euler.inverse())
        return replace(self, passive=not self.passive)

    def folded(self) -> "Form":
        """The same meaning, with `passive` written into the Euler formula if there is one."""
        return replace(self, passive=False).inverted() if self.passive else self

    def read(self, values: Sequence[Number]) -> Rotation:
        """The exact rotation that `values` spell."""
        if len(values) != self.size:
            raise OracleError(
                f"{self} takes {self.size} numbers ({', '.join(self.columns)}), not {len(values)}"
            )
        canonical = [values[self.layout.index(n)] for n in range(self.size)]
        rotation = self.representation.read(canonical, **self._choices())
        return oracle.inverse(rotation) if self.passive else rotation

    def write(self, rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
        """The canonical spelling of `rotation` in this form."""
        rotation = oracle.inverse(rotation) if self.passive else rotation
        answer = self.representation.write(rotation, digits=digits, **self._choices())
        return Answer(tuple(answer.values[n] for n in self.layout), answer.unique)

    def _choices(self) -> dict[str, Any]:
        choices: dict[str, Any] = {"formula": self.euler} if self.euler else {}
        return choices | ({"degrees": self.degrees} if self.unit else {})

    def describe(self) -> str:
        """The form in plain words."""
        parts = [self.representation.noun]
        if self.quat_order:
            parts = [f"Hamilton quaternion {', '.join(self.quat_order)}"]
        elif self.euler:
            names = " = ".join(usual_names(self.euler)[:2])
            parts = [f"Euler angles {self.euler}" + (f" ({names})" if names else "")]
        elif self.kind == "matrix":
            parts = ["row-major matrix on column vectors"]
        if self.unit:
            parts.append("degrees" if self.degrees else "radians")
        parts.append("passive (the inverse rotation)" if self.passive else "active")
        return "; ".join(parts)

    def __str__(self) -> str:
        words = [_euler_words(self.euler) if self.euler else self.quat_order]
        words += ["deg" * self.degrees, "passive" * self.passive]
        return f"{self.kind}:{','.join(filter(None, words))}".rstrip(":")


CANONICAL_QUAT = Form("quat", "wxyz")


def parse_form(text: str) -> Form:
    """Reads a form; raises `UsageError` with the choices if it is incomplete or unknown."""
    kind, *words = re.findall("[^:,]+", "".join(text.lower().split())) or [""]
    kind = kind.replace("-", "_")
    if kind not in REPRESENTATIONS:
        raise UsageError(
            f"unknown form {text!r}: it must begin with one of {', '.join(REPRESENTATIONS)}."
            + did_you_mean(kind, REPRESENTATIONS)
        )
    try:
        return _build(kind, words)
    except (OracleError, UsageError) as error:
        raise UsageError(f"form {text!r}: {error}") from None


@cache
def all_forms(kind: str) -> tuple[Form, ...]:
    """Every spelling of a representation, inversion aside; the commonest first."""
    orders = QUAT_ORDERS if kind == "quat" else (None,)
    formulas = all_formulas() if kind == "euler" else (None,)
    units = (False, True) if REPRESENTATIONS[kind].angle_columns else (False,)
    return tuple(Form(kind, o, f, unit) for unit in units for o in orders for f in formulas)


def usual_names(formula: EulerFormula) -> list[str]:
    """What people call a formula, the plainest name first; none if its signs are mixed."""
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


def _euler_words(formula: EulerFormula) -> str:
    letters = "".join(AXIS_NAMES[axis] for axis in formula.axes)
    if formula == EulerFormula.intrinsic(letters):
        return f"{letters},intrinsic"
    if formula == EulerFormula.extrinsic(letters[::-1]):
        return f"{letters[::-1]},extrinsic"
    return str(formula)


def _build(kind: str, words: list[str]) -> Form:
    """Consumes `words`; any that is left over is an error."""
    has_unit = bool(REPRESENTATIONS[kind].angle_columns)
    passive = _pick(words, ("active", "passive")) == "passive"
    degrees = has_unit and _pick(words, ("rad", "deg")) == "deg"
    order = _pick(words, QUAT_ORDERS) if kind == "quat" else None
    if kind == "quat" and not order:
        raise UsageError("say where the scalar goes: quat:wxyz or quat:xyzw")
    formula = _formula(words) if kind == "euler" else None
    if words:
        known = "passive, active" + (", deg, rad" if has_unit else "")
        raise UsageError(f"{kind} does not take {words[0]!r}; the optional words are {known}")
    return Form(kind, order, formula, degrees, passive)


def _pick(words: list[str], choices: Sequence[str]) -> str | None:
    found = sorted({word for word in words if word in choices})
    if len(found) > 1:
        raise UsageError(f"it cannot be both {' and '.join(found)}")
    words[:] = [word for word in words if word not in choices]
    return found[0] if found else None


def _formula(words: list[str]) -> EulerFormula:
    frame = _pick(words, tuple(_FRAMES))
    axes = words.pop(0) if words else ""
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
    return _FRAMES[frame](axes)
