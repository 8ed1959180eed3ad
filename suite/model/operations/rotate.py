"""X_rotate(x, v): the vector v after the rotation x."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ..quantities import VECTOR, Quantity
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from .measures import GivesNumbers, lengths
from .signature import Signature


class Rotate(GivesNumbers):
    verb = "rotate"
    called = (
        r"(rotate|apply|transform)(v|vec|vec3|vector|point)?s?(by|with)?"
        r"|(rot|prod|mul|mult)(v|vector)|vmul|rot"
    )
    vaguely_called = (
        r"act|action|rotated|unrotate|xform|rotvec|rodrigues|mul(t(iply)?)?|prod(uct)?|times|dot"
    )
    letters: ClassVar[Sequence[str]] = "qv"
    is_oriented = turns_vectors = True
    error_unit = "of the vector's length"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, VECTOR

    @property
    def gives(self) -> Quantity:
        return VECTOR

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.one} q and a vector v"
        return given, "v turned by the rotation that q describes"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        return oracle.rotate(arguments[0], arguments[1], digits)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return quat.rotate(*arguments)

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        return lengths(inputs[:, self.slices[1]])[:, None]

    def probes(self, sampler: Sampler) -> Drawn:
        turn = sampler.rotations()
        return turn._replace(rows=np.hstack([turn.rows, sampler.vectors()]))

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        return [spell(hard), rounded(quat.matrix(other)[2::3])]
