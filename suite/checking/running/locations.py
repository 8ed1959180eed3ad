"""Finds where a function stands in the user's own code, for annotations and editors."""

import re
from dataclasses import replace
from pathlib import Path

from ...base.errors import UsageError
from ...model.results import FunctionReport
from ...storage.files import MEBIBYTE, read_text
from ..subjects.model import Origin, SubjectInfo

_MAX_BYTES = 4 * MEBIBYTE
_INSTALLED = {"site-packages", "dist-packages", "node_modules"}


def located(functions: tuple[FunctionReport, ...], info: SubjectInfo) -> tuple[FunctionReport, ...]:
    places = {}
    for function in info.functions:
        origin = function.origin or info.origin
        name = origin.attribute if origin.is_single and origin.attribute else function.name
        if origin.source and function.calls:  # the adapter is ours, so it is the call that counts
            name, origin = function.calls[0], _defining(origin, function.calls[0])
        if file := _own_file(origin):
            places[function.name] = str(file), _line(file, name.rpartition(".")[2])
    return tuple(
        replace(f, file=place[0], line=place[1]) if (place := places.get(f.name)) else f
        for f in functions
    )


def _defining(origin: Origin, path: str) -> Origin:
    """That of the innermost of the user's modules in a dotted path."""
    modules = (path.rsplit(".", n)[0] for n in range(1, path.count(".") + 1))
    inner = (replace(origin, file=None, module=module) for module in modules if "." in module)
    return next(filter(_own_file, inner), origin)


def _own_file(origin: Origin) -> Path | None:
    candidates = [Path(origin.file)] if origin.file else []
    if origin.module and origin.directory:
        for folder in (*origin.folders, origin.directory, f"{origin.directory}/src"):
            stem = Path(folder, *origin.module.split("."))
            candidates += [stem.with_suffix(".py"), stem / "__init__.py"]
    file = next(filter(Path.is_file, candidates), None)
    return None if origin.is_builtin or not file or _INSTALLED & set(file.parts) else file


def _line(file: Path, name: str) -> int:
    """Of the definition; or else of the first mention, such as an import; or else 1."""
    try:
        text = read_text(file, _MAX_BYTES, legacy_encoding="latin-1")
    except UsageError:
        return 1
    for pattern in (r"\b(?:def|class|function|const|let)[ \t]+{}\b", r"^[ \t]*{}\b", r"\b{}\b"):
        if match := re.search(pattern.format(re.escape(name)), text, re.MULTILINE):
            return text.count("\n", 0, match.start()) + 1
    return 1
