"""Prints drafts and adapters in Python."""

import os
from pathlib import Path

from .....adapters.workers.messages import Import
from ...codegen import adapters
from ...codegen.calls import parameters_of
from ...codegen.layout import bracketed, paragraphs
from ...plans.adapters import Adapter, AdapterFunction
from ...plans.calls import SEQUENCE, ArrayStyle, CallPlan, Label
from ...plans.expressions import Expression
from .calls import INDENT, PythonCalls
from .importing import import_statements, library_alias
from .scripts import Script


class PythonPrograms:
    def __init__(self, top: str, origin: Import) -> None:
        self.alias = library_alias(top)
        self._origin = origin

    def draft(self, plan: CallPlan, label: Label | None) -> str:
        calls = PythonCalls(self.alias)
        function = calls.function("draft", plan.parameters, plan)
        sequence = f"{SEQUENCE.name} = {calls.text(label.value)}" if label else ""
        return paragraphs(calls.script.imports(), *calls.helpers(), sequence, function)

    def adapter(self, adapter: Adapter, file: Path | None) -> str:
        calls, usual = PythonCalls(self.alias), adapters.usual_labels(adapter)
        functions = [_function(calls, function, usual) for function in adapter.functions]
        library = [self._library_import(calls.script, file)] if file else []
        first_settings = [f'VERSION = getattr({self.alias}, "__version__", None)'] if file else []
        if usual:
            labels = [calls.text(label.value) for label in usual]
            first_settings.append(f"EULER_SEQUENCES = {bracketed(labels, INDENT)}")
        opening = paragraphs(
            f'"""{adapters.heading(self.alias)}"""',
            calls.script.imports(),
            "\n".join([*library, *calls.submodule_imports()]),
            "\n".join(first_settings),
        )
        settings = [f"{name} = {_value(x)}" for name, x in adapters.settings(adapter).items()]
        return paragraphs(opening, *calls.helpers(), *functions, "\n".join(settings), gap=2)

    def shown(self, value: Expression, style: ArrayStyle) -> str:
        calls = PythonCalls()
        calls.style = style
        return calls.text(value)

    def _library_import(self, script: Script, file: Path) -> str:
        """Leave out the adapter's folder and the current one, which a check searches by itself."""
        here = os.path.dirname(os.path.abspath(file))

        def from_here(path: str) -> str:
            script.need("os")
            return f"os.path.join(os.path.dirname(__file__), {os.path.relpath(path, here)!a})"

        folders = [x for x in self._origin.get("folders", ()) if x not in (here, os.getcwd())]
        return import_statements(script, self._origin, self.alias, folders, from_here)


def _function(calls: PythonCalls, function: AdapterFunction, usual: tuple[Label, ...]) -> str:
    text = calls.function(function.name, parameters_of(function.plan), function.plan)
    if function.label_forms:
        pairs = [f"{calls.text(x.value)}: {form!a}" for x, form in function.label_forms.items()]
        labels = bracketed(pairs, INDENT, "{}")
    elif function.labels and tuple(function.labels) != usual:
        labels = bracketed([calls.text(label.value) for label in function.labels], INDENT)
    else:
        return text
    return paragraphs(text, f"{function.name}.EULER_SEQUENCES = {labels}", gap=2)


def _value(value: object) -> str:
    if isinstance(value, dict):
        return "{\n" + "".join(f"{INDENT}{key!a}: {item!a},\n" for key, item in value.items()) + "}"
    return bracketed(list(map(ascii, value)), INDENT) if isinstance(value, list) else ascii(value)
