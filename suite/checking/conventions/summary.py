"""A subject's conventions in plain words."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....oracle.euler_formula import AXIS_NAMES
from ...base.wording import some
from ...model.euler_names import usual_names
from ...model.forms import Form
from ...model.representations import KINDS
from .consistency import DetectedFunction
from .voting import majority

_LINKED = ("quat", "matrix", "euler")  # what is said of these depends on the other functions
_ORDERS = {"wxyz": "wxyz (scalar first)", "xyzw": "xyzw (scalar last)"}


def summarise(functions: Sequence[DetectedFunction]) -> list[tuple[str, str]]:
    """Return topics and what holds of each. A topic recurs where it needs several lines."""
    functions = [
        replace(function, detection=function.detection.plainest()) for function in functions
    ]
    topics = {
        "quaternion": _quaternion(functions),
        "matrix": _matrix(functions),
        "vectors": _vectors(functions),
        **{kind: _other(functions, kind) for kind in KINDS if kind not in _LINKED},
        "euler": _euler(functions),
    }
    lines = [(topic, line) for topic, lines in topics.items() for line in lines]
    return lines + list(_choices(functions))


def _variants(texts: Sequence[tuple[DetectedFunction, str]]) -> Iterator[str]:
    """Yield the usual text, then each exception with the functions that it concerns."""
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for function, text in texts:
        names[text][str(function)] = None
    for rank, text in enumerate(sorted(names, key=lambda text: -len(names[text]))):
        yield f"but in {some(list(names[text]))}: {text}" if rank else text


def _of(functions: Sequence[DetectedFunction], operation: str) -> list[DetectedFunction]:
    return [x for x in functions if x.operation.name == operation]


def _usually_inverted(functions: Sequence[DetectedFunction]) -> bool | None:
    return majority(function.detection.inverted for function in functions)


def _choices(functions: Sequence[DetectedFunction]) -> Iterator[tuple[str, str]]:
    """Yield each operation's further choices, such as a frame.

    The quaternion's product is left out: it is reported with the quaternion.
    """
    names: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for function in functions:
        text = function.operation.wording.summary(function.detection.signature)
        if text and function.operation.name != "quat_multiply":
            names[function.operation.verb, text][str(function)] = None
    for (verb, text), callers in names.items():
        yield verb, f"{text} ({some(list(callers))})"


def _quaternion(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    own = [function for function in functions if "quat" in function.kinds]
    orders = [(x, _ORDERS[x.detection.quat_order]) for x in own if x.detection.quat_order]
    if not orders and own:
        yield "the order cannot be told from these functions"
    products = [
        (x, "reversed product, as in JPL" if x.detection.inverted else "Hamilton product")
        for x in _of(functions, "quat_multiply")
    ]
    lines = [*_variants(orders), *_variants(products)]
    yield from ["; ".join(lines)] if orders and products and len(lines) == 2 else lines


def _matrix(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    plain = [x for x in functions if x.kinds.count("matrix") == 1 and not x.detection.euler]
    plain = [x for x in plain if x.detection.inverted is not None]

    def reading(function: DetectedFunction) -> str:
        if not function.detection.inverted:
            return "active, on column vectors"
        if not _usually_inverted(plain):
            return "transposed"
        return "transposed: " + _transposed_readings(functions, "quat" in function.kinds)

    return _variants([(function, reading(function)) for function in plain])


def _transposed_readings(functions: Sequence[DetectedFunction], from_quaternion: bool) -> str:
    """Say what a transposed matrix may mean.

    A product or a rotated vector tells whether the matrix or the quaternion is the odd one.
    """
    matrix = "a passive matrix or one for row vectors"
    product, turn = (
        _usually_inverted(_of(functions, op)) for op in ("quat_multiply", "quat_rotate")
    )
    if not from_quaternion:
        return matrix
    if product:
        return "the quaternion is JPL's, since the product is reversed too"
    if turn and product is None:
        return "a JPL quaternion, or a passive matrix and a passive quat_rotate"
    if turn:
        return "a passive matrix, since quat_rotate is passive too and the product is Hamilton's"
    if product is None and turn is None:
        return "a passive matrix, one for row vectors, or a JPL quaternion (all the same numbers)"
    return f"{matrix} (the quaternion is Hamilton's)"


def _vectors(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    """Yield how vectors are turned, if that is unusual or nothing else says it."""
    turning = [x for x in functions if x.operation.turns_vectors and not x.detection.euler]
    turning.sort(key=lambda function: bool(function.detection.inverted))
    if any(x.detection.inverted for x in turning) or len(turning) == len(functions):
        senses = {True: "passive: the frame turns", False: "active: the vector turns"}
        yield from _variants([(x, senses[bool(x.detection.inverted)]) for x in turning])


def _other(functions: Sequence[DetectedFunction], kind: str) -> Iterator[str]:
    texts = []
    for function in functions:
        is_known = function.detection.order_known or not KINDS[kind].syntax.orders
        if kind in function.kinds and function.detection.unit_known and is_known:
            form = function.detection.forms[function.kinds.index(kind)]
            own_summary = form.representation.wording.summary
            words = [own_summary(form) if own_summary else _unit(form)]
            is_inverse = function.operation.is_conversion and function.detection.inverted
            if is_inverse and "matrix" not in function.kinds:
                words.append(
                    f"inverse of the {' / '.join(k for k in function.kinds if k != kind) or kind}"
                )
            texts.append((function, ", ".join(words)))
    return _variants(texts)


def _euler(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    with_euler = [(x, x.detection.euler) for x in functions if x.detection.euler]
    labels: dict[str, list[tuple[DetectedFunction, Form]]] = defaultdict(list)
    for function, form in with_euler:
        if function.sequence is not None:
            labels[function.sequence].append((function, form))
    usual = {label: majority(f for _, f in uses) or uses[0][1] for label, uses in labels.items()}
    yield from _labelled(usual)
    unlabelled = "without a sequence: " if labels else ""
    yield from _variants([(x, unlabelled + _formula(f)) for x, f in with_euler if not x.sequence])
    exceptions: dict[str, dict[str, Form]] = defaultdict(dict)
    for label, uses in labels.items():
        for function, form in uses:
            if form != usual[label]:
                exceptions[str(function)][label] = form
    for name, forms in exceptions.items():
        yield from (f"but in {name}: {line}" for line in _labelled(forms))


def _formula(form: Form) -> str:
    assert form.euler
    return " = ".join([str(form.euler), *usual_names(form.euler)[:2]]) + f"; {_unit(form)}"


def _unit(form: Form) -> str:
    return "degrees" if form.degrees else "radians"


def _labelled(forms: dict[str, Form]) -> Iterator[str]:
    """Yield what sequence labels mean. Labels that spell their axes alike share a line."""
    names = {label: _family_names(label, form) for label, form in forms.items()}
    popularity = Counter(name for choices in names.values() for name in choices)
    families: dict[str, list[str]] = defaultdict(list)
    for label, choices in names.items():
        families[max(choices, key=popularity.__getitem__, default=label)].append(label)
    for family, labels in families.items():
        telling = min(labels, key=lambda label: _repeats_axis(forms[label]))
        if len(labels) == 1:
            yield f"{telling} is {_formula(forms[telling])}"
        else:
            yield f"{family}: {' '.join(labels)}"
            yield f"  so {telling} is {_formula(forms[telling]).partition(';')[0]}"


def _repeats_axis(form: Form) -> bool:
    return bool(form.euler and form.euler.repeats_axis)


def _family_names(label: str, form: Form) -> list[str]:
    """Return the formula's usual names, less their axes, wherever the label spells those axes."""
    assert form.euler
    found = []
    for name in usual_names(form.euler):
        match = re.search(" ([xyz])-([xyz])-([xyz])", name)
        assert match
        axes = [AXIS_NAMES.index(letter) for letter in match.groups()]
        spellings = ["".join(symbols[n] for n in axes) for symbols in (AXIS_NAMES, "123", "012")]
        if any(spelling in re.sub(r"\W", "", label.lower()) for spelling in spellings):
            found.append(f"{name.replace(match[0], '')}, {_unit(form)}")
    return found
