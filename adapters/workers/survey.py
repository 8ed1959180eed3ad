"""Lists what a package offers, for discovery. Nothing here calls it."""

from __future__ import annotations

import dis
import functools
import inspect
import os
import pkgutil
import re
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from .messages import MemberDetails, Role, SurveyReply
from .signatures import describe_callable
from .spans import span_of
from .stand_ins import StandIn
from .tensors import kinds_used_by, may_compile
from .wrappers import unwrapped

_OPERATORS = {
    **dict.fromkeys(["__mul__", "__matmul__", "__imul__", "__imatmul__"], "mul"),
    "__invert__": "invert",
}
_MOST_FILES = 5000
_DEFINITION = re.compile(rb"(?m)^(?:\xef\xbb\xbf)?[ \t]*(?:def|class) +([A-Za-z]\w*)")
_IMPORTED = re.compile(rb"(?m)^from +[\w.]+ +import +(\([^)]*|.*)")
# Importing these may run a program, and they hold nothing that users call.
_NO_PART_OF_THE_API = re.compile(
    r"tests?|testing|test_.*|.*_tests?|conftest|setup|examples?|demos?|scripts?|benchmarks?|docs?"
)
_SEQUENCE = re.compile(r"(?i)(.*_)?[xyz]{3}")


class Survey:
    """Paths are dotted, and start with the name of the top-level package."""

    def __init__(self, module: Any) -> None:
        self._module = module
        self._top = module.__name__.partition(".")[0]
        # A file that had to be loaded under another name still goes by its own.
        stem = os.path.splitext(os.path.basename(getattr(module, "__file__", None) or ""))[0]
        is_renamed = module.__name__ == "rotcheck_subject"
        self.title: str = stem.replace(".", "_") if is_renamed else module.__name__
        self._found: dict[str, tuple[Any, Any]] = {}  # each thing, and the class that has it

    def unopened(self) -> dict[str, list[str]]:
        """Return the public submodules that are not imported yet, with what they define."""
        found: dict[str, list[str]] = {}
        sources = _sources(self._module.__name__, getattr(self._module, "__path__", ()))
        for _, (name, file) in zip(range(_MOST_FILES), sources):
            public = re.split(r"\._", name)[0]  # a private module shows through its package
            if public not in sys.modules:
                found.setdefault(public, []).extend(_defined_in(file, name))
        return found

    def names(self, focus: str | None) -> SurveyReply:
        """Return each path, with that of its class if it has one.

        `focus` is an attribute of the module, maybe dotted, that is listed whatever it is.
        """
        names: dict[str, str | None] = {}
        seen: set[int] = set()
        for path, thing in self._contents(focus):
            self._found[path], names[path] = (thing, None), None
            if inspect.isclass(thing) and id(thing) not in seen:
                seen.add(id(thing))
                for name, member in self._members(thing).items():
                    self._found[f"{path}.{name}"], names[f"{path}.{name}"] = (member, thing), path
        if focus and (path := f"{self.title}.{focus}") not in names:
            thing = functools.reduce(getattr, focus.split("."), self._module)
            self._found[path], names[path] = (thing, None), None
        types = {path: type_name(x) for path, (x, _) in self._found.items() if inspect.isclass(x)}
        return {"names": names, "types": types, "compiles": may_compile()}

    def details(self, path: str) -> MemberDetails | None:
        thing, cls = self._found[path]
        name = path.rpartition(".")[2]
        role: Role = "method" if name in _OPERATORS else _role(thing, cls)
        if role == "constant" and not _SEQUENCE.fullmatch(name):
            return None
        code = _underlying(thing)
        written = unwrapped(code, name)
        is_stored = isinstance(thing, _OwnAttribute)
        is_inherited = cls is not None and name not in vars(cls)
        return {
            **describe_callable(
                code, written, role, drops_first=_is_bound_when_called(thing, role)
            ),
            "path": path,
            "operator": _OPERATORS.get(name),
            "span": span_of(written),
            "role": role,
            "identity": f"{id(thing if is_stored else code)}",
            "stored": is_stored,
            "original": not is_inherited and getattr(code, "__name__", name) == name,
            "foreign": self._is_foreign(cls or written, path),
            "type": type_name(thing) if role == "constructor" else None,
            "stateless": role == "method" and _needs_no_state(code, cls),
            "declines": _returns_on_some_paths(code),
            "arrays": kinds_used_by(written, cls),
        }

    def _contents(self, focus: str | None) -> Iterator[tuple[str, Any]]:
        """Yield each public thing with its path; outer modules first, for the shortest name."""
        steps = focus.split(".") if focus else []
        for n in range(len(steps), 0, -1):
            if inspect.isclass(thing := functools.reduce(getattr, steps[:n], self._module)):
                yield ".".join([self.title, *steps[:n]]), thing
        waiting = [(self.title, self._module)]
        seen = {id(self._module)}
        for path, module in waiting:
            for name, thing in _public(module):
                if not isinstance(thing, ModuleType):
                    yield f"{path}.{name}", thing
                elif id(thing) not in seen and self._is_inside(thing, name):
                    seen.add(id(thing))
                    waiting.append((f"{path}.{name}", thing))

    def _is_inside(self, module: ModuleType, name: str) -> bool:
        is_below = getattr(module, "__name__", "").startswith(self._module.__name__ + ".")
        return is_below and not _NO_PART_OF_THE_API.fullmatch(name)

    def _members(self, cls: type) -> dict[str, Any]:
        """Return the public members, but not those inherited from other packages."""
        members = {name: getattr(cls, name) for name in _OPERATORS if hasattr(cls, name)}
        home = _package_of(cls)
        for base in reversed(inspect.getmro(cls)):
            if _package_of(base) == home:
                members.update((n, x) for n, x in vars(base).items() if not n.startswith("_"))
        for name in _set_by_constructor(cls):
            members.setdefault(name, _OwnAttribute(cls.__init__))  # type: ignore[misc]
        return members

    def _passes_on(self, package: str) -> bool:
        """Return whether the module does no more than pass on what its own package defines."""
        folders = getattr(sys.modules.get(package), "__path__", ())
        file = str(getattr(self._module, "__file__", ""))
        return not self._defines_any and any(file.startswith(x + os.sep) for x in folders)

    @functools.cached_property
    def _defines_any(self) -> bool:
        homes = (getattr(thing, "__module__", None) for _, thing in _public(self._module))
        return self._module.__name__ in homes

    def _is_foreign(self, thing: Any, path: str) -> bool:
        """Return whether the module merely imports the thing for its own use."""
        home = _package_of(thing)
        if (
            self._top in home
            or self._passes_on(home)
            or home not in sys.modules
            or home == "builtins"
        ):
            return False
        owner = sys.modules.get(path.rpartition(".")[0], self._module)
        exported = getattr(owner, "__all__", ())
        is_compiled = not str(getattr(owner, "__file__", "")).endswith(".py")
        return not (is_compiled or set(exported) & set(path.split(".")))


class _OwnAttribute(property):
    """Stands for what a constructor stores in each instance."""


def _set_by_constructor(cls: Any) -> list[str]:
    constructor = vars(cls).get("__init__")
    steps = dis.get_instructions(constructor) if inspect.isfunction(constructor) else iter(())
    return [x.argval for x in steps if x.opname == "STORE_ATTR" and not x.argval.startswith("_")]


def type_name(cls: type) -> str:
    return f"{cls.__module__}.{cls.__qualname__}"


def _package_of(thing: Any) -> str:
    return str(getattr(thing, "__module__", None)).partition(".")[0]


def _public(module: Any) -> Iterator[tuple[str, Any]]:
    """Yield the public attributes, with those loaded on demand unless they are submodules."""
    submodules = {found.name for found in pkgutil.iter_modules(getattr(module, "__path__", []))}
    loaded = dict(vars(module))
    for name in dict.fromkeys([*loaded, *dir(module)]):
        if name.isidentifier() and name[0] != "_" and (name in loaded or name not in submodules):
            try:
                thing = getattr(module, name)
            except Exception:
                continue
            if not isinstance(thing, StandIn):
                yield name, thing


def _sources(package: str, folders: Any) -> Iterator[tuple[str, str]]:
    """Yield each module below a package, with its source file, found without importing it."""
    for found in pkgutil.iter_modules(folders):
        if found.name.startswith("__") or _NO_PART_OF_THE_API.fullmatch(found.name):
            continue
        name = f"{package}.{found.name}"
        stem = os.path.join(getattr(found.module_finder, "path", ""), found.name)
        yield name, os.path.join(stem, "__init__.py") if found.ispkg else stem + ".py"
        if found.ispkg:
            yield from _sources(name, [stem])


def _defined_in(file: str, module: str) -> list[str]:
    """Return the names that it defines; or, if it defines none, those that it passes on."""
    try:
        with open(file, "rb") as source:
            text = source.read()
    except OSError:  # it is compiled, so its name is all there is to go by
        return [module.rpartition(".")[2]]
    names = _DEFINITION.findall(text) or re.findall(rb"\w+", b" ".join(_IMPORTED.findall(text)))
    return [name.decode() for name in dict.fromkeys(names)]


def _role(thing: Any, cls: type | None) -> Role:
    if inspect.isclass(thing):
        return "constructor"
    if cls is None or isinstance(thing, (staticmethod, classmethod)):
        return "function" if callable(getattr(thing, "__func__", thing)) else "constant"
    if type(thing).__name__ == "classmethod_descriptor" or inspect.isbuiltin(thing):
        return "function"
    if callable(thing):  # whatever does not take `self` can be called on the class
        return "method" if _takes_self(thing) else "function"
    return "property" if hasattr(type(thing), "__get__") and type(thing) is not cls else "constant"


def _takes_self(function: Any) -> bool:
    try:
        first = list(inspect.signature(function).parameters.values())[:1]
    except (TypeError, ValueError):
        return True
    return any(x.name == "self" or x.kind == x.VAR_POSITIONAL for x in first)


def _underlying(thing: Any) -> Any:
    if isinstance(thing, (staticmethod, classmethod)):
        return thing.__func__
    return thing.fget if isinstance(thing, property) and thing.fget else thing


def _needs_no_state(method: Any, cls: Any) -> bool:
    """Return whether the method never uses its object, or the class initialises nothing."""
    if not inspect.isfunction(method) or cls.__new__ is not object.__new__:
        return False
    code = method.__code__
    operands = (step.argval for step in dis.get_instructions(code))
    used = {name for x in operands for name in (x if isinstance(x, tuple) else [x])}
    is_unused = code.co_argcount > 0 and code.co_varnames[0] not in used
    return is_unused or cls.__init__ is object.__init__


def _returns_on_some_paths(function: Any) -> bool:
    """Return whether a function has both a path that returns None, and one that returns more."""
    if not inspect.isfunction(function) or not inspect.isfunction(inspect.unwrap(function)):
        return False
    steps = list(dis.get_instructions(inspect.unwrap(function)))
    are_none = set()
    for before, step in zip(steps, steps[1:]):
        if step.opname in ("RETURN_VALUE", "RETURN_CONST"):
            source = before if step.opname == "RETURN_VALUE" else step
            are_none.add(source.opname.endswith("_CONST") and source.argval is None)
    return len(are_none) == 2


def _is_bound_when_called(thing: Any, role: str) -> bool:
    return role == "method" or isinstance(thing, classmethod)
