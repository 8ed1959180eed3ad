"""`rotcheck compare`."""

from typing import Any

import click

from ..base.errors import UsageError
from ..reports.comparison import FORMATS
from . import options, output


@click.command("compare", short_help="Check several subjects, and show them side by side.")
@click.argument("subjects", metavar="SUBJECT...", nargs=-1)
@click.option(
    "--command",
    "commands",
    metavar="CMD",
    multiple=True,
    help="A program that speaks the protocol, as a further subject.",
)
@click.option("--as", "operation", metavar="OPERATION", help="What the single functions do.")
@options.discover_option
@options.probing_options
@options.judging_options
@options.require_option
@options.hosting_options
@output.report_options(FORMATS)
@options.verbose_option
def command(
    subjects: tuple[str, ...],
    commands: tuple[str, ...],
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    force: bool,
    verbose: bool,
    **settings: Any,
) -> None:
    """Check each SUBJECT as `rotcheck check` does, and show the results side by side.

    \b
    To see what an upgrade changes, say after an @ where each release is installed:
      rotcheck compare scipy@old-venv scipy     a Python interpreter or virtual environment
      rotcheck compare three@old-app three      a folder with its own node_modules
    """
    if not subjects and not commands:
        raise UsageError("give the subjects to compare, such as: scipy transforms3d")
    destinations = output.destinations(formats, outputs, FORMATS)
    output.protect(destinations, "compare", force)
    from ..checking.plans.targets import SubjectSpec
    from ..reports.comparison_table import headline
    from ..tools.comparing import Contender, contender_of, run_all, share_out

    hosting = ("python", "operation", "timeout", "discover", "cflags")
    common = SubjectSpec(**{key: settings.pop(key) for key in hosting})
    contenders = [contender_of(word, common) for word in subjects]
    contenders += [Contender(x, SubjectSpec(command=x, timeout=common.timeout)) for x in commands]
    if common.operation and not any(contender.spec.operation for contender in contenders):
        raise UsageError("--as is for single functions, such as file.py:function; none is given")
    contenders = share_out(contenders, *map(settings.pop, ("only", "expect", "require")))
    with output.progress_bar("probes") as progress:
        comparison = run_all(contenders, settings | {"progress": progress})
    output.deliver(destinations, comparison.renderers(verbose=verbose))
    for entry in comparison.entries:
        if entry.error:
            click.echo(f"rotcheck: error: {entry.error}", err=True)
    if all(destination.path for destination in destinations):
        click.echo(headline(comparison), err=True)
    raise SystemExit(comparison.exit_code)
