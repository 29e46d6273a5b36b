"""What the gate and the search for idle inputs add to `optimize` and `screen`, as a share of the rest of one run."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from statistics import median
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

import geoptima
from geoptima import cache
from geoptima.inputs import gate
from geoptima.studies.common import points
from geoptima.studies.optimize import study
from tools.common import ROOT, markdown

_CHECKS = ((gate, "admit"), (gate, "admit_point"), (study, "idle_in_design"), (points, "idle_inputs"))
_REPEATS = 3


def _seconds(work: Callable[[], object]) -> tuple[float, float]:
    """Return the seconds of one run inside the checks and outside them, with nothing cached in memory."""
    spent = []

    def clocked(function: Callable[..., Any], *arguments: Any) -> Any:
        start = time.process_time()
        result = function(*arguments)
        spent.append(time.process_time() - start)
        return result

    cache.clear_memory()
    with ExitStack() as patches:
        for module, name in _CHECKS:
            patches.enter_context(patch.object(module, name, partial(clocked, getattr(module, name))))
        start = time.process_time()
        work()
        return sum(spent), time.process_time() - start - sum(spent)


def _row(label: str, work: Callable[[], object]) -> tuple[str, str, str]:
    work()  # fills the cache on disk
    inside, outside = (median(times) for times in zip(*(_seconds(work) for _ in range(_REPEATS)), strict=True))
    return label, f"{inside * 1000:,.0f}", f"{inside / outside * 100:.0f} %"


def run() -> dict[str, str]:
    """The table of this benchmark."""
    examples, random = ROOT / "problems", np.random.default_rng(0)
    fields = pd.DataFrame({"Temperature": random.uniform(150, 300, 300), "Area": random.uniform(2, 30, 300)})
    aquifers = pd.DataFrame({"Temperature": random.uniform(60, 100, 300)})
    rows = [
        _row(f"`optimize {name}.yaml`", partial(geoptima.optimize, examples / f"{name}.yaml"))
        for name in ("plant_size", "egs", "heat_doublet", "sanyal_base")
    ]
    for label, name, table in (
        ("the example's prospects", "prospects", examples / "prospects.csv"),
        ("300 fields", "prospects", fields),
        ("300 aquifers", "heat_doublet", aquifers),
    ):
        rows.append(_row(f"`screen`, {label}", partial(geoptima.screen, examples / f"{name}.yaml", table)))
    idle = geoptima.load(examples / "plant_size.yaml", {"finance.production_credit_years": 5})
    rows.append(_row("`optimize plant_size.yaml`, with an idle input to explain", partial(geoptima.optimize, idle)))
    return {"checks": markdown(("Run", "Checks, ms", "Added to the run"), rows)}
