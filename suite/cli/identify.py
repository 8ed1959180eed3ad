"""`rotcheck identify`."""

import re

import click

from ..base.errors import EXIT_DOES_NOT_CONFORM, UsageError
from ..storage.strict_json import dumps
from . import output

_FORMATS = ("text", "json")


@click.command(
    "identify",
    short_help="Name the convention that links two tables of rotations.",
    context_settings={"ignore_unknown_options": True},  # so that -0.5 is a number
)
@click.argument("inputs", metavar="A [B]", nargs=-1)
@click.option(
    "--kinds",
    metavar="KIND,KIND",
    help="What A and B are: quat, matrix, euler, axis_angle, rotvec, mrp or any.",
)
@click.option("--frames", is_flag=True, help="Also search relabelled and mirrored axes.")
@output.report_options(_FORMATS)
def command(
    inputs: tuple[str, ...],
    kinds: str | None,
    frames: bool,
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
) -> None:
    """Name the convention under which A and B hold the same rotations, row by row.

    With A alone, say whether its rows are rotations at all. The exit code is 1 if nothing matches,
    or if a row of A alone is no rotation.

    \b
    A and B are each one of
      a file            groundtruth.txt      (its rotation columns are found)
      some columns      log.csv:5-8, log.csv:roll,pitch,yaw
      typed numbers     "0.5 -0.5 0.5 0.5"
    """
    destinations = output.destinations(formats, outputs, _FORMATS)
    if unknown := [word for word in inputs if re.match("--[a-z]", word)]:
        raise UsageError(f"no such option: {unknown[0]}")
    from ..tools.identify import document, text
    from ..tools.identify.inspection import inspect
    from ..tools.identify.run import identify
    from ..tools.identify.sources import open_sources, parse_kinds

    sources = open_sources(inputs, parse_kinds(kinds))
    output.protect(destinations, [source.table.name for source in sources])
    if len(sources) == 2:
        found = identify(sources[0], sources[1], relabel=frames)
        renderers = {
            "text": lambda: text.of_identification(found),
            "json": lambda: dumps(document.of_identification(found)),
        }
        output.deliver(destinations, renderers)
        raise SystemExit(found.exit_code)
    if frames:
        raise UsageError("--frames compares two inputs; give B too")
    seen = inspect(sources[0])
    renderers = {
        "text": lambda: text.of_inspection(seen),
        "json": lambda: dumps(document.of_inspection(seen)),
    }
    output.deliver(destinations, renderers)
    raise SystemExit(seen.exit_code if seen else EXIT_DOES_NOT_CONFORM)
