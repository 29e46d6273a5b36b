"""Format 3 beside two earlier versions, in one run: the first run, a new temperature, an EGS grid and many sites."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import release
from benchmarks.measure import process, warm_process
from tools.common import ROOT, markdown
from tools.variations import fields

_FORMAT_2 = ROOT / "tests" / "stored" / "format2_examples"
_SOME, _MANY, _COMPARED = 2_000, 20_000, 200
_TEMPERATURES = (181.3, 243.6, 202.1, 268.4, 157.8, 226.2, 209.4)
_EGS_GRID = {"design.cycle": ["double_flash", "orc"], "design.plant_life": {"min": 17, "max": 30}}
_EGS_GRADIENTS = (74.001, 74.002, 74.003)


@dataclass(frozen=True)
class _Version:
    """A version of geoptima with a cache folder of its own, and the two problems in the format that it is run on."""

    environment: dict[str, str]
    plant_size: Path
    egs: Path

    def seconds(self, requests: list[tuple[Any, ...]]) -> list[float]:
        """Return the time of each request in a new process, which has only optimized `plant_size` before."""
        with warm_process(self.environment, self.plant_size) as ask:
            return [ask(*request)[0] for request in requests]


def _in_format_3(name: str, folder: Path) -> Path:
    """Return a copy of a stored example in format 3, with that format's further cycle where all cycles are listed."""
    text = (_FORMAT_2 / name).read_text(encoding="utf-8").replace("format: 2", "format: 3")
    path = folder / name
    path.write_text(text.replace("dry_steam, flash_orc]", "dry_steam, flash_orc, back_pressure]"), encoding="utf-8")
    return path


def _versions(folder: Path) -> list[_Version]:
    """Return release 0.2.0, the last commit of format 2, and this version."""
    earlier = [
        _Version(
            release.environment(commit) | {"GEOPTIMA_CACHE": str(folder / commit)},
            _FORMAT_2 / "plant_size.yaml",
            _FORMAT_2 / "egs.yaml",
        )
        for commit in (release.SECOND, release.LAST_OF_FORMAT_2)
    ]
    problems = (_in_format_3(name, folder) for name in ("plant_size.yaml", "egs.yaml"))
    return [*earlier, _Version({"GEOPTIMA_CACHE": str(folder / "now")}, *problems)]


def _table(folder: Path, count: int, seed: int) -> Path:
    """Return a file of seeded sites."""
    path = folder / f"{count}_{seed}.csv"
    fields(count, seed).to_csv(path, index=False)
    return path


def _first_run(versions: list[_Version]) -> Iterator[tuple[str, list[float]]]:
    turns = [
        [process("optimize", one.plant_size, cold=True, environment=one.environment).seconds for one in versions]
        for _ in range(3)
    ]
    yield "The first run, with an empty cache, whole process, s", np.min(turns, axis=0).tolist()


def _new_temperature(versions: list[_Version]) -> Iterator[tuple[str, list[float]]]:
    changes = [{"resource.temperature": celsius} for celsius in _TEMPERATURES]
    for work in ("`optimize` at a new temperature that is still to be tuned, s", "The same, with the grid on disk, s"):
        yield work, [np.median(one.seconds([(one.plant_size, change) for change in changes])) for one in versions]


def _egs(versions: list[_Version]) -> Iterator[tuple[str, list[float]]]:
    grids = [_EGS_GRID | {"resource.gradient": gradient} for gradient in _EGS_GRADIENTS]
    times = [min(one.seconds([(one.egs, grid) for grid in grids])) for one in versions]
    yield "An EGS grid of 1,039,500 designs, at a new gradient, s", times


def _screen(versions: list[_Version], sites: Path) -> Iterator[tuple[str, list[float]]]:
    def ms_a_site(version: _Version) -> float:
        return version.seconds([(version.plant_size, {}, sites)])[0] * 1000 / _SOME

    released, *tuning = map(ms_a_site, versions)
    yield f"`screen` of {_SOME:,} sites that are still to be tuned, ms a site", [released, *tuning]
    turns = [[ms_a_site(version) for version in versions[1:]] for _ in range(3)]
    yield "The same, with the grid on disk, ms a site", [released, *np.min(turns, axis=0)]


def _many_sites(version: _Version, sites: Path) -> str:
    run = process("screen", version.plant_size, sites, "--workers", 1, environment=version.environment)
    return (
        f"The command takes {run.seconds * 1000 / _MANY:.0f} ms a site for {_MANY:,} other sites, on one core and in "
        f"{run.megabytes:.0f} MB. That includes the tuning that the first {_SOME:,} did not need, and the report."
    )


def _quality(version: _Version, folder: Path) -> str:
    """Return how `screen` compares with `optimize`, on sites of another seed."""
    sites, rows = fields(_COMPARED, 2).drop(columns="name").to_dict("records"), []
    with warm_process(version.environment, version.plant_size) as ask:
        for name, objective in (("LCOE", "minimize lcoe"), ("NPV", "maximize npv")):
            goal = {"objective": objective}
            best = np.array([ask(version.plant_size, site | goal)[1][0] for site in sites])
            screened = np.array(ask(version.plant_size, goal, _table(folder, _COMPARED, 2))[1])
            worse = (screened - best) / np.abs(best)
            shares = (f"{share * 100:+.2f} %" for share in (worse.min(), np.median(worse), worse.max()))
            rows.append((f"What `screen` misses of `optimize`'s {name}", *shares, "Worst 0.5 %"))
    return markdown((f"{_COMPARED} seeded sites", "Best", "Median", "Worst", "Target"), rows)


def run() -> dict[str, str]:
    """The tables of this benchmark."""
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), []
        versions = _versions(folder)
        parts = _first_run(versions), _new_temperature(versions), _egs(versions)
        for part in (*parts, _screen(versions, _table(folder, _SOME, 0))):
            for work, (released, before, now) in part:
                times = (f"{time:.3g}" for time in (released, before, now))
                rows.append((work, *times, f"{now / released:.2f}", f"{now / before:.1f}"))
                print(*rows[-1], sep=" | ", flush=True)
        headers = "Work", "Release", "Format 2", "Format 3", "Relative to the release", "Relative to format 2"
        speed = f"{markdown(headers, rows)}\n\n{_many_sites(versions[-1], _table(folder, _MANY, 1))}"
        return {"plant design": speed, "plant design quality": _quality(versions[-1], folder)}
