"""What differs between Python and JavaScript when a call is written down."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol

from ....model.quantities import Quantity
from ...subjects.model import Origin
from ..model import Adapter, Parameter
from .model import Entry, Leaf, Packing, Script, Shape, Steps, Style


class Syntax(Protocol):
    true: str
    false: str
    views: Sequence[str]  # the attributes and methods under which objects usually show numbers
    reserved: Sequence[str]  # names that the library may not have in an adapter
    growing: str | None  # an empty list that a function can fill to any length

    def styles(self, member: Entry, *, batch: bool, is_named: bool) -> list[Style]:
        """The likeliest first."""

    def packings(self, quantity: Quantity, parts: Sequence[str], style: Style) -> list[Packing]:
        """Without any class of the library. `parts` are the variables that hold the quantity."""

    def blanks(self, quantity: Quantity, style: Style) -> list[str]:
        """Output arguments for it that hold no numbers, so that one that is also read spoils the
        result: a first guess, say, or a rotation to add to."""

    def cleared(self, blank: str) -> str:
        """The same as a user would make it."""

    def copied(self, variable: str, style: Style) -> str:
        """An array that may be changed."""

    def writable(self, variable: str) -> str:
        """A copy that can take a result, even if the array holds integers."""

    def spread(self, text: str) -> str:
        """A list as several arguments."""

    def literal(self, value: object) -> str:
        """Of numbers, booleans, texts and tuples of them."""

    def call(
        self, member: Entry, receiver: str | None, given: Mapping[Parameter, str], more: list[str]
    ) -> str:
        """`more` are arguments beyond its known parameters."""

    def reshaped(self, leaf: Leaf, found: Shape, wanted: Shape, style: Style) -> str | None:
        """A matrix that is flat or has a border, as the worker takes it."""

    def gathered(self, texts: Sequence[str], shapes: Sequence[Shape], style: Style) -> str:
        """Single numbers, or numbers and arrays, as one array."""

    def bordered(self, matrix: str, column: str, style: Style) -> str | None:
        """A 3 by 3 matrix and a translation as one matrix."""

    def scaled(self, array: str, factor: float, style: Style) -> str:
        """Each number of a flat array times the factor."""

    def sliced(self, array: str, start: int, stop: int, style: Style) -> str:
        """Some numbers of a flat array."""

    def padded(self, array: str, place: int, number: int, style: Style) -> str:
        """A flat array with one more number, before or after the others."""

    def lengthened(self, axis_and_angle: str, style: Style) -> str | None:
        """The axis times the angle."""

    def mapped(self, matrix: str, vector: str, style: Style) -> str | None:
        """Their product."""

    def parts(self, texts: Sequence[str]) -> str:
        """A result that has several."""

    def record(self, variables: Sequence[str]) -> str:
        """A mapping from their names to their values."""

    def body(self, steps: Steps, result: str) -> str:
        """A step without a variable is only run."""

    def draft(self, script: Script, label: str | None) -> str:
        """A program that defines the function `draft`, with the sequence fixed."""

    def adapter(
        self, adapter: Adapter, origin: Origin, submodules: Sequence[str], file: Path | None
    ) -> str:
        """Without a `file` to keep it in, it leaves the import of `origin.alias` to its host."""
