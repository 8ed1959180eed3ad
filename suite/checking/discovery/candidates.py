"""Says which operations to try on a member, and how plainly it promises each."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...model.operations import OPERATIONS, Operation, is_plain_algebra
from ...model.operations.normalise import Normalise
from ...model.quantities import VectorQuantity
from ...model.representations import KINDS, POSES
from ..plans.calls import Candidate, Promise
from ..plans.members import Member
from ..subjects.naming import Name, read_name
from ..subjects.words import Word
from .parameters import (
    could_hold,
    filled_by,
    has_telling_parameter,
    is_output_name,
    label_parameters,
    names_other_kind,
)
from .screening import Screen

_ANGLE = re.compile(r"^(theta|rad(ians)?|angle_?[iI]n_?[rR]adians)$")
_ORDER = re.compile(r"(?i)wxyz|xyzw")


def candidates_for(member: Member, screen: Screen, *, is_chosen: bool = False) -> list[Candidate]:
    """Return the likeliest first. If the user chose it, words that we lack do not matter."""
    name = screen.name(member)
    if name.has_other_purpose:
        return []
    hinted = _hinted_kinds(member, screen)
    if name.has("axis"):
        return _about_one_axis(member, name, screen, hinted)
    promises = _promised_by_name(member, name, screen, hinted, is_chosen=is_chosen)
    for implied in _IMPLYING:
        promises |= dict.fromkeys(implied(member, name, screen), Promise.SURE)
    for operation in _hinted_actions(member, name, screen, hinted):
        is_spoken = operation.kind in (name.kinds or hinted) or operation.is_conversion
        is_likely = name.is_understood and is_spoken
        promises.setdefault(operation, Promise.LIKELY if is_likely else Promise.HINT)
    is_hinting = screen.speaks(member) and any(word.is_known for word in name.words)
    least = Promise.HINT if is_hinting else Promise.NONE
    for operation in _guesses(member, name, screen, hinted):
        promises.setdefault(operation, least)
    for operation in _for_poses(promises):
        promises.setdefault(operation, Promise.HINT)
    return [
        Candidate((member,), operation, promise)
        for operation, promise in promises.items()
        if not names_other_kind(member, operation)
    ]


def _about_one_axis(
    member: Member, name: Name, screen: Screen, hinted: Sequence[str]
) -> list[Candidate]:
    """Return those for a name with the letter of an axis, if it speaks of a turn about that."""
    hints = {verb for word in name.words for verb in word.hints}
    if not (name.has("rotation") or name.has("part") or "turn" in hints):
        return []
    spoken = {*hinted, *screen.contents(member)} - {"euler"}
    kinds = {*(spoken or Normalise.kinds)}
    kinds |= {"pose"} if "matrix" in kinds else set()
    operations = [
        x
        for x in OPERATIONS.values()
        if "axis" in x.choices and could_hold(member, x)
        if x.kind in kinds or (not x.source_kind and x.kind in Normalise.kinds)
    ]
    is_for_vectors = name.has("vector")
    operations.sort(key=lambda x: (x.kind in POSES, x.kind not in kinds))
    operations.sort(key=lambda x: bool(x.source_kind) == is_for_vectors)

    def promise(operation: Operation) -> Promise:
        if not name.is_understood or set(name.verbs) - {"rotate"} or len(set(name.kinds)) > 1:
            return Promise.HINT
        is_stated = operation.kind in spoken if operation.target_kind else name.has("vector")
        return Promise.SURE if is_stated and not name.has("part") else Promise.NAMED

    return [Candidate((member,), operation, promise(operation)) for operation in operations]


def _hinted_kinds(member: Member, screen: Screen) -> tuple[str, ...]:
    """Return the representations that its name, its class or its parameters speak of."""
    described = (text for p in member.parameters for text in (p.name, p.annotation))
    return (
        *screen.name(member).kinds,
        *held_by(screen.owner_names(member)),
        *screen.worked_on(member),
        *_kinds_in(described),
    )


def states_kinds(member: Member, operation: Operation, screen: Screen) -> bool:
    """Return whether its name, class or parameters give each representation of the operation."""
    name, held = screen.name(member), held_by(screen.owner_names(member))
    if not POSES.keys().isdisjoint(held):
        name = _as_of_poses(name)
    described = (text for x in filled_by(member, operation) for text in (x.name, x.annotation))
    sources = [*(word.kinds for word in name.words), held, screen.worked_on(member)]
    sources.append(_kinds_in(described))
    if any(operation in own(member, screen.name(member), screen) for own in _IMPLYING):
        return True
    if not operation.is_conversion:
        is_said = any(operation.kind in kinds for kinds in sources)
        return is_said or _shows_its_kind(operation)
    # One word cannot stand for both sides, and an angle alone stands for neither.
    has_parts = any(side.shapes[1:] for side in (*operation.takes, operation.gives))
    pairs = itertools.permutations(sources, 2)
    is_stated = any(operation.kind in a and operation.result in b for a, b in pairs)
    return is_stated and (has_parts or not name.has("part"))


def _shows_its_kind(operation: Operation) -> bool:
    """Return whether no rotation goes in, and a vector or a matrix of its shape comes out."""
    is_plain = not operation.target_kind or len(operation.gives.array_shape) == 2
    return is_plain and not (operation.source_kind or operation.turns_vectors)


def _promised_by_name(
    member: Member, name: Name, screen: Screen, hinted: Sequence[str], *, is_chosen: bool
) -> dict[Operation, Promise]:
    held = held_by(screen.owner_names(member))
    if not POSES.keys().isdisjoint(held):
        name = _as_of_poses(name)
    meant = [operation for operation in name.operations() if _may_be(member, name, operation, held)]
    meant.sort(key=lambda operation: operation.kind not in hinted)
    # A verb alone does not say on which representation it works.
    is_closed = all(set(x.takes) == {x.gives} for x in meant[:1])  # as a product is
    kinds = (*name.kinds, *held, *(screen.worked_on(member) if is_closed else ()))
    kinds = kinds or tuple(x.kind for x in meant[:1] if not (member.owner or x.is_conversion))
    is_understood = name.is_understood or is_chosen
    is_lone_noun = not (name.words[1:] or name.verbs or member.owner)  # such as `Euler3`
    is_plain = is_understood and _says_one_thing(name) and not (member.operator or is_lone_noun)
    promises = {}
    for operation in meant:
        is_stated = states_kinds(member, operation, screen)
        if is_plain_algebra(operation) and not screen.is_for_rotations(member, operation):
            continue
        if is_plain and (
            operation.is_conversion or operation.kind in kinds or _shows_its_kind(operation)
        ):
            is_copy = operation.is_conversion and operation.kind == operation.result
            is_sure = is_stated and not (operation.names.has_namesakes or is_copy)
            promises[operation] = Promise.SURE if is_sure else Promise.NAMED
        elif is_understood and (operation.is_conversion or is_stated or operation.kind in kinds):
            promises[operation] = Promise.LIKELY
        else:
            promises[operation] = Promise.HINT
    return promises


def _exponential_maps(member: Member, name: Name, screen: Screen) -> list[Operation]:
    """Return what `exp` or `log` means in a class, or beside one word for a rotation.

    Beside "to" or "from", as in exp2rot, either one stands for the coordinates.
    """
    words = [word for word in name.words if not word.senses & {"to", "from"}]
    maps = [word for word in words if "lie" in word.senses]
    kinds = name.kinds or held_by(screen.owner_names(member))
    if not (len(maps) == 1 and name.is_understood and screen.speaks(member)) or words[2:]:
        return []
    takes_coordinates = maps[0].text.startswith("exp")
    if name.is_directed and words[1:]:
        takes_coordinates = (name.words[-1] == maps[0]) == name.has("from")
    pairs = [(kind, "twist" if kind in POSES else "rotvec") for kind in kinds if not name.verbs]
    names = ["_to_".join(pair[::-1] if takes_coordinates else pair) for pair in pairs]
    return [x for x in map(OPERATIONS.get, names) if x and x.kind != x.result]


def _from_parts(member: Member, name: Name, screen: Screen) -> list[Operation]:
    """Return the conversions for a name with no verb, if it takes just an axis and an angle."""
    given = {_ANGLE.sub("angle", x.name) for x in member.parameters if not is_output_name(x.name)}
    is_noun = name.is_understood and not (name.has("to") or name.has_action)
    made = {*name.kinds, *screen.contents(member)} if is_noun else set()
    conversions = (x for x in OPERATIONS.values() if x.is_conversion and x.result in made)
    parted = [x for x in conversions if x.takes[0].shapes[1:] and x.kind != x.result]
    return [x for x in parted if given == {*x.takes[0].part_names}]


def _angle_alone(member: Member, name: Name, screen: Screen) -> list[Operation]:
    """Return what a bare `angle` means for a quaternion."""
    others = [word.kinds for word in name.words if word.text != "angle"]
    kinds = others or [tuple(held_by(screen.owner_names(member)))]
    is_bare = len(name.words) - len(others) == len(kinds) == 1 and kinds[0] == ("quat",)
    operation = OPERATIONS["quat_angle"]
    takes_two = len(filled_by(member, operation)) + (member.role == "method") == 2
    return [operation] if is_bare and not takes_two else []


_IMPLYING = _exponential_maps, _from_parts, _angle_alone


def _as_of_poses(name: Name) -> Name:
    """Return a name in a class of poses, where a bare `matrix` may be the pose's own."""

    def widened(word: Word) -> Word:
        is_matrix = "vague" in word.senses and any(KINDS[x].shapes == ((3, 3),) for x in word.kinds)
        poses = [kind for kind, pose in POSES.items() if len(pose.shapes[0]) == 2]
        return replace(word, kinds=(*word.kinds, *poses)) if is_matrix and word.text[1:] else word

    return Name(tuple(map(widened, name.words)))


def held_by(classes: Sequence[Name]) -> list[str]:
    """Return the kinds that a class holds: for a mere rotation, those that are kept normalised."""
    if any(name.has("rotation") for name in classes):
        return list(Normalise.kinds)
    return [kind for name in classes for kind in name.kinds]


def _says_one_thing(name: Name) -> bool:
    """Return whether a name has one meaning.

    Not so rotate_inverse, angle_between_vectors, quat_log, quat_to_vector or a mere `matrix`.
    """
    if name.verbs:
        nouns = {word.kinds for word in name.words if word.kinds and not word.verbs}
        return len(set(name.verbs)) == 1 and len(nouns) < 2 and not name.has("part")
    has_hint = any(word.hints and not (word.kinds or word.senses) for word in name.words)
    is_reordering = not name.words[2:] and any(_ORDER.search(word.text) for word in name.words)
    is_more = has_hint or is_reordering or name.has("lie") or name.has("vector")
    return (name.is_telling or name.is_directed) and not is_more


def _may_be(member: Member, name: Name, operation: Operation, held: Sequence[str]) -> bool:
    if member.role == "constructor":
        return operation.is_conversion and operation.result in name.kinds
    if operation.is_conversion and operation.kind == operation.result:
        # A copy would fit, so both sides must be named; and what reorders has two conventions.
        is_reordering = name.has("vector") or _ORDER.search(member.name)
        return bool(name.words[2:] or operation.kind in held) and not is_reordering
    if operation.gives.size == 1 and name.is_directed and operation.verb in name.verbs:
        is_last = operation.verb in name.words[-1].verbs
        if is_last == name.has("from") and len(operation.takes) == 1:  # as in yaw_to_quat
            return False
    has_vectors = any(isinstance(quantity, VectorQuantity) for quantity in operation.takes)
    is_for_vectors = any("vector" in word.senses for word in name.words if not word.kinds)
    return operation.is_conversion or has_vectors or not is_for_vectors


def _hinted_actions(
    member: Member, name: Name, screen: Screen, hinted: Sequence[str]
) -> list[Operation]:
    """Return the operations for which its verbs may stand, among other things."""
    verbs = {*name.verbs, *(verb for word in name.words for verb in word.hints)}
    actions = [x for x in OPERATIONS.values() if x.verb in verbs and _may_be(member, name, x, ())]
    actions = [x for x in actions if x.names.parameter is None or could_hold(member, x)]
    kinds = hinted or screen.contents(member) or [x.kind for x in actions[:1]]
    offered = {operation.verb for operation in actions if operation.kind in kinds}
    return [
        operation
        for operation in actions
        if operation.kind in kinds or operation.verb not in offered
        if operation.verb in name.verbs or operation.kind in name.kinds or not operation.has_angles
        if operation.kind in hinted or not is_plain_algebra(operation)
    ]


def _guesses(member: Member, name: Name, screen: Screen, hinted: Sequence[str]) -> list[Operation]:
    """Return the operations whose arguments its parameters could hold, for its results to name.

    They are about a representation that it speaks of; or else one that its library does.
    """
    is_verb_only = bool(name.verbs) and not (name.kinds or name.has("part"))
    if member.operator or (is_verb_only and name.is_understood and not _takes_parts(member)):
        return []
    if screen.is_of_other_class(member) and not screen.speaks(member):
        return []
    spoken = {*hinted, *_kinds_in(member.summary.split())}
    is_conversion = name.is_understood and name.is_directed and not name.has("vector")
    is_open = member.role != "constructor" and not is_conversion
    speaks, guesses = screen.speaks(member), []
    for operation in OPERATIONS.values():
        if operation.is_conversion:
            kinds = {operation.kind, operation.result}
            is_likely = len(kinds) == 2 and bool(kinds & spoken or kinds <= screen.usual_kinds)
            is_likely &= not (name.kinds and kinds.isdisjoint(spoken))
        elif operation.names.parameter is None:
            is_likely = is_open and _is_likely_action(member, operation, spoken, screen)
        else:
            is_likely = has_telling_parameter(member, operation) and (
                _shows_its_kind(operation) or _is_likely_action(member, operation, spoken, screen)
            )
        if (
            is_likely
            and (speaks or not is_plain_algebra(operation))
            and could_hold(member, operation)
        ):
            guesses.append(operation)
    return sorted(guesses, key=lambda x: (x.is_conversion, x.kind not in spoken))


def _is_likely_action(member: Member, action: Operation, spoken: set[str], screen: Screen) -> bool:
    """Euler angles need a sign of their own, since their search is slow."""
    if action.has_angles:
        return action.kind in screen.name(member).kinds or bool(label_parameters(member.parameters))
    if is_plain_algebra(action) and action.kind not in spoken:
        return False
    return action.kind in (spoken or {next(iter(Normalise.kinds))})


def _for_poses(operations: Iterable[Operation]) -> list[Operation]:
    """Return the same actions for poses, since code for rotation matrices may take 4 by 4 ones."""
    verbs = {x.verb for x in operations if x.kind == "matrix" and not x.is_conversion}
    return [x for x in OPERATIONS.values() if x.kind == "pose" and x.verb in verbs]


def _takes_parts(member: Member) -> bool:
    """Return whether its parameters may say what is converted, as in rotate(out, angle, axis)."""
    if member.takes_more and not member.parameters:
        return True
    given = {parameter.name for parameter in member.parameters}
    parted = (x.takes[0] for x in OPERATIONS.values() if x.takes[0].shapes[1:])
    return any(given >= {*quantity.part_names} for quantity in parted)


def _kinds_in(texts: Iterable[str]) -> list[str]:
    return [kind for text in texts for kind in read_name(text).kinds]
