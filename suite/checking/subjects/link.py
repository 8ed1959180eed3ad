"""The connection to one unit's code: a handshake, and then single requests."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from ....adapters.workers.messages import PROTOCOL, Hello, Request, WrittenAdapter
from ...base.arrays import Floats
from ...base.paths import without_private_folders
from ..plans.adapters import Adapter
from ..plans.functions import Fault, FunctionInfo, Mode
from ..plans.offers import Printer
from ..plans.targets import Runtime, Target

HELLO: Request = {"op": "hello", "protocol": PROTOCOL}
EXCERPT_LENGTH = 400  # how much of a subject's own text goes into a message
# A first call may import or compile. It gets this many timeouts if the subject has a compiler, and
# otherwise a little extra: these further timeouts, or at most these further seconds.
COMPILING_TIMEOUTS = 12
_WARMING_TIMEOUTS, _WARMING_SECONDS = 4, 5.0


@dataclass
class Response:
    message: Any  # the reply, of the type that goes with the request
    payload: bytes | None = None  # its binary outputs, if it has any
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


class Link(ABC):
    def __init__(self, target: Target, adapter: Adapter | None = None) -> None:
        self.target = target
        self.adapter = adapter  # that discovery made, if that is what runs
        self.compiles = False  # whether a call with new shapes may take long

    @property
    def timeout(self) -> float:
        return self.target.spec.timeout

    @property
    def first_patience(self) -> float:
        """The seconds that a function's first call may take."""
        if self.compiles:
            return COMPILING_TIMEOUTS * self.timeout
        return self.timeout + min(_WARMING_TIMEOUTS * self.timeout, _WARMING_SECONDS)

    @abstractmethod
    def start(self) -> Hello:
        """Start the subject unless it is running, and return its handshake."""

    @abstractmethod
    def exchange(self, request: Request, inputs: Floats, patience: float) -> Response:
        """Wait `patience` seconds at most for the reply; raise `BrokenLinkError` if none comes."""

    @abstractmethod
    def printer(self, function: FunctionInfo) -> Printer:
        """Return the printer for programs that reach one of the unit's functions."""

    @abstractmethod
    def hosting(self, adapter: Adapter, written: WrittenAdapter) -> "Link":
        """Return a link to an adapter for this library."""

    @abstractmethod
    def close(self) -> None:
        """Stop the subject; `start` would start it again."""

    def runtime(self) -> Runtime:
        """Return what runs the code, as a worker tells it."""
        hello = self.start()
        return Runtime(hello.get("runtime"), tuple(hello.get("sources", ())))

    def for_call(self, function: FunctionInfo, mode: Mode) -> "Link":
        """Return the link that serves this call."""
        return self

    def copy(self) -> "Link | None":
        """Return a link that starts the same code anew and can be pickled, if there can be one."""
        return None


def call_request(function: FunctionInfo, sequence: str | None, mode: Mode, count: int) -> Request:
    """Return the request for a call, but for its id and inputs."""
    request: Request = {
        "op": "call",
        "function": function.adapter_name,
        "sequence": sequence,
        "mode": mode,
        "batch": function.batch,
        "takes": list(function.operation.shapes),
        "gives": list(function.operation.gives.shapes),
        "count": count,
    }
    if function.arrays:
        request.update({"arrays": function.arrays, "narrow": function.is_narrow_in("plain")})
    return request


def excerpt(text: object) -> str:
    """Return a subject's text on one line, short, and free of terminal control codes."""
    line = " ".join(without_private_folders(str(text)[: 2 * EXCERPT_LENGTH]).split())
    line = "".join(character if character.isprintable() else "?" for character in line)
    return line if len(line) <= EXCERPT_LENGTH else line[:EXCERPT_LENGTH] + "..."
