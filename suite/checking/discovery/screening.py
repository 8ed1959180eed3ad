"""Decides from names what is rotation code, and what of that may be called."""

import itertools
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from ...model.operations import Operation
from ...model.representations import POSES
from ..plans.members import Member, Survey
from ..subjects.naming import Name, read_name
from ..subjects.words import words_of
from .parameters import names_outside_world

_PREFIX_USERS = 3  # a first word that so many names share only marks the library
_JOINED_PREFIX_SHARE = 0.25  # of all names, if no underscore sets it apart
_APPROXIMATE = ("approx", "approximate", "small")
_QUALIFIERS = ("fast", *_APPROXIMATE)  # which are never prefixes
_MOST_UNSPOKEN = 40  # functions in a file that is rotation code only because the user named it
_LETTERS = {"q", "qu", "r", "tr"}  # that stand for a rotation beside a verb
_USUAL_PARAMETER = re.compile(r"q_?[\da-d]?|[RT](_\w+|\d?|[a-z]{1,2})")  # as formulas have them
_SPEAKING_SHARE = 0.1  # of the functions in a file of rotation code, at least
_FEWEST_FOR_PLAIN_ALGEBRA = 3  # speaking functions, beside which a bare `compose` is for rotations
_COMMONEST_KINDS = frozenset({"quat", "matrix", "euler", "axis_angle", "rotvec"})
_TURNING = re.compile(
    r"rot|slerp|look|aim|targetto|decompos|alignvectors|(between|from).*(vectors|directions)"
)
_SHOWING = re.compile(r"(?i)plot|print|anim")  # even inside a word, as in trplot
_HOLDING = re.compile(r"vec|mat|float|double")
_PLANAR = re.compile(r"(?i)(?!quat)\D*2\D?")  # as vec2 and Matrix2D; quat2 is a dual one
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


def mentions_turning(name: Name) -> bool:
    """Without saying of what: it may be an image, or a log file."""
    return name.has("rotation") or _is_turning(name)


def _is_bare_operation(name: Name) -> bool:
    """Such as `multiply` or `to_matrix`, which may be for rotations if something else says so."""
    is_conversion = bool(name.kinds) and name.is_directed
    return name.is_understood and (name.has_action or is_conversion or name.has("lie"))


def _is_described_as_ours(member: Member) -> bool:
    texts = [member.summary, *(f"{p.name} {p.annotation}" for p in member.parameters)]
    pairs = (x for text in texts for x in itertools.pairwise([*text.split(), ""]))
    names = [read_name(f"{first} {second}") for first, second in pairs]
    is_usual = any(_USUAL_PARAMETER.fullmatch(p.name) for p in member.parameters)
    is_said = is_usual or any(name.is_telling for name in names)
    return is_said and not any(name.has("effect") for name in names)


@cache
def is_rotation_class(title: str) -> bool:
    """By the last word, as in UnitQuaternion, but not RotationSpline or RandomRotation."""
    name = read_name(title)
    last = Name(name.words[-1:])
    is_named = last.is_telling or last.has("rotation") or bool(re.fullmatch("Q(Array)?", title))
    if POSES.keys() & last.kinds:  # Pose and SE3, but not ColourTransform or BSplineSE3
        is_named = name == last
    return is_named and not (name.has_other_purpose or name.has("effect") or name.has("axis"))


@cache
def is_container(title: str) -> bool:
    """Whether it is a class whose instances may be made, to carry numbers."""
    name = read_name(title)
    holds = any(_HOLDING.search(word.text) for word in name.words[-1:] if word.is_known)
    return (holds and name.unknown < 2 and not name.has("effect")) or is_rotation_class(title)


def is_approximation(name: Name) -> bool:
    """Return whether a name says that the results are right only roughly, or for small angles."""
    return any(word.text in _APPROXIMATE for word in name.words)


def is_housekeeping(member: Member) -> bool:
    return bool(_HOUSEKEEPING.fullmatch(member.name))


def may_instantiate(cls: Member) -> bool:
    names = list(map(read_name, cls.titles))
    is_ours = any(map(is_container, cls.titles)) or any(
        name.unknown < 2 and (name.is_telling or name.has("rotation")) for name in names
    )
    return is_ours and not any(name.has("effect") or name.has_other_purpose for name in names)


def wanted_paths(names: Mapping[str, Sequence[str]], is_one_file: bool) -> set[str]:
    """Return the paths that a survey should describe, given the titles of each one's class.

    They are all those of a module that may be rotation code, and elsewhere those that may matter.
    """
    wanted = {
        path
        for path, owners in names.items()
        if _may_matter(path.rpartition(".")[2]) or any(map(is_container, owners))
    }
    by_module: dict[str, list[str]] = {}
    for path in names:
        module, _, name = path.rpartition(".")
        by_module.setdefault(module, []).append(name)
    whole = {
        module
        for module, own in by_module.items()
        if is_one_file or _is_rotation_code([speaks(read_name(x)) for x in own], module)
    }
    return wanted | {path for path in names if path.rpartition(".")[0] in whole}


def _is_rotation_code(speaking: Sequence[bool], title: str) -> bool:
    """Return whether enough of a file's or a module's functions speak of rotations, or it does."""
    name = read_name(Path(title).stem if os.path.isabs(title) else title.rpartition(".")[2])
    is_named = name.is_telling or (name.has("rotation") and name.is_understood)
    return is_named or sum(speaking) >= max(1, _SPEAKING_SHARE * len(speaking))


@cache
def _may_matter(title: str) -> bool:
    name = read_name(title)
    is_ours = speaks(name) or speaks(Name(name.words[1:])) or mentions_turning(name)
    is_label = bool(_SEQUENCE.fullmatch(title))
    return is_ours or _is_bare_operation(name) or is_container(title) or is_label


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


def _prefixes(members: Sequence[Member]) -> frozenset[str]:
    """Return the first words that only mark the library, as in mju_quat2Mat and eraRm2v.

    One that is joined to few of the names says what they do, as in BmatMRP.
    """
    names = {x.name for x in members if not x.owner and words_of(x.name)}
    firsts = Counter(words_of(name)[0] for name in names)
    apart = {name.partition("_")[0].lower() for name in names}
    marks = {word for member in members for word in words_of(member.file_name)}
    return frozenset(
        word.text
        for word, count in firsts.items()
        if not (word.is_known or word.senses or word.text in _QUALIFIERS)
        if word in marks or count >= _PREFIX_USERS
        if word in marks or word.text in apart or count >= _JOINED_PREFIX_SHARE * len(names)
    )


class Screen:
    """Reads the names of one library."""

    def __init__(
        self, survey: Survey, own_file: str | None = None, *, is_in_tree: bool = False
    ) -> None:
        """`own_file` is the user's. If small and named by itself, it is taken for rotation code."""
        members, self._own_file = survey.members, own_file
        self._classes = {member.path: member for member in members if member.role == "constructor"}
        self._prefixes = _prefixes(members)
        # What a class such as AxisAngle inherits from a vector treats it as a vector.
        self._of_vectors = {x.identity for x in members if x.identity and self._is_of_vector(x)}
        self._converting = {x.owner for x in members if x.owner and self.name(x).is_telling}
        self._speaking: dict[str, list[bool]] = {}  # by file, for each function that it defines
        self._bare_counts: Counter[str] = Counter()
        for member, *_ in aliases(x for x in members if x.role != "constant"):
            if member.module not in survey.skimmed:
                self._speaking.setdefault(member.source, []).append(self.speaks(member))
                is_bare = _is_bare_operation(self.name(member)) and not self.speaks(member)
                self._bare_counts[member.source] += is_bare
        files = (file for file, own in self._speaking.items() if _is_rotation_code(own, file))
        self._rotation_files = set(files)
        if own_file and not is_in_tree and len(self._speaking.get(own_file, ())) <= _MOST_UNSPOKEN:
            self._rotation_files.add(own_file)
        spoken = (self.name(member) for member in members)
        self.usual_kinds = _COMMONEST_KINDS.union(*(x.kinds for x in spoken if x.is_telling))

    def name(self, member: Member) -> Name:
        """Of a class with several names, that which says most."""
        names = [read_name(title, self._prefixes) for title in member.titles]
        return next(filter(speaks, names), names[0])

    def speaks(self, member: Member) -> bool:
        """Return whether its name, its class or its description says that it is for rotations."""
        name = self.name(member)
        if speaks(name) or self.owner_names(member):
            return True
        if mentions_turning(name):
            return any(
                read_name(p.name).is_telling or p.name in ("axis", "up") for p in member.parameters
            )
        return not member.owner and _is_bare_operation(name) and _is_described_as_ours(member)

    def is_for_rotations(self, member: Member, operation: Operation) -> bool:
        """Return whether a function that does plain algebra is meant for rotations.

        Not so a bare `normalize`, which is as often for vectors.
        """
        if self.speaks(member) or self.worked_on(member):
            return True
        is_clear = bool(self.name(member).kinds) or not operation.names.has_namesakes
        return is_clear and not member.owner and self._is_mostly_for_rotations(member.source)

    def is_listed(self, member: Member) -> bool:
        """Return whether a report accounts for it, if it is not checked."""
        if member.role == "constant" or member.operator:
            return False
        name = self.name(member)
        if member.role == "constructor":  # a container is checked through its members
            is_ours = name.is_telling or (name.is_understood and _is_turning(name))
            return is_ours and not any(map(is_container, member.titles))
        if member.role == "property":  # elsewhere it is data
            return self.may_call(member) and (name.is_telling or bool(name.verbs or name.kinds))
        is_ours = self.speaks(member) or mentions_turning(name) or bool(self.worked_on(member))
        return is_ours or member.source in self._rotation_files

    def has_effects(self, member: Member) -> bool:
        """Whether its name, or what it needs, suggests that it reaches outside the process."""
        is_said = self.name(member).has("effect") or _SHOWING.search(member.name)
        return bool(is_said) or any(map(names_outside_world, member.parameters))

    def may_call(self, member: Member) -> bool:
        if member.role == "constant" or self.has_effects(member) or self._is_planar(member):
            return False
        if member.role == "constructor":
            return any(map(is_rotation_class, member.titles))
        if is_housekeeping(member) and not any(word.is_known for word in self.name(member).words):
            return False
        if member.role == "property":
            return bool(self.owner_names(member)) and (
                not member.is_stored or self._is_view(member)
            )
        is_ours = self.speaks(member) or bool(self.worked_on(member))
        is_turning = member.source == self._own_file and mentions_turning(self.name(member))
        is_beside = is_turning or member.source in self._rotation_files
        return is_ours or (is_beside and not self.is_of_other_class(member))

    def contents(self, member: Member) -> tuple[str, ...]:
        """Return the kinds that its class holds, even if that is one for any matrices."""
        titles = filter(is_container, self._owner_titles(member))
        return tuple(kind for title in titles for kind in read_name(title).kinds)

    def is_of_other_class(self, member: Member) -> bool:
        """Return whether its class says that it works on something else, such as vectors."""
        has_object = member.role in ("method", "property") and not member.is_stateless
        is_typed = has_object or any(map(is_container, self._owner_titles(member)))
        return is_typed and not self.owner_names(member)

    def worked_on(self, member: Member) -> tuple[str, ...]:
        """The kind of a plain operation such as Matrix4.invert or Vector3.applyMatrix4, in a class
        that has other members for rotations."""
        name, titles = self.name(member), self._owner_titles(member)
        is_plain = name.is_understood and len(name.verbs) == 1 and not name.has("part")
        if not (is_plain and member.owner in self._converting and any(map(is_container, titles))):
            return ()
        return name.kinds or read_name(titles[0]).kinds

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

    def _is_planar(self, member: Member) -> bool:
        titles = self._owner_titles(member) or (member.module_name,)
        return any(is_container(title) and _PLANAR.fullmatch(title) for title in titles)

    def _is_mostly_for_rotations(self, file: str) -> bool:
        speaking = sum(self._speaking.get(file, ()))
        return speaking >= max(_FEWEST_FOR_PLAIN_ALGEBRA, self._bare_counts[file])

    def _is_view(self, stored: Member) -> bool:
        """Return whether a stored property names another representation than its class does."""
        name, owners = self.name(stored), self.owner_names(stored)
        return name.is_telling and all(set(name.kinds).isdisjoint(x.kinds) for x in owners)

    def _owner_titles(self, member: Member) -> tuple[str, ...]:
        if member.owner in self._classes:
            return self._classes[member.owner].titles
        return (member.owner.rpartition(".")[2],) if member.owner else ()

    def _is_of_vector(self, member: Member) -> bool:
        titles = self._owner_titles(member) if member.role != "function" else ()
        return any(read_name(x).has("vector") and not is_rotation_class(x) for x in titles)
