"""Poses as 4x4 matrices, row by row, that act on column vectors or on row vectors."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar

from ....oracle import OracleError
from ....oracle.notation import Number, exact
from ..late import Bools, Floats, Form, np
from ..limits import Limits
from ..snippets import Check, Code
from .matrix import REPRESENTATION as MATRIX
from .rigid import RigidMotion
from .words import pick

_BORDER = (0, 0, 0, 1)  # the last row, on column vectors
_BORDER_SLACK = 0.05  # what rounding may leave in it; beyond that, the layout was mistaken
_HAS_BORDER = Code(
    """
border = [got[n] - x for n, x in zip({border}, (0, 0, 0, 1))]
assert max(map(abs, border)) <= {shape}, "its border is not 0, 0, 0, 1"
""",
    """
const border = {border}.map((n, i) => Math.abs(got[n] - (i === 3)));
assert(Math.max(...border) <= {shape}, "its border is not 0, 0, 0, 1");
""",
)


class PoseMatrix(RigidMotion):
    name, noun, letter = "pose", "pose", "t"
    called = (
        r"poses?(3d?)?|se3|isometry(3[df]?)?|rigid(body)?(transform(ation)?|motion)s?"
        r"|(homogeneous)?transform(ation)?s?(matrix)?|homogeneous(matrix)?|tr(ans?)?|tform"
    )
    vaguely_called = r"tr(ans?)?|t(rans)?form(ation)?s?(matrix)?|poses?(3d?)?|homogeneous(matrix)?"
    one, several = "a pose", "poses"
    shapes = ((4, 4),)
    columns = tuple(f"m{row}{column}" for row in range(4) for column in range(4))
    orders: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "rows": tuple(f"m{row}{column}" for column in range(4) for row in range(4))
    }
    shows_order = True
    turn, turn_columns, shift_columns = MATRIX, (0, 1, 2, 4, 5, 6, 8, 9, 10), (3, 7, 11)
    identity = (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, *_BORDER)
    samples = tuple(
        (*m[:3], x, *m[3:6], y, *m[6:], z, *_BORDER)
        for m, (x, y, z) in zip(MATRIX.samples, ((1, 2, -1), (-2, 0.5, 1)), strict=True)
    )
    beyond = None
    length_words = "a pose with a rotation", "orthogonal"
    radians_per_step = MATRIX.radians_per_step

    def choose(self, words: list[str]) -> dict[str, Any]:
        order = pick(words, ("columns", "rows"))
        return super().choose(words) | {"order": order if order in self.orders else None}

    def describe(self, form: Form) -> str:
        return f"row-major {self.summary(form)}"

    def summary(self, form: Form) -> str:
        line = "row" if form.order else "column"
        return f"4x4 matrix on {line} vectors, with the translation in the last {line}"

    def order_mismatch(self, found: Form, claim: Form) -> tuple[str, str]:
        has, wants = ("row", "column") if found.order else ("column", "row")
        return (
            f"poses act on {has} vectors, but {wants} vectors were declared",
            f"transpose the matrix; or declare {found}",
        )

    def read(self, values: Sequence[Number], form: Form) -> Any:
        border = (exact(value).approximation() for value in values[-4:])
        if max(abs(a - b) for a, b in zip(border, _BORDER, strict=True)) > _BORDER_SLACK:
            last = "column" if form.order else "row"
            raise OracleError(f"the last {last} of {form} must be 0, 0, 0, 1")
        return super().read(values, form)

    def covers(self, values: list[Floats]) -> Bools:
        return super().covers(values) & (_border_gaps(np.array(values).T) <= _BORDER_SLACK)

    def departure(self, rows: Floats) -> Floats:
        return np.maximum(super().departure(rows), _border_gaps(rows))

    def flaws(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        gaps = _border_gaps(outputs[:, _border(form)])
        return np.maximum(super().flaws(form, outputs, limits), gaps)

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        border = [output[n] for n in _border(form)]
        if max(abs(Fraction(a) - b) for a, b in zip(border, _BORDER, strict=True)) > limits.shape:
            return f"a matrix whose border is {', '.join(f'{x:.3g}' for x in border)}"
        return super().flaw(form, output, limits)

    def check(self, form: Form) -> Check:
        check = super().check(form)
        return check._replace(
            validity=Code.joined(_HAS_BORDER, check.validity),
            values={**check.values, "border": _border(form)},
        )


def _border(form: Form) -> list[int]:
    return [form.layout.index(n) for n in range(12, 16)]


def _border_gaps(rows: Floats) -> Floats:
    return np.asarray(np.abs(rows[:, -4:] - _BORDER).max(axis=1))


REPRESENTATION = PoseMatrix()
