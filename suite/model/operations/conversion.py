"""X_to_Y: the same rotation in another representation."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from ...bulk.quaternions import Columns
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from ..quantities import Quantity
from ..representations import KINDS, REPRESENTATIONS
from .base import Operation
from .parts.probes import AnyCaseProbes
from .parts.wording import OperationWording


@dataclass(frozen=True)
class Conversion(Operation):
    into: str

    verb = "to"
    is_conversion = True
    names = NamePatterns()
    wording = OperationWording()
    probes = AnyCaseProbes()

    @classmethod
    def instances(cls) -> list[Self]:
        """List every pair but Euler to Euler, between which no convention can be detected."""
        return [
            cls(source.name, target.name)
            for source, target in itertools.product(REPRESENTATIONS.values(), repeat=2)
            if not (source.syntax.has_formula and target.syntax.has_formula)
        ]

    @property
    def name(self) -> str:
        return f"{self.kind}_to_{self.into}"

    @property
    def gives(self) -> Quantity:
        return KINDS[self.into]

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        return arguments[0]

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return arguments[0]
