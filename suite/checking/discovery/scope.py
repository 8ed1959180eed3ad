"""Which members a search is about, and what is expected of them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...model.operations import Operation, overloads
from ..plans.calls import Candidate, Promise
from ..plans.members import Member
from ..subjects.link import Link
from .accessors import candidates_for_parts
from .candidates import candidates_for
from .screening import Screen, aliases


@dataclass(frozen=True, kw_only=True)
class Scope:
    """A whole library, or the part of it at the path `within`."""

    within: str | None = None
    own_file: str | None = None  # that the user named
    is_in_tree: bool = False  # so that what other files define belongs to other units
    kept: Collection[str] = ()  # members with these names are what those say, whatever they fit
    explores_kept: bool = False

    def includes(self, member: Member) -> bool:
        if self.is_in_tree:
            return member.source == self.own_file
        return not self.within or member.is_within(self.within)

    def candidates(self, members: Sequence[Member], screen: Screen) -> list[list[Candidate]]:
        """Return, for each member or set of partners that may be called, what to try it as."""
        callable_ = list(filter(screen.may_call, members))
        members = [member for group in aliases(callable_) for member in group]
        lists = [self._declaring(x, candidates_for(x, screen)) for x in members]
        lists += [[candidate] for candidate in candidates_for_parts(callable_, screen)]
        return list(filter(None, lists))

    def promised(self, member: Member) -> list[Operation]:
        """Return the operations as which a member is checked even if it fits no convention."""
        return overloads(member.name.partition("__")[0]) if member.name in self.kept else []

    def explores(self, candidate: Candidate) -> bool:
        """Return whether to pass optional labels, and batches where single rows will do.

        A function with an adapter's name is called as an adapter's would be, unless the user asks.
        """
        return self.explores_kept or candidate.promise is not Promise.DECLARED

    def _declaring(self, member: Member, candidates: Sequence[Candidate]) -> list[Candidate]:
        """Return the candidates with the promised operations first, as declared."""
        promised = self.promised(member)
        declared = [Candidate((member,), operation, Promise.DECLARED) for operation in promised]
        return [*declared, *(x for x in candidates if x.operation not in promised)]


def focus_of(link: Link) -> str | None:
    """Return the path of the class or function that the user named in a worker's library."""
    hello = link.start()
    attribute = hello["origin"].get("attribute")
    return f"{hello['top']}.{attribute}" if attribute else None
