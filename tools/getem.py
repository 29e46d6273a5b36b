"""Record GETEM's plant and well costs from NREL-PySAM: `pip install ".[peers]" && python -m tools.getem`."""

import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from PySAM import Geothermal, GeothermalCosts

from geoptima.costs.equipment import PSI_PER_BAR
from tools.common import REFERENCE

CONVERSION = {"orc": (0, 0), "single_flash": (1, 0), "double_flash": (1, 2)}
TEMPERATURES_C = {"orc": (125, 150, 175, 200), "single_flash": (200, 250, 300), "double_flash": (175, 225, 300)}
EFFORTS = (40, 50, 60, 70, 80, 90, 100)
KJ_KG_PER_WH_LB = 7.93664
CAPACITIES_MW = (10, 30, 60)
DEPTHS_M = (1000, 1500, 2000, 2500, 3000, 4000)
PPI_2022 = 27  # GETEM's price indices count years from 1995


def _weather(folder: Path) -> str:
    """A constant year. The cost model needs outputs that only a full run gives, and a full run needs weather."""
    head = "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation\nx,0,x,x,x,40,-118,-8,0\n"
    head += "Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Tdry,Twet,RH,Pres,Wspd\n"
    hours = pd.date_range("2021-01-01", periods=8760, freq="h")
    (folder / "weather.csv").write_text(
        head + "".join(f"2021,{t.month},{t.day},{t.hour},30,0,0,0,15,10,50,1013,2\n" for t in hours)
    )
    return str(folder / "weather.csv")


def run(
    weather: str, cycle: str, temperature_c: float, capacity_mw: float, depth_m: float = 2000, effort: float = 80
) -> dict[str, Any]:
    """GETEM at its defaults, with the baseline cost curve for large vertical wells.

    `effort` is a binary plant's efficiency, as a percentage of the most that GETEM allows.
    """
    model = Geothermal.default("GeothermalPowerSingleOwner")
    inputs = model.GeoHourly
    inputs.conversion_type, inputs.conversion_subtype = CONVERSION[cycle]
    inputs.resource_temp = inputs.design_temp = temperature_c
    inputs.nameplate, inputs.resource_depth = capacity_mw * 1000, depth_m
    inputs.plant_efficiency_input = effort
    inputs.file_name, inputs.geothermal_analysis_period = weather, 1
    outputs: dict[str, Any] = {}
    for design_only in (1, 0):
        inputs.ui_calculations_only = design_only
        model.execute()
        outputs |= model.Outputs.export()
    costs = GeothermalCosts.from_existing(model)
    unused = {name: 0 for name in dir(costs.GeoHourly) if name.startswith("geotherm_") or name == "pump_size_hp"}
    values = unused | inputs.export() | outputs | {"calc_drill_costs": 1, "ppi_base_year": PPI_2022}
    costs.GeoHourly.assign({name: values[name] for name in dir(costs.GeoHourly) if name in values})
    costs.execute()
    return outputs | costs.Outputs.export()


def main() -> None:
    """Write both reference files."""
    with tempfile.TemporaryDirectory() as folder:
        weather, plants = _weather(Path(folder)), []
        for cycle, temperatures in TEMPERATURES_C.items():
            for temperature, size, effort in product(temperatures, CAPACITIES_MW, EFFORTS if cycle == "orc" else (80,)):
                found = run(weather, cycle, temperature, size, effort=effort)
                net = round(found["plant_brine_eff"] * KJ_KG_PER_WH_LB, 2)
                bars = [
                    round(found[f"{stage}_flash_pressure"] / PSI_PER_BAR, 2) * (cycle != "orc")
                    for stage in ("hp", "lp")
                ]
                plants.append(
                    (
                        cycle,
                        temperature,
                        round(found["gross_output"], 2),
                        net,
                        round(found["baseline_cost"]),
                        size,
                        *bars,
                    )
                )
        wells = [(depth, round(run(weather, "orc", 175, 30, depth)["prod_well_cost"])) for depth in DEPTHS_M]
    columns = [
        "cycle",
        "temperature_c",
        "plant_mw",
        "net_kj_per_kg",
        "usd_per_plant_kw",
        "capacity_mw",
        "flash_bar",
        "second_flash_bar",
    ]
    pd.DataFrame(plants, columns=columns).to_csv(REFERENCE / "getem_plants.csv", index=False)
    pd.DataFrame(wells, columns=["depth_m", "well_usd"]).to_csv(REFERENCE / "getem_wells.csv", index=False)


if __name__ == "__main__":
    main()
