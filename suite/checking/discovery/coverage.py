"""Which of its library's functions a subject covers that is called as it is. None is run."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from ...model.results import Unchecked
from ..reproducers.excerpts import javascript_excerpt, python_excerpt
from ..subjects.hosted import HostedSubject
from .dynamic import language_of
from .model import Member
from .screening import Screen, is_rotation_class, is_wanted
from .search import aliases, left_out

_NOT_IN_ADAPTER = "the built-in adapter leaves it out; --discover searches the whole library"
_NOT_OUR_NAME = "it does not have an operation's name; --discover searches such functions too"
_OPERATORS = {"__mul__": r"\) \* \w", "__matmul__": r"\) @ \w"}


def of_builtin(subject: HostedSubject) -> HostedSubject:
    members = language_of(subject, is_deep=False).survey(is_wanted).members
    screen = Screen(members)
    calls = {
        function.name: _called(_code(subject, function.name), members, screen)
        for function in subject.info.functions
    }
    return _covered(subject, members, calls, _NOT_IN_ADAPTER)


def of_own_names(subject: HostedSubject) -> HostedSubject:
    """The functions have our names, and are the library's own."""
    language = language_of(subject, is_deep=subject.info.origin.is_installed)
    members, start = language.survey(is_wanted).members, language.focus or language.root
    calls = {function.name: [f"{start}.{function.name}"] for function in subject.info.functions}
    members = [member for member in members if member.path.startswith(f"{start}.")]
    return _covered(subject, members, calls, _NOT_OUR_NAME)


def _code(subject: HostedSubject, function: str) -> str:
    origin = subject.info.origin
    if subject.info.language == "python":
        return "\n".join(itertools.chain(*python_excerpt(origin, function)))
    return javascript_excerpt(origin, function)


def _covered(
    subject: HostedSubject, members: Sequence[Member], calls: dict[str, list[str]], reason: str
) -> HostedSubject:
    left = left_out(members, Screen(members), [path for own in calls.values() for path in own])
    subject.info = replace(
        subject.info,
        functions=tuple(replace(x, calls=tuple(calls[x.name])) for x in subject.info.functions),
        unchecked=tuple(Unchecked(member.path, reason) for member in left),
    )
    return subject


def _called(code: str, members: Sequence[Member], screen: Screen) -> list[str]:
    """The rotation code that an adapter's function names, in its order; or else the classes."""
    words = set(re.findall(r"\w+", code))

    def place(member: Member) -> int | None:
        *_, owner, name = member.path.split(".")
        pattern = _OPERATORS.get(name) or rf"\b{name}\b(?!=)"
        if owner not in words or not (name in words or name in _OPERATORS):
            return None
        start = code.rfind("def ") if "def " in code else code.rfind("function ")
        found = re.compile(pattern).search(code, code.index("(", start))
        return found.start() if found else None

    mentions = ([(x, at) for x in group if (at := place(x))] for group in aliases(members))
    places = dict(found[0] for found in mentions if found)
    ordered = sorted(places, key=places.__getitem__)
    own = [x for x in ordered if x.name in _OPERATORS or screen.looks_like_rotation_code(x)]
    classes = [x for x in ordered if x.role == "constructor" and is_rotation_class(x.name)]
    return [member.path for member in own or classes[:1]]
