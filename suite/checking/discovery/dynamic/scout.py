"""Asks a worker what a library has, and has it run drafts in an empty folder."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from ....base.arrays import Floats
from ....model.quantities import Quantity
from ....model.results import Unchecked
from ...subjects.hosted import CRASHES_ALLOWED, HostedSubject
from ...subjects.link import BrokenLinkError, Link, Message, Response, excerpt
from ...subjects.model import Reply
from ...subjects.outputs import read_reply
from ...subjects.remote import startup_seconds
from ...subjects.trials import sample_row
from ..fitting import ROWS
from ..model import AccidentError, Parameter, Survey
from ..screening import is_worth_importing
from .model import Entry, Leaf, Style

_NO_INPUTS = np.empty((0, 0))
_DETAILS_AT_ONCE = 500


class Scout:
    """`alias` is the name that drafts have for the library."""

    def __init__(self, subject: HostedSubject, alias: str) -> None:
        self._subject, self.alias = subject, alias
        self._modules: list[str] = []  # that the survey imported
        self.submodules: list[str] = []  # that importing the subject leaves out
        self._hello = subject.link.start()
        self._seen: dict[tuple[str, Style, bytes], list[Leaf] | str] = {}
        self._member = ""
        self._crashes: Counter[str] = Counter()

    def survey(
        self, is_wanted: Callable[[str, str | None], bool], focus: str | None, *, is_deep: bool
    ) -> Survey:
        """`is_deep`: whether to import the submodules that define something that is wanted.

        `focus` is the path of a member that is described in any case.
        """
        unopened = self._ask({"op": "unopened"})["modules"] if is_deep else {}
        wanted = [x for x, names in unopened.items() if is_worth_importing(x, names)]
        failures = {name: why for name in wanted if (why := self._import(name))}
        attribute = focus and focus.removeprefix(f"{self._hello['top']}.")
        listed = self._ask({"op": "names", "focus": attribute})
        self.submodules = list(unopened)
        self._subject.compiles |= listed.get("compiles", False)
        owners = {
            path: owner
            for path, owner in listed["names"].items()
            if path == focus
            or is_wanted(_last(path), owner and _last(listed.get("types", {}).get(owner, owner)))
            or is_wanted(_last(path), owner and _last(owner))
        }
        paths = list(dict.fromkeys([*filter(None, owners.values()), *owners]))
        details = [
            found
            for start in range(0, len(paths), _DETAILS_AT_ONCE)
            for found in self._details(paths[start : start + _DETAILS_AT_ONCE])
        ]
        order = {path: n for n, path in enumerate(listed["names"])}
        details.sort(key=lambda found: (not found["original"], order[found["path"]]))
        return Survey(
            [self._entry(found, owners.get(found["path"])) for found in details],
            [
                Unchecked(name, f"it could not be imported: {excerpt(why)}")
                for name, why in failures.items()
            ],
        )

    def turn_to(self, member: Entry) -> None:
        """The calls from here on are this member's, and so are the crashes."""
        self._member = member.path

    def look(
        self,
        drafts: Sequence[str],
        takes: Sequence[Quantity],
        style: Style,
        views: Sequence[str],
        closed: Collection[str] = (),
    ) -> list[list[Leaf] | str]:
        """What each draft leaves behind for an ordinary input, or why it fails.

        Instances of the `closed` types are not looked into.
        """
        inputs = sample_rows(takes, style)
        keys = [(draft + "".join(views), style, inputs[0].tobytes()) for draft in drafts]
        new = {key: draft for key, draft in zip(keys, drafts, strict=True) if key not in self._seen}
        request = _request("look", takes, style, inputs) | {"views": views, "closed": list(closed)}
        self._seen.update(zip(new, self._look(request, list(new.values()), inputs), strict=True))
        return [self._seen[key] for key in keys]

    def run(
        self, draft: str, takes: Sequence[Quantity], gives: Quantity, style: Style, inputs: Floats
    ) -> Reply:
        request = _request("run", takes, style, inputs) | {"draft": draft, "gives": gives.shapes}
        try:
            return read_reply(self._exchange(request, inputs), len(inputs), gives.size)
        except BrokenLinkError as error:
            raise AccidentError(error.fault.message) from None

    def lines(
        self, draft: str, takes: Sequence[Quantity], style: Style, inputs: Floats, name: str
    ) -> set[str]:
        """Those that it runs in functions of this name."""
        request = _request("lines", takes, style, inputs) | {"draft": draft, "name": name}
        try:
            return set(self._exchange(request, inputs).message["lines"])
        except BrokenLinkError as error:
            raise AccidentError(error.fault.message) from None

    def _look(self, request: Message, drafts: list[str], inputs: Floats) -> list[list[Leaf] | str]:
        """A crash may come of calling wrongly, so a few are put up with."""
        if not drafts:
            return []
        try:
            seen = self._exchange(request | {"drafts": drafts}, inputs).message["seen"]
        except BrokenLinkError as error:
            self._crashes[self._member] += 1
            is_final = error.fault.kind == "timeout" or request["batch"]
            if is_final or self._crashes[self._member] > CRASHES_ALLOWED:
                raise AccidentError(error.fault.message) from None
            if len(drafts) == 1:
                return [f"it {error.fault.message}"]
            return [one for draft in drafts for one in self._look(request, [draft], inputs)]
        return [list(map(_leaf, x["leaves"])) if "leaves" in x else x["error"] for x in seen]

    def _details(self, paths: list[str]) -> list[Message]:
        return list(filter(None, self._ask({"op": "details", "paths": paths})["members"]))

    def _import(self, module: str) -> str | None:
        """Returns why it failed, if it did."""
        try:
            error: str | None = self._ask({"op": "import", "module": module}).get("error")
        except BrokenLinkError as broken:
            return f"it {broken.fault.message}"
        self._modules += [module] * (not error)
        return error

    def _ask(self, request: Message) -> Message:
        """For requests that call nothing. An import may take long, and runs code."""
        patience = startup_seconds(self._subject.timeout)
        folder = self._subject.link.empty_folder() if request["op"] == "import" else None
        return self._link().exchange(request | {"folder": folder}, _NO_INPUTS, patience).message

    def _exchange(self, request: Message, inputs: Floats) -> Response:
        request = request | {"folder": self._subject.link.empty_folder(), "alias": self.alias}
        return self._link().exchange(request, inputs, self._subject.first_patience)

    def _link(self) -> Link:
        """After a restart, the submodules are imported again."""
        link = self._subject.link
        if (hello := link.start()) is not self._hello:
            self._hello, modules, self._modules = hello, self._modules, []
            for module in modules:
                self._import(module)
        return link

    def _entry(self, found: Message, owner: str | None) -> Entry:
        path = found["path"]
        return Entry(
            path,
            found["role"],
            owner,
            tuple(Parameter(**parameter) for parameter in found["parameters"]),
            found["doc"],
            found["identity"],
            access=self.alias + found.get("access", "".join(path.partition(".")[1:])),
            takes_more=found["more"],
            arrays=tuple(found.get("arrays", ())),
            type=found["type"],
            is_stateless=found.get("stateless", False),
            is_foreign=found.get("foreign", False),
        )


def sample_rows(takes: Sequence[Quantity], style: Style) -> Floats:
    """One ordinary input; or a batch of it, as large as later ones so that it is compiled once."""
    return np.tile(sample_row(takes), (ROWS if style.is_batch else 1, 1))


def _request(op: str, takes: Sequence[Quantity], style: Style, inputs: Floats) -> Message:
    return {
        "op": op,
        "mode": "whole" if style.is_batch else "plain",
        "batch": style.is_batch,
        "arrays": style.arrays,
        "float": "float32" if style.is_narrow else None,
        "takes": [shape for quantity in takes for shape in quantity.shapes],
        "gives": [],
        "count": len(inputs),
    }


def _leaf(found: Any) -> Leaf:
    shape = tuple(map(int, found["shape"])) if "shape" in found else None
    numbers = tuple(map(float, found.get("numbers", ())))
    types = tuple(found.get("types", ()))
    argument = int(found["argument"]) if "argument" in found else None
    return Leaf(found["at"], found.get("parent"), found.get("key"), shape, numbers, types, argument)


def _last(path: str) -> str:
    return path.rpartition(".")[2]
