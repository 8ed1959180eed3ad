"""Which members a search is about, and what is expected of them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...model.operations import OPERATIONS, Operation
from ..plans.calls import Candidate
from ..plans.members import Member
from ..subjects.link import Link
from .candidates import candidates_for, candidates_for_parts
from .deciding import Attempt
from .screening import Screen, aliases


@dataclass(frozen=True, kw_only=True)
class Scope:
    """A whole library, or the part of it at the path `within`."""

    within: str | None = None
    kept: Collection[str] = ()  # members with these names are what those say, whatever they fit
    explores: bool = True  # to pass optional labels, and batches where single rows will do

    def includes(self, member: Member) -> bool:
        return not self.within or member.is_within(self.within)

    def candidates(self, members: Sequence[Member], screen: Screen) -> list[list[Candidate]]:
        """Return, for each member or set of partners that may be called, what to try it as."""
        callable_ = list(filter(screen.may_call, members))
        lists = [candidates_for(x, screen) for group in aliases(callable_) for x in group]
        lists += [[candidate] for candidate in candidates_for_parts(callable_, screen)]
        return list(filter(None, lists))

    def promised(self, member: Member) -> list[Operation]:
        """Return the operations as which a member is checked even if it fits no convention."""
        operation = OPERATIONS.get(member.name.partition("__")[0])
        return [operation] if operation and member.name in self.kept else []

    def admits(self, attempt: Attempt) -> bool:
        """Return whether it may be accepted. What ignores w may be meant to take only x, y, z."""
        return not attempt.takes_vector_part


def focus_of(link: Link) -> str | None:
    """Return the path of the class or function that the user named in a worker's library."""
    hello = link.start()
    attribute = hello["origin"].get("attribute")
    return f"{hello['top']}.{attribute}" if attribute else None
