"""Says why a member that looks like rotation code is not checked."""

import itertools
from collections.abc import Iterable, Sequence

from ...base.wording import some
from ...model.results import Reason, Unchecked
from ..plans.members import Member
from ..subjects.link import excerpt
from .deciding import Attempt
from .screening import Screen, aliases

_TELLING_SHARE = 0.2  # an approximation is right for fewer rotations than this
_REASONS_SHOWN = 6


def left_out(members: Sequence[Member], screen: Screen, used: Iterable[str]) -> list[Member]:
    """Return what looks like rotation code, once for all its aliases, unless one is `used`."""
    paths = set(used)
    unused = [group for group in aliases(members) if not any(x.path in paths for x in group)]
    looks = [list(filter(screen.looks_like_rotation_code, group)) for group in unused]
    return [group[0] for group in looks if group]


def why_not_called(member: Member, screen: Screen) -> Unchecked:
    reason = Reason.MAY_HAVE_EFFECTS if screen.has_effects(member) else Reason.NO_OPERATION
    return reason.of(member.path)


def why_refused(member: Member, attempts: Sequence[Attempt], *, was_called: bool) -> Unchecked:
    path = member.path
    fits = [(attempt.candidate, fit) for attempt in attempts for fit in attempt.fits]
    failures = [fit.failure_on_special_input for _, fit in fits if fit.failure_on_special_input]
    if failures:
        return Reason.UNCALLABLE.of(path, f"the call that fits ordinary inputs gave {failures[0]}")
    if any(attempt.takes_vector_part for attempt in attempts):
        return Reason.IGNORES_W.of(path)
    partial = [pair for pair in fits if pair[1].detection and pair[1].share > _TELLING_SHARE]
    if partial:
        candidate, fit = max(partial, key=lambda pair: pair[1].share)
        operation = candidate.operation.name
        return Reason.FITS_IN_PART.of(
            path,
            f"as {operation} it is right for {fit.share:.0%} of ordinary rotations; "
            f"if it is meant as that, check it alone with --as {operation}",
        )
    meant = [attempt for attempt in attempts if attempt.candidate.is_named]
    if not meant:
        return (Reason.FITS_NO_OPERATION if was_called else Reason.NO_OPERATION).of(path)
    answered = [candidate for candidate, fit in fits if candidate.is_named and not fit.fault]
    if answered:
        return Reason.FITS_NO_CONVENTION.of(path, answered[0].operation.name)
    errors = itertools.chain(
        (fit.fault for attempt in meant for fit in attempt.fits),
        (failed for attempt in meant for failed in attempt.failed_calls),
    )
    return Reason.UNCALLABLE.of(path, excerpt(next(errors, "its parameters do not fit")))


def first_reasons(unchecked: Sequence[Unchecked]) -> list[str]:
    """Return lines that say why the first few are not checked."""
    lines = [f"  {entry.name}: {entry.reason}" for entry in unchecked[:_REASONS_SHOWN]]
    rest = [entry.name for entry in unchecked[_REASONS_SHOWN:]]
    return [*lines, f"  likewise {some(rest)}"] if rest else lines
