"""Finds ways of calling by trying drafts once, and reading what they leave behind."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import cast

from ....base.arrays import Floats
from ....base.errors import SubjectError
from ....model.operations import Operation
from ....model.quantities import Quantity
from ...subjects import open_written
from ...subjects.hosted import HostedSubject
from ...subjects.link import BrokenLinkError
from ...subjects.model import Reply, Subject
from ..labels import named_labels
from ..model import Adapter, Label, Nomination, Refusal, Survey, Way
from ..screening import is_container, may_instantiate
from .carriers import Carriers
from .drafting import Draft, Drafter, Task, arguments_of
from .model import (
    OUT,
    RESULT,
    SELF,
    SEQUENCE,
    Carrier,
    Entry,
    Leaf,
    Script,
    Steps,
    Style,
    inlined,
    substitute,
    uses,
)
from .reading import Reader
from .scout import Scout
from .syntax import Syntax

_MOST_DRAFTS = 200  # for one nomination, in one style
_LOOKED_AT_ONCE = (1, 7, 32)  # the first is often right, and a call may have to be compiled
_RESHAPING_LINES = 2  # that only add an axis to a single row, and take it off again
_PROBING_SEQUENCE = "zyx"
_BLANK_MAKER = re.compile(r"create|identity|zero")
_SCALAR_PART = re.compile(r"\b(q_?)?w\b")
_WRONG_WIDTH = re.compile(r"(?i)dtype|scalar type|double|float(32|64)")

_Seen = tuple[Draft, list[Leaf] | str]


class Dynamic:
    """The language of a subject that one of our workers hosts."""

    def __init__(
        self, subject: HostedSubject, syntax: Syntax, own: Sequence[Label], *, is_deep: bool
    ) -> None:
        """`own` are the labels that the subject declares."""
        self._subject, self._syntax, self._own_labels = subject, syntax, own
        self._is_deep = is_deep
        self.root: str = subject.hello["top"]  # with which every path starts
        attribute = subject.info.origin.attribute
        self.focus = attribute and f"{self.root}.{attribute}"  # the path that the user named
        self._origin = replace(subject.info.origin, alias=_alias(subject, syntax))
        self._scout = Scout(subject, self._origin.alias)
        self._entries: Sequence[Entry] = ()
        self._carriers: dict[Style, list[Carrier]] = {}
        self._member: object = None

    def survey(self, is_wanted: Callable[[str, str | None], bool]) -> Survey:
        try:
            survey = self._scout.survey(is_wanted, self.focus, is_deep=self._is_deep)
        except BrokenLinkError as error:
            name = self._subject.info.name
            raise SubjectError(
                f"cannot search {name}: while it was listed, it {error.fault.message}. "
                "Name one of its modules instead."
            ) from None
        self._entries = cast(Sequence[Entry], survey.members)
        own = [
            x
            for x in self._entries
            if not x.is_foreign or f"{x.path}.".startswith(f"{self.focus}.")
        ]
        return replace(survey, members=own)

    def prepare(self, nominations: Sequence[Nomination]) -> None:
        """Nothing is compiled."""

    def ways(self, nomination: Nomination, *, batch: bool) -> Iterator[Way | Refusal]:
        member = cast(Entry, nomination.members[0])
        styles = self._syntax.styles(member, batch=batch, is_named=nomination.is_named)
        for style in styles:
            self._carriers_in(style)
            if member is not self._member:
                self._member = member
                self._scout.begin()
            errors = []
            for item in self._ways_in(nomination, style):
                errors += [item.error] if isinstance(item, Refusal) else []
                yield item
            if style.arrays and not style.is_narrow and any(map(_WRONG_WIDTH.search, errors)):
                styles.insert(styles.index(style) + 1, replace(style, is_narrow=True))

    def run(self, way: Way, operation: Operation, label: Label | None, inputs: Floats) -> Reply:
        script = cast(Script, way)
        draft = self._syntax.draft(script, label.source if label else None)
        return self._scout.run(draft, operation.takes, operation.gives, script.style, inputs)

    def share_code(self, single: Way, batch: Way, nomination: Nomination, inputs: Floats) -> bool:
        def lines(script: Script) -> set[str]:
            labels = [label.source for label in script.labels if label.axes == _PROBING_SEQUENCE]
            draft = self._syntax.draft(script, next(iter(labels), None))
            takes, name = nomination.operation.takes, nomination.members[0].name
            return self._scout.lines(draft, script, takes, inputs, name)

        return len(lines(cast(Script, single)) - lines(cast(Script, batch))) <= _RESHAPING_LINES

    def write(self, adapter: Adapter, file: Path) -> str:
        return self._syntax.adapter(adapter, self._origin, self._scout.submodules, file)

    def host(self, adapter: Adapter) -> Subject:
        source = self._syntax.adapter(adapter, self._origin, self._scout.submodules, None)
        return open_written(self._subject, replace(self._origin, source=source), adapter.notes)

    def _carriers_in(self, style: Style) -> list[Carrier]:
        if style not in self._carriers:
            self._carriers[style] = Carriers(self._entries, self._scout, self._syntax, style).found
        return self._carriers[style]

    def _ways_in(self, nomination: Nomination, style: Style) -> Iterator[Way | Refusal]:
        member, *partners = cast(Sequence[Entry], nomination.members)
        operation = nomination.operation
        is_blank_fit = operation.is_conversion or nomination.is_named
        blank = self._instance(member.owner) if is_blank_fit else None
        task = Task(arguments_of(operation.takes), operation.gives, operation.has_angles, blank)
        task = replace(task, may_swap=nomination.may_swap, is_named=nomination.is_named)
        blanks = [self._instance(x.cls.path) or "" for x in self._holders(operation.gives, style)]
        drafter = Drafter(self._syntax, style, self._carriers[style], blanks, self._labels)
        drafts: Iterator[Draft] = itertools.islice(drafter.drafts(member, task), _MOST_DRAFTS)
        if partners:
            yield from self._joint_ways(drafts, partners, task, style)
            return
        if member.role in ("method", "property") and not drafter.has_receiver(member, task):
            yield Refusal(member.name, "no way was found to make the object that it belongs to")
        answered: list[Draft] = []
        refused: list[Draft] = []
        yield from self._tried(drafts, task, style, answered, refused)
        # A label that seems optional may be needed; and a flag may have to be turned.
        labelled = [draft.with_label() for draft in refused if draft.optional_labels]
        yield from self._tried(iter(labelled * (not answered)), task, style, answered, [])
        flipped = [flip for draft in answered for flip in draft.flips()]
        yield from self._tried(iter(flipped), task, style, [], [])

    def _tried(
        self,
        drafts: Iterator[Draft],
        task: Task,
        style: Style,
        answered: list[Draft],
        refused: list[Draft],
    ) -> Iterator[Way | Refusal]:
        """Each draft is added to one of the two lists."""
        assert task.gives
        for draft, seen in self._answers(drafts, task, style):
            ways = [] if isinstance(seen, str) else self._read(draft, seen, task, style)
            (answered if ways else refused).append(draft)
            error = seen if isinstance(seen, str) else _no_result(seen, task.gives)
            yield from ways
            if not ways:
                yield Refusal(self._shown(draft), error)

    def _answers(self, drafts: Iterator[Draft], task: Task, style: Style) -> Iterator[_Seen]:
        """Each draft that takes a label keeps only the families for which it answers."""
        for size in itertools.chain(_LOOKED_AT_ONCE, itertools.repeat(_LOOKED_AT_ONCE[-1])):
            if not (chunk := list(itertools.islice(drafts, size))):
                return
            tries = [(x, label) for x in chunk for label in _probing(x.labels)]
            seen = self._look([(x.steps(self._syntax), label) for x, label in tries], task, style)
            for draft in chunk:
                own = [
                    (label, x) for (by, label), x in zip(tries, seen, strict=True) if by is draft
                ]
                good = [(label, x) for label, x in own if not isinstance(x, str)]
                if not good:
                    yield draft, own[0][1]
                    continue
                families = {label.family for label, _ in good if label}
                labels = tuple(label for label in draft.labels if label.family in families)
                yield replace(draft, labels=labels), max((x for _, x in good), key=len)

    def _look(
        self, tries: Sequence[tuple[Steps, Label | None]], task: Task, style: Style
    ) -> list[list[Leaf] | str]:
        syntax, sources = self._syntax, []
        for steps, label in tries:
            body = syntax.body(steps, syntax.record([variable for variable, _ in reversed(steps)]))
            script = Script(body, parameters=task.variables, style=style)
            sources.append(syntax.draft(script, label.source if label else None))
        closed = [carrier.cls.type for carrier in self._carriers[style] if carrier.cls.type]
        takes = [argument.quantity for argument in task.arguments]
        return self._scout.look(sources, takes, style, syntax.views, closed)

    def _read(self, draft: Draft, leaves: list[Leaf], task: Task, style: Style) -> list[Way]:
        assert task.gives
        readings = Reader(self._syntax, style, self._carriers[style]).readings(leaves, task.gives)
        readings = [reading for reading in readings if not draft.out or uses(reading, OUT)]
        if readings and draft.out and draft.out[1] == self._syntax.growing:
            draft = replace(draft, out=(draft.out[0], self._own_blank(draft, leaves, task, style)))
        draft = self._cleared(draft)
        return [self._script(draft, reading, task, style) for reading in readings]

    def _cleared(self, draft: Draft) -> Draft:
        return replace(draft, out=draft.out and (draft.out[0], self._syntax.cleared(draft.out[1])))

    def _script(self, draft: Draft, reading: str, task: Task, style: Style) -> Script:
        labelled = draft.with_label() if draft.optional_labels else None
        steps = draft.steps(self._syntax)
        if uses(reading, SELF):  # it is meant to change its object, which may share our array
            arrays = [x.parts[0] for x in task.arguments if x.quantity.shapes[0]]
            copies = {name: self._syntax.copied(name, style) for name in arrays}
            steps = ((SELF, substitute(steps[0][1], copies)), *steps[1:])
        carriers = [x for x in self._carriers[style] if x.read.replace(RESULT, "") in reading]
        turned = self._syntax.parts([f"{RESULT}[1]", f"{RESULT}[0]"])
        packings = [*draft.packings, *(x.make for x in carriers if x.read != RESULT)]
        return Script(
            self._syntax.body(*inlined(steps, reading)),
            labels=draft.labels,
            labelled=self._script(labelled, reading, task, style) if labelled else None,
            is_batch=style.is_batch,
            is_direct=draft.is_direct and reading in (RESULT, turned),
            is_by_name=_is_by_name(draft, reading if not carriers else ""),
            options=draft.option(self._syntax),
            remarks=_remarks(draft),
            helpers=tuple(helper for packing in packings for helper in packing.helpers),
            parameters=(*task.variables, *[SEQUENCE] * bool(draft.labels)),
            style=style,
        )

    def _joint_ways(
        self, drafts: Iterable[Draft], partners: Sequence[Entry], task: Task, style: Style
    ) -> Iterator[Way]:
        """Each member gives one part, and all get the argument in the same way."""
        assert task.gives
        drafter = Drafter(self._syntax, style, self._carriers[style])
        others = [list(drafter.drafts(partner, task)) for partner in partners]
        for draft in drafts:
            alike = [[x for x in own if x.packings == draft.packings][:1] for own in others]
            for rest in itertools.product(*alike):
                calls = [inlined(x.steps(self._syntax), RESULT) for x in (draft, *rest)]
                steps = ((RESULT, self._syntax.parts([call for _, call in calls])),)
                (leaves,) = self._look([(steps, None)], task, style)
                if isinstance(leaves, str) or any(x.out for x in (draft, *rest)):
                    continue
                reader = Reader(self._syntax, style, self._carriers[style])
                for reading in reader.readings(leaves, task.gives):
                    body = self._syntax.body(*inlined(steps, reading))
                    yield Script(
                        body, is_batch=style.is_batch, parameters=task.variables, style=style
                    )

    def _own_blank(self, draft: Draft, leaves: list[Leaf], task: Task, style: Style) -> str:
        """The library's own array of the length that it filled, which may be narrower than ours."""
        assert draft.out
        filled = next((leaf.shape for leaf in leaves if leaf.at == OUT), None)
        makers = sorted(self._blank_makers, key=lambda x: x.owner != draft.member.owner)
        root = str(draft.member.owner).rpartition(".")[0]
        calls = [self._syntax.call(x, None, {}, []) for x in makers if x.path.startswith(root)]
        seen = self._look([(((OUT, call),), None) for call in calls], task, style)
        shapes = [x[0].shape if x and not isinstance(x, str) else () for x in seen]
        return calls[shapes.index(filled)] if filled and filled in shapes else draft.out[1]

    def _holders(self, quantity: Quantity, style: Style) -> list[Carrier]:
        return [carrier for carrier in self._carriers[style] if quantity.name in carrier.kinds][:2]

    def _instance(self, path: str | None) -> str | None:
        """One that is made without arguments, if we may make one."""
        cls = self._classes.get(path or "")
        is_chosen = f"{self.focus}.".startswith(f"{path}.")
        if cls and (is_chosen or may_instantiate(cls)):
            return self._syntax.call(cls, None, {}, [])
        return None

    def _shown(self, draft: Draft) -> str:
        """The call, without the names of modules."""
        call = inlined(self._cleared(draft).steps(self._syntax), RESULT)[1]
        return re.sub(rf"\b{self._origin.alias}\.(?:[a-z_]\w*\.)*(?=\w)", "", call)

    @cached_property
    def _classes(self) -> dict[str, Entry]:
        return {entry.path: entry for entry in self._entries if entry.role == "constructor"}

    @cached_property
    def _blank_makers(self) -> list[Entry]:
        functions = [x for x in self._entries if x.role == "function" and x.owner]
        own = [x for x in functions if is_container(str(x.owner).rpartition(".")[2])]
        return [entry for entry in own if _BLANK_MAKER.fullmatch(entry.name)]

    @cached_property
    def _labels(self) -> list[Label]:
        constants = [entry.access for entry in self._entries if entry.role == "constant"]
        return [*self._own_labels, *named_labels(constants)]


def _alias(subject: HostedSubject, syntax: Syntax) -> str:
    """The library's own name, if an adapter can call it that."""
    name = re.sub(r"\W", "_", subject.hello["top"].partition(".")[0], flags=re.ASCII).strip("_")
    is_taken = re.fullmatch(rf"\d.*|.?\d?|({'|'.join(syntax.reserved)})\d?", name)
    return "library" if is_taken else name


def _probing(labels: Sequence[Label]) -> list[Label | None]:
    """One of each family."""
    ranked = sorted(labels, key=lambda label: label.axes == _PROBING_SEQUENCE)
    return [*{label.family: label for label in ranked}.values()] or [None]


def _no_result(leaves: Sequence[Leaf], quantity: Quantity) -> str:
    first = next((leaf for leaf in leaves if leaf.at == RESULT), None)
    what = "an object" if first else "no numbers"
    what = f"shape {first.shape}" if first and first.shape is not None else what
    return f"returned {what}, in which no {quantity.noun} was found"


def _is_by_name(draft: Draft, reading: str) -> bool:
    """Whether a scalar part is a field or a parameter of its own, outside any carrier."""
    texts = [text for packing in draft.values if not packing.is_carried for text in packing.texts]
    return any(
        map(
            _SCALAR_PART.search,
            [reading, *texts, *(p.name for p in draft.given if draft.given[3:])],
        )
    )


def _remarks(draft: Draft) -> tuple[str, ...]:
    passed = {*draft.given, draft.flipped, *(draft.label_parameters if draft.labels else ())}
    unused = [p.name for p in draft.member.parameters if p not in passed and not p.keyword]
    defaults = f"with its default for {', '.join(unused)}" if unused else None
    return tuple(filter(None, (draft.remark, defaults)))
