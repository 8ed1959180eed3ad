"""The start of a C file that has the subject's code in it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ....base.errors import UsageError


@dataclass(frozen=True)
class Heading:
    file: Path
    macros: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()  # of the system, which it takes for granted
    inlines: tuple[str, ...] = ()  # functions for which C99 emits no code unless it is asked to

    @property
    def main(self) -> str:
        """The name that the subject's own main gets."""
        return f"main_of_{re.sub(r'[^A-Za-z0-9]', '_', self.file.stem)}"

    def text(self, spell: Callable[[Path], str] = str, *, keeps_main: bool = False) -> str:
        lines = [f"#include <{name}>" for name in self.headers]
        lines += [f"#define {name}" for name in self.macros]
        include = _include(spell(self.file))
        lines += [include] if keeps_main else [f"#define main {self.main}", include, "#undef main"]
        lines += [f"extern __typeof__({name}) {name};" for name in self.inlines]
        return "\n".join([*lines, ""])


def _include(path: str) -> str:
    """Return the directive, or refuse a name that needs escapes, which C does not have there."""
    name = Path(path).as_posix()
    if re.search(r'["\r\n]', name):
        raise UsageError(f"{name!r}: C cannot include a file with such a name; rename it")
    return f'#include "{name}"'
