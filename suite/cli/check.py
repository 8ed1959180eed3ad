"""`rotcheck check`."""

from typing import Any

import click

from .. import reports
from ..errors import UsageError
from . import options, output


@click.command("check", short_help="Detect a subject's conventions and find its defects.")
@click.argument("subject", required=False)
@click.option(
    "--command", metavar="CMD", help="A program that speaks the protocol, as the subject."
)
@click.option("--as", "operation", metavar="OPERATION", help="What a single function does.")
@options.probing_options
@click.option("--cases", metavar="PATH", multiple=True, help="Add a file or folder of cases.")
@click.option(
    "--search", metavar="SECONDS", type=float, default=0.0, help="Go on to hunt for worse cases."
)
@options.judging_options
@options.hosting_options
@output.report_options(reports.FORMATS)
@options.verbose_option
def command(
    subject: str | None,
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    verbose: bool,
    **settings: Any,
) -> None:
    """Detect the conventions of SUBJECT, and judge it against the oracle.

    \b
    SUBJECT is one of
      a built-in adapter   scipy              (see `rotcheck adapters`)
      an adapter file      adapter.py, adapter.mjs   (see `rotcheck init`)
      a module             mypackage.rotations
      one function         transforms3d.quaternions:mat2quat, geometry.py:quat_to_matrix
    """
    if (subject is None) == (settings["command"] is None):
        raise UsageError("give one subject: a name such as scipy, a file, or --command")
    destinations = output.destinations(formats, outputs, reports.FORMATS)
    output.protect(
        destinations, [subject and subject.rpartition(":")[0], subject, *settings["cases"]]
    )
    from ..api import check

    with output.progress_bar("probes") as progress:
        report = check(subject, progress=progress, **settings)
    output.deliver(destinations, reports.renderers(report, verbose=verbose))
    if all(destination.path for destination in destinations):
        click.echo(reports.headline(report), err=True)
    raise SystemExit(report.exit_code)
