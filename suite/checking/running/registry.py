"""The languages, and which of them the user's words for a subject mean."""

import codecs
import math
import os
import re
from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...base.errors import UsageError, did_you_mean
from ...model.operations import OPERATIONS
from ...storage.files import MEBIBYTE
from ..discovery.language import Language
from ..discovery.loading import Unit
from ..discovery.skimming import defines_rotation_code
from ..languages import c, command, javascript, python
from ..languages.javascript.packages import NpmPackages, is_project
from ..languages.python.formulas import NUMPY_SYNTAX
from ..languages.python.in_process import InProcessLink
from ..languages.python.packages import PythonPackages, is_in_package
from ..plans.targets import SubjectSpec, Target
from ..subjects.catalogue import (
    ADAPTERS_FOLDER,
    Builtin,
    find_builtin,
    find_registered,
    subject_advice,
)

LANGUAGES = (python.LANGUAGE, javascript.LANGUAGE, c.LANGUAGE)
REGISTERED_LANGUAGE = python.LANGUAGE  # that of the adapters which other packages register
ARRAY_SYNTAX = NUMPY_SYNTAX  # in which `translate` prints its formulas
# The options that only one language takes, with what they are for.
_OPTIONS = {"python": "Python subjects", "cflags": "C and C++ files"}
# A setting that only an adapter has.
_SETTING = re.compile(
    rb"""(?m)(^(export (const|let) )?|["'])(CONVENTIONS|EULER_SEQUENCES|UNCHECKED)["']? *[:=]"""
)
_SKIMMED_BYTES = 4 * MEBIBYTE


def language_of(file: str) -> Language | None:
    return next((x for x in LANGUAGES if file.lower().endswith(x.suffixes)), None)


def resolve(spec: SubjectSpec) -> tuple[Language, Target]:
    """Work out what the words mean. Nothing is started or compiled."""
    if not (math.isfinite(spec.timeout) and spec.timeout > 0):
        raise UsageError(f"--timeout must be a positive number of seconds, not {spec.timeout}")
    if (spec.target is None) == (spec.command is None):
        raise UsageError(
            "give either a subject (an adapter's name, a file, a module or module:function) "
            "or --command, not both or neither"
        )
    if spec.command is None:
        language, target = _named(str(spec.target), spec)
    else:
        language, target = command.LANGUAGE, Target(spec.command, spec)
    for option, purpose in _OPTIONS.items():
        if getattr(spec, option) and option != language.option:
            raise UsageError(f"--{option} is for {purpose}; leave it out for {target.name}")
    return language, target


def units_of(spec: SubjectSpec) -> list[SubjectSpec] | None:
    """Return the files of rotation code in a source tree; None if the subject is no tree.

    A package's folder is none, unless it holds rotation code in another language too.
    """
    words = os.path.expanduser(spec.target or "")
    if spec.tree or not os.path.isdir(words):
        return None
    root = Path(os.path.abspath(words))
    owner = next((x for x in LANGUAGES if x.packages and x.packages.entry_of(root)), None)
    is_name = words.strip(".") and not _is_path(words)
    if is_name and (owner or _is_library(words)):
        return None
    found = _rotation_files(root)
    if owner and all(language is owner for language in found.values()):
        return None
    if spec.operation:
        raise UsageError("--as is for one function, such as FILE:FUNCTION")
    units = []
    for file, language in found.items():
        unused: dict[str, Any] = {option: None for option in _OPTIONS if option != language.option}
        units.append(replace(spec, target=file, tree=str(root), discover=True, **unused))
    return units


def _is_library(name: str) -> bool:
    return bool(find_builtin(name) or PythonPackages().has(name) or NpmPackages().has(name))


def _rotation_files(root: Path) -> dict[str, Language]:
    """Return them with their languages. Adapters call the others, and are left out."""
    from ...storage.source_trees import source_files

    found = {}
    for file in source_files(root, tuple(x for own in LANGUAGES for x in own.suffixes)):
        language = language_of(file)
        assert language
        try:
            text = _start_of(Path(file))
        except OSError:  # loading it will say why
            found[file] = language
            continue
        if defines_rotation_code(text, language) and not _is_adapter(text):
            found[file] = language
    return dict(sorted(found.items()))


def _start_of(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(_SKIMMED_BYTES).removeprefix(codecs.BOM_UTF8)


def _names_operation(text: bytes) -> bool:
    words = (word.decode().partition("__")[0] for word in re.findall(rb"\w+", text))
    return any(word in OPERATIONS for word in words)


def _is_adapter(text: bytes) -> bool:
    return bool(_SETTING.search(text)) and _names_operation(text)


def in_process(subject: object, operation: str | None) -> Unit | SubjectSpec:
    """Return the unit for an object; or, for a library that has to be searched, its name."""
    link = InProcessLink(subject, operation)
    unit = Unit(python.LANGUAGE, link.target, link)
    if link.importable_name and not (operation or unit.can_be_called_as_it_is):
        return SubjectSpec(link.importable_name)
    return unit


def installed_at(spec: SubjectSpec, place: str) -> tuple[SubjectSpec, str]:
    """Return the subject as it is installed at a place, and the folder to run it in."""
    is_package = is_project(place) and not os.path.isfile(str(spec.target))
    with chdir(os.path.expanduser(place) if is_package else os.curdir):
        language, target = resolve(spec)
    if not language.packages:
        raise UsageError(f"this file is not installed anywhere; copy it to {place}")
    return language.packages.installed_at(target, place)


def _named(words: str, spec: SubjectSpec) -> tuple[Language, Target]:
    name = words.removeprefix(javascript.PREFIX)
    place, attribute = _split(name)
    builtin = None if os.path.isfile(words) else find_builtin(words)
    module = Target(name, spec, module=place, attribute=attribute)
    if name != words or _is_npm_package(place, builtin, spec):
        return javascript.LANGUAGE, module
    if builtin:
        return _builtin(builtin, spec)
    is_folder = NpmPackages().entry_of(Path(place)) and not PythonPackages().has(place)
    if _is_path(place) or is_folder or not place.strip("."):
        return _source(place, Target(name, spec, attribute=attribute))
    if not attribute and (entry := find_registered(name)):
        target = Target(entry.name, spec, module=entry.module, attribute=entry.attr)
        return REGISTERED_LANGUAGE, replace(target, is_adapter=not spec.discover)
    if not all(part.isidentifier() for part in place.split(".")) or os.path.isfile(place):
        raise UsageError(f"{words!r} is not a subject. {subject_advice(place)}")
    return python.LANGUAGE, module


def _split(words: str) -> tuple[str, str | None]:
    """Return the file or module, and the function. A colon may also belong to a path."""
    place, colon, attribute = words.rpartition(":")
    if not colon or os.path.isfile(words) or language_of(words):
        return words, None
    if not all(part.replace("$", "_").isidentifier() for part in attribute.split(".")):
        raise UsageError(f"{words}: a function's name must follow the colon")
    return place.removesuffix(":"), attribute  # pytest users write two colons


def _is_npm_package(name: str, builtin: Builtin | None, spec: SubjectSpec) -> bool:
    """Return whether a name means one. Where it is a Python module too, it means that, unless
    --discover passes over the built-in adapter for it."""
    has_own_adapter = builtin and language_of(builtin.file) is javascript.LANGUAGE
    if spec.python or has_own_adapter or os.path.isfile(name) or not NpmPackages().has(name):
        return False
    return not PythonPackages().has(name) or bool(builtin and spec.discover)


def _is_path(place: str) -> bool:
    """Return whether it is no module's name, although that may look like a file's: package.c."""
    if "/" in place or os.sep in place:
        return True
    if language_of(place) is c.LANGUAGE:
        return os.path.exists(place) or not is_in_package(place)
    return language_of(place) is not None


def _builtin(builtin: Builtin, spec: SubjectSpec) -> tuple[Language, Target]:
    language, own_file = language_of(builtin.file), f"{spec.target}.py"
    assert language
    target = Target(builtin.name, spec, module=builtin.module)
    if builtin.module and spec.discover:
        return language, target
    note = f"this is the built-in {builtin.name} adapter"
    if language is python.LANGUAGE and NpmPackages().has(str(spec.target)):
        target = replace(
            target, notes=(f"{note}; the npm package is {javascript.PREFIX}{spec.target}",)
        )
    elif os.path.isfile(own_file):
        target = replace(target, notes=(f"{note}; to check your own file, say {own_file}",))
    file = str(ADAPTERS_FOLDER / builtin.file)
    return language, replace(target, file=file, is_builtin=True, is_adapter=True)


def _source(place: str, target: Target) -> tuple[Language, Target]:
    """Resolve a source file, or the folder of a package."""
    path = Path(os.path.abspath(os.path.expanduser(place)))
    if os.path.isdir(path):
        for owner in LANGUAGES:
            if entry := owner.packages and owner.packages.entry_of(path):
                return owner, replace(target, file=str(entry))
        raise UsageError(f"{place} is a folder, but no package; name a file in it")
    if not os.path.isfile(path):
        neighbours = [file.name for file in path.parent.glob("*") if language_of(file.name)]
        hint = did_you_mean(path.name, neighbours) or " `rotcheck init` writes a starter adapter."
        raise UsageError(f"{place}: no such file.{hint}")
    if not (language := language_of(path.name)):
        raise UsageError(f"{place} is not a .py, .mjs or .c file; to run a program, use --command")
    try:
        start = _start_of(path)
    except OSError as error:
        raise UsageError(f"{place}: cannot read it: {error.strerror}") from None
    if b"\0" in start[:4]:
        raise UsageError(f"{place} is UTF-16 or binary, which cannot be run; save it as UTF-8")
    is_whole = not (target.attribute or target.spec.discover)
    return language, replace(
        target,
        file=str(path),
        is_adapter=is_whole and _is_adapter(start),
        defines_nothing=not (language.definition and language.definition.search(start)),
        may_be_adapter=_names_operation(start) and not target.spec.tree,
    )
