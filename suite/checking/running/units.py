"""Opens a subject, which is one unit or several."""

import re
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from pathlib import Path

from ...base.errors import NothingToCheckError
from ...model.results import IN_FILE
from ..discovery.loading import Unit
from ..plans.functions import FunctionInfo
from ..plans.own_words import OwnWords
from ..plans.recorded import RecordedCalls
from ..plans.targets import SubjectSpec
from ..subjects.hosted import HostedSubject
from . import registry


def open_subject(
    target: object,
    operation: str | None = None,
    only: Sequence[str] = (),
    recorded: RecordedCalls | None = None,
) -> HostedSubject:
    """Start a `SubjectSpec` in child processes, or host any other object in this one.

    `operation` says what a single function in this process does. `only` are the globs of the
    functions that will be called, and may save a search. `recorded` are a baseline's calls. The
    caller closes the subject.
    """
    if isinstance(target, HostedSubject):
        return target.copy() or target
    unit = target if isinstance(target, SubjectSpec) else registry.in_process(target, operation)
    own = _recorded_in("", recorded)
    if isinstance(unit, Unit):
        return unit.open(own)
    language, resolved = registry.resolve(unit)
    if unit.tree:
        return _open_in_tree(Unit(language, resolved), name_in_tree(unit), recorded)
    subject = Unit(language, resolved).open(own)
    names = {function.name for function in subject.info.functions}
    is_enough = unit.discover is False or (only and all(x.partition("[")[0] in names for x in only))
    if is_enough or not (resolved.is_builtin and resolved.module):
        return subject
    # A library's name stands for all that its adapter or a search can reach.
    library = replace(
        resolved, spec=replace(unit, discover=True), file=None, is_builtin=False, is_adapter=False
    )
    others = own and {name: call for name, call in own.items() if name not in names}
    with ExitStack() as on_failure:
        on_failure.callback(subject.close)
        with suppress(NothingToCheckError):
            subject = _joined(subject, Unit(language, library).open(others))
        on_failure.pop_all()
    return subject


def settled(
    target: object, operation: str | None = None, recorded: RecordedCalls | None = None
) -> object:
    """Return a target that can be opened again and again, with no further search."""
    with closing(open_subject(target, operation, (), recorded)) as subject:
        return subject.copy() or target


def name_in_tree(spec: SubjectSpec) -> str:
    """Return a unit's path from its tree, without the signs that end a name in an id or a label."""
    path = Path(str(spec.target)).relative_to(str(spec.tree))
    return re.sub(r"[][:]", "_", path.as_posix())


def _open_in_tree(unit: Unit, path: str, recorded: RecordedCalls | None) -> HostedSubject:
    """Open a unit, and end its functions' names with its path, so that no other has the same."""
    ending = IN_FILE + path
    subject = unit.open(_recorded_in(path, recorded))
    functions = (
        replace(x, name=x.name + ending, wrapper=x.adapter_name, maker=x.maker and x.maker + ending)
        for x in subject.info.functions
    )
    changed = {name + ending: what for name, what in subject.info.changed_calls.items()}
    subject.info = replace(subject.info, functions=tuple(functions), changed_calls=changed)
    return subject


def _recorded_in(path: str, recorded: RecordedCalls | None) -> RecordedCalls | None:
    """Return the calls of one file of a tree, or with no path of no tree, by their bare names."""
    parts = {name.partition(IN_FILE): call for name, call in (recorded or {}).items()}
    return recorded and {name: call for (name, _, file), call in parts.items() if file == path}


def _joined(adapted: HostedSubject, searched: HostedSubject) -> HostedSubject:
    """Return the adapter's functions, and those that only the search reaches as a second unit."""
    own, found = adapted.info, searched.info
    further = [
        replace(function, unit=len(adapted.links))
        for function in found.functions
        if not any(_covers(other, function) for other in own.functions)
    ]
    called = {path for function in own.functions for path in function.calls}
    spans = {function.calls[0]: function.span for function in found.functions}
    located = [
        replace(x, span=spans.get(next(iter(x.calls), "")), words=_words_behind(x, searched))
        for x in own.functions
    ]
    info = replace(
        own,
        functions=(*located, *further),
        notes=tuple(dict.fromkeys([*own.notes, *found.notes])),
        unchecked=tuple(entry for entry in found.unchecked if entry.name not in called),
        called=found.called,
        changed_calls=found.changed_calls,
        unfinished=found.unfinished,
    )
    if not further:
        searched.close()
    return HostedSubject([*adapted.links, *searched.links] if further else adapted.links, info)


def _words_behind(adapted: FunctionInfo, searched: HostedSubject) -> OwnWords | None:
    """Return the words of the one library function that an adapter's function stands for."""
    adapter = searched.links[0].adapter
    for found in adapter.functions if adapter else ():
        is_same = (found.operation, tuple(found.calls)) == (adapted.operation, adapted.calls)
        if is_same and found.signature:
            return replace(found.words, found_as=found.signature, is_adapter=True)
    return None


def _covers(adapted: FunctionInfo, found: FunctionInfo) -> bool:
    """Return whether an adapter's function runs all the code that a discovered one does."""
    is_same_call = adapted.operation == found.operation and {*found.calls} <= {*adapted.calls}
    has_its_sequences = len(adapted.sequences) >= len(found.sequences)
    return is_same_call and has_its_sequences and (adapted.batch or not found.batch)
