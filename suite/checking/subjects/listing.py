"""The list of named adapters. It reads metadata only, and imports no library."""

import json
import shutil
from dataclasses import asdict, dataclass
from importlib import metadata

from ...base.errors import UsageError
from ...storage.files import MEBIBYTE, read_text
from .catalogue import BUILTINS, Builtin, find_builtin, find_npm_package, install_advice, registered
from .link import excerpt


@dataclass(frozen=True)
class _Entry:
    name: str
    language: str
    builtin: bool
    package: str | None
    aliases: tuple[str, ...]
    version: str | None  # None if it is not installed
    install: str | None  # None if there is nothing to install


def as_json() -> str:
    return json.dumps({"schema": 1, "adapters": list(map(asdict, _entries()))}, indent=2) + "\n"


def as_text() -> str:
    entries = _entries()
    width = max(len(entry.name) for entry in entries)
    lines = []
    for entry in entries:
        state = entry.version if entry.builtin else f"from {entry.package} {entry.version}"
        if entry.builtin and not entry.package:
            state = "a document's methods; needs no library"
        elif entry.install:
            state = f"{entry.version or 'not installed'}; needs: {entry.install}"
        lines.append(f"{entry.name:{width}}  {entry.language:10}  {state}")
    hint = "Check one with `rotcheck check NAME`, or start your own with `rotcheck init`."
    return "\n".join([*lines, "", hint, ""])


def _entries() -> list[_Entry]:
    entries = list(map(_builtin_entry, BUILTINS))
    for point in registered():
        if not find_builtin(point.name):  # a built-in name cannot be taken over
            package, version = (point.dist.name, point.dist.version) if point.dist else (None, None)
            entries.append(_Entry(point.name, "python", False, package, (), version, None))
    return entries


def _builtin_entry(builtin: Builtin) -> _Entry:
    if not builtin.package:
        return _Entry(builtin.name, builtin.language, True, None, builtin.other_names, None, None)
    is_python = builtin.language == "python"
    version = (_python_version if is_python else _npm_version)(builtin.package)
    needs = [] if is_python or shutil.which("node") else ["Node.js"]
    needs += [] if version else [install_advice(builtin.package, builtin.language, "python")]
    aliases = builtin.other_names
    install = ", then ".join(needs) or None
    return _Entry(builtin.name, builtin.language, True, builtin.package, aliases, version, install)


def _python_version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _npm_version(package: str) -> str | None:
    try:
        manifest = find_npm_package(package)
        return excerpt(json.loads(read_text(manifest, MEBIBYTE))["version"]) if manifest else None
    except (UsageError, ValueError, LookupError, TypeError):
        return None
