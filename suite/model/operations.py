"""The operations that a subject may offer: their arguments, result and exact meaning."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ... import oracle
from ...oracle import Answer, EulerFormula, OracleError, Rotation
from ...oracle.notation import Number
from ...oracle.precision import DEFAULT_DIGITS
from .forms import Form
from .representations import REPRESENTATIONS

# Every kind of argument or result, with the shapes in which an adapter sees it.
SHAPES: dict[str, tuple[tuple[int, ...], ...]] = {
    **{kind: representation.shapes for kind, representation in REPRESENTATIONS.items()},
    "vector": ((3,),),
    "scalar": ((),),
}


def size_of(kind: str) -> int:
    return sum(map(math.prod, SHAPES[kind]))


@dataclass(frozen=True)
class Operation:
    """`exact` maps the arguments to a `Rotation`, or, given `digits` too, to a vector."""

    name: str
    arguments: tuple[str, ...]
    result: str
    exact: Callable[..., Any]
    is_conversion: bool = False

    @property
    def source_kind(self) -> str | None:
        """The representation of the rotations that go in, if any do."""
        return self.arguments[0] if self.arguments[0] in REPRESENTATIONS else None

    @property
    def target_kind(self) -> str | None:
        """The representation of the result, if it is a rotation."""
        return self.result if self.result in REPRESENTATIONS else None

    @property
    def keeps_angle(self) -> bool:
        """Whether the angle may simply be passed on, so that only its wrapping shows the unit."""
        return {self.arguments[0], self.result} <= {"axis_angle", "rotvec"}

    @property
    def slices(self) -> list[slice]:
        """Where each argument lies in a flat row of inputs."""
        sizes = [size_of(kind) for kind in self.arguments]
        return [slice(sum(sizes[:n]), sum(sizes[: n + 1])) for n in range(len(sizes))]

    @property
    def input_size(self) -> int:
        return sum(map(size_of, self.arguments))

    @property
    def output_size(self) -> int:
        return size_of(self.result)


def _unchanged(rotation: Rotation) -> Rotation:
    return rotation


def _conversion(source: str, target: str) -> Operation:
    return Operation(f"{source}_to_{target}", (source,), target, _unchanged, is_conversion=True)


# No convention can be detected between Euler angles and Euler angles, so no subject offers that.
_CONVERSIONS = [
    _conversion(source, target)
    for source in REPRESENTATIONS
    for target in REPRESENTATIONS
    if (source, target) != ("euler", "euler")
]
OPERATIONS = {
    operation.name: operation
    for operation in (
        *_CONVERSIONS,
        Operation("quat_multiply", ("quat", "quat"), "quat", oracle.multiply),
        Operation("quat_inverse", ("quat",), "quat", oracle.inverse),
        Operation("quat_rotate", ("quat", "vector"), "vector", oracle.rotate),
        Operation("quat_slerp", ("quat", "quat", "scalar"), "quat", oracle.slerp),
        Operation("quat_between", ("vector", "vector"), "quat", oracle.between),
    )
}


@dataclass(frozen=True)
class Signature:
    """An operation with its conventions fixed: the form of the rotations in, and of the one out.

    A reversed product is `quat_multiply` on passive quaternions.
    """

    operation: Operation
    source: Form | None
    target: Form | None

    @classmethod
    def conversion(cls, source: Form, target: Form) -> "Signature":
        """Any pair of forms, Euler to Euler included."""
        return cls(_conversion(source.kind, target.kind), source, target)

    @classmethod
    def on_quaternions(cls, operation: Operation, form: Form) -> "Signature":
        """One of the operations that are not conversions, with `form` on both sides."""
        source, target = operation.source_kind, operation.target_kind
        return cls(operation, form if source else None, form if target else None)

    @property
    def euler(self) -> EulerFormula | None:
        """The Euler formula whose gimbal lock matters: the result's, or else the input's."""
        forms = [form.folded() for form in (self.target, self.source) if form and form.euler]
        return forms[0].euler if forms else None

    def exact_arguments(self, row: Sequence[Number]) -> list[Any]:
        """A flat row of inputs as the oracle's arguments."""
        operation = self.operation
        if not operation.is_conversion and len(row) != operation.input_size:
            raise OracleError(
                f"{operation.name} takes {operation.input_size} numbers "
                f"({', '.join(operation.arguments)}), not {len(row)}"
            )
        parts = [row] if operation.is_conversion else [row[part] for part in operation.slices]
        return list(map(self._argument, operation.arguments, parts))

    def _argument(self, kind: str, values: Sequence[Number]) -> Any:
        if self.source and kind == self.source.kind:
            return self.source.read(values)
        return values[0] if kind == "scalar" else values

    def exact_rotation(self, row: Sequence[Number]) -> Rotation:
        """The exact result, for an operation whose result is a rotation."""
        rotation: Rotation = self.operation.exact(*self.exact_arguments(row))
        return rotation

    def exact_answer(self, row: Sequence[Number], digits: int = DEFAULT_DIGITS) -> Answer:
        """The exact result as numbers."""
        if self.target:
            return self.target.write(self.exact_rotation(row), digits)
        answer: Answer = self.operation.exact(*self.exact_arguments(row), digits)
        return answer
