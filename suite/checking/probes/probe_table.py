"""A table of inputs, and what decides its content."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ....oracle import EulerFormula
from ...base.arrays import Bools, Floats, Ints
from ...bulk import blocks
from ...model.choices import Choices
from ...model.forms import Form
from ...model.operations import Operation, Signature
from ...model.sampling.regions import Region
from ...model.sampling.rotations import RegionOptions
from ...model.truth import Truth, evaluate
from ...model.widths import Width


@dataclass(frozen=True)
class Layout:
    """What decides a function's probes. Equal layouts share them, and their exact results."""

    operation: Operation  # every conversion from one representation counts as the same
    source: Form | None
    options: RegionOptions
    choices: Choices = field(hash=False)

    @classmethod
    def of(cls, signature: Signature, width: Width) -> "Layout":
        problem, formula = signature.problem, signature.euler
        options = RegionOptions(width, EulerFormula(formula.axes) if formula else None)
        return cls(problem.operation, signature.source, options, signature.choices)


@dataclass
class Probes:
    """One flat row of `inputs` per probe. Cases come first, and `case_ids` names those rows."""

    inputs: Floats
    regions: Ints
    noisy: Bools  # a few ulp off, not correctly rounded
    case_ids: tuple[str, ...] = ()
    _truths: list[Truth] = field(default_factory=list, repr=False)

    @classmethod
    def of(cls, inputs: Floats, region: Region, case_ids: tuple[str, ...] = ()) -> "Probes":
        regions = np.full(len(inputs), region, np.uint8)
        return cls(inputs, regions, np.zeros(len(inputs), bool), case_ids)

    @classmethod
    def joined(cls, parts: Sequence["Probes"]) -> "Probes":
        return cls(
            np.concatenate([part.inputs for part in parts]),
            np.concatenate([part.regions for part in parts]),
            np.concatenate([part.noisy for part in parts]),
            parts[0].case_ids,
        )

    def __len__(self) -> int:
        return len(self.inputs)

    def __getitem__(self, rows: slice | Ints | Bools) -> "Probes":
        return Probes(self.inputs[rows], self.regions[rows], self.noisy[rows])

    def only(self, rows: Ints) -> "Probes":
        """Return these rows, in their order, with the names of the cases among them."""
        named = rows[rows < len(self.case_ids)].tolist()
        return replace(self[rows], case_ids=tuple(self.case_ids[n] for n in named), _truths=[])

    def truth_of(self, signature: Signature, rows: Ints | slice) -> Truth:
        """Return the exact results of some rows, from those at hand if they are one block."""
        if len(self._truths) == 1:
            return self._truths[0][rows]
        return evaluate(signature, self.inputs[rows])

    def truths(self, signature: Signature) -> list[Truth]:
        """Return the exact results block by block, computed once for all of this layout."""
        if not self._truths:
            self._truths = [evaluate(signature, self.inputs[rows]) for rows in blocks(len(self))]
        return self._truths
