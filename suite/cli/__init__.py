"""The `rotcheck` command. Each subcommand is a module here, and imports its work when it runs."""

import atexit
import contextlib
import gc
import importlib
import os
import signal
import sys
import threading
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from ..base.errors import EXIT_INTERRUPTED, InternalError, RotcheckError, UsageError
from .streams import prepare_streams

_COMMANDS = (
    "check",
    "compare",
    "convert",
    "golden",
    "verify",
    "identify",
    "translate",
    "adapters",
    "cases",
    "init",
)
_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
_ALLOCATIONS_PER_COLLECTION = 50_000  # the default of 700 slows imports by a fifth

# A library that catches everything can swallow Ctrl-C, so long work looks at this as well.
interrupted = threading.Event()


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f".{name}", __name__).command
        return command

    def main(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().main(*arguments, **options)
        except RotcheckError as error:
            _fail(str(error), error.exit_code)
        except OSError as error:  # such as a full disk
            place = f"{error.filename}: " if error.filename else ""
            _fail(f"{place}{error.strerror or error}", UsageError.exit_code)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            with contextlib.suppress(OSError):  # the terminal may have hung up
                click.echo("rotcheck: interrupted", err=True)
            ctx.exit(EXIT_INTERRUPTED)


@click.group(cls=_Commands, context_settings={"max_content_width": 100})
@click.version_option(package_name="rotcheck", prog_name="rotcheck")
def group() -> None:
    """Name the conventions of any 3D rotation code, and find its bugs.

    \b
    Exit codes:
      0  conforms                 3  the subject could not be run
      1  does not conform         4  a fault in rotcheck
      2  bad usage or input file  5  no verdict: the evidence is short
    """


class _Interrupt(KeyboardInterrupt):
    """Python kills itself on exit if a plain KeyboardInterrupt ever left an `exec`, as it does
    when it strikes during an import."""


def _interrupt(*_: object) -> NoReturn:
    interrupted.set()
    raise _Interrupt


def _interrupt_on_signals() -> None:
    """Unwind on any signal that asks us to end, so that children and temporary files go too."""
    for name in _ENDING_SIGNALS:
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as `nohup` sets it
            signal.signal(number, _interrupt)


def _fail(message: str, exit_code: int) -> NoReturn:
    click.echo(f"rotcheck: error: {message}", err=True)
    sys.exit(exit_code)


def main(arguments: Sequence[str] | None = None) -> None:
    # Our arrays are too small for BLAS threads, which take longer to start than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)  # a last collection would only free what exiting frees
    _interrupt_on_signals()
    prepare_streams()
    try:
        group.main(arguments, prog_name="rotcheck")
    except Exception:
        # Python's own exit code for an exception is 1, which a gate would read as a verdict.
        sys.excepthook(*sys.exc_info())
        click.echo("rotcheck: this is a fault in rotcheck itself; please report it", err=True)
        sys.exit(InternalError.exit_code)
