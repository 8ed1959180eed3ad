"""Finds installed Python libraries, without importing any."""

import os
import sys
from dataclasses import replace
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

from ....base.errors import UsageError
from ...plans.targets import SubjectSpec, Target
from .host import find_interpreter, install_command


class PythonPackages:
    def has(self, name: str) -> bool:
        return _top_level(name) is not None

    def entry_of(self, folder: Path) -> Path | None:
        """A repository is no package, whatever lies at its top."""
        file = folder / "__init__.py"
        return file if file.is_file() and not (folder / ".git").exists() else None

    def version(self, package: str) -> str | None:
        from importlib import metadata

        try:
            return metadata.version(package)
        except metadata.PackageNotFoundError:
            return None

    def install_advice(self, package: str) -> list[str]:
        return [] if self.version(package) else [install_command(package, "python")]

    def installed_at(self, target: Target, place: str) -> tuple[SubjectSpec, str]:
        try:
            find_interpreter(place)
        except UsageError:
            raise UsageError(
                f"{place} is no Python interpreter or virtual environment. "
                "Install that release in one, and give its path"
            ) from None
        return replace(target.spec, python=place), os.curdir


def is_in_package(name: str) -> bool:
    """Return whether a dotted name starts with a package, as package.c may."""
    found = _top_level(name)
    return bool(found and found.submodule_search_locations)


def _top_level(name: str) -> ModuleSpec | None:
    found = PathFinder.find_spec(name.partition(".")[0], [os.getcwd(), *sys.path])
    return found if found and found.origin else None
