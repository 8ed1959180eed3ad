"""The settings of a written adapter, whatever its language."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ...model.widths import FLOAT32
from ..plans.adapters import Adapter, AdapterFunction
from ..plans.calls import Label
from ..plans.expressions import Reference


def heading(library: str) -> str:
    return f"A rotcheck adapter for {library}, written by discovery. Edit it as you like."


def usual_labels(adapter: Adapter) -> tuple[Label, ...]:
    """Return the labels that most functions take, unless they are the library's constants."""
    lists = Counter(tuple(function.labels) for function in adapter.functions if function.labels)
    for labels, _ in lists.most_common():
        if not any(isinstance(label.value, Reference) for label in labels):
            return labels
    return ()


def declared_conventions(function: AdapterFunction) -> Mapping[str, object]:
    width = {"float": FLOAT32.name} if function.plan.style.is_narrow else {}
    return {**width, **function.conventions}


def settings(adapter: Adapter) -> dict[str, Any]:
    """Return the settings by their names in an adapter, as plain data."""
    functions = adapter.functions
    conventions = {function.name: declared_conventions(function) for function in functions}
    arrays = {x.name: x.plan.style.arrays for x in functions if x.plan.style.arrays}
    batch = [function.name for function in functions if function.plan.style.is_batch]
    is_uniform = len(arrays) == len(functions) and len(set(arrays.values())) == 1
    tables = {
        "CONVENTIONS": {**adapter.conventions, **{k: v for k, v in conventions.items() if v}},
        "REQUIRE": adapter.require,
        "ARRAYS": next(iter(arrays.values())) if is_uniform else arrays,
        "BATCH": True if len(batch) == len(functions) else batch,
        "CALLS": {function.name: function.calls for function in functions},
        "UNCHECKED": {entry.name: entry.reason for entry in adapter.unchecked},
    }
    return {name: value for name, value in tables.items() if value}
