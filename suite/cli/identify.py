"""`rotcheck identify`."""

import re

import click

from ..base.errors import EXIT_DOES_NOT_CONFORM, UsageError
from ..storage.strict_json import dumps
from . import output

_FORMATS = ("text", "json", "html")


@click.command(
    "identify",
    short_help="Name the convention that links two tables of rotations.",
    context_settings={"ignore_unknown_options": True},  # so that -0.5 is a number
)
@click.argument("inputs", metavar="A [B]", nargs=-1)
@click.option("--kinds", metavar="KIND,KIND", help="What A and B are, such as quat,any.")
@click.option("--frames", is_flag=True, help="Also search relabelled and mirrored axes.")
@click.option("--offsets", is_flag=True, help="Also fit fixed rotations and a clock offset.")
@click.option("--scale", metavar="N,N", help="Of fixed-point integers in A and B, such as Q14,1.")
@output.report_options(_FORMATS)
def command(
    inputs: tuple[str, ...],
    kinds: str | None,
    frames: bool,
    offsets: bool,
    scale: str | None,
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    force: bool,
) -> None:
    """Name the convention under which A and B hold the same rotations.

    Rows are paired in order, or else by their timestamps.
    With A alone, say whether its rows are rotations at all. The exit code is 1 if nothing matches,
    or if a row of A alone is no rotation.

    \b
    A and B are each one of
      a file            groundtruth.txt      (its rotation columns are found)
      some columns      log.csv:5-8, log.csv:roll,pitch,yaw
      part of a file    book.xlsx#Sheet2, log.mat#t+q
      typed numbers     "0.5 -0.5 0.5 0.5"
    """
    destinations = output.destinations(formats, outputs, _FORMATS)
    output.protect(destinations, "identify", force)
    if unknown := [word for word in inputs if re.match("--[a-z]", word)]:
        raise UsageError(f"no such option: {unknown[0]}")
    from ..tools.identify import document, page, text
    from ..tools.identify.inspection import inspect
    from ..tools.identify.run import identify
    from ..tools.identify.sources import open_sources, parse_kinds, parse_scales

    sources = open_sources(inputs, parse_kinds(kinds), parse_scales(scale))
    if len(sources) == 2:
        found = identify(sources[0], sources[1], relabel=frames, offsets=offsets)
        renderers = {
            "text": lambda: str(text.identification(found)),
            "html": lambda: page.of_identification(found),
            "json": lambda: dumps(document.of_identification(found)),
        }
        output.deliver(destinations, renderers)
        raise SystemExit(found.exit_code)
    if frames or offsets:
        raise UsageError(f"{'--frames' if frames else '--offsets'} compares two inputs; give B too")
    seen = inspect(sources[0])
    renderers = {
        "text": lambda: str(text.inspection(seen)),
        "html": lambda: page.of_inspection(seen),
        "json": lambda: dumps(document.of_inspection(seen)),
    }
    output.deliver(destinations, renderers)
    raise SystemExit(seen.exit_code if seen else EXIT_DOES_NOT_CONFORM)
