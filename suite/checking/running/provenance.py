"""Says which rotcheck checked which source, run by what, with which options."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from ...base.version import own_version
from ...model.results import Provenance
from ..subjects.catalogue import ADAPTERS_FOLDER
from ..subjects.hosted import HostedSubject


def provenance_of(subject: HostedSubject, options: Mapping[str, object]) -> Provenance:
    runtimes = [link.runtime() for link in subject.links]
    files = {
        Path(os.path.abspath(x))
        for x in (*_named_files(subject), *(x for own in runtimes for x in own.sources))
    }
    own = sorted(
        x
        for x in files
        if os.path.isfile(x) and os.access(x, os.R_OK) and not x.is_relative_to(ADAPTERS_FOLDER)
    )
    return Provenance(
        own_version(),
        {str(file): _digest(file) for file in own},
        "; ".join(dict.fromkeys(x.description for x in runtimes if x.description)) or None,
        options,
    )


def _named_files(subject: HostedSubject) -> Iterator[str]:
    yield from (link.target.file for link in subject.links if link.target.file)
    yield from (function.span.file for function in subject.info.functions if function.span)


def _digest(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
