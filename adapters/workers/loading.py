"""Imports a subject from a file or by name, and explains a failure to do so."""

from __future__ import annotations

import importlib
import importlib.machinery as machinery
import importlib.util
import os
import pkgutil
import re
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from .guard import StoppedError
from .messages import Import, LoadFailure, Source
from .stand_ins import Importer

_LOADERS = (
    (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
    (machinery.SourceFileLoader, machinery.SOURCE_SUFFIXES),
    (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
)


class _NoSuchAttributeError(Exception):
    def __init__(self, owner: object, name: str) -> None:
        super().__init__(f"it has no function {name}")
        self.name = name
        self.choices = [choice for choice in dir(owner) if not choice.startswith("_")]


class _Neighbours(machinery.FileFinder):
    """Finds the modules of a folder, except adapters named after the library that they import."""

    def __init__(self, folder: str) -> None:
        super().__init__(folder, *_LOADERS)
        self.hidden: set[str] = set()

    def find_spec(self, fullname: str, target: ModuleType | None = None) -> Any:
        path = os.path.join(self.path, fullname + ".py")
        if fullname in self.hidden or _imports(path, re.escape(fullname) + r"\b"):
            self.hidden.add(fullname)
            return None
        return super().find_spec(fullname, target)


class _FreshLoader(machinery.SourceFileLoader):
    """Ignores cached bytecode, which misses an edit of the same size within the same second."""

    def get_code(self, fullname: str) -> Any:
        return self.source_to_code(self.get_data(self.path), self.path)


class _PathsFromStart:
    """Reads what code adds to `sys.path` as if it ran in the user's folder, and not in ours."""

    def __init__(self, start: str, folder: str) -> None:
        self._start, self._folder = start, folder

    def find_spec(self, *_: Any) -> None:
        for n, entry in enumerate(sys.path):
            if not os.path.isabs(entry) or os.fspath(entry).startswith(self._folder):
                relative = os.path.relpath(os.path.join(self._folder, entry), self._folder)
                sys.path[n] = os.path.normpath(os.path.join(self._start, relative))


def importer_for(source: Source) -> Importer | None:
    """Install what stands in for missing imports; in a tree, for any statement that fails."""
    if not source["stands_in"]:
        return None
    importer = Importer((Exception, SystemExit) if source["tree"] else (ImportError,))
    sys.meta_path.insert(sys.meta_path.index(machinery.PathFinder), importer)
    return importer


def load(source: Source, start: str, importer: Importer | None) -> tuple[Any, ModuleType, Import]:
    """Return the subject, its module, and how a program without this loader can import that.

    `start` is the user's folder, which need not be the current one.
    """
    file, name, attribute = source["file"], str(source["module"]), source["attribute"]
    if os.getcwd() != start:
        sys.meta_path.insert(0, _PathsFromStart(start, os.getcwd()))
    if file and source["builtin"]:
        module = _execute(file, "rotcheck_builtin")
        return module, module, {}
    if file:
        module, how = _load_file(file, source["tree"], start, importer)
        if importer:  # what a function imports is its own affair
            importer.tolerated = ()
    else:
        neighbours = _search_first(start)
        module, rest = _import_longest(name)
        folders = [start] if os.path.dirname(_top_level_path(name)) == start else []
        how = _how(module.__name__ if rest else name, folders, neighbours)
        attribute = ".".join(filter(None, [rest, attribute])) or None
    how["attribute"] = attribute
    how["on_cpu"] = bool(importer and importer.is_on_cpu)
    if getattr(module, "__file__", None):
        how["file"] = os.path.abspath(str(module.__file__))
    how["installed"] = "-packages" + os.sep in how.get("file", "")
    subject: Any = module
    for step in filter(None, (attribute or "").split(".")):
        if not hasattr(subject, step):
            raise _NoSuchAttributeError(subject, step)
        subject = getattr(subject, step)
    return subject, module, how


def _import_longest(name: str) -> tuple[ModuleType, str]:
    """Return the module, and what is left of a name such as package.module.Class."""
    try:
        return importlib.import_module(name), ""
    except ModuleNotFoundError as error:
        missing = error.name or ""
        parent, _, child = missing.rpartition(".")
        if not (f"{name}.".startswith(f"{missing}.") and hasattr(sys.modules.get(parent), child)):
            raise
        return sys.modules[parent], name[len(parent) + 1 :]


def _top_level_path(name: str) -> str:
    top = sys.modules[name.partition(".")[0]]
    return str(next(iter(getattr(top, "__path__", ())), getattr(top, "__file__", "")))


def _load_file(
    path: str, tree: str | None, start: str, importer: Importer | None
) -> tuple[ModuleType, Import]:
    folder, stem = os.path.split(os.path.splitext(path)[0])
    root, is_relative = _package_root(folder), _imports(path, r"\.")
    if tree and is_relative and _is_importable(path, tree):  # packages need no __init__.py
        root = min(root, tree, key=len)
    further = [
        x for x in dict.fromkeys([root, *_folders_between(root, tree), start]) if x != folder
    ]
    if root != folder and (
        stem == "__init__" or is_relative or (tree and _is_importable(path, root))
    ):
        name = os.path.relpath(folder if stem == "__init__" else os.path.join(folder, stem), root)
        name, neighbours = name.replace(os.sep, "."), _search_first(root)
        sys.path += further[1:] if tree else []
        return importlib.import_module(name), _how(name, [root, *_used(further[1:])], neighbours)

    is_taken = not stem.isidentifier() or stem in sys.modules or importlib.util.find_spec(stem)
    neighbours = _search_first(folder)
    if root != folder:  # a package's modules are not meant to hide any others
        names = (found.name for found in pkgutil.iter_modules([folder]))
        neighbours.hidden.update(
            x for x in names if machinery.PathFinder.find_spec(x, sys.path[1:])
        )
    if is_taken or _imports(path, re.escape(stem) + r"\b"):
        neighbours.hidden.add(stem)
    sys.path += further
    importable = None if stem in neighbours.hidden else stem
    module = _execute(path, importable or "rotcheck_subject", importer)
    return module, _how(importable, [folder, *_used(further)], neighbours)


def _package_root(folder: str) -> str:
    """Return the nearest folder, from this one up, that is no package."""
    while os.path.isfile(os.path.join(folder, "__init__.py")) and os.path.dirname(folder) != folder:
        folder = os.path.dirname(folder)
    return folder


def _is_importable(path: str, root: str) -> bool:
    names = os.path.relpath(os.path.splitext(path)[0], root).split(os.sep)
    return all(name.isidentifier() for name in names) and names[0] not in sys.modules


def _folders_between(folder: str, tree: str | None) -> list[str]:
    """Return those above the folder in its tree, from any of which its project may be run."""
    above = (str(parent) for parent in Path(folder).parents)
    return [x for x in above if tree and len(x) >= len(tree)]


def _used(folders: list[str]) -> list[str]:
    tops = {os.path.dirname(_top_level_path(name)) for name in list(sys.modules) if "." not in name}
    return list(filter(tops.__contains__, folders))


def _how(module: str | None, folders: list[str], neighbours: _Neighbours) -> Import:
    return {"module": module, "folders": folders, "shadows": bool(neighbours.hidden)}


def _search_first(folder: str) -> _Neighbours:
    sys.path.insert(0, folder)
    finder = sys.path_importer_cache[folder] = _Neighbours(folder)
    return finder


def _imports(path: str, module_pattern: str) -> bool:
    """Return whether the file imports, outside any block, a module that fits the pattern."""
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            text = re.sub(r'(?s)""".*?"""', "", file.read())
    except OSError:
        return False
    return bool(re.search(rf"(?m)^(from\s+|import\s+([\w. ]+,\s*)*){module_pattern}", text))


def _execute(path: str, name: str, importer: Importer | None = None) -> ModuleType:
    loader = importer.loader(name, path) if importer else _FreshLoader(name, path)
    spec = importlib.util.spec_from_file_location(name, path, loader=loader)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)  # type: ignore[arg-type]
    loader.exec_module(module)
    return module


def explain_failure(error: BaseException) -> LoadFailure:
    """Return the handshake's reply when the subject cannot be loaded."""
    if isinstance(error, _NoSuchAttributeError):
        return {"error": str(error), "unknown": error.name, "choices": error.choices}
    ours = (os.path.dirname(__file__), os.path.dirname(importlib.__file__), "<")
    places = [
        f"{frame.filename}:{frame.lineno}"
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(ours)
    ]
    text = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        places.append(f"{error.filename}:{error.lineno}")
        text = error.msg
    return {
        "error": f"{type(error).__name__}: {text}",
        "places": list(dict.fromkeys(places[:1] + places[-1:])),
        "missing": error.name if isinstance(error, ModuleNotFoundError) else None,
        "needs_file": isinstance(error, OSError) and not isinstance(error, StoppedError),
    }
