"""What the README's example costs: as a whole process, beside the examples that supply heat, and in the MILP."""

from functools import partial

import geoptima
from benchmarks.measure import PLANT_SIZE, process, timed
from tools.common import markdown

_HEAT = ("district_heat", "cogeneration")


def _processes() -> str:
    runs = {
        "The README's example": min(process("optimize", PLANT_SIZE) for _ in range(2)),
        "The same with four times as many sizes": process(
            "optimize", PLANT_SIZE, "--set", "design.capacity.step=0.125"
        ),
    }
    rows = [(label, f"{run.seconds:.1f}", f"{run.megabytes:.0f}") for label, run in runs.items()]
    return markdown(("`optimize`, whole process", "Seconds", "Peak MB"), rows)


def _heat() -> str:
    examples = {"The README's example": PLANT_SIZE} | {f"`{name}.yaml`": PLANT_SIZE.with_stem(name) for name in _HEAT}
    searches, wholes = {}, {}
    for label, path in examples.items():
        problem = geoptima.load(path)
        searches[label] = min(timed(partial(geoptima.optimize, problem))[0] for _ in range(4))
        wholes[label] = min(process("optimize", path).seconds for _ in range(2))
    rows = [
        (label, *(f"{seconds[label] / next(iter(seconds.values())):.2f}" for seconds in (searches, wholes)))
        for label in examples
    ]
    return markdown(("Time over that of the README's example", "`geoptima.optimize`", "Whole process"), rows)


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
    return {"example": _processes(), "heat examples": _heat(), "milp": _milp()}
