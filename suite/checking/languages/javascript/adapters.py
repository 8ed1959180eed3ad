"""Prints drafts and adapters in JavaScript."""

import json
import os
from pathlib import Path

from .....adapters.workers.messages import Import
from ...codegen import adapters
from ...codegen.calls import parameters_of
from ...codegen.layout import bracketed, paragraphs
from ...plans.adapters import Adapter, AdapterFunction
from ...plans.calls import SEQUENCE, ArrayStyle, CallPlan, Label
from ...plans.expressions import Expression
from .calls import INDENT, JavaScriptCalls, library_alias


class JavaScriptPrograms:
    def __init__(self, top: str, origin: Import) -> None:
        self.alias = library_alias(top)
        self._origin = origin

    def draft(self, plan: CallPlan, label: Label | None) -> str:
        calls = JavaScriptCalls(self.alias)
        function = calls.function("draft", plan.parameters, plan)
        sequence = f"const {SEQUENCE.name} = {calls.text(label.value)};" if label else ""
        return paragraphs(*calls.helpers(), sequence, function)

    def adapter(self, adapter: Adapter, file: Path | None) -> str:
        calls, usual = JavaScriptCalls(self.alias), adapters.usual_labels(adapter)
        functions = [_function(calls, function, usual) for function in adapter.functions]
        labels = bracketed([calls.text(label.value) for label in usual], INDENT)
        settings = adapters.settings(adapter)
        return paragraphs(
            f"// {adapters.heading(self._origin.get('module') or self.alias)}",
            self._library_import(file) if file else "",
            f"export const EULER_SEQUENCES = {labels};" if usual else "",
            *calls.helpers(),
            *functions,
            *(f"export const {name} = {_value(value)};" for name, value in settings.items()),
        )

    def shown(self, value: Expression, style: ArrayStyle) -> str:
        return JavaScriptCalls().text(value)

    def _library_import(self, file: Path) -> str:
        folder = os.path.dirname(os.path.abspath(file))
        path = Path(os.path.relpath(self._origin["file"], folder)).as_posix()
        specifier = self._origin.get("module") or (path if path.startswith("../") else f"./{path}")
        what = self.alias if self._origin["access"] == "default" else f"* as {self.alias}"
        return f"import {what} from {json.dumps(specifier)};"


def _function(calls: JavaScriptCalls, function: AdapterFunction, usual: tuple[Label, ...]) -> str:
    text = f"export {calls.function(function.name, parameters_of(function.plan), function.plan)}"
    if function.label_forms:
        forms = function.label_forms.items()
        pairs = [f"[{calls.text(label.value)}, {json.dumps(form)}]" for label, form in forms]
        labels = f"new Map({bracketed(pairs, INDENT)})"
    elif function.labels and tuple(function.labels) != usual:
        labels = bracketed([calls.text(label.value) for label in function.labels], INDENT)
    else:
        return text
    return f"{text}\n{function.name}.EULER_SEQUENCES = {labels};"


def _value(value: object) -> str:
    if not isinstance(value, dict):
        return json.dumps(value)
    lines = (f"{INDENT}{json.dumps(key)}: {json.dumps(item)},\n" for key, item in value.items())
    return f"{{\n{''.join(lines)}}}"
