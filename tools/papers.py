"""The papers' figures beside ours. The tests assert on these rows, and docs/validation.md prints them."""

from typing import Any

import pandas as pd

import geoptima
from tools.common import REFERENCE, ROOT, Row, metrics, plant

SANYAL_TABLE_1 = pd.DataFrame(
    [
        (5, 2500, 12.5, 2.0, 0.2, 2, 30),
        (10, 2463, 24.6, 1.98, 0.6, 3, 30),
        (20, 2390, 47.8, 1.93, 1.5, 5, 9),
        (30, 2319, 69.6, 1.88, 2.6, 7, 2),
        (50, 2184, 109.2, 1.79, 5.0, 11, 0),
        (75, 2025, 152.0, 1.68, 8.3, 17, 0),
        (100, 1880, 188.0, 1.58, 11.8, 22, 0),
        (125, 1744, 218.0, 1.48, 15.4, 28, 0),
        (150, 1618, 242.7, 1.39, 19.2, 33, 0),
    ],
    columns=["MW", "USD/kW", "MUSD", "O&M ¢/kWh", "Decline %", "Wells", "t_c"],
)
WELL_PUMPS = {"plant.production_pump_pressure": 20, "plant.injection_pump_pressure": 10}


def sanyal(capacity: float, makeup: int = 20, life: int = 30, more: dict[str, Any] | None = None) -> dict[str, float]:
    """Sanyal's base case at one design."""
    design = {"design.capacity": capacity, "design.makeup_years": makeup, "design.plant_life": life}
    return metrics("sanyal_base", design | (more or {}))


def sanyal_table_1() -> pd.DataFrame:
    """Our values for each cell of his Table 1. A t_c of 30 stands for his '>30'."""
    rows = []
    for size in SANYAL_TABLE_1["MW"]:
        own = sanyal(size, 30)
        money = own["capex_per_kw"], own["capex"] / 1e6, own["om_per_mwh"] / 10
        rows.append((size, *money, own["decline"] * 100, own["initial_wells"], own["years_before_makeup"]))
    return pd.DataFrame(rows, columns=SANYAL_TABLE_1.columns)


def sanyal_lcoe() -> list[Row]:
    """His appendix, recomputed."""
    return [
        Row(
            f"{row.capacity_mw:g} MW, make-up {row.makeup_years} years, life {row.plant_life_years}",
            row.lcoe_per_mwh,
            sanyal(row.capacity_mw, row.makeup_years, row.plant_life_years)["lcoe_per_mwh"],
        )
        for row in pd.read_csv(REFERENCE / "sanyal_lcoe.csv").itertuples()
    ]


def sanyal_statements() -> list[Row]:
    """Costs in ¢/kWh that his text gives to one decimal."""
    fixed = {"resource.decline_grows_with_size": False}
    cases = {
        "Base case, 50 MW": (3.6, 50, {}),
        "10 MW": (3.7, 10, {}),
        "150 MW": (3.4, 150, {}),
        "150 MW, decline independent of size": (2.8, 150, fixed),
        "100 MW, decline independent of size": (3.2, 100, fixed),
        "50 MW, 30 % more capital": (4.1, 50, {"costs.scale.capital": 1.3}),
    }
    return [Row(what, cost, sanyal(size, more=more)["lcoe_per_mwh"] / 10) for what, (cost, size, more) in cases.items()]


def stefansson() -> list[Row]:
    """His Table 3, in USD/kW at 40 MW."""
    settings = {"costs.model": "statistical", "costs.drilling": "statistical", "site.transmission": 0}
    cases = {
        "Surface only": ({"costs.scale.drilling": 0}, (977, 762, 1192)),
        "Known field": ({"resource.field": "known"}, (1267, 1062, 1692)),
        "Unknown field": ({}, (1440, 1122, 1992)),
    }
    rows = []
    for what, (more, printed) in cases.items():
        own = plant("single_flash", 40, 240, 2001, settings | more)
        for (suffix, key), value in zip(
            {"": "capex", ", low": "capex_low", ", high": "capex_high"}.items(), printed, strict=True
        ):
            rows.append(Row(what + suffix, value, own[key] / 40_000))
    return rows


def cycle_output() -> list[tuple[Row, float]]:
    """Net kJ per kg of brine, with each reference's tolerance. Format 1's plants are those of these sources."""
    return [
        (
            Row(
                f"{row.source.replace('Estevez', 'Estévez')}, {row.cycle} at {row.temperature_c} °C",
                row.net_kj_per_kg,
                plant(row.cycle, 10, row.temperature_c, 2010, {"format": 1})["net_kj_per_kg"],
            ),
            row.tolerance,
        )
        for row in pd.read_csv(REFERENCE / "cycle_output.csv").itertuples()
    ]


def estevez_table_5() -> list[Row]:
    """His scenario 1."""
    own = metrics("estevez_scenario", {})
    kw = 1000 * own["capacity_mw"]
    parts = {"exploration": 346, "drilling": 1047, "gathering": 279, "plant": 1964, "transmission": 8.4e6 / 27_700}
    return [
        Row("Net capacity, MW", 27.7, own["capacity_mw"]),
        Row("Total, USD/kW", 3939, own["capex_per_kw"]),
        *(Row(f"{name.capitalize()}, USD/kW", cost, own[f"capex_{name}"] / kw) for name, cost in parts.items()),
    ]


def estevez_end_points(*, well_pumps: bool = False) -> list[Row]:
    """The ends of his headline ranges, in USD/kW without the power line."""
    cases = [
        ("single_flash", 160, 300, 5910),
        ("single_flash", 340, 1000, 2912),
        ("double_flash", 160, 300, 6000),
        ("double_flash", 340, 1000, 2500),
        ("orc", 100, 300, 11469),
        ("orc", 180, 1000, 2302),
    ]
    rows = []
    for cycle, temperature, flow, cost in cases:
        case = {"design.cycle": cycle, "resource.temperature": temperature, "design.flow": flow}
        own = metrics("estevez_figure", case | (WELL_PUMPS if well_pumps else {}))
        rows.append(Row(f"{cycle}, {temperature} °C, {flow} kg/s", cost, own["capex_per_kw"]))
    return rows


def estevez_winners(flow: float, cycles: list[str]) -> pd.Series:
    """The cycle with the least cost per kW at each whole degree from 160 to 340 °C."""
    problem = geoptima.load(ROOT / "problems" / "estevez_figure.yaml", {"design.flow": flow, "design.cycle": cycles})
    points = geoptima.sweep(problem, {"resource.temperature": "160:340:181"}).points
    return points.set_index("resource.temperature")["cycle"]


def tno() -> list[Row]:
    """PyThermoNomics's results for the two heat projects."""
    rows = []
    for reference in pd.read_csv(REFERENCE / "heat_results.csv").to_dict("records"):
        name = reference.pop("problem")
        own = geoptima.evaluate(REFERENCE / f"{name}.yaml").metrics
        rows += [Row(f"{name}: {key}", value, own[key]) for key, value in reference.items()]
    return rows
