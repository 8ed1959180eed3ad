"""Builds an adapter that the user wrote in C or C++."""

import os
import re
from importlib.util import find_spec
from pathlib import Path

from ....base.errors import UsageError
from ....storage.files import MEBIBYTE, read_text
from ...plans.targets import Target
from ..command.host import ProgramHost
from .compiler import APART, CPP_SUFFIXES, HEADER, SERVER, CompileError, Compiler
from .reproducers import AdapterPrinter

_MAX_BYTES = 32 * MEBIBYTE
_INCLUDED = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)')


def adapter_host(target: Target) -> ProgramHost | None:
    """Compile a file that includes our header, and so is an adapter; return None for any other."""
    file = Path(str(target.file))
    text = read_text(file, _MAX_BYTES, legacy_encoding="latin-1")
    included = [Path(os.path.normpath(file.parent / name)) for name in _INCLUDED.findall(text)]
    if not any(header.name == HEADER.name for header in included):
        return None
    if target.spec.operation or target.attribute:
        raise UsageError(f"{target.name} is a whole adapter; to check part of it, use --only")
    compiler = Compiler(target.name, [file, *filter(os.path.isfile, included)], target.spec.cflags)
    compiler.leave_out(included)
    is_apart = bool(re.search(rf"(?m)^#define {APART}\b", text))
    sources, others = [str(file), *SERVER] if is_apart else [str(file)], []
    try:
        program = compiler.build(*sources)
    except CompileError as error:
        if file.suffix in CPP_SUFFIXES or not (error.undefined and has_parser()):
            raise
        from .program import Program

        whole = Program(file, compiler)
        others = whole.companions(["main", whole.heading.main])
        program = compiler.build(*sources, *others)
    build = compiler.reproducer_command(file, *others, f"-I{HEADER.parent}")
    runtime = compiler.provenance([str(file), *others])
    return ProgramHost(target, (program,), AdapterPrinter(build, file, is_apart), runtime=runtime)


def has_parser() -> bool:
    return all(map(find_spec, ("tree_sitter", "tree_sitter_c")))
