"""The conventions in which subjects differ, each with what carries numbers from one to another."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ..base.wording import some
from ..model.euler_names import named_formula
from ..model.forms import Form, parse_form
from ..model.operations import OPERATIONS
from ..model.renumbering import Renumbering, renumber
from ..model.results import FunctionReport, Report
from .comparison import Comparison

Value = TypeVar("Value", bound=Hashable)

HEADING = "Mismatches"
_NONE = "None in the conventions that their results show."
_NO_LABEL = ""
_ROTATIONS = "compare rotations, not numbers"
_RANGE_MENDS = {
    "quaternion sign": "q = -q if w < 0 else q",
    "axis_angle range": "if angle > pi: axis, angle = -axis, 2 * pi - angle",
    "rotvec range": "if norm(v) > pi: v = v * (1 - 2 * pi / norm(v))",
    "mrp range": "if p @ p > 1: p = -p / (p @ p)",
    "euler range": "angles = (angles + pi) % (2 * pi) - pi, if the middle one's range is the same",
}
_CHOICE_MENDS = {
    "frame": "world = matrix @ body",
    "unit": "np.degrees(angle), or np.radians(angle)",
    "angle": "full = 2 * half",
}
_OF_ONE_FUNCTION = ("axis", "place", "aim")  # a library has a function for each of their words
_SENSES = {
    "multiply": ("product order", ("a b applies b first", "a b applies a first"), "swap a and b"),
    "rotate": ("turning a vector", ("active", "passive"), "turn by the inverse rotation"),
}


@dataclass(frozen=True)
class Mismatch:
    topic: str
    values: Mapping[str, str]  # by the label of each subject that shows one
    mends: tuple[str, ...]

    @property
    def lines(self) -> list[tuple[str, str]]:
        subjects: dict[str, list[str]] = defaultdict(list)
        for label, value in self.values.items():
            subjects[value].append(label)
        told = [f"{value} in {', '.join(labels)}" for value, labels in subjects.items()]
        return [(self.topic, text) for text in ("; ".join(told), *self.mends)]


def mismatches(comparison: Comparison) -> list[Mismatch]:
    """Return them in the order in which they bite: what changes the rotation comes first."""
    reports = comparison.reports
    forms = {label: _usual_forms(report) for label, report in reports.items()}
    angles = {label: _euler_forms(report, forms[label]) for label, report in reports.items()}
    found = [*_of_forms(forms), *_of_labels(angles), *_of_operations(reports), *_of_ranges(reports)]
    return [mismatch for mismatch in found if len({*mismatch.values.values()}) > 1]


def lines(comparison: Comparison) -> list[tuple[str, str]]:
    """Return each topic with its lines. One subject alone has none."""
    found = [line for mismatch in mismatches(comparison) for line in mismatch.lines]
    return found or ([("", _NONE)] if len(comparison.reports) > 1 else [])


def _usual(votes: Iterable[tuple[Hashable, Value]]) -> dict[Hashable, Value]:
    counts: dict[Hashable, Counter[Value]] = defaultdict(Counter)
    for key, value in votes:
        counts[key][value] += 1
    return {key: own.most_common(1)[0][0] for key, own in counts.items()}


def _by_key(by_subject: Mapping[str, Mapping[Hashable, Value]]) -> dict[Hashable, dict[str, Value]]:
    table: dict[Hashable, dict[str, Value]] = defaultdict(dict)
    for label, own in by_subject.items():
        for key, value in own.items():
            table[key][label] = value
    return table


def _forms(function: FunctionReport) -> list[Form]:
    convention = function.convention
    texts = (convention.input_form, convention.output_form) if convention else ()
    return [parse_form(text) for text in texts if text]


def _usual_forms(report: Report) -> dict[Hashable, Form]:
    """Return a form for each kind but Euler angles, with the quaternion taken as active."""
    votes: list[tuple[Hashable, Form]] = []
    for function in report.functions:
        convention, forms = function.convention, _forms(function)
        if not (convention and OPERATIONS[function.operation].is_conversion) or convention.euler:
            continue
        for form in forms:
            is_open = (form.unit and not convention.unit) or forms[0].kind == forms[1].kind
            may_be_passive = form.representation.is_often_passive
            if not is_open:
                votes.append(
                    (form.kind, replace(form, passive=may_be_passive and forms[1].passive))
                )
    orders = (x.convention.quat_order for x in report.functions if x.convention)
    return _usual([*votes, *(("quat", Form("quat", order)) for order in orders if order)])


def _of_forms(forms: Mapping[str, Mapping[Hashable, Form]]) -> Iterator[Mismatch]:
    for own in _by_key(forms).values():
        first = next(iter(own.values()))
        yield Mismatch(first.representation.noun, _in_words(own), tuple(_mends(own, {})))


def _euler_forms(report: Report, usual: Mapping[Hashable, Form]) -> dict[Hashable, Form]:
    """Return what each label means, and what angles without one do if that is one thing."""
    votes = []
    for function in report.functions:
        forms = _forms(function) if function.convention and function.convention.euler else []
        is_inverse = any(usual.get(x.kind, x).passive for x in forms if not x.euler)
        own = (x.inverted() if is_inverse else x for x in forms if x.euler)
        votes += [(function.sequence or _NO_LABEL, form) for form in own]
    plain = Counter(form for label, form in votes if label == _NO_LABEL)
    has_one = plain and 2 * max(plain.values()) > plain.total()
    return _usual(vote for vote in votes if has_one or vote[0] != _NO_LABEL)


def _of_labels(angles: Mapping[str, Mapping[Hashable, Form]]) -> Iterator[Mismatch]:
    """Yield one for all the labels on which the same subjects differ, with the first as example."""
    alike: dict[Hashable, dict[str, dict[str, Form]]] = defaultdict(dict)
    for label, own in _by_key(angles).items():
        camps = tuple((subject, [*own.values()].index(form)) for subject, form in own.items())
        alike[camps, label == _NO_LABEL][str(label)] = own
    for labels in alike.values():
        label, *others = sorted(
            labels, key=lambda x: next(iter(labels[x].values())).formula.repeats_axis
        )
        mends = list(_mends(labels[label], angles))
        likewise = [f"likewise {some(others, 6)}"] if others else []
        topic = f"Euler label {label}" if label else "Euler angles"
        yield Mismatch(topic, _in_words(labels[label]), (*mends, *likewise))
    units = {x: _usual((None, form.unit) for form in own.values()) for x, own in angles.items()}
    is_told = any(len({x.unit for x in own.values()}) > 1 for own in _by_key(angles).values())
    for own_units in () if is_told else _by_key(units).values():
        words = {label: _unit(unit == "deg") for label, unit in own_units.items()}
        yield Mismatch("Euler unit", words, ("np.degrees(angles), or np.radians(angles)",))


def _in_words(forms: Mapping[str, Form]) -> dict[str, str]:
    """Name each form by just what differs among them."""

    def words(form: Form) -> tuple[str, ...]:
        order = named_formula(form.euler) if form.euler else form.order or "the usual order"
        return order, _unit(form.degrees), "passive" if form.passive else "active"

    differ = [len(set(column)) > 1 for column in zip(*map(words, forms.values()), strict=True)]
    return {
        label: ", ".join(word for word, is_told in zip(words(x), differ, strict=True) if is_told)
        for label, x in forms.items()
    }


def _unit(degrees: bool) -> str:
    return "degrees" if degrees else "radians"


def _mends(
    forms: Mapping[str, Form], labels: Mapping[str, Mapping[Hashable, Form]]
) -> Iterator[str]:
    """Yield a line from the first subject to each other form. `labels` has their Euler forms."""
    (first, source), *_ = forms.items()
    for target, subject in {
        x: label for label, x in reversed([*forms.items()]) if x != source
    }.items():
        variable = source.representation.wording.variable
        ways = {"": target} | {
            f", with the label {x}": y for x, y in labels.get(subject, {}).items() if x
        }
        steps = {how: step for how, form in ways.items() if (step := renumber(source, form))}
        how = min(steps, key=lambda x: steps[x].effort, default=None)
        line = "convert through a quaternion" if how is None else _line(variable, steps[how]) + how
        yield f"{first} to {subject}: {line}"


def _line(variable: str, steps: Renumbering) -> str:
    """Return a renumbering as NumPy."""
    if steps.transposes:
        return f"{variable} = {variable}.T"
    value = f"{variable}[{list(steps.order)}]" if steps.moves else variable
    if -1 in steps.signs:
        value += f" * {list(steps.signs)}"
    change = "np.degrees" if steps.to_degrees else "np.radians"
    if len(steps.angles) == len(steps.order):
        value = f"{change}({value})"
    elif steps.angles:
        return f"angle = {change}(angle)"
    return "the same numbers" if value == variable else f"{variable} = {value}"


def _of_operations(reports: Mapping[str, Report]) -> Iterator[Mismatch]:
    """Yield the order of products, the sense of turned vectors, and choices such as a frame."""

    def choices(functions: Sequence[FunctionReport]) -> Iterator[tuple[Hashable, str]]:
        for function in functions:
            operation, convention = OPERATIONS[function.operation], function.convention
            if convention and convention.inverted is not None and operation.verb in _SENSES:
                topic, words, _ = _SENSES[operation.verb]
                yield (operation.verb, topic), words[convention.inverted]
            for topic in filter(lambda x: x not in _OF_ONE_FUNCTION, operation.choices):
                if word := convention and convention.flattened().get(topic):
                    yield (operation.verb, f"{topic} of {operation.verb}"), str(word)

    usual = {label: _usual(choices(report.functions)) for label, report in reports.items()}
    for key, values in _by_key(usual).items():
        assert isinstance(key, tuple)
        verb, topic = key
        mend = _SENSES[verb][2] if verb in _SENSES else _CHOICE_MENDS.get(topic.partition(" ")[0])
        yield Mismatch(topic, values, (mend,) if mend else ())


def _of_ranges(reports: Mapping[str, Report]) -> Iterator[Mismatch]:
    """Yield the ranges of results in radians; of Euler angles, apart if an axis repeats."""

    def ranges(functions: Sequence[FunctionReport]) -> Iterator[tuple[Hashable, str]]:
        for function in functions:
            form = next(reversed(_forms(function)), None)
            for topic in _RANGE_MENDS.keys() & function.facts.keys() if form else ():
                assert form
                if OPERATIONS[function.operation].is_conversion and not form.degrees:
                    yield (
                        (topic, form.euler and form.euler.repeats_axis),
                        _range(function, topic, form),
                    )

    usual = {label: _usual(ranges(report.functions)) for label, report in reports.items()}
    for key, values in sorted(_by_key(usual).items(), key=lambda item: str(item[0])):
        assert isinstance(key, tuple)
        topic, repeats_axis = key
        title = f"{topic}, for z-x-z and its like" if repeats_axis else topic
        yield Mismatch(title, values, (f"{_RANGE_MENDS[topic]}; or {_ROTATIONS}",))


def _range(function: FunctionReport, topic: str, form: Form) -> str:
    """Return a fact; the ranges of Euler angles in the order of their turns."""
    fact = function.facts[topic]
    each = fact.replace(", ", ",").split()
    if not (form.euler and len(each) == 3):
        return fact
    return " ".join(each[n].replace(",", ", ") for n in form.euler.arguments)
