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
from collections.abc import Mapping
from typing import Any, BinaryIO, Callable

from .guard import Guard
from .loading import explain_failure, importer_for, load
from .messages import PROTOCOL, Request, Source


class _Output(io.BufferedWriter):
    """Carries replies and the subject's prints alike; its lock keeps a reply in one piece."""

    def close(self) -> None:
        """Stay open: the subject may close `sys.stdout`, but replies must still get out."""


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

    def send(self, request: Request, reply: Mapping[str, Any], payload: bytes = b"") -> None:
        """Send a reply, after whatever the subject printed, which counts against this request."""
        for stream in (sys.stdout, sys.__stdout__):
            with contextlib.suppress(AttributeError, OSError, ValueError):
                stream.flush()  # type: ignore[union-attr]
        self._flush_c(None)
        message = {"id": request["id"], **reply}
        if payload:
            message["bytes"] = len(payload)
        trailer = b"%d\n" % request["id"] if payload else b""
        self._replies.write(
            b"".join([b"\n", json.dumps(message).encode(), b"\n", payload, trailer])
        )
        self._replies.flush()


def _c_flusher() -> Callable[[None], Any]:
    try:
        return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
    except (OSError, AttributeError):
        return lambda _: None


def main() -> None:
    channel = _Channel()
    source: Source = json.loads(sys.argv.pop())
    greeting: Request = json.loads(channel.requests.readline())
    start, written = os.getcwd(), greeting.get("adapter")
    guard = Guard(greeting["folder"]) if "folder" in greeting else None
    try:
        from .adapter import (
            LoadedAdapter,
        )  # here, so that a missing NumPy is reported like any import
        from .memory import keep_freed_memory
        from .scout import Scout, run_source
        from .sources import provenance

        sys.dont_write_bytecode = True  # it would land beside the user's files
        if guard:
            guard.turn_on(only_files=greeting["may_start"])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            importer = importer_for(source)
            subject, module, how = load(source, start, importer)
            if written:
                subject = run_source(written["source"], written["alias"], module)
            adapter = LoadedAdapter(subject, module, how.get("attribute"))
            hello = adapter.describe()
    except (Exception, SystemExit) as error:
        channel.send(greeting, {**explain_failure(error), "stopped": guard and guard.stopped})
        return
    keep_freed_memory()
    gc.freeze()  # the collector then skips the imported libraries, at exit too
    scout = Scout(module, guard)
    hello["origin"].update(how)
    hello["lacking"] = importer.lacking.get(how.get("file", ""), {}) if importer else {}
    hello.update(provenance(scout.title))
    channel.send(greeting, {"protocol": PROTOCOL, "binary": True, "top": scout.title, **hello})
    for line in channel.requests:
        request: Request = json.loads(line)
        payload = channel.requests.read(request["bytes"])
        is_call = request["op"] == "call"
        if guard and is_call and not written:  # the user gave it an operation's name, or named it
            guard.turn_off()
        elif guard:
            guard.turn_on()
        channel.send(request, *(adapter.call if is_call else scout.answer)(request, payload))
