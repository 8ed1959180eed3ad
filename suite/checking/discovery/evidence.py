"""What the results of a call that fits badly show: a defect, or perhaps another purpose.

A sound function may do what we have no operation for, or have been called wrongly. So the less
plainly it promises an operation, the more it takes to blame it.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ...model.operations import Operation, is_plain_algebra
from ..conventions.nearest import Nearest, nearest_convention
from ..plans.calls import SELF, Candidate, Promise
from ..plans.expressions import uses
from ..plans.functions import Fault
from .accidents import is_absent, is_beyond_arguments, is_own_fault
from .candidates import states_kinds
from .deciding import Attempt
from .fitting import Fit, Fitter
from .parameters import are_plain
from .screening import Screen, is_approximation

_GOOD_SHARE = 0.2  # an approximation is right for fewer rotations than this
# Everyone means the same by these. Three numbers along the axis have many scales.
_UNAMBIGUOUS_KINDS = ("quat", "matrix", "euler", "axis_angle", "angle")


class Evidence(Enum):
    """A sign of a defect, and the least promise under which it proves one.

    Unless it `shows_call`, the call must be beyond doubt too.
    """

    RIGHT_IN_PART = Promise.HINT, "it is right for only some rotations"
    GARBLED_NUMBERS = Promise.HINT, "most of its numbers are right, and the others are garbled"
    MOST_NUMBERS = Promise.LIKELY, "most of its numbers are right, and the others are not"
    SPOILED_ROTATION = Promise.LIKELY, "some of its numbers are right, but they are no rotation"
    NEARLY_RIGHT = Promise.NAMED, "it is only roughly right, or for few rotations"
    SOME_NUMBERS = Promise.NAMED, "only some of its numbers are right"
    IMPOSSIBLE = Promise.NAMED, "no convention could give its results"
    IGNORES_INPUT = Promise.NAMED, "its results do not depend on all of its arguments"
    MISSES_TRIVIAL = Promise.NAMED, "it is wrong even where every method agrees"
    ACCIDENT = Promise.NAMED, "it fails on every input"
    RIGHT_AXIS = Promise.SURE, "its axis is right, but not its angle"
    ONE_MEANING = Promise.SURE, "it fits no convention"
    IGNORES_W = Promise.DECLARED, "it never reads w"  # and may take only x, y and z
    DECLARED = Promise.DECLARED, "it is not what it is declared to be"

    def __init__(self, least_promise: Promise, words: str) -> None:
        self.least_promise, self.words = least_promise, words

    @property
    def shows_call(self) -> bool:
        """Whether the results match a convention well enough to show that the call is right."""
        return self.least_promise < Promise.NAMED or self is Evidence.NEARLY_RIGHT


class Siblings:
    """What the sound functions of a library show of its manners and its words."""

    def __init__(self, sound: Iterable[Attempt]) -> None:
        self._manners: set[Hashable] = set()
        self.parameter_names: set[str] = set()
        self._kinds: set[str | None] = set()
        self._operators: set[Hashable] = set()
        for attempt in sound:
            candidate, operation = attempt.candidate, attempt.candidate.operation
            for fit in attempt.fits:
                self._manners.update(fit.plan.manners, (label.family for label in fit.labels))
            self.parameter_names.update(x.name for x in candidate.member.parameters)
            self._kinds.update((operation.kind, operation.result))
            self._operators.add(_operator(candidate))

    def share_manners(self, fit: Fit) -> bool:
        """Return whether each argument is passed as some sound function takes one."""
        return self.know_manners(_manners(fit))

    def know_manners(self, manners: frozenset[Hashable]) -> bool:
        return manners <= self._manners

    def explain_parameters(self, candidate: Candidate) -> bool:
        return are_plain(candidate.member, candidate.operation, self.parameter_names)

    def know_kinds(self, operation: Operation) -> bool:
        """Return whether the library means by each representation's name what we do."""
        plain = _UNAMBIGUOUS_KINDS if self._kinds else ()
        return {operation.kind, operation.result} <= {*self._kinds, *plain}

    def promoted(self, candidate: Candidate) -> Candidate:
        """Return it as a sure promise if it is an operator such as `*=`, and `*` is sound."""
        is_sure = candidate.member.operator and _operator(candidate) in self._operators
        return replace(candidate, promise=Promise.SURE) if is_sure else candidate


@dataclass(frozen=True)
class Suspicion:
    """The strongest evidence against one call."""

    candidate: Candidate
    fit: Fit
    evidence: Evidence
    is_proof: bool

    @property
    def rank(self) -> tuple[bool, int, float]:
        """Evidence that a wrong call would give too has no rank: the plainest call is shown."""
        strength = len(Evidence) - list(Evidence).index(self.evidence)
        return self.is_proof, strength if self.evidence.shows_call else 0, self.fit.share


@dataclass(frozen=True)
class Examiner:
    fitter: Fitter
    screen: Screen
    siblings: Siblings

    def suspicion(self, candidate: Candidate, fit: Fit) -> Suspicion | None:
        """Return the strongest evidence that proves a defect; or else the strongest of any."""
        first = None
        for evidence in self._evidence(candidate, fit):
            if self._proves(evidence, candidate, fit):
                return Suspicion(candidate, fit, evidence, is_proof=True)
            first = first or Suspicion(candidate, fit, evidence, is_proof=False)
        return first

    def is_promised(self, attempt: Attempt) -> bool:
        """Return whether its name and its parameters leave no doubt of what it is meant to do.

        A verb such as `rotate` has other uses, so it must at least take the arguments.
        """
        candidate = attempt.candidate
        if candidate.promise < Promise.SURE or candidate.member.role == "constructor":
            return False
        if any(self._is_excused(candidate, fit) for fit in attempt.tried):
            return False
        return self._takes_arguments(attempt) and self.siblings.explain_parameters(candidate)

    def _takes_arguments(self, attempt: Attempt) -> bool:
        """Return whether a usual call was taken. A conversion is presumed to take some call."""
        candidate, is_usual = attempt.candidate, self.siblings.know_manners
        member, operation = candidate.member, candidate.operation
        plans = [fit.plan for fit in attempt.tried]
        if attempt.given_up and attempt.given_up.plan:
            plans.append(attempt.given_up.plan)
        if plans:
            return any(plan.is_direct or is_usual(plan.manners) for plan in plans)
        if any(is_absent(x.error) for x in attempt.failed_calls):
            return False
        if any(x.is_documented for x in attempt.failed_calls):
            return True
        faults = [x.fault for x in attempt.failed_calls if is_usual(x.manners)]
        if any(fault and self._is_own(candidate, fault) for fault in faults):
            return True
        is_closed = set(operation.takes) == {operation.gives} and not member.operator
        is_plain = operation.is_conversion or (is_closed and None in faults)
        return is_plain and not self.screen.is_of_other_class(member)

    def _proves(self, evidence: Evidence, candidate: Candidate, fit: Fit) -> bool:
        if candidate.promise < evidence.least_promise or fit.plan.is_guess:
            return False
        is_declared = candidate.promise is Promise.DECLARED and fit.plan.is_direct
        return evidence.shows_call or is_declared or self._is_settled(candidate, fit)

    def _is_settled(self, candidate: Candidate, fit: Fit) -> bool:
        """Return whether all but the results say that this call performs this operation."""
        member, operation, plan = candidate.member, candidate.operation, fit.plan
        is_stated = bool(candidate.members[1:]) or states_kinds(member, operation, self.screen)
        # Bare numbers that give numbers were understood, and none can cause a crash or a hang.
        # Anything else needs a precedent.
        is_own = not fit.fault or any(map(is_beyond_arguments, fit.faults[:1]))
        is_natural = plan.is_documented or (plan.is_direct and is_own)
        is_usual = is_natural or self.siblings.share_manners(fit)
        is_plain = not plan.assumptions and self.siblings.explain_parameters(candidate)
        return is_stated and is_usual and is_plain and member.role != "constructor"

    def _evidence(self, candidate: Candidate, fit: Fit) -> Iterator[Evidence]:
        """Yield the strongest first, since the weaker may cost further calls."""
        operation, promise = candidate.operation, candidate.promise
        if self._is_excused(candidate, fit):
            return
        if fit.detection and self.fitter.takes_vector_part(fit, operation):
            yield Evidence.IGNORES_W
            return
        if fit.share >= _GOOD_SHARE and not self._has_other_purpose(candidate, fit):
            yield Evidence.RIGHT_IN_PART
        if promise is Promise.NONE:
            return
        if fit.detection and not operation.names.has_namesakes:
            yield Evidence.NEARLY_RIGHT
        is_impossible = _is_impossible(operation, fit)
        is_lost = fit.share < _GOOD_SHARE
        nearest = nearest_convention(operation, fit.inputs, fit.outputs) if is_lost else None
        # A turn about a point, or a camera's view, has the rotation of a plain pose.
        if nearest and not (promise <= Promise.HINT and nearest.has_other_translation):
            yield from _by_numbers(nearest, is_impossible=is_impossible)
        if promise >= Promise.NAMED:
            yield from self._inexcusable(candidate, fit, is_impossible=is_impossible)
        if not (nearest and _is_other_form(nearest)) and self._has_one_meaning(candidate, fit):
            yield Evidence.ONE_MEANING

    def _has_one_meaning(self, candidate: Candidate, fit: Fit) -> bool:
        """Return whether its name allows no results but those of some convention of ours."""
        member, operation, promise = candidate.member, candidate.operation, candidate.promise
        name = self.screen.name(member)
        is_conversion = name.is_directed and not (name.has_action or name.has("lie"))
        has_rotvec = "rotvec" in (operation.kind, operation.result)
        is_short = has_rotvec and name.has("vector") and not name.words[3:]  # as rm2v is
        is_stated = is_conversion and (is_short or states_kinds(member, operation, self.screen))
        is_meant = promise >= Promise.SURE or (promise >= Promise.LIKELY and is_stated)
        # What has trivial inputs has other ways between them, and is judged on those alone.
        has_other_ways = operation.diagnosis.trivial_inputs(operation, fit.inputs) is not None
        if not is_meant or fit.fault or has_other_ways or operation.names.has_namesakes:
            return False
        return self.siblings.know_kinds(operation)

    def _is_excused(self, candidate: Candidate, fit: Fit) -> bool:
        """Return whether the name or the results show that it sets out to do something else."""
        operation, promise = candidate.operation, candidate.promise
        is_unary = operation.takes == (operation.gives,)
        if promise <= Promise.HINT and (is_unary or is_plain_algebra(operation)):
            return True  # all sorts of code move numbers about in much the same way
        if promise < Promise.NAMED and len(operation.takes) == operation.gives.size == 1:
            return True  # one number is much like another
        if promise is Promise.DECLARED or fit.fault:
            return False
        if _reads_unchanged_object(fit):
            return True
        is_namesake = operation.diagnosis.is_namesake(operation, fit.inputs, fit.outputs)
        return is_namesake or is_approximation(self.screen.name(candidate.member))

    def _inexcusable(
        self, candidate: Candidate, fit: Fit, *, is_impossible: bool
    ) -> Iterator[Evidence]:
        operation = candidate.operation
        if fit.faults and fit.fault:
            if all(self._is_own(candidate, x, fit.plan.is_documented) for x in fit.faults):
                yield Evidence.ACCIDENT
            return
        if is_impossible:
            yield Evidence.IMPOSSIBLE
        if not fit.fault and self.fitter.ignores_an_argument(fit, operation):
            yield Evidence.IGNORES_INPUT
        if not fit.fault and self.fitter.misses_trivial_inputs(fit, operation):
            yield Evidence.MISSES_TRIVIAL

    def _is_own(self, candidate: Candidate, fault: Fault, is_documented: bool = False) -> bool:
        names = self.siblings.parameter_names
        return is_own_fault(candidate, fault, is_documented=is_documented, usual_names=names)

    def _has_other_purpose(self, candidate: Candidate, fit: Fit) -> bool:
        """Return whether sound code would be right for just this share of rotations."""
        operation = candidate.operation
        if candidate.is_named:
            return operation.names.has_namesakes and candidate.promise is not Promise.DECLARED
        return operation.names.has_namesakes or self.fitter.fits_if_declared(fit, operation)


def _is_other_form(nearest: Nearest) -> bool:
    """Return whether the results are in a form that we lack.

    An angle may be from another origin or in another unit, and a translation may be passed on.
    """
    off, computed = set(nearest.off), set(nearest.right) - set(nearest.copied)
    is_passed_on = bool(computed) and off <= set(nearest.copied)
    return is_passed_on or off <= set(nearest.shifted) or nearest.is_in_other_unit


def _by_numbers(nearest: Nearest, *, is_impossible: bool) -> Iterator[Evidence]:
    off, copied = set(nearest.off), set(nearest.copied)
    computed = set(nearest.right) - copied
    is_other_form = _is_other_form(nearest)
    # The matrix that maps rates shares some entries with the rotation's, but has noughts and ones.
    is_other_matrix = len(off.intersection(nearest.constant)) > 1
    if not (off and nearest.right) or is_other_matrix or (is_other_form and not is_impossible):
        return
    if nearest.has_right_axis and not is_impossible:
        # Three numbers along the axis have many scales besides ours, such as 2 tan(angle / 2).
        operation = nearest.signature.operation
        if (3,) not in (operation.takes[0].array_shape, operation.gives.array_shape):
            yield Evidence.RIGHT_AXIS
        return
    is_garbled = is_impossible or not off <= {*nearest.misplaced, *nearest.constant}
    if len(computed) >= 2 * len(off) and is_garbled:
        yield Evidence.GARBLED_NUMBERS
    if len(computed) >= len(off):
        yield Evidence.MOST_NUMBERS
    if computed and is_impossible:
        yield Evidence.SPOILED_ROTATION
    yield Evidence.SOME_NUMBERS


def _reads_unchanged_object(fit: Fit) -> bool:
    """Return whether the result is sought in a method's object, which the call left as it was."""
    given = fit.inputs[:, : fit.outputs.shape[1]]
    is_read = bool(fit.plan.result and uses(SELF, fit.plan.result))
    return is_read and given.shape == fit.outputs.shape and np.allclose(given, fit.outputs)


def _is_impossible(operation: Operation, fit: Fit) -> bool:
    with np.errstate(all="ignore"):
        marks = operation.diagnosis.are_impossible(operation, fit.inputs, fit.outputs)
    return bool(marks.sum() - len(fit.faults) > (len(marks) - len(fit.faults)) / 2)


def _manners(fit: Fit) -> frozenset[Hashable]:
    """Return how it is called. Labels that change its results need no precedent."""
    families = set() if fit.heeds_labels else {label.family for label in fit.labels}
    return fit.plan.manners | families


def _operator(candidate: Candidate) -> Hashable:
    """Return what an operator shares with its twin that works in place."""
    member = candidate.member
    return member.owner, member.name.strip("_").removeprefix("i"), candidate.operation.name
