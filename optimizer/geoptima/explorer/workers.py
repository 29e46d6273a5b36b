"""Worker processes, each of which answers one question at a time and can be stopped.

A cancelled question ends when its study next reports progress, so the worker stays warm. A worker that does not
get there soon is killed, and the next question starts another.
"""

import json
import math
import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing import resource_tracker
from typing import Any

from geoptima.errors import GeoptimaError, InfeasibleError
from geoptima.explorer.answers import Question, answer
from geoptima.solvers import progress

MOST_SECONDS = 120.0
MOST_WAITING = 8
_GRACE_SECONDS = 5.0
_POLL_SECONDS = 0.01
_PROGRESS_SECONDS = 0.1
_CANCEL = None


@dataclass
class Job:
    """`tell` takes each line of JSON for the page, and whether it is the last."""

    name: str
    question: Question
    tell: Callable[[str, bool], None]
    cancelled: threading.Event = field(default_factory=threading.Event)


class _Cancelled(BaseException):
    """Not `KeyboardInterrupt`, which a study would turn into its best answer so far."""


def _failure(message: str, kind: str = "error") -> str:
    return json.dumps({"failure": {"kind": kind, "message": message}})


def _work(pipe: Any, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    if hasattr(os, "nice"):
        os.nice(niceness)
    said = -math.inf

    def listen(task: str, done: float, total: float) -> None:
        nonlocal said
        if pipe.poll():
            raise _Cancelled
        if time.monotonic() - said > _PROGRESS_SECONDS:
            said = time.monotonic()
            pipe.send((json.dumps({"progress": {"task": task, "share": float(done / total)}}), False))

    with suppress(EOFError, OSError), progress.listening(listen):  # until the server is gone
        while True:
            if (asked := pipe.recv()) is _CANCEL:
                continue
            said = -math.inf
            try:
                line = answer(*asked)
            except _Cancelled:
                line = _failure("Cancelled.")
            except GeoptimaError as error:
                line = _failure(str(error), "infeasible" if isinstance(error, InfeasibleError) else "error")
            except Exception as error:
                line = _failure(
                    f"This is a fault in geoptima ({type(error).__name__}: {error}). "
                    "Please report it, with the problem file."
                )
            pipe.send((line, True))


class Worker:
    """A queue of jobs, and the process that does them. A worker with `niceness` yields the processor to the others."""

    def __init__(self, niceness: int = 0, most_seconds: float = MOST_SECONDS) -> None:
        self.niceness, self.most_seconds = niceness, most_seconds
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._waiting: list[Job] = []
        self._closed = threading.Event()
        self._process: Any = None
        self._pipe: Any = None
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def submit(self, job: Job) -> bool:
        """Queue a job, unless too many are unfinished."""
        self._waiting = [other for other in self._waiting if not other.cancelled.is_set()]
        if len(self._waiting) >= MOST_WAITING or self._closed.is_set():
            return False
        if self._thread.ident is None:
            self._thread.start()
        self._waiting.append(job)
        self._jobs.put(job)
        return True

    def close(self) -> None:
        """End every job, and the process."""
        self._closed.set()
        self._jobs.put(None)
        if self._thread.ident is not None:
            self._thread.join()

    def _serve(self) -> None:
        if sys.platform != "win32":
            # A worker inherits this thread's mask, so that Ctrl-C passes it by even while it starts.
            resource_tracker.ensure_running()  # starting that process resets the mask
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        while job := self._jobs.get():
            try:
                line = _failure("Cancelled.") if job.cancelled.is_set() or self._closed.is_set() else self._run(job)
            except (EOFError, OSError):
                self._kill()
                line = _failure("The calculation ended without an answer, perhaps for lack of memory. Try again.")
            job.cancelled.set()  # it waits no longer
            job.tell(line, True)
        self._kill()

    def _run(self, job: Job) -> str:
        if self._process is None:
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            process = context.Process(target=_work, args=(theirs, self.niceness), daemon=True)
            process.start()
            self._process = process
            theirs.close()
        self._pipe.send((job.name, job.question))
        deadline, told = time.monotonic() + self.most_seconds, False
        while time.monotonic() < deadline and not self._closed.is_set():
            if job.cancelled.is_set() and not told:
                self._pipe.send(_CANCEL)
                deadline, told = min(deadline, time.monotonic() + _GRACE_SECONDS), True
            if self._pipe.poll(_POLL_SECONDS):
                line, last = self._pipe.recv()
                if last:
                    return str(line)
                job.tell(line, False)
        self._kill()
        if told or self._closed.is_set():
            return _failure("Cancelled.")
        return _failure(
            f"The calculation took more than the page's limit of {self.most_seconds:g} s. Use larger steps under "
            "Decisions, or download the problem file and run it from the command line."
        )

    def _kill(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None
