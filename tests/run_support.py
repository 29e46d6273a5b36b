"""Problems and helpers for the tests of folders, stops and mishaps."""

import signal
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from geoptima.solvers import progress

FIELD = Path(__file__).parent / "field.yaml"
FORMAT_1_RUNS = Path(__file__).parent / "stored" / "format1_runs"


def prospects(count):
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {"temperature": random.integers(170, 280, count), "Flow [kg/s]": random.integers(200, 900, count)}
    )


def files(folder):
    """Everything under a folder: each file's bytes, and None for a folder."""
    return {
        path.relative_to(folder).as_posix(): None if path.is_dir() else path.read_bytes()
        for path in Path(folder).rglob("*")
    }


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


@contextmanager
def at_progress(wanted, act=ctrl_c, done=None):
    """Act when a task reports progress, or reports just that much. This hears commands too."""
    report = progress.report

    def acting(task, count, total):
        report(task, count, total)
        if task.startswith(wanted) and done in (None, count):
            act()

    progress.report = acting
    try:
        yield
    finally:
        progress.report = report
