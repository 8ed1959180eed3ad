"""What a survey found in a library that calls can be made with."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from ....model.quantities import VECTOR
from ..labels import named_labels
from ..model import AccidentError, Label
from ..screening import is_container, may_instantiate
from .carriers import Carriers
from .model import PARTS, RESULT, Carrier, Entry, Script, Style
from .scout import Scout
from .syntax import Syntax

_BLANK_MAKER = re.compile(r"create|identity|zero")


@dataclass
class Library:
    entries: Sequence[Entry]
    scout: Scout
    syntax: Syntax
    focus: str | None  # the path that the user named
    declared: Sequence[Label]  # as its EULER_SEQUENCES
    _carriers: dict[Style, list[Carrier]] = field(default_factory=dict)
    _instances: dict[str | None, str | None] = field(default_factory=dict)

    def carriers(self, style: Style) -> list[Carrier]:
        if style not in self._carriers:
            self._carriers[style] = Carriers(self.entries, self.scout, self.syntax, style).found
        return self._carriers[style]

    def instance(self, path: str | None) -> str | None:
        """One that is made without arguments, if we may make one, and can."""
        if path not in self._instances:
            cls = self._classes.get(path or "")
            is_chosen = f"{self.focus}.".startswith(f"{path}.")
            self._instances[path] = (
                self._made(cls) if cls and (is_chosen or may_instantiate(cls)) else None
            )
        return self._instances[path]

    def _made(self, cls: Entry) -> str | None:
        call = self.syntax.call(cls, None, {}, [])
        body = self.syntax.body(((RESULT, call),), self.syntax.record([]))
        draft = self.syntax.draft(Script(body, parameters=PARTS[:1]), None)
        self.scout.turn_to(cls)
        with suppress(AccidentError):
            (seen,) = self.scout.look([draft], [VECTOR], Style(), ())
            return None if isinstance(seen, str) else call
        return None

    def receiver(self, member: Entry) -> str | None:
        """An object to call it on, which holds no rotation. No other class's code is run for it."""
        cls = self._classes.get(member.owner or "")
        bare = f"object.__new__({cls.access})" if cls and member.is_stateless else None
        return self.instance(member.owner) or bare

    def blanks_near(self, member: Entry) -> list[str]:
        """Calls that make the library's own arrays, those of the member's namespace first."""
        root = str(member.owner).rpartition(".")[0]
        makers = [maker for maker in self._blank_makers if maker.path.startswith(root)]
        makers.sort(key=lambda maker: maker.owner != member.owner)
        return [self.syntax.call(maker, None, {}, []) for maker in makers]

    @cached_property
    def labels(self) -> list[Label]:
        constants = [entry.access for entry in self.entries if entry.role == "constant"]
        return [*self.declared, *named_labels(constants)]

    @cached_property
    def _classes(self) -> dict[str, Entry]:
        return {entry.path: entry for entry in self.entries if entry.role == "constructor"}

    @cached_property
    def _blank_makers(self) -> list[Entry]:
        functions = [x for x in self.entries if x.role == "function" and x.owner]
        own = [x for x in functions if is_container(str(x.owner).rpartition(".")[2])]
        return [entry for entry in own if _BLANK_MAKER.fullmatch(entry.name)]
