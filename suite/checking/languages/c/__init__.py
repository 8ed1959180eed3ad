"""Subjects in C (docs/discovery.md), and adapters in C or C++. Only discovery needs the parser."""

import re
from pathlib import Path

from ....base.errors import SubjectError, UsageError
from ...discovery.language import Explorer, Language
from ...plans.targets import Target
from ...subjects.link import Link
from .compiler import CPP_SUFFIXES, HEADER, CompileError
from .host import adapter_host, has_parser

_CPP = re.compile(rb"(?m)^\s*(template\s*<|namespace \w|class \w+\s*[:{]|#include <\w+>)")


def _explorer(target: Target, link: Link | None) -> Explorer:
    file = Path(str(target.file))
    if file.suffix in CPP_SUFFIXES:
        raise _needs_adapter(target)
    if not has_parser():
        raise SubjectError("reading C needs a parser. Install it with: pip install 'rotcheck[c]'")
    from .planner import CPlanner

    try:
        return CPlanner(target)
    except CompileError:
        if _CPP.search(file.read_bytes()):
            raise _needs_adapter(target) from None
        raise


def _needs_adapter(target: Target) -> UsageError:
    return UsageError(
        f"{target.name} is C++, which needs an adapter: `rotcheck init adapter.cpp` starts one"
    )


LANGUAGE = Language(
    name="c",
    suffixes=(".c", ".h", *CPP_SUFFIXES),
    option="cflags",
    definition=re.compile(
        rb"(?m)^(?:\w[\w \t*]{0,99}[ \t*])?([A-Za-z]\w*) *\([^;{}()]{0,500}\)\s*\{"
    ),
    host=adapter_host,
    explorer=_explorer,
    starters={x: Path(__file__).with_name(f"starter{x}.txt") for x in (".c", ".cpp")},
    companions=(HEADER,),
)
