"""Has a worker run drafts of calls, and gives up members that crash or only have effects."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from .....adapters.workers import messages
from ....base.arrays import Floats
from ....model.quantities import Quantity
from ....model.results import Reason
from ...plans.calls import ArrayStyle, CallPlan, GivenUpError, Label
from ...plans.expressions import Attribute, Call, Conversion, Expression, Index, Variable, converted
from ...plans.functions import Fault, Reply
from ...plans.members import Member
from ...subjects.first_calls import sample_row
from ...subjects.hosted import CRASHES_ALLOWED
from ...subjects.link import BrokenLinkError, Response, excerpt
from ...subjects.outputs import read_reply
from ..fitting import ROWS
from .dialect import Programs
from .packings import Leaf
from .surveyor import WorkerSurveyor

Trial: TypeAlias = tuple[CallPlan, Label | None]

_VIEWS = {"array": Conversion.ARRAY, "items": Conversion.ITEMS}


@dataclass(frozen=True)
class Sighting:
    """What one trial call left behind, or why it failed."""

    leaves: Sequence[Leaf] = ()
    fault: Fault | None = None
    state: str | None = None  # a digest of what it was given, taken if it returned nothing

    @property
    def error(self) -> str | None:
        return self.fault.message if self.fault else None


class Scout:
    def __init__(self, surveyor: WorkerSurveyor, programs: Programs) -> None:
        self.called: dict[str, None] = {}  # paths, in the order of their first calls
        self._surveyor, self._programs = surveyor, programs
        self._sightings: dict[tuple[str, ArrayStyle, bytes], Sighting] = {}
        self._replies: dict[Hashable, Reply] = {}  # one call serves all results of its shape
        self._crashes: Counter[str] = Counter()
        self._given_up: dict[object, GivenUpError] = {}

    def look(
        self,
        trials: Sequence[Trial],
        takes: Sequence[Quantity],
        views: Sequence[str] = (),
        closed: Collection[str] = (),
    ) -> Iterator[Sighting]:
        """Yield what each plan leaves behind for one ordinary input; they share a style.

        `views` may be read on any object; instances of the `closed` types are not looked into.
        No plan is run after one that returned nothing, until the caller asks for more.
        """
        if not trials:
            return
        plan = trials[0][0]
        inputs = sample_rows(takes, plan.style)
        request = self._request("look", takes, plan.style, inputs)
        request.update({"views": list(views), "closed": list(closed)})
        drafts = [self._programs.draft(*trial) for trial in trials]
        keys = [(draft + "".join(views), plan.style, inputs[0].tobytes()) for draft in drafts]
        for n, key in enumerate(keys):
            if key not in self._sightings:
                if plan.members and _code(plan.members[0]) in self._given_up:
                    raise self._given_up[_code(plan.members[0])]
                later = zip(keys[n:], drafts[n:], strict=True)
                new = {own: draft for own, draft in later if own not in self._sightings}
                self._note_calls(trials[n][0])
                sightings = self._look(plan, request, list(new.values()), inputs)
                self._sightings.update(zip(new, sightings, strict=False))
            yield self._sightings[key]

    def give_up(self, member: Member, reason: Reason, what: str = "") -> GivenUpError:
        """Note that the member is not to be called again; return the error that says so."""
        return self._given_up.setdefault(_code(member), GivenUpError(what, reason))

    def run(
        self, trial: Trial, takes: Sequence[Quantity], gives: Quantity, inputs: Floats
    ) -> Reply:
        request = self._request("run", takes, trial[0].style, inputs)
        draft = self._programs.draft(*trial)
        request.update({"drafts": [draft], "gives": list(gives.shapes)})
        key = draft, trial[0].style, gives.shapes, inputs.tobytes()
        if key not in self._replies:
            self._note_calls(trial[0])
            try:
                reply = read_reply(self._exchange(request, inputs), len(inputs), gives.size)
            except BrokenLinkError as error:
                raise GivenUpError(error.fault.message) from None
            self._replies[key] = reply
        return self._replies[key]

    def lines(self, trial: Trial, takes: Sequence[Quantity], inputs: Floats) -> set[str]:
        """Return the lines that a plan runs in functions with the name of its member."""
        plan = trial[0]
        request = self._request("lines", takes, plan.style, inputs)
        request.update({"drafts": [self._programs.draft(*trial)], "name": plan.members[0].name})
        try:
            reply: messages.SurveyReply = self._exchange(request, inputs).message
        except BrokenLinkError as error:
            raise GivenUpError(error.fault.message) from None
        return set(reply["lines"])

    def _look(
        self, plan: CallPlan, request: messages.Request, drafts: list[str], inputs: Floats
    ) -> list[Sighting]:
        """Run the first drafts. A crash may come of calling wrongly, so a few are put up with."""
        try:
            reply: messages.SurveyReply
            reply = self._exchange({**request, "drafts": drafts}, inputs).message
        except BrokenLinkError as error:
            path = plan.members[0].path if plan.members else ""
            self._crashes[path] += 1
            is_final = error.fault.kind == "timeout" or request["batch"]
            if is_final or self._crashes[path] > CRASHES_ALLOWED:
                raise GivenUpError(error.fault.message) from None
            if len(drafts) == 1:
                return [Sighting(fault=Fault("crash", f"it {error.fault.message}"))]
            sightings: list[Sighting] = []
            for draft in drafts:
                sightings += self._look(plan, request, [draft], inputs)
                if sightings[-1].state:
                    break
            return sightings
        if stopped := reply["seen"][-1].get("stopped"):
            if not plan.members:
                return [
                    *map(_sighting, reply["seen"][:-1]),
                    Sighting(fault=Fault("stopped", stopped)),
                ]
            raise self.give_up(plan.members[0], Reason.STOPPED, excerpt(stopped))
        return list(map(_sighting, reply["seen"]))

    def _note_calls(self, plan: CallPlan) -> None:
        self.called.update(dict.fromkeys([*(x.path for x in plan.members), *plan.helpers]))

    def _exchange(self, request: messages.Request, inputs: Floats) -> Response:
        link = self._surveyor.running_link()
        return link.exchange(request, inputs, link.first_patience)

    def _request(
        self,
        op: Literal["look", "run", "lines"],
        takes: Sequence[Quantity],
        style: ArrayStyle,
        inputs: Floats,
    ) -> messages.Request:
        return {
            "op": op,
            "alias": self._programs.alias,
            "mode": "whole" if style.is_batch else "plain",
            "batch": style.is_batch,
            "arrays": style.arrays,
            "narrow": bool(style.arrays) and style.is_narrow,
            "takes": [shape for quantity in takes for shape in quantity.shapes],
            "gives": [],
            "count": len(inputs),
        }


def sample_rows(takes: Sequence[Quantity], style: ArrayStyle) -> Floats:
    """Return one ordinary input; or a batch of it as large as later ones, to compile only once."""
    return np.tile(sample_row(takes), (ROWS if style.is_batch else 1, 1))


def _code(member: Member) -> object:
    """Return what a member's aliases share."""
    return member.identity or member.path, member.owner


def _sighting(look: messages.Look) -> Sighting:
    fault = Fault("exception", look["error"]) if "error" in look else None
    return Sighting(list(map(_leaf, look.get("leaves", ()))), fault, look.get("state"))


def _leaf(found: messages.Leaf) -> Leaf:
    at: Expression = Variable(found["variable"])
    parent = key = None
    for kind, step in found["steps"]:
        step = step if isinstance(step, str) else int(step)
        parent, key = at, str(step)
        at = Index(at, step) if kind == "item" else Attribute(at, key)
        at = Call(at) if kind == "call" else at
    return Leaf(
        converted(_VIEWS[found["view"]], at) if "view" in found else at,
        parent,
        key,
        shape=tuple(map(int, found["shape"])) if "shape" in found else None,
        numbers=tuple(map(float, found.get("numbers", ()))),
        types=tuple(found.get("types", ())),
        argument=int(found["argument"]) if "argument" in found else None,
    )
