"""Stops code that was not written for rotcheck from writing files, using sockets or starting
programs. It guards against accidents: what compiled code does by itself is not seen."""

from __future__ import annotations

import os
import sys
from types import FrameType
from typing import Any

_WRITING_FLAGS = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
# The audit events that change files, each with the places of the paths among its arguments.
_FILE_EVENTS = {
    "open": (0,),
    "os.chmod": (0,),
    "os.chown": (0,),
    "os.link": (0, 1),
    "os.mkdir": (0,),
    "os.remove": (0,),
    "os.rename": (0, 1),
    "os.rmdir": (0,),
    "os.symlink": (1,),
    "os.truncate": (0,),
    "os.utime": (0,),
    "shutil.rmtree": (0,),
    "sqlite3.connect": (0,),
}
_PROCESS_EVENTS = ("exec", "fork", "forkpty", "posix_spawn", "spawn", "startfile", "system")
_SOCKET_EVENTS = ("bind", "connect", "getaddrinfo", "gethostbyname", "sendmsg", "sendto")
_OTHER_EVENTS = {
    **{f"os.{name}": "start a process" for name in _PROCESS_EVENTS},
    **{f"socket.{name}": "use the network" for name in _SOCKET_EVENTS},
    "subprocess.Popen": "start a process",
    "os.kill": "signal a process",
    "os.killpg": "signal a process",
}
# These write caches and run tools on behalf of code that only computes.
_TOOLCHAINS = (
    *("numba", "llvmlite", "jax", "jaxlib", "torch._dynamo", "torch._inductor", "triton"),
    *("torch.utils.cpp_extension", "taichi", "warp", "pytensor", "cppyy", "pyximport", "cffi"),
    *("ctypes.util", "platform"),
)


class StoppedError(PermissionError):
    """The guard stopped something. The text says what, such as "write poses.txt"."""


class Guard:
    """An audit hook that keeps the process from changing anything outside `folder`."""

    def __init__(self, folder: str) -> None:
        self.stopped: str | None = None  # the first thing, even if the code caught the error
        self._folder = os.path.realpath(folder)
        self._start = os.getcwd()
        self._events: set[str] = set()  # that are stopped
        sys.addaudithook(self._audit)

    def turn_on(self, *, only_files: bool = False) -> None:
        os.chdir(self._folder)
        self._events = {*_FILE_EVENTS} if only_files else {*_FILE_EVENTS, *_OTHER_EVENTS}
        self.stopped = None

    def turn_off(self) -> None:
        if self._events:
            os.chdir(self._start)
        self._events = set()

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in self._events:
            return
        effect = self._effect(event, arguments)
        if effect and not _is_excused(sys._getframe(1)):
            self.stopped = self.stopped or effect
            raise StoppedError(effect)

    def _effect(self, event: str, arguments: tuple[Any, ...]) -> str | None:
        """Return what the event would do outside the process and its folder, if anything."""
        if event == "os.kill" and arguments[0] == os.getpid():
            return None
        if event in _OTHER_EVENTS:
            return _OTHER_EVENTS[event]
        if event == "open" and not arguments[2] & _WRITING_FLAGS:
            return None
        for place in _FILE_EVENTS[event]:
            if isinstance(arguments[place], int):  # a file that is open already
                continue
            path = os.path.realpath(os.fsdecode(arguments[place]))
            is_ours = (path + os.sep).startswith(self._folder + os.sep) or path == os.devnull
            if not is_ours and not (event == "os.mkdir" and os.path.isdir(path)):
                return f"write {path}"
        return None


def _is_excused(frame: FrameType | None) -> bool:
    """Return whether the innermost code that answers for an effect is a toolchain's, or an
    installed package's that is being imported, rather than the subject's."""
    while frame:
        module = f"{frame.f_globals.get('__name__')}."
        file = frame.f_code.co_filename
        if module.startswith(tuple(f"{name}." for name in _TOOLCHAINS)):
            return True
        is_installed = f"-packages{os.sep}" in file
        is_standard = file.startswith((os.path.dirname(os.__file__), "<"))
        if not (is_installed or is_standard):
            return False
        frame = frame.f_back
        if is_installed and frame and frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
    return False
