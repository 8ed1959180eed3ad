"""The course of a search: survey the library, list candidates, and decide on each."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...model.representations import POSES
from ...model.results import Reason, Unchecked
from ..plans.calls import Candidate, GivenUpError
from ..plans.members import Member, Survey
from ..plans.offers import Planner
from .deciding import Attempt, Decider, accepted
from .reasons import why_refused
from .scope import Scope
from .screening import Screen, is_wanted

# The search may take this many times as long as one call may: by default, five minutes.
TIMEOUTS_ALLOWED = 30


@dataclass(frozen=True)
class Outcome:
    """What came of trying one member, or one set of partners."""

    member: Member
    refusal: Unchecked  # why nothing is accepted, if nothing is
    accepted: Sequence[Attempt] = ()
    attempts: Sequence[Attempt] = ()


@dataclass
class Search:
    planner: Planner
    scope: Scope
    timeout: float
    outcomes: list[Outcome] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.survey: Survey = self.planner.survey(is_wanted)
        self.screen = Screen(self.survey.members)
        self.members = list(filter(self.scope.includes, self.survey.members))

    def run(self) -> "Search":
        """Try each member. An alias is tried only if its code is not accepted yet, and only as
        what that code has not been refused."""
        lists = self.scope.candidates(self.members, self.screen)
        self.planner.prepare([candidate for own in lists for candidate in own])
        decider = Decider(self.planner, explores=self.scope.explores)
        deadline = time.monotonic() + TIMEOUTS_ALLOWED * self.timeout
        done: set[tuple[str, ...]] = set()
        refusals: dict[object, Unchecked] = {}
        for candidates in lists:
            member, code = candidates[0].member, self._code(candidates[0])
            if code in done:
                continue
            asked = {
                (code, member.owner, x.operation.name, x.is_named, x.is_sure): x for x in candidates
            }
            new = {key: candidate for key, candidate in asked.items() if key not in refusals}
            if not new:
                outcome = Outcome(member, replace(refusals[next(iter(asked))], name=member.path))
            elif time.monotonic() > deadline:
                outcome = Outcome(member, Reason.OUT_OF_TIME.of(member.path))
            else:
                outcome = self._decide(decider, list(new.values()))
            refusals |= dict.fromkeys(new, outcome.refusal)
            refusal = replace(refusals[next(iter(asked))], name=member.path)
            self.outcomes.append(replace(outcome, refusal=refusal))
            if outcome.accepted:
                done.add(code)
        return self

    def _decide(self, decider: Decider, candidates: Sequence[Candidate]) -> Outcome:
        member = candidates[0].member
        try:
            attempts = decider.attempts(candidates)
        except GivenUpError as error:
            return Outcome(member, error.reason.of(member.path, str(error)))
        promised = self.scope.promised(member)
        fitting = accepted([x for x in attempts if self.scope.admits(x)])
        # What plainly answers as what it is said to be has only itself to blame for a bad fit.
        insisted = [
            replace(attempt, fits=[attempt.direct])
            for attempt in attempts
            if attempt.direct and attempt.candidate.operation in promised
        ]
        refusal = why_refused(member, attempts, was_called=member.path in self.planner.called)
        return Outcome(member, refusal, fitting or insisted, attempts)

    def _code(self, candidate: Candidate) -> tuple[str, ...]:
        """Return what aliases share. A class of poses makes other code of what it inherits."""
        owners = self.screen.owner_names(candidate.member) if candidate.member.owner else []
        held = {kind for name in owners for kind in name.kinds if kind in POSES}
        return (*sorted(held)[:1], *(x.identity or x.path for x in candidate.members))
