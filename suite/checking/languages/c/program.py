"""Decides which files make up the code under test, and what each function needs of them."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ....base.errors import UsageError
from ....storage.files import MEBIBYTE, read_bytes
from .compiler import CompileError, Compiler
from .heading import Heading
from .unit import PLAIN_C, TranslationUnit

_SOURCE_FOLDERS = ("src", "Src", "source", "Source")
_MOST_NEIGHBOURS = 500
_USUAL_HEADERS = ("math.h", "stdbool.h", "stddef.h", "stdint.h", "string.h")
_IMPLEMENTATION = re.compile(r"(?m)^\s*#\s*if.*?\b(\w+_IMPL(?:EMENTATION)?)\b")
_OUTSIDE_WORLD = re.compile(
    r"remove|unlink(at)?|rmdir|rename(at)?|mkdir|f?truncate|f?ch(mod|own)|(sym)?link|n?ftw"
    r"|(f|fre|p|dl)?open(at)?(64)?|creat|ioctl|syscall|socket|connect"
    r"|system|exec[lv]p?e?|v?fork|posix_spawnp?|kill|reboot|f?scanf|getchar|f?gets|read"
)


class Program:
    """A file is included, so that its static functions can be called. A header stands for its
    source, if that includes it. Other sources of the project are linked when they are needed."""

    def __init__(self, file: Path, compiler: Compiler) -> None:
        self.file, self._compiler = file, compiler
        self._others: dict[Path, tuple[Heading, TranslationUnit] | None] = {}
        self._neighbours: dict[Path, dict[Path, bytes]] = {}  # the sources near each header
        self.failures: dict[Path, CompileError] = {}  # of sources that were looked into
        source = self._source_of(file) if file.suffix == ".h" else None
        self.source = source or file
        read = self._other(source) if source else None
        if not (read and str(file) in read[1].files):
            text = file.read_text(encoding="latin-1")
            macros = _IMPLEMENTATION.findall(text) if file.suffix == ".h" and not source else []
            read = self._read(Heading(file, tuple(dict.fromkeys(macros))))
        heading, self.unit = read
        compiler.leave_out(self.unit.files)
        own = [x for x in self.unit.symbols.values() if x.is_defined and x.is_inline_only]
        self.heading = replace(heading, inlines=tuple(x.name for x in own))
        self._others[heading.file] = read
        self._reaches: dict[str, tuple[set[str], list[Path]]] = {}

    def reach(self, name: str) -> set[str]:
        """All the functions and variables that a function may use."""
        return self._follow(name)[0]

    def companions(self, names: Iterable[str]) -> list[str]:
        """The other sources that these functions need, unless the user has named them."""
        linked = {str(self.heading.file), *map(os.path.abspath, self._compiler.flags)}
        files = dict.fromkeys(str(file) for name in names for file in self._follow(name)[1])
        return [file for file in files if file not in linked]

    def is_helper(self, name: str, user: str) -> bool:
        """Whether one function is kept inside a source file, and the other uses it."""
        symbol = self.unit.symbols[name]
        is_private = symbol.is_static and all(file.endswith(".c") for file in symbol.files)
        return is_private and name in self.reach(user) and user not in self.reach(name)

    def is_shared(self, variable: str, name: str) -> bool:
        """Return whether any code but a function and its helpers can set or read a variable."""
        symbols, own = self.unit.symbols, self.reach(name)
        others = (x for x, symbol in symbols.items() if symbol.is_defined and x not in own)
        return not symbols[variable].is_static or any(
            variable in self.unit.mentions(x) for x in others
        )

    def effects(self, name: str) -> list[str]:
        """What it uses of the system that may change something, or wait for something."""
        used = filter(_OUTSIDE_WORLD.fullmatch, self.reach(name))
        return sorted(x for x in used if not self._is_own(x))

    def _is_own(self, name: str) -> bool:
        symbol = self.unit.symbols.get(name)
        return bool(
            symbol and symbol.is_defined and self.unit.system_files.isdisjoint(symbol.files)
        )

    def _follow(self, name: str) -> tuple[set[str], list[Path]]:
        if name not in self._reaches:
            seen: set[tuple[TranslationUnit, str]] = set()
            pending, files = [(self.unit, name)], []
            while pending:
                unit, used = place = pending.pop()
                if place in seen:
                    continue
                seen.add(place)
                if used in unit.symbols and unit.symbols[used].is_defined:
                    pending += [(unit, x) for x in sorted(unit.mentions(used))]
                elif found := next(self._definers(unit, used), None):
                    files.append(found[0])
                    pending.append((found[1], used))
            self._reaches[name] = {used for _, used in seen}, files
        return self._reaches[name]

    def _definers(self, unit: TranslationUnit, name: str) -> Iterator[tuple[Path, TranslationUnit]]:
        """Among the sources that the user has named, and those of the headers that declare it."""
        headers = unit.symbols[name].files if name in unit.symbols else []
        if not unit.system_files.isdisjoint(headers):
            return
        named = [Path(os.path.abspath(x)) for x in self._compiler.flags if x.endswith(".c")]
        paths = [Path(header) for header in headers if header.endswith(".h")]
        beside = [x for header in paths for x in self._sources(header, name)]
        for source in (self.heading.file, *named, *beside):
            found = self._other(source)
            symbol = found[1].symbols.get(name) if found else None
            is_linkable = source == self.heading.file or not (found and found[0].headers)
            if found and symbol and symbol.is_defined and is_linkable:
                yield source, found[1]

    def _sources(self, header: Path, name: str) -> list[Path]:
        """The one with the header's name; and then any that has both that and the symbol in it."""
        words = [os.fsencode(header.name), name.encode()]
        if header not in self._neighbours:
            near = sorted({x for folder in self._folders(header) for x in folder.glob("*.c")})
            self._neighbours[header] = {x: _bytes(x) for x in near[:_MOST_NEIGHBOURS]}
        texts = self._neighbours[header].items()
        others = [x for x, text in texts if all(word in text for word in words)]
        others.sort(key=lambda x: x.stem.lower() not in name.lower())  # a file for each function
        return [*filter(None, [self._source_of(header)]), *others]

    def _folders(self, header: Path) -> list[Path]:
        above = list(header.parents)[1:3]
        return [header.parent, self.file.parent, *(x / y for x in above for y in _SOURCE_FOLDERS)]

    def _source_of(self, header: Path) -> Path | None:
        sources = (folder / f"{header.stem}.c" for folder in self._folders(header))
        return next(filter(os.path.isfile, sources), None)

    def _other(self, source: Path) -> tuple[Heading, TranslationUnit] | None:
        """None if it does not compile here, as a driver may not."""
        if source not in self._others:
            try:
                self._others[source] = self._read(Heading(source))
            except CompileError as error:
                self._others[source], self.failures[source] = None, error
        return self._others[source]

    def _read(self, heading: Heading) -> tuple[Heading, TranslationUnit]:
        try:
            self._compiler.check(heading.text())
        except CompileError as first:
            heading = replace(heading, headers=_USUAL_HEADERS)
            try:
                self._compiler.check(heading.text())
            except CompileError:
                raise first from None
        return heading, TranslationUnit(self._compiler.preprocess(heading.text(), PLAIN_C))


def _bytes(file: Path) -> bytes:
    try:
        return read_bytes(file, MEBIBYTE) if file.is_file() else b""
    except UsageError:
        return b""
