"""Which of its library's functions a subject covers that is called as it is. None is run."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from ...model.operations import Operation
from ...model.results import Unchecked
from ..reproducers.excerpts import javascript_excerpt, python_excerpt
from ..subjects.hosted import HostedSubject
from .dynamic import language_of
from .model import Member
from .nominating import nominate
from .screening import Screen, is_housekeeping, is_rotation_class, is_wanted
from .search import NO_OPERATION, aliases, left_out

_LEFT_OUT = "not adapted, so try --discover"
_NOT_OUR_NAME = "it is not named as in an adapter, but --discover may check it"
_OPERATORS = {"__mul__": r"\) \* \w", "__matmul__": r"\) @ \w"}


def of_builtin(subject: HostedSubject) -> HostedSubject:
    functions = subject.info.functions
    codes = {function.name: _code(subject, function.name) for function in functions}
    words = set(re.findall(r"\w+", "".join(codes.values())))
    language = language_of(subject, is_deep=False)
    members = language.survey(lambda name, owner: name in words or is_wanted(name, owner)).members
    screen, groups = Screen(members), aliases(members)
    mentioned = {name: _mentioned(code, groups) for name, code in codes.items()}
    calls = {x.name: _working(mentioned[x.name], x.operation, screen) for x in functions}
    used = [member.path for own in mentioned.values() for member in own]
    return _covered(subject, calls, _uncovered(members, used, _LEFT_OUT))


def of_own_names(subject: HostedSubject) -> HostedSubject:
    """The functions have our names, and are the library's own."""
    language = language_of(subject, is_deep=subject.info.origin.is_installed)
    members, start = language.survey(is_wanted).members, language.focus or language.root
    calls = {function.name: [f"{start}.{function.name}"] for function in subject.info.functions}
    members = [member for member in members if member.path.startswith(f"{start}.")]
    used = [path for (path,) in calls.values()]
    return _covered(subject, calls, _uncovered(members, used, _NOT_OUR_NAME))


def _uncovered(members: Sequence[Member], used: list[str], reason: str) -> list[Unchecked]:
    """Those that could be checked come first."""
    screen = Screen(members)

    def is_ours(member: Member) -> bool:
        return screen.may_call(member) and any(x.is_named for x in nominate(member, screen))

    left = [(not is_ours(member), member.path) for member in left_out(members, screen, used)]
    left.sort(key=lambda pair: pair[0])
    return [Unchecked(path, NO_OPERATION if is_other else reason) for is_other, path in left]


def _covered(
    subject: HostedSubject, calls: dict[str, list[str]], unchecked: list[Unchecked]
) -> HostedSubject:
    functions = tuple(replace(x, calls=tuple(calls[x.name])) for x in subject.info.functions)
    subject.info = replace(subject.info, functions=functions, unchecked=tuple(unchecked))
    return subject


def _code(subject: HostedSubject, function: str) -> str:
    """With what it needs before it."""
    origin = subject.info.origin
    if subject.info.language == "python":
        return "\n".join(itertools.chain(*python_excerpt(origin, function)))
    return javascript_excerpt(origin, function)


def _mentioned(code: str, groups: Sequence[Sequence[Member]]) -> list[Member]:
    """The members that the last function of `code` names, in its order; one for all its aliases."""
    words = set(re.findall(r"\w+", code))
    body = re.split(r"(?m)^(?:def|function) .*", code)[-1]

    def place(member: Member) -> re.Match[str] | None:
        *_, owner, name = member.path.split(".")
        if member.is_operator and owner in words and is_rotation_class(owner):
            return re.search(_OPERATORS.get(name, "~"), body)
        is_there = name in words and (owner in words or member.path.count(".") == 1)
        return re.search(rf"\.{name}\b|\b{name}\(", body) if is_there else None

    mentions = ([(found.start(), x) for x in group if (found := place(x))] for group in groups)
    return [member for _, member in sorted((x[0] for x in mentions if x), key=lambda x: x[0])]


def _working(mentioned: list[Member], operation: Operation, screen: Screen) -> list[str]:
    """Those that do the work; none, rather than one that only carries the numbers."""
    called = [x for x in mentioned if x.role != "constructor" and not is_housekeeping(x)]
    own = [x for x in mentioned if screen.looks_like_rotation_code(x) or x in called]
    own = [x for x in own if len(x.name) > 1]  # a letter only reads the numbers
    if operation.is_conversion:
        own = own or [x for x in mentioned if is_rotation_class(x.name)][:1]
    elif all(screen.name(x).kinds and not screen.name(x).verbs for x in own):
        own = [x for x in own if not screen.name(x).is_directed]
    return [member.path for member in own]
