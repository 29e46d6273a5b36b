"""The heat model beside TNO's ThermoGIS and the Danish Energy Agency's catalogue."""

from typing import Any

import numpy as np
import pandas as pd

import geoptima
from geoptima.inputs.formats import defaults_of
from geoptima.physics.heat_plant import Dispatch, HeatPlant, dispatch
from tools.common import ROOT, Row

REFERENCE_DOUBLET: dict[str, Any] = {
    "format": 3,
    "model": "heat",
    "currency": "EUR",
    "exchange_rate": 1 / 1.082,
    "price_year": 2024,
    "resource": {"temperature": 90, "well_depth": 2300, "wellbore_loss": False, "transmissivity": "39.9 D*m"},
    "plant": {"well_pump_efficiency": "60 %"},
    # Its 7.69 per MWh are the pumps' electricity and 1.9 more, which over 6,000 hours is 11.4 per kW.
    "costs": {"wells": 10.6e6, "opex_per_kw": 111.4, "pump_life": 15},
    "finance": {
        "construction_years": 1,
        "inflation": "1.5 %",
        "equity_share": "20 %",
        "equity_rate": "14.5 %",
        "loan_rate": "5 %",
        "loan_years": 15,
        "depreciation_years": 15,
        "tax_rate": "25 %",
    },
    # Straight wells of its length of 2,663 m end this far apart. The transmissivity is set to need its 67 bar.
    "design": {"flow": "111.1 L/s", "well_spacing": 2684, "injection_temperature": 50, "plant_life": 15},
}


def thermogis_runs() -> dict[str, list[Row]]:
    """Return every run's heat, pump pressure and wellhead temperature."""
    found: dict[str, list[Row]] = {}
    for run in pd.read_csv(ROOT / "tests" / "reference" / "thermogis_runs.csv").itertuples():
        aquifer = {"temperature": run.aquifer_c, "well_depth": run.depth_m, "permeability": 200, "thickness": 100}
        result = geoptima.evaluate(
            {
                "format": 3,
                "model": "heat",
                "resource": aquifer | {"salinity": run.salinity_g_kg, "porosity": run.porosity},
                "site": {"air_temperature": 12},
                "design": {
                    "flow": f"{run.flow_m3_h} m3/h",
                    "well_spacing": run.spacing_m,
                    "injection_temperature": run.injection_c,
                },
            }
        )
        wellhead_c = result.tables["details"].set_index("item").loc["Wellhead temperature", "value"]
        pairs = {
            "heat, MW": (run.heat_mw, result.metrics["capacity_mw"]),
            "pump pressure, bar": (run.pump_bar, result.metrics["pump_pressure_bar"]),
            "wellhead, °C": (run.wellhead_c, wellhead_c),
        }
        for name, pair in pairs.items():
            found.setdefault(name, []).append(Row(f"ThermoGIS's runs: {name}", *pair))
    return found


def reference_doublet() -> list[Row]:
    """Return the figures of ThermoGIS's reference doublet of 2024. The last is its cost with our default wells."""
    metrics = geoptima.evaluate(REFERENCE_DOUBLET).metrics
    with_our_wells = geoptima.evaluate(geoptima.load(REFERENCE_DOUBLET, {"costs.wells": None})).metrics
    pairs = {
        "heat, MW": (17.15, metrics["capacity_mw"]),
        "pump power, MW": (1.241, metrics["pump_power_mw"]),
        "surface plant, MEUR": (8.14, metrics["capex_plant"] / 1e6),
        "levelised cost after tax, EUR/MWh": (51.7, metrics["lcoe_after_tax_per_mwh"]),
        "the same with our default wells": (51.7, with_our_wells["lcoe_after_tax_per_mwh"]),
    }
    return [Row(f"Reference doublet: {name}", *pair) for name, pair in pairs.items()]


def danish_design(brine_c: float, injection_c: float, heat_mw: float, wells_mw: float) -> Dispatch:
    """Return how our default plant serves a design's whole heat from its brine, on a network of 80/40 °C."""
    defaults = defaults_of("heat", 3)
    plant = HeatPlant(
        brine_mw_k=wells_mw / (brine_c - injection_c),
        coldest_c=injection_c,
        supply_c=80,
        return_c=40,
        approach_k=defaults["network.approach"],
        heat_pump_mw=heat_mw,
        heat_pump_max_c=defaults["plant.max_heat_pump_temperature"],
        lorenz_share=defaults["plant.heat_pump_efficiency"],
    )
    return dispatch(plant, brine_c, np.array(heat_mw))


def danish_designs() -> list[Row]:
    """Return the COP of both designs, and the share of the warmer one's brine heat that is exchanged directly."""
    cool, warm = danish_design(44, 17, 11.42, 9.41), danish_design(68, 33, 13.14, 12.2)
    return [
        Row("Danish design, 44/17 °C: COP", 5.68, float(cool.heat_pump_mw / cool.electricity_mw)),
        Row("Danish design, 68/33 °C: COP", 5.05, float(warm.heat_pump_mw / warm.electricity_mw)),
        Row("Danish design, 68/33 °C: direct share, %", 68, float(100 * warm.direct_mw / warm.from_brine_mw)),
    ]


def summary() -> list[Row]:
    """Return all the comparisons, with only the worst of ThermoGIS's runs in each figure."""
    worst = [max(rows, key=lambda row: abs(row.difference)) for rows in thermogis_runs().values()]
    return [*worst, *reference_doublet(), *danish_designs()]
