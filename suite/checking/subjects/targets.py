"""Works out what the user's words for a subject mean, and how to start it."""

import json
import math
import os
import shlex
import shutil
import sys
from dataclasses import replace
from importlib.machinery import PathFinder
from pathlib import Path
from typing import TypeGuard

from ...base.errors import SubjectError, UsageError, did_you_mean
from ...model.operations import OPERATIONS, Operation
from ...model.representations import KINDS
from .catalogue import (
    ADAPTERS_FOLDER,
    BUILTINS,
    Builtin,
    find_builtin,
    find_npm_package,
    find_registered,
    install_advice,
    registered,
)
from .model import Launch, Origin, SubjectSpec

_WORKERS = ADAPTERS_FOLDER / "workers"
_JAVASCRIPT_SUFFIXES = (".mjs", ".js", ".cjs", ".ts", ".mts", ".cts")
_NPM = "npm:"  # before a name that would otherwise be taken for another
CPP_SUFFIXES = (".cpp", ".cc", ".cxx", ".hpp", ".hh")
_COMPILED_SUFFIXES = (".c", ".h", *CPP_SUFFIXES)
_SUFFIXES = (".py", *_JAVASCRIPT_SUFFIXES, *_COMPILED_SUFFIXES)
# Thread pools only slow the start: the matrices are 3 by 3. The user's own settings win.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def find_operation(name: str | None) -> Operation | None:
    if name is None:
        return None
    key = name.strip().lower().replace("-", "_")
    if key not in OPERATIONS:
        others = [
            x.name.replace(x.kind, "X", 1) for x in OPERATIONS.values() if not x.is_conversion
        ]
        raise UsageError(
            f"--as {name}: no such operation.{did_you_mean(key, OPERATIONS)} The operations are "
            f"X_to_Y, for X and Y in {', '.join(KINDS)}; and, where they make sense, "
            f"{', '.join(dict.fromkeys(others))}."
        )
    return OPERATIONS[key]


def resolve(spec: SubjectSpec) -> Launch:
    if spec.launch:
        return spec.launch
    if not (math.isfinite(spec.timeout) and spec.timeout > 0):
        raise UsageError(f"--timeout must be a positive number of seconds, not {spec.timeout}")
    if (spec.target is None) == (spec.command is None):
        raise UsageError(
            "give either a subject (an adapter's name, a file, a module or module:function) "
            "or --command, not both or neither"
        )
    launch = _command(spec.command) if spec.command is not None else _target(spec)
    if spec.python and launch.language != "python":
        raise UsageError(f"--python is for Python subjects; leave it out for {launch.name}")
    if spec.cflags and launch.argv:
        raise UsageError(f"--cflags is for C and C++ files; leave it out for {launch.name}")
    return replace(launch, origin=replace(launch.origin, timeout=spec.timeout))


def needs_compiling(target: object) -> TypeGuard[SubjectSpec]:
    if not isinstance(target, SubjectSpec) or target.launch or not target.target:
        return False
    return not target.target.startswith(_NPM) and _is_compiled(_split(target.target)[0])


def _is_compiled(place: str) -> bool:
    """A module of a package may be named like such a file, as in package.c."""
    if not place.endswith(_COMPILED_SUFFIXES):
        return False
    package = PathFinder.find_spec(place.partition(".")[0], [os.getcwd(), *sys.path])
    is_in_package = package and package.origin and package.submodule_search_locations
    return os.path.exists(place) or not is_in_package


def split_words(what: str, text: str) -> list[str]:
    """As a POSIX shell would."""
    try:
        # On Windows a backslash is part of a path, not an escape.
        return shlex.split(text.replace("\\", "\\\\") if sys.platform == "win32" else text)
    except ValueError as error:
        raise UsageError(f"{what} {text!r}: {str(error).lower()}") from None


def _command(command: str) -> Launch:
    argv = split_words("--command", command)
    if not argv:
        raise UsageError("--command is empty; give the program and its arguments")
    argv[0] = os.path.expanduser(argv[0])
    if not shutil.which(argv[0]) and os.path.isfile(argv[0]) and os.sep not in argv[0]:
        raise SubjectError(f"cannot start {argv[0]}: it is not on the PATH. Write ./{argv[0]}")
    return Launch(command, "command", tuple(argv), Origin(command=tuple(argv)))


def _target(spec: SubjectSpec) -> Launch:
    target = str(spec.target)
    place, attribute = _split(target.removeprefix(_NPM))
    builtin = None if os.path.isfile(target) else find_builtin(target)
    if target.startswith(_NPM) or _is_npm_package(place, builtin, spec):
        return _hosted(
            target.removeprefix(_NPM), Origin(module=place, attribute=attribute), spec, "javascript"
        )
    if builtin and builtin.module and spec.discover:
        return _hosted(builtin.name, Origin(module=builtin.module), spec, builtin.language)
    if builtin:
        return _builtin(builtin, spec)
    if _is_compiled(place):
        return Launch(target, "command", (), Origin(_existing_file(place), attribute=attribute))
    if place.lower().endswith((".py", *_JAVASCRIPT_SUFFIXES)) or "/" in place or os.sep in place:
        return _hosted(target, Origin(_existing_file(place), attribute=attribute), spec)
    if not attribute and (entry := find_registered(target)):
        return _hosted(entry.name, Origin(module=entry.module, attribute=entry.attr), spec)
    if not all(part.isidentifier() for part in place.split(".")) or os.path.isfile(place):
        raise UsageError(f"{target!r} is not a subject. {_choices(place)}")
    launch = _hosted(target, Origin(module=place, attribute=attribute), spec)
    return replace(launch, if_not_found=lambda: _module_advice(place, launch.argv[0]))


def _is_npm_package(name: str, builtin: Builtin | None, spec: SubjectSpec) -> bool:
    """Where a name is a Python module too, it means that; unless --discover passes over the
    built-in adapter for it."""
    is_meant = not (spec.python or os.path.isfile(name) or (builtin and builtin.is_javascript))
    if not (is_meant and find_npm_package(name)):
        return False
    in_python = PathFinder.find_spec(name.partition(".")[0], [os.getcwd(), *sys.path])
    return not (in_python and in_python.origin) or bool(builtin and spec.discover)


def _module_advice(module: str, python: str) -> str:
    """A likely typo gets no install command: it would fetch a stranger's package."""
    if _suggestion(module) and "." not in module:
        return _choices(module)
    install = install_advice(module, "python", python)
    return f"{_choices(module)} If it is a library, try: {install}"


def _split(target: str) -> tuple[str, str | None]:
    """The file or module, and the function. A colon may also belong to a path."""
    place, colon, attribute = target.rpartition(":")
    if not colon or os.path.isfile(target) or target.lower().endswith(_SUFFIXES):
        return target, None
    if not all(part.replace("$", "_").isidentifier() for part in attribute.split(".")):
        raise UsageError(f"{target}: a function's name must follow the colon")
    return place.removesuffix(":"), attribute  # pytest users write two colons


def _existing_file(place: str) -> str:
    path = Path(os.path.abspath(os.path.expanduser(place)))
    if os.path.isdir(path):
        if (path / "__init__.py").is_file():
            return str(path / "__init__.py")
        if (path / "package.json").is_file():
            return str(path)
        raise UsageError(f"{place} is a folder, but no package; name a .py or .mjs file in it")
    if not os.path.isfile(path):
        neighbours = [file.name for file in path.parent.glob("*") if file.suffix in _SUFFIXES]
        hint = did_you_mean(path.name, neighbours) or " `rotcheck init` writes a starter adapter."
        raise UsageError(f"{place}: no such file.{hint}")
    if path.suffix.lower() not in _SUFFIXES:
        raise UsageError(f"{place} is not a .py, .mjs or .c file; to run a program, use --command")
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise UsageError(f"{place}: cannot read it: {error.strerror}") from None
    if b"\0" in start:
        raise UsageError(f"{place} is UTF-16 or binary, which cannot be run; save it as UTF-8")
    return str(path)


def _suggestion(word: str) -> str:
    names = [*(builtin.name for builtin in BUILTINS), *(entry.name for entry in registered())]
    return did_you_mean(word.lower(), names)


def _choices(word: str) -> str:
    return (
        f"{_suggestion(word)} Give an adapter's name (see `rotcheck adapters`), "
        "a source file, a module, an npm package or module:function; or a program with --command."
    ).lstrip()


def _builtin(builtin: Builtin, spec: SubjectSpec) -> Launch:
    origin = Origin(str(ADAPTERS_FOLDER / builtin.file), is_builtin=True)
    launch = _hosted(builtin.name, replace(origin, module=builtin.module), spec)
    if not builtin.is_javascript and find_npm_package(str(spec.target)):
        note = (
            f"this is the built-in {builtin.name} adapter; the npm package is {_NPM}{spec.target}"
        )
        return replace(launch, notes=(note,))
    if os.path.isfile(own := f"{spec.target}.py"):
        note = f"this is the built-in {builtin.name} adapter; to check your own file, say {own}"
        return replace(launch, notes=(note,))
    return launch


def _hosted(name: str, origin: Origin, spec: SubjectSpec, language: str | None = None) -> Launch:
    source = {"file": origin.file, "module": origin.module, "attribute": origin.attribute}
    argument = json.dumps(source | {"builtin": origin.is_builtin})
    file = origin.file or ""
    if (
        language == "javascript"
        or file.lower().endswith(_JAVASCRIPT_SUFFIXES)
        or os.path.isdir(file)
    ):
        if not (node := shutil.which("node")):
            raise SubjectError(
                f"{name} needs Node.js, but there is no `node` on the PATH. "
                "Install Node.js 20.6 or later."
            )
        # Only code given on the command line resolves packages from the current directory.
        worker = json.dumps((_WORKERS / "node.mjs").as_uri())
        start = f"(await import({worker})).serve((name) => import.meta.resolve(name))"
        options = ("--input-type=module", "--eval", start)
        return Launch(name, "javascript", (node, *options, argument), origin)
    argv = (_interpreter(spec.python), str(_WORKERS / "__main__.py"), argument)
    return Launch(name, "python", argv, origin, _ONE_THREAD)


def _interpreter(python: str | None) -> str:
    """`python` may also be a virtual environment's folder."""
    if python is None:
        return sys.executable
    path = os.path.expanduser(python)
    for candidate in (path, f"{path}/bin/python", f"{path}/Scripts/python.exe"):
        if found := shutil.which(candidate):
            return os.path.abspath(found)
    raise UsageError(f"--python {python}: no such program; give the path of a Python interpreter")
