"""Sends one request and finds its reply among whatever else the subject prints."""

import json
import re
import time
from typing import Any

from ....adapters.workers.messages import Request
from ...storage.files import MEBIBYTE
from ..plans.functions import Fault
from .link import EXCERPT_LENGTH, BrokenLinkError, Response, excerpt
from .process import Process
from .stopwatch import Stopwatch

# A request may cause this much output, on the two streams together, before it is a flood.
FLOOD_BYTES = 16 * MEBIBYTE
_FLOOD_BYTES_PER_ROW = 1 << 16
_LINE_BYTES = 4 * MEBIBYTE
_LINE_BYTES_PER_ROW = 1 << 11
_LISTING_BYTES = 256 * MEBIBYTE  # more for a worker's list of a library's names: some million
_PAYLOAD_BYTES_PER_ROW = 1 << 14  # it may hold a Jacobian
_POLL_SECONDS = 0.1
_UNTIMED_SECONDS = 0.02  # most replies come sooner, and need no stopwatch
_BRACES_TRIED = 8
# Strings are matched first so that they are left alone.
_C_NUMBER = re.compile(
    r'("(?:[^"\\]|\\.)*+")|[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|0x[0-9a-f.]+p[-+]?\d+)', re.I
)
_WORKERS_MARKS = re.compile(rb'"id"\s*:\s*(\d+)\b')
_MARKS = re.compile(_WORKERS_MARKS.pattern + rb'|"(?:outputs|functions)"\s*:')
_DECODER = json.JSONDecoder(parse_int=float)  # as an integer, -0 would lose its sign


class Exchange:
    """One request and its reply. From a worker of ours, only the request's id marks a reply."""

    def __init__(
        self, process: Process, pending: bytearray, request: Request, *, is_worker: bool
    ) -> None:
        self._process = process
        self._pending = pending  # read but not yet used; it outlives the exchange
        self._request = request
        self._rows = request.get("count", 0)
        self._spare = _LISTING_BYTES if request.get("op") == "names" else 0
        self._marks = _WORKERS_MARKS if is_worker else _MARKS
        self._printed = b""
        self._received = 0
        self._stopwatch: Stopwatch | None = None

    def run(self, payload: bytes, patience: float) -> Response:
        self._patience = patience
        self._next_reading = time.monotonic() + _UNTIMED_SECONDS
        if self._rows:
            self._process.stderr_bytes, self._process.stderr_tail = 0, b""
        line = json.dumps(self._request, separators=(",", ":"))
        self._process.send(b"%b\n%b" % (line.encode(), payload))
        while (reply := self._parse(self._next_marked_line())) is None:
            pass
        outputs = self._read_payload(reply["bytes"]) if "bytes" in reply else None
        return Response(reply, outputs, self._printed_text())

    def _printed_text(self) -> str:
        return excerpt(self._printed.decode(errors="replace"))

    def _next_marked_line(self) -> str:
        pending = self._pending
        while True:
            end = pending.rfind(b"\n") + 1
            if (mark := self._find_mark(end)) is not None:
                start = pending.rfind(b"\n", 0, mark) + 1
                self._note_printed(self._take(start))
                return self._take(pending.find(b"\n") + 1).decode(errors="replace")
            longest = _LINE_BYTES + _LINE_BYTES_PER_ROW * self._rows + self._spare
            is_too_long = len(pending) - end > longest
            self._note_printed(self._take(len(pending) if is_too_long else end))
            self._read_more()

    def _find_mark(self, end: int) -> int | None:
        ours = None, b"%d" % self._request["id"]
        marks = self._marks.finditer(self._pending, 0, end)
        return next((mark.start() for mark in marks if mark[1] in ours), None)

    def _parse(self, line: str) -> dict[str, Any] | None:
        """Return the reply in `line`, perhaps after printed text; None if it is an echo."""
        start = -1
        for _ in range(_BRACES_TRIED):
            if (start := line.find("{", start + 1)) < 0:
                break
            message = _decode(line[start:])
            if "op" in message:
                self._note_printed(line.encode())
                return None
            if message.get("id") == self._request["id"]:
                self._note_printed(line[:start].encode())
                return message
        raise protocol_error(f"{line.strip()}, which is not one line of JSON with the request's id")

    def _read_payload(self, size: object) -> bytes:
        if not isinstance(size, float) or not 0 <= size <= _PAYLOAD_BYTES_PER_ROW * self._rows:
            raise protocol_error(f"a payload of {size} bytes")
        trailer = b"%d\n" % self._request["id"]
        while len(self._pending) < int(size) + len(trailer):
            self._read_more()
        payload = self._take(int(size))
        if self._take(len(trailer)) != trailer:
            raise protocol_error("a payload that was mixed with other output")
        return payload

    def _take(self, size: int) -> bytes:
        taken = bytes(memoryview(self._pending)[:size])
        del self._pending[:size]
        return taken

    def _note_printed(self, text: bytes) -> None:
        if len(self._printed) < EXCERPT_LENGTH:
            self._printed = (self._printed + text).lstrip()[:EXCERPT_LENGTH]

    def _read_more(self) -> None:
        process = self._process
        while True:
            allowance = FLOOD_BYTES + _FLOOD_BYTES_PER_ROW * self._rows + self._spare
            if self._received + process.stderr_bytes > allowance:
                stream = "error" if process.stderr_bytes > self._received else "output"
                message = f"flooded its standard {stream} with over {allowance // MEBIBYTE} MiB"
                raise BrokenLinkError(Fault("crash", message), is_overrun=True)
            if (left := self._until_next_reading()) <= 0:
                message = f"gave no reply within {self._patience:g} s{self._final_output()}"
                raise BrokenLinkError(Fault("timeout", message), is_overrun=True)
            chunk = process.receive(left)
            if chunk:
                self._received += len(chunk)
                self._pending += chunk
                return
            if chunk is not None:
                cause = process.cause_of_death()
                raise BrokenLinkError(Fault("crash", cause + self._final_output()))

    def _until_next_reading(self) -> float:
        """Return the seconds until the stopwatch is read; none once the patience has run out."""
        now = time.monotonic()
        if now >= self._next_reading:
            self._stopwatch = self._stopwatch or self._process.stopwatch()
            self._next_reading = now + min(
                self._patience - self._stopwatch.seconds(), _POLL_SECONDS
            )
        return self._next_reading - now

    def _final_output(self) -> str:
        self._note_printed(self._take(EXCERPT_LENGTH))
        lines = self._process.stderr_tail.decode(errors="replace").strip().splitlines()
        printed = f"; it printed: {self._printed_text()}" if self._printed else ""
        return printed + (f"; standard error: {excerpt(' '.join(lines[-3:]))}" if lines else "")


def protocol_error(what: str) -> BrokenLinkError:
    if len(what) > EXCERPT_LENGTH // 2:  # keeps the start of the answer, and the reason
        what = f"{what[: EXCERPT_LENGTH // 4]} ... {what[-EXCERPT_LENGTH // 4 :]}"
    return BrokenLinkError(Fault("crash", f"broke the protocol: it answered {excerpt(what)}"))


def _decode(text: str) -> dict[str, Any]:
    """Return the object at the start of `text`, or an empty one. Numbers may be as in printf."""
    for is_strict in (True, False):
        try:
            source = text if is_strict else _C_NUMBER.sub(lambda m: m[1] or f'"{m[0]}"', text)
            message: dict[str, Any] = _DECODER.raw_decode(source)[0]
        except (ValueError, RecursionError):
            continue
        return message
    return {}
