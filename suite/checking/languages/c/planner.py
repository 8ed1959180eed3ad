"""The planner for C, whose types say where numbers may go, and a trial what a function does."""

import itertools
import os
from collections.abc import Callable, Hashable, Iterator, Sequence, Set
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from ....base.arrays import Floats
from ....base.wording import some
from ....model.forms import Form
from ....model.operations import OPERATIONS, Operation
from ....model.results import Reason
from ....model.widths import FLOAT64
from ...conventions.detection import source_forms
from ...discovery.fitting import ROWS
from ...discovery.labels import probing_labels
from ...plans.adapters import Adapter, AdapterFunction
from ...plans.calls import ArrayStyle, CallPlan, Candidate, FailedCall, GivenUpError, Label, Promise
from ...plans.functions import Fault, Reply
from ...plans.members import Survey
from ...plans.recorded import ChangedCallError, RecordedCall
from ...plans.targets import Target
from ...probes.generic import detection_inputs
from ...subjects.link import Link
from ...subjects.remote import RemoteLink
from ..command.host import ProgramHost
from .calls import CCalls
from .compiler import ONE_MAIN, CompileError, Compiler
from .frames import Frame
from .headers import program_in_tree
from .members import bare_frame, frames_of, survey_of
from .ordering import Names, Orders
from .placing import PlacedCall, Placer, Shape
from .program import Program
from .programs import adapter_program
from .reproducers import PlanPrinter
from .sides import sides_of
from .steps import INPUTS, OUTPUTS, steps_of
from .terms import placed_calls, term_of
from .trials import CrashError, Trials

_MOST_CALLS = 200  # that are tried for one candidate


class CPlanner:
    def __init__(self, target: Target) -> None:
        file = Path(str(target.file))
        self._target = target
        self._compiler = Compiler(target.name, [file], target.spec.cflags)
        if tree := target.spec.tree:
            self._program = program_in_tree(file, Path(tree), self._compiler)
        else:
            self._program = Program(file, self._compiler)
        self._trials = Trials(self._program, self._compiler, target)
        self._frames: dict[str, Frame] = {}
        self._obstacles: dict[str, GivenUpError] = {}  # for each function that is not called
        self._placer = Placer(Orders(()))
        self._calls: dict[CallPlan, tuple[PlacedCall, ...]] = {}  # from which each plan was made

    @property
    def called(self) -> Sequence[str]:
        return list(self._trials.called)

    def survey(self) -> Survey:
        return self._survey

    def prepare(self, candidates: Sequence[Candidate]) -> None:
        if self._frames or self._obstacles:
            return
        names: dict[str, None] = {}
        for candidate in candidates:
            paths = [member.path for member in candidate.members]
            if not names.keys() >= set(paths) and self._is_worth_building(candidate):
                names.update(dict.fromkeys(paths))
        frames, self._obstacles = frames_of(self._program, names)
        self._obstacles |= self._trials.build(frames)
        self._frames = {x.function: x for x in frames if x.function not in self._obstacles}
        self._placer = Placer(Orders(frames))

    def plans(
        self, candidate: Candidate, *, batch: bool, manners: Set[Hashable] | None
    ) -> Iterator[CallPlan | FailedCall]:
        names, gives = [member.path for member in candidate.members], candidate.operation.gives
        shapes = gives.shapes if len(names) < max(gives.size, 2) else ((),) * len(names)
        for name in names:
            if name in self._obstacles:
                raise self._obstacles[name]
        if batch or not self._frames.keys() >= set(names):
            return
        if len(names) == 1:
            for item in self._placed(names[0], candidate, shapes):
                yield self._plan((item,), candidate) if isinstance(item, PlacedCall) else item
            return
        options = [
            [x for x in self._placed(name, candidate, [shape]) if isinstance(x, PlacedCall)]
            for name, shape in zip(names, shapes, strict=True)
        ]
        yield from (self._plan(calls, candidate) for calls in itertools.product(*options))

    def run(
        self, plan: CallPlan, operation: Operation, label: Label | None, inputs: Floats
    ) -> Reply:
        parts = [
            self._trials.run(call.frame, label, call.rows(inputs))[:, list(call.result.places)]
            for call in self._calls[plan]
        ]
        return Reply(np.hstack(parts))

    def share_code(
        self, single: CallPlan, batch: CallPlan, operation: Operation, inputs: Floats
    ) -> bool:
        """Return False, since there are no batches."""
        return False

    def as_batch(self, plan: CallPlan) -> None:
        """Return None, since there are no batches."""

    def shown(self, plan: CallPlan) -> str:
        calls = CCalls()
        return " ".join([*calls.choosing_among(plan.labels), *calls.lines(plan.steps)])

    def refine(self, adapter: Adapter, search_again: Callable[[], Adapter]) -> Adapter:
        """Search a second time, if named numbers prove to be better passed in another order."""
        if not adapter.functions and self._program.source in self._program.failures:
            raise self._program.failures[self._program.source]
        uses = [(frame.names(places), form) for frame, places, form in self._rotations(adapter)]
        if self._placer.align(uses):
            adapter = search_again()
        adapter = self._without_helpers(adapter)
        return replace(adapter, notes=[*adapter.notes, *self._reorderings(adapter)])

    def recorded(self, function: AdapterFunction) -> RecordedCall:
        terms = tuple(map(term_of, self._calls[function.plan]))
        term = ("steps", *terms) if terms[1:] else terms[0]
        return RecordedCall(tuple(function.calls), function.operation.name, term)

    def replayed(self, call: RecordedCall) -> CallPlan | None:
        members = {member.path: member for member in self._survey.members}
        if not members.keys() >= set(call.paths):
            return None
        for name in (name for name in call.paths if name not in self._frames):
            error = self._obstacles.get(name)
            why = error.reason.value.format(error) if error else "its parameters have changed"
            raise ChangedCallError(why)
        operation, frames = OPERATIONS[call.operation], [self._frames[x] for x in call.paths]
        candidate = Candidate(tuple(members[x] for x in call.paths), operation, Promise.DECLARED)
        return self._plan(placed_calls(call.steps, frames, operation), candidate)

    def adapter_text(self, adapter: Adapter, file: Path) -> str:
        """Return a whole program, unless the subject's names clash with the C library's."""
        heading, name = self._program.heading, self._target.name
        try:
            self._compiler.check(adapter_program(adapter, heading.text(), name, is_apart=False))
            is_apart = False
        except CompileError:
            is_apart = True
        text = heading.text(lambda path: _seen_from(file, path))
        return adapter_program(adapter, text, name, is_apart=is_apart)

    def link_to(self, adapter: Adapter) -> Link:
        self.close()
        heading = self._program.heading
        source = adapter_program(adapter, heading.text(), self._target.name, is_apart=True)
        others = self._program.companions([x for own in adapter.functions for x in own.calls])
        program = self._compiler.build_host(source, others)
        build = self._compiler.reproducer_command(
            heading.file, *([ONE_MAIN, *others] if others else [])
        )
        runtime = self._compiler.provenance([str(heading.file), *others])
        host = ProgramHost(self._target, (program,), PlanPrinter(build, heading), True, runtime)
        return RemoteLink(host, adapter)

    def close(self) -> None:
        self._trials.close()

    @cached_property
    def _survey(self) -> Survey:
        return survey_of(self._program)

    def _is_worth_building(self, candidate: Candidate) -> bool:
        """Return False for a mere guess that the types rule out. Its source need not be sought."""
        if candidate.promise > Promise.NONE:
            return True
        frame = bare_frame(self._program, candidate.member.path)
        return frame is not None and any(
            self._placer.is_plain(x, candidate) for x in self._placer.calls(frame, candidate)
        )

    def _placed(
        self, name: str, candidate: Candidate, gives: Sequence[Shape]
    ) -> Iterator[PlacedCall | FailedCall]:
        """Yield each way to place the arguments in a function's frame, with its result's place."""
        frame, operation = self._frames[name], candidate.operation
        are_axes = any(len(label.axes) == 1 for label in frame.labels)
        if frame.labels and not (operation.takes_label and are_axes != operation.has_angles):
            return
        inputs = detection_inputs(operation, source_forms(operation)[0], ROWS, FLOAT64)
        for call in self._placer.calls(frame, candidate)[:_MOST_CALLS]:
            if candidate.promise is Promise.NONE and not self._placer.is_plain(call, candidate):
                continue  # it would be one guess upon another
            before = call.rows(inputs)
            foreseen = partial(self._foreseen, call, gives, candidate)
            try:
                self._require_response(call, before[:1])
                after = self._look(frame, before)
            except CrashError as error:
                fault = Fault("crash", f"it {error}")
                yield FailedCall(name, fault.message, foreseen, fault=fault, has_output=True)
                continue
            except GivenUpError as error:
                error.plan = (
                    next(iter(foreseen()), None) if error.reason is Reason.CRASHED else None
                )
                raise
            found = list(self._placer.results(call, before, after, gives, candidate))
            yield from found
            if not found:
                what = "it left no result of that size, or read its output first"
                yield FailedCall(name, what, foreseen, has_output=True)

    def _foreseen(
        self, call: PlacedCall, gives: Sequence[Shape], candidate: Candidate
    ) -> list[CallPlan]:
        """Return the plan of a call that left no result, if its result has only one place to be."""
        calls = self._placer.foreseen(call, gives, candidate)
        return [self._plan((calls[0],), candidate)] if len(calls) == 1 else []

    def _require_response(self, call: PlacedCall, row: Floats) -> None:
        """Give up a function that on its first call neither returns nor fills anything."""
        frame = call.frame
        is_complete = all(call.given.cells & {*x.places} for x in frame.having("pointer"))
        has_more = frame.has_status or frame.having(
            "returned", "pointed", "global", "setting", "label"
        )
        if frame.function in self._trials.called or has_more or not is_complete:
            return
        before = row[:, frame.writable_places].astype(np.float32)
        after = self._trials.run(frame, None, row)[:, frame.writable_places].astype(np.float32)
        if np.array_equal(before, after, equal_nan=True):
            self._obstacles[frame.function] = GivenUpError("", Reason.GIVES_NOTHING)
            raise self._obstacles[frame.function]

    def _look(self, frame: Frame, rows: Floats) -> Floats:
        """Return the frame after a call with whichever usual label gets the most out of it."""
        labels = probing_labels(frame.labels)
        labels += [label for label in frame.labels if label.axes in ("xyz", "")]
        seen = [self._trials.run(frame, label, rows) for label in dict.fromkeys(labels)]
        return max(seen, key=lambda after: len(np.unique(after)))

    def _plan(self, calls: tuple[PlacedCall, ...], candidate: Candidate) -> CallPlan:
        labels, is_swapped = calls[0].frame.labels, calls[0].is_swapped
        assumptions = tuple(dict.fromkeys(text for call in calls for text in call.assumptions))
        is_guess = bool(assumptions) or any(x.given.is_guess or x.result.is_guess for x in calls)
        cells = [x.frame.locate(n)[1] for x in calls for n in (*x.given.places, *x.result.places)]
        plan = CallPlan(
            parameters=(INPUTS.name, OUTPUTS.name),
            steps=steps_of(calls),
            members=candidate.members,
            # A float on either side limits the precision, whatever the other is.
            style=ArrayStyle(is_narrow=any(cell.is_narrow for cell in cells)),
            labels=labels,
            sides=sides_of(calls[-1], candidate.operation),
            is_direct=not (is_guess or is_swapped or labels),
            is_guess=is_guess and not self._target.spec.operation,  # unless the user has said so
            assumptions=assumptions,
            remarks=("with its arguments swapped",) if is_swapped else (),
        )
        self._calls[plan] = calls
        return plan

    def _without_helpers(self, adapter: Adapter) -> Adapter:
        """Leave out a static function that serves another: it may be meant for one branch only."""
        users = {
            helper.calls[0]: user.calls[0]
            for helper, user in itertools.permutations(adapter.functions, 2)
            if helper.operation == user.operation
            if self._program.is_helper(helper.calls[0], user.calls[0])
        }
        left = [Reason.STATIC_HELPER.of(name, user) for name, user in users.items()]
        kept = [function for function in adapter.functions if function.calls[0] not in users]
        return replace(adapter, functions=kept, unchecked=[*adapter.unchecked, *left])

    def _rotations(self, adapter: Adapter) -> Iterator[tuple[Frame, tuple[int, ...], Form]]:
        """Yield the cells of the rotations that are one block each, where their meaning is sure."""
        for function in adapter.functions:
            call, signature, operation = (
                self._calls[function.plan][0],
                function.signature,
                function.operation,
            )
            if function.labels or not signature:
                continue
            parts = zip(operation.takes, operation.slices, strict=True)
            sides = [
                (quantity, call.given.places[part], signature.source) for quantity, part in parts
            ]
            sides.append((operation.gives, call.result.places, signature.target))
            for quantity, places, form in sides:
                if form and quantity is form.representation and len(quantity.shapes) == 1:
                    yield call.frame, places, form

    def _reorderings(self, adapter: Adapter) -> Iterator[str]:
        """Yield a note for each set of named numbers that is not listed in its declared order."""
        functions: dict[Names, list[str]] = {}
        for frame, places, _ in self._rotations(adapter):
            names = frame.names(places)
            if names and list(places) != sorted(places):
                functions.setdefault(names, []).append(frame.function)
        for names, own in functions.items():
            users = some(list(dict.fromkeys(own)))
            yield f"the numbers of {users} are listed here in the order {', '.join(names)}"


def _seen_from(adapter: Path, file: Path) -> str:
    """Return a relative path if they share a project, so that the adapter can be committed."""
    folder = adapter.absolute().parent
    is_near = any(x in file.parents for x in (folder, Path.cwd()) if x.parent != x)
    return os.path.relpath(file, folder) if is_near else str(file)
