"""`screen` against a loop of exhaustive runs, and `portfolio` at size."""

import tempfile
from pathlib import Path

import numpy as np

import geoptima
from benchmarks.measure import FIRST_PLANT_SIZE, process, timed
from tools.common import markdown
from tools.variations import sites

_CHECKED = 200


def _against_exhaustive(table: Path, objective: str) -> tuple[float, tuple[object, ...]]:
    """Seconds per site of the loop, and how `screen` compares with it."""
    problem = geoptima.load(FIRST_PLANT_SIZE, {"objective": objective})
    screened, key = geoptima.screen(problem, table).sites, problem.objective.measure.key
    seconds, errors, other_cycle, infeasible = 0.0, [], 0, 0
    for site, found in zip(
        sites(_CHECKED).drop(columns="name").to_dict("records"), screened.to_dict("records"), strict=True
    ):

        def alone(site: dict[str, float] = site) -> geoptima.OptimizeResult | None:
            try:
                return geoptima.optimize(geoptima.load(problem, site), solver="exhaustive")
            except geoptima.InfeasibleError:
                return None

        spent, exact = timed(alone)
        seconds += spent
        if exact is None:
            infeasible += 1
            errors.append(0.0 if found["status"] == "infeasible" else np.inf)
        else:
            errors.append(np.nan_to_num(abs(found[key] / exact.objective_value - 1), nan=np.inf))
            other_cycle += found["cycle"] != exact.design["cycle"]
    exact_count = sum(error < 1e-9 for error in errors)
    return seconds / _CHECKED, (
        objective,
        f"{exact_count} of {_CHECKED}",
        f"{max(errors) * 100:.3f} %",
        other_cycle,
        infeasible,
    )


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    with tempfile.TemporaryDirectory() as folder:
        tables = {count: Path(folder) / f"{count}.csv" for count in (_CHECKED, 1000, 10_000)}
        for count, path in tables.items():
            sites(count).to_csv(path, index=False)
        (loop, lcoe), (_, npv) = (
            _against_exhaustive(tables[_CHECKED], goal) for goal in ("minimize lcoe", "maximize npv")
        )
        scale = []
        for count, workers in ((1000, 1), (10_000, 1), (10_000, 2)):
            done = process("screen", FIRST_PLANT_SIZE, tables[count], "--workers", workers)
            scale.append(
                (
                    f"{count:,}",
                    workers,
                    f"{done.seconds:.0f}",
                    f"{done.seconds / count * 1000:.1f}",
                    f"{loop * count / done.seconds:.0f}",
                    f"{done.megabytes:.0f}",
                    f"{done.report_megabytes:.1f}",
                )
            )
        portfolios = []
        for label, limits in {
            "Total budget": {"budget": "10000 MUSD"},
            "Yearly budgets, five start years": {"yearly_budget": "2000 MUSD"},
            "Capacity targets in years 5 and 8": {"targets": {5: 2000, 8: 5000}},
        }.items():
            seconds, result = timed(
                lambda limits=limits: geoptima.portfolio(FIRST_PLANT_SIZE, tables[_CHECKED], **limits)
            )
            portfolios.append((label, result.sites["build"].sum(), f"{result.gap * 100:.3f} %", f"{seconds:.0f}"))
    return {
        "screen quality": markdown(
            ("Objective", "The exhaustive optimum", "Worst difference", "Another cycle", "Infeasible in both"),
            [lcoe, npv],
        ),
        "screen scale": markdown(
            (
                "Sites",
                "Workers",
                "Seconds",
                "ms per site",
                f"Times faster than the loop ({loop:.2f} s per site)",
                "Peak MB of a process",
                "Report MB",
            ),
            scale,
        ),
        "portfolio": markdown((f"{_CHECKED} sites", "Built", "Gap", "Seconds"), portfolios),
    }
