"""Finds the best plan for each candidate of a member, and accepts those that fit fully."""

import itertools
import string
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ...model.operations import is_plain_algebra
from ...model.representations import POSES
from ..plans.calls import CallPlan, Candidate, FailedCall, GivenUpError, Promise
from ..plans.offers import Planner
from .fitting import Fit, Fitter
from .labels import fit_axis_labels, fit_labels
from .shapes import promises_batches

_MOST_PLANS = 40  # that gave numbers, for one candidate


@dataclass
class Attempt:
    """What came of one candidate."""

    candidate: Candidate
    fits: list[Fit] = field(default_factory=list)  # the best; and a batch, if that is other code
    tried: list[Fit] = field(default_factory=list)  # every plan that was run
    failed_calls: list[FailedCall] = field(default_factory=list)
    given_up: GivenUpError | None = None

    @property
    def fits_fully(self) -> bool:
        return any(fit.fits_fully for fit in self.fits)

    @property
    def is_accepted(self) -> bool:
        """Whether it fits fully, by a call that is no more of a guess than its name allows."""
        if not self.fits_fully:
            return False
        fit, candidate = self.fits[0], self.candidate
        is_plain = fit.plan.is_direct and candidate.promise > Promise.NONE
        if fit.failure_on_special_input and not (candidate.is_named or is_plain):
            return False
        if fit.may_be_mislaid and candidate.promise <= Promise.HINT:
            return False
        # A guess at where the numbers lie finds plain algebra in any code that copies them.
        least = Promise.LIKELY if is_plain_algebra(candidate.operation) else Promise.HINT
        return candidate.promise >= least or not (fit.plan.is_guess or fit.plan.assumptions)


class Decider:
    """Tries candidates. Where it `explores`, also with optional labels and in batches."""

    def __init__(
        self, planner: Planner, explores: Callable[[Candidate], bool], timeout: float
    ) -> None:
        self._planner, self._explores, self._timeout = planner, explores, timeout
        self.fitter = Fitter(planner.run)
        self._manners: set[Hashable] = set()  # of the calls that have fitted
        self._guessed: set[Hashable] = set()  # the looks of right guesses, which are made first

    def attempts(
        self, candidates: Sequence[Candidate], before: Sequence[Attempt] = ()
    ) -> list[Attempt]:
        """Try more of one member's candidates, and return all the attempts on it.

        Once it is what its name says, it is nothing else. All the guesses at a slow member that
        promises nothing may take as long as one call may.
        """
        attempts, deadline = list(before), time.monotonic() + self._timeout
        for candidate in sorted(candidates, key=lambda x: _looks(x) not in self._guessed):
            if attempts and attempts[-1].given_up:
                break
            if candidate.promise is Promise.NONE and time.monotonic() > deadline:
                continue
            full = [attempt.candidate for attempt in attempts if attempt.fits_fully]
            if any(_supersedes(earlier, candidate) for earlier in full):
                continue
            if any(_is_in_vain(candidate, earlier) for earlier in attempts):
                continue
            attempts.append(attempt := Attempt(candidate))
            try:
                self._try(attempt)
            except GivenUpError as error:
                attempt.given_up = error
            if attempt.is_accepted:
                self._manners.update(*(fit.plan.manners for fit in attempt.fits))
                if candidate.promise <= Promise.HINT and not candidate.operation.is_conversion:
                    self._guessed.add(_looks(candidate))
        return attempts

    def fit(self, plan: CallPlan, candidate: Candidate) -> Fit:
        """Run a plan on ordinary inputs, with each of its labels."""
        if not plan.labels:
            return self.fitter.fit(plan, candidate.operation)
        fit = partial(self.fitter.fit, plan, candidate.operation)
        if not candidate.operation.has_angles:
            return fit_axis_labels(plan.labels, fit)
        return fit_labels(plan.labels, fit, candidate.member)

    def _try(self, attempt: Attempt) -> None:
        candidate = attempt.candidate
        single = self._best(attempt, batch=False)
        if single and single.detection:
            may_batch = self._explores(candidate)
        else:  # it may take nothing but batches
            is_likely = candidate.promise > Promise.NONE or bool(candidate.member.arrays)
            may_batch = candidate.is_named or (is_likely and (not single or bool(single.fault)))
        try:
            batch = self._best(attempt, batch=True) if may_batch else None
        except GivenUpError:  # nothing says that it takes batches
            if not single:
                raise
            batch = None
        fits = [self.with_labels(fit, candidate) for fit in self._pick(single, batch, candidate)]
        if single and single.fits_fully and not any(fit.plan.style.is_batch for fit in fits):
            fits += self._promised_batch(fits[0], candidate)
        attempt.fits = fits[:1] + [replace(fit, is_twin=True) for fit in fits[1:]]

    def _promised_batch(self, single: Fit, candidate: Candidate) -> list[Fit]:
        """Return the same call on a batch if the member says that it takes one, however it fits."""
        is_said = self._explores(candidate) and promises_batches(candidate)
        plan = self._planner.as_batch(single.plan) if is_said else None
        return [replace(single, plan=plan)] if plan else []

    def _pick(self, single: Fit | None, batch: Fit | None, candidate: Candidate) -> list[Fit]:
        """Return the fits to check: the batch if it is the same code, or both if it is not.

        A batch is quicker, but code that was not written for batches may seem to take them.
        """
        fits = sorted(filter(None, (single, batch)), key=lambda fit: fit.rank, reverse=True)
        if not (single and batch and fits[0].detection) or single.fault or batch.fault:
            return fits[:1]
        operation = candidate.operation
        if not self._planner.share_code(single.plan, batch.plan, operation, single.inputs):
            # Either branch is checked, however wrong, if it is called as the sound one is.
            are_alike = fits[0].fits_fully and single.plan.manners == batch.plan.manners
            return [single, batch] if are_alike or batch.fits_fully else fits[:1]
        if not (single.detection and batch.detection):
            return fits[:1]
        is_same = batch.agrees_with(single) and batch.labels == single.labels
        return [batch] if is_same else [single]

    def _best(self, attempt: Attempt, *, batch: bool) -> Fit | None:
        candidate = attempt.candidate
        best, doubts = None, 0
        for plan in itertools.islice(self._plans(attempt, batch), _MOST_PLANS):
            if plan.assumptions and best and _is_meant_so(best, candidate):
                break
            fit = self.fit(plan, candidate)
            if _only_copies(fit, candidate):
                continue
            if not fit.fits_fully:
                attempt.tried.append(fit)
            failures = (
                self.fitter.failures_on_special_inputs(fit, candidate.operation)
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
        """Yield a candidate's plans. For a guess, only those in the library's own manners."""
        promise = attempt.candidate.promise
        is_guess = promise is Promise.NONE or (promise is Promise.HINT and self._manners)
        manners = self._manners if is_guess else None
        for item in self._planner.plans(attempt.candidate, batch=batch, manners=manners):
            if isinstance(item, CallPlan):
                yield item
            else:
                attempt.failed_calls.append(item)

    def with_labels(self, fit: Fit, candidate: Candidate) -> Fit:
        if not (fit.plan.labelled and fit.detection and self._explores(candidate)):
            return fit
        labelled = self.fit(fit.plan.labelled, candidate)
        if len(labelled.labels) < 2:
            return fit
        failure, default = fit.failure_on_special_input, str(fit.detection.euler)
        return replace(labelled, failure_on_special_input=failure, default_form=default)


def accepted(attempts: Sequence[Attempt]) -> list[Attempt]:
    """Return those that are accepted; of any with the same shapes, only the best."""
    best: dict[object, Attempt] = {}
    for attempt in filter(lambda attempt: attempt.is_accepted, attempts):
        operation = attempt.candidate.operation
        key = operation.shapes, operation.gives.shapes
        if key not in best or attempt.fits[0].rank > best[key].fits[0].rank:
            best[key] = attempt
    return list(best.values())


def _looks(candidate: Candidate) -> Hashable:
    """Return what a family of functions shares, such as dEuler121 and dEuler321."""
    return candidate.operation.name, candidate.member.name.rstrip(string.digits)


def _is_meant_so(fit: Fit, candidate: Candidate) -> bool:
    """Return whether the defaults are checked as they are, so that no flag hides their defect.

    A flag may rightly choose among an operation's options, such as a slerp's arc.
    """
    is_proved = candidate.promise >= Promise.SURE and fit.detection is not None
    return fit.fits_fully or (is_proved and not candidate.operation.declarable_choices)


def _supersedes(earlier: Candidate, later: Candidate) -> bool:
    first, second = earlier.operation, later.operation
    are_about_one_axis = "axis" in first.choices and "axis" in second.choices
    if (first.verb == second.verb and not first.is_conversion) or are_about_one_axis:
        if first.representation.stands_for == second.representation.stands_for:
            return True
        if second.kind in POSES:  # what multiplies rotations as 4 by 4 matrices may be for poses
            return False
    if second.verb == f"{first.verb}_matrix":  # which the first was read from
        return True
    may_be_part = first.gives.size == 1 < second.gives.size  # as an angle is, beside its axis
    is_same_call = first.shapes == second.shapes and not may_be_part
    is_other_guess = later.promise <= Promise.HINT and first.verb != second.verb
    is_one_action = is_other_guess and not (first.is_conversion or may_be_part)
    return is_same_call or is_one_action or (earlier.is_named and not later.is_named)


def _is_in_vain(candidate: Candidate, earlier: Attempt) -> bool:
    """Return whether a guess would only repeat calls with the same arguments, which all raised."""
    ours, theirs = candidate.operation, earlier.candidate.operation
    if candidate.promise > Promise.HINT or earlier.fits or not earlier.failed_calls:
        return False
    is_same_call = ours.parameters == theirs.parameters and ours.takes_label <= theirs.takes_label
    return is_same_call and all(x.fault and not x.has_output for x in earlier.failed_calls)


def _only_copies(fit: Fit, candidate: Candidate) -> bool:
    """Return whether it gives its input back, which an unnamed operation must not pass for."""
    is_alike = fit.inputs.shape == fit.outputs.shape
    return not candidate.is_named and is_alike and bool(np.allclose(fit.outputs, fit.inputs))
