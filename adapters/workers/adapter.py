"""A Python subject as the protocol sees it: a description, and calls on rows of numbers."""

from __future__ import annotations

import contextlib
import inspect
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Callable, get_args

import numpy as np

from .calling import CallRunner
from .messages import AdapterParameter, CallReply, FunctionEntry, Hello, Mode, Request
from .signatures import describe_callable
from .spans import span_of
from .stand_ins import StandIn
from .tensors import kinds_used_by, may_compile

_SETTINGS = ("ARRAYS", "BATCH", "CALLS", "CONVENTIONS", "EULER_SEQUENCES", "REQUIRE", "UNCHECKED")


class LoadedAdapter:
    """The functions and settings of a Python subject.

    `subject` is a module, class, namespace or dict of functions, or one function. One function
    takes its settings, such as CONVENTIONS, from `module`.
    """

    def __init__(self, subject: Any, module: Any = None, attribute: str | None = None) -> None:
        self._is_single = isinstance(subject, property) or (
            callable(subject) and not inspect.isclass(subject)
        )
        self._module = module
        self._holder = module if self._is_single else subject
        self._access: Any = "item" if isinstance(subject, Mapping) else "attribute"
        if inspect.isclass(subject) and _has_methods(subject):
            # A class that needs arguments is no adapter.
            with contextlib.suppress(TypeError, ValueError):
                self._holder, self._access = subject(), "instance"
        self._members = _members(self._holder)
        if self._is_single:
            name = attribute or str(getattr(subject, "__name__", type(subject).__name__))
            self.functions = {name.rpartition(".")[2]: subject}
        else:
            self.functions = {
                name: member
                for name, member in self._members.items()
                if callable(member) and name[:1] != "_" and not isinstance(member, (type, StandIn))
            }
        self._bound: dict[tuple[str, str | None], Callable[..., Any]] = {}

    def describe(self) -> Hello:
        """List the settings and every public function; the host picks those that are operations."""
        setting = self._members.get
        return {
            "version": self._version(),
            "single": self._is_single,
            "origin": {"access": self._access},
            "modes": list(get_args(Mode)),
            "apart": True,
            "batch": _listed(setting("BATCH")),
            "require": _listed(setting("REQUIRE")),
            "arrays": _plain(setting("ARRAYS")),
            "calls": _plain(setting("CALLS")),
            "conventions": _plain(setting("CONVENTIONS")),
            "unchecked": _plain(setting("UNCHECKED")),
            "declares": any(name in self._members for name in _SETTINGS),
            "compiles": may_compile(),
            "functions": [self._describe(*item) for item in self.functions.items()],
        }

    def call(self, request: Request, payload: bytes) -> tuple[CallReply, bytes]:
        """Answer a call whose inputs and outputs are little-endian float64."""
        key = (request["function"], request["sequence"])
        if key not in self._bound:
            self._bound[key] = self._bind(self.functions[key[0]], key[1])
        inputs = np.frombuffer(payload, "<f8").reshape(request["count"], -1)
        return CallRunner(self._bound[key], request).run(inputs.astype(float, copy=False))

    def labels(self, function: Any) -> dict[str, Any]:
        """Return the sequences for which a function is called, by the text that stands for each."""
        return {label_text(label): label for label in self._sequences(function)}

    def _sequences(self, function: Any) -> Any:
        sequences = getattr(function, "EULER_SEQUENCES", self._members.get("EULER_SEQUENCES"))
        if sequences is None or _is_collection(sequences):
            if sequences is not None and iter(sequences) is sequences:  # it can be read only once
                sequences = self._members["EULER_SEQUENCES"] = list(sequences)
            return () if sequences is None else sequences
        return [sequences]

    def _describe(self, name: str, function: Any) -> FunctionEntry:
        parameters = _parameters(function)
        declared = getattr(function, "CONVENTIONS", getattr(function, "conventions", None))
        described = describe_callable(function, function, "function", drops_first=False)
        may_use_tensors = "jax" in sys.modules or "torch" in sys.modules
        entry: FunctionEntry = {
            "name": name,
            "parameters": parameters,
            "imported": self._is_imported(name, function),
            "conventions": _plain(declared),
            "arrays": kinds_used_by(function, None) if may_use_tensors else [],
            "span": span_of(function),
            "doc": described["doc"],
            "details": described["parameters"],
        }
        if any(parameter["name"] == "sequence" for parameter in parameters or ()):
            sequences = self._sequences(function)
            forms = sequences if isinstance(sequences, Mapping) else {}
            labels = self.labels(function)
            entry["sequences"] = {
                text: _plain(forms[label]) if forms else None for text, label in labels.items()
            }
            entry["literals"] = {text: repr(label) for text, label in labels.items()}
        return entry

    def _is_imported(self, name: str, function: Any) -> bool:
        if self._is_single or not inspect.ismodule(self._holder):
            return False
        home = str(getattr(function, "__module__", None))
        is_foreign = not (home + ".").startswith(self._holder.__name__ + ".")
        is_renamed = getattr(function, "__name__", None) != name
        is_exported = name in self._members.get("__all__", ())
        return is_foreign and not is_exported and not (is_renamed and "_to_" in name)

    def _bind(self, function: Any, text: str | None) -> Any:
        if text is None:
            return function
        label = self.labels(function)[text]
        parameters = _parameters(function) or []
        place = [parameter["name"] for parameter in parameters].index("sequence")
        before = parameters[:place]
        if parameters[place]["keyword"] or not all(earlier["required"] for earlier in before):
            return lambda *arguments: function(*arguments, sequence=label)
        return lambda *arguments: function(*arguments[:place], label, *arguments[place:])

    def _version(self) -> str | None:
        package = sys.modules.get(getattr(self._module, "__name__", "").partition(".")[0])
        members = self._members
        for version in (
            members.get("VERSION"),
            members.get("__version__"),
            getattr(package, "__version__", None),
        ):
            if isinstance(version, str):
                return version
        return _installed_version(package)


def _installed_version(package: Any) -> str | None:
    if "-packages" not in str(getattr(package, "__file__", None)):
        return None
    from importlib import metadata

    try:
        return metadata.version(package.__name__)
    except metadata.PackageNotFoundError:
        return None


def label_text(label: Any) -> str:
    """Return a label as reports show it: without an address, which differs from run to run."""
    return str(label.__name__ if inspect.isroutine(label) else label)


def _is_collection(value: Any) -> Any:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _has_methods(cls: type) -> bool:
    functions = filter(inspect.isfunction, _members(cls).values())
    return any(function.__code__.co_varnames[:1] == ("self",) for function in functions)


def _members(holder: Any) -> dict[str, Any]:
    """Return the members by name, in the order of their definition."""
    if isinstance(holder, Mapping):
        return {str(name): member for name, member in holder.items()}
    if inspect.ismodule(holder):
        return dict(vars(holder))
    names = dict.fromkeys([*getattr(holder, "__dict__", ()), *dir(holder)])
    return {
        name: getattr(holder, name, None)
        for name in names
        if not isinstance(inspect.getattr_static(holder, name, None), property)
    }


def _parameters(function: Any) -> list[AdapterParameter] | None:
    """Return the parameters; None if the function takes any number, or does not tell."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return None
    kinds = [parameter.kind for parameter in parameters.values()]
    if inspect.Parameter.VAR_POSITIONAL in kinds and "sequence" not in parameters:
        return None
    return [
        {"name": p.name, "required": p.default is p.empty, "keyword": p.kind == p.KEYWORD_ONLY}
        for p in parameters.values()
        if p.kind != p.VAR_KEYWORD
    ]


def _listed(setting: Any) -> Any:
    return _plain(list(setting) if _is_collection(setting) else setting)


def _plain(setting: Any, depth: int = 3) -> Any:
    """Return a setting as JSON. What does not belong becomes text, for the host to refuse."""
    if setting is None or isinstance(setting, (bool, str)):
        return setting
    if depth and isinstance(setting, Mapping):
        return {str(key): _plain(value, depth - 1) for key, value in setting.items()}
    if depth and isinstance(setting, (list, tuple)):
        return [_plain(value, depth - 1) for value in setting]
    return label_text(setting)
