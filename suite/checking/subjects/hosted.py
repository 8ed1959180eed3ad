"""Runs rows on a subject in batches, and pins a crash, hang or print on the row that caused it."""

import contextlib
import time
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ....adapters.workers.messages import Hello
from ...base.arrays import Floats
from ...base.paths import portable_name
from ..plans.functions import Fault, FunctionInfo, Mode, Reply
from ..plans.reproductions import Claim, Reproduction
from .interface import SubjectInfo
from .link import COMPILING_TIMEOUTS, BrokenLinkError, Link, call_request, excerpt
from .outputs import failed, read_reply

# Enough to hide the cost of a request, and few enough to send singly in about a second.
MOST_ROWS = 8192
CRASHES_ALLOWED = 3  # for each function; a hang is slow to find, so it counts for all of them
# A batch gets this share of the timeout, so that finding a hang costs little more than one.
_BATCH_SHARE = 0.2
_BATCH_MARGIN = 8  # a batch is sized to need this many times less than it gets
_BRIEF_SECONDS = 1.0  # for an input that is no rotation


class HostedSubject:
    """The functions of one or several units, each behind a link of its own."""

    def __init__(self, links: Sequence[Link], info: SubjectInfo) -> None:
        self.links, self.info = links, info
        self.crashes: Counter[str] = Counter()
        self.seconds_per_row: dict[str, float] = {}
        # By link: the handshake of its present process, and the sorts of call that this has had.
        self._warm: dict[Link, tuple[Hello, set[tuple[str, Mode, int]]]] = {}

    def call(
        self,
        function: FunctionInfo,
        sequence: str | None,
        inputs: Floats,
        mode: Mode = "plain",
        *,
        valid: bool = True,
    ) -> Reply:
        rows = np.asarray(inputs, dtype=float).reshape(-1, function.operation.input_size)
        return _CallInProgress(self, function, sequence, rows, mode, valid).finish()

    def renew_restarts(self) -> None:
        self.crashes.clear()

    def reproducer(self, function: FunctionInfo, sequence: str | None, claim: Claim) -> str:
        link = self.links[function.unit]
        functions = link.adapter.functions if link.adapter else ()
        written = next((x for x in functions if x.name == function.adapter_name), None)
        subject = " ".join(filter(None, (portable_name(self.info.name), self.info.version)))
        name = excerpt(f"{subject}: {function.name}")
        reproduction = Reproduction(name, function, sequence, claim, link.timeout, written)
        return link.printer(function).reproducer(reproduction)

    def copy(self) -> "HostedSubject | None":
        """Return the same subject, not yet started; None if it lives in this process."""
        links = list(filter(None, (link.copy() for link in self.links)))
        return HostedSubject(links, self.info) if len(links) == len(self.links) else None

    def close(self) -> None:
        """End the child processes and all of their descendants."""
        with contextlib.ExitStack() as stack:
            for link in self.links:
                stack.callback(link.close)

    def is_first(self, link: Link, function: FunctionInfo, mode: Mode, count: int) -> bool:
        """Return whether the process has not had such a call yet. From now on it has."""
        hello = link.start()
        if link not in self._warm or self._warm[link][0] is not hello:
            self._warm[link] = hello, set()
        calls = self._warm[link][1]
        before = len(calls)
        calls.add((function.name, mode, count if function.batch and link.compiles else 0))
        return len(calls) > before


class _CallInProgress:
    """One `call`: the rows before `_done` have their outputs or faults in `_reply`."""

    def __init__(
        self,
        subject: HostedSubject,
        function: FunctionInfo,
        sequence: str | None,
        inputs: Floats,
        mode: Mode,
        valid: bool,
    ) -> None:
        self._subject = subject
        self._link = subject.links[function.unit].for_call(function, mode)
        self._function = function
        self._valid = valid
        self._is_one_call = mode in ("whole", "nested", "empty", "broadcast", "late", "gradient")
        self._sequence, self._mode = sequence, mode
        self._inputs = inputs
        self._size = function.operation.gives.size
        if mode == "gradient":
            self._size *= 1 + function.operation.input_size
        self._reply = Reply(np.empty((len(inputs), self._size)))
        self._done = 0
        self._batch_patience = self._link.timeout * _BATCH_SHARE

    def finish(self) -> Reply:
        if self._may_go_apart():
            self._run_apart()
        while self._may_go_on(len(self._inputs)):
            stop = min(len(self._inputs), self._done + self._batch_size())
            if self._is_one_call or stop - self._done == 1:
                self._run_final(stop)
            else:
                self._run_batch(stop)
        self._reply.outputs = self._reply.outputs[: self._done]
        return self._reply

    def _may_go_apart(self) -> bool:
        """Return whether the worker can make each possibly invalid row a call of its own."""
        is_plural = not (self._valid or self._is_one_call or self._mode == "trace")
        is_few = 1 < len(self._inputs) <= MOST_ROWS and self._may_go_on(len(self._inputs))
        return is_plural and is_few and bool(self._link.start().get("apart"))

    def _run_apart(self) -> None:
        """Send all rows in one request; if that fails, they are left to be sent singly."""
        with contextlib.suppress(BrokenLinkError):
            self._keep(self._ask(0, len(self._inputs), self._brief_patience(), apart=True))

    def _brief_patience(self) -> float:
        usual = _BATCH_MARGIN * self._subject.seconds_per_row.get(self._function.name, 0)
        return min(self._link.timeout, max(_BRIEF_SECONDS, usual))

    def _may_go_on(self, stop: int) -> bool:
        return self._done < stop and self._subject.crashes[self._function.name] < CRASHES_ALLOWED

    def _batch_size(self) -> int:
        if self._is_one_call:
            return len(self._inputs)
        if not self._valid:
            return 1
        seconds = self._subject.seconds_per_row.get(self._function.name)
        if seconds is None:
            return MOST_ROWS if self._function.batch else 1
        return int(min(MOST_ROWS, max(1, self._batch_patience / _BATCH_MARGIN / seconds)))

    def _run_final(self, stop: int) -> bool:
        """Send rows that get no second try, and return whether the subject survived them."""
        patience = self._link.timeout if self._valid else self._brief_patience()
        try:
            reply = self._ask(self._done, stop, patience)
        except BrokenLinkError as error:
            self._count(error.fault)
            self._keep(failed(stop - self._done, self._size, error.fault))
            return False
        self._keep(reply)
        return True

    def _run_batch(self, stop: int) -> None:
        try:
            reply = self._ask(self._done, stop, self._batch_patience)
        except BrokenLinkError as error:
            self._run_singly(stop, error)
            return
        if reply.printed and not self._reply.printed:
            reply.printed = self._find_printing_row(self._done, stop, reply.printed[1])
        self._keep(reply)

    def _run_singly(self, stop: int, error: BrokenLinkError) -> None:
        """Send a failed batch's rows singly, until one fails or they prove to be merely slow."""
        self._link.start()
        if error.is_overrun:  # from now on its batches are sized by the clock
            self._subject.seconds_per_row[self._function.name] = self._batch_patience
        deadline = time.monotonic() + 2 * self._batch_patience
        faults_before = len(self._reply.faults)
        while self._done < stop:
            if not self._run_final(self._done + 1):
                return
            if error.is_overrun and time.monotonic() > deadline:
                return
        if error.is_overrun or (error.is_refusal and len(self._reply.faults) > faults_before):
            return
        self._reply.batch_fault = self._reply.batch_fault or error.fault
        if not error.is_refusal:
            self._count(error.fault)

    def _find_printing_row(self, start: int, stop: int, text: str) -> tuple[int, str]:
        """Return the first row that prints, counted from `start`; row 0 if none does again."""
        low, high, middle = start, stop, start + 1  # most subjects that print always do
        try:
            while low < high:
                printed = self._ask(low, middle, self._link.timeout).printed
                if printed and middle - low == 1:
                    return low - start, printed[1]
                low, high = (low, middle) if printed else (middle, high)
                middle = (low + high + 1) // 2
        except BrokenLinkError:
            pass  # these rows have their outputs already
        return 0, text

    def _ask(self, start: int, stop: int, patience: float, *, apart: bool = False) -> Reply:
        link, count = self._link, stop - start
        is_first = self._subject.is_first(link, self._function, self._mode, 1 if apart else count)
        is_gradient = self._mode == "gradient"
        if is_gradient:  # many passes, each time compiled anew
            patience = COMPILING_TIMEOUTS * link.timeout
        elif is_first:
            patience = link.first_patience
        began = time.perf_counter()
        request = call_request(self._function, self._sequence, self._mode, count)
        if apart:
            request["apart"] = True
        response = link.exchange(request, self._inputs[start:stop], patience)
        if not (is_gradient or ((is_first or apart) and self._function.batch)):
            self._note_pace(count, time.perf_counter() - began)
        try:
            reply = read_reply(response, count, self._size)
        except BrokenLinkError:
            link.close()
            raise
        if "error" in response.message and count > 1 and not self._is_one_call and reply.faults:
            raise BrokenLinkError(next(iter(reply.faults.values())), is_refusal=True)
        return reply

    def _note_pace(self, count: int, seconds: float) -> None:
        """Note the seconds per row, by which later batches are sized.

        A batched function's results may depend on its batches, so only real slowness resizes them:
        otherwise the same seed would not give the same report.
        """
        paces, name = self._subject.seconds_per_row, self._function.name
        if not self._function.batch or name in paces or seconds > self._batch_patience / 2:
            paces[name] = max(seconds, 1e-9) / count

    def _count(self, fault: Fault) -> None:
        if self._valid:
            cost = CRASHES_ALLOWED if fault.kind == "timeout" else 1
            self._subject.crashes[self._function.name] += cost

    def _keep(self, part: Reply) -> None:
        reply, start = self._reply, self._done
        self._done += len(part.outputs)
        reply.outputs[start : self._done] = part.outputs
        reply.faults.update((start + row, fault) for row, fault in part.faults.items())
        if part.mutated and not reply.mutated:
            reply.mutated = (start + part.mutated[0], self._argument_at(part.mutated[1]))
        reply.largest_change = max(reply.largest_change, part.largest_change)
        if part.printed and not reply.printed:
            reply.printed = (start + part.printed[0], part.printed[1])
        reply.warned = reply.warned or part.warned
        reply.lines += part.lines
        reply.batch_fault = reply.batch_fault or part.batch_fault

    def _argument_at(self, sent_column: int) -> int:
        column = sent_column % self._function.operation.input_size
        return sum(part.stop <= column for part in self._function.operation.slices)
