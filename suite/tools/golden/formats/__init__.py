"""Golden files. Each format is a module with `write` and `read`; the extension chooses it."""

import importlib
import re
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from ....base.errors import UsageError
from ....storage.writing import FileKind, atomic_writer
from ..contents import Golden, Recipe, Vectors
from .layout import Output
from .parsing import MAX_BYTES, to_golden

_MODULES = {
    ".json": "as_json",
    ".yaml": "as_yaml",
    ".yml": "as_yaml",
    ".csv": "as_csv",
    ".txt": "as_plain",
    ".npz": "as_npz",
    ".h": "as_header",
    ".hpp": "as_header",
}
# How the formats begin: with a comment, as a case file, as JSON, or as an archive with a header.
_BEGINNING = re.compile(
    rb"(#|/\*\s+\*) rotcheck golden vectors"
    rb'|schema: \d+\s(.*\s+){1,8}source: "rotcheck golden"'
    rb'|\{\s*"schema": \d+,\s*"operation": (.*\s+){1,10}"sha256": '
    rb'|PK(?s:.{28})header\.npy(?s:.*)"schema": (?s:.*)"sha256": '
)
_BEGINNING_BYTES = 4096


def write_golden(path: Path, recipe: Recipe, blocks: Iterable[Vectors], prefix: str) -> str:
    """Writes atomically, and returns the checksum. `prefix` begins the names in a C header."""
    module = _module(path)
    with atomic_writer(path) as file:
        return str(module.write(Output(file, recipe, prefix, path), blocks))


def files_of(path: Path) -> list[Path]:
    """All that a golden file of this name consists of."""
    companion = getattr(_module(path), "companion", None)
    return [path, companion(path)] if companion else [path]


def read_limit(path: Path) -> int:
    """The size in bytes up to which `read_golden` takes such a file."""
    return int(getattr(_module(path), "MAX_BYTES", MAX_BYTES))


def read_golden(path: Path) -> Golden:
    """The file as it stands: well formed, but not yet held against its checksum or the oracle."""
    return to_golden(str(path), *_module(path).read(path))


def _is_golden(path: Path) -> bool:
    """Return whether `rotcheck golden` wrote the file."""
    with path.open("rb") as file:
        if _BEGINNING.match(file.read(_BEGINNING_BYTES)):
            return True
    try:  # bare numbers are known only by the checksum in the file beside them
        return path.suffix.lower() == ".txt" and read_golden(path).is_intact
    except UsageError:
        return False


GOLDEN_FILE = FileKind("a file of golden vectors", _is_golden)


def _module(path: Path) -> ModuleType:
    if path.suffix.lower() not in _MODULES:
        raise UsageError(f"{path}: a golden file's name must end in one of {', '.join(_MODULES)}")
    return importlib.import_module(f".{_MODULES[path.suffix.lower()]}", __name__)
