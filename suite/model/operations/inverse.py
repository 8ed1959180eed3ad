"""X_inverse(x): the rotation that undoes x."""

from collections.abc import Sequence
from typing import Any

from .... import oracle
from ....oracle import Rotation
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..sampling import spelling
from ..sampling.sampler import Drawn, Sampler
from ..truth import Truth
from .measures import GivesRotation
from .signature import Signature


class Inverse(GivesRotation):
    verb = "inverse"
    called = r"inv|inverse|inverted|invert|conj|conjugate|conjugated|conjugation"
    vaguely_called = r"reciprocal|transposed?|neg|reversed?"
    takes_any_case = True

    def describe(self) -> tuple[str, str]:
        return self.representation.one, "its inverse"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        return oracle.inverse(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return quat.conjugate(*arguments)

    def probes(self, sampler: Sampler) -> Drawn:
        """Gimbal lock of the result lies elsewhere than that of the input, so both are probed."""
        drawn = sampler.rotations()
        if sampler.terrain.lock:
            turned = sampler.chance(0.5) & ~self.is_beyond(sampler.form, drawn.rows)
            drawn.rows[turned] = spelling.inverses(sampler.form, drawn.rows[turned])
        return drawn

    def locking(self, truth: Truth) -> list[Columns]:
        return [truth.result, truth.arguments[0]]
