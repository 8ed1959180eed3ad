"""X_inverse(x): the rotation that undoes x."""

from collections.abc import Sequence
from typing import Any

from .... import oracle
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .. import spelling
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..sampler import ProbeRows, Sampler
from ..truth import Truth
from .base import Operation
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes
from .parts.wording import OperationWording


class _Probes(OperationProbes):
    takes_any_case = True

    def hard(self, sampler: Sampler) -> ProbeRows:
        """Probe the gimbal lock of the result too, which lies elsewhere than that of the input."""
        drawn, form = sampler.rotations(), sampler.form
        if sampler.options.lock:
            chosen = sampler.chance(0.5) & ~form.representation.ranges.is_outside(form, drawn.rows)
            drawn.rows[chosen] = spelling.inverses(form, drawn.rows[chosen])
        return drawn


class _Landmarks(Landmarks):
    def locking_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        return [truth.result, truth.arguments[0]]


class Inverse(Operation):
    verb = "inverse"
    names = NamePatterns(
        r"inv|inverse|inverted|invert|conj|conjugate|conjugated|conjugation",
        vague=r"reciprocal|transposed?|neg|reversed?",
    )
    wording = OperationWording(given="{one}", result="its inverse")
    probes = _Probes()
    landmarks = _Landmarks()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        return oracle.inverse(*arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return quat.conjugate(*arguments)
