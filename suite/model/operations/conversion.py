"""X_to_Y: the same rotation in another representation."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from ...bulk.quaternions import Columns
from ..quantities import Quantity
from ..representations import KINDS, REPRESENTATIONS
from .measures import GivesRotation

if TYPE_CHECKING:
    from .signature import Signature


@dataclass(frozen=True)
class Conversion(GivesRotation):
    into: str

    verb = "to"
    is_conversion = takes_any_case = True

    @classmethod
    def members(cls) -> Iterator[Self]:
        """No convention can be detected between two formulas, so no subject offers that."""
        for source, target in itertools.product(REPRESENTATIONS.values(), repeat=2):
            if not (source.formulas()[0] and target.formulas()[0]):
                yield cls(source.name, target.name)

    @property
    def name(self) -> str:
        return f"{self.kind}_to_{self.into}"

    @property
    def gives(self) -> Quantity:
        return KINDS[self.into]

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Any:
        return arguments[0]

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return arguments[0]
