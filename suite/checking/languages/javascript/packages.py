"""Finds npm packages as Node.js does: from the current folder, or the nearest one above."""

import json
import os
import re
import shutil
from pathlib import Path

from ....base.errors import UsageError
from ....storage.files import MEBIBYTE, read_text
from ...plans.targets import SubjectSpec, Target
from ...subjects.link import excerpt
from .host import install_command

_PACKAGE_NAME = re.compile(r"(@[\w.-]+/)?\w[\w.-]*(?=/|$)")


class NpmPackages:
    def has(self, name: str) -> bool:
        return _manifest(name) is not None

    def entry_of(self, folder: Path) -> Path | None:
        return folder if (folder / "package.json").is_file() else None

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


def is_project(place: str) -> bool:
    return os.path.isdir(os.path.join(os.path.expanduser(place), "node_modules"))


def _manifest(specifier: str) -> Path | None:
    if not (name := _PACKAGE_NAME.match(specifier)):
        return None
    folders = (Path.cwd(), *Path.cwd().parents)
    files = (folder / "node_modules" / name[0] / "package.json" for folder in folders)
    return next(filter(os.path.isfile, files), None)
