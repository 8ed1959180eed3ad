"""`rotcheck check`."""

import contextlib
import gc
import os
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from .. import reports
from ..base.errors import UsageError
from . import options, output


@click.command("check", short_help="Detect a subject's conventions and find its defects.")
@click.argument("subject", required=False)
@click.option(
    "--command", metavar="CMD", help="A program that speaks the protocol, as the subject."
)
@click.option(
    "--as", "operation", metavar="OPERATION", help="What one function does, such as quat_to_matrix."
)
@options.discover_option
@options.probing_options
@click.option("--cases", metavar="PATH", multiple=True, help="Add a file or folder of cases.")
@click.option(
    "--search", metavar="SECONDS", type=float, default=0.0, help="Go on to hunt for worse cases."
)
@options.judging_options
@options.require_option
@click.option("--baseline", metavar="FILE", help="Fail only on what differs from this baseline.")
@click.option("--write-baseline", metavar="FILE", help="Accept what is found; reasons are kept.")
@click.option("--no-config", is_flag=True, help="Ignore [tool.rotcheck] in pyproject.toml.")
@options.hosting_options
@output.report_options(reports.FORMATS)
@options.verbose_option
@click.pass_context
def command(context: click.Context, /, no_config: bool, **flags: Any) -> None:
    """Detect the conventions of SUBJECT, and judge it against the oracle.

    \b
    SUBJECT is one of
      a source tree        ., or any other folder
      a library            mujoco, trimesh.transformations, wgpu-matrix
      a source file        geometry.py, geometry.js, geometry.ts, attitude.c, attitude.h
      a built-in adapter   scipy (see `rotcheck adapters`)
      an adapter file      adapter.py, adapter.mjs, adapter.cpp (see `rotcheck init`)
      one function         transforms3d.quaternions:mat2quat, geometry.py:quat_to_matrix

    Its code is imported, and whatever is named like rotation code is called.

    Defaults, SUBJECT included, come from [tool.rotcheck] in the nearest pyproject.toml.
    """
    from ..storage.project import find_project, set_up

    here, source = Path.cwd(), context.get_parameter_source
    given = {key: value for key, value in flags.items() if source(key) != ParameterSource.DEFAULT}
    setup = set_up(given, here, None if no_config else find_project(here))
    settings = flags | setup.arguments
    if (settings["subject"] is None) == (settings["command"] is None):
        raise UsageError(
            "give one subject: a folder such as ., a name such as scipy, a file, or --command; "
            "or set subject in [tool.rotcheck] of pyproject.toml"
        )
    formats, outputs, verbose = (settings.pop(key) for key in ("formats", "outputs", "verbose"))
    destinations = output.destinations(formats, outputs, reports.FORMATS)
    output.protect(destinations, "check", settings["force"])
    if settings["write_baseline"]:
        _require_apart(setup.directory / settings["write_baseline"], destinations)
    if setup.note:
        click.echo(f"rotcheck: note: {setup.note}", err=True)
    from ..api import check

    is_standing = "only" in given and not given.keys() & {"expect", "require"}
    gc.freeze()  # so that the collector skips the imported modules
    is_folder = bool(settings["subject"]) and os.path.isdir(setup.directory / settings["subject"])
    with (
        output.progress_bar("units" if is_folder else "probes") as progress,
        contextlib.chdir(setup.directory),
    ):
        report = check(progress=progress, _standing=is_standing, **settings)
    output.finish(destinations, report, verbose=verbose)


def _require_apart(baseline: Path, destinations: list[output.Destination]) -> None:
    for destination in destinations:
        if destination.path and os.path.realpath(destination.path) == os.path.realpath(baseline):
            raise UsageError(f"{destination.path} cannot hold both the baseline and a report")
