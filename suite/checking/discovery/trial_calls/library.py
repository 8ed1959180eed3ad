"""What a survey found in a library that calls can be made with."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ....model.quantities import VECTOR
from ...plans.calls import ArrayStyle, CallPlan, GivenUpError, Label
from ...plans.expressions import Conversion, Evaluate, Expression, Record, converted
from ...plans.members import Member
from ..labels import constant_labels
from ..screening import is_container, may_instantiate
from .carriers import CarrierSearch
from .dialect import Containers, Programs
from .drafts import call_of
from .packings import PARTS, Carrier
from .scout import Scout

_BLANK_MAKER = re.compile(r"create|identity|zero")


@dataclass
class Library:
    members: Sequence[Member]
    scout: Scout
    containers: Containers
    programs: Programs
    focus: str | None  # the path that the user named
    declared: Sequence[Label]  # as its EULER_SEQUENCES
    responsive: set[Member] = field(default_factory=set)  # that have returned or filled something
    _carriers: dict[ArrayStyle, list[Carrier]] = field(default_factory=dict)
    _instances: dict[str | None, Expression | None] = field(default_factory=dict)

    def carriers(self, style: ArrayStyle) -> list[Carrier]:
        if style not in self._carriers:
            search = CarrierSearch(self.members, self.scout, self.containers, style)
            self._carriers[style] = search.run()
        return self._carriers[style]

    @property
    def known_carriers(self) -> list[Carrier]:
        return [carrier for own in self._carriers.values() for carrier in own]

    def forget_carriers(self) -> None:
        self._carriers.clear()

    def instance(self, path: str | None) -> Expression | None:
        """Return an instance that is made without arguments, if we may make one, and can."""
        if path not in self._instances:
            cls = self._classes.get(path or "")
            is_chosen = f"{self.focus}.".startswith(f"{path}.")
            works = cls and (is_chosen or may_instantiate(cls)) and self._can_make(cls)
            self._instances[path] = call_of(cls) if cls and works else None
        return self._instances[path]

    def receiver(self, member: Member) -> Expression | None:
        """Return an object to call a method on, which holds no rotation.

        No class's constructor is run for it, but for those that hold rotations or numbers.
        """
        cls = self._classes.get(member.owner or "")
        if instance := self.instance(member.owner):
            return instance
        if cls and member.is_stateless:
            return converted(Conversion.UNINITIALISED, cls.reference)
        return None

    def blank_makers_near(self, member: Member) -> list[Member]:
        """Return the functions that make the library's arrays, those of its namespace first."""
        root = str(member.owner).rpartition(".")[0]
        makers = [maker for maker in self._blank_makers if maker.path.startswith(root)]
        return sorted(makers, key=lambda maker: maker.owner != member.owner)

    @cached_property
    def labels(self) -> list[Label]:
        constants = {x.path: x.reference for x in self.members if x.role == "constant"}
        return [*self.declared, *constant_labels(constants)]

    def _can_make(self, cls: Member) -> bool:
        plan = CallPlan(
            parameters=(PARTS[0].name,),
            steps=(Evaluate(call_of(cls)),),
            result=Record((), ()),
            members=(cls,),
        )
        try:
            (seen,) = self.scout.look([(plan, None)], [VECTOR])
        except GivenUpError:
            return False
        return seen.error is None

    @cached_property
    def _classes(self) -> dict[str, Member]:
        return {member.path: member for member in self.members if member.role == "constructor"}

    @cached_property
    def _blank_makers(self) -> list[Member]:
        functions = [x for x in self.members if x.role == "function" and x.owner]
        own = [x for x in functions if is_container(str(x.owner).rpartition(".")[2])]
        return [member for member in own if _BLANK_MAKER.fullmatch(member.name)]
