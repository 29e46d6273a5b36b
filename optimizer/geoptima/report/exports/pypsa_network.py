"""A screen's ranked sites as a folder of CSV files that `pypsa.Network` loads. PyPSA is not needed to write it."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.data_files import WEATHER_PATH
from geoptima.inputs.schema.weather import WeatherHours
from geoptima.report import sheets
from geoptima.report.exports import pypsa_scope
from geoptima.studies.screen import ScreenResult
from geoptima.studies.screen.generators import Levelised, hourly_shape, levelise
from geoptima.studies.screen.repricing import cases_of

CARRIER = "geothermal"
_PYPSA_VERSION = "1.0.0"  # whose layout these files have
_FIRST_HOUR = "2025-01-01"  # a typical year has no date of its own, and any year of 365 days will do
_SLICE_ROWS = 2048
_HOURLY_DECIMALS = 4


def write_network(result: ScreenResult, folder: Path) -> None:
    """Write one bus and one extendable generator for each site, with the best rank first."""
    folder.mkdir()
    rows = pypsa_scope.exported_rows(result)
    for start in range(0, max(len(rows), 1), _SLICE_ROWS):
        some = rows[start : start + _SLICE_ROWS]
        for name, table in {"buses": _buses(result, some), "generators": _generators(result, some)}.items():
            _append(table, folder / f"{name}.csv")
    _append(pd.DataFrame({"name": ["AC", CARRIER]}), folder / "carriers.csv")
    _append(pd.DataFrame({"name": ["geoptima"], "pypsa_version": [_PYPSA_VERSION]}), folder / "network.csv")
    hours = pypsa_scope.hours_of(result.problem) if len(rows) else None
    if hours is not None:
        _write_hours(result, rows[: pypsa_scope.MOST_HOURLY], hours, folder)
    (folder / "meta.json").write_text(json.dumps(_meta(result, hours is not None), indent=2) + "\n", encoding="ascii")


def _append(table: pd.DataFrame, path: Path) -> None:
    table.to_csv(path, mode="a", header=not path.exists(), index=False, lineterminator="\n", encoding="utf-8")


def _named(kind: str, rows: Array) -> list[str]:
    """Names by row, which are unique, and which no reader takes for a number, a formula or a missing value."""
    return [f"{kind} row {row + 1}" for row in rows.tolist()]


def _buses(result: ScreenResult, rows: Array) -> pd.DataFrame:
    places = result._places
    where = {} if places is None else {"x": places.longitude[rows], "y": places.latitude[rows]}
    return pd.DataFrame({"name": _named("site", rows), "carrier": "AC"} | where)


def _generators(result: ScreenResult, rows: Array) -> pd.DataFrame:
    sites = result._without_lookalikes.iloc[rows].reset_index(drop=True)
    levelised = np.full((len(Levelised._fields), len(rows)), np.nan)
    for positions, case in cases_of(result, rows) if len(rows) else ():
        levelised[:, positions] = levelise(case)
    availability, capital_cost, marginal_cost = levelised
    sites = sites.reindex(columns=["capacity_mw", "plant_life_years", "cycle", "rank", "lcoe_per_mwh", "potential_mw"])
    return pd.DataFrame(
        {
            "name": _named(CARRIER, rows),
            "bus": _named("site", rows),
            "carrier": CARRIER,
            "p_nom_extendable": True,
            "p_nom_max": sites["potential_mw"].astype(float).fillna(sites["capacity_mw"]),
            "p_max_pu": availability,
            "capital_cost": capital_cost,
            "marginal_cost": marginal_cost,
            "lifetime": sites["plant_life_years"],
            "site": [sheets.inert(result._names[row]) for row in rows.tolist()],
            "site_rank": sites["rank"],
            "cycle": sites["cycle"],
            "design_capacity_mw": sites["capacity_mw"],
            "lcoe_per_mwh": sites["lcoe_per_mwh"],
        }
    )


def _write_hours(result: ScreenResult, rows: Array, hours: WeatherHours, folder: Path) -> None:
    count, swing_k = len(hours.air_c), result.problem[WEATHER_PATH].swing_k
    p_max_pu = np.empty((count, len(rows)))
    for positions, case in cases_of(result, rows):
        p_max_pu[:, positions] = hourly_shape(case, hours, swing_k) * levelise(case).availability
    times = pd.date_range(_FIRST_HOUR, periods=count, freq="h")
    snapshots = pd.DataFrame({"snapshot": times, "objective": 1.0, "stores": 1.0, "generators": 1.0})
    snapshots.to_csv(folder / "snapshots.csv", lineterminator="\n")
    with (folder / "generators-p_max_pu.csv").open("w", encoding="ascii", newline="") as file:
        file.write(",".join(["snapshot", *_named(CARRIER, rows)]) + "\n")
        line = "%s" + f",%.{_HOURLY_DECIMALS}f" * len(rows) + "\n"
        file.writelines(line % (time, *values.tolist()) for time, values in zip(times, p_max_pu, strict=True))


def _meta(result: ScreenResult, is_hourly: bool) -> dict[str, Any]:
    """What PyPSA keeps as `Network.meta`, since its tables have no units."""
    problem, year = result.problem, pypsa_scope.price_year(result)
    money = f"{problem.currency} of {year}"
    hours = "hourly, by the weather file's own clock, which is usually local standard time" if is_hourly else "constant"
    return {
        "name": problem.name,
        "currency": problem.currency,
        "price_year": year,
        "capital_cost": f"{money} per MW and year, before tax: capital, fixed O&M, later wells, overhauls and closing",
        "marginal_cost": f"{money} per MWh: variable O&M, the price of vented CO2, and royalty",
        "p_max_pu": f"levelised over the life, with outages and decline; {hours}",
        "warnings": result.warnings,
    }
