"""The planner for a library that one of our workers hosts."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence, Set
from dataclasses import replace
from pathlib import Path

from ....base.arrays import Floats
from ....model.operations import Operation
from ...plans.adapters import Adapter, AdapterFunction
from ...plans.calls import ArrayStyle, CallPlan, Candidate, FailedCall, Label
from ...plans.expressions import Evaluate, Let, Spread, Verbatim, walk
from ...plans.functions import Reply
from ...plans.members import Survey
from ...plans.recorded import ChangedCallError, RecordedCall
from ...subjects.link import Link
from ..fitting import Fitter
from ..labels import probing_labels, usual_labels
from . import terms
from .dialect import Containers, Programs
from .library import Library
from .recasts import recasts
from .scout import Scout
from .spoiling import with_spoilers
from .surveyor import WorkerSurveyor
from .tries import Tries

_RESHAPING_LINES = 2  # that only add an axis to a single row, and take it off again
_TRACED_ROWS = 8  # single ones, whose calls are slow when traced
_WRONG_WIDTH = re.compile(r"(?i)dtype|scalar type|double|float(32|64)")


class TrialPlanner:
    def __init__(self, link: Link, containers: Containers, programs: Programs) -> None:
        self._link, self._hello = link, link.start()
        self._containers, self._programs = containers, programs
        self._surveyor = WorkerSurveyor(link)
        self._scout = Scout(self._surveyor, programs)
        entries = self._hello["functions"]
        literals = dict.fromkeys(x for entry in entries for x in entry.get("literals", {}).values())
        declared = [Label(Verbatim(text), text, "", "declared") for text in literals]
        focus = self._surveyor.focus
        self._library = Library((), self._scout, containers, programs, focus, declared)

    @property
    def called(self) -> Sequence[str]:
        return list(self._scout.called)

    def survey(self) -> Survey:
        survey = self._surveyor.survey
        self._library.members = self._surveyor.members
        return survey

    def prepare(self, candidates: Sequence[Candidate]) -> None:
        """Do nothing, since nothing is compiled."""

    def plans(
        self, candidate: Candidate, *, batch: bool, manners: Set[Hashable] | None
    ) -> Iterator[CallPlan | FailedCall]:
        member = candidate.member
        for style in self._containers.styles(member, batch=batch, is_named=candidate.is_named):
            wants_float32 = False
            for item in self._plans_in(style, candidate, manners):
                if isinstance(item, FailedCall) and _WRONG_WIDTH.search(item.error):
                    wants_float32 = bool(style.arrays)
                yield item
            if wants_float32:
                yield from self._plans_in(replace(style, is_narrow=True), candidate, manners)

    def run(
        self, plan: CallPlan, operation: Operation, label: Label | None, inputs: Floats
    ) -> Reply:
        return self._scout.run((plan, label), operation.parameters, operation.gives, inputs)

    def share_code(
        self, single: CallPlan, batch: CallPlan, operation: Operation, inputs: Floats
    ) -> bool:
        def lines(plan: CallPlan, rows: Floats) -> set[str]:
            trial = plan, probing_labels(plan.labels)[0]
            return self._scout.lines(trial, operation.parameters, rows)

        return len(lines(single, inputs[:_TRACED_ROWS]) - lines(batch, inputs)) <= _RESHAPING_LINES

    def as_batch(self, plan: CallPlan) -> CallPlan | None:
        styles = self._containers.styles(plan.members[0], batch=True, is_named=True)
        is_whole = plan.is_direct and not any(isinstance(x, Spread) for x in walk(*plan.nodes))
        style = replace(plan.style, is_batch=True, as_lists=False)
        return replace(plan, style=style) if styles and is_whole else None

    def shown(self, plan: CallPlan) -> str:
        calls = [x.value for x in plan.steps if isinstance(x, Let | Evaluate) and x.value]
        values = filter(None, [*calls, plan.result])
        return "; ".join(self._programs.shown(value, plan.style) for value in values)

    def refine(self, adapter: Adapter, search_again: Callable[[], Adapter]) -> Adapter:
        """Search again if matrices prove to be stored otherwise; add what the module declares."""
        if self._containers.learn_storage(adapter):
            self._library.forget_carriers()
            adapter = search_again()
        functions = with_spoilers(adapter.functions, self._library.known_carriers, Fitter(self.run))
        declared = self._declared()
        return replace(
            adapter,
            functions=list(map(self._with_declarations, functions)),
            conventions={key: value for key, value in declared.items() if isinstance(value, str)},
            require=self._hello.get("require"),
        )

    def recorded(self, function: AdapterFunction) -> RecordedCall:
        return terms.recorded(function)

    def replayed(self, call: RecordedCall) -> CallPlan | None:
        if not (plan := terms.PlanReader(self._surveyor.members).plan(call)):
            return None
        try:
            self._programs.draft(plan, None)
        except (LookupError, TypeError, ValueError):
            raise ChangedCallError("it cannot be written in this language") from None
        labels = (*usual_labels(), *self._library.labels) if call.labels else ()
        return replace(plan, labels=labels)

    def adapter_text(self, adapter: Adapter, file: Path) -> str:
        return self._programs.adapter(adapter, file)

    def link_to(self, adapter: Adapter) -> Link:
        source = self._programs.adapter(adapter, None)
        return self._link.hosting(adapter, {"source": source, "alias": self._programs.alias})

    def close(self) -> None:
        """Do nothing: the link is its owner's to close."""

    def _plans_in(
        self, style: ArrayStyle, candidate: Candidate, manners: Set[Hashable] | None
    ) -> Iterator[CallPlan | FailedCall]:
        for recast in recasts(candidate, self._containers, style):
            for item in Tries(self._library, candidate, style, recast, manners):
                # A guess that comes to nothing explains nothing.
                if isinstance(item, CallPlan) or recast.is_meant or not recast.remark:
                    yield item

    def _declared(self) -> dict[str, object]:
        declared = self._hello.get("conventions")
        return declared if isinstance(declared, dict) else {}

    def _with_declarations(self, function: AdapterFunction) -> AdapterFunction:
        name = function.plan.members[0].name
        entry = next((x for x in self._hello["functions"] if x["name"] == name), None)
        own: dict[str, object] = {}
        for conventions in (self._declared().get(name), entry and entry.get("conventions")):
            own.update(conventions if isinstance(conventions, dict) else {})
        if own:
            return replace(function, conventions=own, assumed=frozenset())
        return replace(function, assumed=function.assumed.difference(self._declared()))
