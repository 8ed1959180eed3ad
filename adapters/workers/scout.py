"""Answers discovery's requests: lists what a module has, and runs drafts of adapter functions."""

from __future__ import annotations

import contextlib
import hashlib
import importlib
import os
import sys
import warnings
from typing import Any

import numpy as np

from .calling import CallRunner, fault_of
from .guard import Guard
from .leaves import leaves, state_of
from .messages import CallReply, Look, MemberDetails, Request, SurveyReply
from .survey import Survey
from .tensors import unoptimised


class Scout:
    def __init__(self, module: Any, guard: Guard | None = None) -> None:
        self._module, self._guard = module, guard
        self._survey = Survey(module)
        self.title = self._survey.title

    def answer(self, request: Request, payload: bytes) -> tuple[SurveyReply | CallReply, bytes]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if "drafts" not in request:
                return self._list(request), b""
            inputs = np.frombuffer(payload, "<f8").reshape(request["count"], -1).astype(float)
            # Drafts get ordinary inputs, and the check gets a process of its own.
            with unoptimised(request.get("arrays")):
                return self._try(request, inputs)

    def _list(self, request: Request) -> SurveyReply:
        if request["op"] == "unopened":
            return {"modules": self._survey.unopened()}
        if request["op"] == "import":
            return _import(request["module"])
        if request["op"] == "names":
            return self._survey.names(request["focus"])
        return {"members": list(map(self._details, request["paths"]))}

    def _try(self, request: Request, inputs: Any) -> tuple[SurveyReply | CallReply, bytes]:
        reply: SurveyReply = {}
        if request["op"] == "look":
            reply["seen"] = []
            for source in request["drafts"]:
                look = self._look(source, request, inputs)
                reply["seen"].append(look)
                if "stopped" in look or "state" in look:  # the host decides whether to go on
                    break
            return reply, b""
        call = CallRunner(self._draft(request["drafts"][0], request), request)
        if request["op"] == "lines":
            reply["lines"] = _lines_run(call, inputs, request["name"])
            return reply, b""
        return call.run(inputs)

    def _details(self, path: str) -> MemberDetails | None:
        with contextlib.suppress(Exception):  # a proxy may raise anything when it is inspected
            return self._survey.details(path)
        return None

    def _draft(self, source: str, request: Request) -> Any:
        return run_source(source, request["alias"], self._module)["draft"]

    def _look(self, source: str, request: Request, inputs: Any) -> Look:
        """Run a draft that returns its variables by name, and as `given` what its call got."""
        look: Look = {}
        if self._guard:
            self._guard.turn_on()
        try:
            variables = CallRunner(self._draft(source, request), request).once(inputs)
            given = variables.pop("given", None)
            if given is not None and variables.get("result") is None:
                look["state"] = hashlib.sha256(state_of(given).encode()).hexdigest()
            look["leaves"] = [
                leaf
                for name, value in variables.items()
                for leaf in leaves(
                    value, {"variable": name, "steps": []}, request["views"], request["closed"]
                )
            ]
        except (Exception, SystemExit) as error:
            look = {"error": fault_of(error)["error"]}
        has_numbers = any("numbers" in leaf for leaf in look.get("leaves", ()))
        if self._guard and self._guard.stopped and not has_numbers:
            return {"stopped": self._guard.stopped}
        return look


def _import(name: str) -> SurveyReply:
    try:
        importlib.import_module(name)
    except (Exception, SystemExit) as error:
        return {"error": fault_of(error)["error"]}
    return {}


def run_source(source: str, alias: str, module: Any) -> dict[str, Any]:
    """Run the text of an adapter, in which `alias` stands for the module's top-level package."""
    top, dot, _ = module.__name__.partition(".")
    namespace: dict[str, Any] = {"__name__": "rotcheck_discovered"}
    namespace[alias] = importlib.import_module(top) if dot else module
    exec(compile(source, os.path.join(os.path.dirname(__file__), "<adapter>"), "exec"), namespace)
    return namespace


def _lines_run(call: CallRunner, inputs: Any, name: str) -> list[str]:
    """Return the lines that the call runs in any function of this name."""
    lines = set()

    def on_line(frame: Any, event: str, _: Any) -> Any:
        lines.add(f"{frame.f_code.co_filename}:{frame.f_lineno}")
        return on_line

    before = sys.gettrace()
    sys.settrace(lambda frame, *_: on_line if frame.f_code.co_name == name else None)
    try:
        call.run(inputs)
    finally:
        sys.settrace(before)
    return sorted(lines)
