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
from geoptima.studies.compute.checkpoints import Checkpoint
from geoptima.studies.compute.workers import Finished, Task, local_cores, on_cluster, on_cores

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


def _as_it_pays(todo: dict[int, Task]) -> Finished:
    """Run chunks here, until their time shows that other cores would finish the rest sooner."""
    left, cores = dict(todo), local_cores()
    for done, (at, one) in enumerate(todo.items()):
        start = time.process_time()
        rows = one()
        del left[at]
        each = time.process_time() - start - (0 if done else _WARMING_SECONDS)
        workers = min(cores, len(left), int(each * len(left) / _WORTH_A_WORKER_SECONDS))
        yield at, rows
        if workers > 1:
            yield from on_cores(left, workers)
            return


def _run(todo: dict[int, Task], compute: Compute) -> Finished:
    if compute.scheduler and todo:
        return on_cluster(todo, compute.scheduler)
    if compute.workers is None:
        return _as_it_pays(todo)
    if compute.workers > 1 and len(todo) > 1:
        return on_cores(todo, compute.workers)
    return ((at, one()) for at, one in todo.items())


def run_chunks(task: str, tasks: Sequence[Task], inputs: Any, compute: Compute | None) -> pd.DataFrame:
    """Every task's rows, in order. `inputs` is plain data that must be the same for a run to be resumed."""
    compute = compute or Compute()
    store = Checkpoint(Path(compute.checkpoint), inputs, len(tasks)) if compute.checkpoint else None
    with ExitStack() as stack:
        done = stack.enter_context(store.opened(resume=compute.resume)) if store else {}
        todo = {at: one for at, one in enumerate(tasks) if at not in done}
        for at, rows in stack.enter_context(closing(_run(todo, compute))):
            done[at] = rows
            if store and len(done) < len(tasks):
                with stopping.postponed():
                    store.save(at, rows)
            progress.report(task, len(done), len(tasks))
    return pd.concat([done[at] for at in range(len(tasks))], ignore_index=True)
