"""`rotcheck convert`."""

import re

import click

from ..base.errors import UsageError
from ..storage.strict_json import dumps
from . import output
from .earlier_reports import same_text

_FORMATS = ("text", "json")


@click.command(
    "convert",
    short_help="Convert one rotation exactly.",
    context_settings={"ignore_unknown_options": True},  # so that -0.5 and -pi/2 are values
)
@click.argument("source", metavar="FROM")
@click.argument("target", metavar="TO")
@click.argument("values", metavar="VALUE...", nargs=-1)
@click.option("--digits", metavar="N", default=50, show_default=True, help="Significant digits.")
@output.report_options(_FORMATS)
def command(
    source: str,
    target: str,
    values: tuple[str, ...],
    digits: int,
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    force: bool,
) -> None:
    """Convert one rotation from one form to another, with every digit right.

    A VALUE is exact: -0.25, 1e-9, 2/7, -pi/2, sqrt(2)/2, 0x1.8p-1.

    \b
    Some forms (add `passive` to any, and `deg` to any with angles):
      quat:wxyz  quat:xyzw  matrix  axis_angle  rotvec  mrp  sixd:rows
      euler:zyx,intrinsic  euler:321,extrinsic  'euler:Rz(a2)Ry(a1)Rx(-a0)'
      for poses: pose  pose:rows  pq:xyz_xyzw  twist:linear_first

    \b
    Example:
      rotcheck convert euler:zyx,intrinsic,deg quat:xyzw 30 -45 60
    """
    from ...oracle import OracleError
    from ...oracle.rounding import round_to_text
    from ..model.forms import parse_form

    destinations = output.destinations(formats, outputs, _FORMATS)
    if unknown := [word for word in (source, target, *values) if re.match("--[a-z]", word)]:
        raise UsageError(f"no such option: {unknown[0]}")
    given, wanted = parse_form(source), parse_form(target)
    if (stands_for := given.representation.stands_for) != wanted.representation.stands_for:
        raise UsageError(f"{given} is a {stands_for}, and {wanted} is not")
    try:
        answer = wanted.write(given.read(_split(values)), digits)
    except OracleError as error:
        raise UsageError(str(error)) from None
    texts = [round_to_text(value, digits) for value in answer.values]
    width = wanted.representation.array_shape[-1]
    lines = "".join(" ".join(texts[n : n + width]) + "\n" for n in range(0, len(texts), width))
    document = {"schema": 1, "values": texts, "unique": answer.unique}
    output.protect(destinations, "convert", force, text=same_text(lines))
    output.deliver(destinations, {"text": lambda: lines, "json": lambda: dumps(document)})
    if not answer.unique and any(destination.format == "text" for destination in destinations):
        click.echo(f"note: other numbers in {wanted} spell this rotation just as well", err=True)


def _split(values: tuple[str, ...]) -> list[str]:
    """Also takes a pasted list. A comma inside one of several values is left to be refused."""
    if len(values) == 1:
        return re.findall(r"[^\s,;\[\]]+", re.sub(r"^\s*\((.*,.*)\)\s*$", r"\1", values[0]))
    numbers = (value.strip(",;[] ") for value in values)
    return [number for number in numbers if number]
