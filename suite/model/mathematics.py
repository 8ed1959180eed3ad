"""The mathematics of an operation: what it takes and gives, and its result."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Protocol

import numpy as np

from ...oracle import EulerFormula
from ..base.arrays import Bools, Floats
from ..bulk import ERROR_BOUND
from ..bulk import quaternions as quat
from ..bulk.double_double import columns
from ..bulk.quaternions import Columns
from . import codecs
from .choices import SENSE_TOPIC, Choice, Choices
from .forms import Form
from .quantities import PlainQuantity, Quantity
from .representations import KINDS, Representation


class Conventions(Protocol):
    """What a result may depend on besides the arguments. A `Signature` is passed for it."""

    @property
    def source_form(self) -> Form:
        """The form of the rotations that go in."""

    @property
    def choices(self) -> Choices:
        """The word that holds for each of the operation's choices."""


@dataclass(frozen=True)
class Mathematics:
    """The part of an `Operation` that its other parts build on. It works on one `kind`.

    A subclass fills in `exact`, and whatever else differs from a function that takes one rotation
    and gives one. The members after `decode_arguments` follow from those before.
    """

    kind: str

    choices: ClassVar[Mapping[str, Choice]] = {}  # by topic: the conventions to detect
    is_oriented: ClassVar[bool] = False  # whether results show if its rotations are active
    turns_vectors: ClassVar[bool] = False  # so that it must agree with the subject's matrices
    fixes_sign: ClassVar[bool] = False  # whether algebra says which of q and -q the result is
    # Whether the spelling of the first argument matters. Its canonical numbers then come last in
    # the arguments of `exact` and `bulk`.
    reads_numbers: ClassVar[bool] = False

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,)

    @property
    def gives(self) -> Quantity:
        return self.representation

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        """The numbers of `takes`, grouped as an adapter takes them."""
        return self.takes

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        """Return the oracle's `Rotation` or `Pose`; or any other result as an `Answer`."""
        raise NotImplementedError

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns | None:
        """Return a table of results: quaternions or, if they are no rotations, their numbers.

        Without this method the oracle does the work, on fewer probes.
        """
        return None

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        """Bound the error of `bulk`, in the operation's measure."""
        if self.representation.codec.is_rational:
            return quat.ARITHMETIC_ERROR
        return ERROR_BOUND * len(self.takes)

    def lock_formula(self, choices: Choices) -> EulerFormula | None:
        """Return the Euler formula whose gimbal lock matters, if it is that of no form."""
        return None

    def decode_arguments(self, source: Form | None, inputs: Floats) -> list[tuple[Columns, Bools]]:
        """Return each argument as `bulk` takes it, with the rows in which it holds."""
        arguments = []
        for quantity, rows in self.parts(inputs):
            if isinstance(quantity, PlainQuantity):
                covered = quantity.covers(rows)
                arguments.append((columns(np.where(covered[:, None], rows, 1.0)), covered))
            else:
                assert source
                arguments.append(codecs.decode(source, rows))
        if source and self.reads_numbers:
            arguments.append(codecs.covered_columns(source, inputs[:, self.slices[0]]))
        return arguments

    @property
    def representation(self) -> Representation:
        return KINDS[self.kind]

    @property
    def result(self) -> str:
        """The name of what it gives."""
        return self.gives.name

    @property
    def source_kind(self) -> str | None:
        """The representation of the rotations that go in, if any do."""
        return self.kind if self.representation in self.takes else None

    @property
    def target_kind(self) -> str | None:
        """The representation of the result, if that is a rotation or a pose."""
        return self.result if isinstance(self.gives, Representation) else None

    @property
    def shapes(self) -> tuple[tuple[int, ...], ...]:
        """The shapes of the arguments, as an adapter takes them."""
        return tuple(shape for quantity in self.parameters for shape in quantity.shapes)

    @property
    def input_size(self) -> int:
        return sum(quantity.size for quantity in self.takes)

    @cached_property
    def slices(self) -> list[slice]:
        """The columns of each argument in a flat row of inputs."""
        ends = itertools.accumulate((quantity.size for quantity in self.takes), initial=0)
        return [slice(start, stop) for start, stop in itertools.pairwise(ends)]

    def parts(self, rows: Floats) -> Iterator[tuple[Quantity, Floats]]:
        """Pair each argument with a view of its columns."""
        return zip(self.takes, (rows[:, part] for part in self.slices), strict=True)

    @property
    def has_angles(self) -> bool:
        """Whether Euler angles go in or come out, so that a function may take a sequence."""
        return any(side.syntax.has_formula for side in self._representations)

    @property
    def takes_label(self) -> bool:
        """Whether a function may take a label: of an Euler sequence, or else of one axis."""
        return self.has_angles or "axis" in self.choices

    @property
    def has_own_sense(self) -> bool:
        """Whether a choice says if the result is inverted, so that no form need be passive."""
        return SENSE_TOPIC in self.choices

    @property
    def keeps_angle(self) -> bool:
        """Whether the angle may simply be passed on, so that only its wrapping shows the unit."""
        passing = [side for side in self._representations if side.passes_angle]
        return len(self.takes) == 1 and len(passing) == 2

    @property
    def has_bulk(self) -> bool:
        """Whether whole tables are judged without the oracle."""
        is_filled_in = type(self).bulk is not Mathematics.bulk
        return is_filled_in and all(side.codec.has_bulk for side in self._representations)

    @property
    def _representations(self) -> list[Representation]:
        return [KINDS[kind] for kind in (self.source_kind, self.target_kind) if kind]
