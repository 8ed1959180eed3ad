"""Finds the best way of calling a member for each of its nominations, and accepts or refuses it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...model.representations import POSES
from .fitting import Fit, Fitter
from .labels import settle
from .model import AccidentError, Language, Nomination, Refusal, Way

_MOST_WAYS = 40  # that gave numbers, for one nomination


@dataclass
class Attempt:
    """What came of one nomination."""

    nomination: Nomination
    fits: list[Fit] = field(default_factory=list)  # the best; and a batch, if that is other code
    direct: Fit | None = None  # the first plain call that gave numbers, whatever they fit
    refusals: list[Refusal] = field(default_factory=list)
    takes_vector_part: bool = False  # of a quaternion, which is why it is right only in part

    @property
    def is_whole(self) -> bool:
        return bool(self.fits) and self.fits[0].is_whole

    @property
    def is_accepted(self) -> bool:
        """A function that is right only in part is faulty only if its name says what it is."""
        if self.fits and self.fits[0].stumble and not self.nomination.is_named:
            return False
        return self.is_whole or (
            self.nomination.is_sure
            and any(x.detection and not x.way.is_guess for x in self.fits[:1])
        )


class Decider:
    """`explores`: whether to pass optional labels, and batches where single rows will do."""

    def __init__(self, language: Language, *, explores: bool) -> None:
        self._language, self._explores = language, explores
        self._fitter = Fitter(language.run)

    def attempts(self, nominations: Sequence[Nomination]) -> list[Attempt]:
        """For one member. Once it is what its name says, it is tried as nothing else."""
        attempts: list[Attempt] = []
        for nomination in nominations:
            whole = [attempt.nomination for attempt in attempts if attempt.is_whole]
            if any(_supersedes(earlier, nomination) for earlier in whole):
                continue
            try:
                attempts.append(self._attempt(nomination))
            except AccidentError:
                if not accepted(attempts):
                    raise
                break
        return attempts

    def _attempt(self, nomination: Nomination) -> Attempt:
        attempt = Attempt(nomination)
        single = self._best(attempt, batch=False)
        is_settled = single and (not self._explores if single.detection else not single.fault)
        is_open = not is_settled or (nomination.is_named and not (single and single.detection))
        try:
            batch = self._best(attempt, batch=True) if is_open else None
        except AccidentError:  # nothing says that it takes batches
            if not single:
                raise
            batch = None
        fits = [self._with_labels(fit, nomination) for fit in self._pick(single, batch, nomination)]
        attempt.fits = fits[:1] + [replace(fit, is_twin=True) for fit in fits[1:]]
        if attempt.is_accepted and not attempt.is_whole:
            attempt.takes_vector_part = self._fitter.takes_vector_part(
                fits[0], nomination.operation
            )
        return attempt

    def _pick(self, single: Fit | None, batch: Fit | None, nomination: Nomination) -> list[Fit]:
        """A batch is quicker, but code that was not written for batches may seem to take them."""
        if not (single and single.detection and batch and batch.detection):
            return sorted(filter(None, (single, batch)), key=lambda fit: fit.rank, reverse=True)[:1]
        if not self._language.share_code(single.way, batch.way, nomination, single.inputs):
            return [single, batch] if batch.is_whole else [single]
        return [batch] if batch.agrees_with(single) else [single]

    def _best(self, attempt: Attempt, *, batch: bool) -> Fit | None:
        nomination = attempt.nomination
        best, doubts = None, 0
        for way in itertools.islice(self._ways(attempt, batch), _MOST_WAYS):
            if way.options and best and _is_meant_so(best, nomination):
                break
            fit = self._fit(way, nomination)
            if way.is_direct and not (attempt.direct or fit.fault):
                attempt.direct = fit
            if _only_copies(fit, nomination):
                continue
            stumbles = self._fitter.stumbles(fit, nomination.operation) if fit.is_whole else []
            is_swapped = bool(nomination.may_swap and fit.detection and fit.detection.inverted)
            own = len(stumbles) + is_swapped  # reasons to look on, although it fits
            if not best or (fit.rank, -own) > (best.rank, -doubts):
                best, doubts = replace(fit, stumble=next(iter(stumbles), None)), own
            if best.share == 1 and not doubts:
                break
        return best

    def _ways(self, attempt: Attempt, batch: bool) -> Iterator[Way]:
        for item in self._language.ways(attempt.nomination, batch=batch):
            if isinstance(item, Way):
                yield item
            else:
                attempt.refusals.append(item)

    def _fit(self, way: Way, nomination: Nomination) -> Fit:
        if not way.labels:
            return self._fitter.fit(way, nomination.operation)
        return settle(way.labels, lambda label: self._fitter.fit(way, nomination.operation, label))

    def _with_labels(self, fit: Fit, nomination: Nomination) -> Fit:
        if not (fit.way.labelled and fit.detection and self._explores):
            return fit
        labelled = self._fit(fit.way.labelled, nomination)
        return replace(labelled, stumble=fit.stumble) if len(labelled.labels) > 1 else fit


def accepted(attempts: Sequence[Attempt]) -> list[Attempt]:
    """Of those that take and give the same shapes, only the best."""
    best: dict[object, Attempt] = {}
    for attempt in filter(lambda attempt: attempt.is_accepted, attempts):
        operation = attempt.nomination.operation
        key = operation.shapes, operation.gives.shapes
        if key not in best or attempt.fits[0].rank > best[key].fits[0].rank:
            best[key] = attempt
    whole = [attempt for attempt in best.values() if attempt.is_whole]
    return whole or list(best.values())


def _is_meant_so(fit: Fit, nomination: Nomination) -> bool:
    """Whether the defaults are to be checked as they are, so that no flag hides their defect. A
    flag may rightly choose among an operation's options, such as a slerp's arc."""
    is_proved = nomination.is_sure and fit.detection is not None
    return fit.is_whole or (is_proved and not nomination.operation.options)


def _supersedes(earlier: Nomination, later: Nomination) -> bool:
    first, second = earlier.operation, later.operation
    if first.verb == second.verb and not first.is_conversion:
        if first.representation.stands_for == second.representation.stands_for:
            return True
        if second.kind in POSES:  # what multiplies rotations as 4 by 4 matrices may be for poses
            return False
    may_be_part = first.gives.size == 1 < second.gives.size  # as an angle is, beside its axis
    is_same_call = first.shapes == second.shapes and not may_be_part
    return is_same_call or (earlier.is_named and not later.is_named)


def _only_copies(fit: Fit, nomination: Nomination) -> bool:
    """Any copy would pass for an operation that leaves a rotation as it is."""
    is_alike = fit.inputs.shape == fit.outputs.shape
    return not nomination.is_named and is_alike and bool(np.allclose(fit.outputs, fit.inputs))
