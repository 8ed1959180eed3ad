"""Makes an adapter of what a search accepted, and accounts for the rest."""

import re
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import replace

from ...model.choices import excused, stated_by_name
from ...model.results import Reason, Unchecked
from ..plans.adapters import Adapter, AdapterFunction
from ..plans.calls import Candidate
from ..plans.offers import Planner
from ..subjects.words import words_of
from .deciding import Attempt
from .fitting import Fit
from .reasons import left_out, why_not_called
from .scope import Scope
from .screening import Screen
from .search import Search

_DEVIATION = re.compile(
    r"passive|^deg|^rad|trinsic|wxyz|xyzw|^inv|^transpos|^conj|^revers|^unrot|^jpl$"
)
_ALWAYS_LISTED = (Reason.STOPPED, Reason.GIVES_NOTHING)  # whatever the name looks like
_LISTED_LAST = (Reason.NO_OPERATION, Reason.FITS_NO_OPERATION, Reason.CARRIES)


def discover(planner: Planner, scope: Scope, timeout: float) -> Adapter:
    """Return an adapter for all that can be checked in the scope."""

    def search() -> Adapter:
        return _adapter(Search(planner, scope, timeout).run())

    return planner.refine(search(), search)


def adapter_functions(choices: Sequence[tuple[Candidate, Fit]]) -> list[AdapterFunction]:
    functions = []
    for name, (candidate, fit) in zip(_names(choices), choices, strict=True):
        detection = fit.detection
        is_certain = detection and detection.order_known and detection.formula_known
        shows_sense = not candidate.operation.has_own_sense
        function = AdapterFunction(
            name=name,
            operation=candidate.operation,
            plan=fit.plan,
            labels=fit.labels,
            default_form=fit.default_form,
            fits_a_convention=detection is not None,
            signature=detection.signature if detection and is_certain else None,
            is_inverted=detection.inverted if detection and shows_sense else None,
        )
        functions.append(function)
    return functions


def notes_on_flags(functions: Sequence[AdapterFunction]) -> list[str]:
    notes = (
        f"{function.calls[0]} is called with {', '.join(function.plan.assumptions)}"
        for function in functions
        if function.plan.assumptions
    )
    return list(dict.fromkeys(notes))


def _adapter(search: Search) -> Adapter:
    attempts = [attempt for outcome in search.outcomes for attempt in outcome.accepted]
    parts = {x for attempt in attempts if attempt.candidate.members[1:] for x in _codes(attempt)}
    attempts = [x for x in attempts if not _is_part(x, parts)]
    choices = [(attempt.candidate, fit) for attempt in attempts for fit in attempt.fits]
    functions = [
        _with_declarations(function, *choice, search.screen)
        for function, choice in zip(adapter_functions(choices), choices, strict=True)
    ]
    unchecked = [
        Reason.UNKNOWN_SEQUENCE.of(f"{attempt.candidate.member.path}[{label.name}]", what)
        for attempt in attempts
        for label, what in attempt.fits[0].unknown_labels.items()
    ]
    unchecked += [*_left_over(search, functions), *search.survey.unchecked]
    unchecked.sort(key=lambda entry: (not entry.doubtful, entry.kind in _LISTED_LAST))
    refusals = (outcome.refusal for outcome in search.outcomes)
    untried = {x.name for x in refusals if x and x.kind is Reason.OUT_OF_TIME}
    return Adapter(
        functions,
        unchecked,
        notes_on_flags(functions),
        called=search.planner.called,
        untried=len(untried),
    )


def _codes(attempt: Attempt) -> list[str]:
    return [member.identity or member.path for member in attempt.candidate.members]


def _is_part(attempt: Attempt, parts: Set[str]) -> bool:
    """Return whether it gives one angle that is also checked with the others, or with its axis."""
    return attempt.candidate.operation.gives.size == 1 and _codes(attempt)[0] in parts


def _left_over(search: Search, functions: Sequence[AdapterFunction]) -> list[Unchecked]:
    """Account for all that is not checked under any of its names."""
    checked = [path for function in functions for path in function.calls]
    helpers = {path for function in functions for path in function.plan.helpers}
    refusals = {x.member: x.refusal for x in reversed(search.outcomes) if x.refusal}
    entries: dict[str, Unchecked] = {}
    for group in left_out(search.members, search.screen, checked):
        own = [refusals[member] for member in group if member in refusals]
        entry = max(own, key=lambda x: x.doubtful, default=why_not_called(group[0], search.screen))
        is_suspect = entry.doubtful and entry.kind is not Reason.UNCALLABLE
        if not is_suspect and any(member.path in helpers for member in group):
            entry = Reason.CARRIES.of(entry.name)
        entries.setdefault(entry.name, entry)
    codes = {x.identity or x.path for x in search.members if x.path in (*checked, *entries)}
    for member, entry in refusals.items():
        is_due = entry.doubtful or entry.kind in _ALWAYS_LISTED
        if is_due and (member.identity or member.path) not in codes:
            entries.setdefault(entry.name, entry)
    return list(entries.values())


def _names(choices: Sequence[tuple[Candidate, Fit]]) -> list[str]:
    """Return for each the operation's name, and as much of its path as tells it from others."""
    depths = [1] * len(choices)
    while True:
        names = [_name(*choice, depth) for choice, depth in zip(choices, depths, strict=True)]
        counts = Counter(names)
        deeper = [
            n
            for n, (candidate, _) in enumerate(choices)
            if counts[names[n]] > 1 and depths[n] <= candidate.member.path.count(".")
        ]
        if not deeper:
            break
        for n in deeper:
            depths[n] += 1
    earlier = [names[:n].count(name) for n, name in enumerate(names)]
    return [f"{name}_{n + 1}" if n else name for name, n in zip(names, earlier, strict=True)]


def _name(candidate: Candidate, fit: Fit, depth: int) -> str:
    first, *others = candidate.members
    parts = [*first.path.split(".")[-depth:], *(member.name for member in others)]
    if first.option and not first.option.is_default:
        parts.append(first.option.value)
    suffix = "_".join(re.sub(r"\W", "_", part, flags=re.ASCII).strip("_") for part in parts)
    operation = candidate.operation.name
    name = suffix if suffix.partition("__")[0] == operation else f"{operation}__{suffix}"
    if fit.is_twin:
        name += "_batch" if "__" in name else "__batch"
    return name


def _with_declarations(
    function: AdapterFunction, candidate: Candidate, fit: Fit, screen: Screen
) -> AdapterFunction:
    """Declare what its name announces; and all its conventions, if it may differ from the others.

    What is declared is held against no sibling. An order that the results do not show is left to
    the siblings.
    """
    operation, member = candidate.operation, candidate.member
    announced = stated_by_name(operation.choices, member.name)
    announced |= excused(operation.declarable_choices, member.doc, is_named=candidate.is_named)
    if not (fit.detection and _may_differ(candidate, fit, screen)):
        return replace(function, conventions=announced)
    is_one_each = len({x.kind for x in fit.detection.forms}) == len({*fit.detection.forms})
    forms = fit.detection.forms if fit.detection.order_known and is_one_each else []
    conventions = {form.kind: str(form) for form in forms if not (form.euler and fit.labels)}
    label_forms = {label: fit.label_forms.get(label) for label in fit.labels}
    return replace(
        function,
        conventions=conventions | announced,
        label_forms=label_forms,
        assumed=frozenset(form.kind for form in forms),
    )


def _may_differ(candidate: Candidate, fit: Fit, screen: Screen) -> bool:
    """Return whether its name says that it is unlike the others, or we chose its order."""
    member, verb = candidate.member, candidate.operation.verb
    words = [word for word in words_of(member.name) if verb not in word.verbs]
    is_said = any(_DEVIATION.search(word.text) for word in words)
    is_chosen = fit.plan.is_by_name or bool(member.option and not member.title)
    is_chosen |= len(candidate.members) == candidate.operation.gives.size > 1
    return is_said or is_chosen or screen.name(member).unknown > 0
