"""Asks a worker what a library has."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from .....adapters.workers import messages
from ....base.errors import SubjectError
from ....model.results import Reason
from ...plans.expressions import Reference
from ...plans.members import Member, Survey, parameter_from, span_from
from ...subjects.docstrings import doc_from
from ...subjects.link import BrokenLinkError, Link, excerpt
from ...subjects.naming import read_name
from ...subjects.remote import startup_seconds
from ...subjects.stand_ins import in_need
from ..scope import focus_of
from ..screening import is_worth_importing, speaks, wanted_paths

_NO_INPUTS = np.empty((0, 0))
_DETAILS_AT_ONCE = 500


class WorkerSurveyor:
    def __init__(self, link: Link) -> None:
        self.members: list[Member] = []  # with those that the library only imports
        self.focus = focus_of(link)
        self._link = link
        self._hello = link.start()
        self._unopened: list[str] = []  # the submodules that importing the subject leaves out
        self._imported: list[str] = []  # those of them that the survey imported

    @cached_property
    def survey(self) -> Survey:
        try:
            is_alone = self._hello["single"] or self._link.target.spec.tree
            failures = {} if is_alone else self._import_submodules()
            self.members, skimmed = self._members()
        except BrokenLinkError as error:
            raise SubjectError(
                f"cannot search {self._link.target.name}: while it was listed, it "
                f"{error.fault.message}. Name one of its modules instead."
            ) from None
        own = [x for x in self.members if not x.is_foreign or x.is_within(str(self.focus))]
        unread = [Reason.NOT_IMPORTED.of(x, excerpt(why)) for x, why in failures.items()]
        for name, need in self._hello.get("lacking", {}).items():
            if not name.startswith("_"):
                path = f"{self._hello['top']}.{name}"
                unread.append(in_need(path, need, is_doubtful=speaks(read_name(name))))
        return Survey(own, unread, skimmed)

    def running_link(self) -> Link:
        """Return the link, with the submodules imported again if its process has restarted."""
        if (hello := self._link.start()) is not self._hello:
            self._hello, modules, self._imported = hello, self._imported, []
            for module in modules:
                self._import(module)
        return self._link

    def _import_submodules(self) -> dict[str, str]:
        """Import those that are worth it; return why each of the failures failed."""
        unopened = self._ask({"op": "unopened"})["modules"]
        self._unopened = list(unopened)
        wanted = [module for module, names in unopened.items() if is_worth_importing(module, names)]
        errors = {module: self._import(module) for module in wanted}
        return {module: error for module, error in errors.items() if error}

    def _members(self) -> tuple[list[Member], set[str]]:
        """Describe what may be rotation code, and the focus; originals come before aliases.

        Also return the modules of which that is not everything.
        """
        listed = self._ask({"op": "names", "focus": self._hello["origin"].get("attribute")})
        self._link.compiles |= listed.get("compiles", False)
        names, types = listed["names"], listed.get("types", {})
        titles = {
            path: [_last(owner), _last(types.get(owner, owner))] if owner else []
            for path, owner in names.items()
        }
        wanted = wanted_paths(
            titles, is_one_file=bool(self._link.target.file) and not self._has_parts
        )
        owners = {
            path: owner for path, owner in names.items() if path in wanted or path == self.focus
        }
        paths = list(dict.fromkeys([*filter(None, owners.values()), *owners]))
        details: list[messages.MemberDetails] = []
        for start in range(0, len(paths), _DETAILS_AT_ONCE):
            reply = self._ask({"op": "details", "paths": paths[start : start + _DETAILS_AT_ONCE]})
            details += filter(None, reply["members"])
        order = {path: n for n, path in enumerate(listed["names"])}
        details.sort(key=lambda found: (not found["original"], order[found["path"]]))
        members = [
            replace(
                _member(found), owner=owners.get(found["path"]), reference=self._reference(found)
            )
            for found in details
        ]
        return members, {path.rpartition(".")[0] for path in names.keys() - set(paths)}

    @property
    def _has_parts(self) -> bool:
        """Whether it is a package, which may be large, rather than one file."""
        target = self._link.target
        return Path(str(target.file)).stem in ("__init__", "index") and not target.spec.tree

    def _reference(self, found: messages.MemberDetails) -> Reference:
        path = found["path"]
        submodules = [module for module in self._unopened if path.startswith(f"{module}.")]
        names = found.get("access", path.split(".")[1:])
        return Reference(tuple(names), max(submodules, key=len, default=None))

    def _import(self, module: str) -> str | None:
        """Import a submodule; return why that failed, if it did."""
        try:
            error = self._ask({"op": "import", "module": module}).get("error")
        except BrokenLinkError as broken:
            return f"it {broken.fault.message}"
        if not error:
            self._imported.append(module)
        return error

    def _ask(self, request: messages.Request) -> messages.SurveyReply:
        patience = startup_seconds(self._link.timeout)  # since any of these may import
        response = self.running_link().exchange(request, _NO_INPUTS, patience)
        reply: messages.SurveyReply = response.message
        return reply


def _member(found: messages.MemberDetails) -> Member:
    span = span_from(found.get("span"))
    return Member(
        found["path"],
        found["role"],
        parameters=tuple(map(parameter_from, found["parameters"])),
        takes_more=found["more"],
        doc=doc_from(found["doc"], span),
        span=span,
        identity=found["identity"],
        operator=found.get("operator"),
        type=found["type"],
        arrays=tuple(found.get("arrays", ())),
        is_stateless=found.get("stateless", False),
        may_decline=found.get("declines", False),
        is_stored=found.get("stored", False),
        strings=tuple(found.get("strings", ())),
        is_foreign=found.get("foreign", False),
    )


def _last(path: str) -> str:
    return path.rpartition(".")[2]
