"""A Python object hosted in this process: quick, but with no shelter from a crash or a hang."""

import contextlib
import inspect
import io
import os
import sys
import types
from functools import reduce
from typing import Any

from .....adapters.workers import adapter as worker
from .....adapters.workers.messages import Hello, Import, Request, WrittenAdapter
from .....adapters.workers.scout import Scout, run_source
from .....adapters.workers.sources import runtime
from .....adapters.workers.tensors import narrow_kinds
from ....base.arrays import Floats
from ....base.errors import SubjectError
from ...plans.adapters import Adapter
from ...plans.functions import FunctionInfo
from ...plans.offers import Printer
from ...plans.targets import SubjectSpec, Target
from ...subjects.link import EXCERPT_LENGTH, Link, Response, excerpt
from .reproducers import PythonPrinter


class _FirstBytes(io.BytesIO):
    """Keeps only the start of what is written."""

    def write(self, data: Any, /) -> int:
        super().write(data[: max(0, EXCERPT_LENGTH - self.tell())])
        return len(data)

    def close(self) -> None:
        """Stay open, to be read after the subject has closed it."""


class InProcessLink(Link):
    def __init__(self, subject: object, operation: str | None = None) -> None:
        name = str(getattr(subject, "__name__", type(subject).__name__))
        origin = _origin_of(subject)
        file = origin.get("file") if origin else None
        super().__init__(Target(name, SubjectSpec(operation=operation), file))
        self._is_importable = origin is not None
        home = subject if inspect.ismodule(subject) else inspect.getmodule(subject)
        self._library = home if home and origin else _library_of(subject)
        self._scout = Scout(self._library)
        try:
            self._worker = worker.LoadedAdapter(subject, home if origin else None)
            self._hello = self._worker.describe()
        except Exception as error:
            raise SubjectError(
                f"cannot load {name}: {type(error).__name__}: {excerpt(error)}. "
                "Pass a module, an instance, a dict of functions or one function."
            ) from error
        self._hello.update(
            {"top": self._scout.title, "narrow_arrays": narrow_kinds(), "runtime": runtime()}
        )
        self._hello["origin"].update(origin or {"attribute": _attribute_of(subject)})

    @property
    def importable_name(self) -> str | None:
        """The name by which another process can import the subject, if there is one."""
        origin = self._hello["origin"]
        is_by_path = origin.get("folders") or not origin.get("module")
        place = origin.get("file") if is_by_path else origin.get("module")
        return ":".join(filter(None, (place, origin.get("attribute")))) if place else None

    def start(self) -> Hello:
        return self._hello

    def exchange(self, request: Request, inputs: Floats, patience: float) -> Response:
        printed = _FirstBytes()
        printer = io.TextIOWrapper(printed, "utf-8", "replace", write_through=True)
        answer = self._worker.call if request["op"] == "call" else self._scout.answer
        with contextlib.redirect_stdout(printer):
            reply, payload = answer(request, inputs.astype("<f8").tobytes())
        return Response(reply, payload, excerpt(printed.getvalue().decode(errors="replace")))

    def printer(self, function: FunctionInfo) -> Printer:
        """Reach a function of a dict or an instance through its own module, if it has one."""
        hello = self._hello
        if not (self._is_importable or self.adapter) and (
            own := _origin_of(self._worker.functions[function.name])
        ):
            return PythonPrinter(own, is_single=True)
        return PythonPrinter(hello["origin"], is_single=hello["single"], top=hello["top"])

    def hosting(self, adapter: Adapter, written: WrittenAdapter) -> Link:
        link = InProcessLink(run_source(written["source"], written["alias"], self._library))
        link.target, link.adapter = self.target, adapter
        link._hello.update({"origin": self._hello["origin"], "top": self._hello["top"]})
        return link

    def close(self) -> None:
        """Do nothing, since nothing runs."""


def _attribute_of(thing: object) -> str:
    name = str(getattr(thing, "__name__", ""))
    return name if name.isidentifier() else "function"


def _library_of(thing: object) -> types.ModuleType:
    """Return a home for what cannot be imported by name."""
    library = types.ModuleType("library")
    setattr(library, _attribute_of(thing), thing)
    return library


def _origin_of(thing: Any) -> Import | None:
    """Return how another program could import a module, class or function, if it could."""
    is_module = inspect.ismodule(thing)
    module = thing if is_module else sys.modules.get(getattr(thing, "__module__", None) or "")
    attribute = None if is_module else getattr(thing, "__qualname__", "<none>")
    file = getattr(module, "__file__", None)
    if not module or not file or module.__name__ == "__main__":
        return None
    path = attribute.split(".") if attribute else []
    if reduce(lambda owner, name: getattr(owner, name, None), path, module) is not thing:
        return None
    origin: Import = {"file": file, "module": module.__name__, "attribute": attribute}
    stem = os.path.splitext(os.path.abspath(file))[0].removesuffix(os.sep + "__init__")
    folder = stem.removesuffix(os.sep + module.__name__.replace(".", os.sep))
    if folder != stem:
        return {**origin, "folders": [] if folder.endswith("-packages") else [folder]}
    if file.endswith(".py"):  # it was loaded by its path
        return {**origin, "module": None, "folders": [os.path.dirname(file)], "shadows": True}
    return origin
