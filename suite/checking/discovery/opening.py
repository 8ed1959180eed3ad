"""Decides whether a subject is called as it is, or through an adapter that discovery writes."""

from collections.abc import Collection
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...base.errors import SubjectError, UsageError
from ...model.operations import OPERATIONS, is_reserved
from .. import subjects
from ..subjects.catalogue import find_registered
from ..subjects.handshake import nothing_to_check
from ..subjects.hosted import HostedSubject
from ..subjects.model import FunctionInfo, Subject, SubjectSpec
from ..subjects.targets import find_operation, needs_compiling
from ..subjects.trials import try_once
from . import c, coverage
from .dynamic import language_of, with_settings
from .model import Adapter, Language
from .search import reasons, search
from .single import search_one

# What to host: a subject as it is, or an adapter for it.
_Outcome = HostedSubject | tuple[Language, Adapter]


def open_subject(target: SubjectSpec | object, operation: str | None = None) -> Subject:
    """Like `subjects.open_subject`, but the subject need not be an adapter."""
    if needs_compiling(target):
        return c.open_compiled(replace(target, operation=operation or target.operation))
    with ExitStack() as stack:
        subject = stack.enter_context(closing(_connect(target, operation)))
        outcome = _examine(subject, operation)
        if isinstance(outcome, HostedSubject):
            stack.pop_all()
            return outcome
        language, adapter = outcome
        return language.host(adapter)


def settled(target: SubjectSpec | object, operation: str | None = None) -> object:
    """A target that can be opened again and again, with no further search."""
    with closing(open_subject(target, operation)) as subject:
        return subject.spec or target


def written_adapter(spec: SubjectSpec, file: Path) -> tuple[str, Adapter]:
    """The text for `file`, and what it holds."""
    if needs_compiling(spec):
        return c.written_for(spec, file)
    with closing(subjects.connect(replace(spec, discover=True))) as subject:
        outcome = _examine(subject, None, must_write=True)
        assert not isinstance(outcome, HostedSubject)
        language, adapter = outcome
        return language.write(adapter, file), adapter


def _connect(target: SubjectSpec | object, operation: str | None) -> HostedSubject:
    """A module or class of this process is searched in another, if that can import it."""
    subject = subjects.connect(target)
    origin = subject.info.origin
    place = origin.file if origin.folders or not origin.module else origin.module
    if subject.spec or operation or origin.is_single or not place or _own_names(subject):
        return subject
    return subjects.connect(SubjectSpec(":".join(filter(None, (place, origin.attribute)))))


def _examine(
    subject: HostedSubject, operation: str | None, *, must_write: bool = False
) -> _Outcome:
    spec = subject.spec
    operation = operation or (spec.operation if spec else None)
    if subject.info.language == "command" or subject.info.origin.source:
        return subjects.offer(subject, operation)
    if subject.hello["single"]:
        return search_one(subject, find_operation(operation), must_write=must_write)
    return _module(subject, spec) if spec and not operation else subjects.offer(subject, operation)


def _module(subject: HostedSubject, spec: SubjectSpec) -> _Outcome:
    """Functions that have our names are an adapter, unless they prove to be a library's own."""
    names, origin = _own_names(subject), subject.info.origin
    if origin.is_builtin:
        offered = subjects.offer(subject)
        return coverage.of_builtin(offered) if origin.module else offered
    kept = () if origin.is_installed else names
    if spec.discover or not names:
        return _searched(subject, kept)
    is_registered = origin.is_installed and find_registered(str(spec.target))
    if subject.hello.get("declares") or is_registered or any("__" in name for name in names):
        return subjects.offer(subject)
    try:
        coverage.of_own_names(subjects.offer(subject))
    except (SubjectError, UsageError):  # their parameters are not ours
        language, adapter = _searched(subject, kept)
        if {found.name for found in adapter.functions} < set(names):
            raise
        return language, adapter
    is_promised = any(is_reserved(function.operation) for function in subject.info.functions)
    if subject.info.unchecked and (origin.is_installed or not is_promised):
        return _searched(subject, kept)
    if failing := {
        function.name for function in subject.info.functions if _fails(subject, function)
    }:
        language, adapter = _search(subject, kept)
        if any(x.nomination.members[0].name in failing for x in adapter.functions if x.detection):
            return language, adapter
        subject.close()  # it starts afresh, and in its own folder
    return subject


def _fails(subject: HostedSubject, function: FunctionInfo) -> bool:
    """As it would if it took or gave something else than an adapter's function does."""
    reply = try_once(subject, function, valid=False)
    is_slow = any(fault.kind == "timeout" for fault in reply.faults.values())
    return not (is_slow or np.isfinite(reply.outputs).all())


def _own_names(subject: HostedSubject) -> list[str]:
    names = (entry["name"] for entry in subject.hello["functions"])
    return [name for name in names if name.partition("__")[0] in OPERATIONS]


def _search(subject: HostedSubject, kept: Collection[str] = ()) -> tuple[Language, Adapter]:
    language = language_of(subject)
    adapter = search(language, subject.timeout, within=language.focus, kept=kept)
    return language, with_settings(adapter, subject.hello)


def _searched(subject: HostedSubject, kept: Collection[str] = ()) -> tuple[Language, Adapter]:
    language, adapter = _search(subject, kept)
    if not adapter.functions:
        raise SubjectError(nothing_to_check(subject.hello, subject.info, reasons(adapter)))
    return language, adapter
