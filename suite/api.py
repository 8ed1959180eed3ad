"""The Python entry point."""

import math
import os
from collections.abc import Collection, Iterable
from pathlib import Path

from .base import defaults
from .base.errors import UsageError
from .checking.plans.targets import SubjectSpec
from .checking.running.run import Progress, RunOptions, no_progress
from .checking.running.settings import Settings
from .checking.running.trees import examine
from .model.forms import Form, parse_form
from .model.results import Report
from .model.widths import parse_width
from .storage.cases import load_cases


def check(
    subject: object = None,
    *,
    samples: int = defaults.SAMPLES,
    seed: int = 0,
    only: str | Iterable[str] = (),
    expect: str | Iterable[str] = (),
    require: str | Iterable[str] = (),
    cases: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] = (),
    tolerance: float | None = None,
    strict: bool = False,
    float_width: str | None = None,
    search: float = 0.0,
    operation: str | None = None,
    discover: bool | None = None,
    command: str | None = None,
    python: str | os.PathLike[str] | None = None,
    cflags: str | None = None,
    timeout: float = defaults.TIMEOUT_SECONDS,
    jobs: int | None = None,
    baseline: str | os.PathLike[str] | None = None,
    write_baseline: str | os.PathLike[str] | None = None,
    force: bool = False,
    progress: Progress | None = None,
    _labels: Collection[str] | None = None,  # the pytest plugin's selection
    _standing: bool = False,  # `expect` and `require` come from the project's settings
) -> Report:
    """Checks a subject against the oracle; the options are those of `rotcheck check`.

    A string or path names the subject as on the command line, and it runs in a child process.
    A module, class or dict of an adapter's functions, or a single function, runs in this process.
    Under a `baseline`, `Report.gate` lists what differs from it, and only that fails.
    `force` lets `write_baseline` replace a file that is no baseline of this subject.
    `progress` is called with the probes done and the probes in all; for a tree, the units.

    Raises `UsageError` for a bad argument, and `SubjectError` if the subject cannot be run.
    """
    _require(
        1 <= samples <= defaults.MAX_SAMPLES, f"samples must be from 1 to {defaults.MAX_SAMPLES:,}"
    )
    _require(tolerance is None or 0 < tolerance < math.pi, "tolerance must be between 0 and pi")
    _require(0 <= search < math.inf, "search must be a number of seconds")
    _require(0 < timeout < math.inf, "timeout must be a positive number of seconds")
    _require(jobs is None or jobs >= 1, "jobs must be at least 1")
    float_width = None if float_width is None else parse_width(float_width).name
    _require((subject is None) != (command is None), "give either a subject or a command")
    _require("" not in (baseline, write_baseline), "the name of the baseline file is empty")
    target = target_of(subject, command, python, operation, timeout, discover, cflags)
    paths = [Path(path) for path in several(cases)]
    settings = Settings(
        samples,
        seed,
        expected_forms(several(expect)),
        tolerance,
        float_width,
        load_cases(paths) if paths else (),
        tuple(several(require)),
    )
    plan = RunOptions(
        several(only),
        strict,
        jobs,
        search,
        operation,
        progress or no_progress,
        _labels,
        _standing,
    )
    if baseline is None and write_baseline is None:
        return examine(target, settings, plan)[0]
    from .checking.running.gated import check_against, check_and_write

    source = None if baseline is None else Path(baseline)
    if write_baseline is not None:
        return check_and_write(Path(write_baseline), source, target, settings, plan, force=force)
    assert source
    return check_against(source, target, settings, plan)


def target_of(
    subject: object = None,
    command: str | None = None,
    python: str | os.PathLike[str] | None = None,
    operation: str | None = None,
    timeout: float = defaults.TIMEOUT_SECONDS,
    discover: bool | None = None,
    cflags: str | None = None,
) -> object:
    """What `open_subject` takes: a specification, or the object itself."""
    if subject is None or isinstance(subject, str | os.PathLike):
        name = None if subject is None else os.fspath(subject)
        interpreter = None if python is None else os.fspath(python)
        return SubjectSpec(name, command, interpreter, operation, timeout, discover, cflags)
    _require(python is None, "another interpreter needs the subject's name, not the object")
    _require(not discover, "discover needs the subject's name, not the object")
    _require(not cflags, "cflags is for C and C++ files")
    return subject


def expected_forms(texts: Iterable[str]) -> dict[str, Form]:
    """One form for each representation."""
    forms: dict[str, Form] = {}
    for form in map(parse_form, texts):
        other = forms.setdefault(form.kind, form)
        _require(other == form, f"{other} and {form} cannot both be expected")
    return forms


def several(value: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]) -> list[str]:
    return [os.fspath(x) for x in ([value] if isinstance(value, str | os.PathLike) else value)]


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise UsageError(message)
