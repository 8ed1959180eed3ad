"""Finds where each function stands for the reader, and in the user's own code for annotations."""

import re
from dataclasses import replace
from pathlib import Path

from ...base.errors import UsageError
from ...model.results import FunctionReport, Line
from ...storage.files import MEBIBYTE, is_installed, read_text
from ..plans.functions import FunctionInfo
from ..subjects.catalogue import ADAPTERS_FOLDER
from ..subjects.hosted import HostedSubject

_MAX_BYTES = 4 * MEBIBYTE


def located(
    reports: tuple[FunctionReport, ...], subject: HostedSubject
) -> tuple[FunctionReport, ...]:
    functions = {function.name: function for function in subject.info.functions}
    places = {name: _place(functions[name], subject) for name in {x.name for x in reports}}

    def locate(report: FunctionReport) -> FunctionReport:
        span, (file, line) = functions[report.name].span, places[report.name]
        is_ours = span and Path(span.file).is_relative_to(ADAPTERS_FOLDER)
        definition = Line(span.file, span.first) if span and not is_ours else None
        if file and line and not definition:
            definition = Line(file, line)
        return replace(report, file=file, line=line, definition=definition)

    return tuple(map(locate, reports))


def _place(function: FunctionInfo, subject: HostedSubject) -> tuple[str | None, int | None]:
    """Return the function's definition; or else where the user's file takes it from elsewhere."""
    link, span = subject.links[function.unit], function.span
    if link.target.is_builtin:
        return None, None
    if span and not is_installed(Path(span.file)):
        return span.file, span.first
    file = link.target.file
    if not file or is_installed(Path(file)) or not Path(file).is_file():
        return None, None
    name = function.calls[0] if link.adapter else function.name
    return file, _first_mention(Path(file), name.rpartition(".")[2])


def _first_mention(file: Path, name: str) -> int:
    try:
        text = read_text(file, _MAX_BYTES, legacy_encoding="latin-1")
    except UsageError:
        return 1
    match = re.search(rf"\b{re.escape(name)}\b", text)
    return text.count("\n", 0, match.start()) + 1 if match else 1
