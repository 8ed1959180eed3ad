"""A subject in a child process."""

import itertools
import math
import os
import tempfile
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SubjectError, did_you_mean
from .catalogue import install_advice
from .link import HELLO, PROTOCOL_VERSION, BrokenLinkError, Message, Response, excerpt
from .model import FunctionInfo, Launch, SubjectInfo
from .process import Process
from .wire import Exchange

# Importing a large library takes longer than a call, whatever the user's timeout.
SHORTEST_STARTUP_SECONDS = 15.0
_STARTUP_TIMEOUTS = 3
_IMPORT_TIMEOUTS = 12  # a worker is known to answer, and some libraries compile as they load
# Large, so that nothing that a subject prints has a request's id by chance.
FIRST_ID = 70_010_001


def startup_seconds(timeout: float, *, is_worker: bool = True) -> float:
    timeouts = _IMPORT_TIMEOUTS if is_worker else _STARTUP_TIMEOUTS
    return max(SHORTEST_STARTUP_SECONDS, timeouts * timeout)


def json_rows(inputs: Floats) -> list[list[float | str]]:
    """JSON has no numbers that are not finite, so those become strings."""
    if np.isfinite(inputs).all():
        return list(inputs.tolist())
    return [[x if math.isfinite(x) else str(x) for x in row] for row in inputs.tolist()]


class RemoteLink:
    def __init__(self, launch: Launch) -> None:
        self._launch = launch
        self._directory = os.getcwd()
        self._process: Process | None = None
        self._pending = bytearray()
        self._hello: Message = {}
        self._ids = itertools.count(FIRST_ID)
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def start(self) -> Message:
        if not self._process:
            self._process = self._spawn()
            self._pending.clear()
            self._hello = self._shake_hands()
        return self._hello

    def identify(self, hello: Message) -> SubjectInfo:
        launch = self._launch
        origin = replace(launch.origin, directory=self._directory)
        name = launch.name
        if launch.language == "command":
            name = excerpt(hello.get("name") or name)
        elif not (origin.source or origin.is_builtin):
            how = hello.get("import", {})
            origin = replace(
                origin,
                file=how.get("file", origin.file),
                module=how.get("module"),
                attribute=how.get("attribute", origin.attribute),
                is_installed=how.get("installed", False),
                loader=how.get("loader"),
                folders=tuple(how.get("folders", ())),
                shadows=how.get("shadows", False),
                is_single=hello["single"],
                access="default" if how.get("default") else hello.get("access", "attribute"),
            )
        version = excerpt(hello["version"]) if hello.get("version") else launch.version
        return SubjectInfo(name, version, launch.language, (), notes=launch.notes, origin=origin)

    def locate(self, function: FunctionInfo) -> FunctionInfo:
        return function

    def exchange(self, request: Message, inputs: Floats, patience: float) -> Response:
        if self.start().get("binary"):
            payload = inputs.astype("<f8", copy=False).tobytes()
            return self._ask(request | {"bytes": len(payload)}, payload, patience)
        return self._ask(request | {"inputs": json_rows(inputs)}, b"", patience)

    def empty_folder(self) -> str:
        self._folder = self._folder or tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        return self._folder.name

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.stop()
        if self._folder:
            self._folder.cleanup()
            self._folder = None

    def _spawn(self) -> Process:
        launch = self._launch
        directory = launch.directory or self._directory
        try:
            return Process(launch.argv, launch.environment | dict(os.environ), directory)
        except (OSError, ValueError) as error:
            raise SubjectError(
                f"cannot start {launch.argv[0]}: {getattr(error, 'strerror', None) or error}. "
                "Check that it is a program that you can run here."
            ) from None

    def _ask(self, request: Message, payload: bytes, patience: float) -> Response:
        process = self._process
        assert process
        request = {"id": next(self._ids), **request}
        is_worker = self._launch.language != "command"
        try:
            exchange = Exchange(process, self._pending, request, is_worker=is_worker)
            return exchange.run(payload, patience)
        except BaseException:  # Ctrl-C too: the process is in an unknown state
            self._process = None
            process.kill()
            raise

    def _shake_hands(self) -> Message:
        launch = self._launch
        origin, is_worker = launch.origin, launch.language != "command"
        request = HELLO | {"binary": True}
        if origin.source and is_worker:
            folder = self.empty_folder()
            request["adapter"] = {"source": origin.source, "alias": origin.alias, "folder": folder}
        try:
            patience = startup_seconds(origin.timeout, is_worker=is_worker)
            hello = self._ask(request, b"", patience).message
        except BrokenLinkError as error:
            advice = {
                "command": "It must answer the line on its standard input with one line of JSON, "
                "and flush it: see docs/protocol.md.",
                "python": f"Check that {launch.argv[0]} is Python 3.8 or later and can import it.",
                "javascript": "Check that Node.js is version 20.6 or later and can import it.",
            }[launch.language]
            if error.fault.kind == "timeout":
                advice += " If it is only slow to start, raise --timeout."
            raise SubjectError(
                f"no handshake from {launch.name}: it {error.fault.message}. {advice}"
            ) from None
        if "error" in hello:
            raise SubjectError(self._explain(hello))
        if hello.get("protocol") != PROTOCOL_VERSION:
            raise SubjectError(
                f'{launch.name} must answer the handshake with "protocol": {PROTOCOL_VERSION}, '
                f"the version that this rotcheck speaks, not {excerpt(hello.get('protocol'))}"
            )
        return hello

    def _explain(self, failure: Message) -> str:
        launch = self._launch
        problem = f"cannot load {launch.name}: {excerpt(failure['error']).rstrip('.')}"
        if launch.language == "command":
            return problem
        if "unknown" in failure:
            hint = did_you_mean(failure["unknown"], failure["choices"])
            return f"{problem}.{hint or ' Check the name after the colon.'}"
        if failure.get("needs_loader"):
            return (
                f"{problem}. TypeScript needs a loader in its project: npm install --save-dev tsx"
            )
        places = failure.get("places")
        if places and not launch.origin.is_builtin:
            problem += f" (at {', from '.join(reversed(places))})"
        if missing := failure.get("missing"):
            if not places and missing.partition(".")[0] != "numpy" and launch.if_not_found:
                return f"{problem}. {launch.if_not_found()}"
            advice = install_advice(missing, launch.language, launch.argv[0])
            return f"{problem}. Install it with: {advice}"
        if launch.origin.is_builtin:
            return f"{problem}. Reinstall the library, or try another release of it."
        return f"{problem}. Mend that and run again."
