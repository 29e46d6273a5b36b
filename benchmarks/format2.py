"""What format 2's model costs: from an empty cache, in memory, for EGS, and in the MILP."""

from functools import partial

import geoptima
from benchmarks import release
from benchmarks.measure import FIRST_PLANT_SIZE, PLANT_SIZE, process, timed
from tools.common import ROOT, markdown

_EGS = ROOT / "problems" / "egs.yaml"
_MILLION = {
    "Hydrothermal": (
        PLANT_SIZE,
        {"design.capacity.step": 1, "design.cycle": ["single_flash", "double_flash", "orc", "flash_orc"]},
    ),
    "EGS": (_EGS, {"design.cycle": ["double_flash", "orc"], "design.plant_life": {"min": 17, "max": 30}}),
}


def _processes() -> str:
    first = min(process("optimize", FIRST_PLANT_SIZE, cold=True, environment=release.environment()) for _ in range(2))
    runs = {
        "The first release on its example, empty cache": first,
        "The README's example, empty cache": min(process("optimize", PLANT_SIZE, cold=True) for _ in range(2)),
        "The README's example": min(process("optimize", PLANT_SIZE) for _ in range(2)),
        "The same with 10.6 million designs": process("optimize", PLANT_SIZE, "--set", "design.capacity.step=0.125"),
    }
    rows = [
        (label, f"{run.seconds:.1f}", f"{run.seconds / first.seconds:.2f}", f"{run.megabytes:.0f}")
        for label, run in runs.items()
    ]
    return markdown(("`optimize`, whole process", "Seconds", "Relative", "Peak MB"), rows)


def _per_million() -> str:
    rows, base = [], None
    for label, (file, overrides) in _MILLION.items():
        problems = [geoptima.load(file, overrides) for _ in range(3)]  # each starts without remembered choices
        seconds, result = min((timed(partial(geoptima.optimize, one)) for one in problems), key=lambda run: run[0])
        each = seconds / result.evaluations * 1e6
        base = base or each
        rows.append((label, f"{result.evaluations:,}", f"{each:.2f}", f"{each / base:.2f}"))
    return markdown(("`optimize`, warm", "Designs", "Seconds per million", "Relative"), rows)


def _milp() -> str:
    rows = []
    for objective in ("minimize lcoe", "maximize npv"):
        problem = geoptima.load(PLANT_SIZE, {"objective": objective})
        exact = geoptima.optimize(problem, solver="exhaustive").objective_value
        seconds, result = timed(partial(geoptima.optimize, problem, solver="pyomo"))
        miss = abs(result.to_dict()["formulation_objective"] / exact - 1)
        rows.append((objective, result.status, f"{miss * 100:.3f} %", f"{seconds:.0f}"))
    return markdown(("The MILP on the README's example", "Status", "From exhaustive", "Seconds"), rows)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    return {"format 2": _processes(), "egs": _per_million(), "milp": _milp()}
