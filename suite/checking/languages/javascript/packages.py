"""Finds npm packages as Node.js does: from the current folder, or the nearest one above."""

import json
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from ....base.errors import UsageError
from ....storage.files import MEBIBYTE, read_text
from ...plans.targets import SubjectSpec, Target
from ...subjects.link import excerpt
from .host import install_command

_PACKAGE_NAME = re.compile(r"(@[\w.-]+/)?\w[\w.-]*(?=/|$)")
_ENDINGS = ("", ".js", "/index.js")  # that Node.js tries for the main file
_SCRIPT = re.compile(r"(?<!\.d)\.[mc]?[jt]s$")


class NpmPackages:
    def has(self, name: str) -> bool:
        return _manifest(name) is not None

    def entry_of(self, folder: Path) -> Path | None:
        """A project whose entry is not built, or that has none, is no package."""
        try:
            manifest = json.loads(read_text(folder / "package.json", MEBIBYTE))
            entries = list(_texts([manifest.get("exports"), manifest.get("main", "index")]))
        except (UsageError, ValueError, AttributeError, RecursionError):
            return None
        names = (x + ending for x in entries for ending in _ENDINGS)
        is_built = any(_SCRIPT.search(x) and os.path.isfile(folder / x) for x in names)
        return folder if is_built else None

    def version(self, package: str) -> str | None:
        if not (manifest := _manifest(package)):
            return None
        try:
            return excerpt(json.loads(read_text(manifest, MEBIBYTE))["version"])
        except (UsageError, ValueError, LookupError, TypeError):
            return None

    def install_advice(self, package: str) -> list[str]:
        needs = [] if shutil.which("node") else ["Node.js"]
        return needs if self.version(package) else [*needs, install_command(package)]

    def installed_at(self, target: Target, place: str) -> tuple[SubjectSpec, str]:
        if not target.module:
            raise UsageError(f"this file imports the packages beside it; copy it to {place}")
        if not is_project(place):
            raise UsageError(f"{place} is not a folder with node_modules in it")
        return target.spec, os.path.expanduser(place)


def _texts(value: object) -> Iterator[str]:
    """Yield the texts in a JSON value, but for its keys."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts(part)


def is_project(place: str) -> bool:
    return os.path.isdir(os.path.join(os.path.expanduser(place), "node_modules"))


def _manifest(specifier: str) -> Path | None:
    if not (name := _PACKAGE_NAME.match(specifier)):
        return None
    folders = (Path.cwd(), *Path.cwd().parents)
    files = (folder / "node_modules" / name[0] / "package.json" for folder in folders)
    return next(filter(os.path.isfile, files), None)
