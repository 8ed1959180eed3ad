"""`rotcheck init`."""

import os
import shlex
from pathlib import Path
from typing import Any

import click

from ..base.errors import NoVerdictError, UsageError
from ..base.wording import counted
from ..storage.writing import require_place, write_text
from . import options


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
    from ..checking.running import registry

    if not subject and (hosting["operation"] or hosting["python"]):
        raise UsageError("--as and --python need a subject: give it with --from")
    language = registry.language_of(file.name) if file else None
    if hosting["cflags"] and not (subject or (language and language.option == "cflags")):
        raise UsageError("--cflags is for C and C++; name a file that ends in .c or .cpp")
    file, unfinished = _discovered(file, subject, hosting) if subject else (_starter(file), None)
    language = registry.language_of(file.name)
    assert language
    for companion in language.companions:
        if not os.path.lexists(copy := file.with_name(companion.name)):
            write_text(copy, companion.read_text(encoding="utf-8"))
    flags = [x for key in ("python", "cflags") if hosting[key] for x in (f"--{key}", hosting[key])]
    click.echo(f"  {shlex.join(['rotcheck', 'check', str(file), *flags])}")
    if unfinished:
        raise NoVerdictError(f"{file} is incomplete: {unfinished}")


def _starter(file: Path | None) -> Path:
    from ..checking.running.registry import LANGUAGES

    starters = {suffix: path for x in LANGUAGES for suffix, path in x.starters.items()}
    file = _vacant(file, tuple(starters))
    write_text(file, starters[file.suffix.lower()].read_text(encoding="utf-8"))
    click.echo(f"Wrote {file}. Put your own calls in it, then run:")
    return file


def _discovered(
    file: Path | None, subject: str, hosting: dict[str, Any]
) -> tuple[Path, str | None]:
    """Write the adapter; return its file, and what the search left undone."""
    from ..checking.discovery.loading import Unit, what_is_unfinished
    from ..checking.plans.targets import SubjectSpec
    from ..checking.running.registry import resolve

    language, target = resolve(SubjectSpec(subject, discover=True, **hosting))
    file = _vacant(file, tuple(language.starters)[:1])
    text, adapter = Unit(language, target).adapter_text(file)
    write_text(file, text)
    left = f"; it lists {len(adapter.unchecked)} more as UNCHECKED" if adapter.unchecked else ""
    click.echo(f"Wrote {file}, with {counted(len(adapter.functions), 'function')}{left}. Run:")
    return file, what_is_unfinished(adapter)


def _vacant(file: Path | None, suffixes: tuple[str, ...]) -> Path:
    file = file or Path(f"rotcheck_adapter{suffixes[0]}")
    if file.suffix.lower() not in suffixes:
        raise UsageError(f"{file}: the adapter's name must end in {' or '.join(suffixes)}")
    if os.path.lexists(file):
        raise UsageError(f"{file} exists already; name another file, or remove it first")
    require_place(file)
    return file
