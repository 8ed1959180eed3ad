"""A language as the stages see it: the parts that it offers, put together."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from ..plans.adapters import Adapter
from ..plans.offers import Host, Packages, Planner
from ..plans.targets import Target
from ..subjects.link import Link


class Explorer(Planner, Protocol):
    """A planner that can also run what it has planned."""

    def link_to(self, adapter: Adapter) -> Link:
        """Return a link, not yet started, to a process that hosts the adapter."""

    def close(self) -> None:
        """End whatever it started for its trial calls."""


@dataclass(frozen=True, kw_only=True)
class Language:
    name: str
    suffixes: tuple[str, ...] = ()  # of its source files
    # Finds functions and classes in a source's text. The last group that takes part is the name.
    definition: re.Pattern[bytes] | None = None
    option: str | None = None  # the field of `SubjectSpec` that only it takes
    # Runs the code as it is. It gives None for code that can only be run through an adapter.
    host: Callable[[Target], Host | None]
    explorer: Callable[[Target, Link | None], Explorer] | None = None  # with the link to that host
    packages: Packages | None = None
    # Starters for adapters, by suffix; discovery writes the first kind. Then what they need beside.
    starters: Mapping[str, Path] = field(default_factory=dict)
    companions: tuple[Path, ...] = ()
