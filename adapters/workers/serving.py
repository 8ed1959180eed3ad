"""The worker's side of the protocol (docs/protocol.md), on standard input and output."""

from __future__ import annotations

import contextlib
import ctypes
import gc
import io
import json
import os
import sys
import warnings
from typing import Any, BinaryIO, Callable

from .compiling import hastily
from .loading import explain_failure, load

PROTOCOL = 1


class _Output(io.BufferedWriter):
    """Carries replies and the subject's prints alike; its lock keeps a reply in one piece."""

    def close(self) -> None:
        """The subject may close `sys.stdout`, but replies must still get out."""


class _Channel:
    """Private copies of the standard streams, which the subject can neither read nor close."""

    def __init__(self) -> None:
        self.requests: BinaryIO = os.fdopen(os.dup(0), "rb")
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        self._replies = _Output(io.FileIO(os.dup(1), "wb"))
        self._printer = io.TextIOWrapper(self._replies, "utf-8", "replace", write_through=True)
        sys.stdout = self._printer
        self._flush_c = _c_flusher()

    def send(self, request: dict[str, Any], reply: dict[str, Any], payload: bytes = b"") -> None:
        """Whatever the subject printed goes first, so that it counts against this request."""
        for stream in (sys.stdout, sys.__stdout__):
            with contextlib.suppress(AttributeError, OSError, ValueError):
                stream.flush()  # type: ignore[union-attr]
        self._flush_c(None)
        reply = {"id": request["id"], **reply}
        if payload:
            reply["bytes"] = len(payload)
        trailer = b"%d\n" % request["id"] if payload else b""
        self._replies.write(b"".join([b"\n", json.dumps(reply).encode(), b"\n", payload, trailer]))
        self._replies.flush()


def _c_flusher() -> Callable[[None], Any]:
    try:
        return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
    except (OSError, AttributeError):
        return lambda _: None


def main() -> None:
    channel = _Channel()
    source = json.loads(sys.argv.pop())
    hello = json.loads(channel.requests.readline())
    try:
        from .adapter import Adapter  # here, so that a missing NumPy is reported like any import
        from .memory import keep_freed_memory
        from .scout import Scout, run_source

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            subject, module, how = load(source)
            if written := hello.get("adapter"):  # by discovery
                os.chdir(written["folder"])
                subject = run_source(written["source"], written["alias"], module)
            adapter = Adapter(subject, module, source.get("attribute"))
            description = adapter.describe()
    except (Exception, SystemExit) as error:
        channel.send(hello, explain_failure(error))
        return
    keep_freed_memory()
    gc.freeze()  # the collector then skips the imported libraries, at exit too
    library = sys.modules.get(source["module"], module) if source.get("builtin") else module
    scout = Scout(library)
    description.update({"import": how, "top": scout.title})
    channel.send(hello, {"protocol": PROTOCOL, "binary": True, **description})
    for line in channel.requests:
        request = json.loads(line)
        payload = channel.requests.read(request["bytes"])
        if request["op"] == "call":
            channel.send(request, *adapter.call(request, payload))
        else:  # the drafts of a search get ordinary inputs, and the check gets a new process
            with hastily() if request.get("arrays") == "jax" else contextlib.nullcontext():
                channel.send(request, *scout.answer(request, payload))
