"""The course of discovery: survey, nominate, decide, name, and account for the rest."""

import itertools
import re
import time
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from ...base.wording import some
from ...model.representations import POSES
from ...model.results import Unchecked
from ..subjects.link import excerpt
from ..subjects.words import words_of
from .deciding import Attempt, Decider, accepted
from .fitting import Fit
from .model import AccidentError, Adapter, Found, Language, Member, Nomination
from .nominating import nominate, nominate_parts
from .screening import Screen, is_wanted

# The search may take this many times as long as one call may: by default, five minutes.
TIMEOUTS_ALLOWED = 30
_TELLING_SHARE = 0.2  # an approximation is right for fewer rotations than this
_DEVIATION = re.compile(
    r"passive|^deg|^rad|trinsic|wxyz|xyzw|^inv|^transpos|^conj|^revers|^unrot|^jpl$"
)
_REASONS_SHOWN = 6
NO_OPERATION = "its name suggests no operation of ours"


def search(
    language: Language, timeout: float, within: str | None = None, kept: Collection[str] = ()
) -> Adapter:
    """All that can be checked; with `within`, only among the members of that class.

    The members with the `kept` names are what those say, even if they fit no convention.
    """
    survey = language.survey(is_wanted)
    screen, decider = Screen(survey.members), Decider(language, explores=True)
    members = [x for x in survey.members if not within or f"{x.path}.".startswith(f"{within}.")]
    callable_ = list(filter(screen.may_call, members))
    plans = [[nominate(x, screen) for x in group] for group in aliases(callable_)]
    plans += [[[nomination]] for nomination in nominate_parts(callable_, screen)]
    language.prepare([nomination for plan in plans for own in plan for nomination in own])
    deadline = time.monotonic() + TIMEOUTS_ALLOWED * timeout
    chosen, reasons = _choose(
        [own for plan in plans for own in plan if own],
        screen,
        lambda nominations: _decide(decider, nominations, deadline, kept),
    )
    functions = named([(x.nomination, fit) for x in chosen for fit in x.fits])
    left = left_out(members, screen, [p for x in functions for p in (*x.calls, *x.way.helpers)])
    unchecked = [Unchecked(x.path, reasons.get(x) or why_not_called(x, screen)) for x in left]
    notes = [f"{x.calls[0]} is called with {x.way.options}" for x in functions if x.way.options]
    unchecked = [*_doubtful(chosen), *unchecked, *survey.unchecked]
    unchecked.sort(key=lambda entry: entry.reason == NO_OPERATION)
    functions = [replace(found, is_apart=_stands_apart(found, screen)) for found in functions]
    settings = {"CONVENTIONS": {x.name: words for x in functions if (words := _announced(x))}}
    return Adapter(functions, unchecked, list(dict.fromkeys(notes)), settings)


def aliases(members: Iterable[Member]) -> list[list[Member]]:
    groups: dict[str, list[Member]] = {}
    for member in members:
        groups.setdefault(member.identity or member.path, []).append(member)
    return list(groups.values())


def left_out(members: Sequence[Member], screen: Screen, used: Iterable[str]) -> list[Member]:
    """What looks like rotation code, once for all its aliases, unless one of them is `used`."""
    paths = set(used)
    unused = [group for group in aliases(members) if not any(x.path in paths for x in group)]
    looks = [list(filter(screen.looks_like_rotation_code, group)) for group in unused]
    return [group[0] for group in looks if group]


def why_not_called(member: Member, screen: Screen) -> str:
    if screen.has_effects(member):
        return "it was not called, since it may read, write or show something"
    return NO_OPERATION


def reasons(adapter: Adapter) -> list[str]:
    """Why the first few of what looks like rotation code are not checked."""
    lines = [f"  {entry.name}: {entry.reason}" for entry in adapter.unchecked[:_REASONS_SHOWN]]
    rest = [entry.name for entry in adapter.unchecked[_REASONS_SHOWN:]]
    return lines + [f"  likewise {some(rest)}"] * bool(rest)


def named(choices: Sequence[tuple[Nomination, Fit]]) -> list[Found]:
    """Each gets the operation's name, and as much of the member's path as tells it from others."""
    depths = [1] * len(choices)
    while True:
        names = [_name(*choice, depth) for choice, depth in zip(choices, depths, strict=True)]
        counts = Counter(names)
        deeper = [
            n
            for n, (nomination, _) in enumerate(choices)
            if counts[names[n]] > 1 and depths[n] <= nomination.members[0].path.count(".")
        ]
        if not deeper:
            break
        for n in deeper:
            depths[n] += 1
    names = [x + f"_{names[:n].count(x) + 1}" * (x in names[:n]) for n, x in enumerate(names)]
    return [
        Found(name, nomination, fit.way, fit.labels, fit.detection, dict(fit.formulas))
        for name, (nomination, fit) in zip(names, choices, strict=True)
    ]


def _name(nomination: Nomination, fit: Fit, depth: int) -> str:
    first, *others = nomination.members
    parts = [*first.path.split(".")[-depth:], *(member.name for member in others)]
    suffix = "_".join(re.sub(r"\W", "_", part, flags=re.ASCII).strip("_") for part in parts)
    operation = nomination.operation.name
    name = suffix if suffix.partition("__")[0] == operation else f"{operation}__{suffix}"
    return name + ("_batch" if "__" in name else "__batch") * fit.is_twin


def _announced(found: Found) -> dict[str, str]:
    """What its name declares of it."""
    nomination = found.nomination
    said = nomination.operation.announced(nomination.members[0].name)
    return (found.conventions if found.is_apart else {}) | said


def _stands_apart(found: Found, screen: Screen) -> bool:
    """Whether it may differ from the others for a reason: its name says so, or we chose it."""
    member, verb = found.nomination.members[0], found.nomination.operation.verb
    words = [word for word in words_of(member.name) if verb not in word.verbs]
    is_said = any(_DEVIATION.search(word.text) for word in words)
    return bool(found.detection) and (
        is_said or found.way.is_by_name or screen.name(member).unknown > 0
    )


def _code(nomination: Nomination, screen: Screen) -> tuple[str, ...]:
    """What a class of poses inherits is other code than the same in a class of rotations."""
    first = nomination.members[0]
    owners = screen.owner_names(first) if first.owner else []
    held = {kind for name in owners for kind in name.kinds if kind in POSES}
    return (*sorted(held)[:1], *(member.identity or member.path for member in nomination.members))


def _choose(
    plans: Iterable[Sequence[Nomination]],
    screen: Screen,
    decide: Callable[[Sequence[Nomination]], tuple[list[Attempt], str]],
) -> tuple[list[Attempt], dict[Member, str]]:
    """What is accepted, and why each member is not. An alias is tried only if its code is not
    accepted yet, and only as what that has not been refused."""
    chosen: list[Attempt] = []
    reasons: dict[Member, str] = {}
    done: set[tuple[str, ...]] = set()
    refused: dict[object, str] = {}
    for nominations in plans:
        member, code = nominations[0].members[0], _code(nominations[0], screen)
        if code in done:
            continue
        asked = {
            (code, member.owner, x.operation.name, x.is_named, x.is_sure): x for x in nominations
        }
        new = {key: nomination for key, nomination in asked.items() if key not in refused}
        attempts, reason = decide(list(new.values())) if new else ([], "")
        refused |= dict.fromkeys(new, reason)
        reasons.setdefault(member, refused[next(iter(asked))])
        chosen += attempts
        done.update([code] if attempts else [])
    return chosen, reasons


def _decide(
    decider: Decider, nominations: Sequence[Nomination], deadline: float, kept: Collection[str]
) -> tuple[list[Attempt], str]:
    """What is accepted, and else why nothing is."""
    if time.monotonic() > deadline:
        return [], "time ran out before it was tried; raise --timeout"
    try:
        attempts = decider.attempts(nominations)
    except AccidentError as error:
        return [], f"it crashed or hung: {error}"
    name = nominations[0].members[0].name
    meant = [x for x in attempts if x.nomination.operation.name == name.partition("__")[0]]
    insisted = [replace(x, fits=[x.direct]) for x in meant if x.direct and name in kept]
    fitting = accepted([attempt for attempt in attempts if not attempt.takes_vector_part])
    return fitting or insisted, why_refused(attempts)


def why_refused(attempts: Sequence[Attempt]) -> str:
    fits = [(attempt.nomination, fit) for attempt in attempts for fit in attempt.fits]
    if stumble := next((fit.stumble for _, fit in fits if fit.stumble), None):
        return f"it could not be called: the call that fits ordinary inputs gave {stumble}"
    if any(attempt.takes_vector_part for attempt in attempts):
        return "it never reads w: unless it takes only x, y and z, check it alone"
    if partial := [pair for pair in fits if pair[1].detection and pair[1].share > _TELLING_SHARE]:
        nomination, fit = max(partial, key=lambda pair: pair[1].share)
        operation = nomination.operation.name
        return (
            f"it fits only in part: as {operation} it is right for {fit.share:.0%} of ordinary "
            f"rotations; if it is meant as that, check it alone with --as {operation}"
        )
    meant = [attempt for attempt in attempts if attempt.nomination.is_named]
    if not meant:
        return NO_OPERATION
    if answered := [pair[0] for pair in fits if pair[0].is_named and not pair[1].fault]:
        return f"it fits no convention: it was tried as {answered[0].operation.name}"
    errors = itertools.chain(
        (fit.fault for attempt in meant for fit in attempt.fits),
        (refusal for attempt in meant for refusal in attempt.refusals),
    )
    return f"it could not be called: {excerpt(next(errors, 'its parameters do not fit'))}"


def _doubtful(attempts: Sequence[Attempt]) -> list[Unchecked]:
    return [
        Unchecked(f"{attempt.nomination.members[0].path}[{label.source.strip(chr(34))}]", reason)
        for attempt in attempts
        for label, reason in attempt.fits[0].doubtful
    ]
