"""The mathematics of a representation: its numbers to a rotation, and back."""

from collections.abc import Sequence
from typing import Any

from ..... import oracle
from .....oracle import Answer
from .....oracle.notation import Number
from ....base.arrays import Bools, Floats
from ....bulk import quaternions as quat
from ....bulk.quaternions import Columns
from ...form_syntax import BareForm

SMALLEST, LARGEST = 1e-60, 1e60  # between these, no square or split overflows or turns subnormal


class Codec:
    """Reads and writes numbers in the canonical order, as those of an active form.

    `read` and `write` are exact, and take angles in the form's unit. `decode` and `encode` work on
    whole tables, in radians. Without those two the oracle does the work, on fewer probes.
    """

    is_rational = False  # whether `decode` needs no sine, root or iteration
    # What inverting the rotation does to the numbers, if it only moves or negates them.
    moved_by_inversion: tuple[int, ...] | None = None
    negated_by_inversion: tuple[int, ...] | None = None

    def read(self, values: Sequence[Number], form: BareForm) -> Any:
        """Return the `Rotation`, or the `Pose`, that the numbers spell."""
        raise NotImplementedError

    def write(self, rotation: Any, form: BareForm, digits: int) -> Answer:
        """Return the canonical spelling of a `Rotation` or a `Pose`."""
        raise NotImplementedError

    def exact_inverse(self, rotation: Any) -> Any:
        """Invert what `read` returns."""
        return oracle.inverse(rotation)

    @property
    def has_bulk(self) -> bool:
        """Whether `decode` and `encode` are filled in."""
        return type(self).decode is not Codec.decode

    def covers(self, values: list[Floats]) -> Bools:
        """Mark the rows that `decode` can take."""
        return is_within(values, 0, LARGEST)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        """Return quaternions of moderate length."""
        raise NotImplementedError

    def encode(self, q: Columns, form: BareForm) -> Columns:
        """Spell quaternions of moderate length, whose first component is not negative."""
        raise NotImplementedError

    def inverse(self, q: Columns) -> Columns:
        """Invert what `decode` returns."""
        return quat.conjugate(q)


def is_within(values: Sequence[Floats], lower: float, upper: float) -> Bools:
    """Mark the rows whose largest number has a size between the bounds."""
    size = quat.largest_magnitude(values)
    return (size >= lower) & (size <= upper)
