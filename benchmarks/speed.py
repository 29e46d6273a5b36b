"""The evaluator against NREL-PySAM, and the main commands as whole processes."""

import numpy as np
from PySAM import Geothermal

import geoptima
from benchmarks.measure import FIRST_PLANT_SIZE, best_of, process
from geoptima.models.evaluator import evaluate
from tools.common import markdown

_DESIGNS = 2**18
_SAMPLES = 100_000


def _evaluator() -> str:
    peer = Geothermal.default("GeothermalPowerSingleOwner")
    peer.GeoHourly.conversion_type, peer.GeoHourly.ui_calculations_only = 0, 1
    peer_seconds = best_of(5, lambda: [peer.execute() for _ in range(200)]) / 200
    # At 190 °C and with no limit on flow every design is valid, so none is skipped.
    problem = geoptima.load(FIRST_PLANT_SIZE, {"resource.temperature": 190, "resource.max_flow": None})
    batch = problem.space.batch(
        problem.space.indices(np.random.default_rng(0).integers(problem.space.size, size=_DESIGNS))
    )
    rows = [("NREL-PySAM, one binary design call", f"{peer_seconds * 1e6:,.0f}", 1)]
    for label, names in (
        ("LCOE and capital cost", ["lcoe", "capex"]),
        ("the same and NPV after loan and tax", ["lcoe", "capex", "npv"]),
    ):
        seconds = best_of(5, lambda names=names: evaluate(problem, batch, names)) / _DESIGNS
        rows.append((f"geoptima, {label}", f"{seconds * 1e6:.1f}", round(peer_seconds / seconds)))
    return markdown(("Call", "µs per design", "Designs per second, relative"), rows)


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
    return markdown((f"{_SAMPLES:,} rows", "Seconds", "`risk` over this"), rows)


def _processes() -> str:
    commands = {
        "`optimize`, 974,268 designs": ("optimize", FIRST_PLANT_SIZE),
        "`optimize`, the same for NPV": ("optimize", FIRST_PLANT_SIZE, "--set", "objective=maximize npv"),
        "`pareto`, capital cost against NPV": (
            "pareto",
            FIRST_PLANT_SIZE,
            "-o",
            "minimize capex",
            "-o",
            "maximize npv",
        ),
        "`optimize`, 10.8 million designs": ("optimize", FIRST_PLANT_SIZE, "--set", "design.capacity.step=0.045"),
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
    return {"evaluator": _evaluator(), "risk": _risk(), "processes": _processes()}
