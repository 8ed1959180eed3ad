"""A Python object hosted in this process: quick, but with no shelter from a crash or a hang."""

import contextlib
import inspect
import io
import os
import sys
import types
from dataclasses import replace
from functools import reduce
from typing import Any

from ....adapters.workers.adapter import Adapter
from ....adapters.workers.scout import Scout, run_source
from ...base.arrays import Floats
from ...base.errors import SubjectError
from .link import EXCERPT_LENGTH, Message, Response, excerpt
from .model import FunctionInfo, Origin, SubjectInfo


class _FirstBytes(io.BytesIO):
    """Keeps only the start of what is written."""

    def write(self, data: Any, /) -> int:
        super().write(data[: max(0, EXCERPT_LENGTH - self.tell())])
        return len(data)

    def close(self) -> None:
        """It is still read after the subject has closed it."""


class LocalLink:
    def __init__(self, subject: object) -> None:
        self._subject = subject
        self._name = str(getattr(subject, "__name__", type(subject).__name__))
        home = subject if inspect.ismodule(subject) else inspect.getmodule(subject)
        self._written: SubjectInfo | None = None
        self._library = home if home and _origin_of(subject) else _library_of(subject)
        self._scout = Scout(self._library)
        try:
            self._adapter = Adapter(subject, home if _origin_of(subject) else None)
            self._hello = self._adapter.describe() | {"top": self._scout.title}
        except Exception as error:
            raise SubjectError(
                f"cannot load {self._name}: {type(error).__name__}: {excerpt(error)}. "
                "Pass a module, an instance, a dict of functions or one function."
            ) from error

    def start(self) -> Message:
        return self._hello

    def with_adapter(self, info: SubjectInfo) -> "LocalLink":
        """For the adapter that discovery wrote for this function."""
        link = LocalLink(run_source(str(info.origin.source), info.origin.alias, self._library))
        link._written = info
        return link

    def identify(self, hello: Message) -> SubjectInfo:
        if self._written:
            return self._written
        origin = _origin_of(self._subject) or Origin(attribute=_attribute_of(self._subject))
        origin = replace(origin, is_single=hello["single"], access=hello["access"])
        return SubjectInfo(self._name, hello["version"], "python", (), origin=origin)

    def locate(self, function: FunctionInfo) -> FunctionInfo:
        if self._written or _origin_of(self._subject):
            return function
        origin = _origin_of(self._adapter.functions[function.name])
        return replace(function, origin=origin and replace(origin, is_single=True))

    def exchange(self, request: Message, inputs: Floats, patience: float) -> Response:
        printed = _FirstBytes()
        printer = io.TextIOWrapper(printed, "utf-8", "replace", write_through=True)
        answer = self._adapter.call if request["op"] == "call" else self._scout.answer
        with contextlib.redirect_stdout(printer):
            reply, payload = answer(request, inputs.astype("<f8").tobytes())
        return Response(reply, payload, excerpt(printed.getvalue().decode(errors="replace")))

    def empty_folder(self) -> None:
        """The working folder of this process is not ours to change."""

    def close(self) -> None:
        """There is nothing to stop."""


def _attribute_of(thing: object) -> str:
    name = str(getattr(thing, "__name__", ""))
    return name if name.isidentifier() else "function"


def _library_of(thing: object) -> types.ModuleType:
    """A home for what cannot be imported by name."""
    library = types.ModuleType("library")
    setattr(library, _attribute_of(thing), thing)
    return library


def _origin_of(thing: Any) -> Origin | None:
    """How another program could import a module, class or function; None if it could not."""
    is_module = inspect.ismodule(thing)
    module = thing if is_module else sys.modules.get(getattr(thing, "__module__", None) or "")
    attribute = None if is_module else getattr(thing, "__qualname__", "<none>")
    file = getattr(module, "__file__", None)
    if not module or not file or module.__name__ == "__main__":
        return None
    path = attribute.split(".") if attribute else []
    if reduce(lambda owner, name: getattr(owner, name, None), path, module) is not thing:
        return None
    names = module.__name__.split(".")
    parts = os.path.splitext(os.path.abspath(file))[0].removesuffix(os.sep + "__init__")
    folder = parts.removesuffix(os.sep + os.sep.join(names))
    if folder == parts:  # it was loaded by its path, or is compiled
        is_source = file.endswith(".py")
        name = None if is_source else module.__name__
        folders = (os.path.dirname(file),) * is_source
        return Origin(file, module=name, folders=folders, shadows=True, attribute=attribute)
    folders = () if folder.endswith("-packages") else (folder,)
    return Origin(file, module=module.__name__, folders=folders, attribute=attribute)
