"""`rotcheck verify`."""

import math
from pathlib import Path
from typing import Any

import click

from .. import reports
from ..base.errors import UsageError
from . import options, output


@click.command("verify", short_help="Judge results that were computed from golden vectors.")
@click.argument("golden")
@click.argument("results")
@click.option("--columns", metavar="LIST", help="Those that hold the results: 6-8, or x,y,z.")
@click.option("--scale", metavar="N", help="Of fixed-point integers: 16384, Q14 or 0.0001.")
@options.judging_options
@output.report_options(reports.FORMATS)
@options.verbose_option
def command(
    golden: str,
    results: str,
    expect: tuple[str, ...],
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
    force: bool,
    verbose: bool,
    **settings: Any,
) -> None:
    """Judge RESULTS, computed anywhere from the inputs in GOLDEN, as `check` judges a subject.

    GOLDEN is a file from `rotcheck golden`. RESULTS is text, JSON, NPY, .xlsx or .mat with
    one row for each vector: in order, or with the vector's id or number in a column.
    """
    destinations = output.destinations(formats, outputs, reports.FORMATS)
    output.protect(destinations, "check", force)
    if settings["tolerance"] is not None and not 0 < settings["tolerance"] < math.pi:
        raise UsageError("tolerance must be between 0 and pi")
    from ..api import expected_forms
    from ..tools.golden.verifying import Options, verify

    report = verify(Path(golden), Path(results), Options(expected_forms(expect), **settings))
    output.finish(destinations, report, verbose=verbose)
