"""`rotcheck adapters`."""

from pathlib import Path

import click

from ..storage.files import write_text


@click.command("adapters", short_help="List the built-in and registered adapters.")
@click.option("--format", "format_", type=click.Choice(["text", "json"]), default="text")
@click.option("--output", metavar="FILE", type=click.Path(path_type=Path), help="Write to FILE.")
def command(format_: str, output: Path | None) -> None:
    """List the named adapters, with each library's version or how to install it."""
    from ..checking.subjects import listing

    text = listing.as_json() if format_ == "json" else listing.as_text()
    if output:
        write_text(output, text)
    else:
        click.echo(text, nl=False)
