"""Discovery's view of a subject that one of our workers hosts."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import cast

from ....base.arrays import Floats
from ....base.errors import SubjectError
from ....model.operations import Operation
from ...subjects import open_written
from ...subjects.hosted import HostedSubject
from ...subjects.link import BrokenLinkError
from ...subjects.model import Reply, Subject
from ..model import Adapter, Label, Nomination, Refusal, Survey, Way
from .library import Library
from .model import Entry, Script, Style
from .recasting import recasts
from .scout import Scout
from .syntax import Syntax
from .trying import Tries, probing

_RESHAPING_LINES = 2  # that only add an axis to a single row, and take it off again
_TRACED_ROWS = 8  # single ones, whose calls are slow when traced
_WRONG_WIDTH = re.compile(r"(?i)dtype|scalar type|double|float(32|64)")


class Dynamic:
    def __init__(
        self, subject: HostedSubject, syntax: Syntax, declared: Sequence[Label], *, is_deep: bool
    ) -> None:
        self._subject, self._syntax, self._is_deep = subject, syntax, is_deep
        self.root: str = subject.hello["top"]  # with which every path starts
        attribute = subject.info.origin.attribute
        self.focus = attribute and f"{self.root}.{attribute}"  # the path that the user named
        self._origin = replace(subject.info.origin, alias=_alias(self.root, syntax))
        self._scout = Scout(subject, self._origin.alias)
        self._library = Library((), self._scout, syntax, self.focus, declared)

    def survey(self, is_wanted: Callable[[str, str | None], bool]) -> Survey:
        try:
            survey = self._scout.survey(is_wanted, self.focus, is_deep=self._is_deep)
        except BrokenLinkError as error:
            name = self._subject.info.name
            raise SubjectError(
                f"cannot search {name}: while it was listed, it {error.fault.message}. "
                "Name one of its modules instead."
            ) from None
        entries = self._library.entries = cast(Sequence[Entry], survey.members)
        chosen = f"{self.focus}."
        own = [x for x in entries if not x.is_foreign or f"{x.path}.".startswith(chosen)]
        return replace(survey, members=own)

    def prepare(self, nominations: Sequence[Nomination]) -> None:
        """Nothing is compiled."""

    def ways(self, nomination: Nomination, *, batch: bool) -> Iterator[Way | Refusal]:
        member = cast(Entry, nomination.members[0])
        styles = self._syntax.styles(member, batch=batch, is_named=nomination.is_named)
        for style in styles:
            errors = []
            for item in self._ways_in(style, nomination):
                errors += [item.error] if isinstance(item, Refusal) else []
                yield item
            if style.arrays and not style.is_narrow and any(map(_WRONG_WIDTH.search, errors)):
                styles.insert(styles.index(style) + 1, replace(style, is_narrow=True))

    def _ways_in(self, style: Style, nomination: Nomination) -> Iterator[Way | Refusal]:
        """A guess that comes to nothing explains nothing."""
        for recast in recasts(nomination, self._syntax, style):
            tries = Tries(self._library, nomination, style, recast)
            self._scout.turn_to(cast(Entry, nomination.members[0]))
            yield from (x for x in tries if isinstance(x, Way) or not recast.remark)

    def run(self, way: Way, operation: Operation, label: Label | None, inputs: Floats) -> Reply:
        script = cast(Script, way)
        draft = self._syntax.draft(script, label.source if label else None)
        return self._scout.run(draft, operation.parameters, operation.gives, script.style, inputs)

    def share_code(self, single: Way, batch: Way, nomination: Nomination, inputs: Floats) -> bool:
        def lines(script: Script) -> set[str]:
            label = probing(script.labels)[0]
            draft = self._syntax.draft(script, label.source if label else None)
            takes, name = nomination.operation.parameters, nomination.members[0].name
            rows = inputs if script.is_batch else inputs[:_TRACED_ROWS]
            return self._scout.lines(draft, takes, script.style, rows, name)

        return len(lines(cast(Script, single)) - lines(cast(Script, batch))) <= _RESHAPING_LINES

    def write(self, adapter: Adapter, file: Path) -> str:
        return self._syntax.adapter(adapter, self._origin, self._scout.submodules, file)

    def host(self, adapter: Adapter) -> Subject:
        source = self._syntax.adapter(adapter, self._origin, self._scout.submodules, None)
        return open_written(self._subject, replace(self._origin, source=source), adapter.notes)


def _alias(root: str, syntax: Syntax) -> str:
    """The library's own name, if an adapter can call it that."""
    name = re.sub(r"\W", "_", root.partition(".")[0], flags=re.ASCII).strip("_")
    is_taken = re.fullmatch(rf"\d.*|.?\d?|({'|'.join(syntax.reserved)})\d?", name)
    return "library" if is_taken else name
