"""`rotcheck identify`."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NoReturn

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

    Rows are paired in order, by their timestamps or by a column of names. The exit code is 0 for a
    match, 1 for none, and 5 if the rows cannot decide. With A alone, say whether its rows are
    rotations at all, and exit 1 if one is not.

    \b
    A and B are each one of
      a file            groundtruth.txt      (its rotation columns are found)
      some columns      log.csv:5-8, log.csv:roll,pitch,yaw
      part of a file    book.xlsx#Sheet2, log.mat#t+q, flight.log#ATT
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
        report = text.identification(found)
        renderers = {
            "text": lambda: str(report),
            "html": lambda: page.of_identification(found),
            "json": lambda: dumps(document.of_identification(found)),
        }
        _finish(destinations, renderers, report.headline, found.exit_code)
    if frames or offsets:
        raise UsageError(f"{'--frames' if frames else '--offsets'} compares two inputs; give B too")
    seen = inspect(sources[0])
    report = text.inspection(seen)
    renderers = {
        "text": lambda: str(report),
        "html": lambda: page.of_inspection(seen),
        "json": lambda: dumps(document.of_inspection(seen)),
    }
    exit_code = seen.exit_code if seen else EXIT_DOES_NOT_CONFORM
    _finish(destinations, renderers, report.headline, exit_code)


def _finish(
    destinations: Sequence[output.Destination],
    renderers: Mapping[str, Callable[[], str]],
    verdict: str,
    exit_code: int,
) -> NoReturn:
    """Delivers the reports and exits. The verdict shows even if all of them went to files."""
    output.deliver(destinations, renderers)
    if all(destination.path for destination in destinations):
        click.echo(verdict, err=True)
    raise SystemExit(exit_code)
