"""Spreads tasks over this process and further ones, each with a subject of its own.

Tasks do not depend on each other and results are taken in order, so the number of jobs never shows
in a report. A job is a plain child that reads pickles: unlike `multiprocessing`, that neither forks
a threaded process nor imports the caller's script again. It ends when its input does.
"""

import contextlib
import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import IO, Any, TypeAlias, TypeVar

from ....adapters.workers.memory import keep_freed_memory
from ...base.errors import InternalError, RotcheckError
from ..subjects import process
from ..subjects.hosted import HostedSubject
from .context import RunContext
from .settings import Settings

Item = TypeVar("Item")
Task: TypeAlias = Callable[[RunContext], list[Item]]
_Result: TypeAlias = list[Any] | Exception

_READY = b"\n"  # a job has done its imports
_LOOKAHEAD = 64  # tasks past the oldest unfinished one; it bounds the results that wait in memory
_PATIENCE_SECONDS = 60  # for a job to close its subject; only one that is stuck needs them


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class WorkerPool:
    """This process and further jobs. A job takes tasks only once it has started up."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._subject: HostedSubject | None = None
        self._changed = threading.Condition()
        self._tasks: Sequence[Task[Any]] = ()
        self._results: dict[int, _Result] = {}
        self._taken = self._delivered = 0
        self._closed = False
        self._jobs: list[subprocess.Popen[bytes]] = []
        self._hosting: set[subprocess.Popen[bytes]] = set()  # those that may have a subject

    def grow_to(self, jobs: int) -> None:
        """Start jobs until there are so many. This process counts as one."""
        while len(self._jobs) + 1 < jobs:
            self._jobs.append(_start_job())
            threading.Thread(target=self._drive, args=(self._jobs[-1],), daemon=True).start()

    def host(self, subject: HostedSubject) -> None:
        """Have each job start this subject, which must not have been started."""
        with self._changed:
            self._subject = subject
            self._changed.notify_all()

    def run(self, context: RunContext, tasks: Sequence[Task[Item]]) -> Iterator[list[Item]]:
        """Yield the tasks' results, in order. `context` is this process's."""
        with self._changed:
            self._tasks, self._taken, self._delivered = tasks, 0, 0
            self._changed.notify_all()
        while self._delivered < len(tasks):
            with self._changed:
                self._changed.wait_for(lambda: self._delivered in self._results or self._has_work())
                result = self._results.pop(self._delivered, None)
                index = self._take() if result is None else None
                self._delivered += result is not None
                self._changed.notify_all()
            if index is not None:
                self._finish(index, tasks[index](context))
            elif isinstance(result, Exception):
                raise result
            elif result is not None:
                yield result

    def stop_jobs(self) -> None:
        """Tell the jobs to end, without waiting for them."""
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for job in self._jobs:
            if job.stdin and job in self._hosting:
                with contextlib.suppress(OSError):
                    job.stdin.close()
            else:
                job.kill()

    def close(self) -> None:
        self.stop_jobs()
        for job in self._jobs:
            with contextlib.suppress(subprocess.TimeoutExpired):
                job.wait(_PATIENCE_SECONDS)
            job.kill()
            job.wait()

    def _has_work(self) -> bool:
        return self._taken < min(len(self._tasks), self._delivered + _LOOKAHEAD)

    def _take(self) -> int:
        self._taken += 1
        return self._taken - 1

    def _finish(self, index: int, result: _Result) -> None:
        with self._changed:
            self._results[index] = result
            self._changed.notify_all()

    def _drive(self, job: "subprocess.Popen[bytes]") -> None:
        """Feed tasks to one job. If its subject cannot start a second time, the others go on."""
        with contextlib.suppress(OSError), job:
            assert job.stdout
            job.stdout.read(len(_READY))
            with self._changed:
                self._changed.wait_for(lambda: self._closed or self._subject)
                if self._closed:
                    return
                self._hosting.add(job)
            if isinstance(_ask(job, (self._subject, self._settings)), Exception):
                return
            while True:
                with self._changed:
                    self._changed.wait_for(lambda: self._closed or self._has_work())
                    if self._closed:
                        return
                    index = self._take()
                    task = self._tasks[index]
                self._finish(index, _ask(job, task))


def _start_job() -> "subprocess.Popen[bytes]":
    # -P keeps the user's directory, where a numpy.py may lie, off the path. In a session of its
    # own the job does not see Ctrl-C; it is told to stop by `WorkerPool.stop_jobs`.
    command = [sys.executable, "-P", "-c", f"import {__name__} as jobs; jobs.serve()"]
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
    )


def _send(pipe: IO[bytes], value: object) -> None:
    pickle.dump(value, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _ask(job: "subprocess.Popen[bytes]", request: object) -> _Result:
    assert job.stdin and job.stdout
    try:
        _send(job.stdin, request)
        result: _Result = pickle.load(job.stdout)
    except (OSError, ValueError, EOFError, pickle.UnpicklingError):
        return InternalError("a parallel job ended unexpectedly; try again with --jobs 1")
    return result


def serve() -> None:
    """Run a job's main loop."""
    keep_freed_memory()
    gc.freeze()  # so that the collector skips the imported modules, at exit too
    requests, replies = _requests(), sys.stdout.buffer
    with contextlib.suppress(BrokenPipeError, RotcheckError):
        os.write(replies.fileno(), _READY)
        for subject, settings in requests:
            with contextlib.closing(subject):
                for link in subject.links[:1]:
                    link.start()
                context = RunContext(subject, settings)
                _send(replies, [])
                for task in requests:
                    try:
                        _send(replies, task(context))
                    except RotcheckError as error:
                        _send(replies, error)


def _requests() -> Iterator[Any]:
    """Read in the background, so that their end also stops a task that waits for its subject."""
    arrived: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def read() -> None:
        # Not through `sys.stdin`, whose lock the interpreter needs when it exits.
        pipe = os.fdopen(os.dup(0), "rb")
        try:
            with pipe, contextlib.suppress(EOFError, pickle.UnpicklingError):
                while True:
                    arrived.put(pickle.load(pipe))
        finally:
            process.stop_requested.set()
            arrived.put(None)

    threading.Thread(target=read, daemon=True).start()
    return iter(arrived.get, None)
