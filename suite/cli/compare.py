"""`rotcheck compare`."""

import os
from collections.abc import Sequence
from contextlib import chdir, closing, suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import click

from ..errors import SubjectError, UsageError
from ..reports.comparison import FORMATS, Comparison, Entry, distinct_labels
from . import options, output

if TYPE_CHECKING:
    from ..subjects.model import SubjectSpec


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
@options.probing_options
@options.judging_options
@options.hosting_options
@output.report_options(FORMATS)
@options.verbose_option
def command(
    subjects: tuple[str, ...],
    commands: tuple[str, ...],
    formats: tuple[str, ...],
    outputs: tuple[str, ...],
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
    from ..reports.comparison_table import headline
    from ..subjects.model import SubjectSpec

    common = SubjectSpec(**{key: settings.pop(key) for key in ("python", "operation", "timeout")})
    contenders = [_contender(word, common) for word in subjects]
    contenders += [_Contender(x, SubjectSpec(command=x, timeout=common.timeout)) for x in commands]
    if common.operation and not any(contender.spec.operation for contender in contenders):
        raise UsageError("--as is for single functions, such as file.py:function; none is given")
    output.protect(destinations, [contender.file for contender in contenders])
    contenders = _share_out(contenders, settings.pop("only"), settings.pop("expect"))
    comparison = _run(contenders, settings)
    output.deliver(destinations, comparison.renderers(verbose=verbose))
    for entry in comparison.entries:
        if entry.error:
            click.echo(f"rotcheck: error: {entry.error}", err=True)
    if all(destination.path for destination in destinations):
        click.echo(headline(comparison), err=True)
    raise SystemExit(comparison.exit_code)


@dataclass(frozen=True)
class _Contender:
    name: str
    spec: "SubjectSpec"
    place: str | None = None  # what followed the @
    folder: str = os.curdir  # in which it runs
    file: str | None = None
    only: Sequence[str] = ()
    expect: Sequence[str] = ()


def _split(word: str) -> tuple[str, str | None]:
    """At the first @ that is not part of a file's name, as in node_modules/@scope/adapter.mjs."""
    ends = [n for n, character in enumerate(word) if character == "@" and n] + [len(word)]
    heads = [word[:end] for end in ends]
    files = (x for x in heads[::-1] if os.path.isfile(x) or os.path.isfile(x.rpartition(":")[0]))
    target = next(files, heads[0])
    return target, None if target == word else word[len(target) + 1 :]


def _contender(word: str, common: "SubjectSpec") -> _Contender:
    """Starts nothing, so that a mistake in the last subject costs no time."""
    from ..subjects.targets import resolve

    name, place = _split(word)
    if place == "":
        raise UsageError(f"{word}: say after the @ where it is installed, or leave the @ out")
    spec = replace(common, target=name, python=None, operation=None)
    try:
        launch = resolve(spec)
    except SubjectError:  # it comes again in its turn, and the others still run
        return _Contender(name, spec, place)
    origin, folder = launch.origin, os.curdir
    spec = replace(spec, operation=common.operation if origin.attribute else None)
    if launch.language == "python":
        spec = replace(spec, python=place or common.python)
        try:
            resolve(spec)
        except UsageError:
            if not place:
                raise
            message = f"{word}: {place} is no Python interpreter or virtual environment"
            raise UsageError(f"{message}. Install that release in one, and give its path") from None
    elif place:
        folder = os.path.expanduser(place)
        if not origin.is_builtin:
            raise UsageError(
                f"{word}: this file imports the packages beside it; copy it to {place}"
            )
        if not os.path.isdir(os.path.join(folder, "node_modules")):
            raise UsageError(f"{word}: {place} is not a folder with node_modules in it")
    return _Contender(name, spec, place, folder, origin.file)


def _share_out(
    contenders: Sequence[_Contender], only: Sequence[str], expect: Sequence[str]
) -> list[_Contender]:
    """Gives each subject the globs and forms that concern it; each must concern some subject."""
    shared = [_narrowed(c, only, expect) if only or expect else c for c in contenders]
    for option, asked, used in (
        ("--only", only, {glob for contender in shared for glob in contender.only}),
        ("--expect", expect, {form for contender in shared for form in contender.expect}),
    ):
        if unused := [word for word in asked if word not in used]:
            raise UsageError(f"{option} {unused[0]} concerns no function of any subject")
    return shared


def _narrowed(contender: _Contender, only: Sequence[str], expect: Sequence[str]) -> _Contender:
    from ..forms import parse_form
    from ..running.run import select
    from ..subjects import open_subject

    try:
        with chdir(contender.folder), closing(open_subject(contender.spec)) as subject:
            info = subject.info
    except SubjectError:
        return replace(contender, only=only, expect=expect)
    globs = []
    for glob in only:
        with suppress(UsageError):
            select(info, [glob])
            globs.append(glob)
    # If no glob matches, this raises: a subject in which nothing was checked cannot pass.
    operations = [examination.function.operation for examination in select(info, globs or only)]
    kinds = {kind for operation in operations for kind in (*operation.arguments, operation.result)}
    return replace(contender, only=globs, expect=[x for x in expect if parse_form(x).kind in kinds])


def _run(contenders: Sequence[_Contender], settings: dict[str, Any]) -> Comparison:
    entries = [_check(contender, settings) for contender in contenders]
    labels = distinct_labels([e.label for e in entries], [c.place for c in contenders])
    return Comparison(tuple(replace(e, label=x) for e, x in zip(entries, labels, strict=True)))


def _check(contender: _Contender, settings: dict[str, Any]) -> Entry:
    from ..api import check
    from ..reports.phrases import subject_name

    own: dict[str, Any] = vars(contender.spec) | {
        "only": contender.only,
        "expect": contender.expect,
    }
    subject = own.pop("target")
    try:
        with chdir(contender.folder), output.progress_bar("probes") as progress:
            report = check(subject, progress=progress, **own, **settings)
    except SubjectError as error:
        return Entry(" @ ".join(filter(None, [contender.name, contender.place])), None, str(error))
    return Entry(subject_name(report), report)
