"""`rotcheck adapters`."""

import click

from . import output


@click.command("adapters", short_help="List the built-in and registered adapters.")
@output.report_options(output.LISTING_FORMATS)
def command(formats: tuple[str, ...], outputs: tuple[str, ...], force: bool) -> None:
    """List the named adapters, with each library's version or how to install it."""
    destinations = output.listing_destinations(formats, outputs)
    output.protect(destinations, "adapters", force)
    from ..checking.running import listing

    output.deliver(destinations, {"text": listing.as_text, "json": listing.as_json})
