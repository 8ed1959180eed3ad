"""Decides from names alone what looks like rotation code, and what of that may be called."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from ...model.representations import POSES
from ..plans.members import Member
from ..subjects.naming import Name, read_name
from ..subjects.words import words_of
from .parameters import names_outside_world

_PREFIX_USERS = 3  # a first word that so many names share only marks the library
_QUALIFIERS = ("fast", "approx", "small")  # which never do
_LETTERS = {"q", "qu", "r", "tr"}  # that stand for a rotation beside a verb
_USUAL_PARAMETER = re.compile(r"q_?[\da-d]?|[RT](_\w+|\d?|[a-z]{1,2})")  # as formulas have them
_SYMBOL = re.compile(r"(?i)[a-z]{1,2}_?\d?|[a-z]2[a-z]|omega|phi|theta|rho|tau")
_FEWEST_FOR_COMPANY = 3  # functions of a module whose names speak; as many as its bare ones, too
_TURNING = re.compile(r"rot|slerp|alignvectors|(between|from).*(vectors|directions)")
_HOLDING = re.compile(r"vec|mat|float|double")
_SEQUENCE = re.compile(r"(?i)(.*_)?[xyz]{3}")
# Of a rotation class, these are no rotation code of their own.
_HOUSEKEEPING = re.compile(
    r"(?i)copy|clone|create|set|get|identity|zero|str|to_?string|dispose|shape|size|len|.*equals?"
    r"|(to|from|as)_?(\w+_)?(array|list|json|tuple|numpy|values|buffer)\w*|elements|data|vec"
)


def speaks(name: Name) -> bool:
    """Whether a name, all by itself, speaks of rotations."""
    if name.is_telling:
        return True
    kinds = [word.text for word in name.words if word.kinds]
    if name.has("rotation"):
        return name.is_understood or (name.unknown < 2 and len(kinds) > ("rot" in kinds))
    # Short forms, such as q2R, qmul and trlog; but mat_mul and matrix_exp are for any matrix.
    has_pose = bool(POSES.keys() & name.kinds)  # as in invert_transform and pose2mat
    is_conversion = len(kinds) == 2 and name.is_directed and (has_pose or min(map(len, kinds)) <= 2)
    is_ours = has_pose or not _LETTERS.isdisjoint(kinds)
    is_action = is_ours and len(name.words) > 1 and (name.has_action or name.has("lie"))
    return name.is_understood and (is_conversion or is_action or _is_turning(name))


def _is_turning(name: Name) -> bool:
    return any(word.verbs and _TURNING.search(word.text) for word in name.words)


def _mentions_turning(name: Name) -> bool:
    """Without saying of what: it may be an image, or a log file."""
    return name.has("rotation") or _is_turning(name)


def _is_bare_operation(name: Name) -> bool:
    """Such as `multiply` or `to_matrix`, which may be for rotations if something else says so."""
    is_conversion = bool(name.kinds) and name.is_directed
    return name.is_understood and (name.has_action or is_conversion or name.has("lie"))


def _is_half_read(name: Name) -> bool:
    """A conversion with one side in words that we lack, such as pose_2_kuka. It is listed among
    rotation code, but never called: that side may as well be a disk."""
    is_conversion = bool(name.kinds) and name.is_directed and not name.has_other_purpose
    return is_conversion and name.unknown == 1


def _is_described_as_ours(member: Member) -> bool:
    texts = [member.summary, *(f"{p.name} {p.annotation}" for p in member.parameters)]
    pairs = (x for text in texts for x in itertools.pairwise([*text.split(), ""]))
    names = [read_name(f"{first} {second}") for first, second in pairs]
    is_usual = any(_USUAL_PARAMETER.fullmatch(p.name) for p in member.parameters)
    is_said = is_usual or any(name.is_telling for name in names)
    return is_said and not any(name.has("effect") for name in names)


def _passes_in_company(member: Member, name: Name) -> bool:
    """Whether, among rotation code, it is more of the same. Not so `normalize`, which is as often
    for vectors, or what takes anything but symbols, as `log(message)` does."""
    is_clear = (
        name.kinds or name.has("lie") or any(not x.names.has_namesakes for x in name.operations())
    )
    needed = [p.name for p in member.parameters if p.is_required]
    takes_numbers = all(_SYMBOL.fullmatch(x) or read_name(x).is_understood for x in needed)
    return bool(is_clear and takes_numbers) and _is_bare_operation(name)


@cache
def is_rotation_class(title: str) -> bool:
    """By the last word, as in UnitQuaternion, but not RotationSpline or RandomRotation."""
    name = read_name(title)
    last = Name(name.words[-1:])
    is_named = last.is_telling or last.has("rotation") or bool(re.fullmatch("Q(Array)?", title))
    if POSES.keys() & last.kinds:  # Pose and SE3, but not ColourTransform or BSplineSE3
        is_named = name == last
    return is_named and not (name.has_other_purpose or name.has("effect"))


@cache
def is_container(title: str) -> bool:
    """Whether it is a class whose instances may be made, to carry numbers."""
    name = read_name(title)
    holds = any(_HOLDING.search(word.text) for word in name.words[-1:] if word.is_known)
    return (holds and name.unknown < 2 and not name.has("effect")) or is_rotation_class(title)


def is_housekeeping(member: Member) -> bool:
    return bool(_HOUSEKEEPING.fullmatch(member.name))


def may_instantiate(cls: Member) -> bool:
    names = list(map(read_name, cls.titles))
    is_ours = any(map(is_container, cls.titles)) or any(
        name.unknown < 2 and (name.is_telling or name.has("rotation")) for name in names
    )
    return is_ours and not any(name.has("effect") or name.has_other_purpose for name in names)


def is_wanted(name: str, owner: str | None) -> bool:
    """Whether a member may matter at all, so that a survey should describe it."""
    return bool(owner and is_container(owner)) or _may_matter(name)


@cache
def _may_matter(title: str) -> bool:
    name = read_name(title)
    is_ours = speaks(name) or speaks(Name(name.words[1:])) or _mentions_turning(name)
    return (
        is_ours
        or _is_bare_operation(name)
        or _is_half_read(name)
        or is_container(title)
        or bool(_SEQUENCE.fullmatch(title))
    )


def is_worth_importing(module: str, defined: Iterable[str]) -> bool:
    """Importing runs it, and one that draws may take seconds."""
    if any(read_name(part).has("effect") for part in module.split(".")[1:]):
        return False
    return any(speaks(name) and not name.has("effect") for name in map(read_name, defined))


def aliases(members: Iterable[Member]) -> list[list[Member]]:
    """Group the members that are one thing under several names."""
    groups: dict[str, list[Member]] = {}
    for member in members:
        groups.setdefault(member.identity or member.path, []).append(member)
    return list(groups.values())


class Screen:
    """Reads the names of one library."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._classes = {member.path: member for member in members if member.role == "constructor"}
        firsts = Counter(words[0] for x in members if not x.owner and (words := words_of(x.name)))
        marks = {word for member in members for word in words_of(member.file_name)}
        self._prefixes = {
            word.text
            for word, count in firsts.items()
            if (count >= _PREFIX_USERS or word in marks) and not word.is_known and not word.senses
        }.difference(_QUALIFIERS)
        # What a class such as AxisAngle inherits from a vector treats it as a vector.
        self._of_vectors = {x.identity for x in members if x.identity and self._is_of_vector(x)}
        self._converting = {x.owner for x in members if x.owner and self.name(x).is_telling}
        self._of_rotations = self._rotation_modules(members)

    def _rotation_modules(self, members: Sequence[Member]) -> set[str]:
        """Those that are mostly rotation code, whatever they are called."""
        free = [(x.module, self.name(x)) for x in members if x.role == "function" and not x.owner]
        ours = Counter(module for module, name in free if speaks(name))
        bare = Counter(x for x, name in free if _is_bare_operation(name) and not speaks(name))
        return {x for x, count in ours.items() if count >= max(_FEWEST_FOR_COMPANY, bare[x])}

    def name(self, member: Member) -> Name:
        """Of a class with several names, that which says most."""
        names = [read_name(title, self._prefixes) for title in member.titles]
        return next(filter(speaks, names), names[0])

    def looks_like_rotation_code(self, member: Member) -> bool:
        if member.role == "constant" or member.operator:
            return False
        name = self.name(member)
        if member.role == "constructor":  # a container is checked through its members
            is_ours = name.is_telling or (name.is_understood and _is_turning(name))
            return is_ours and not any(map(is_container, member.titles))
        is_own = bool(self.owner_names(member)) and not is_housekeeping(member)
        if member.role == "property":  # elsewhere it is data
            return is_own and (name.is_telling or bool(name.verbs))
        is_alike = member.module in self._of_rotations and _is_half_read(name)
        return is_own or is_alike or self._speaks(member) or _mentions_turning(name)

    def has_effects(self, member: Member) -> bool:
        """Whether its name, or what it needs, suggests that it reaches outside the process."""
        return self.name(member).has("effect") or any(map(names_outside_world, member.parameters))

    def may_call(self, member: Member) -> bool:
        name, is_own = self.name(member), bool(self.owner_names(member))
        if member.role == "constant" or self.has_effects(member):
            return False
        if member.role == "constructor":
            return any(map(is_rotation_class, member.titles))
        if is_own and name.unknown < 2 and any(word.is_known for word in name.words):
            return True
        if member.role == "property":
            return False
        says_what = any(read_name(p.name).is_telling or p.name == "axis" for p in member.parameters)
        is_ours = self._speaks(member) or bool(self.worked_on(member))
        return is_ours or (_mentions_turning(name) and says_what)

    def worked_on(self, member: Member) -> tuple[str, ...]:
        """The kind of a plain operation such as Matrix4.invert or Vector3.applyMatrix4, in a class
        that has other members for rotations."""
        name, titles = self.name(member), self._owner_titles(member)
        is_plain = name.is_understood and len(name.verbs) == 1 and not name.has("part")
        if not (is_plain and member.owner in self._converting and any(map(is_container, titles))):
            return ()
        return name.kinds or read_name(titles[0]).kinds

    def _speaks(self, member: Member) -> bool:
        name = self.name(member)
        if speaks(name) or member.owner:
            return speaks(name)
        if member.module in self._of_rotations and _passes_in_company(member, name):
            return True
        return _is_bare_operation(name) and _is_described_as_ours(member)

    def owner_names(self, member: Member) -> list[Name]:
        """Those of its class, if that is one of rotations. A module such as `quaternion` counts as
        the class of its functions whose names are understood."""
        if member.identity in self._of_vectors:
            return []
        module = member.module_name
        is_class_like = Name(read_name(module).words[-1:]).is_telling and not member.owner
        titles: tuple[str, ...] = (
            (module,) if is_class_like and self.name(member).is_understood else ()
        )
        titles = self._owner_titles(member) or titles
        return [read_name(title) for title in titles if is_rotation_class(title)]

    def _owner_titles(self, member: Member) -> tuple[str, ...]:
        if member.owner in self._classes:
            return self._classes[member.owner].titles
        return (member.owner.rpartition(".")[2],) if member.owner else ()

    def _is_of_vector(self, member: Member) -> bool:
        titles = self._owner_titles(member) if member.role != "function" else ()
        return any(read_name(x).has("vector") and not is_rotation_class(x) for x in titles)
