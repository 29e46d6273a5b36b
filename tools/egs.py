"""Engineered reservoirs beside GEOPHIRES, Cape Station and the ATB."""

import pandas as pd

import geoptima
from geoptima.physics import fractures
from tools.common import REFERENCE, ROOT, Row, plant

# NREL Annual Technology Baseline 2024, Moderate, in 2022 USD: overnight cost per kW, and O&M per kW and year.
# We did not find its reference plants, so the cycle, temperature and depth here are our guesses.
ATB = {
    "Near-field, flash": (6535, 154, "double_flash", 250, 3000),
    "Near-field, binary": (9140, 200, "orc", 175, 3000),
    "Deep, flash": (7630, 147, "double_flash", 250, 4000),
    "Deep, binary": (13508, 226, "orc", 175, 5000),
}


def drawdown() -> list[Row]:
    """The reservoir's outlet in °C, at continuous and even flow."""
    rows = []
    for row in pd.read_csv(REFERENCE / "egs_drawdown.csv").itertuples():
        flow_w_k = row.production_wells * row.flow_per_well_kg_s / row.fractures * row.water_heat_capacity_J_kgK
        spacing, conductivity = row.fracture_spacing_m, row.rock_conductivity_W_mK
        units = fractures.transfer_units(row.fracture_height_m * row.fracture_width_m, spacing, conductivity, flow_w_k)
        scale = fractures.diffusion_years(spacing, conductivity, row.rock_density_kg_m3 * row.rock_heat_capacity_J_kgK)
        fall = fractures.cooled_share(units, row.year / scale) * (row.rock_temperature_C - row.injection_temperature_C)
        rows.append(Row(f"{row.case}, year {row.year}", row.geophires_outlet_C, row.rock_temperature_C - float(fall)))
    return rows


def cape_station(overrides: dict[str, object] | None = None) -> dict[str, float]:
    """The best design of problems/egs.yaml."""
    result = geoptima.optimize(geoptima.load(ROOT / "problems" / "egs.yaml", overrides))
    own, details = result.metrics, result.tables["details"].set_index("item")["value"]
    return {
        "m": result.design["well_depth_m"],
        "°C": own["first_temperature_c"],
        "kg/s": own["well_flow_kg_s"],
        "MW per producer": details["Net output per producer"],
        "own use": 1 - own["capacity_mw"] / own["gross_power_mw"],
        "drilling": details["Drilling one well"] / 1e6,
        "stimulation": details["Stimulating it"] / 1e6,
        "USD/kW": own["capex_per_kw"],
    }


def atb() -> list[Row]:
    """40 MW at our defaults, without a power line."""
    rows = []
    for what, (overnight, om, cycle, celsius, depth) in ATB.items():
        own = plant(
            cycle, 40, celsius, 2022, {"resource.type": "egs", "resource.well_depth": depth, "site.transmission": 0}
        )
        what = f"{what} (ours at {celsius} °C, {depth:,} m)"
        rows += [
            Row(f"{what}, USD/kW", overnight, own["capex_per_kw"]),
            Row(f"{what}, O&M", om, own["annual_om"] / 40e3),
        ]
    return rows
