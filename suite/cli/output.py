"""Where reports go, and the progress bar."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import click

from .. import reports
from ..base.errors import UsageError, did_you_mean
from ..storage.writing import FileKind, require_place, require_replaceable, write_text
from . import interrupted
from .earlier_reports import report_kind

if TYPE_CHECKING:
    from ..model.results import Report

Function = TypeVar("Function", bound=Callable[..., Any])

LISTING_FORMATS = ("text", "json")
_EXTENSIONS = {".txt": "text", ".json": "json", ".xml": "junit", ".md": "markdown", ".html": "html"}
_QUIET_SECONDS = 1.0  # a shorter run shows no progress


@dataclass(frozen=True)
class Destination:
    format: str
    path: Path | None  # None is standard output


force_option = click.option(
    "--force", is_flag=True, help="Replace a file even if rotcheck did not write it."
)


def report_options(formats: Sequence[str]) -> Callable[[Function], Function]:
    """Add --format, --output and --force, which arrive as `formats`, `outputs` and `force`."""
    choose = click.option(
        "--format",
        "formats",
        metavar="FORMAT",
        multiple=True,
        help=f"{', '.join(formats)}. Repeat it as FORMAT=FILE to write several.",
    )
    place = click.option(
        "--output",
        "outputs",
        metavar="FILE",
        multiple=True,
        help="Write to FILE; without --format, its extension decides.",
    )
    return lambda function: choose(place(force_option(function)))


def destinations(
    formats: Sequence[str], outputs: Sequence[str], known: Sequence[str]
) -> list[Destination]:
    """Pairs formats with files. Call it before the work, so that a mistake costs no time."""
    named = [re.split("[=:]", text, maxsplit=1) for text in formats]
    loose = [parts[0].lower() for parts in named if len(parts) == 1]
    pairs: list[tuple[str, str | None]] = [(p[0].lower(), p[1]) for p in named if len(p) == 2]
    if len(loose) == len(outputs):
        pairs += zip(loose, outputs, strict=True)
    else:
        for output in outputs:
            name = _EXTENSIONS.get(Path(output).suffix.lower(), "text")
            if loose and name not in loose:
                raise UsageError(f"which format goes to {output}? Write --format FORMAT={output}")
            pairs.append((name if name in known else "text", output))
        pairs += [(name, None) for name in loose if name not in dict(pairs)]
    if not outputs and not loose and all(path != "-" for _, path in pairs):
        pairs.append(("text", None))
    found = [
        Destination(name, Path(path) if path and path != "-" else None) for name, path in pairs
    ]
    _validate(found, known)
    return found


def listing_destinations(formats: Sequence[str], outputs: Sequence[str]) -> list[Destination]:
    """As `destinations`; but of flags that do not pair up, a listing takes the last."""
    if formats and len(formats) != len(outputs) and {*formats} <= {*LISTING_FORMATS}:
        formats, outputs = formats[-1:], outputs[-1:]
    return destinations(formats, outputs, LISTING_FORMATS)


def _validate(found: Sequence[Destination], known: Sequence[str]) -> None:
    for destination in found:
        name, path = destination.format, destination.path
        if name not in known:
            hint = did_you_mean(name, known)
            raise UsageError(f"unknown format {name!r}; choose from {', '.join(known)}.{hint}")
        if path:
            require_place(path)
    # Annotations are lines that the runner picks out of any other output.
    places = [d.path and os.path.realpath(d.path) for d in found if d.path or d.format != "github"]
    if len(set(places)) < len(places):
        raise UsageError("two reports would go to one place; give each as --format FORMAT=FILE")


def protect(found: Sequence[Destination], command: str, force: bool, **kinds: FileKind) -> None:
    """Refuse to replace a file that is no earlier report of the command, in the same format.

    `kinds` has the formats that are not recognised by their text alone.
    """
    for destination in found:
        if destination.path:
            kind = kinds.get(destination.format) or report_kind(command, destination.format)
            require_replaceable(destination.path, kind, force=force)


def deliver(found: Sequence[Destination], renderers: Mapping[str, Callable[[], str]]) -> None:
    """Text may hold colour, which only a terminal gets."""
    for destination in found:
        text = renderers[destination.format]()
        if destination.path:
            write_text(destination.path, click.unstyle(text))
        else:
            click.echo(text, nl=False, color=False if os.environ.get("NO_COLOR") else None)


def finish(found: Sequence[Destination], report: "Report", *, verbose: bool) -> NoReturn:
    """Delivers a report and exits with its code. The verdict shows even if all went to files."""
    deliver(found, reports.renderers(report, verbose=verbose))
    if all(destination.path for destination in found):
        click.echo(reports.headline(report), err=True)
    raise SystemExit(report.exit_code)


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int], None]]:
    """A callback for work done and work in all. It draws only on a terminal."""
    with ExitStack() as stack:
        bars: list[Any] = []

        def update(done: int, total: int) -> None:
            if interrupted.is_set():
                raise KeyboardInterrupt
            if not sys.stderr.isatty():
                return
            if not bars:
                from tqdm import tqdm

                bar = tqdm(unit=f" {unit}", unit_scale=True, leave=False, delay=_QUIET_SECONDS)
                bars.append(stack.enter_context(bar))
            if done < bars[0].n:  # a further run begins
                bars[0].reset()
            bars[0].total = total
            bars[0].update(done - bars[0].n)

        yield update
