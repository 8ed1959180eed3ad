"""X_inverse(x): the rotation that undoes x."""

from collections.abc import Sequence
from typing import Any

from .... import oracle
from ....oracle import Rotation
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .measures import GivesRotation
from .signature import Signature


class Inverse(GivesRotation):
    verb = "inverse"
    called = r"inv|inverse|invert|conj|conjugate"
    takes_any_case = True

    def describe(self) -> tuple[str, str]:
        return self.representation.one, "its inverse"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        return oracle.inverse(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return quat.conjugate(*arguments)
