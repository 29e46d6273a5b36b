"""`screen` against exhaustive runs, and `portfolio` at size."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import geoptima
from benchmarks.measure import FIRST_PLANT_SIZE, timed
from tools.common import markdown
from tools.variations import sites

_CHECKED = 200
_MINUTE = {"solver": "pyomo", "gap": 0.001, "time_limit": 60}


def _against_exhaustive(table: Path, objective: str) -> tuple[object, ...]:
    """How `screen` compares with a loop over the sites."""
    problem = geoptima.load(FIRST_PLANT_SIZE, {"objective": objective})
    screened, key = geoptima.screen(problem, table).sites, problem.objective.measure.key
    errors, other_cycle, infeasible = [], 0, 0
    for site, found in zip(
        sites(_CHECKED).drop(columns="name").to_dict("records"), screened.to_dict("records"), strict=True
    ):
        try:
            exact = geoptima.optimize(geoptima.load(problem, site), solver="exhaustive")
        except geoptima.InfeasibleError:
            infeasible += 1
            errors.append(0.0 if found["status"] == "infeasible" else np.inf)
        else:
            errors.append(np.nan_to_num(abs(found[key] / exact.objective_value - 1), nan=np.inf))
            other_cycle += found["cycle"] != exact.design["cycle"]
    exact_count = sum(error < 1e-9 for error in errors)
    return (objective, f"{exact_count} of {_CHECKED}", f"{max(errors) * 100:.3f} %", other_cycle, infeasible)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "sites.csv"
        sites(_CHECKED).to_csv(table, index=False)
        quality = [_against_exhaustive(table, goal) for goal in ("minimize lcoe", "maximize npv")]
        portfolios = []
        for label, limits in {
            "Total budget": {"budget": "10000 MUSD"},
            "Yearly budgets, five start years": {"yearly_budget": "2000 MUSD"},
            "Capacity targets in years 5 and 8": {"targets": {5: 2000, 8: 5000}},
        }.items():
            seconds, result = timed(partial(geoptima.portfolio, FIRST_PLANT_SIZE, table, solver=_MINUTE, **limits))
            portfolios.append((label, result.sites["build"].sum(), f"{result.gap * 100:.3f} %", f"{seconds:.0f}"))
    return {
        "screen quality": markdown(
            ("Objective", "Optimum found", "Worst difference", "Other cycle chosen", "Infeasible in both"), quality
        ),
        "portfolio": markdown((f"{_CHECKED} sites", "Built", "Gap", "Seconds"), portfolios),
    }
