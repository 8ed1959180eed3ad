"""Finds how to get numbers into the library's own classes, and the same numbers out again."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....model.quantities import VECTOR, Quantity
from ....model.representations import KINDS, POSES, REPRESENTATIONS
from ....model.widths import FLOAT32, FLOAT64
from ...subjects.naming import read_name
from ..model import AccidentError
from ..screening import is_container, is_rotation_class
from .drafting import Argument, Draft, Drafter, Task, is_slot
from .model import PARTS, RESULT, Carrier, Entry, Packing, Script, Style
from .reading import Reader
from .scout import Scout, sample_rows
from .syntax import Syntax
from .variables import inlined

_AMBIGUOUS_BATCHES = (1, 3, 4)  # a class may take these for one vector, quaternion or matrix
_FILLING = re.compile(r"(?i)(set|from|create)_?(from)?_?(array|values|list|coeffs|numpy|elements)?")


class Carriers:
    """Those of one library, in one style."""

    def __init__(
        self, entries: Sequence[Entry], scout: Scout, syntax: Syntax, style: Style
    ) -> None:
        self._entries, self._scout, self._syntax, self._style = entries, scout, syntax, style
        self.found: list[Carrier] = []
        classes = [
            x for x in entries if x.role == "constructor" and any(map(is_container, x.titles))
        ]
        unique = {cls.identity: cls for cls in reversed(classes)}.values()
        waiting = [x for x in classes if x in unique and style.arrays in (None, *x.arrays)]
        for _ in range(2):  # a class may be made from another
            for cls in list(waiting):
                scout.turn_to(cls)
                with suppress(AccidentError):
                    if not (carrier := next(self._carriers(cls), None)):
                        continue
                    self.found.append(carrier)
                waiting.remove(cls)

    def _carriers(self, cls: Entry) -> Iterator[Carrier]:
        members = [entry for entry in self._entries if entry.owner == cls.path]
        fillers = [member for member in members if _FILLING.fullmatch(member.name)]
        for quantity, kinds in _contents(cls):
            own = [member for member in members if _is_just(member, quantity)]
            factories = [member for member in own if read_name(member.name).has("from")]
            views = [x.name for x in own if x not in factories and x.role != "function"]
            for maker in (cls, *fillers, *factories):
                for make, read in self._round_trips(cls, maker, quantity, views):
                    used = [x.path for x in own if re.search(rf"\.{x.name}\b", read)]
                    helpers = (*make.helpers, *[maker.path] * (maker is not cls), *used)
                    yield Carrier(
                        cls, quantity, kinds, replace(make, helpers=helpers, is_carried=True), read
                    )

    def _round_trips(
        self, cls: Entry, maker: Entry, quantity: Quantity, views: list[str]
    ) -> Iterator[tuple[Packing, str]]:
        syntax, style = self._syntax, self._style
        argument = Argument(quantity, PARTS[: len(quantity.shapes)])
        has_angles = (
            quantity.name in REPRESENTATIONS and REPRESENTATIONS[quantity.name].formulas()[0]
        )
        task = Task((argument,), None, bool(has_angles), syntax.call(cls, None, {}, []))
        slots = sum(map(is_slot, maker.parameters))
        inner = [carrier for carrier in self.found if not carrier.kinds[1:]]
        for draft in Drafter(syntax, style, inner).drafts(maker, task):
            # What has a parameter for each number may well store a whole array as the first.
            if draft.labels or len(draft.given) < quantity.size <= slots:
                continue
            made = self._expression(draft := draft.unchecking(syntax))
            looked = syntax.draft(self._script(task, made, syntax.record([RESULT])), None)
            (leaves,) = self._scout.look([looked], [quantity], style, [*views, *syntax.views])
            if isinstance(leaves, str) or not leaves or cls.type not in leaves[0].types:
                continue
            for read in Reader(syntax, style).readings(leaves, quantity):
                error = self._error(self._script(task, made, read), quantity)
                if error <= FLOAT32.right:
                    labelled = draft.optional_labels and (self._expression(draft.with_label()),)
                    helpers = tuple(x for packing in draft.packings for x in packing.helpers)
                    make = Packing((made,), labelled=labelled or None, helpers=helpers)
                    yield replace(make, is_narrow=error > FLOAT64.right), read

    def _expression(self, draft: Draft) -> str:
        return inlined(draft.steps(self._syntax), RESULT)[1]

    def _script(self, task: Task, made: str, result: str) -> Script:
        body = self._syntax.body(((RESULT, made),), result)
        return Script(body, parameters=task.variables, style=self._style)

    def _error(self, script: Script, quantity: Quantity) -> float:
        """Of the numbers that come back; NaN if none do."""
        inputs, draft = sample_rows([quantity], self._style), self._syntax.draft(script, None)
        sizes = _AMBIGUOUS_BATCHES if self._style.is_batch and not self._style.arrays else ()
        batches = (inputs[:size] for size in (None, *sizes))
        replies = (self._scout.run(draft, [quantity], quantity, self._style, x) for x in batches)
        return float(np.max([np.abs(reply.outputs - inputs[0]).max() for reply in replies]))


def _contents(cls: Entry) -> Iterator[tuple[Quantity, tuple[str, ...]]]:
    """What a class may hold, each with the names of all that it could then hold as well."""
    names = list(map(read_name, cls.titles))
    if not any(map(is_rotation_class, cls.titles)) and any(name.has("vector") for name in names):
        size = int(next(iter(re.findall(r"[2-4](?!\d)", cls.name)), VECTOR.size))
        held = [x for x in (VECTOR, *REPRESENTATIONS.values()) if x.shapes == ((size,),)]
        yield from ((quantity, tuple(x.name for x in held)) for quantity in held[:1])
        return
    is_open = any(name.has("rotation") for name in names)
    kinds = [kind for name in names for kind in name.kinds]
    # The first parameter may name it, or the first three together: roll, pitch, yaw.
    starts = ("_".join(x.name for x in cls.parameters[:count]) for count in (1, 3))
    first = [kind for start in starts for kind in read_name(start).kinds]
    if kinds and POSES.keys() >= set(kinds):  # SE3 names its twists too, but holds none
        kinds = [kind for kind in kinds if POSES[kind].holds_translation] or kinds
        kinds.sort(key=lambda kind: kind not in first)
    elif is_open:
        usual = [kind for kind, held in REPRESENTATIONS.items() if held.is_normalisable]
        kinds = [kind for kind in (*first, *kinds, *usual) if kind in REPRESENTATIONS]
    yield from ((KINDS[kind], (kind,)) for kind in dict.fromkeys(kinds))


def _is_just(member: Entry, quantity: Quantity) -> bool:
    """Whether its name is that of the quantity, with a "from" or an "as" at most.

    A pose also goes by the name of its rotation, as in SE3.from_matrix.
    """
    names = {quantity.name, *([POSES[quantity.name].turn.name] if quantity.name in POSES else [])}
    words = [x for x in read_name(member.name).words if not x.senses & {"from", "to"}]
    return bool(words) and all(names.intersection(word.kinds) for word in words)
