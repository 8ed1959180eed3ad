"""Says why a member is not checked, and whether that leaves a doubt."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...base.wording import some
from ...model.results import Reason, Unchecked
from ..plans.calls import Promise
from ..plans.members import Member
from ..subjects.link import excerpt
from ..subjects.stand_ins import first_missing, first_need, in_need
from .deciding import Attempt
from .evidence import Evidence, Examiner, Suspicion
from .screening import Screen, aliases

_REASONS_SHOWN = 6
# What may go wrong in a call, as against what keeps us from making it.
_ACCIDENTS = (Reason.CRASHED, Reason.UNCALLABLE, Reason.NOT_BUILT, Reason.STOPPED)


def left_out(members: Sequence[Member], screen: Screen, used: Iterable[str]) -> list[list[Member]]:
    """Return what a report accounts for, each with its aliases, unless one of those is `used`."""
    paths = set(used)
    unused = [group for group in aliases(members) if not any(x.path in paths for x in group)]
    return list(filter(None, (list(filter(screen.is_listed, group)) for group in unused)))


def why_not_called(member: Member, screen: Screen) -> Unchecked:
    reason = Reason.MAY_HAVE_EFFECTS if screen.has_effects(member) else Reason.NO_OPERATION
    return reason.of(member.path)


def why_refused(
    attempts: Sequence[Attempt],
    suspicion: Suspicion | None,
    examiner: Examiner,
    *,
    was_called: bool,
) -> Unchecked:
    """Return why no attempt on a member is accepted.

    It is doubtful if it promises an operation, or its results go some way to show a defect.
    """
    member = attempts[0].candidate.member
    errors = [x.error for attempt in attempts for x in attempt.failed_calls]
    errors += [x.message for attempt in attempts for fit in attempt.tried for x in fit.faults]
    if need := first_need(errors) or first_missing(errors):
        name = examiner.screen.name(member)
        return in_need(
            member.path, need, is_doubtful=examiner.screen.speaks(member) or name.has("rotation")
        )
    return _why_not_settled(attempts, suspicion, examiner, was_called=was_called)


def _why_not_settled(
    attempts: Sequence[Attempt],
    suspicion: Suspicion | None,
    examiner: Examiner,
    *,
    was_called: bool,
) -> Unchecked:
    member = attempts[0].candidate.member
    path, lacks_object = member.path, member.role != "function" and not was_called
    promised = [] if lacks_object else list(filter(examiner.is_promised, attempts))
    is_relevant = suspicion and any(x.candidate == suspicion.candidate for x in promised)
    if (
        suspicion
        and (is_relevant or _is_telling(suspicion, examiner.screen))
        and not suspicion.fit.fault
    ):
        return replace(_suspected(suspicion), doubtful=True)
    if error := attempts[-1].given_up:
        is_doubtful = bool(promised) and error.reason in _ACCIDENTS
        return replace(error.reason.of(path, str(error)), doubtful=is_doubtful)
    named = promised or [attempt for attempt in attempts if attempt.candidate.is_named]
    fits = [(attempt.candidate, fit) for attempt in named or attempts for fit in attempt.fits]
    failures = [fit.failure_on_special_input for _, fit in fits if fit.failure_on_special_input]
    if failures:
        return Reason.UNCALLABLE.of(path, f"the call that fits ordinary inputs gave {failures[0]}")
    if not named:
        return (Reason.FITS_NO_OPERATION if was_called else Reason.NO_OPERATION).of(path)
    if answered := [candidate for candidate, fit in fits if not fit.fault]:
        entry = Reason.FITS_NO_CONVENTION.of(path, answered[0].operation.name)
    else:
        errors = itertools.chain(
            (fit.fault for _, fit in fits), (failed for x in named for failed in x.failed_calls)
        )
        entry = Reason.UNCALLABLE.of(path, excerpt(next(errors, "its parameters do not fit")))
    return replace(entry, doubtful=bool(promised))


def _is_telling(suspicion: Suspicion, screen: Screen) -> bool:
    """Return whether evidence is worth the reader's time although no operation was promised."""
    evidence, is_own_call = suspicion.evidence, not suspicion.fit.plan.is_guess
    is_strong = evidence.least_promise <= Promise.LIKELY or evidence is Evidence.ONE_MEANING
    if evidence is Evidence.SPOILED_ROTATION:  # as any numbers that are merely passed on are
        is_strong = screen.name(suspicion.candidate.member).is_telling
    return is_strong and (is_own_call or suspicion.candidate.promise >= Promise.LIKELY)


def _suspected(suspicion: Suspicion) -> Unchecked:
    candidate, evidence = suspicion.candidate, suspicion.evidence
    if evidence is Evidence.IGNORES_W:
        return Reason.IGNORES_W.of(candidate.member.path)
    name, words = candidate.operation.name, evidence.words
    if evidence is Evidence.RIGHT_IN_PART:
        words = f"it is right for {suspicion.fit.share:.0%} of ordinary rotations"
    detail = f"as {name} {words}; if it is meant as that, check it alone with --as {name}"
    reason = Reason.FITS_IN_PART if evidence is Evidence.RIGHT_IN_PART else Reason.SUSPECT
    return reason.of(candidate.member.path, detail)


def first_reasons(unchecked: Sequence[Unchecked]) -> list[str]:
    """Return lines that say why the first few are not checked."""
    lines = [f"  {entry.name}: {entry.reason}" for entry in unchecked[:_REASONS_SHOWN]]
    rest = [entry.name for entry in unchecked[_REASONS_SHOWN:]]
    return [*lines, f"  likewise {some(rest)}"] if rest else lines
