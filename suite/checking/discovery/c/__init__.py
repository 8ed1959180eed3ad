"""Subjects in C (docs/discovery.md), and adapters in C or C++. Only discovery needs the parser."""

import os
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ....base.errors import SubjectError, UsageError, did_you_mean
from ....storage.files import MEBIBYTE, read_text
from ...subjects.model import Launch, Subject, SubjectSpec
from ...subjects.targets import CPP_SUFFIXES, find_operation, resolve
from ..model import Adapter
from ..screening import is_wanted
from ..search import reasons
from ..single import adapter_for_one
from .compiler import APART, HEADER, SERVER, CompileError, Compiler

if TYPE_CHECKING:
    from .language import C

__all__ = ["HEADER", "open_compiled", "written_for"]

_MAX_BYTES = 32 * MEBIBYTE
_INCLUDED = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)')


def open_compiled(spec: SubjectSpec) -> Subject:
    """A file that includes our header is an adapter. Any other is searched."""
    launch = resolve(spec)
    text, included = _read(launch)
    if any(file.name == HEADER.name for file in included):
        return _adapter(spec, launch, text, included)
    with _searched(spec, launch) as (language, adapter):
        return language.host(adapter)


def written_for(spec: SubjectSpec, file: Path) -> tuple[str, Adapter]:
    launch = resolve(spec)
    if any(own.name == HEADER.name for own in _read(launch)[1]):
        raise UsageError(f"{launch.name} is an adapter already; copy it")
    with _searched(spec, launch) as (language, adapter):
        return language.write(adapter, file), adapter


def _read(launch: Launch) -> tuple[str, list[Path]]:
    """The file's text, and where the files that it includes would be if they were beside it."""
    file = Path(str(launch.origin.file))
    text = read_text(file, _MAX_BYTES, legacy_encoding="latin-1")
    return text, [Path(os.path.normpath(file.parent / x)) for x in _INCLUDED.findall(text)]


def _adapter(spec: SubjectSpec, launch: Launch, text: str, included: list[Path]) -> Subject:
    if spec.operation or launch.origin.attribute:
        raise UsageError(f"{launch.name} is a whole adapter; to check part of it, use --only")
    file = Path(str(launch.origin.file))
    compiler = Compiler(launch.name, [file, *filter(os.path.isfile, included)], spec.cflags)
    compiler.leave_out(included)
    sources = [str(file), *SERVER * bool(re.search(rf"(?m)^#define {APART}\b", text))]
    try:
        program = compiler.build(*sources)
    except CompileError as error:
        if file.suffix in CPP_SUFFIXES or not (error.undefined and _has_parser()):
            raise
        from .program import Program

        whole = Program(file, compiler)
        sources += whole.companions(["main", whole.heading.main])
        program = compiler.build(*sources)
    origin = replace(launch.origin, build=compiler.command(*sources, f"-I{HEADER.parent}"))
    return compiler.start(program, replace(launch, origin=origin), is_trusted=True)


@contextmanager
def _searched(spec: SubjectSpec, launch: Launch) -> Iterator[tuple["C", Adapter]]:
    file, function = Path(str(launch.origin.file)), launch.origin.attribute
    if file.suffix in CPP_SUFFIXES:
        raise UsageError(
            f"{launch.name} is C++, which needs an adapter: `rotcheck init adapter.cpp` starts one"
        )
    if spec.operation and not function:
        raise UsageError(f"--as is for one function, such as {launch.name}:FUNCTION")
    if not _has_parser():
        raise SubjectError("reading C needs a parser. Install it with: pip install 'rotcheck[c]'")
    from .language import C

    compiler = Compiler(launch.name, [file], spec.cflags)
    with closing(C(launch, compiler, is_told=bool(spec.operation))) as language:
        yield language, _one(language, function, spec) if function else _all(language, launch)


def _all(language: "C", launch: Launch) -> Adapter:
    adapter = language.search()
    if not adapter.functions:
        if error := language.program.failures.get(language.program.source):
            raise error
        advice = (
            f"To check one function whatever its name, say {launch.name}:FUNCTION --as OPERATION; "
            "or write an adapter, which `rotcheck init adapter.c` starts."
        )
        problem = f"{launch.name} has no function that rotcheck can check."
        raise SubjectError("\n".join([problem, *reasons(adapter), advice]))
    return adapter


def _one(language: "C", function: str, spec: SubjectSpec) -> Adapter:
    survey = language.survey(is_wanted)
    if function not in (names := [member.name for member in survey.members]):
        why = next((x.reason for x in survey.unchecked if x.name == function), "no such function")
        raise UsageError(f"{spec.target}: {why}.{did_you_mean(function, names)}")
    return adapter_for_one(language, function, find_operation(spec.operation))


def _has_parser() -> bool:
    return all(map(find_spec, ("tree_sitter", "tree_sitter_c")))
