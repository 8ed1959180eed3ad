"""A subject's Euler conventions in plain words: each scheme once, and then what departs from it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...base.wording import some
from ...model.euler_names import usual_names
from ...model.forms import Form
from .claim_rules import Topic
from .detected import DetectedFunction
from .schemes import Scheme, by_scheme
from .variants import variants
from .voting import majority


def euler_lines(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    forms = {x: active_form(x) for x in functions if x.detection.euler}
    labelled = {x: form for x, form in forms.items() if x.sequence}
    named = {x: (x.named_axes, form) for x, form in forms.items() if x.named_axes}
    schemes = by_scheme(named) if len({axes for axes, _ in named.values()}) > 1 else {}
    texts = [(x, _of_names(scheme)) for scheme, own in schemes.items() if scheme for x in own]
    in_scheme = {function for function, _ in texts}
    rest = [(x, _formula(form)) for x, form in forms.items() if not x.sequence]

    yield from _of_labels(labelled)
    prefix = "without a sequence: " if labelled else ""
    texts += [(x, prefix + text) for x, text in rest if x not in in_scheme]
    yield from variants(texts, Topic.SEQUENCE, Topic.TURNS, Topic.UNIT, kind="euler")


def has_passive_matrix(function: DetectedFunction) -> bool:
    """Return whether it has Euler angles that are all negated, and a matrix to explain that."""
    form = function.detection.euler
    return bool(form and max(form.formula.signs) < 0 and "matrix" in function.kinds)


def active_form(function: DetectedFunction) -> Form:
    """Return its Euler form, with an inversion left to its matrix if it has one."""
    form = function.detection.euler
    assert form
    return form.inverted() if has_passive_matrix(function) else form


def _of_names(scheme: Scheme) -> str:
    frame, joint, angles = scheme.reading.partition(" with ")
    order = f"turns in the order of each name, with {angles}" if joint else None
    return f"{frame} {order or 'angles in the order of each name'}; {_unit(scheme.degrees)}"


def _of_labels(forms: dict[DetectedFunction, Form]) -> Iterator[str]:
    """Yield what the labels usually mean, and then the functions in which they mean otherwise."""
    uses: dict[str, list[Form]] = defaultdict(list)
    for function, form in forms.items():
        uses[str(function.sequence)].append(form)
    usual = {label: majority(own) or own[0] for label, own in uses.items()}
    yield from _meanings(usual)

    exceptions: dict[str, dict[str, Form]] = defaultdict(dict)
    for function, form in forms.items():
        if form != usual[label := str(function.sequence)]:
            exceptions[str(function)][label] = form
    names: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name, own in exceptions.items():
        names[tuple(_meanings(own))].append(name)
    for lines, alike in names.items():
        yield from (f"but in {some(alike)}: {line}" for line in lines)


def _meanings(forms: dict[str, Form]) -> Iterator[str]:
    """Yield what sequence labels mean. Labels that spell their axes alike share a line."""
    for scheme, labels in by_scheme({x: (x, form) for x, form in forms.items()}).items():
        if not (scheme and labels[1:]):
            yield from (f"{label} is {_formula(forms[label])}" for label in labels)
            continue
        telling = min(labels, key=lambda label: forms[label].formula.repeats_axis)
        yield f"{scheme.reading}, {_unit(scheme.degrees)}: {' '.join(labels)}"
        yield f"  so {telling} is {_formula(forms[telling]).partition(';')[0]}"


def _formula(form: Form) -> str:
    names = usual_names(form.formula)[:2]
    return " = ".join([str(form.formula), *names]) + f"; {_unit(form.degrees)}"


def _unit(degrees: bool) -> str:
    return "degrees" if degrees else "radians"
