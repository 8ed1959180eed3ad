"""What the stages may ask of an operation, and the answers that hold for most."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .. import codecs
from ..forms import Form
from ..limits import Limits
from ..quantities import Plain, Quantity
from ..representations import KINDS, REPRESENTATIONS, Representation
from ..sampling.regions import Place
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..snippets import Check
from ..widths import Width

if TYPE_CHECKING:
    from ..truth import Truth
    from .signature import Signature

_PAST_ANY_HALF_TURN = 200.0  # times an ordinary angle, in either unit


@dataclass(frozen=True)
class Operation:
    """One operation on one representation, `kind`. Its conventions are left to a `Signature`."""

    kind: str
    # The words that a subject has declared for its `choices`, by topic.
    declared_choices: Mapping[str, str] = field(default_factory=dict, compare=False, kw_only=True)

    # Names and words.
    verb: ClassVar[str]
    called: ClassVar[str] = ""  # a pattern for the verb, once its words are joined in lower case
    vaguely_called: ClassVar[str] = ""  # words for it that may as well mean something else
    has_namesakes: ClassVar[bool] = False  # whether sound code of its name may do something else
    letters: ClassVar[Sequence[str]] = ("",)  # stand before the column names of each argument
    is_conversion: ClassVar[bool] = False

    @classmethod
    def members(cls) -> Iterator[Self]:
        """The operation on each representation for which it makes sense."""
        return map(cls, REPRESENTATIONS)

    @property
    def name(self) -> str:
        return f"{self.kind}_{self.verb}"

    @property
    def representation(self) -> Representation:
        return KINDS[self.kind]

    def describe(self) -> tuple[str, str] | None:
        """The input and the result in words, unless their forms say it all."""
        return None

    # Arguments and result.
    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,)

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        """The same numbers, as an adapter takes them."""
        return self.takes

    @property
    def gives(self) -> Quantity:
        return self.representation

    @property
    def arguments(self) -> tuple[str, ...]:
        return tuple(quantity.name for quantity in self.takes)

    @property
    def result(self) -> str:
        return self.gives.name

    @property
    def source_kind(self) -> str | None:
        """The representation of the rotations that go in, if any do."""
        return self.kind if self.representation in self.takes else None

    @property
    def target_kind(self) -> str | None:
        """The representation of the result, if it is a rotation."""
        return self.result if isinstance(self.gives, Representation) else None

    @property
    def shapes(self) -> tuple[tuple[int, ...], ...]:
        """Of the arguments, as an adapter takes them."""
        return tuple(shape for quantity in self.parameters for shape in quantity.shapes)

    @cached_property
    def slices(self) -> list[slice]:
        """Where each argument lies in a flat row of inputs."""
        ends = itertools.accumulate((quantity.size for quantity in self.takes), initial=0)
        return list(itertools.starmap(slice, itertools.pairwise(ends)))

    @property
    def input_size(self) -> int:
        return sum(quantity.size for quantity in self.takes)

    @property
    def output_size(self) -> int:
        return self.gives.size

    def parts(self, rows: Floats) -> Iterator[tuple[Quantity, Floats]]:
        """Each argument, with a view of its columns."""
        return zip(self.takes, (rows[:, part] for part in self.slices), strict=True)

    @property
    def has_angles(self) -> bool:
        """Whether Euler angles go in or come out, so that it may take a sequence."""
        sides = filter(None, (self.source_kind, self.target_kind))
        return any(KINDS[kind].formulas()[0] for kind in sides)

    # The conventions to search, besides the forms.
    choices: ClassVar[Mapping[str, Sequence[str]]] = {}  # words by topic, the default first
    is_oriented: ClassVar[bool] = False  # whether it shows if its rotations are active
    turns_vectors: ClassVar[bool] = False  # so that it must agree with the subject's matrices
    inverted_word: ClassVar[str] = "inverted"
    inverted_summary: ClassVar[str] = "gives the inverse rotation"

    fixes_sign: ClassVar[bool] = False  # whether algebra says which of q and -q the result is
    options: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # what a subject may declare of it

    def with_options(self, words: Mapping[str, str]) -> Operation:
        """As a subject has declared it. `words` may hold other keys than those of `options`."""
        topics = self.choices.keys() & self.options.keys() & words.keys()
        return replace(self, declared_choices={topic: words[topic] for topic in topics})

    def announced(self, name: str) -> dict[str, str]:
        """The words of its `options` that a function's own name leaves no doubt of."""
        return {}

    @property
    def keeps_angle(self) -> bool:
        """Whether the angle may simply be passed on, so that only its wrapping shows the unit."""
        sides = *self.takes, self.gives
        return len(sides) == 2 and all(getattr(side, "passes_angle", False) for side in sides)

    def variants(self) -> list[tuple[str, ...]]:
        """Each way to make its choices, as the words that are not the default."""
        options = [[None, *words[1:]] for words in self.choices.values()]
        return [tuple(filter(None, words)) for words in itertools.product(*options)]

    def summary(self, signature: Signature) -> str | None:
        """What a report's list of conventions says of its choices."""
        return None

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        """Rough errors under each of `all_forms` at once, shape (forms, rows)."""
        raise NotImplementedError

    def inversion_mismatch(self, passive: bool) -> tuple[str, str, str]:
        """The topic, what differs and how to mend it, if it is not `passive` as declared."""
        representation = self.representation
        summary = f"the rotation is the inverse of what the declared {representation.noun} means"
        return f"{self.kind}_inverted", summary, representation.inversion_fix

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        """What the function seems to do instead, where one call shows it."""
        return None

    def mistake(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        """A known way to get it wrong, in words, and how far the output is from that result."""
        return None

    # Its meaning. Without a bulk version the oracle does the work, on fewer probes.
    # Whether the spelling of its first argument matters, whose canonical numbers then come last.
    reads_numbers: ClassVar[bool] = False

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Any:
        """A `Rotation`; or, if the result is none, an `Answer` to `digits`."""
        raise NotImplementedError

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns | None:
        """Quaternions; or, if the result is no rotation, its numbers."""
        return None

    @property
    def has_bulk(self) -> bool:
        sides = filter(None, (self.source_kind, self.target_kind))
        own = type(self).bulk is not Operation.bulk
        return own and all(KINDS[kind].has_bulk for kind in sides)

    def decoded(self, source: Form | None, inputs: Floats) -> list[tuple[Columns, Bools]]:
        """Each argument in bulk, with the rows in which it holds."""
        arguments = [
            quantity.in_bulk(rows) if isinstance(quantity, Plain) else _decoded(source, rows)
            for quantity, rows in self.parts(inputs)
        ]
        if source and self.reads_numbers:
            arguments.append(codecs.covered_columns(source, inputs[:, self.slices[0]]))
        return arguments

    def bulk_bound(self, truth: Truth) -> Floats | float:
        """How far the bulk result may be from the exact one, measured as errors are."""
        rounds_only = self.representation.is_rational
        return quat.ARITHMETIC_ERROR if rounds_only else ERROR_BOUND * len(self.takes)

    def constants(self, signature: Signature) -> list[int]:
        """The numbers of its result that are the same for every input, and so have no error."""
        return []

    # How its error is measured. The two judges share no arithmetic.
    error_unit: ClassVar[str] = "rad"

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        """What errors are relative to: for each row, one size, or one for each number."""
        return np.ones((len(inputs), 1))

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        """For each row; and the rows in which they hold."""
        raise NotImplementedError

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        """The same exactly."""
        raise NotImplementedError

    def check(self, signature: Signature, has_leeway: bool) -> Check:
        """How a reproducer does it."""
        raise NotImplementedError

    # What is ill-conditioned.
    leeway: ClassVar[str | None] = None  # how golden files call the comparison of such rows
    is_judged_by_inputs: ClassVar[bool] = False  # there, and not by the exact result

    def is_asked(self, signature: Signature, inputs: Floats, truth: Truth, limits: Limits) -> Bools:
        """The rows for which anything at all is asked of a function."""
        asked = np.ones(len(inputs), bool)
        for side, q in zip(
            (self.gives, *self.takes), (truth.result, *truth.arguments), strict=False
        ):
            if isinstance(side, Representation):
                asked &= side.is_asked(q, limits)
        return asked | ~truth.covered

    def has_leeway(self, signature: Signature, inputs: Floats, limits: Limits) -> Bools:
        """The rows in which rounding alone can make a very different result the right one."""
        return np.zeros(len(inputs), bool)

    def has_rival(self, signature: Signature, row: Sequence[Any]) -> bool:
        """Whether another result is exactly as right."""
        return False

    def miss(self, signature: Signature, row: Sequence[Any], claimed: Any) -> Fraction:
        """The exact angle from a `Rotation` to the nearest right result."""
        raise NotImplementedError

    # Probes, and where they lie.
    takes_any_case: ClassVar[bool] = False  # whether the rotation of any conversion is a case

    @property
    def places(self) -> Mapping[str, Place]:
        """Its own names for zones, by the zone's name."""
        return {}

    def is_posed(self, inputs: Floats) -> Bools:
        """The rows, of clean arguments, for which anything is asked of it."""
        return np.ones(len(inputs), bool)

    def is_fair(self, form: Form | None, quantity: Quantity, rows: Floats, width: Width) -> Bools:
        """The rows of one argument that a function may be blamed for."""
        if form and quantity is form.representation:
            rows = rows[:, np.argsort(form.layout)]
        return quantity.is_fair(rows, width)

    def is_beyond(self, source: Form | None, inputs: Floats) -> Bools:
        """The rows in which some rotation is spelled beyond the canonical ranges."""
        beyond = np.zeros(len(inputs), bool)
        for quantity, rows in self.parts(inputs):
            if source and isinstance(quantity, Representation):
                beyond |= quantity.is_beyond(source, rows)
        return beyond

    def probes(self, sampler: Sampler) -> Drawn:
        """Valid inputs from all of its hard regions."""
        return sampler.rotations()

    def uniform(self, stream: Stream, source: Form | None, count: int) -> Floats:
        return np.hstack([quantity.uniform(stream, source, count) for quantity in self.takes])

    def telling(self, stream: Stream, source: Form | None, count: int) -> Floats:
        """Inputs on which its conventions, and whatever else it may be, differ clearly."""
        rows = np.hstack([quantity.telling(stream, source, count) for quantity in self.takes])
        if self.keeps_angle:
            stretch = np.where(np.arange(count) % 4 == 0, 1.0, _PAST_ANY_HALF_TURN)[:, None]
            rows[:, list(self.representation.angle_columns)] *= stretch
        return rows

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        """Arguments whose first focus is `hard`; `other` is any rotation, for the rest."""
        return [spell(hard)]

    def foci(self, truth: Truth) -> list[Columns]:
        """The rotations whose singularities make it hard, the chief one first."""
        return [truth.arguments[0]]

    def locking(self, truth: Truth) -> list[Columns]:
        """The rotations whose gimbal lock matters, the chief one first."""
        return self.foci(truth)

    def share_within(self, landmark: str, gaps: Floats) -> Floats:
        """Of uniformly random inputs, those at most so many radians from a landmark."""
        if landmark == "gimbal_lock":
            return np.asarray(2 * np.sin(gaps / 2) ** 2)
        if landmark == "half_turn":
            return (gaps + np.sin(gaps)) / np.pi
        return gaps**3 * (1 - gaps**2 / 20) / (6 * np.pi)  # (gap - sin(gap)) / pi, uncancelled

    def distances(self, truth: Truth) -> tuple[Floats, Floats]:
        """From the identity and from a half turn, in radians."""
        near, far = zip(*map(quat.plain_distances, self.foci(truth)), strict=True)
        return np.minimum.reduce(near), np.minimum.reduce(far)


def _decoded(source: Form | None, rows: Floats) -> tuple[Columns, Bools]:
    assert source
    return codecs.decode(source, rows)
