"""A small sweep about one design: the resource's quality against the plant's size."""

from typing import Any

import numpy as np

from geoptima.arrays import rounded
from geoptima.errors import InputError
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.inputs.schema.decisions import Grid
from geoptima.solvers import progress
from geoptima.studies.common.designs import size_of
from geoptima.studies.compute.chunks import Compute
from geoptima.studies.sweep import SweepResult, joined, sweep

_QUALITIES = ("resource.gradient", "resource.temperature", "resource.well_output", "finance.price")
"""The first that a problem has, and that its search does not sample, is varied."""
_COLUMNS, _ROWS = 10, 7


def _about(problem: Problem, path: str, value: float) -> list[float]:
    """Round steps from about half a value to half as much again, within its valid range."""
    kind, step = numeric_input(problem.model, path), rounded(value / _COLUMNS, 1)
    values = (float(f"{value + step * at:.12g}") for at in range(-_COLUMNS // 2, _COLUMNS // 2 + 1) if at)
    return sorted({value, *(one for one in values if kind.low <= one <= kind.high)})


def sweep_around_design(problem: Problem, chosen: Problem) -> tuple[SweepResult, dict[str, float]]:
    """The sweep, and the point in it of `chosen`, which is the problem with one design fixed."""
    sampled = problem.uncertainty.distributions if any(item.statistic for item in problem.measures) else {}
    usable = (path for path in _QUALITIES if problem.values.get(path) and problem.applies(path))
    across = next((path for path in usable if path not in sampled), None)
    size = size_of(problem)
    if across is None or size is None or not isinstance(chosen[size.path], Grid):
        raise InputError(
            "This problem has no map. A map needs a plant size to choose, and a temperature or a price to vary."
        )
    here = {across: problem[across], size.path: chosen[size.path].values[0]}
    if len(size.values) > 1:
        places = np.linspace(0, len(size.values) - 1, _ROWS).round().astype(int)
        sizes = sorted({here[size.path], *map(size.plain, size.values[places])})
    else:
        sizes = _about(problem, size.path, here[size.path])
    vary: dict[str, list[Any]] = {across: _about(problem, across, here[across]), size.path: sizes}
    columns = []
    for done, value in enumerate(vary[across]):  # one at a time, so that it shows progress and can be stopped
        progress.report("Mapping", done, len(vary[across]))
        with progress.listening(None):
            columns.append(sweep(problem, {across: [value], size.path: sizes}, compute=Compute(workers=1)))
    return joined(columns, vary), here
