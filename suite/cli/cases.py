"""`rotcheck cases`."""

from fnmatch import fnmatchcase
from pathlib import Path

import click

from ..base.errors import UsageError, did_you_mean
from . import output


@click.command("cases")
@click.argument("paths", nargs=-1, metavar="[PATH]...", type=click.Path(path_type=Path))
@click.option("--only", metavar="GLOB", multiple=True, help="List only the ids that match.")
@output.report_options(output.LISTING_FORMATS)
def command(
    paths: tuple[Path, ...],
    only: tuple[str, ...],
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    force: bool,
) -> None:
    """List cases and validate them against the oracle.

    Each PATH is a YAML case file or a folder of them. Without one, the built-in library is listed.
    """
    destinations = output.listing_destinations(formats, outputs)
    output.protect(destinations, "cases", force)
    from ..storage.cases import LIBRARY, listing, load_cases

    cases = load_cases(paths or [LIBRARY])
    chosen = [c for c in cases if any(fnmatchcase(c.id, glob) for glob in only or ["*"])]
    if not chosen:
        hint = did_you_mean(only[0], (case.id for case in cases))
        raise UsageError(f"no case's id matches --only {' or '.join(only)}.{hint}")
    renderers = {"text": lambda: listing.as_text(chosen), "json": lambda: listing.as_json(chosen)}
    output.deliver(destinations, renderers)
