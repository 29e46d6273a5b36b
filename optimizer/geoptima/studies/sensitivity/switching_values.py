"""How far one input must move before another cycle wins, or before NPV changes sign."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.inputs.space import CYCLE
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate
from geoptima.solvers import progress
from geoptima.solvers.judge import INFEASIBLE
from geoptima.solvers.multi_site import best_at
from geoptima.studies.common import missing
from geoptima.studies.common.input_spans import is_temperature, one_at_a_time, yardstick

FACTOR = 5.0
"""An input is followed to this many times its value and to that fraction of it, within its valid range.

A temperature, whose zero is arbitrary, is followed through its whole range.
"""

_NO_VALUE = -1

State = Callable[[dict[str, Array]], Array]


def _first_changes(
    problem: Problem, paths: list[str], state: State, steps: tuple[int, ...]
) -> Iterator[tuple[str, float, float]]:
    """For each input and direction, the nearest value at which `state` differs, and the state there."""
    paths = [path for path in paths for _ in range(2) if yardstick(problem, path)]
    if not paths:
        return
    kinds = [numeric_input(problem.model, path) for path in paths]
    near = np.array([problem[path] for path in paths], dtype=float)
    lows, highs = np.array([(kind.low, kind.high) for kind in kinds], dtype=float).T
    far = np.clip(near * np.tile([1 / FACTOR, FACTOR], len(paths) // 2), lows, highs)
    ends = np.where(np.arange(len(paths)) % 2, highs, lows)
    far = np.where([is_temperature(problem, path) for path in paths], ends, far)
    start, after = state({paths[0]: near[:1]})[0], np.zeros(len(paths))
    live, whole = np.arange(len(paths)), np.array([kind.integer for kind in kinds])
    for done, count in enumerate(steps):
        progress.report("Finding where the answer changes", done, len(steps))
        values = np.linspace(near[live], far[live], count + 1).T
        values = np.where(whole[live, None], values.round(), values)
        states = state(one_at_a_time(problem, [paths[at] for at in live], values[:, 1:])).reshape(len(live), count)
        first, rows = (states != start).argmax(axis=1), np.arange(len(live))
        near[live], far[live], after[live] = values[rows, first], values[rows, first + 1], states[rows, first]
        live = live[(states != start).any(axis=1)]
        if not len(live):
            return
    yield from ((paths[at], far[at], after[at]) for at in live)


def switching_values(problem: Problem, design: Batch, paths: list[str], seed: int) -> pd.DataFrame:
    """NPV is that of the design as built. For the cycle, every decision is optimized again."""
    rows = []
    if problem.priced:

        def gains(actual: dict[str, Array]) -> Array:
            npv = evaluate(problem, design, ["npv"], actual).metrics["npv"]
            return np.where(np.isnan(npv), _NO_VALUE, npv >= 0)

        for path, value, positive in _first_changes(problem, paths, gains, (100, 100, 100)):
            moved = {path: np.array([value])}
            if positive == _NO_VALUE:
                (cause,) = missing.causes(problem, design, METRICS["npv"], moved)
                rows.append((path, value, f"NPV has no value: {cause}"))
                continue
            there = evaluate(problem, design, ["npv"], moved).out_of_range
            doubts = "".join(f"; but there {text}" for text, where in there.items() if np.any(where))
            rows.append((path, value, f"NPV turns {'positive' if positive else 'negative'}{doubts}"))
    if problem.space.axis(CYCLE) is not None and len(cycles := problem.space[CYCLE].values) > 1:

        def winner(points: dict[str, Array]) -> Array:
            merit = best_at(problem, points, len(next(iter(points.values()))), seed, exact=False).merit
            return np.where(merit.min(axis=1) < INFEASIBLE, cycles[merit.argmin(axis=1)], -1)

        for path, value, cycle in _first_changes(problem, paths, winner, (10, 8, 8)):
            rows.append(
                (path, value, "no design is feasible" if cycle < 0 else f"{problem.space[CYCLE].plain(cycle)} wins")
            )
    table = pd.DataFrame(rows, columns=["input", "value", "event"])
    table.insert(1, "base", [float(problem[path]) for path in table["input"]])
    table.insert(3, "change", (table["value"] - table["base"]) / [yardstick(problem, path) for path in table["input"]])
    return table.sort_values("change", key=abs, ignore_index=True, kind="stable")
