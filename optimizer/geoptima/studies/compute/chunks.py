"""Running a study's chunks here, on local cores or on a Dask cluster, and keeping the finished ones.

Chunks are cut the same way however they are run, so every way gives the same table.
"""

import os
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from geoptima.errors import InputError
from geoptima.solvers import progress, stopping
from geoptima.studies.compute.checkpoints import Checkpoint, Take
from geoptima.studies.compute.workers import Finished, Task, TaskOf, local_cores, on_cluster, on_cores

_WORTH_A_WORKER_SECONDS = 2.5  # of work: about twice what starting one takes
_WARMING_SECONDS = 1.0  # that a first chunk may spend on tables which the others reuse


@dataclass(frozen=True)
class Compute:
    """Where the chunks of `sweep`, `risk` and `screen` run.

    `workers` is a number of local processes, or None for all cores if the work repays starting them, and `scheduler`
    the address of a Dask scheduler. Finished chunks are kept in the folder `checkpoint`,
    from which `resume` continues a run that was stopped.
    """

    workers: int | None = 1
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    resume: bool = False

    def __post_init__(self) -> None:
        if self.workers is not None and not 1 <= self.workers <= 256:
            raise InputError(f"--workers {self.workers}: give 1 to 256")
        if self.workers not in (None, 1) and self.scheduler:
            raise InputError("give --workers for local cores or --scheduler for a cluster, not both")
        if self.resume and self.checkpoint is None:
            raise InputError("resume needs the checkpoint folder of the stopped run")


def _as_it_pays(todo: list[int], task: TaskOf) -> Finished:
    """Run chunks here, until their time shows that other cores would finish the rest sooner."""
    cores = local_cores()
    for done, at in enumerate(todo):
        start = time.process_time()
        rows = task(at)()
        left = len(todo) - done - 1
        each = time.process_time() - start - (0 if done else _WARMING_SECONDS)
        workers = min(cores, left, int(each * left / _WORTH_A_WORKER_SECONDS))
        yield at, rows
        if workers > 1:
            yield from on_cores(todo[done + 1 :], task, workers)
            return


def _run(todo: list[int], task: TaskOf, compute: Compute) -> Finished:
    if compute.scheduler and todo:
        return on_cluster(todo, task, compute.scheduler)
    if compute.workers is None:
        return _as_it_pays(todo, task)
    if compute.workers > 1 and len(todo) > 1:
        return on_cores(todo, task, compute.workers)
    return ((at, task(at)()) for at in todo)


def collect_chunks(title: str, count: int, task: TaskOf, take: Take, inputs: Any, compute: Compute | None) -> None:
    """Hand each of `count` chunks to `take`, in any order. A chunk's task is made only when it is about to run.

    `inputs` is plain data that must be the same for a run to be resumed.
    """
    compute = compute or Compute()
    store = Checkpoint(Path(compute.checkpoint), inputs, count) if compute.checkpoint else None
    with ExitStack() as stack:
        done = stack.enter_context(store.opened(take, resume=compute.resume)) if store else set()
        todo = [at for at in range(count) if at not in done]
        for at, rows in stack.enter_context(closing(_run(todo, task, compute))):
            done.add(at)
            if store and len(done) < count:
                with stopping.postponed():
                    store.save(at, rows)
            take(at, rows)
            progress.report(title, len(done), count)


def run_chunks(title: str, tasks: Sequence[Task], inputs: Any, compute: Compute | None) -> pd.DataFrame:
    """Return every task's rows, in order."""
    done: dict[int, pd.DataFrame] = {}
    collect_chunks(title, len(tasks), tasks.__getitem__, done.__setitem__, inputs, compute)
    return pd.concat([done[at] for at in range(len(tasks))], ignore_index=True)
