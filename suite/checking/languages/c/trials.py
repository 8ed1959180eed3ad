"""Builds and runs the one program in which all ways of calling are tried."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .....adapters.workers.messages import Request
from ....base.arrays import Floats
from ....base.wording import some
from ....model.results import Reason
from ...plans.calls import GivenUpError, Label
from ...plans.targets import Target
from ...subjects.link import BrokenLinkError, excerpt
from ...subjects.outputs import read_reply
from ...subjects.remote import RemoteLink
from ..command.host import ProgramHost
from ..command.reproducers import CommandPrinter
from .compiler import CompileError, Compiler
from .frames import Frame
from .program import Program
from .programs import trial_host, trial_name

_UNLINKED = "it needs {}, which cannot be linked with the rest"
_CRASHES_ALLOWED = 12  # for one function: a wrong way may well fail an assertion
_TIMEOUT_SHARE = 0.2  # a trial is a few dozen calls of compiled code


class CrashError(GivenUpError):
    """A crash that another plan may avoid."""


class Trials:
    def __init__(self, program: Program, compiler: Compiler, target: Target) -> None:
        self.called: dict[str, None] = {}  # names, in the order of their first calls
        self._program, self._compiler, self._target = program, compiler, target
        self._link: RemoteLink | None = None
        self._crashes: Counter[str] = Counter()

    def build(self, frames: Sequence[Frame]) -> dict[str, GivenUpError]:
        """Build the program without the functions that prevent that, and return why they do."""
        left: dict[str, str] = {}
        while kept := [frame for frame in frames if frame.function not in left]:
            names = [frame.function for frame in kept]
            source = trial_host(self._program.heading.text(), kept)
            try:
                host = self._compiler.build_host(source, self._program.companions(names))
            except CompileError as error:
                if not (blamed := self._blamed(names, error)):
                    raise
                left |= blamed
                continue
            argv = (host,)
            self._link = RemoteLink(ProgramHost(self._target, argv, CommandPrinter(argv), True))
            break
        return {name: GivenUpError(why, Reason.NOT_BUILT) for name, why in left.items()}

    def _blamed(self, names: Sequence[str], error: CompileError) -> dict[str, str]:
        blamed = {}
        for name in names:
            if needed := sorted(error.undefined & self._program.reach(name)):
                what = "its definition" if name in needed else ", ".join(needed)
                blamed[name] = f"{what} was not found; name the source or library with --cflags"
            elif own := re.search(rf"\b{trial_name(name)}:[\d:]* error: (.*)", error.output):
                blamed[name] = f"the call to it does not compile: {excerpt(own[1])}"
        if blamed:
            return blamed
        others = {name: self._program.companions([name]) for name in names}
        return {name: _UNLINKED.format(some(own)) for name, own in others.items() if own}

    def run(self, frame: Frame, label: Label | None, rows: Floats) -> Floats:
        """Call the function on rows of its frame, and return the cells that it can write."""
        assert self._link
        self.called[frame.function] = None
        request: Request = {
            "op": "call",
            "function": frame.function,
            "sequence": label.name if label else None,
            "takes": [(frame.size,)],
            "gives": [(frame.size,)],
            "count": len(rows),
        }
        try:
            response = self._link.exchange(request, rows, self._link.timeout * _TIMEOUT_SHARE)
            return np.asarray(read_reply(response, len(rows), frame.size).outputs)
        except BrokenLinkError as error:
            self._crashes[frame.function] += 1
            is_last = error.is_overrun or self._crashes[frame.function] >= _CRASHES_ALLOWED
            raise (GivenUpError if is_last else CrashError)(error.fault.message) from None

    def close(self) -> None:
        if self._link:
            self._link.close()
