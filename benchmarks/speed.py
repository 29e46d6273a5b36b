"""`risk` against the evaluator alone, and the main commands as whole processes."""

import numpy as np

import geoptima
from benchmarks.measure import FIRST_PLANT_SIZE, best_of, process
from geoptima.models.evaluator import evaluate
from tools.common import markdown

_SAMPLES = 100_000


def _risk() -> str:
    problem = geoptima.load(
        FIRST_PLANT_SIZE.with_name("risk.yaml"), {"uncertainty.site.wet_bulb": {"p90": 10, "p50": 15, "p10": 20}}
    )
    names, drawn = ["lcoe", "npv", "capex", "annual_energy"], problem.uncertainty.sample(_SAMPLES, 0)
    designs = {**problem.space.design([0] * 4), "design.capacity": np.linspace(10, 70, _SAMPLES)}
    study = best_of(5, lambda: geoptima.risk(problem, samples=_SAMPLES))
    same = best_of(5, lambda: evaluate(problem, problem.space.design([0] * 4), names, drawn))
    other = best_of(5, lambda: evaluate(problem, designs, names))
    rows = [
        ("`risk`: sampling, pricing and statistics", f"{study:.2f}", ""),
        ("One batch of those samples", f"{same:.2f}", f"{study / same:.2f}"),
        ("One batch of as many designs", f"{other:.2f}", f"{study / other:.2f}"),
    ]
    return markdown((f"{_SAMPLES:,} rows", "Seconds", "`risk` relative to this"), rows)


def _processes() -> str:
    commands = {
        "`optimize`, 974,268 designs": ("optimize", FIRST_PLANT_SIZE),
        "`pareto`, capital cost against NPV": (
            "pareto",
            FIRST_PLANT_SIZE,
            "-o",
            "minimize capex",
            "-o",
            "maximize npv",
        ),
        "`optimize`, 97 million designs": ("optimize", FIRST_PLANT_SIZE, "--set", "design.capacity.step=0.005"),
        "`stage`, 20 scenarios and five steps": ("stage", FIRST_PLANT_SIZE.with_name("stage_steps.yaml")),
        "`--help`": ("--help",),
    }
    runs = {label: min(process(*arguments) for _ in range(3)) for label, arguments in commands.items()}
    runs["`optimize`, 974,268 designs, empty cache"] = process("optimize", FIRST_PLANT_SIZE, cold=True)
    base = next(iter(runs.values())).seconds
    rows = [
        (
            label,
            f"{run.seconds:.1f}",
            f"{run.seconds / base:.2f}",
            f"{run.megabytes:.0f}",
            f"{run.report_megabytes:.1f}" if run.report_megabytes else "",
        )
        for label, run in runs.items()
    ]
    return markdown(("Whole process", "Seconds", "Relative", "Peak MB", "Report MB"), rows)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    return {"risk": _risk(), "processes": _processes()}
