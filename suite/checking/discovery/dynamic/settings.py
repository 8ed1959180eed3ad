"""The settings of a written adapter, whatever its language."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any, cast

from ..model import Adapter, Found
from .model import Script

_WIDTH = 100


def heading(library: str) -> str:
    return f"A rotcheck adapter for {library}, written by discovery. Edit it as you like."


def listed(items: Sequence[str], indent: str, brackets: str = "[]") -> str:
    """A list of expressions, on several lines if it is long."""
    text = ", ".join(item.replace(" ", "\0") for item in items)
    if len(text) > _WIDTH // 2:
        width = _WIDTH - len(indent)
        lines = textwrap.wrap(f"{text},", width, break_long_words=False, break_on_hyphens=False)
        text = "".join(f"\n{indent}{line}" for line in lines) + "\n"
    return (brackets[0] + text + brackets[1]).replace("\0", " ")


class Settings:
    def __init__(self, adapter: Adapter) -> None:
        self._adapter = adapter
        lists = Counter(_sources(found) for found in adapter.functions if found.labels)
        shared = [labels for labels, _ in lists.most_common() if not _has_constants(labels)]
        self.labels = shared[0] if shared else ()  # those of most functions

    def own_labels(self, found: Found) -> tuple[str, ...]:
        return () if _sources(found) == self.labels else _sources(found)

    def declared_labels(self, found: Found) -> list[tuple[str, str | None]]:
        """Each with its form, if the function's conventions are declared."""
        return [
            (label.source, found.formulas.get(label)) for label in found.labels if found.is_apart
        ]

    def tables(self) -> dict[str, Any]:
        """By their names in an adapter, as plain data."""
        functions = self._adapter.functions
        styles = {found.name: cast(Script, found.way).style for found in functions}
        arrays = {name: style.arrays for name, style in styles.items() if style.arrays}
        batch = [name for name, style in styles.items() if style.is_batch]
        declared = self._adapter.settings.get("CONVENTIONS", {})
        narrow = {
            name: {"float": "float32"} | declared.get(name, {})
            for name, style in styles.items()
            if style.is_narrow
        }
        is_uniform = len(arrays) == len(styles) and len(set(arrays.values())) == 1
        tables = {
            **self._adapter.settings,
            "CONVENTIONS": declared | narrow,
            "ARRAYS": next(iter(arrays.values())) if is_uniform else arrays,
            "BATCH": len(batch) == len(styles) or batch,
            "CALLS": {found.name: found.calls for found in functions},
            "UNCHECKED": {entry.name: entry.reason for entry in self._adapter.unchecked},
        }
        return {name: value for name, value in tables.items() if value}


def _sources(found: Found) -> tuple[str, ...]:
    return tuple(label.source for label in found.labels)


def _has_constants(labels: Sequence[str]) -> bool:
    """A reproducer finds a label that is no literal through its function."""
    return any(label[0].isalpha() for label in labels)
