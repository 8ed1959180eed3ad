"""The list of named adapters. It reads metadata only, and imports no library."""

import json
from dataclasses import asdict, dataclass

from ..subjects.catalogue import BUILTINS, Builtin, find_builtin, registered
from .registry import REGISTERED_LANGUAGE, language_of


@dataclass(frozen=True)
class _NamedAdapter:
    name: str
    language: str
    builtin: bool
    package: str | None
    aliases: tuple[str, ...] = ()
    version: str | None = None  # None if it is not installed
    install: str | None = None  # None if there is nothing to install

    @property
    def state(self) -> str:
        if not self.builtin:
            return f"from {self.package} {self.version}"
        if not self.package:
            return "a document's methods; needs no library"
        version = self.version or "not installed"
        return f"{version}; needs: {self.install}" if self.install else version


def as_json() -> str:
    return json.dumps({"schema": 1, "adapters": list(map(asdict, _adapters()))}, indent=2) + "\n"


def as_text() -> str:
    adapters = _adapters()
    width = max(len(adapter.name) for adapter in adapters)
    lines = [f"{x.name:{width}}  {x.language:10}  {x.state}" for x in adapters]
    hint = "Check one with `rotcheck check NAME`, or start your own with `rotcheck init`."
    return "\n".join([*lines, "", hint, ""])


def _adapters() -> list[_NamedAdapter]:
    adapters, language = list(map(_builtin, BUILTINS)), REGISTERED_LANGUAGE.name
    for point in registered():
        if not find_builtin(point.name):  # a built-in name cannot be taken over
            package, version = (point.dist.name, point.dist.version) if point.dist else (None, None)
            adapters.append(_NamedAdapter(point.name, language, False, package, version=version))
    return adapters


def _builtin(builtin: Builtin) -> _NamedAdapter:
    language, package, version, install = language_of(builtin.file), builtin.package, None, None
    assert language and language.packages
    if package:
        version = language.packages.version(package)
        install = ", then ".join(language.packages.install_advice(package)) or None
    aliases = builtin.other_names
    return _NamedAdapter(builtin.name, language.name, True, package, aliases, version, install)
