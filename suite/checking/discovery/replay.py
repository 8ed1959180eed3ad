"""Holds a search to the calls that a baseline recorded.

A search finds some way to call whatever is there, even where every caller would break. So each
recorded function keeps its name, and is called as it was.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ...model.operations import OPERATIONS, Operation
from ..plans.adapters import Adapter, AdapterFunction
from ..plans.calls import CallPlan, GivenUpError, Label
from ..plans.members import Member
from ..plans.offers import Planner
from ..plans.recorded import ChangedCallError, RecordedCall, RecordedCalls
from ..subjects.link import excerpt
from .adapting import notes_on_flags
from .fitting import Fit, Fitter

_NUMBERED = (
    "numbered"  # in the style of a call whose labels are numbers, as 321 is and "321" is not
)


def replayed(adapter: Adapter, planner: Planner, recorded: RecordedCalls) -> Adapter:
    """Return the adapter with the recorded calls in place of those that the search chose."""
    return _Replay(planner, adapter).run(recorded)


class _Replay:
    def __init__(self, planner: Planner, adapter: Adapter) -> None:
        self._planner, self._adapter, self._fitter = planner, adapter, Fitter(planner.run)
        # What the search found, less what has been matched with a recorded function.
        self._found = {x.name: replace(x, call=_call_of(x, planner)) for x in adapter.functions}
        self._changed: dict[str, str] = {}

    def run(self, recorded: RecordedCalls) -> Adapter:
        same = {name: self._take_same(name, call) for name, call in recorded.items()}
        kept: dict[str, AdapterFunction] = {}
        for name, call in recorded.items():
            function = self._as_recorded(name, call, same[name]) if call else same[name]
            if function := function or (None if call else self._take_renamed(name)):
                kept[name] = function
        functions = [replace(x, name=_adapter_name(name, x.operation)) for name, x in kept.items()]
        for function in self._found.values():
            taken = {*recorded, *(x.name for x in functions)}
            functions.append(replace(function, name=_free_name(function.name, taken)))
        return self._with(functions)

    def _with(self, functions: Sequence[AdapterFunction]) -> Adapter:
        """Return the adapter with these functions, in the search's own order."""
        adapter = self._adapter
        order = {x.calls[0]: n for n, x in reversed(list(enumerate(adapter.functions)))}
        checked = {path for function in functions for path in function.calls}
        outdated = {*notes_on_flags(adapter.functions)} - {*notes_on_flags(functions)}
        return replace(
            adapter,
            functions=sorted(functions, key=lambda x: order.get(x.calls[0], len(order))),
            unchecked=[entry for entry in adapter.unchecked if entry.name not in checked],
            notes=[note for note in adapter.notes if note not in outdated],
            changed_calls=self._changed,
        )

    def _take_same(self, name: str, call: RecordedCall | None) -> AdapterFunction | None:
        same = (
            x.name for x in self._found.values() if (x.call == call if call else x.name == name)
        )
        return self._found.pop(next(same, ""), None)

    def _take_renamed(self, name: str) -> AdapterFunction | None:
        """Match by name alone. It has more of the path, or less, as namesakes come and go."""
        operation, _, path = name.partition("__")

        def is_alike(other: str) -> bool:
            verb, _, own = other.partition("__")
            shorter, longer = sorted((path, own), key=len)
            return verb == operation and bool(shorter) and longer.endswith(f"_{shorter}")

        return self._found.pop(next(filter(is_alike, self._found), ""), None)

    def _as_recorded(
        self, name: str, call: RecordedCall, same: AdapterFunction | None
    ) -> AdapterFunction | None:
        """Return the function under its recorded call; or as it was found, if that has changed."""
        if same and {label.name for label in same.labels} >= set(call.labels):
            return same
        found = same
        try:
            if not (plan := self._planner.replayed(call)):
                return None
            found = same or self._take_counterpart(plan, call)
            return self._pinned(call, plan, found, is_same=bool(same))
        except ChangedCallError as error:
            found = found or self._take_at(call)
            now = f"; it now works as {found.call}" if found and found.fits_a_convention else ""
            self._changed[name] = f"{call} no longer works: {excerpt(error)}{now}"
            return found

    def _take_counterpart(self, plan: CallPlan, call: RecordedCall) -> AdapterFunction | None:
        """Take what the search made of the same code, perhaps under an alias."""
        alike = [
            x
            for x in self._found.values()
            if x.operation.name == call.operation and _is_alias(x.plan.members[0], plan.members[0])
        ]
        alike.sort(key=lambda x: x.plan.style.is_batch != plan.style.is_batch)
        return self._found.pop(alike[0].name) if alike else None

    def _take_at(self, call: RecordedCall) -> AdapterFunction | None:
        place = call.paths, call.operation
        own = (
            x for x in self._found.values() if x.call and (x.call.paths, x.call.operation) == place
        )
        return self._found.pop(next((x.name for x in own), ""), None)

    def _pinned(
        self, call: RecordedCall, plan: CallPlan, found: AdapterFunction | None, *, is_same: bool
    ) -> AdapterFunction:
        """Return the function with the recorded plan, and those of its labels that still answer."""
        operation = OPERATIONS[call.operation]
        labels = _labels(call, plan)
        if call.labels and not labels:
            raise ChangedCallError("it takes none of these sequences")
        known = list(found.labels) if found and is_same else []
        missing = [label for label in labels if label.name not in {x.name for x in known}]
        fits = [self._fit(plan, operation, x) for x in missing] or [
            self._fit(plan, operation, None)
        ]
        answered = [fit for fit in fits if len(fit.faults) < len(fit.inputs)]
        labels = [*known, *(label for fit in answered for label in fit.labels)]
        if not (answered or known):
            raise ChangedCallError(fits[0].fault)
        if not found:
            return AdapterFunction(
                name="", operation=operation, plan=plan, labels=labels, call=call
            )
        forms = {x: found.label_forms.get(x) for x in labels} if found.label_forms else {}
        if is_same:
            return replace(found, labels=labels, label_forms=forms)
        detection = next((fit.detection for fit in answered if fit.detection), None)
        if found.fits_a_convention and not detection:
            raise ChangedCallError("its results fit no convention")
        if not plan.sides and plan.members[0].path != found.calls[0]:  # an alias is called alike
            plan = replace(plan, sides=found.plan.sides, assumptions=found.plan.assumptions)
        # What the search declared for its own call, such as an order that it chose.
        assumed = found.assumed.intersection(found.conventions)
        own = {x.kind: str(x) for x in (detection.forms if detection else ()) if x.kind in assumed}
        conventions = {**found.conventions, **own}
        return replace(
            found, plan=plan, labels=labels, label_forms=forms, conventions=conventions, call=call
        )

    def _fit(self, plan: CallPlan, operation: Operation, label: Label | None) -> Fit:
        try:
            return self._fitter.fit(plan, operation, label)
        except GivenUpError as error:
            raise ChangedCallError(f"it {error}") from None


def _call_of(function: AdapterFunction, planner: Planner) -> RecordedCall:
    call = planner.recorded(function)
    style = (*call.style, _NUMBERED) if any(map(_is_number, function.labels)) else call.style
    return replace(call, style=style, default=function.default_form)


def _labels(call: RecordedCall, plan: CallPlan) -> Sequence[Label]:
    ranked = sorted(plan.labels, key=lambda x: _is_number(x) == (_NUMBERED in call.style))
    by_name = {label.name: label for label in ranked}
    return [by_name[name] for name in call.labels if name in by_name]


def _is_number(label: Label) -> bool:
    return label.family == "number"


def _is_alias(a: Member, b: Member) -> bool:
    return a.path == b.path or (a.identity is not None and a.identity == b.identity)


def _adapter_name(name: str, operation: Operation) -> str:
    """Return the name in an adapter. A subject that is one function is reported by its own."""
    is_whole = name.partition("__")[0] == operation.name
    return name if is_whole else f"{operation.name}__{name}"


def _free_name(name: str, taken: Collection[str]) -> str:
    names = (f"{name}{'_' if '__' in name else '__'}{n}" for n in range(2, len(taken) + 3))
    return next(x for x in (name, *names) if x not in taken)
