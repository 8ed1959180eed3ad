"""`rotcheck cases`."""

from fnmatch import fnmatchcase
from pathlib import Path

import click

from ..base.errors import UsageError, did_you_mean
from ..storage.files import write_text


@click.command("cases")
@click.argument("paths", nargs=-1, metavar="[PATH]...", type=click.Path(path_type=Path))
@click.option("--only", metavar="GLOB", multiple=True, help="List only the ids that match.")
@click.option("--format", "format_", type=click.Choice(["text", "json"]), default="text")
@click.option("--output", metavar="FILE", type=click.Path(path_type=Path), help="Write to FILE.")
def command(
    paths: tuple[Path, ...], only: tuple[str, ...], format_: str, output: Path | None
) -> None:
    """List cases and validate them against the oracle.

    Each PATH is a YAML case file or a folder of them. Without one, the built-in library is listed.
    """
    from ..storage.cases import LIBRARY, listing, load_cases

    cases = load_cases(paths or [LIBRARY])
    if output and output.resolve() in {Path(case.file).resolve() for case in cases}:
        raise UsageError(f"{output} is one of the case files; choose another --output")
    chosen = [c for c in cases if any(fnmatchcase(c.id, glob) for glob in only or ["*"])]
    if not chosen:
        hint = did_you_mean(only[0], (case.id for case in cases))
        raise UsageError(f"no case's id matches --only {' or '.join(only)}.{hint}")
    text = listing.as_json(chosen) if format_ == "json" else listing.as_text(chosen)
    if output:
        write_text(output, text)
    else:
        click.echo(text, nl=False)
