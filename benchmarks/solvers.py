"""Quality, evaluations and time of every solver, on the full grids."""

from typing import Any

import moocore
import numpy as np

import geoptima
from benchmarks.measure import FIRST_PLANT_SIZE, timed
from tools.common import ROOT, markdown
from tools.variations import variation

_SOLVERS: dict[str, Any] = {
    "`exhaustive`": "exhaustive",
    "`scipy`": "scipy",
    "`scipy` without its polish": {"solver": "scipy", "polish": False},
    "`optuna`": "optuna",
    "`optuna` without its polish": {"solver": "optuna", "polish": False},
    "`pyomo`": "pyomo",
}


def _compare(problems: list[geoptima.Problem], for_pyomo: int) -> str:
    rows, exact = [], [geoptima.optimize(problem, solver="exhaustive").objective_value for problem in problems]
    for label, solver in _SOLVERS.items():
        runs = [
            timed(lambda one=one, solver=solver: geoptima.optimize(one, solver=solver))
            for one in problems[: for_pyomo if solver == "pyomo" else None]
        ]
        seconds, results = zip(*runs, strict=True)
        # The MILP is judged by its own objective, so that the evaluator's polish cannot help it.
        values = [result.to_dict().get("formulation_objective", result.objective_value) for result in results]
        worst = max(abs(value / best - 1) for value, best in zip(values, exact, strict=False))
        proven = sum(result.status == "optimal" for result in results)
        evaluations = f"{np.median([result.evaluations for result in results]):,.0f}"
        if solver == "pyomo":
            evaluations += f", and {np.median([result.to_dict()['solves'] for result in results]):,.0f} solver calls"
        rows.append(
            (
                label,
                len(runs),
                proven,
                f"{worst * 100:.3f} %",
                evaluations,
                f"{np.median(seconds):.1f}",
                f"{max(seconds):.1f}",
            )
        )
    return markdown(("Solver", "Runs", "Proven", "Worst miss", "Median evaluations", "Median s", "Longest s"), rows)


def _fronts() -> str:
    runs = {
        solver: timed(lambda solver=solver: geoptima.pareto(FIRST_PLANT_SIZE, solver=solver))
        for solver in ("exhaustive", "nsga2", "pyomo")
    }
    exact, rows = runs["exhaustive"][1], []
    reference = [exact.reference_point["capex"], exact.reference_point["npv"]]
    for solver, (seconds, result) in runs.items():
        volume = moocore.hypervolume(result.front[["capex", "npv"]].to_numpy(), ref=reference, maximise=[False, True])
        rows.append((f"`{solver}`", len(result.front), f"{volume / exact.hypervolume * 100:.2f} %", f"{seconds:.1f}"))
    return markdown(("Solver", "Designs on the front", "Hypervolume", "Seconds"), rows)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    changes = [{}, *map(variation, range(20))]
    problems = [
        geoptima.load(FIRST_PLANT_SIZE, change | {"objective": goal})
        for change in changes
        for goal in ("minimize lcoe", "maximize npv")
    ]
    sanyal = geoptima.load(ROOT / "problems" / "sanyal_base.yaml")
    return {"power": _compare(problems, 22), "sanyal": _compare([sanyal], 1), "fronts": _fronts()}
