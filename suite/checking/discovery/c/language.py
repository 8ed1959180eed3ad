"""C as a language of discovery: its types say where numbers may go, and a trial what it does."""

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import cast

import numpy as np

from ....base.arrays import Floats
from ....base.wording import some
from ....model.forms import Form
from ....model.operations import Operation
from ....model.results import Unchecked
from ....model.widths import FLOAT32, FLOAT64
from ...conventions.detection import source_forms
from ...probes.generic import telling_inputs
from ...subjects.model import Launch, Reply, Subject
from ..fitting import ROWS
from ..model import Adapter, Found, Label, Nomination, Refusal, Survey, Way
from ..search import search
from .compiler import FROM_INPUT, CompileError, Compiler
from .frames import Frame
from .members import frames_of, survey_of
from .ordering import Names, Orders
from .placing import Call, Placer, Shape
from .program import Program
from .trials import CrashError, Trials
from .writing import adapter_text, body

_MOST_CALLS = 200  # that are tried for one nomination
_HELPER = "it is a static helper, and is checked only through {}"
_PROBING_AXES = ("zyx", "xyz", "")


@dataclass(frozen=True, eq=False)
class Calling(Way):
    calls: tuple[Call, ...] = ()  # each gives the next part of the result


class C:
    def __init__(self, launch: Launch, compiler: Compiler, *, is_told: bool = False) -> None:
        """`is_told`: the user has said what the function does, so that no way is a guess."""
        self._launch, self._compiler, self._is_told = launch, compiler, is_told
        self.program = Program(Path(str(launch.origin.file)), compiler)
        self._trials = Trials(self.program, compiler, launch.origin.timeout)
        self._frames: dict[str, Frame] = {}
        self._placer = Placer(Orders(()))
        self._obstacles: dict[str, str] = {}  # for each function that has no frame

    def close(self) -> None:
        self._trials.close()

    def search(self) -> Adapter:
        """A second time, if what was found shows that names are better passed in another order."""
        timeout = self._launch.origin.timeout
        adapter = search(self, timeout)
        uses = [(frame.names(places), form) for frame, places, form in _rotations(adapter)]
        if self._placer.orders.align(uses):
            adapter = search(self, timeout)
        left = [Unchecked(x.name, self._obstacles.get(x.name, x.reason)) for x in adapter.unchecked]
        adapter = self._without_helpers(replace(adapter, unchecked=left))
        return replace(adapter, notes=[*adapter.notes, *_reorderings(adapter)])

    def survey(self, is_wanted: Callable[[str, str | None], bool]) -> Survey:
        return survey_of(self.program, is_wanted)

    def prepare(self, nominations: Sequence[Nomination]) -> None:
        if self._frames or self._obstacles:
            return
        names = dict.fromkeys(x.path for own in nominations for x in own.members)
        frames, self._obstacles = frames_of(self.program, names)
        self._obstacles |= self._trials.build(frames)
        self._frames = {x.function: x for x in frames if x.function not in self._obstacles}
        self._placer = Placer(Orders(frames))

    def ways(self, nomination: Nomination, *, batch: bool) -> Iterator[Way | Refusal]:
        names = [member.path for member in nomination.members]
        if batch:
            return
        if missing := [name for name in names if name in self._obstacles]:
            yield Refusal(missing[0], self._obstacles[missing[0]])
        elif names[1:]:
            parts = zip(names, nomination.operation.gives.shapes, strict=True)
            found = [self._calls(name, nomination, [shape]) for name, shape in parts]
            options = [[x for x in own if isinstance(x, Call)] for own in found]
            yield from map(self._way, itertools.product(*options))
        else:
            for item in self._calls(names[0], nomination, nomination.operation.gives.shapes):
                yield self._way((item,)) if isinstance(item, Call) else item

    def run(self, way: Way, operation: Operation, label: Label | None, inputs: Floats) -> Reply:
        parts = [
            self._trials.run(call.frame, label, call.rows(inputs))[:, list(call.result.places)]
            for call in cast(Calling, way).calls
        ]
        return Reply(np.hstack(parts))

    def share_code(self, single: Way, batch: Way, nomination: Nomination, inputs: Floats) -> bool:
        """There are no batches."""
        return False

    def write(self, adapter: Adapter, file: Path) -> str:
        """It is a whole program, unless the subject's names clash with those of the C library."""
        heading = self.program.heading
        try:
            self._compiler.check(self._text(adapter, heading.text(), is_apart=False))
            is_apart = False
        except CompileError:
            is_apart = True
        return self._text(adapter, heading.text(lambda x: _seen_from(file, x)), is_apart=is_apart)

    def host(self, adapter: Adapter) -> Subject:
        self.close()
        source = self._text(adapter, self.program.heading.text(), is_apart=True)
        others = self.program.companions([x for own in adapter.functions for x in own.calls])
        program = self._compiler.build_host(source, others)
        origin = replace(
            self._launch.origin,
            source=source,
            build=self._compiler.command(*FROM_INPUT, *others),
            is_single=bool(self._launch.origin.attribute),
        )
        launch = replace(self._launch, origin=origin, notes=tuple(adapter.notes))
        return self._compiler.start(program, launch, is_trusted=False)

    def _without_helpers(self, adapter: Adapter) -> Adapter:
        """A static function may be meant for only some inputs, as one branch of a conversion is."""
        users = {
            helper.calls[0]: user.calls[0]
            for helper, user in itertools.permutations(adapter.functions, 2)
            if helper.nomination.operation == user.nomination.operation
            if self.program.is_helper(helper.calls[0], user.calls[0])
        }
        left = [Unchecked(name, _HELPER.format(user)) for name, user in users.items()]
        kept = [found for found in adapter.functions if found.calls[0] not in users]
        return replace(adapter, functions=kept, unchecked=[*adapter.unchecked, *left])

    def _text(self, adapter: Adapter, heading: str, *, is_apart: bool) -> str:
        bodies = [(body(_calls_of(x), x.labels), _width(_calls_of(x))) for x in adapter.functions]
        return adapter_text(adapter, heading, self._launch.name, bodies, is_apart=is_apart)

    def _calls(
        self, name: str, nomination: Nomination, gives: Sequence[Shape]
    ) -> Iterator[Call | Refusal]:
        frame, operation = self._frames[name], nomination.operation
        if frame.labels and not operation.has_angles:
            return
        inputs = telling_inputs(operation, source_forms(operation)[0], ROWS, FLOAT64)
        for call in self._placer.calls(frame, nomination)[:_MOST_CALLS]:
            before = call.rows(inputs)
            try:
                after = self._look(frame, before)
            except CrashError as error:
                yield Refusal(name, f"it {error}")
                continue
            found = list(self._placer.results(call, before, after, gives, nomination))
            yield from found
            if not found:
                yield Refusal(name, "it left no result of that size, or read its output first")

    def _look(self, frame: Frame, rows: Floats) -> Floats:
        """With whichever of the commonest labels gets the most out of it."""
        labels: list[Label | None] = [x for x in frame.labels if x.axes in _PROBING_AXES]
        labels = labels or [next(iter(frame.labels), None)]
        seen = [self._trials.run(frame, label, rows) for label in labels]
        return max(seen, key=lambda after: len(np.unique(after)))

    def _way(self, calls: tuple[Call, ...]) -> Calling:
        labels, is_swapped = calls[0].frame.labels, calls[0].is_swapped
        options = ", ".join(dict.fromkeys(text for call in calls for text in call.assumptions))
        is_guess = bool(options) or any(x.given.is_guess or x.result.is_guess for x in calls)
        return Calling(
            body(calls, labels),
            labels,
            is_direct=not (is_guess or is_swapped or labels),
            is_guess=is_guess and not self._is_told,
            options=options,
            remarks=("with its arguments swapped",) * is_swapped,
            calls=calls,
        )


def _rotations(adapter: Adapter) -> Iterator[tuple[Frame, tuple[int, ...], Form]]:
    """The cells of the rotations that are one block each, where it is sure what they mean."""
    for found in adapter.functions:
        call, detection, operation = (
            _calls_of(found)[0],
            found.detection,
            found.nomination.operation,
        )
        if found.labels or not (detection and detection.order_known and detection.formula_known):
            continue
        source, target = detection.signature.source, detection.signature.target
        parts = zip(operation.takes, operation.slices, strict=True)
        sides = [(quantity, call.given.places[part], source) for quantity, part in parts]
        for quantity, places, form in (*sides, (operation.gives, call.result.places, target)):
            if form and quantity is form.representation and not quantity.shapes[1:]:
                yield call.frame, places, form


def _reorderings(adapter: Adapter) -> Iterator[str]:
    functions: dict[Names, list[str]] = {}
    for frame, places, _ in _rotations(adapter):
        if list(places) != sorted(places) and (names := frame.names(places)):
            functions.setdefault(names, []).append(frame.function)
    for names, own in functions.items():
        users = some(list(dict.fromkeys(own)))
        yield f"the numbers of {users} are listed here in the order {', '.join(names)}"


def _calls_of(found: Found) -> tuple[Call, ...]:
    return cast(Calling, found.way).calls


def _width(calls: Sequence[Call]) -> str | None:
    """A float on either side limits the precision, whatever the other is."""
    cells = [x.frame.locate(n)[1] for x in calls for n in (*x.given.places, *x.result.places)]
    return FLOAT32.name if any(cell.is_narrow for cell in cells) else None


def _seen_from(adapter: Path, file: Path) -> str:
    """A relative path if they share a project, so that the adapter can be committed."""
    folder = adapter.absolute().parent
    is_near = any(x in file.parents for x in (folder, Path.cwd()) if x.parent != x)
    return os.path.relpath(file, folder) if is_near else str(file)
