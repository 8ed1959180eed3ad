"""Cases: the built-in library, and users' own files."""

import json
import os
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from .... import cases as library
from ...base.errors import UsageError
from ..yaml_files import Document, load_yaml, parse_yaml
from .case import Case
from .reading import CaseRecord

__all__ = ["LIBRARY", "Case", "builtin_cases", "load_cases"]

LIBRARY = Path(library.__file__).parent
_SUFFIXES = (".yaml", ".yml")


@cache
def builtin_cases() -> tuple[Case, ...]:
    """The library that ships with rotcheck. Every check loads it, so it is not validated here."""
    documents = (parse_yaml(file.read_text("utf-8"), file) for file in _files([LIBRARY]))
    return tuple(entry.case() for document in documents for entry in _entries(document))


def load_cases(paths: Iterable[Path | str]) -> tuple[Case, ...]:
    """The cases in these files and folders, each held against the oracle. Raises `UsageError`."""
    from .validation import validate

    schema = json.loads((LIBRARY / "schema.json").read_text(encoding="utf-8"))
    cases: dict[str, Case] = {}
    for file in _files(map(Path, paths)):
        for entry in _entries(load_yaml(file, schema)):
            case = entry.case()
            if first := cases.get(case.id):
                raise entry.error("id", f"this id is already used at {first.file}:{first.line}")
            validate(case, entry)
            cases[case.id] = case
    return tuple(cases.values())


def _entries(document: Document) -> Iterator[CaseRecord]:
    return (CaseRecord(document, index) for index in range(len(document.data["cases"])))


def _files(paths: Iterable[Path]) -> list[Path]:
    """Each file once, however often it is named."""
    files = [file for path in paths for file in (_search(path) if path.is_dir() else [path])]
    return list({os.path.realpath(file): file for file in files}.values())


def _search(folder: Path) -> list[Path]:
    files = [
        file
        for file in sorted(folder.rglob("*"))
        if file.suffix.lower() in _SUFFIXES
        and not file.is_dir()
        and not any(part.startswith(".") for part in file.relative_to(folder).parts)
    ]
    if not files:
        raise UsageError(f"{folder}: this folder holds no .yaml or .yml file")
    return files
