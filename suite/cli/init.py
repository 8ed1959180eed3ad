"""`rotcheck init`."""

import os
import shlex
from pathlib import Path
from typing import Any

import click

from ..base.errors import UsageError
from ..base.wording import counted
from ..storage.writing import require_place, write_text
from . import options

_STARTERS = Path(__file__).parents[1] / "checking" / "subjects" / "templates"
_SUFFIXES = {"python": ".py", "javascript": ".mjs", "command": ".c"}
_COMPILED = (".c", ".cpp")


@click.command("init", short_help="Write an adapter: a starter, or one for a library.")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--from", "subject", metavar="NAME", help="Write the adapter that discovery makes.")
@click.option("--as", "operation", metavar="OPERATION", help="What a single function does.")
@options.hosting_options
def command(file: Path | None, subject: str | None, **hosting: Any) -> None:
    """Write an adapter: Python, or JavaScript, C or C++ if FILE ends in .mjs, .c or .cpp.

    It is a starter to fill in; or, with --from, it holds the calls that `rotcheck check NAME
    --discover` finds. FILE is rotcheck_adapter.py, .mjs or .c unless you name another. It is never
    overwritten. C and C++ get the header rotcheck.h beside it.
    """
    if not subject and (hosting["operation"] or hosting["python"]):
        raise UsageError("--as and --python need a subject: give it with --from")
    if hosting["cflags"] and not (subject or (file and file.suffix in _COMPILED)):
        raise UsageError("--cflags is for C and C++; name a file that ends in .c or .cpp")
    file = _discovered(file, subject, hosting) if subject else _starter(file)
    if file.suffix in _COMPILED:
        _put_header_beside(file)
    flags = [x for key in ("python", "cflags") if hosting[key] for x in (f"--{key}", hosting[key])]
    click.echo(f"  {shlex.join(['rotcheck', 'check', str(file), *flags])}")


def _put_header_beside(file: Path) -> None:
    from ..checking.discovery.c import HEADER

    if not os.path.lexists(copy := file.with_name(HEADER.name)):
        write_text(copy, HEADER.read_text(encoding="utf-8"))


def _starter(file: Path | None) -> Path:
    file = _vacant(file, (*_SUFFIXES.values(), ".cpp"))
    write_text(file, (_STARTERS / f"starter{file.suffix.lower()}.txt").read_text(encoding="utf-8"))
    click.echo(f"Wrote {file}. Put your own calls in it, then run:")
    return file


def _discovered(file: Path | None, subject: str, hosting: dict[str, Any]) -> Path:
    from ..checking.discovery import written_adapter
    from ..checking.subjects.model import SubjectSpec
    from ..checking.subjects.targets import resolve

    spec = SubjectSpec(subject, discover=True, **hosting)
    file = _vacant(file, (_SUFFIXES[resolve(spec).language],))
    text, adapter = written_adapter(spec, file)
    write_text(file, text)
    left = f"; it lists {len(adapter.unchecked)} more as UNCHECKED" * bool(adapter.unchecked)
    click.echo(f"Wrote {file}, with {counted(len(adapter.functions), 'function')}{left}. Run:")
    return file


def _vacant(file: Path | None, suffixes: tuple[str, ...]) -> Path:
    file = file or Path(f"rotcheck_adapter{suffixes[0]}")
    if file.suffix.lower() not in suffixes:
        raise UsageError(f"{file}: the adapter's name must end in {' or '.join(suffixes)}")
    if os.path.lexists(file):
        raise UsageError(f"{file} exists already; name another file, or remove it first")
    require_place(file)
    return file
