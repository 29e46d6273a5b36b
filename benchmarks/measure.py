"""Timing a call, and a whole process."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from tools.common import ROOT

PLANT_SIZE = ROOT / "problems" / "plant_size.yaml"
FIRST_PLANT_SIZE = ROOT / "tests" / "stored" / "format1_examples" / "plant_size.yaml"
T = TypeVar("T")
Ask = Callable[..., tuple[float, list[float]]]
# A small launcher, because a child's peak memory starts at its parent's.
_LAUNCHER = (
    "import resource, subprocess, sys, time; start = time.perf_counter();"
    "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


class Process(NamedTuple):
    """Wall time, peak memory, and the size of the report."""

    seconds: float
    megabytes: float
    report_megabytes: float


def timed(call: Callable[[], T]) -> tuple[float, T]:
    """Seconds and result of one call."""
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def best_of(count: int, call: Callable[[], object]) -> float:
    """The least time of some calls."""
    return min(timed(call)[0] for _ in range(count))


@cache
def _bytecode() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def installed() -> dict[str, str]:
    """The environment, with Python keeping its bytecode as an installed package has it. The first run compiles."""
    return os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": _bytecode().name}


def process(*arguments: object, cold: bool = False, environment: dict[str, str] | None = None) -> Process:
    """Run one command from start-up to exit. `cold` gives it an empty cache."""
    with tempfile.TemporaryDirectory() as folder:
        variables = installed() | (environment or {}) | ({"GEOPTIMA_CACHE": folder} if cold else {})
        command = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", "geoptima", *map(str, arguments)]
        seconds, peak = subprocess.check_output(command, cwd=folder, env=variables).split()
        report = sum(path.stat().st_size for path in Path(folder).glob("results/*/report.html"))
    return Process(float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3), report / 1e6)


@contextmanager
def warm_process(environment: dict[str, str], first: Path) -> Iterator[Ask]:
    """A process that has optimized the file `first`, and stays.

    Given a file and overrides, it answers with the seconds and signed objectives of `optimize`, or of `screen` if it
    is also given a table.
    """
    command = [sys.executable, str(Path(__file__).with_name("warm.py"))]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=installed() | environment, **pipes) as child:

        def ask(file: Path, overrides: dict[str, Any], table: Path | None = None) -> tuple[float, list[float]]:
            print(json.dumps([str(file), overrides, table and str(table)]), file=child.stdin, flush=True)
            return tuple(json.loads(child.stdout.readline()))

        ask(first, {})
        yield ask
