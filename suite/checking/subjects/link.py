"""What a host must do: answer the handshake and single requests."""

from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from ...base.arrays import Floats
from ...base.paths import without_private_folders
from .model import Fault, FunctionInfo, Mode, SubjectInfo

Message: TypeAlias = dict[str, Any]

PROTOCOL_VERSION = 1
HELLO: Message = {"op": "hello", "protocol": PROTOCOL_VERSION}
EXCERPT_LENGTH = 400  # how much of a subject's own text goes into a message


@dataclass
class Response:
    """`message` is the reply; `payload` its binary outputs, if it has any."""

    message: Message
    payload: bytes | None = None
    printed: str = ""


class BrokenLinkError(Exception):
    """No usable reply came.

    `is_overrun`: the request may merely have been too large. `is_refusal`: the subject reported
    one error for the whole request, and is still running.
    """

    def __init__(self, fault: Fault, *, is_overrun: bool = False, is_refusal: bool = False) -> None:
        super().__init__(fault.message)
        self.fault = fault
        self.is_overrun = is_overrun
        self.is_refusal = is_refusal


class Link(Protocol):
    def start(self) -> Message:
        """Starts the subject unless it is running, and returns its handshake."""

    def identify(self, hello: Message) -> SubjectInfo:
        """All that is known of the subject, but for its functions."""

    def locate(self, function: FunctionInfo) -> FunctionInfo:
        """Adds the function's origin, if it has one of its own."""

    def exchange(self, request: Message, inputs: Floats, patience: float) -> Response:
        """Waits `patience` seconds at most; raises `BrokenLinkError`."""

    def empty_folder(self) -> str | None:
        """In which code that was not written for us is called; it lasts until `close`."""

    def close(self) -> None:
        """Stops the subject; `start` would start it again."""


def call_request(function: FunctionInfo, sequence: str | None, mode: Mode, count: int) -> Message:
    """A call, but for its id and inputs."""
    return {
        "op": "call",
        "function": function.adapter_name,
        "sequence": sequence,
        "mode": mode,
        "batch": function.batch,
        "takes": function.operation.shapes,
        "gives": function.operation.gives.shapes,
        "count": count,
        **({"arrays": function.arrays, "float": function.float_width} if function.arrays else {}),
    }


def excerpt(text: object) -> str:
    """A subject's text on one line, short, and free of terminal control codes."""
    line = " ".join(without_private_folders(str(text)[: 2 * EXCERPT_LENGTH]).split())
    line = "".join(character if character.isprintable() else "?" for character in line)
    return line if len(line) <= EXCERPT_LENGTH else line[:EXCERPT_LENGTH] + "..."
