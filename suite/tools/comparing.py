"""Checks several subjects, each where it is installed, for a comparison."""

import os
from collections.abc import Sequence
from contextlib import chdir, closing, suppress
from dataclasses import dataclass, replace
from typing import Any

from ..api import check
from ..base.errors import SubjectError, UsageError
from ..checking.plans.targets import SubjectSpec
from ..checking.running import registry, requirements
from ..checking.running.selection import require_matches, select
from ..checking.running.units import open_subject
from ..model.forms import parse_form
from ..reports.comparison import ComparedSubject, Comparison, distinct_labels
from ..reports.phrases import subject_name


@dataclass(frozen=True)
class Contender:
    name: str
    spec: SubjectSpec
    place: str | None = None  # what followed the @
    folder: str = os.curdir  # in which it runs
    only: Sequence[str] = ()
    expect: Sequence[str] = ()
    require: Sequence[str] = ()


def _split(word: str) -> tuple[str, str | None]:
    """At the first @ that is not part of a file's name, as in node_modules/@scope/adapter.mjs."""
    ends = [n for n, character in enumerate(word) if character == "@" and n] + [len(word)]
    heads = [word[:end] for end in ends]
    files = (x for x in heads[::-1] if os.path.isfile(x) or os.path.isfile(x.rpartition(":")[0]))
    target = next(files, heads[0])
    return target, None if target == word else word[len(target) + 1 :]


def contender_of(word: str, common: SubjectSpec) -> Contender:
    """Starts nothing, so that a mistake in the last subject costs no time."""
    name, place = _split(word)
    if place == "":
        raise UsageError(f"{word}: say after the @ where it is installed, or leave the @ out")
    spec, folder = replace(common, target=name, python=None, operation=None, cflags=None), os.curdir
    if place:
        try:
            spec, folder = registry.installed_at(spec, place)
        except UsageError as error:
            raise UsageError(f"{word}: {error}") from None
    with chdir(folder):
        language, target = registry.resolve(spec)
    if language.option and not getattr(spec, language.option):
        spec = replace(spec, **{language.option: getattr(common, language.option)})
    spec = replace(spec, operation=common.operation if target.attribute else None)
    return Contender(name, spec, place, folder)


def share_out(
    contenders: Sequence[Contender],
    only: Sequence[str],
    expect: Sequence[str],
    require: Sequence[str],
) -> list[Contender]:
    """Give each subject the globs, forms and requirements that concern it.

    Each of those must concern some subject.
    """
    asked = {"only": only, "expect": expect, "require": sorted(requirements.known_words(require))}
    shared = [replace(c, only=only, expect=expect, require=asked["require"]) for c in contenders]
    if any(asked.values()):
        shared = list(map(_narrowed, shared))
    for option, words in asked.items():
        for word in words:
            if not any(word in getattr(contender, option) for contender in shared):
                raise UsageError(f"--{option} {word} concerns no function of any subject")
    return shared


def _narrowed(contender: Contender) -> Contender:
    try:
        with (
            chdir(contender.folder),
            closing(open_subject(contender.spec, only=contender.only)) as subject,
        ):
            info = subject.info
    except SubjectError:
        return contender
    globs = []
    for glob in contender.only:
        with suppress(UsageError):
            require_matches(info, [glob])
            globs.append(glob)
    # If no glob matches, this raises: a subject in which nothing was checked cannot pass.
    require_matches(info, globs or contender.only)
    functions = [x.function for x in select(info, globs or contender.only)]
    operations = [function.operation for function in functions]
    kinds = {side.name for operation in operations for side in (*operation.takes, operation.gives)}
    expect = [form for form in contender.expect if parse_form(form).kind in kinds]
    require = [
        word
        for word in contender.require
        if any(requirements.applies(word, function) for function in functions)
    ]
    return replace(contender, only=globs, expect=expect, require=require)


def run_all(contenders: Sequence[Contender], settings: dict[str, Any]) -> Comparison:
    entries = [_check(contender, settings) for contender in contenders]
    labels = distinct_labels([e.label for e in entries], [c.place for c in contenders])
    return Comparison(tuple(replace(e, label=x) for e, x in zip(entries, labels, strict=True)))


def _check(contender: Contender, settings: dict[str, Any]) -> ComparedSubject:
    own: dict[str, Any] = vars(contender.spec) | {
        "only": contender.only,
        "expect": contender.expect,
        "require": contender.require,
    }
    subject, _ = own.pop("target"), own.pop("tree")
    try:
        with chdir(contender.folder):
            report = check(subject, **own, **settings)
    except SubjectError as error:
        return ComparedSubject(
            " @ ".join(filter(None, [contender.name, contender.place])), None, str(error)
        )
    return ComparedSubject(subject_name(report), report)
