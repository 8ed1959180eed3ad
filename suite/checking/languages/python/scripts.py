"""Puts Python programs together, and spells their literals."""

import math
import sys
from typing import Any

from ....base.paths import portable_path
from ...codegen.layout import paragraphs

NUMPY = "numpy as np"


class Script:
    """The parts of a program, and the modules that they use."""

    def __init__(self) -> None:
        self.has_relative_paths = False
        self._modules: dict[str, None] = {}
        self._import_lines: list[str] = []
        self._parts: list[str] = []

    def need(self, *modules: str) -> None:
        self._modules.update(dict.fromkeys(modules))

    def add_import(self, line: str) -> None:
        self._import_lines.append(line)

    def add(self, text: str, *modules: str) -> None:
        """Add a definition or a paragraph of steps, which uses these modules."""
        if text.strip():
            self._parts.append(text.strip("\n"))
            self.need(*modules)

    def path(self, path: str) -> str:
        """Return an expression for a path, which does not tell where the user's folders are."""
        portable = portable_path(path)
        if portable.startswith("~/"):
            self.need("os")
            return f"os.path.expanduser({text_literal(portable)})"
        self.has_relative_paths |= not portable.startswith("/")
        return text_literal(portable)

    def imports(self) -> str:
        standard = sorted(x for x in self._modules if x.split(".")[0] in sys.stdlib_module_names)
        others = [f"import {module}" for module in self._modules if module not in standard]
        lines = "\n".join(dict.fromkeys([*others, *self._import_lines]))
        return paragraphs("\n".join(f"import {module}" for module in standard), lines)

    def text(self, title: str | None = None) -> str:
        starts_with_function = bool(self._parts) and self._parts[0].startswith("def ")
        body = paragraphs(*self._parts, gap=2)
        text = paragraphs(self.imports(), body, gap=2 if starts_with_function else 1)
        if title is None:
            return text
        advice = "\n# Run this in the folder of the check." if self.has_relative_paths else ""
        return f"{text_literal(title)}{advice}\n\n{text}"


def text_literal(text: str) -> str:
    """Return a string literal with no single quote, so that it may stand inside r'''...'''."""
    escaped = text.encode("unicode_escape").decode()
    return '"' + escaped.replace('"', '\\"').replace("'", "\\x27") + '"'


def numbers_literal(numbers: Any) -> str:
    """Return nested lists of floats, exactly."""
    if isinstance(numbers, list):
        return f"[{', '.join(map(numbers_literal, numbers))}]"
    return repr(numbers) if math.isfinite(numbers) else f'float("{numbers}")'
