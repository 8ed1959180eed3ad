"""Decides from names alone what may be called, and which operations to try on it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ...model.operations import OPERATIONS, Operation
from ...model.representations import REPRESENTATIONS
from ..subjects.naming import Name, read_name
from ..subjects.words import words_of
from .model import Member, Nomination

_PREFIX_USERS = 3  # a first word that so many names share only marks the library
_QUALIFIERS = ("fast", "approx", "small", "random", "is", "test")  # which never do
_OUTSIDE_WORLD = re.compile(r"(?i).*(path|file|filename|dir_?name|directory|folder|url|host|cmd)s?")
_LETTERS = {"q", "qu", "r", "tr"}  # that stand for a rotation beside a verb
_TURNING = re.compile(r"rot|slerp|alignvectors|(between|from).*(vectors|directions)")
_ORDER = re.compile(r"(?i)wxyz|xyzw")
_OPERATORS = re.compile(r"__\w+__")
# Of a rotation class, these are no rotation code of their own.
_HOUSEKEEPING = re.compile(
    r"(?i)(copy|clone|equals?|create|set|get|identity|zero|str|to_?string|dispose|shape|size|len"
    r"|(to|from|as)_?(array|list|json|tuple|numpy|values|buffer)\w*|.*equals?)"
)


def speaks(name: Name) -> bool:
    """Whether a name, all by itself, speaks of rotations."""
    if name.is_telling:
        return True
    kinds = [word.text for word in name.words if word.kinds]
    if name.has("rotation"):
        return name.is_understood or bool(name.verbs) or len(kinds) > ("rot" in kinds)
    # Short forms, such as q2R, qmul and trlog; but mat_mul and matrix_exp are for any matrix.
    is_conversion = len(kinds) == 2 and (name.has("to") or name.has("from"))
    is_short = (is_conversion and min(map(len, kinds)) <= 2) or (
        bool(_LETTERS.intersection(kinds)) and (bool(name.verbs) or name.has("lie"))
    )
    return name.is_understood and (is_short or _is_turning(name))


def _is_turning(name: Name) -> bool:
    return any(word.verbs and _TURNING.search(word.text) for word in name.words)


def is_rotation_class(title: str) -> bool:
    """By the last word, as in UnitQuaternion, but not RotationSpline."""
    last = Name(read_name(title).words[-1:])
    return last.is_telling or last.has("rotation") or bool(re.fullmatch("Q(Array)?", title))


def is_container(title: str) -> bool:
    """Whether it is a class whose instances may be made, to carry numbers."""
    last = Name(read_name(title).words[-1:])
    is_plain = any(re.search("vec|mat|float|double", x.text) for x in last.words if x.is_known)
    return is_plain or is_rotation_class(title)


def may_instantiate(cls: Member) -> bool:
    names = list(map(read_name, cls.titles))
    is_ours = any(map(is_container, cls.titles)) or any(
        x.is_telling or x.has("rotation") for x in names
    )
    return is_ours and not any(name.has("effect") for name in names)


def is_wanted(name: str, owner: str | None) -> bool:
    """Whether a member may matter at all, so that a survey should describe it."""
    if owner and is_container(owner):
        return True
    read = read_name(name)
    is_label = bool(re.fullmatch(r"(?i)(.*_)?[xyz]{3}", name))
    has_word = read.has("rotation") or _is_turning(read) or read.is_telling
    return (
        is_label or has_word or is_container(name) or speaks(Name(read.words[1:])) or speaks(read)
    )


def is_worth_importing(module: str, defined: Iterable[str]) -> bool:
    """Importing runs it, and one that draws may take seconds."""
    if any(read_name(part).has("effect") for part in module.split(".")[1:]):
        return False
    names = (read_name(name) for name in defined)
    return any(speaks(name) and not name.has("effect") for name in names)


class Reader:
    """Reads the names of one library."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._classes = {member.path: member for member in members if member.role == "constructor"}
        firsts = Counter(words[0] for x in members if not x.owner and (words := words_of(x.name)))
        self._prefixes = {
            word.text
            for word, count in firsts.items()
            if count >= _PREFIX_USERS and not word.is_known and not word.senses
        }.difference(_QUALIFIERS)

    def name(self, member: Member) -> Name:
        """Of a class with several names, that which says most."""
        names = [read_name(title, self._prefixes) for title in member.titles]
        return next(filter(speaks, names), names[0])

    def looks_like_rotation_code(self, member: Member) -> bool:
        if member.role == "constant" or _OPERATORS.fullmatch(member.name):
            return False
        name = self.name(member)
        if member.role == "constructor":  # a container is checked through its members
            return name.is_telling and not any(map(is_container, member.titles))
        is_own = self._is_in_rotation_class(member) and not _HOUSEKEEPING.fullmatch(member.name)
        if member.role == "property":  # elsewhere it is data
            return is_own and bool(name.operations())
        return is_own or speaks(name) or name.has("rotation") or _is_turning(name)

    def has_effects(self, member: Member) -> bool:
        """Whether its name, or what it needs, suggests that it reaches outside the process."""
        needed = [p.name for p in member.parameters if p.default != "False" and p.default != "True"]
        return self.name(member).has("effect") or any(map(_OUTSIDE_WORLD.fullmatch, needed))

    def may_call(self, member: Member) -> bool:
        name = self.name(member)
        if member.role == "constant" or self.has_effects(member):
            return False
        if member.role == "constructor":
            return any(map(is_rotation_class, member.titles))
        if member.role == "property" and not self._is_in_rotation_class(member):
            return False
        if speaks(name):
            return True
        if name.has("rotation") or _is_turning(name):  # its other words leave open what it turns
            return any(read_name(p.name).is_telling or p.name == "axis" for p in member.parameters)
        says_something = name.kinds or name.verbs or any(map(name.has, ("lie", "vague", "part")))
        is_asked = says_something or _OPERATORS.fullmatch(member.name)
        return bool(is_asked) and self._is_in_rotation_class(member)

    def nominations(self, member: Member, *, is_chosen: bool = False) -> list[Nomination]:
        """The likeliest first. `is_chosen`: the user named it, so its name need say less."""
        name = self.name(member)
        if name.has_other_purpose:
            return []
        owned = self._owner_kinds(member)
        hinted = (
            *name.kinds,
            *owned,
            *_kinds_in(x for p in member.parameters for x in (p.name, p.annotation)),
        )
        documented = (*hinted, *_kinds_in([member.doc.split("\n\n")[0]]))
        is_plain = (name.is_understood or is_chosen) and not _OPERATORS.fullmatch(member.name)
        is_plain &= not name.has("lie") or bool(name.words[1:] and name.has("to"))  # as in quat_exp
        meant = sorted(name.operations(), key=lambda operation: operation.kind not in hinted)
        # A copy would fit, so both sides must be named; and one that reorders has two conventions.
        if not (name.words[2:] or owned) or any(map(_ORDER.search, member.titles)):
            meant = [x for x in meant if not x.is_conversion or x.kind != x.result]
        is_plain &= len(set(name.verbs)) + bool(name.verbs and name.has("part")) < 2
        is_plain &= bool(name.verbs) or not name.has("vector")  # which may be of any kind
        if member.role == "constructor":
            meant = [operation for operation in meant if operation.result in name.kinds]
        others = [
            operation
            for operation in OPERATIONS.values()
            if operation not in meant and _is_conceivable(operation, hinted, documented)
            if member.role != "constructor" or operation.is_conversion
        ]
        # A verb alone does not say on which representation it works.
        sure = {*name.kinds, *owned} or {x.kind for x in meant[:1] if not member.owner}
        return [
            Nomination(
                (member,), x, is_plain and x in meant and (x.is_conversion or x.kind in sure)
            )
            for x in meant + others
        ]

    def joint_nominations(self, members: Sequence[Member]) -> list[Nomination]:
        """For members that each give one part of a result, such as `axis` and `angle`."""
        groups: dict[object, dict[str, Member]] = {}
        for member in members:
            words = self.name(member).words
            if len(parts := [word.text for word in words if "part" in word.senses]) == 1:
                rest = tuple(word.text for word in words if word.text not in parts)
                key = member.path.rpartition(".")[0], rest
                groups.setdefault(key, {}).setdefault(parts[0], member)
        return [
            Nomination(tuple(group[part] for part in operation.gives.part_names), operation, False)
            for group in groups.values()
            for operation in OPERATIONS.values()
            if operation.is_conversion and not operation.keeps_angle
            if len(group) > 1 and set(group) == set(operation.gives.part_names)
        ]

    def _owner_titles(self, member: Member) -> tuple[str, ...]:
        """Those of its class; or of its module, if that is named for a representation."""
        if member.owner in self._classes:
            return self._classes[member.owner].titles
        title = (member.owner or member.path.rpartition(".")[0]).rpartition(".")[2]
        is_class_like = (
            Name(read_name(title).words[-1:]).is_telling and self.name(member).is_understood
        )
        return (title,) if member.owner or is_class_like else ()

    def _owner_kinds(self, member: Member) -> tuple[str, ...]:
        titles = self._owner_titles(member) if self._is_in_rotation_class(member) else ()
        names = list(map(read_name, titles))
        if any(
            name.has("rotation") for name in names
        ):  # it may hold whichever can be kept a rotation
            return tuple(kind for kind, held in REPRESENTATIONS.items() if held.is_normalisable)
        return tuple(kind for name in names for kind in name.kinds)

    def _is_in_rotation_class(self, member: Member) -> bool:
        return any(map(is_rotation_class, self._owner_titles(member)))


def _kinds_in(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(kind for text in texts for kind in read_name(text).kinds)


def _is_conceivable(operation: Operation, hinted: Sequence[str], documented: Sequence[str]) -> bool:
    """For an operation that the name does not say."""
    if not operation.is_conversion:
        return operation.kind in (hinted or [next(iter(REPRESENTATIONS))])
    if operation.kind == operation.result:  # any copy would fit
        return False
    return not documented or operation.kind in documented or operation.result in documented
