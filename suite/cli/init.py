"""`rotcheck init`."""

import os
import shlex
from pathlib import Path

import click

from ..base.errors import UsageError
from ..storage.files import write_text

_STARTERS = Path(__file__).parents[1] / "checking" / "subjects" / "templates"


@click.command("init", short_help="Write a starter adapter.")
@click.argument("file", default="rotcheck_adapter.py", type=click.Path(path_type=Path))
def command(file: Path) -> None:
    """Write a starter adapter: Python, or JavaScript if FILE ends in .mjs.

    FILE is rotcheck_adapter.py unless you name another. It is never overwritten.
    """
    suffix = file.suffix.lower()
    if suffix not in (".py", ".mjs"):
        raise UsageError(f"{file}: an adapter's name must end in .py or .mjs")
    if os.path.lexists(file):
        raise UsageError(f"{file} exists already; name another file, or remove it first")
    write_text(file, (_STARTERS / f"starter{suffix}.txt").read_text(encoding="utf-8"))
    click.echo(f"Wrote {file}. Put your own calls in it, then run:")
    click.echo(f"  rotcheck check {shlex.quote(str(file))}")
