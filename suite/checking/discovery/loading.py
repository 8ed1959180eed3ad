"""Opens one unit: as it is, or through an adapter that discovery writes for it."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path

from ...base.errors import NothingToCheckError, NoVerdictError, UsageError
from ...base.wording import counted
from ..plans.adapters import Adapter
from ..plans.functions import FunctionInfo
from ..plans.recorded import RecordedCalls
from ..plans.targets import Target
from ..subjects import handshake
from ..subjects.hosted import HostedSubject
from ..subjects.interface import SubjectInfo
from ..subjects.link import Link
from ..subjects.naming import find_operation, operations_named
from ..subjects.remote import RemoteLink
from . import variants
from .adapting import discover
from .as_it_is import (
    PlainCall,
    answering_as_it_is,
    as_library_code,
    has_more_than,
    host_as_it_is,
    is_as_it_is,
    own_names,
)
from .language import Explorer, Language
from .one_function import OneFunction, discover_one
from .reasons import first_reasons
from .replay import replayed
from .scope import Scope, focus_of


class Unit:
    """One module, package or compiled file, while it is being opened."""

    def __init__(self, language: Language, target: Target, link: Link | None = None) -> None:
        """`link` is given for code that lives in this process."""
        self._language, self._target = language, target
        self._operation = find_operation(target.spec.operation)  # before any slow import
        if not link and (host := language.host(target)):
            link = RemoteLink(host)
        self._link = link  # to the code as it is, if it can be run so
        self._recorded: RecordedCalls | None = None

    def open(self, recorded: RecordedCalls | None = None) -> HostedSubject:
        """Return the subject, which the caller closes. `recorded` are a baseline's calls."""
        self._recorded = recorded
        with ExitStack() as on_failure:
            if self._link:
                on_failure.callback(self._link.close)
            subject = self._open(self._link) if self._link else self._open_discovered()
            on_failure.pop_all()
        return subject

    @property
    def can_be_called_as_it_is(self) -> bool:
        """Whether it is one function, or has functions with the names of operations."""
        return bool(self._link and (self._link.start()["single"] or own_names(self._link)))

    def adapter_text(self, file: Path) -> tuple[str, Adapter]:
        """Return the source of the adapter that discovery writes for `file`, and what it holds."""
        with ExitStack() as stack:
            if self._link:
                stack.callback(self._link.close)
                if not self._can_search(self._link):
                    raise UsageError(f"{self._target.name} is an adapter already; copy it")
            explorer = stack.enter_context(self._explorer())
            adapter = self._require_functions(self._search(explorer))
            return explorer.adapter_text(adapter, file), adapter

    def _open(self, link: Link) -> HostedSubject:
        if not self._can_search(link):
            return host_as_it_is(link, self._operation)
        if link.start()["single"]:
            return self._open_function(link)
        is_local = link.copy() is None  # so that a search would run in the user's own process
        if self._operation or self._target.is_adapter or is_local:
            return host_as_it_is(link, self._operation)
        return self._open_module(link)

    def _can_search(self, link: Link) -> bool:
        """Return whether the code runs in a worker, which can list it and try calls on it."""
        return "single" in link.start() and not self._target.is_builtin

    def _open_function(self, link: Link) -> HostedSubject:
        """Call a function as it is if it follows an adapter's interface, and else search."""
        if self._has_recorded_calls:
            return self._open_discovered()
        name, plain = link.start()["functions"][0]["name"], PlainCall(link)
        meant = [self._operation] if self._operation else operations_named(name)
        fits = {operation: plain.fit(operation) for operation in meant}
        for operation, fit in fits.items():
            if fit and plain.is_conclusive(operation, fit):
                return plain.host(operation)
        with self._explorer() as explorer:
            adapter, found = discover_one(explorer, self._one_function(), link.timeout)
            first, *others = adapter.functions
            own = fits.get(first.operation)
            if own and not others and own.agrees_with(found) and found.plan.is_direct:
                link.close()  # so that it starts afresh
                return plain.host(first.operation)
            return self._host(explorer, self._replayed(explorer, adapter))

    def _open_module(self, link: Link) -> HostedSubject:
        """Search a module, unless it declares itself an adapter or holds nothing but one."""
        names, hello = own_names(link), link.start()
        if self._target.spec.discover or not names:
            return self._open_discovered()
        if hello["declares"] or any("__" in name for name in names):
            return host_as_it_is(link)
        with self._explorer() as explorer:
            needs_search = self._has_recorded_calls or has_more_than(explorer, names)
            if not needs_search and (subject := answering_as_it_is(link)):
                return subject
            adapter = self._search(explorer)
            if self._has_recorded_calls or not is_as_it_is(adapter, names):
                return self._host(explorer, adapter)
        link.close()  # so that it starts afresh
        return _with_the_rest_listed(host_as_it_is(link), adapter)

    def _open_discovered(self) -> HostedSubject:
        with self._explorer() as explorer:
            adapter = self._search(explorer)
            # Changed calls are for the gate to report, and a unit's reasons for its tree.
            if not (adapter.changed_calls or self._target.spec.tree):
                self._require_functions(adapter)
            return self._host(explorer, adapter)

    @contextmanager
    def _explorer(self) -> Iterator[Explorer]:
        assert self._language.explorer
        with closing(self._language.explorer(self._target, self._link)) as explorer:
            yield explorer

    @property
    def _has_recorded_calls(self) -> bool:
        return any((self._recorded or {}).values())

    @property
    def _is_written_for_us(self) -> bool:
        """Whether a function that has an operation's name may have been given it on purpose."""
        is_installed = self._link and self._link.start()["origin"].get("installed")
        return not (is_installed or self._target.spec.tree)

    @property
    def _is_one_function(self) -> bool:
        return self._link.start()["single"] if self._link else bool(self._target.attribute)

    def _one_function(self) -> OneFunction:
        link, spec = self._link, self._target.spec
        path = focus_of(link) if link else self._target.attribute
        return OneFunction(
            within=path, wanted=self._operation, explores_kept=bool(spec.discover or not link)
        )

    def _search(self, explorer: Explorer) -> Adapter:
        link, timeout = self._link, self._target.spec.timeout
        if self._is_one_function:
            return self._replayed(explorer, self._search_one(explorer))
        if self._operation:
            raise UsageError(f"--as is for one function, such as {self._target.name}:FUNCTION")
        scope = Scope(
            within=focus_of(link) if link else None,
            own_file=self._target.file,
            is_in_tree=bool(self._target.spec.tree),
            kept=own_names(link) if link and self._is_written_for_us else (),
            explores_kept=bool(self._target.spec.discover),
        )
        return self._replayed(explorer, discover(explorer, scope, timeout))

    def _search_one(self, explorer: Explorer) -> Adapter:
        try:
            return discover_one(explorer, self._one_function(), self._target.spec.timeout)[0]
        except UsageError:
            if not self._has_recorded_calls:
                raise
            return Adapter([])  # the recorded call will show what is wrong

    def _replayed(self, explorer: Explorer, adapter: Adapter) -> Adapter:
        return adapter if self._recorded is None else replayed(adapter, explorer, self._recorded)

    def _require_functions(self, adapter: Adapter) -> Adapter:
        if adapter.functions:
            return adapter
        name, reasons = self._target.name, first_reasons(adapter.unchecked)
        if unfinished := what_is_unfinished(adapter):
            raise NoVerdictError(f"{name}: {unfinished}")
        if self._link:
            raise handshake.nothing_to_check(self._link, reasons)
        advice = (
            f"To check one function whatever its name, say {name}:FUNCTION --as OPERATION; "
            f"or write an adapter: `rotcheck init adapter{next(iter(self._language.starters))}`."
        )
        problem = f"{name} has no function that rotcheck can check."
        raise NothingToCheckError("\n".join([problem, *reasons, advice]))

    def _host(self, explorer: Explorer, adapter: Adapter) -> HostedSubject:
        """Start the adapter in a process of its own, in place of the library's."""
        library = handshake.identify(self._link) if self._link else None
        is_one_function = self._is_one_function and len(adapter.functions) == 1
        if not adapter.functions:
            info = library or SubjectInfo(self._target.name, None)
            links = [self._link] if self._link else []
            return HostedSubject(links, _described(info, library, adapter, is_one_function=False))
        hosted = variants.with_variants(adapter)
        link = explorer.link_to(hosted)
        if self._link:
            self._link.close()
        with ExitStack() as on_failure:
            on_failure.callback(link.close)
            subject = host_as_it_is(link)
            on_failure.pop_all()
        subject.info = variants.folded(subject.info, hosted)
        subject.info = _described(subject.info, library, adapter, is_one_function=is_one_function)
        return subject


def what_is_unfinished(adapter: Adapter) -> str | None:
    if not adapter.untried:
        return None
    untried = counted(adapter.untried, "function")
    return f"the search ran out of time with {untried} untried; raise --timeout"


def _with_the_rest_listed(subject: HostedSubject, adapter: Adapter) -> HostedSubject:
    calls = {function.name: tuple(function.calls) for function in adapter.functions}
    functions = tuple(as_library_code(x, calls.get(x.name, ())) for x in subject.info.functions)
    names = {function.name for function in functions}
    subject.info = replace(
        subject.info,
        functions=functions,
        unchecked=tuple(x for x in adapter.unchecked if x.name.rpartition(".")[2] not in names),
        called=tuple(adapter.called),
        unfinished=what_is_unfinished(adapter),
    )
    return subject


def _described(
    info: SubjectInfo, library: SubjectInfo | None, adapter: Adapter, *, is_one_function: bool
) -> SubjectInfo:
    """Add what the search knows to what the adapter's handshake says."""
    written = {function.name: function for function in adapter.functions}
    members = {name: function.plan.members[0] for name, function in written.items()}

    def described(function: FunctionInfo) -> FunctionInfo:
        own, span = written[function.name], members[function.name].span
        return replace(function, span=span, maker=own.maker, words=own.words, call=own.call)

    functions = list(map(described, info.functions))
    if is_one_function:  # which the adapter's function stands for
        name = functions[0].name
        functions = [replace(functions[0], name=members[name].name, wrapper=name)]
    return replace(
        info,
        version=library.version if library else info.version,
        functions=tuple(functions),
        notes=(*info.notes, *adapter.notes),
        unchecked=tuple(adapter.unchecked),
        called=tuple(adapter.called),
        changed_calls=adapter.changed_calls,
        unfinished=what_is_unfinished(adapter),
    )
