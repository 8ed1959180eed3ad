"""The course of a search: survey the library, try each member, and then weigh the misfits."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...model.forms import Form
from ...model.representations import POSES
from ...model.results import Reason, Unchecked
from ..plans.calls import Candidate, Promise
from ..plans.members import Member
from ..plans.offers import Planner
from .deciding import Attempt, Decider, accepted
from .evidence import Examiner, Siblings
from .options import is_called_method, with_other_methods, with_targets
from .reasons import why_refused
from .scope import Scope
from .screening import Screen
from .settling import rivals, strongest_suspicion

# The search may take this many times as long as one call may: by default, five minutes.
TIMEOUTS_ALLOWED = 30


@dataclass
class Outcome:
    """What came of trying one member, or one set of partners."""

    member: Member
    attempts: Sequence[Attempt] = ()
    accepted: list[Attempt] = field(default_factory=list)  # to be checked, however they fit
    refusal: Unchecked | None = None  # why it is not checked, unless it is under another name


class Search:
    def __init__(self, planner: Planner, scope: Scope, timeout: float) -> None:
        self.planner, self.scope, self._timeout = planner, scope, timeout
        survey = planner.survey()
        self.survey = replace(survey, members=list(with_targets(survey.members)))
        self.screen = Screen(self.survey, scope.own_file, is_in_tree=scope.is_in_tree)
        self.members = list(filter(scope.includes, self.survey.members))
        self.outcomes: list[Outcome] = []
        self._decider = Decider(planner, scope.explores, timeout)

    def run(self) -> "Search":
        lists = self.scope.candidates(self.members, self.screen)
        self.planner.prepare([candidate for own in lists for candidate in own])
        by_code = self._try_all(lists)
        sound = [attempt for outcome in self.outcomes for attempt in outcome.accepted]
        examiner = Examiner(self._decider.fitter, self.screen, Siblings(sound))
        for outcomes in by_code:
            tried = [outcome for outcome in outcomes if outcome.attempts and not outcome.refusal]
            for outcome in [x for x in tried if x.accepted] or tried:
                self._settle(outcome, examiner)
                if outcome.accepted:
                    self._try_other_methods(outcome, examiner)
                    break
        return self

    def _try_all(self, lists: Sequence[Sequence[Candidate]]) -> list[list[Outcome]]:
        """Try each member, and return the outcomes of each piece of code under all its names.

        What names promise is tried first, so that guesses can follow the library's manners.
        An alias is tried only if its code is not accepted yet, and as what it has not been tried.
        """
        deadline = time.monotonic() + TIMEOUTS_ALLOWED * self._timeout
        self.outcomes = [Outcome(candidates[0].member) for candidates in lists]
        by_code: dict[tuple[str, ...], list[Outcome]] = {}
        for candidates, outcome in zip(lists, self.outcomes, strict=True):
            by_code.setdefault(self._code(candidates[0]), []).append(outcome)
        asked: set[object] = set()
        for are_guesses in (False, True):
            for candidates, outcome in zip(lists, self.outcomes, strict=True):
                code = self._code(candidates[0])
                if any(x.accepted for x in by_code[code] if x is not outcome):
                    continue
                own = [x for x in candidates if (x.promise <= Promise.HINT) == are_guesses]
                keys = [(code, x.member.owner, x.operation.name, x.promise) for x in own]
                new = [x for x, key in zip(own, keys, strict=True) if key not in asked]
                asked.update(keys)
                if time.monotonic() < deadline:
                    outcome.attempts = self._decider.attempts(new, outcome.attempts)
                    outcome.accepted = accepted(outcome.attempts)
                elif new and not outcome.accepted:
                    outcome.refusal = Reason.OUT_OF_TIME.of(outcome.member.path)
        return list(by_code.values())

    def _settle(self, outcome: Outcome, examiner: Examiner) -> None:
        """Accept a call that fits badly, if that is proved to be the member's own fault."""
        promoted = examiner.siblings.promoted
        attempts = [replace(x, candidate=promoted(x.candidate)) for x in outcome.attempts]
        if outcome.accepted:
            attempts = rivals(outcome.accepted, attempts)
        suspicion = strongest_suspicion(attempts, self._decider, examiner)
        if not (suspicion and suspicion.is_proof):
            if not outcome.accepted:
                was_called = outcome.member.path in self.planner.called
                outcome.refusal = why_refused(attempts, suspicion, examiner, was_called=was_called)
            return
        size = suspicion.candidate.operation.input_size
        others = [x for x in outcome.accepted if x.candidate.operation.input_size != size]
        blamed = self._decider.with_labels(suspicion.fit, suspicion.candidate)
        outcome.accepted = [*others, Attempt(suspicion.candidate, [blamed])]

    def _try_other_methods(self, outcome: Outcome, examiner: Examiner) -> None:
        """Accept the member again with each string that makes it give other numbers.

        One that only chooses another convention is no other method, unless it is called one.
        """
        operations = [attempt.candidate.operation for attempt in outcome.accepted]
        known = {x.outputs.tobytes() for attempt in outcome.attempts for x in attempt.fits}
        for member in with_other_methods(outcome.member):
            candidates = [Candidate((member,), x, Promise.HINT) for x in operations]
            attempts = self._decider.attempts(candidates)
            variant = Outcome(member, attempts, accepted(attempts))
            self._settle(variant, examiner)
            results = {x.outputs.tobytes() for attempt in variant.accepted for x in attempt.fits}
            is_method = is_called_method(member) or _forms(variant) <= _forms(outcome)
            if results.isdisjoint(known) and is_method:
                known |= results
                outcome.accepted += variant.accepted

    def _code(self, candidate: Candidate) -> tuple[str, ...]:
        """Return what aliases share. A class of poses makes other code of what it inherits."""
        owners = self.screen.owner_names(candidate.member) if candidate.member.owner else []
        held = {kind for name in owners for kind in name.kinds if kind in POSES}
        return (*sorted(held)[:1], *(x.identity or x.path for x in candidate.members))


def _forms(outcome: Outcome) -> set[tuple[Form, ...]]:
    """Return the conventions that its accepted calls fit fully."""
    fits = (fit for attempt in outcome.accepted for fit in attempt.fits if fit.fits_fully)
    return {tuple(fit.detection.forms) for fit in fits if fit.detection}
