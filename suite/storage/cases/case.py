"""One case."""

from dataclasses import dataclass

from ...model.operations import Signature

EXACT = "exact"


@dataclass(frozen=True)
class Case:
    """An input with its right result. Numbers are flat, in the oracle's exact notation.

    `input` has `binary` applied already: such numbers are hex floats. A formula case has no
    signature and is never sent to a subject; `arguments` is its input as the formula takes it.
    """

    id: str
    signature: Signature | None
    input: tuple[str, ...]
    source: str
    why: str
    expected: tuple[str, ...] = ()
    precision: str = EXACT
    unique: bool = True
    binary: str | None = None
    formula: str | None = None
    arguments: tuple[str | tuple[str, ...], ...] = ()
    printed: tuple[str, ...] = ()
    erratum: str | None = None
    region: str | None = None
    file: str = ""
    line: int = 0
