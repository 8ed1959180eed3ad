"""What a golden file holds, in any format."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.errors import UsageError, did_you_mean
from ...model.forms import Form, all_forms, some_forms
from ...model.operations import OPERATIONS, Signature
from ...model.widths import FLOAT64, Width

SCHEMA_VERSION = 1
MAX_COUNT = 10_000_000
MAX_DIGITS = 1000
# How a result may be compared with `expected`. The C header numbers them in this order.
COMPARISONS = {
    "components": "each number is within tolerance, given the canonical ranges",
    "up_to_sign": "each number of q, or of -q, is within tolerance",
    "rotation": "numbers cannot be compared; the rotations are within tolerance radians",
    "either_arc": "as rotation, but the point on the other arc is right too",
    "landing": "any turn that takes u to within tolerance radians of v is right",
}


@dataclass(frozen=True)
class Recipe:
    """The arguments that decide a file's vectors."""

    signature: Signature
    count: int
    seed: int = 0
    width: Width = FLOAT64
    digits: int | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.count <= MAX_COUNT:
            raise UsageError(f"the count must be between 1 and {MAX_COUNT:,}, not {self.count}")
        if self.digits is not None and not 1 <= self.digits <= MAX_DIGITS:
            raise UsageError(f"digits must be between 1 and {MAX_DIGITS:,}, not {self.digits}")
        if not -(2**63) <= self.seed < 2**64:
            raise UsageError("the seed must fit 64 bits")

    @property
    def forms(self) -> tuple[Form, Form]:
        """FROM and TO. An operation other than a conversion has one form, which is both."""
        source, target = self.signature.source, self.signature.target
        any_form = all_forms(self.signature.operation.kind)[0]  # if no rotation goes in or out
        return source or target or any_form, target or source or any_form


def signature_of(operation: str | None, source: Form, target: Form) -> Signature:
    """The named operation in these forms; without a name, the conversion between them."""
    conversion = Signature.conversion(source, target)
    if operation in (None, conversion.operation.name):
        return conversion
    others = [name for name, known in OPERATIONS.items() if not known.is_conversion]
    if operation not in others:
        own = [name for name in others if OPERATIONS[name].kind == source.kind]
        raise UsageError(
            f"the operation must be {conversion.operation.name} or one of {', '.join(own)}, "
            f"not {operation!r}.{did_you_mean(str(operation), own)}"
        )
    named = OPERATIONS[str(operation)]
    if source.kind != named.kind or source != target:
        raise UsageError(f"{operation} takes one form, {some_forms(named.kind)}")
    return Signature.on(named, source)


class Vector(NamedTuple):
    id: str
    region: str
    input: list[float]
    expected: list[float]
    unique: bool
    compare: str
    tolerance: float
    digits: Sequence[str]  # `expected` as decimal text; empty unless asked for


@dataclass(frozen=True, eq=False)
class Vectors:
    """The fields of `Vector` as columns. Numbers of either width are held as float64."""

    ids: Sequence[str]
    regions: Sequence[str]
    inputs: Floats
    expected: Floats
    unique: Bools
    compare: Sequence[str]
    tolerances: Floats
    digits: Sequence[Sequence[str]]

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator[Vector]:
        columns = self.columns().values()
        return map(Vector, *(c.tolist() if isinstance(c, np.ndarray) else c for c in columns))

    def __getitem__(self, rows: slice) -> "Vectors":
        return Vectors(*(column[rows] for column in self.columns().values()))

    def columns(self) -> dict[str, Any]:
        """By the names of `Vector`'s fields."""
        return dict(zip(Vector._fields, vars(self).values(), strict=True))


@dataclass(frozen=True, eq=False)
class Golden:
    """A file as it was read. The recipe and checksum are what it claims."""

    recipe: Recipe
    sha256: str
    vectors: Vectors

    @property
    def is_intact(self) -> bool:
        return str(Checksum(self.vectors)) == self.sha256


class Checksum:
    """Depends on neither the format nor how the vectors are cut into blocks."""

    def __init__(self, *blocks: Vectors) -> None:
        self._numbers, self._words = hashlib.sha256(), hashlib.sha256()
        for block in blocks:
            self.add(block)

    def add(self, block: Vectors) -> None:
        numbers = np.column_stack([block.inputs, block.expected, block.unique, block.tolerances])
        self._numbers.update(numbers.astype("<f8", copy=False).tobytes())
        words = [block.ids, block.regions, block.compare, *zip(*block.digits, strict=True)]
        lines = [*map(" ".join, zip(*words, strict=True)), ""]
        self._words.update("\n".join(lines).encode(errors="replace"))

    def __str__(self) -> str:
        return hashlib.sha256(self._numbers.digest() + self._words.digest()).hexdigest()
