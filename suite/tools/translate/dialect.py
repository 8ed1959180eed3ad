"""A subject's usual conventions, the functions that follow them, and those that do not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...checking.conventions.consistency import euler_form, passive_kinds
from ...checking.conventions.detected import DetectedFunction
from ...checking.conventions.voting import majority_of_functions
from ...checking.findings import FunctionRun
from ...checking.plans.functions import FunctionInfo
from ...checking.running.detecting import start_run
from ...checking.running.settings import Settings
from ...checking.subjects.interface import Subject
from ...model.forms import CANONICAL_QUAT, Form
from ...model.operations import OPERATIONS, Signature
from ...model.operations.rate import Rates
from ...model.representations import KINDS
from ...model.representations.euler import EULER


@dataclass(frozen=True, eq=False)
class Use:
    """One function and sequence, with its forms as the whole subject's conventions have them."""

    run: FunctionRun
    signature: Signature

    @property
    def name(self) -> str:
        return self.run.function.name


@dataclass(eq=False)
class Spelling:
    """One form and the functions that use it.

    `key` tells Euler forms apart: a label, None for the usual form of the functions that take no
    label, or the name of the first such function that has another form.
    """

    form: Form
    key: str | None = None
    is_label: bool = False
    uses: list[Use] = field(default_factory=list)


@dataclass(frozen=True)
class Outlier:
    function: str
    sequence: str | None
    reason: str


@dataclass(frozen=True)
class Dialect:
    subject: Subject
    spellings: list[Spelling]
    outliers: list[Outlier]

    def of_kind(self, kind: str) -> list[Spelling]:
        return [spelling for spelling in self.spellings if spelling.form.kind == kind]


def learn_dialect(subject: Subject) -> Dialect:
    """Runs detection alone, and settles by majority what the functions disagree on."""
    members, outliers = _detect_all(subject)
    passive = _passive_kinds(list(members))
    forms = _usual_forms(list(members), passive)
    spellings = {kind: Spelling(form) for kind, form in forms.items()}
    agreeing = []
    for member in members:
        if reason := _difference(member, forms):
            outliers.append(Outlier(member.name, member.sequence, reason))
        else:
            agreeing.append(member)
    eulers = {m: euler_form(m, passive) for m in agreeing if m.detection.euler}
    by_member = _euler_spellings(eulers)
    for member in agreeing:
        own = spellings | ({EULER.name: by_member[member]} if member in eulers else {})
        if member in eulers and own[EULER.name].form != eulers[member]:
            outliers.append(Outlier(member.name, member.sequence, f"uses {eulers[member]}"))
            continue
        found = member.detection.signature
        source, target = (form and own[form.kind].form for form in (found.source, found.target))
        use = Use(members[member], replace(found, source=source, target=target))
        for kind in set(member.kinds):
            own[kind].uses.append(use)
    every = [*spellings.values(), *dict.fromkeys(by_member.values())]
    return Dialect(subject, [spelling for spelling in every if spelling.uses], outliers)


def _detect_all(subject: Subject) -> tuple[dict[DetectedFunction, FunctionRun], list[Outlier]]:
    members, outliers = {}, []
    for function in filter(_shows_spelling, subject.info.functions):
        subject.renew_restarts()
        for sequence in function.sequences:
            run = start_run(subject, function, sequence, Settings(samples=0))
            if not run.detection:
                outliers.append(Outlier(function.name, sequence, run.incidents[-1].summary))
            elif run.detection.formula_known:
                members[run.detected()] = run
    return members, outliers


def _shows_spelling(function: FunctionInfo) -> bool:
    """Whether it can be tried on any rotation by itself, as the rate of a quaternion cannot."""
    operation = function.operation
    has_rates = any(isinstance(quantity, Rates) for quantity in operation.takes)
    return bool(operation.source_kind or operation.target_kind) and not has_rates


def _passive_kinds(members: Sequence[DetectedFunction]) -> frozenset[str]:
    """Conversions show only which representations are each other's inverse, not which is active."""
    passive = passive_kinds(members)
    for linked in _linked_kinds(members):
        if _is_inside_out([m for m in members if m.kinds[0] in linked], passive):
            passive ^= linked - {EULER.name}
    return passive


def _linked_kinds(members: Sequence[DetectedFunction]) -> list[set[str]]:
    groups: list[set[str]] = []
    for kinds in (set(member.kinds) for member in members):
        joined = kinds.union(*(group for group in groups if group & kinds))
        groups = [*(group for group in groups if not group & kinds), joined]
    return groups


def _is_inside_out(members: Sequence[DetectedFunction], passive: frozenset[str]) -> bool:
    """Whether a declaration says so, or else everything points to a JPL quaternion."""
    declared = [
        (m.name, form.passive != (kind in passive))
        for m in members
        for kind, form in m.declared.items()
        if kind in m.kinds and form.states_sense and not form.euler
    ]
    if declared:
        return bool(majority_of_functions(declared))
    signs = [
        majority_of_functions(
            (m.name, m.detection.inverted) for m in members if m.operation == operation
        )
        for operation in OPERATIONS.values()
        if operation.is_oriented and operation.kind == CANONICAL_QUAT.kind
    ]
    matrix_is_active = any(
        form.representation.is_often_passive and form.kind not in passive
        for member in members
        for form in member.detection.forms
    )
    return True in signs and False not in signs and not matrix_is_active


def _usual_forms(members: Sequence[DetectedFunction], passive: frozenset[str]) -> dict[str, Form]:
    forms = {}
    for kind in KINDS:
        usual = majority_of_functions(
            (member.name, replace(form, passive=kind in passive))
            for member in members
            for form in member.detection.forms
            if form.kind == kind
            and not form.euler
            and (member.detection.order_known or not form.representation.syntax.orders)
        )
        if usual:
            forms[kind] = usual
    return forms


def _difference(member: DetectedFunction, forms: Mapping[str, Form]) -> str | None:
    """How a function departs from the usual forms, its Euler formula aside."""
    found = member.detection
    plain = [form for form in found.forms if not form.euler]
    for form in plain:
        if form.kind not in forms:
            return f"does not show the order of its {form.representation.wording.several}"
        if found.order_known and form.order != forms[form.kind].order:
            return f"uses {form.order or form}"
        if form.degrees != forms[form.kind].degrees:
            return f"has {form.kind} in {form.unit}"
    if found.euler:
        return None
    operation = found.signature.operation
    senses = [forms[form.kind].passive for form in plain]
    inverted = sum(senses) == 1 if operation.is_conversion else senses[0]
    if found.inverted in (None, inverted):
        return None
    return operation.wording.inverted_summary


def _euler_spellings(forms: Mapping[DetectedFunction, Form]) -> dict[DetectedFunction, Spelling]:
    """A label has one meaning, the commonest. Functions without one may have several."""
    spellings: dict[tuple[str | None, Form | None], Spelling] = {}
    usual = {
        label: majority_of_functions(
            (m.name, form) for m, form in forms.items() if m.sequence == label
        )
        for label in {member.sequence for member in forms}
    }
    found = {}
    for member, form in forms.items():
        label = member.sequence
        if label is None and form != usual[None]:
            found[member] = spellings.setdefault((None, form), Spelling(form, member.name))
        else:
            spelling = Spelling(usual[label] or form, label, is_label=label is not None)
            found[member] = spellings.setdefault((label, None), spelling)
    return found
