"""A subject in a child process."""

import math
import os
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ....adapters.workers.messages import PROTOCOL, Hello, LoadFailure, Request, WrittenAdapter
from ...base.arrays import Floats
from ...base.errors import SubjectError, did_you_mean
from ..plans.adapters import Adapter
from ..plans.functions import FunctionInfo, Mode
from ..plans.offers import Host, Printer
from ..plans.targets import Launch, Runtime
from .link import HELLO, BrokenLinkError, Link, Response, excerpt
from .process import Process
from .scratch import ScratchFolder
from .wire import Exchange

# Importing a large library takes longer than a call, whatever the user's timeout.
SHORTEST_STARTUP_SECONDS = 15.0
_STARTUP_TIMEOUTS = 3
_IMPORT_TIMEOUTS = 12  # a worker is known to answer, and some libraries compile as they load
# Large, so that nothing that a subject prints has a request's id by chance.
FIRST_ID = 70_010_001
_EFFECT_ADVICE = (
    "Keep that from running when the file is imported; or, if the file is an adapter, say so with "
    "a setting such as CONVENTIONS = {}."
)


def startup_seconds(timeout: float, *, is_worker: bool = True) -> float:
    timeouts = _IMPORT_TIMEOUTS if is_worker else _STARTUP_TIMEOUTS
    return max(SHORTEST_STARTUP_SECONDS, timeouts * timeout)


def json_rows(inputs: Floats) -> list[list[float | str]]:
    """Return rows for JSON, which has no numbers that are not finite: those become strings."""
    if np.isfinite(inputs).all():
        return list(inputs.tolist())
    return [[x if math.isfinite(x) else str(x) for x in row] for row in inputs.tolist()]


class RemoteLink(Link):
    def __init__(
        self,
        host: Host,
        adapter: Adapter | None = None,
        launch: Launch | None = None,
        forced: Mapping[str, str] | None = None,
    ) -> None:
        """Set up the link, but start nothing.

        `launch` replaces the host's own. `forced` is environment that wins over the user's.
        """
        super().__init__(host.target, adapter)
        self._host, self._launch, self._forced = host, launch or host.launch, forced or {}
        self._directory = os.getcwd()
        self._process: Process | None = None
        self._scratch: ScratchFolder | None = None
        self._pending = bytearray()
        self._hello: Hello = {}
        self._next_id = FIRST_ID
        self._float64_links: dict[str, RemoteLink] = {}

    def start(self) -> Hello:
        if not self._process:
            if self._launch.is_contained and not self._scratch:
                self._scratch = ScratchFolder()
            self._hello = self._shake_hands()
            self.compiles |= bool(self._hello.get("compiles"))
        return self._hello

    def exchange(self, request: Request, inputs: Floats, patience: float) -> Response:
        if self.start().get("binary"):
            payload = inputs.astype("<f8", copy=False).tobytes()
            return self._ask({**request, "bytes": len(payload)}, payload, patience)
        return self._ask({**request, "inputs": json_rows(inputs)}, b"", patience)

    def printer(self, function: FunctionInfo) -> Printer:
        return self._host.printer(self._hello or self.start())

    def runtime(self) -> Runtime:
        return self._launch.runtime or super().runtime()

    def hosting(self, adapter: Adapter, written: WrittenAdapter) -> Link:
        launch = replace(self._launch, written=written, is_contained=True)
        return RemoteLink(self._host, adapter, launch)

    def for_call(self, function: FunctionInfo, mode: Mode) -> Link:
        """Return a second process for float64 tensors, if those need a setting from the start.

        This one then keeps the defaults under which users run the code.
        """
        kind = function.arrays or ""
        environment = self._launch.float64_environments.get(kind)
        if not environment or function.is_narrow_in(mode):
            return self
        if kind not in self._float64_links:
            link = RemoteLink(self._host, self.adapter, self._launch, environment)
            self._float64_links[kind] = link
        return self._float64_links[kind]

    def copy(self) -> Link:
        return RemoteLink(self._host, self.adapter, self._launch)

    def close(self) -> None:
        try:
            self._stop()
            for link in self._float64_links.values():
                link.close()
        finally:
            scratch, self._scratch = self._scratch, None
            if scratch:
                scratch.remove()

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.stop()

    def _spawn(self) -> Process:
        launch, directory = self._launch, self._directory
        environment = {**launch.environment, **os.environ, **self._forced}
        if self._scratch:
            environment["TMPDIR"] = self._scratch.path
            # A worker moves there itself, once it has noted where the user's modules are.
            directory = directory if launch.is_worker else self._scratch.path
        try:
            return Process(launch.argv, environment, directory)
        except (OSError, ValueError) as error:
            raise SubjectError(
                f"cannot start {launch.argv[0]}: {getattr(error, 'strerror', None) or error}. "
                "Check that it is a program that you can run here."
            ) from None

    def _ask(self, request: Request, payload: bytes, patience: float) -> Response:
        process = self._process
        assert process
        request, self._next_id = {"id": self._next_id, **request}, self._next_id + 1
        try:
            exchange = Exchange(process, self._pending, request, is_worker=self._launch.is_worker)
            return exchange.run(payload, patience)
        except BaseException:  # Ctrl-C too: the process is in an unknown state
            self._process = None
            process.kill()
            raise

    def _shake_hands(self) -> Hello:
        reply = self._greet().message
        if reply.get("needs_file") and self._scratch and not self._scratch.is_filled:
            self._stop()
            self._scratch.fill_from(self._directory)
            reply = self._greet().message
        if "error" in reply:
            raise SubjectError(self._explain(reply))
        if reply.get("protocol") != PROTOCOL:
            raise SubjectError(
                f'{self.target.name} must answer the handshake with "protocol": {PROTOCOL}, '
                f"the version that this rotcheck speaks, not {excerpt(reply.get('protocol'))}"
            )
        hello: Hello = reply
        return hello

    def _greet(self) -> Response:
        launch = self._launch
        self._process = self._spawn()
        self._pending.clear()
        request: Request = {**HELLO, "binary": True}
        if launch.is_worker and self._scratch:
            request.update({"folder": self._scratch.path, "may_start": self.target.may_be_adapter})
        if launch.written:
            request["adapter"] = launch.written
        try:
            patience = startup_seconds(self.timeout, is_worker=launch.is_worker)
            return self._ask(request, b"", patience)
        except BrokenLinkError as error:
            advice = launch.silence_advice
            if error.fault.kind == "timeout":
                advice += " If it is only slow to start, raise --timeout."
            raise SubjectError(
                f"no handshake from {self.target.name}: it {error.fault.message}. {advice}"
            ) from None

    def _explain(self, failure: LoadFailure) -> str:
        cause, advice = excerpt(failure["error"]).rstrip("."), ""
        if not self._launch.is_worker:
            return f"cannot load {self.target.name}: {cause}"
        if stopped := failure.get("stopped"):
            cause, advice = f"it tried to {excerpt(stopped)}, and was stopped", _EFFECT_ADVICE
        elif "unknown" in failure:
            hint = did_you_mean(failure["unknown"], failure["choices"])
            advice = hint.strip() or "Check the name after the colon."
        places = failure.get("places")
        if places and not self.target.is_builtin:
            cause += f" (at {excerpt(', from '.join(reversed(places)))})"
        return f"cannot load {self.target.name}: {cause}. {advice or self._host.advice(failure)}"
