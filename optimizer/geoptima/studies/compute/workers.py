"""Running chunks in other processes: on local cores, or on a Dask cluster."""

import multiprocessing
import os
import pickle
import queue
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from geoptima.errors import GeoptimaError, InputError
from geoptima.solvers import progress, stopping
from geoptima.studies.compute.checkpoints import build

Task = Callable[[], pd.DataFrame]
TaskOf = Callable[[int], Task]
"""Makes the task of the chunk that has some number."""
Finished = Generator[tuple[int, pd.DataFrame], None, None]
_RESTARTS = 3
_CHUNKS_PER_CORE = 4  # in flight, so that no core waits while a result is saved
_LEAST_ON_CLUSTER = 64  # a cluster that grows with its backlog must see one
_LOOK_SECONDS = 2.0
_REMIND_SECONDS = 60.0
_MOST_CORES = 61  # what a pool takes on Windows
_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def local_cores() -> int:
    """The cores that this process may use. A container may see many more than its quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):  # there is no such file, or no quota in it
        quota, period = map(int, _CPU_QUOTA.read_text(encoding="ascii").split())
        cores = min(cores, max(quota // period, 1))
    return min(cores, _MOST_CORES)


class _InFlight:
    """Submits chunks as others end, so that only a few tasks and results are held at a time."""

    def __init__(self, todo: Iterable[int], submit: Callable[[int], Any], most: Callable[[], int]) -> None:
        self.todo, self.submit, self.most = iter(todo), submit, most
        self.futures: dict[Any, int] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def _fill(self) -> None:
        for at in islice(self.todo, max(self.most() - len(self.futures), 0)):
            future = self.submit(at)
            self.futures[future] = at
            future.add_done_callback(self._ended.put)

    def finished(self, waiting: Callable[[], None] = lambda: None) -> Finished:
        """Yield each chunk as it ends. `waiting` is called now and then while none does."""
        self._fill()
        while self.futures:
            try:
                future = self._ended.get(timeout=_LOOK_SECONDS)
            except queue.Empty:
                waiting()
            else:
                yield self.futures.pop(future), future.result()
            self._fill()


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def follow() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _starting_deaf() -> Iterator[None]:
    """Processes that start in this block do not hear Ctrl-C, even before they get to `_start_worker`."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    with stopping.postponed():
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _submit_here(pool: ProcessPoolExecutor, task: TaskOf, at: int) -> Future[pd.DataFrame]:
    own = task(at)
    with _starting_deaf():  # the pool starts its processes as it gets tasks
        return pool.submit(own)


def on_cores(chunks: Sequence[int], task: TaskOf, workers: int) -> Finished:
    """Each chunk's number and rows as it ends, from local processes. Killed ones are replaced."""
    todo, failures = dict.fromkeys(chunks), 0
    while todo:
        pool = ProcessPoolExecutor(min(workers, len(todo)), multiprocessing.get_context("spawn"), _start_worker)
        flight = _InFlight(list(todo), partial(_submit_here, pool, task), lambda: _CHUNKS_PER_CORE * workers)
        try:
            for at, rows in flight.finished():
                yield at, rows
                del todo[at]
                failures = 0
        except BrokenProcessPool:  # a worker was killed, which stops the whole pool
            failures += 1
            if failures > _RESTARTS:
                raise GeoptimaError(
                    "the worker processes keep dying; use fewer workers, and in a script guard the call with "
                    "if __name__ == '__main__'"
                ) from None
            progress.log.warning("A worker process died; its chunk is computed again.")
        finally:
            if any(future.running() for future in flight.futures):
                progress.log.info("Waiting for the workers to end the chunks that they have begun.")
            pool.shutdown(cancel_futures=True)


def _on_worker(task: bytes, expected: str) -> pd.DataFrame:
    if build() != expected:
        raise InputError(f"a Dask worker has geoptima {build()}; install {expected} on every worker")
    rows: pd.DataFrame = pickle.loads(task)()
    return rows


@dataclass(frozen=True)
class _Parcel:
    """Runs a task by being unpickled.

    Dask gets only `pickle.loads` and bytes. So a worker without geoptima fails the task with an error that comes
    back, where it would otherwise drop its connection and leave the run waiting.
    """

    task: Task

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_worker, (pickle.dumps(self.task), build())


class _Vigil:
    """Says why a cluster returns nothing. It goes on waiting, since workers may be queued for a machine."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.heard, self.empty = time.monotonic(), False

    def __call__(self) -> None:
        workers, due = len(self.client.nthreads()), time.monotonic() - self.heard >= _REMIND_SECONDS
        if not workers and (due or not self.empty):
            progress.log.warning(
                f"The cluster has no worker, so the run waits; start 'dask worker {self.address}', or press Ctrl-C."
            )
            self.heard = time.monotonic()
        elif due:
            progress.log.warning(
                f"No chunk has come back for {_REMIND_SECONDS:g} s; the cluster's {workers:,} workers may be busy, "
                "paused or out of memory."
            )
            self.heard = time.monotonic()
        self.empty = not workers


def on_cluster(chunks: Sequence[int], task: TaskOf, address: str) -> Finished:
    """Each chunk's number and rows as it ends, from a Dask cluster."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask; install the extra with pip install ".[cluster]"') from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect ({error}); start 'dask scheduler' there") from None
    with client:
        progress.report("Waiting for the cluster", 0, len(chunks))
        vigil = _Vigil(client, address)
        flight = _InFlight(
            chunks,
            lambda at: client.submit(pickle.loads, pickle.dumps(_Parcel(task(at))), pure=False),
            lambda: max(_CHUNKS_PER_CORE * sum(client.nthreads().values()), _LEAST_ON_CLUSTER),
        )
        try:
            vigil()
            for finished in flight.finished(vigil):
                yield finished
                vigil.heard = time.monotonic()
        except ImportError as error:
            raise InputError(
                f"a Dask worker cannot run geoptima ({error}); install {build()} on every worker"
            ) from None
        except GeoptimaError:
            raise
        except Exception as error:  # Dask has many errors for a lost scheduler or worker
            cause = str(error).partition("\n")[0] or type(error).__name__
            raise GeoptimaError(f"the cluster failed ({cause}); finished chunks are kept for --resume") from error
