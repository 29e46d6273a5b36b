"""Format 2 beside release 0.2.0, in one run: many sites, a new temperature, an EGS grid and the first run."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks import release
from benchmarks.explorer import slider_seconds
from benchmarks.measure import PLANT_SIZE, Ask, process, warm_process
from tools.common import ROOT, markdown
from tools.variations import fields

Row = tuple[str, ...]

_SOME, _MANY, _COMPARED = 2_000, 100_000, 200
_TEMPERATURES = (181.3, 243.6, 202.1, 268.4, 157.8, 226.2, 209.4)
_EGS = ROOT / "problems" / "egs.yaml"
_EGS_GRID = {"design.cycle": ["double_flash", "orc"], "design.plant_life": {"min": 17, "max": 30}}
_GRADIENT = 74.0


def _row(work: str, then: float, now: float, target: str = "") -> Row:
    return work, f"{then:.3g}", f"{now:.3g}", f"{then / now:.1f}", target


class _Sides:
    """The release and this version, each with a cache folder of its own."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.then = release.environment(release.SECOND) | {"GEOPTIMA_CACHE": str(folder / "then")}
        self.now = {"GEOPTIMA_CACHE": str(folder / "now")}
        for side in (self.then, self.now):
            process("optimize", PLANT_SIZE, environment=side)
        shutil.copytree(folder / "now", folder / "first")

    def untuned(self) -> dict[str, str]:
        """This version with only what the README's example leaves on disk."""
        return {
            "GEOPTIMA_CACHE": str(
                shutil.copytree(self.folder / "first", Path(tempfile.mkdtemp(dir=self.folder)) / "cache")
            )
        }

    def table(self, count: int, seed: int) -> Path:
        """A file of seeded sites."""
        path = self.folder / f"{count}_{seed}.csv"
        fields(count, seed).to_csv(path, index=False)
        return path


def _seconds(ask: Ask, *request: object) -> float:
    seconds, _ = ask(*request)
    return seconds


def _first_run(sides: _Sides) -> Iterator[Row]:
    turns = [
        [process("optimize", PLANT_SIZE, cold=True, environment=side).seconds for side in (sides.then, sides.now)]
        for _ in range(3)
    ]
    yield _row("The first run, with an empty cache, whole process, s", *np.min(turns, axis=0), "0.67")


def _new_temperature(sides: _Sides) -> Iterator[Row]:
    untuned = sides.untuned()
    with (
        warm_process(untuned, PLANT_SIZE) as filling,
        warm_process(sides.then, PLANT_SIZE) as then,
        warm_process(untuned, PLANT_SIZE) as now,
    ):
        changes = [{"resource.temperature": celsius} for celsius in _TEMPERATURES]
        turns = [[_seconds(ask, PLANT_SIZE, change) for ask in (then, filling, now)] for change in changes]
    before, tuning, tuned = np.median(turns, axis=0)
    yield _row("`optimize` at a new temperature, with the grid on disk, s", before, tuned, "2.5")
    yield _row("The same, where its node is still to be tuned, s", before, tuning)
    untuned = sides.untuned()
    before, tuning, tuned = (
        median(slider_seconds(side, "Resource temperature", _TEMPERATURES)) for side in (sides.then, untuned, untuned)
    )
    yield _row("The explorer's answer to it, with the grid on disk, s", before, tuned, "2.5")
    yield _row("The same, where its node is still to be tuned, s", before, tuning)


def _egs(sides: _Sides) -> Iterator[Row]:
    with warm_process(sides.now, PLANT_SIZE) as filling:
        filling(_EGS, _EGS_GRID)
    with warm_process(sides.then, PLANT_SIZE) as then, warm_process(sides.now, PLANT_SIZE) as now:

        def least(gradients: list[float]) -> list[float]:
            grids = [_EGS_GRID | {"resource.gradient": gradient} for gradient in gradients]
            return np.min([[_seconds(ask, _EGS, grid) for ask in (then, now)] for grid in grids], axis=0).tolist()

        yield _row("An EGS grid of 1,039,500 designs, the first in its process, s", *least([_GRADIENT]), "5")
        yield _row("The same problem, loaded again, s", *least([_GRADIENT] * 3), "5")
        yield _row(
            "The same at a slightly different gradient, s", *least([_GRADIENT + at / 1000 for at in (1, 2, 3)]), "5"
        )


def _screen(sides: _Sides) -> Iterator[Row]:
    table = sides.table(_SOME, 0)
    with warm_process(sides.then, PLANT_SIZE) as then, warm_process(sides.now, PLANT_SIZE) as filling:
        before, tuning = (_seconds(ask, PLANT_SIZE, {}, table) * 1000 / _SOME for ask in (then, filling))
    with warm_process(sides.now, PLANT_SIZE) as now:
        tuned = _seconds(now, PLANT_SIZE, {}, table) * 1000 / _SOME
    yield _row(f"`screen` of {_SOME:,} sites, with the grid on disk, ms a site", before, tuned, "20")
    yield _row("The same, where the grid is still to be tuned, ms a site", before, tuning)
    many = process("screen", PLANT_SIZE, sides.table(_MANY, 1), "--workers", 1, environment=sides.now)
    work = f"`screen` of {_MANY:,} other sites, whole process of {many.megabytes:.0f} MB, ms a site"
    yield _row(work, before, many.seconds * 1000 / _MANY, f"{before / tuned:.1f}, under 1,000 MB")


def _quality(sides: _Sides) -> str:
    """How the best objective compares with the release's, and `screen` with `optimize`, on sites of another seed."""
    sites, rows = fields(_COMPARED, 2).drop(columns="name").to_dict("records"), []

    def add(what: str, worse: np.ndarray, target: str) -> None:
        rows.append(
            (what, *(f"{share * 100:+.2f} %" for share in (worse.min(), np.median(worse), worse.max())), target)
        )

    with warm_process(sides.then, PLANT_SIZE) as then, warm_process(sides.now, PLANT_SIZE) as now:
        before = np.array([then(PLANT_SIZE, site)[1][0] for site in sites])
        for name, objective in (("LCOE", "minimize lcoe"), ("NPV", "maximize npv")):
            goal = {"objective": objective}
            best = np.array([now(PLANT_SIZE, site | goal)[1][0] for site in sites])
            if name == "LCOE":
                add("The least LCOE, over the release's", best / before - 1, "Median 0.2 %, worst 1 %")
            screened = np.array(now(PLANT_SIZE, goal, sides.table(_COMPARED, 2))[1])
            add(f"What `screen` misses of `optimize`'s {name}", (screened - best) / np.abs(best), "Worst 0.5 %")
    return markdown((f"{_COMPARED} seeded sites", "Best", "Median", "Worst", "Target"), rows)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    with tempfile.TemporaryDirectory() as folder:
        sides = _Sides(Path(folder))
        rows = []
        for part in (_first_run, _new_temperature, _egs, _screen):
            for row in part(sides):
                print(*row, sep=" | ", flush=True)
                rows.append(row)
        speed = markdown(("Work", "Release", "Now", "Times faster", "Target"), rows)
        return {"plant design": speed, "plant design quality": _quality(sides)}
