"""The conventions of a tree: where its units disagree, and then those of each unit."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from ...base.wording import some
from ...model.results import Convention, FunctionReport, Report
from .voting import majority

_MOST_UNITS = 3  # that are named for one convention


def _matrix_sense(function: FunctionReport, convention: Convention) -> str | None:
    if (
        function.operation not in ("quat_to_matrix", "matrix_to_quat")
        or convention.inverted is None
    ):
        return None
    return "passive or transposed" if convention.inverted else "active"


def _product(function: FunctionReport, convention: Convention) -> str | None:
    if function.operation != "quat_multiply":
        return None
    return "reversed" if convention.inverted else "Hamilton"


# What bites when numbers pass from one unit to another; each gives None where it does not apply.
_TOPICS: dict[str, Callable[[FunctionReport, Convention], str | None]] = {
    "quaternion order": lambda _, convention: convention.quat_order,
    "quaternion product": _product,
    "matrix": _matrix_sense,
    "Euler unit": lambda _, convention: convention.unit if convention.euler else None,
    "twist order": lambda _, convention: convention.twist_order,
}


def conventions_among(reports: Mapping[str, Report]) -> Iterator[tuple[str, str]]:
    """Yield topics with what holds of them, from the report of each unit by its path."""
    for topic, value_of in _TOPICS.items():
        camps: dict[str, list[str]] = defaultdict(list)
        for path, report in reports.items():
            values = (value_of(x, x.convention) for x in report.functions if x.convention)
            if usual := majority(values):
                camps[usual].append(path)
        if len(camps) > 1:
            told = (f"{value} in {some(paths, _MOST_UNITS)}" for value, paths in camps.items())
            yield "units differ", f"{topic}: {'; '.join(told)}"
    for path, report in reports.items():
        yield from ((path, f"{topic}: {text}") for topic, text in report.conventions)
