"""A map of EGS cells beside release 0.2.0 and beside `optimize`, and a table of a million hydrothermal sites.

The variable `MAP_CELLS` may name a table with the columns `T_0km_degC` to `T_7km_degC`. Otherwise, cells are seeded.
"""

import json
import os
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import geoptima
from benchmarks import release
from benchmarks.measure import FIRST_PLANT_SIZE, PLANT_SIZE, process, warm_process
from tools.common import markdown
from tools.stanford import PROBLEM
from tools.variations import cells, fields, profile_of

_TIMED_IN_RELEASE = 100  # with fewer cells it would try every design, which is slower than its search
_TIMED_NOW, _COMPARED, _PAIRED = 1000, 100, 2000
_MILLION = 1_000_000
_DEPTHS = [f"T_{km}km_degC" for km in range(8)]
_ONE_DESIGN = ("design.capacity=30", "design.cycle=double_flash", "design.makeup_years=20", "design.plant_life=30")


def _written(table: pd.DataFrame, path: Path) -> Path:
    table.to_csv(path, index=False)
    return path


def _speed(table: pd.DataFrame, folder: Path) -> str:
    """The release knows no profile, so it gets each cell's mean gradient, and the same ranges."""
    now, released = folder / "now.yaml", folder / "released.yaml"
    depths = {"well_depth": {"min": 500, "max": 7000, "step": 100}}
    design, resource = PROBLEM["design"] | depths, {"type": "egs", "gradient": 30}
    now.write_text(json.dumps(PROBLEM | {"resource": resource}), encoding="utf-8")
    released.write_text(json.dumps(PROBLEM | {"format": 2, "resource": resource, "design": design}), encoding="utf-8")
    few = table.sample(_TIMED_IN_RELEASE, random_state=0)
    gradients = {"resource.gradient": (few[_DEPTHS[-1]] - few[_DEPTHS[0]]) / 7, "site.air_temperature": few[_DEPTHS[0]]}
    with warm_process(release.environment(release.SECOND), FIRST_PLANT_SIZE) as ask:
        seconds, _ = ask(released, {}, _written(pd.DataFrame(gradients), folder / "few.csv"))
    released_ms = seconds * 1000 / _TIMED_IN_RELEASE
    some = _written(table.sample(_TIMED_NOW, random_state=0), folder / "some.csv")
    rows = [(f"Release 0.2.0, {_TIMED_IN_RELEASE} cells", f"{released_ms:,.0f}", "1")]
    own_cache = {"GEOPTIMA_CACHE": str(folder / "cache")}
    for work in (f"Now, {_TIMED_NOW:,} cells that are still to be tuned", "The same, with the grid on disk"):
        with warm_process(own_cache, FIRST_PLANT_SIZE) as ask:
            cell_ms = ask(now, {}, some)[0] * 1000 / _TIMED_NOW
        rows.append((work, f"{cell_ms:.0f}", f"{released_ms / cell_ms:.0f}"))
    return markdown(("`screen` on one core", "ms a cell", "Times faster"), rows)


def _whole_map(table: pd.DataFrame, folder: Path) -> str:
    """This follows `_speed`, whose problem and cache it uses."""
    whole, own_cache = _written(table, folder / "whole.csv"), {"GEOPTIMA_CACHE": str(folder / "cache")}
    runs = (process("screen", folder / "now.yaml", whole, cold=cold, environment=own_cache) for cold in (True, False))
    first, again = runs
    return (
        f"The whole command for all {len(table):,} cells, on two cores, takes {first.seconds:.0f} s with an empty "
        f"cache and {again.seconds:.0f} s after those {_TIMED_NOW:,} cells. It needs at most {first.megabytes:.0f} MB "
        f"a process, and its report has {first.report_megabytes:.1f} MB."
    )


def _quality(table: pd.DataFrame) -> str:
    compute = geoptima.Compute(workers=None)
    some = table.sample(_COMPARED, random_state=23)
    screened = geoptima.screen(PROBLEM, some, compute=compute).sites["lcoe_per_mwh"].to_numpy()
    problems = (geoptima.load(PROBLEM, {"resource.temperature_profile": profile_of(row)}) for _, row in some.iterrows())
    missed = screened / [geoptima.optimize(problem, solver="exhaustive").objective_value for problem in problems] - 1

    paired = table.sample(_PAIRED, random_state=23)[_DEPTHS].assign(T_0km_degC=10.0)
    lcoe = geoptima.screen(PROBLEM, paired, compute=compute).sites["lcoe_per_mwh"].to_numpy()
    temperatures_c = paired[_DEPTHS[1:]].to_numpy()
    is_hotter = (temperatures_c[:, None] > temperatures_c).all(axis=2)
    dearer = (lcoe[:, None] / lcoe - 1)[is_hotter & np.isfinite(lcoe[:, None] + lcoe)]
    rows = [
        (f"What `screen` misses of `optimize`'s LCOE, in {_COMPARED} cells", missed, 0.005),
        (f"How much dearer the hotter cell is, in {len(dearer):,} pairs", dearer, 0.01),
    ]
    return markdown(
        ("", "Worst", "Target", "Cases beyond the target"),
        [(what, f"{gap.max() * 100:+.2f} %", f"{most * 100:g} %", (gap > most).sum()) for what, gap, most in rows],
    )


def _million(folder: Path) -> str:
    tenth = process("screen", PLANT_SIZE, _written(fields(_MILLION // 10), folder / "tenth.csv"))
    settings = [word for setting in _ONE_DESIGN for word in ("--set", setting)]
    whole = process("screen", PLANT_SIZE, _written(fields(_MILLION), folder / "million.csv"), *settings)
    rows = [
        (work, f"{run.seconds:,.0f}", f"{run.megabytes:,.0f}", f"{run.report_megabytes:.1f}")
        for work, run in (("100,000 sites, each optimized", tenth), ("1,000,000 sites, with one design", whole))
    ]
    table = markdown(("Whole command, on two cores", "Seconds", "Most MB in a process", "Report MB"), rows)
    return f"{table}\n\nAt that rate, optimizing a million sites would take {tenth.seconds * 10 / 3600:.1f} hours."


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    table = pd.read_csv(os.environ["MAP_CELLS"]) if "MAP_CELLS" in os.environ else cells(8827)
    with tempfile.TemporaryDirectory() as name:
        return {
            "map speed": _speed(table, Path(name)),
            "whole map": _whole_map(table, Path(name)),
            "map quality": _quality(table),
            "million sites": _million(Path(name)),
        }
