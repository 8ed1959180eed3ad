"""Holds a function's name, parameters, label and docstring against its detected convention."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....oracle.euler_formula import AXIS_NAMES
from ...model.forms import Form
from ...model.operations.angles import ANGLE_RESULT
from ...model.operations.framed import ANGULAR_VELOCITY
from ...model.operations.turning import ANGLE, AXIS_AND_ANGLE
from ...model.quantities import Quantity, Stack
from ..plans.members import Member, Parameter
from ..plans.own_words import LIST, OwnWords, Side
from ..subjects.docstrings import description_of
from .claim_rules import Mention, Source, Topic, is_hedged, mentions
from .detection import Detection

_OF_ONE_SEQUENCE = (Topic.SEQUENCE, Topic.AXES, Topic.AXIS)
_MOST_LABELS_OF_ONE_FRAME = 12


@dataclass(frozen=True)
class Claim:
    """What some words say on one topic. It `holds` if any usual reading of them is true."""

    topic: Topic
    value: str
    kind: str  # of the quantity that it is about
    holds: bool
    source: Source
    where: str  # such as "its parameter yaw_deg"
    quote: str


@dataclass(frozen=True)
class _Numbers:
    """An argument or the result, with all that may truly be said of it, by topic."""

    kind: str
    side: Side
    truths: dict[Topic, set[str]]


@dataclass(frozen=True)
class _Passage:
    """Some words, and the numbers that they may be about."""

    source: Source
    where: str
    text: str
    about: Sequence[_Numbers]
    context: str = ""  # further words, of which a true one takes the claim back


def claims_of(
    words: OwnWords | None, detection: Detection, label: str | None, labels: Sequence[str | None]
) -> Iterator[Claim]:
    """Yield what the function says of its convention, when called with one of its `labels`."""
    if words and words.found_as not in (None, detection.signature):
        words = None
    numbers = _numbers(detection, words.sides if words else ())
    if label:
        is_from_zero = any(re.fullmatch("[012]*0[012]*", str(x)) for x in labels)
        text = label.translate(str.maketrans("012", "123")) if is_from_zero else label
        yield from _claims(_Passage(Source.LABEL, f"its label {label}", text, numbers), ())
    if not words:
        return
    # One frame may hold for all labels, but no one sequence does.
    has_one_frame = label and len(labels) <= _MOST_LABELS_OF_ONE_FRAME
    spelled = mentions(Source.LABEL, label) if label and has_one_frame else ()
    chosen = _chosen_by_caller(words.member)
    for passage in _passages(words, numbers):
        for claim in _claims(passage, spelled, is_labelled=bool(label)):
            if not (claim.source is Source.DOCS and claim.topic in chosen):
                yield claim


def _passages(words: OwnWords, numbers: Sequence[_Numbers]) -> Iterator[_Passage]:
    member = words.member
    yield _Passage(Source.NAME, "its name", member.titles[0], numbers)
    if member.owner:
        yield _Passage(Source.NAME, "the name of its class", member.module_name, numbers)
    for own in numbers:
        for name in own.side.parameters:
            yield _Passage(Source.PARAMETER, f"its parameter {name}", name, [own])
        yield _Passage(Source.NUMBERS, "the names of its numbers", ",".join(own.side.names), [own])
    if not words.keeps_defaults:
        return
    defaults = (f"{x.name}={x.default}" for x in member.parameters if _is_option(x))
    for text in defaults:
        yield _Passage(Source.DEFAULT, "its default", text, numbers)

    description = description_of(member.doc, [x.name for x in member.parameters])
    yield _Passage(Source.DOCS, "its description", description.prose, numbers, member.doc)
    yield _Passage(Source.DOCS, "the description of its result", description.result, numbers[-1:])
    for own in numbers:
        for name in filter(description.parameters.__contains__, own.side.parameters):
            text = description.parameters[name]
            yield _Passage(Source.DOCS, f"the description of {name}", text, [own])


def _claims(
    passage: _Passage, of_label: Sequence[Mention], *, is_labelled: bool = False
) -> Iterator[Claim]:
    """Yield a claim for each topic: a true one if any mention is true, and else a false one."""
    source, text = passage.source, _in_one_line(passage.text)
    found = mentions(source, text)
    if is_labelled:
        found = (*(x for x in found if x.topic not in _OF_ONE_SEQUENCE), *of_label)
    stated = [x for x in _with_sequences(found) if x not in of_label]
    context = _with_sequences([*mentions(source, _in_one_line(passage.context)), *of_label])
    for topic in dict.fromkeys(mention.topic for mention in stated):
        about = [own for own in passage.about if topic in own.truths]
        truths = {value for own in about for value in own.truths[topic]}
        own = [mention for mention in stated if mention.topic is topic]
        plain = [x for x in own if not (source is Source.DOCS and is_hedged(text, x))]
        true = [mention for mention in own if mention.value in truths]
        is_taken_back = any(x.topic is topic and x.value in truths for x in context)
        if about and (true or (plain and not is_taken_back)):
            first = (true or plain)[0]
            quote = first.quote if source is Source.DOCS else passage.text
            kind = max(about, key=lambda own: first.value in own.truths[topic]).kind
            yield Claim(topic, first.value, kind, bool(true), source, passage.where, quote)


def _with_sequences(found: Sequence[Mention]) -> list[Mention]:
    """Join "intrinsic" or "extrinsic" to each sequence. Without one, neither says anything."""
    sequences = [mention.value for mention in found if mention.topic is Topic.SEQUENCE]
    turns = [mention for mention in found if mention.topic is Topic.TURNS]
    joined = [replace(x, value=f"{x.value} {axes}") for x in turns for axes in sequences]
    return [*(mention for mention in found if mention not in turns), *joined]


def _chosen_by_caller(member: Member) -> set[Topic]:
    """Return the topics that some option is about, on which a docstring tells of every choice."""
    texts = description_of(member.doc, [x.name for x in member.parameters]).parameters
    found: list[Mention] = []
    for option in filter(_is_option, member.parameters):
        found += mentions(Source.PARAMETER, option.name)
        found += mentions(Source.DEFAULT, f"{option.name}={option.default}")
        found += mentions(Source.DOCS, _in_one_line(texts.get(option.name, "")))
    return {mention.topic for mention in found}


def _is_option(parameter: Parameter) -> bool:
    return isinstance(parameter.default, bool | str)


def _in_one_line(text: str) -> str:
    return re.sub(r"[ \t]*(?<!\n)\n(?!\s*\n)[ \t]*", " ", text)


def _numbers(detection: Detection, sides: Sequence[Side]) -> list[_Numbers]:
    signature = detection.signature
    operation = signature.operation
    quantities = [x.member if isinstance(x, Stack) else x for x in operation.parameters]
    forms = [signature.source if x is operation.representation else None for x in quantities]
    pairs = [*zip(quantities, forms, strict=True), (operation.gives, signature.target)]
    known: Sequence[Side | None] = sides or [None for _ in pairs]
    return [
        _Numbers(quantity.name, side or Side(), _truths(detection, quantity, form, side))
        for (quantity, form), side in zip(pairs, known, strict=True)
    ]


def _truths(
    detection: Detection, quantity: Quantity, form: Form | None, side: Side | None
) -> dict[Topic, set[str]]:
    """Return what is true of some numbers. With no `side`, only what survives an adapter."""
    truths = _of_euler_angles(form) if form and form.euler else {}
    choices = detection.choices
    if quantity is ANGLE and "axis" in choices:
        truths[Topic.AXIS] = {choices["axis"]}
    if not side:
        return {topic: truths[topic] for topic in truths.keys() - {Topic.AXES}}
    if quantity is ANGULAR_VELOCITY:
        truths[Topic.UNIT] = {"deg", "rad"}  # a rate is linear in it
        truths |= {Topic.FRAME: {choices["frame"]}} if "frame" in choices else {}
    if not form:
        is_angle = quantity in (ANGLE, AXIS_AND_ANGLE, ANGLE_RESULT) and "unit" in choices
        return truths | ({Topic.UNIT: {choices["unit"]}} if is_angle else {})
    if form.unit and detection.unit_known:
        truths[Topic.UNIT] = {form.unit}
    order = form.order_choices.get("quat_order")
    if order and detection.order_known and (side.container == LIST or side.names):
        truths[Topic.ORDER] = {order}
    if form.size == 3 and not form.euler:
        truths[Topic.KIND] = {x.kind for x in detection.forms}
    return truths


def _of_euler_angles(form: Form) -> dict[Topic, set[str]]:
    """A sequence may be the order of the product, from either end, or that of the arguments."""
    formula = form.formula
    product = "".join(AXIS_NAMES[axis] for axis in formula.axes)
    listed = "".join(axis for _, axis in sorted(zip(formula.arguments, product, strict=True)))
    truths = {Topic.SEQUENCE: {product, product[::-1], listed}, Topic.AXES: {listed}}
    if min(formula.signs) > 0:  # else it is passive or clockwise, which differ in just this
        truths[Topic.TURNS] = {f"intrinsic {product}", f"extrinsic {product[::-1]}"}
    return truths
