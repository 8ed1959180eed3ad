"""Answers discovery's requests: lists what a module has, and runs drafts of adapter functions."""

from __future__ import annotations

import contextlib
import importlib
import os
import sys
import warnings
from typing import Any

import numpy as np

from .calling import Call, fault_of
from .leaves import leaves
from .survey import Survey


class Scout:
    def __init__(self, module: Any) -> None:
        self._module = module
        self._survey = Survey(module)
        self.title = self._survey.title

    def answer(self, request: dict[str, Any], payload: bytes) -> tuple[dict[str, Any], bytes]:
        if request.get("folder"):
            os.chdir(request["folder"])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if request["op"] == "unopened":
                return {"modules": self._survey.unopened()}, b""
            if request["op"] == "import":
                return _import(request["module"]), b""
            if request["op"] == "names":
                return self._survey.names(request["focus"]), b""
            if request["op"] == "details":
                return {"members": list(map(self._details, request["paths"]))}, b""
            inputs = np.frombuffer(payload, "<f8").reshape(request["count"], -1).astype(float)
            if request["op"] == "look":
                return {"seen": [self._look(x, request, inputs) for x in request["drafts"]]}, b""
            call = Call(self._draft(request["draft"], request), request)
            if request["op"] == "lines":
                return {"lines": _lines_run(call, inputs, request["name"])}, b""
            return call.run(inputs)

    def _details(self, path: str) -> dict[str, Any] | None:
        with contextlib.suppress(Exception):  # a proxy may raise anything when it is inspected
            return self._survey.details(path)
        return None

    def _draft(self, source: str, request: dict[str, Any]) -> Any:
        return run_source(source, request["alias"], self._module)["draft"]

    def _look(self, source: str, request: dict[str, Any], inputs: Any) -> dict[str, Any]:
        """A draft that is looked at returns its variables, by name."""
        try:
            variables = Call(self._draft(source, request), request).once(inputs)
            how = request["views"], request["closed"]
            return {"leaves": [x for at, it in variables.items() for x in leaves(it, at, *how)]}
        except (Exception, SystemExit) as error:
            return fault_of(error)


def _import(name: str) -> dict[str, Any]:
    try:
        importlib.import_module(name)
    except (Exception, SystemExit) as error:
        return fault_of(error)
    return {}


def run_source(source: str, alias: str, module: Any) -> dict[str, Any]:
    """Runs the text of an adapter, in which `alias` stands for the module's top-level package."""
    top, dot, _ = module.__name__.partition(".")
    namespace: dict[str, Any] = {"__name__": "rotcheck_discovered"}
    namespace[alias] = importlib.import_module(top) if dot else module
    exec(compile(source, os.path.join(os.path.dirname(__file__), "<adapter>"), "exec"), namespace)
    return namespace


def _lines_run(call: Call, inputs: Any, name: str) -> list[str]:
    """Those of any function with this name."""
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
