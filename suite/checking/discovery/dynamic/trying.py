"""Finds ways of calling by trying drafts once, and reading what they leave behind."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import cast

from ...subjects.naming import read_name
from ..model import Label, Nomination, Parameter, Refusal
from .drafting import Draft, Drafter, Task, arguments_of
from .library import Library
from .model import OUT, RESULT, SELF, SEQUENCE, Entry, Leaf, Script, Steps, Style
from .reading import Reader
from .recasting import Recast
from .variables import inlined, substitute, uses

_MOST_DRAFTS = 200
_LOOKED_AT_ONCE = (1, 7, 32)  # the first is often right, and a call may have to be compiled
_MOST_OUTPUT_CLASSES = 2
_OUR_ORDER = re.compile(r"\b((q_?)?w|(un)?hatted)\b")  # a scalar part by name; a twist's matrix


class Tries:
    """Those for one nomination, in one style and one recast."""

    def __init__(
        self, library: Library, nomination: Nomination, style: Style, recast: Recast
    ) -> None:
        self._library, self._syntax, self._style = library, library.syntax, style
        self._member, *self._partners = cast(Sequence[Entry], nomination.members)
        self._operation = operation = nomination.operation
        self._recast, self._own = recast, arguments_of(operation.parameters)
        self._variables = tuple(part for argument in self._own for part in argument.parts)
        self._carriers = library.carriers(style)
        self._reader = Reader(self._syntax, style, self._carriers)
        holders = [x for x in self._carriers if x.holds(recast.gives)][:_MOST_OUTPUT_CLASSES]
        blanks = list(filter(None, (library.instance(x.cls.path) for x in holders)))
        self._drafter = Drafter(self._syntax, style, self._carriers, blanks, library.labels)
        may_start_blank = operation.is_conversion or nomination.is_named
        self._task = Task(
            recast.arguments,
            recast.gives,
            operation.has_angles,
            blank=library.receiver(self._member) if may_start_blank else None,
            may_swap=nomination.may_swap,
            is_named=nomination.is_named,
        )
        self._answered: list[Draft] = []
        self._refused: list[Draft] = []
        self._mute: list[Draft] = []  # of those, the ones that ran and returned nothing

    def __iter__(self) -> Iterator[Script | Refusal]:
        member, task = self._member, self._task
        drafts = list(itertools.islice(self._drafter.drafts(member, task), _MOST_DRAFTS))
        if self._partners:
            yield from self._jointly(drafts)
            return
        if member.role in ("method", "property") and not self._drafter.has_receiver(member, task):
            yield Refusal(member.name, "no way was found to make the object that it belongs to")
        if any(map(self._asks_for_result, member.parameters)):
            flips = (x for draft in drafts for x in draft.flips())
            drafts = [*(x for x in flips if self._asks_for_result(x.flipped)), *drafts]
        yield from self._each(drafts)
        if not self._answered:  # a label that seems optional may be needed
            yield from self._each([x.with_label() for x in self._refused if x.optional_labels])
        if not self._answered and self._operation.gives is self._operation.parameters[0]:
            first = self._task.variables[0]
            yield from self._each([x for y in self._mute for x in y.in_place(first, self._syntax)])
        yield from self._each([x for y in self._answered if not y.flipped for x in y.flips()])

    def _asks_for_result(self, flag: Parameter | None) -> bool:
        """Whether it is off and named after the result, as in twist=False. Turned, it gives the
        library's own order, where the usual result may leave that to us."""
        if not flag or flag.default != self._syntax.false:
            return False
        return self._operation.result in read_name(flag.name).kinds

    def _each(self, drafts: Iterable[Draft]) -> Iterator[Script | Refusal]:
        for draft, seen in self._answers(iter(drafts)):
            if not isinstance(seen, str) and (scripts := self._read(draft, seen)):
                self._answered.append(draft)
                yield from scripts
            else:
                self._refused.append(draft)
                self._mute += [draft] * (seen == [])
                error = seen if isinstance(seen, str) else self._no_result(seen)
                yield Refusal(partial(self._shown, draft), error)

    def _answers(self, drafts: Iterator[Draft]) -> Iterator[tuple[Draft, list[Leaf] | str]]:
        """Each draft that takes a label keeps only the families for which it answers."""
        for size in itertools.chain(_LOOKED_AT_ONCE, itertools.repeat(_LOOKED_AT_ONCE[-1])):
            if not (chunk := list(itertools.islice(drafts, size))):
                return
            tries = [(x.steps(self._syntax), label) for x in chunk for label in probing(x.labels)]
            seen = iter(self._look(tries))
            for draft in chunk:
                own = {label: next(seen) for label in probing(draft.labels)}
                good = {label: x for label, x in own.items() if not isinstance(x, str)}
                families = {label.family for label in good if label}
                labels = tuple(label for label in draft.labels if label.family in families)
                best = max(good.values(), key=len) if good else next(iter(own.values()))
                yield replace(draft, labels=labels or draft.labels), best

    def _look(self, tries: Sequence[tuple[Steps, Label | None]]) -> list[list[Leaf] | str]:
        syntax, style, sources = self._syntax, self._style, []
        for steps, label in tries:
            body = syntax.body(steps, syntax.record([variable for variable, _ in reversed(steps)]))
            script = Script(body, parameters=self._variables, style=style)
            sources.append(syntax.draft(script, label.source if label else None))
        closed = [carrier.cls.type for carrier in self._carriers if carrier.cls.type]
        return self._library.scout.look(
            sources, self._operation.parameters, style, syntax.views, closed
        )

    def _read(self, draft: Draft, leaves: list[Leaf]) -> list[Script]:
        readings = self._reader.readings(leaves, self._recast.gives)
        readings = [reading for reading in readings if not draft.out or uses(reading, OUT)]
        readings = [substitute(self._recast.finish, {RESULT: reading}) for reading in readings]
        if readings and draft.out and draft.out[1] == self._syntax.growing:
            draft = replace(draft, out=(draft.out[0], self._own_blank(leaves) or draft.out[1]))
        changed = [self._variables[x.argument] for x in leaves if x.argument is not None]
        scripts = [self._script(draft.cleared(self._syntax), x, changed) for x in readings]
        # An object that is no carrier may list its numbers in any order.
        listings = [leaf.at for leaf in leaves if leaf.at.endswith("()")]
        return [
            replace(script, is_by_name=True) if any(x in reading for x in listings) else script
            for script, reading in zip(scripts, readings, strict=True)
        ]

    def _own_blank(self, leaves: list[Leaf]) -> str | None:
        """The library's own array of the length that it filled, which may be narrower than ours."""
        filled = next((leaf.shape for leaf in leaves if leaf.at == OUT), None)
        calls = self._library.blanks_near(self._member)
        seen = self._look([(((OUT, call),), None) for call in calls])
        shapes = [x[0].shape if x and not isinstance(x, str) else () for x in seen]
        return calls[shapes.index(filled)] if filled and filled in shapes else None

    def _script(self, draft: Draft, reading: str, changed: Sequence[str]) -> Script:
        """What it is meant to change is a copy: those variables, or the object that is read."""
        syntax, steps = self._syntax, draft.steps(self._syntax)
        arrays = [x.parts[0] for x in self._own if x.quantity.shapes[0]]
        copied = {RESULT: changed, SELF: arrays if uses(reading, SELF) else ()}
        copies = {
            k: {x: syntax.copied(x, self._style) for x in names} for k, names in copied.items()
        }
        steps = tuple((name, substitute(text, copies.get(name, {}))) for name, text in steps)
        is_narrow = self._style.is_narrow or any(packing.is_narrow for packing in draft.packings)
        readers = [x for x in self._carriers if x.read.replace(RESULT, "") in reading]
        packings = [*draft.packings, *(x.make for x in readers if x.read != RESULT)]
        plain_readings = RESULT, syntax.parts([f"{RESULT}[1]", f"{RESULT}[0]"])
        is_guess = bool(self._recast.remark)
        return Script(
            syntax.body(*inlined(steps, reading)),
            labels=draft.labels,
            labelled=self._script(draft.with_label(), reading, changed)
            if draft.optional_labels
            else None,
            is_batch=self._style.is_batch,
            is_direct=draft.is_direct and reading in plain_readings and not is_guess,
            is_guess=is_guess,
            is_by_name=_is_by_name(draft, "" if readers else reading),
            options=draft.option(syntax),
            remarks=(*draft.remarks, *filter(None, [self._recast.remark])),
            helpers=tuple(helper for packing in packings for helper in packing.helpers),
            parameters=(*self._variables, *[SEQUENCE] * bool(draft.labels)),
            style=replace(self._style, is_narrow=is_narrow),
        )

    def _jointly(self, drafts: Iterable[Draft]) -> Iterator[Script]:
        """Each member gives one part, and all get the argument in the same way."""
        syntax, style = self._syntax, self._style
        others = [list(self._drafter.drafts(partner, self._task)) for partner in self._partners]
        for draft in (draft for draft in drafts if not draft.out):
            alike = [
                [x for x in own if x.packings == draft.packings and not x.out] for own in others
            ]
            for rest in itertools.islice(itertools.product(*alike), 1):
                calls = [inlined(x.steps(syntax), RESULT)[1] for x in (draft, *rest)]
                steps = ((RESULT, syntax.parts(calls)),)
                (seen,) = self._look([(steps, None)])
                leaves = [] if isinstance(seen, str) else seen
                for reading in self._reader.readings(leaves, self._operation.gives):
                    body, variables = syntax.body(*inlined(steps, reading)), self._variables
                    yield Script(body, is_batch=style.is_batch, parameters=variables, style=style)

    def _shown(self, draft: Draft) -> str:
        """The call, without the names of modules."""
        call = inlined(draft.cleared(self._syntax).steps(self._syntax), RESULT)[1]
        return re.sub(rf"\b{self._library.scout.alias}\.(?:[a-z_]\w*\.)*(?=\w)", "", call)

    def _no_result(self, leaves: Sequence[Leaf]) -> str:
        first = next((leaf for leaf in leaves if leaf.at == RESULT), None)
        what = "an object" if first else "no numbers"
        what = f"shape {first.shape}" if first and first.shape is not None else what
        return f"returned {what}, in which no {self._operation.gives.noun} was found"


def probing(labels: Sequence[Label]) -> list[Label | None]:
    """One of each family, for the commonest sequence if it has that."""
    ranked = sorted(labels, key=lambda label: label.axes == "zyx")
    return [*{label.family: label for label in ranked}.values()] or [None]


def _is_by_name(draft: Draft, reading: str) -> bool:
    """Whether the order of some numbers is our choice: they have names, outside any carrier."""
    texts = [text for packing in draft.values if not packing.is_carried for text in packing.texts]
    names = [parameter.name for parameter in draft.given] if draft.given[3:] else []
    return any(map(_OUR_ORDER.search, [reading, *texts, *names]))
