"""Subjects in C (docs/discovery.md), and adapters in C or C++. Only discovery needs the parser."""

from pathlib import Path

from ....base.errors import SubjectError, UsageError
from ...discovery.language import Explorer, Language
from ...plans.targets import Target
from ...subjects.link import Link
from .compiler import CPP_SUFFIXES, HEADER
from .host import adapter_host, has_parser


def _explorer(target: Target, link: Link | None) -> Explorer:
    if Path(str(target.file)).suffix in CPP_SUFFIXES:
        raise UsageError(
            f"{target.name} is C++, which needs an adapter: `rotcheck init adapter.cpp` starts one"
        )
    if not has_parser():
        raise SubjectError("reading C needs a parser. Install it with: pip install 'rotcheck[c]'")
    from .planner import CPlanner

    return CPlanner(target)


LANGUAGE = Language(
    name="c",
    suffixes=(".c", ".h", *CPP_SUFFIXES),
    option="cflags",
    host=adapter_host,
    explorer=_explorer,
    starters={x: Path(__file__).with_name(f"starter{x}.txt") for x in (".c", ".cpp")},
    companions=(HEADER,),
)
