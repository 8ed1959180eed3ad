"""Everything that a reproducer is written from, and the literals of its two languages."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ..subjects.link import excerpt
from ..subjects.model import FunctionInfo, Origin, SubjectInfo
from .claim import Claim

# A reproducer's clock also runs while the library is imported.
_STARTUP_SECONDS = 3
_COMPLAINTS = {
    "wrong_rotation": "returns a different rotation",
    "precision_loss": "loses precision",
    "not_a_rotation": "returns something that is no rotation",
    "exception": "raises an exception",
    "crash": "crashes",
    "timeout": "does not return",
    "mutation": "changes its argument",
    "prints": "writes to standard output",
    "array_handling": "mishandles {mode} input",
    "batch_mismatch": "fails on a batch, though not on its rows",
    "bad_gradient": "has a bad gradient",
    "convention_mismatch": "does not follow the declared convention",
}


@dataclass(frozen=True)
class Scene:
    subject: SubjectInfo
    function: FunctionInfo
    sequence: str | None
    claim: Claim

    @property
    def origin(self) -> Origin:
        return self.function.origin or self.subject.origin

    @property
    def title(self) -> str:
        name = " ".join(filter(None, (self.subject.name, self.subject.version)))
        complaint = _COMPLAINTS[self.claim.kind].format(mode=self.claim.mode)
        return excerpt(f"{name}: {self.function.name} {complaint}.")

    @property
    def patience(self) -> str:
        return f"{self.origin.timeout + _STARTUP_SECONDS:g}"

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
    def is_excerpted(self) -> bool:
        """Whether the adapter is ours, so that the program holds its function's text."""
        return self.origin.is_builtin or bool(self.origin.source)

    @property
    def references(self) -> list[list[float]] | None:
        """For each row, what the result is held against: the right answer, or u and v."""
        claim = self.claim
        if claim.expected is None and not claim.lands:
            return None
        rows = self.inputs if claim.lands else np.asarray(claim.expected)
        references: list[list[float]] = rows.reshape(len(self.inputs), -1).tolist()
        return references


def python_text(text: str) -> str:
    """A string literal with no single quote, so that it may stand inside r'''...'''."""
    escaped = text.encode("unicode_escape").decode()
    return '"' + escaped.replace('"', '\\"').replace("'", "\\x27") + '"'


def javascript_json(source: str) -> str:
    """JSON that may stand inside a raw template literal."""
    return source.replace("`", "\\u0060").replace("$", "\\u0024")


def javascript_text(text: str) -> str:
    return javascript_json(json.dumps(text))


def python_numbers(numbers: Any) -> str:
    """Nested lists of floats, exactly."""
    return repr(numbers).replace("nan", "math.nan").replace("inf", "math.inf")


def javascript_numbers(numbers: Any) -> str:
    return json.dumps(numbers)


def paragraphs(*parts: str, gap: int = 1) -> str:
    return ("\n" * (gap + 1)).join(filter(None, (part.strip("\n") for part in parts))) + "\n"
