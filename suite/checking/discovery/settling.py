"""Decides what becomes of a member that fits no operation fully: it is blamed, or it is not."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ...model.operations import is_reserved
from ..plans.calls import Candidate, GivenUpError, Promise
from .deciding import Attempt, Decider
from .evidence import Evidence, Examiner, Suspicion
from .fitting import Fit

_MOST_FORESEEN_PLANS = 4  # for one candidate; each costs a run on ordinary inputs


def strongest_suspicion(
    attempts: Sequence[Attempt], decider: Decider, examiner: Examiner
) -> Suspicion | None:
    """Return the strongest evidence against any call of these candidates."""
    suspicions: list[Suspicion] = []
    for attempt in attempts:
        candidate, calls = attempt.candidate, list(_calls(attempt, decider, examiner))
        if any(_updates_an_identity(candidate, fit) for fit in calls):
            return None
        found = [examiner.suspicion(candidate, fit) for fit in calls]
        blameless = [fit for x, fit in zip(found, calls, strict=True) if not x]
        suspicions += [x for x in found if x and not any(_clears(fit, x) for fit in blameless)]
        for fit in calls:
            if fit.plan.is_direct and _must_answer(candidate, fit):
                suspicions.append(Suspicion(candidate, fit, Evidence.DECLARED, is_proof=True))
    return max(suspicions, key=lambda x: (x.rank, x.candidate.promise), default=None)


def rivals(accepted: Sequence[Attempt], attempts: Sequence[Attempt]) -> list[Attempt]:
    """Return the attempts that may still show a defect of a member that is accepted as others.

    Bad results must not rename a function, so a promise stands against a mere guess with the same
    sizes. And one member may serve several operations, as `*` multiplies and turns vectors.
    """

    def is_rival(candidate: Candidate, other: Candidate) -> bool:
        ours, theirs = candidate.operation, other.operation
        if ours.input_size == theirs.input_size:
            is_alike = ours.gives.size == theirs.gives.size
            return is_alike and candidate.promise >= Promise.SURE > other.promise + 1
        has_several = candidate.member.operator or candidate.member.role == "constructor"
        return bool(has_several) and (ours.is_conversion or ours.verb != theirs.verb)

    return [
        attempt
        for attempt in attempts
        if not attempt.fits_fully and attempt.candidate.promise >= Promise.LIKELY
        if all(is_rival(attempt.candidate, other.candidate) for other in accepted)
    ]


def _updates_an_identity(candidate: Candidate, fit: Fit) -> bool:
    """Return whether it sets only those entries of its output argument that a turn changes."""
    operation, untouched = candidate.operation, (np.nan_to_num(fit.outputs) == 0).all(axis=0)
    has_output = len(candidate.member.parameters) > len(operation.parameters) + bool(fit.labels)
    return has_output and "axis" in operation.choices and 1 / 2 < untouched.mean() < 1


def _clears(other: Fit, suspicion: Suspicion) -> bool:
    """Return whether another call shows that the suspected one may merely be a wrong call.

    It does if it gives plausible numbers; or if it is refused, where the suspected one raises.
    """
    is_refused = any(fault.is_refusal for fault in other.faults)
    is_better = not other.fault or (is_refused and bool(suspicion.fit.fault))
    return is_better and not suspicion.evidence.shows_call


def _calls(attempt: Attempt, decider: Decider, examiner: Examiner) -> Iterator[Fit]:
    """Yield the calls that may be the right one: the best, and then any with other results."""
    seen = set()
    for fit in (*attempt.fits[:1], *attempt.tried):
        key = fit.outputs.tobytes(), examiner.siblings.share_manners(fit)
        if key not in seen and not fit.failure_on_special_input:
            seen.add(key)
            yield fit
    # What answers a batch, however it is read, may well raise for a single row.
    has_answered = any(fit.detection or fit.plan.style.is_batch for fit in attempt.tried)
    if attempt.candidate.is_named and not has_answered:
        yield from _foreseen_calls(attempt, decider, examiner)


def _foreseen_calls(attempt: Attempt, decider: Decider, examiner: Examiner) -> Iterator[Fit]:
    """Yield the plain calls that gave nothing for the one input on which calls are drafted.

    Those that crashed or hung are not made again.
    """
    operation = attempt.candidate.operation
    if attempt.given_up and attempt.given_up.plan:
        yield Fit.of_crash(attempt.given_up.plan, operation, str(attempt.given_up))
        return
    # If one call ran, the others raise for what they pass.
    failures = [x for x in attempt.failed_calls if not x.fault] or attempt.failed_calls
    documented = [x for x in failures if x.is_documented]
    usual = [x for x in failures if examiner.siblings.know_manners(x.manners)]
    plans = ((plan, x) for x in documented or usual or failures[:1] for plan in x.plans())
    for plan, failed in itertools.islice(plans, _MOST_FORESEEN_PLANS):
        if failed.fault and failed.fault.kind == "crash":
            yield Fit.of_crash(plan, operation, failed.error)
        elif not attempt.given_up:
            try:
                yield decider.fit(plan, attempt.candidate)
            except GivenUpError:
                return


def _must_answer(candidate: Candidate, fit: Fit) -> bool:
    """Return whether a plain call is checked whatever it gives, since it is declared so.

    If it gives nothing, that takes a name which only an adapter's function may have.
    """
    is_ours = candidate.member.name == candidate.operation.name and is_reserved(candidate.operation)
    return candidate.promise is Promise.DECLARED and (is_ours or not fit.fault)
