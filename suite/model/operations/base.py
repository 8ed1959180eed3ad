"""What an operation's file fills in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

from ..choices import Choice, Choices
from ..mathematics import Mathematics
from ..name_patterns import NamePatterns
from ..representations import REPRESENTATIONS
from .parts.ambiguity import Ambiguity
from .parts.diagnosis import Diagnosis
from .parts.domain import Domain
from .parts.landmarks import Landmarks
from .parts.measures import Measure, RotationMeasure
from .parts.probes import OperationProbes
from .parts.wording import OperationWording


@dataclass(frozen=True)
class Operation(Mathematics):
    """One operation on one representation. Its conventions are left to a `Signature`.

    A subclass gives its mathematics, its `verb`, `names` and `wording`, and each other part whose
    default does not hold. The parts keep no state, so one serves every representation.
    """

    # What a subject has declared of its `choices`.
    declared_choices: Choices = field(default_factory=dict, compare=False, kw_only=True)

    verb: ClassVar[str]
    kinds: ClassVar[tuple[str, ...]] = tuple(REPRESENTATIONS)  # for which it makes sense
    is_conversion: ClassVar[bool] = False

    names: ClassVar[NamePatterns]
    wording: ClassVar[OperationWording]
    measure: ClassVar[Measure] = RotationMeasure()
    probes: ClassVar[OperationProbes] = OperationProbes()
    landmarks: ClassVar[Landmarks] = Landmarks()
    domain: ClassVar[Domain] = Domain()
    ambiguity: ClassVar[Ambiguity] = Ambiguity()
    diagnosis: ClassVar[Diagnosis] = Diagnosis()

    @classmethod
    def instances(cls) -> list[Self]:
        """List the operation on each of its `kinds`."""
        return [cls(kind) for kind in cls.kinds]

    @property
    def name(self) -> str:
        return f"{self.kind}_{self.verb}"

    @property
    def declarable_choices(self) -> Mapping[str, Choice]:
        """The choices that a subject may state in its CONVENTIONS, by topic."""
        return {topic: choice for topic, choice in self.choices.items() if choice.is_declarable}

    def with_declared(self, words: Choices) -> "Operation":
        """Return the operation as a subject declares it. Other topics in `words` are ignored."""
        topics = self.choices.keys() & self.declarable_choices.keys() & words.keys()
        return replace(self, declared_choices={topic: words[topic] for topic in topics})
