"""What trial calls need of a language: its containers, and the text of its programs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from ....model.quantities import Quantity
from ...plans.adapters import Adapter
from ...plans.calls import ArrayStyle, CallPlan, Label
from ...plans.expressions import Conversion, Expression
from ...plans.members import Member
from .packings import Packing, Shape


class Containers(Protocol):
    """The ways in which a language's code usually holds numbers."""

    @property
    def views(self) -> Sequence[str]:
        """The attributes and methods under which objects usually show their numbers."""

    def styles(self, member: Member, *, batch: bool, is_named: bool) -> list[ArrayStyle]:
        """Return the styles to try, the likeliest first."""

    def packings(
        self, quantity: Quantity, parts: Sequence[Expression], style: ArrayStyle
    ) -> list[Packing]:
        """Return the ways to pass a quantity that need no class of the library."""

    def blanks(self, quantity: Quantity, style: ArrayStyle) -> list[Expression]:
        """Return output arguments for a quantity.

        They hold no numbers, so that one that is also read spoils the result: a first guess, say,
        or a rotation to add to.
        """

    def as_matrix(
        self, value: Expression, found: Shape, wanted: Shape, style: ArrayStyle
    ) -> Expression | None:
        """Return a matrix that is flat, or has a border, in a shape that the worker takes."""

    def offers(self, how: Conversion, style: ArrayStyle) -> bool:
        """Return whether results can be converted so."""

    def learn_storage(self, adapter: Adapter) -> bool:
        """Decide how the library stores flat matrices; return whether that is a change."""


class Programs(Protocol):
    """Prints the programs that call one library."""

    @property
    def alias(self) -> str:
        """The name under which they have the library."""

    def draft(self, plan: CallPlan, label: Label | None) -> str:
        """Return a program that defines the function `draft`, with the sequence fixed."""

    def adapter(self, adapter: Adapter, file: Path | None) -> str:
        """Return an adapter to keep in `file`; with none, it leaves the import to its worker."""

    def shown(self, value: Expression, style: ArrayStyle) -> str:
        """Return an expression for a message."""
