"""An adapter as data: all that discovery makes, before a language prints it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...model.operations import Operation, Signature
from ...model.results import Unchecked
from .calls import CallPlan, Label
from .functions import Variant
from .own_words import OwnWords
from .recorded import RecordedCall


@dataclass(frozen=True, kw_only=True)
class AdapterFunction:
    name: str
    operation: Operation
    plan: CallPlan
    labels: Sequence[Label] = ()  # those of the plan's that it understands
    label_forms: Mapping[Label, str | None] = field(default_factory=dict)  # as declared
    conventions: Mapping[str, object] = field(default_factory=dict)  # as declared
    assumed: frozenset[str] = frozenset()  # the kinds of those that only discovery declares
    # What the trial calls showed:
    fits_a_convention: bool = True
    signature: Signature | None = None  # if they leave no doubt of any order or formula
    is_inverted: bool | None = None
    default_form: str | None = None  # of its angles without a label, if it can do without one
    call: RecordedCall | None = None  # if it is for a baseline
    maker: str | None = None  # the function that makes its argument, if that spoils some
    variant_of: tuple[str, Variant] | None = None  # with the name of the function that it varies

    @property
    def calls(self) -> list[str]:
        return [member.path for member in self.plan.members]

    @property
    def words(self) -> OwnWords:
        """Those of its last member, which for an axis and an angle is the one that has a unit."""
        plan, member = self.plan, self.plan.members[-1]
        keeps_defaults = not (plan.assumptions or (member.option and not member.title))
        return OwnWords(member, plan.sides, keeps_defaults, assumed=self.assumed)


@dataclass(frozen=True)
class Adapter:
    functions: Sequence[AdapterFunction]
    unchecked: Sequence[Unchecked] = ()
    notes: Sequence[str] = ()
    conventions: Mapping[str, str] = field(default_factory=dict)  # the library's own CONVENTIONS
    require: object = None  # its own REQUIRE
    called: Sequence[str] = ()  # the paths of all that the search called
    untried: int = 0  # the members for which the search had no time
    changed_calls: Mapping[str, str] = field(default_factory=dict)  # as in `SubjectInfo`
