"""This version beside the first release and NREL-PySAM, in one run."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from PySAM import Geothermal

import geoptima
from benchmarks import release
from benchmarks.measure import FIRST_PLANT_SIZE, Ask, best_of, process, warm_process
from geoptima.models.evaluator import evaluate
from geoptima.solvers import exhaustive
from geoptima.solvers.presets import Exhaustive
from geoptima.solvers.search import Search
from geoptima.studies.compute.workers import local_cores
from tools.common import markdown
from tools.variations import sites

Row = tuple[str, ...]

_FEW, _SOME, _MANY = 20, 600, 10_000
_SCATTERED = 2**17
_GOALS = {"LCOE": {"objective": "minimize lcoe"}, "NPV": {"objective": "maximize npv"}}


def _row(label: str, then: float, now: float, target: float, remark: str = "") -> Row:
    return label, f"{then:.3g}", f"{now:.3g}", f"{then / now:.1f}", f"{target:g}", remark


def _in_turns(count: int, sides: tuple[Ask, Ask], *request: Any) -> tuple[float, float, str]:
    """The least seconds of the release and of this version, and how their answers compare."""
    runs = [[ask(FIRST_PLANT_SIZE, *request) for ask in sides] for _ in range(count)]
    then, now = (np.nan_to_num(values, nan=1e300) for _, values in runs[0])
    good = int((now <= then + 1e-9 * np.abs(then)).sum())
    seconds = np.min([[spent for spent, _ in run] for run in runs], axis=0)
    return seconds[0], seconds[1], f"{good:,} of {len(now):,} answers as good"


def _calls(sides: tuple[Ask, Ask], table: Path) -> Iterator[Row]:
    for name, goal in _GOALS.items():
        then, now, remark = _in_turns(9, sides, goal)
        yield _row(f"`optimize` for {name}, warm", then, now, 10, remark)
    for name, goal in _GOALS.items():
        then, now, remark = _in_turns(2, sides, goal, table)
        yield _row(f"`screen` of {_SOME} sites for {name}, warm, one core", then, now, 4, remark)


def _processes(tables: dict[int, Path]) -> Iterator[Row]:
    def least(count: int, *arguments: object) -> list[float]:
        sides = (release.environment(), None)
        return np.min([[process(*arguments, environment=side).seconds for side in sides] for _ in range(count)], axis=0)

    yield _row("`optimize`, whole process with its report", *least(5, "optimize", FIRST_PLANT_SIZE), 2)
    few, some = (least(2, "screen", FIRST_PLANT_SIZE, tables[count]) for count in (_FEW, _SOME))
    yield _row(f"`screen` of {_SOME} sites, whole process", *some, 4)
    scaled = some[0] + (some[0] - few[0]) / (_SOME - _FEW) * (_MANY - _SOME)
    done, cores = process("screen", FIRST_PLANT_SIZE, tables[_MANY]), local_cores()
    remark = f"release scaled from {_FEW} and {_SOME} sites; {cores} cores, at most {done.megabytes:.0f} MB a process"
    yield _row(f"`screen` of {_MANY:,} sites, whole process", scaled, done.seconds, 4, remark)


def _per_design() -> str:
    peer = Geothermal.default("GeothermalPowerSingleOwner")
    peer.GeoHourly.conversion_type, peer.GeoHourly.ui_calculations_only = 0, 1
    calls = {"NREL-PySAM, one binary design call": best_of(5, lambda: [peer.execute() for _ in range(200)]) / 200}
    for name, goal in _GOALS.items():
        # At 190 °C and with no limit on flow every design is valid, so none is skipped.
        problem = geoptima.load(FIRST_PLANT_SIZE, goal | {"resource.temperature": 190, "resource.max_flow": None})
        space, names = problem.space, [measure.name for measure in problem.measures]
        batch = space.batch(space.indices(np.random.default_rng(0).integers(space.size, size=_SCATTERED)))
        grid = best_of(5, lambda problem=problem: exhaustive.solve(Search(problem), Exhaustive()))
        scattered = best_of(3, lambda problem=problem, batch=batch, names=names: evaluate(problem, batch, names))
        calls[f"geoptima on the grid, {name} and capital cost, ranked"] = grid / space.size
        calls[f"geoptima at random, {name} and capital cost"] = scattered / _SCATTERED
    peers = next(iter(calls.values()))
    rows = [(label, f"{seconds * 1e6:.3g}", f"{peers / seconds:,.0f}") for label, seconds in calls.items()]
    return markdown(("Call", "µs per design", "Designs per second, relative"), rows)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    with tempfile.TemporaryDirectory() as folder:
        tables = {count: Path(folder) / f"{count}.csv" for count in (_FEW, _SOME, _MANY)}
        for count, path in tables.items():
            sites(count).to_csv(path, index=False)
        with warm_process(release.environment(), FIRST_PLANT_SIZE) as then, warm_process({}, FIRST_PLANT_SIZE) as now:
            rows = list(_calls((then, now), tables[_SOME]))
        rows += _processes(tables)
    headers = ("Work", "Release, s", "Now, s", "Times faster", "Target", "")
    return {"against release": markdown(headers, rows), "evaluator": _per_design()}
