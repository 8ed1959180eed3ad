"""The search for one function that the user names: its operation, and the way to call it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...base.errors import UsageError, did_you_mean
from ...base.wording import some
from ...model.operations import Operation, overloads
from ...model.results import Reason
from ..plans.adapters import Adapter
from ..plans.calls import Candidate
from ..plans.members import Member
from ..plans.offers import Planner
from ..subjects.link import excerpt
from ..subjects.naming import operations_named
from .adapting import adapter_functions
from .candidates import candidates_for
from .deciding import Attempt
from .fitting import Fit
from .scope import Scope
from .screening import Screen
from .search import Outcome, Search

_TRIES_SHOWN = 6
_ADVICE = "If it needs another call, write an adapter: `rotcheck init` starts one."


@dataclass(frozen=True, kw_only=True)
class OneFunction(Scope):
    """The function at the path `within`, which is what the user or its name says."""

    wanted: Operation | None = None

    def includes(self, member: Member) -> bool:
        return member.path == self.within

    def candidates(self, members: Sequence[Member], screen: Screen) -> list[list[Candidate]]:
        if self.wanted:
            return [self._declaring(member, []) for member in members]
        chosen = [x for x in members if self.promised(x) or not screen.has_effects(x)]
        lists = (candidates_for(x, screen, is_chosen=bool(self.promised(x))) for x in chosen)
        return list(filter(None, map(self._declaring, chosen, lists)))

    def promised(self, member: Member) -> list[Operation]:
        if self.wanted:
            return overloads(self.wanted.name)
        return operations_named(member.title or member.name)

    def explores(self, candidate: Candidate) -> bool:
        return self.explores_kept


def discover_one(planner: Planner, scope: OneFunction, timeout: float) -> tuple[Adapter, Fit]:
    """Return an adapter for the function, and its first fit; or say why it cannot be checked."""
    search = Search(planner, scope, timeout)
    if not search.members:
        raise _not_found(search)
    member, outcomes = search.members[0], search.run().outcomes
    attempts = [attempt for outcome in outcomes for attempt in outcome.accepted]
    if not attempts:
        raise UsageError(_complaint(member, next(iter(outcomes), None), search))
    choices = [(attempt.candidate, attempt.fits[0]) for attempt in attempts]
    fit = choices[0][1]
    remarks = list(fit.plan.remarks)
    if fit.plan.assumptions:
        remarks.append(f"with {', '.join(fit.plan.assumptions)}")
    notes = [f"{member.name} is called {remark}" for remark in remarks]
    adapter = Adapter(adapter_functions(choices), notes=notes, called=planner.called)
    return planner.refine(adapter, lambda: adapter), fit


def _not_found(search: Search) -> UsageError:
    name = str(search.scope.within)
    why = next((x.reason for x in search.survey.unchecked if x.name == name), "no such function")
    hint = did_you_mean(name, [member.path for member in search.survey.members])
    return UsageError(f"{name}: {why}.{hint}")


def _complaint(member: Member, outcome: Outcome | None, search: Search) -> str:
    if outcome and outcome.attempts and (error := outcome.attempts[-1].given_up):
        verb = "could not be called" if error.reason is Reason.CRASHED else "is not checked"
        return f"{member.name} {verb}: {error.reason.value.format(error)}. {_ADVICE}"
    promised = search.scope.promised(member)
    attempts = [x for x in outcome.attempts if x.candidate.operation in promised] if outcome else []
    if not attempts:
        return (
            f"cannot tell from its name or its results what {member.name} does; say so with "
            "--as OPERATION, such as --as matrix_to_quat"
        )
    operations = some([attempt.candidate.operation.name for attempt in attempts])
    problem = f"{member.name} cannot be called as {operations}."
    return "\n".join([problem, *_tried(attempts, search.planner), _ADVICE])


def _tried(attempts: Sequence[Attempt], planner: Planner) -> list[str]:
    tries = [
        f"{planner.shown(fit.plan)}: {fit.fault or 'it fits no convention'}"
        for attempt in attempts
        for fit in attempt.fits
    ]
    tries += [str(failed) for attempt in attempts for failed in attempt.failed_calls]
    lines = [f"  {excerpt(text)}" for text in dict.fromkeys(tries)]
    if not lines:
        return ["No call fits its parameters."]
    if len(lines) > _TRIES_SHOWN:
        lines[_TRIES_SHOWN:] = [f"  and {len(lines) - _TRIES_SHOWN} more"]
    return ["These calls were tried:", *lines]
