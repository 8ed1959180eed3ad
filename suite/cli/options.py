"""Options that several commands share. Their names are the arguments of `rotcheck.suite.check`."""

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeVar

import click

from ..base import defaults
from ..model.widths import CHOICES

Function = TypeVar("Function", bound=Callable[..., Any])
_Decorator = Callable[[Any], Any]


def _together(*decorators: _Decorator) -> Callable[[Function], Function]:
    return lambda function: reduce(lambda f, decorate: decorate(f), reversed(decorators), function)


discover_option = click.option(
    "--discover/--no-discover",
    default=None,
    help="Only search the library, even if it is an adapter; or only use its built-in adapter.",
)
hosting_options = _together(
    click.option("--python", metavar="PATH", help="Host a Python subject in this interpreter."),
    click.option("--cflags", metavar="FLAGS", help="Compile a C or C++ subject with these."),
    click.option(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=defaults.TIMEOUT_SECONDS,
        show_default=True,
        help="How long one call may take.",
    ),
)
probing_options = _together(
    click.option(
        "--samples",
        metavar="N",
        type=int,
        default=defaults.SAMPLES,
        show_default=True,
        help="Probes per function and sequence.",
    ),
    click.option(
        "--seed", metavar="S", type=int, default=0, show_default=True, help="Seeds the probes."
    ),
    click.option(
        "--only",
        metavar="GLOB",
        multiple=True,
        help="Only matching functions, such as 'quat_to_*' or 'quat_to_euler[zyx]'.",
    ),
    click.option("--jobs", metavar="N", type=int, help="Processes.  [default: as many as pay off]"),
)
require_option = click.option(
    "--require",
    metavar="WORD",
    multiple=True,
    help="Fail unless this holds: normalises, refuses, range, positive-w or in-place.",
)
judging_options = _together(
    click.option(
        "--expect", metavar="FORM", multiple=True, help="Fail unless this convention holds."
    ),
    click.option(
        "--tolerance",
        metavar="RAD",
        type=float,
        help="The largest error that is only a warning.  [default: 1e-6; float32: 1e-2]",
    ),
    click.option(
        "--float",
        "float_width",
        metavar="WIDTH",
        help=f"The subject's numbers: {CHOICES}.  [default: read from its results]",
    ),
    click.option("--strict/--no-strict", default=False, help="Fail on warnings too."),
)
verbose_option = click.option(
    "--verbose", "-v", is_flag=True, help="Also print reproducers, and every function's result."
)
