"""Finds the best plan for each candidate of a member, and accepts or refuses it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...model.representations import POSES
from ..plans.calls import CallPlan, Candidate, FailedCall, GivenUpError
from ..plans.offers import Planner
from .fitting import Fit, Fitter
from .labels import fit_labels

_MOST_PLANS = 40  # that gave numbers, for one candidate


@dataclass
class Attempt:
    """What came of one candidate."""

    candidate: Candidate
    fits: list[Fit] = field(default_factory=list)  # the best; and a batch, if that is other code
    direct: Fit | None = None  # the first plain call that gave numbers, whatever they fit
    failed_calls: list[FailedCall] = field(default_factory=list)
    takes_vector_part: bool = False  # of a quaternion, which is why it is right only in part

    @property
    def fits_fully(self) -> bool:
        return bool(self.fits) and self.fits[0].fits_fully

    @property
    def is_accepted(self) -> bool:
        """Whether it fits fully; or in part, under a name that says what it is."""
        if self.fits and self.fits[0].failure_on_special_input and not self.candidate.is_named:
            return False
        return self.fits_fully or (
            self.candidate.is_sure
            and any(x.detection and not x.plan.is_guess for x in self.fits[:1])
        )


class Decider:
    """Tries candidates. If it `explores`, also with optional labels and in batches."""

    def __init__(self, planner: Planner, *, explores: bool) -> None:
        self._planner, self._explores = planner, explores
        self._fitter = Fitter(planner.run)

    def attempts(self, candidates: Sequence[Candidate]) -> list[Attempt]:
        """Try one member's candidates. Once it is what its name says, it is nothing else."""
        attempts: list[Attempt] = []
        for candidate in candidates:
            full = [attempt.candidate for attempt in attempts if attempt.fits_fully]
            if any(_supersedes(earlier, candidate) for earlier in full):
                continue
            try:
                attempts.append(self._attempt(candidate))
            except GivenUpError:
                if not accepted(attempts):
                    raise
                break
        return attempts

    def _attempt(self, candidate: Candidate) -> Attempt:
        attempt = Attempt(candidate)
        single = self._best(attempt, batch=False)
        is_settled = single and (not self._explores if single.detection else not single.fault)
        is_open = not is_settled or (candidate.is_named and not (single and single.detection))
        try:
            batch = self._best(attempt, batch=True) if is_open else None
        except GivenUpError:  # nothing says that it takes batches
            if not single:
                raise
            batch = None
        fits = [self._with_labels(fit, candidate) for fit in self._pick(single, batch, candidate)]
        attempt.fits = fits[:1] + [replace(fit, is_twin=True) for fit in fits[1:]]
        if attempt.is_accepted and not attempt.fits_fully:
            attempt.takes_vector_part = self._fitter.takes_vector_part(fits[0], candidate.operation)
        return attempt

    def _pick(self, single: Fit | None, batch: Fit | None, candidate: Candidate) -> list[Fit]:
        """Return the fits to check: the batch if it is the same code, or both if it is not.

        A batch is quicker, but code that was not written for batches may seem to take them.
        """
        if not (single and single.detection and batch and batch.detection):
            return sorted(filter(None, (single, batch)), key=lambda fit: fit.rank, reverse=True)[:1]
        if not self._planner.share_code(
            single.plan, batch.plan, candidate.operation, single.inputs
        ):
            return [single, batch] if batch.fits_fully else [single]
        return [batch] if batch.agrees_with(single) else [single]

    def _best(self, attempt: Attempt, *, batch: bool) -> Fit | None:
        candidate = attempt.candidate
        best, doubts = None, 0
        for plan in itertools.islice(self._plans(attempt, batch), _MOST_PLANS):
            if plan.assumptions and best and _is_meant_so(best, candidate):
                break
            fit = self._fit(plan, candidate)
            if plan.is_direct and not (attempt.direct or fit.fault):
                attempt.direct = fit
            if _only_copies(fit, candidate):
                continue
            failures = (
                self._fitter.failures_on_special_inputs(fit, candidate.operation)
                if fit.fits_fully
                else []
            )
            is_swapped = bool(candidate.may_swap and fit.detection and fit.detection.inverted)
            own = len(failures) + is_swapped  # reasons to look on, although it fits
            if not best or (fit.rank, -own) > (best.rank, -doubts):
                best, doubts = (
                    replace(fit, failure_on_special_input=next(iter(failures), None)),
                    own,
                )
            if best.share == 1 and not doubts:
                break
        return best

    def _plans(self, attempt: Attempt, batch: bool) -> Iterator[CallPlan]:
        for item in self._planner.plans(attempt.candidate, batch=batch):
            if isinstance(item, CallPlan):
                yield item
            else:
                attempt.failed_calls.append(item)

    def _fit(self, plan: CallPlan, candidate: Candidate) -> Fit:
        if not plan.labels:
            return self._fitter.fit(plan, candidate.operation)
        return fit_labels(
            plan.labels, lambda label: self._fitter.fit(plan, candidate.operation, label)
        )

    def _with_labels(self, fit: Fit, candidate: Candidate) -> Fit:
        if not (fit.plan.labelled and fit.detection and self._explores):
            return fit
        labelled = self._fit(fit.plan.labelled, candidate)
        return (
            replace(labelled, failure_on_special_input=fit.failure_on_special_input)
            if len(labelled.labels) > 1
            else fit
        )


def accepted(attempts: Sequence[Attempt]) -> list[Attempt]:
    """Return those that are accepted; of any with the same shapes, only the best."""
    best: dict[object, Attempt] = {}
    for attempt in filter(lambda attempt: attempt.is_accepted, attempts):
        operation = attempt.candidate.operation
        key = operation.shapes, operation.gives.shapes
        if key not in best or attempt.fits[0].rank > best[key].fits[0].rank:
            best[key] = attempt
    full = [attempt for attempt in best.values() if attempt.fits_fully]
    return full or list(best.values())


def _is_meant_so(fit: Fit, candidate: Candidate) -> bool:
    """Return whether the defaults are checked as they are, so that no flag hides their defect.

    A flag may rightly choose among an operation's options, such as a slerp's arc.
    """
    is_proved = candidate.is_sure and fit.detection is not None
    return fit.fits_fully or (is_proved and not candidate.operation.declarable_choices)


def _supersedes(earlier: Candidate, later: Candidate) -> bool:
    first, second = earlier.operation, later.operation
    if first.verb == second.verb and not first.is_conversion:
        if first.representation.stands_for == second.representation.stands_for:
            return True
        if second.kind in POSES:  # what multiplies rotations as 4 by 4 matrices may be for poses
            return False
    may_be_part = first.gives.size == 1 < second.gives.size  # as an angle is, beside its axis
    is_same_call = first.shapes == second.shapes and not may_be_part
    return is_same_call or (earlier.is_named and not later.is_named)


def _only_copies(fit: Fit, candidate: Candidate) -> bool:
    """Return whether it gives its input back, which an unnamed operation must not pass for."""
    is_alike = fit.inputs.shape == fit.outputs.shape
    return not candidate.is_named and is_alike and bool(np.allclose(fit.outputs, fit.inputs))
