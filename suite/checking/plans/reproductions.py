"""Everything that a reproducer is written from."""

import math
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...bulk.matrices import MAX_SKEW
from ...model.forms import Form
from ...model.widths import FLOAT64
from .adapters import AdapterFunction
from .functions import FunctionInfo, Mode

# A reproducer's clock also runs while the library is imported.
_STARTUP_SECONDS = 3
_COMPLAINTS = {
    "wrong_rotation": "returns a different rotation",
    "no_convention": "is wrong under the convention that comes nearest",
    "precision_loss": "loses precision",
    "not_a_rotation": "returns something that is no rotation",
    "exception": "raises an exception",
    "crash": "crashes",
    "timeout": "does not return",
    "mutation": "changes its argument",
    "shared_result": "returns a result that its next call overwrites",
    "prints": "writes to standard output",
    "array_handling": "mishandles {mode} input",
    "batch_mismatch": "fails on a batch, though not on its rows",
    "bad_gradient": "has a bad gradient",
    "convention_mismatch": "does not follow the declared convention",
}


@dataclass(frozen=True)
class Slope:
    """The true derivative along one direction."""

    direction: Floats
    spellings: Floats  # pairs of a right result and its rates


@dataclass(frozen=True)
class Claim:
    """What a reproducer shows. `kind` is the finding's."""

    kind: str
    inputs: Floats  # rows; one row except in mode "whole"
    target: Form | None  # the form of the result; None means a vector
    expected: Floats | None  # the right answer for each row, in the target form
    limit: float  # radians, or the relative error of a vector
    mode: Mode = "plain"
    lands: bool = False  # the result is held against the inputs, as where u must land on v
    length: float | None = None  # how far from its proper length the result may be, if stricter
    scales: Floats | None = None  # what the error of each expected number is relative to
    slope: Slope | None = None  # of a bad gradient; `limit` is then for its rates

    @property
    def checks_result(self) -> bool:
        """Whether the result matters: a mutation or a print is mended even if that is wrong."""
        return self.kind not in ("mutation", "prints") and self.mode != "late"

    @property
    def shape_limit(self) -> float:
        """How far a quaternion may be from unit length, or a matrix from orthogonal."""
        return self.length or min(max(self.limit, FLOAT64.wrong), MAX_SKEW)

    @property
    def zero_angle(self) -> float:
        """The angle up to which any finite axis will do."""
        is_upper_line = self.kind in ("wrong_rotation", "no_convention")
        return min(self.limit, self.shape_limit) if is_upper_line else self.shape_limit


@dataclass(frozen=True)
class Reproduction:
    subject: str  # its name and version, fit to be shown
    function: FunctionInfo
    sequence: str | None
    claim: Claim
    timeout: float
    written: AdapterFunction | None = None  # if discovery found the call

    @property
    def title(self) -> str:
        complaint = _COMPLAINTS[self.claim.kind].format(mode=self.claim.mode)
        return f"{self.subject} {complaint}."

    @property
    def patience(self) -> str:
        return f"{self.timeout + _STARTUP_SECONDS:g}"

    @property
    def sequence_index(self) -> int:
        return self.function.sequences.index(self.sequence)

    @property
    def inputs(self) -> Floats:
        return np.reshape(self.claim.inputs, (-1, self.function.operation.input_size))

    @property
    def arguments(self) -> list[Floats]:
        """One array for each argument, with a leading axis."""
        shapes = self.function.operation.shapes
        parts = np.split(self.inputs, np.cumsum(list(map(math.prod, shapes)))[:-1], axis=1)
        return [part.reshape(-1, *shape) for part, shape in zip(parts, shapes, strict=True)]

    @property
    def references(self) -> list[list[float]] | None:
        """For each row, what the result is held against: the right answer, or u and v."""
        claim = self.claim
        if claim.expected is None and not claim.lands:
            return None
        rows = self.inputs if claim.lands else np.asarray(claim.expected)
        references: list[list[float]] = rows.reshape(len(self.inputs), -1).tolist()
        return references
