"""`rotcheck translate`."""

import math

import click

from ..base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM, UsageError
from ..storage.strict_json import dumps
from . import options, output

_FORMATS = ("text", "json")


@click.command("translate", short_help="Write the code that carries rotations between subjects.")
@click.argument("subjects", metavar="A B", nargs=-1)
@click.option("--command-a", metavar="CMD", help="A program that speaks the protocol, as A.")
@click.option("--command-b", metavar="CMD", help="The same, as B.")
@options.hosting_options
@output.report_options(_FORMATS)
def command(
    subjects: tuple[str, ...],
    command_a: str | None,
    command_b: str | None,
    python: str | None,
    cflags: str | None,
    timeout: float,
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    force: bool,
) -> None:
    """Print Python that carries quaternions, matrices and Euler angles from subject A to B.

    A and B are named as for `rotcheck check`. The text has been run between the two before it is
    shown; the exit code is 1 if any of it could not be verified.

    \b
    Example:
      rotcheck translate scipy transforms3d --output glue.py
    """
    commands = [command_a, command_b]
    if len(subjects) != commands.count(None):
        raise UsageError("give two subjects, as in: rotcheck translate scipy transforms3d")
    if not 0 < timeout < math.inf:
        raise UsageError("timeout must be a positive number of seconds")
    destinations = output.destinations(formats, outputs, _FORMATS)
    output.protect(destinations, "translate", force)
    from ..checking.plans.targets import SubjectSpec
    from ..tools.translate.document import document
    from ..tools.translate.run import hosted_in, translate

    names = iter(subjects)
    source, target = (
        SubjectSpec(next(names) if program is None else None, program, timeout=timeout)
        for program in commands
    )
    account, text = translate(*hosted_in(python, [source, target], cflags))
    renderers = {"text": lambda: text, "json": lambda: dumps(document(account, text))}
    output.deliver(destinations, renderers)
    if not account.verified:
        click.echo("rotcheck: the translation is not fully verified; see its comments", err=True)
    raise SystemExit(EXIT_CONFORMS if account.verified else EXIT_DOES_NOT_CONFORM)
