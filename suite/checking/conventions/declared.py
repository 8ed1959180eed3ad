"""Holds a detected convention against declared forms, and says how to mend each difference."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ....oracle import EulerFormula
from ...model.euler_names import named_formula
from ...model.forms import Form
from ...model.operations import Signature
from .detection import Detection

FORMULA_TOPIC = "euler_formula"


@dataclass(frozen=True)
class Mismatch:
    """One difference from a declaration. Mismatches with one cause have the same `topic`."""

    topic: str
    summary: str
    fix: str


def compare(found: Detection, declared: Mapping[str, Form]) -> tuple[list[Mismatch], Signature]:
    """Return the differences, and the signature that the function would have without them."""
    mismatches = []
    wanted = found.signature
    for form in dict.fromkeys(found.forms):
        if not (claim := declared.get(form.kind)):
            continue
        if found.order_known and claim.order != form.order:
            mismatches.append(_order_mismatch(form, claim))
            wanted = wanted.changing(form.kind, order=claim.order)
        if claim.degrees != form.degrees:
            mismatches.append(_unit_mismatch(form, claim))
            wanted = wanted.changing(form.kind, degrees=claim.degrees)
    for topic, word in found.signature.operation.declared_choices.items():
        if found.choices.get(topic, word) != word:
            mismatches.append(_choice_mismatch(found.signature, topic, word))
            wanted = wanted.choosing(word)
    check = _compare_formula if found.euler else _compare_inversion
    if difference := check(Detection(wanted, inversion_known=found.inversion_known), declared):
        mismatches.append(difference[0])
        wanted = difference[1]
    return list(dict.fromkeys(mismatches)), wanted


def _choice_mismatch(found: Signature, topic: str, word: str) -> Mismatch:
    has = found.choices[topic]
    return Mismatch(
        topic,
        f"its {topic} is {has}, but {word} was declared",
        f'give the result for the {word} {topic}; or declare "{topic}": "{has}"',
    )


def _order_mismatch(found: Form, claim: Form) -> Mismatch:
    topic = f"{found.kind}_order"
    if own_words := found.representation.wording.order_mismatch:
        return Mismatch(topic, *own_words(found, claim))
    has, wants = ", ".join(found.columns), ", ".join(claim.columns)
    return Mismatch(
        topic,
        f"{found.kind} is listed as {has}, but {wants} was declared",
        f"reorder the numbers; or declare {found}",
    )


def _unit_mismatch(found: Form, claim: Form) -> Mismatch:
    has, wants = ("degrees", "radians") if found.degrees else ("radians", "degrees")
    return Mismatch(
        f"{found.kind}_unit",
        f"{found.kind} is in {has}, but {wants} were declared",
        f"convert results to {wants}, and arguments to {has}; "
        f"or declare {replace(claim, degrees=found.degrees)}",
    )


def _compare_inversion(
    found: Detection, declared: Mapping[str, Form]
) -> tuple[Mismatch, Signature] | None:
    """Return the mismatch of active and passive, if any, with the declared signature.

    An undeclared side counts as active, but only if the other side states its sense.
    """
    operation, kinds = found.signature.operation, [form.kind for form in found.forms]
    claims = [declared[kind] for kind in kinds if kind in declared]
    speaks = len(claims) == len(kinds) or any(claim.states_sense for claim in claims)
    passives = sum(claim.passive for claim in claims)
    inverted = passives % 2 == 1 if operation.is_conversion else passives > 0
    is_open = operation.has_own_sense or _may_be_either(found, declared)
    if not speaks or found.inverted in (None, inverted) or is_open:
        return None
    if not operation.is_conversion:
        return _operation_mismatch(found, inverted), found.signature.changing(
            operation.kind, passive=inverted
        )
    assert found.signature.target
    transposable = [form for form in found.forms if form.representation.is_often_passive]
    transposable.sort(key=lambda form: not form.representation.syntax.own_sense_words)
    culprit = [*transposable, claims[-1]][0]
    wanted = replace(found.signature, target=found.signature.target.inverted())
    return _inversion_mismatch(declared.get(culprit.kind, replace(culprit, passive=False))), wanted


def _may_be_either(found: Detection, declared: Mapping[str, Form]) -> bool:
    """Return whether an undeclared side has a word of its own that explains an inversion."""
    return any(
        f.representation.syntax.own_sense_words and f.kind not in declared for f in found.forms
    )


def _inversion_mismatch(claim: Form) -> Mismatch:
    active, passive = claim.representation.syntax.own_sense_words or ("active", "passive")
    has, wants = (active, passive) if claim.passive else (passive, active)
    return Mismatch(
        f"{claim.kind}_inverted",
        f"the {claim.representation.noun} is {has}, but {wants} was declared",
        f"{claim.representation.wording.inversion_fix}; or declare {claim.inverted()}",
    )


def _operation_mismatch(found: Detection, passive: bool) -> Mismatch:
    operation = found.signature.operation
    topic, summary, fix = operation.diagnosis.inversion_mismatch(operation, passive)
    return Mismatch(
        topic, summary, f"{fix}; or declare {replace(found.forms[0], passive=not passive)}"
    )


def _compare_formula(
    found: Detection, declared: Mapping[str, Form]
) -> tuple[Mismatch, Signature] | None:
    if not found.euler or not (claim := declared.get(found.euler.kind)):
        return None
    other = next((declared.get(f.kind, f) for f in found.forms if not f.euler), found.euler)
    has, wants = found.euler.euler, claim.folded().euler
    assert has and wants
    wanted = found.signature.changing(claim.kind, euler=wants.inverse() if other.passive else wants)
    has = has.inverse() if other.passive else has
    if has == wants or (has == wants.inverse() and _may_be_either(found, declared)):
        return None
    actual = replace(found.euler, euler=has)
    if has == wants.inverse():
        if other.representation.is_often_passive and other.kind in declared:
            return _inversion_mismatch(other), wanted
        summary = "the Euler angles give the inverse of the declared rotation"
        instead = claim.inverted() if claim.passive else actual
        fix = f"{other.representation.wording.inversion_fix}; or declare {instead}"
        return Mismatch("euler_inverted", summary, fix), wanted
    summary = f"Euler angles are {named_formula(has)}, but {named_formula(wants)} was declared"
    return Mismatch(
        FORMULA_TOPIC, summary, f"{_formula_fix(has, wants)}; or declare {actual}"
    ), wanted


def _formula_fix(has: EulerFormula, wants: EulerFormula) -> str:
    if has.axes != wants.axes:
        if (has.axes, has.arguments) == (wants.axes[::-1], wants.arguments[::-1]):
            return "multiply the three turns in the opposite order (intrinsic for extrinsic)"
        return "use the declared axes: no reordering of the angles turns one sequence into another"
    steps = []
    if has.arguments != wants.arguments:
        order = [has.arguments[wants.arguments.index(n)] for n in range(3)]
        listed = ", ".join(f"a{n}" for n in order)
        steps.append("reverse the angles" if order == [2, 1, 0] else f"list the angles as {listed}")
    flipped = [n for n, a, b in zip(has.arguments, has.signs, wants.signs, strict=True) if a != b]
    if flipped:
        steps.insert(0, "negate " + " and ".join(f"a{n}" for n in sorted(flipped)))
    return ", then ".join(steps)
