"""Inputs of `model: heat`: a yearly production series, or the built-in doublet."""

from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Number, Section
from geoptima.inputs.schema.series import Series, Yearly
from geoptima.inputs.schema.shared import money, scale, years

DOUBLET = {"production.series": (None,)}
_ENERGY = Number("", "GJ", 0, 1e9)


def _doublet(description: str, unit: str, low: float, high: float, source: str = ASSUMED) -> Number:
    return Number(description, unit, low, high, source=source, only=DOUBLET)


class Production(Section):
    series: Annotated[
        Series | None,
        Yearly(
            "Yearly heat and pump electricity of the whole project, in GJ; the doublet is used if not given",
            {"heat": _ENERGY, "injection_pump": _ENERGY, "production_pump": _ENERGY},
        ),
    ] = None
    sizing: Annotated[str, Choice("Which year of the series sizes the plant", ("peak_year", "first_year"))] = (
        "peak_year"
    )
    load_hours: Annotated[float, Number("Full-load hours per year", "h", 100, 8760, source="TNO ThermoGIS")] = 6000.0
    production_wells: Annotated[int, Number("Production wells; 1 for the doublet", "", 1, 100, integer=True)] = 1
    injection_wells: Annotated[int, Number("Injection wells; 1 for the doublet", "", 1, 100, integer=True)] = 1


class Resource(Section):
    temperature: Annotated[float | None, _doublet("Temperature of the aquifer", "degC", 20, 180, "")] = None
    well_depth: Annotated[float, _doublet("Vertical depth of the aquifer", "m", 200, 7000)] = 2000.0
    thickness: Annotated[float, _doublet("Net thickness of the aquifer", "m", 5, 1000)] = 100.0
    porosity: Annotated[float, _doublet("Porosity of the aquifer", "%", 0.01, 0.5)] = 0.2
    rock_heat_capacity: Annotated[float, _doublet("Heat capacity of the grains", "MJ/m3/K", 1, 4)] = 2.5
    brine_heat_capacity: Annotated[float, _doublet("Specific heat of the brine", "kJ/kg/K", 2.5, 4.5)] = 3.8
    brine_density: Annotated[float, _doublet("Density of the brine", "kg/m3", 850, 1300)] = 1050.0
    productivity: Annotated[
        float, _doublet("Flow per bar of drawdown, with wells 1,000 m apart", "kg/s/bar", 0.05, 100)
    ] = 2.0
    injectivity: Annotated[
        float, _doublet("Flow per bar of injection pressure, at 1,000 m apart and 35 °C", "kg/s/bar", 0.05, 100)
    ] = 1.5


class Site(Section):
    heat_demand: Annotated[float | None, _doublet("Most heat that customers take", "MW", 0.01, 1000, "")] = None
    max_injection_pressure: Annotated[float, _doublet("Most injection pressure allowed", "bar", 1, 300)] = 60.0
    max_production_drawdown: Annotated[
        float, _doublet("Most drawdown allowed, as a share of the aquifer's hydrostatic pressure", "%", 0.01, 1)
    ] = 0.67


class Plant(Section):
    well_pump_efficiency: Annotated[float, _doublet("Efficiency of the well pumps", "%", 0.3, 1, "GETEM")] = 0.675


class Scale(Section):
    drilling: Annotated[float, scale("the wells")] = 1.0
    plant: Annotated[float, scale("`base` and `per_kw`")] = 1.0
    om: Annotated[float, scale("`opex_base` and `opex_per_kw`")] = 1.0


class Costs(shared.Escalation):
    wells: Annotated[float | None, money("Cost of all wells; by depth for the doublet if not given")] = None
    base: Annotated[float, money("Fixed capital cost of the surface plant")]
    per_kw: Annotated[float, money("Capital cost per kW of heat", "kW")]
    contingency: Annotated[float, Number("Contingency on wells and plant", "%", 0, 1, source="TNO ThermoGIS")] = 0.15
    pump: Annotated[float, money("Cost of one pump")]
    pump_life: Annotated[int, years("Years between replacements of a production pump", 1, source=ASSUMED)] = 6
    opex_base: Annotated[float, money("Fixed operating cost", "year")]
    opex_per_kw: Annotated[float, money("Operating cost per kW of heat delivered", "kW/year")]
    decommissioning: Annotated[
        float, Number("Cost of closing, as a share of capital cost", "%", 0, 1, source="TNO has none")
    ] = 0.0
    scale: Scale


class Finance(shared.Finance):
    electricity_price: Annotated[float, money("Price of the pumps' electricity", "MWh")]


def _decision(description: str, key: str, label: str, unit: str, low: float, high: float) -> Free:
    return Free(description, key, label, Number("", unit, low, high), only=DOUBLET)


class Design(Section):
    flow: Annotated[Any | None, _decision("Brine flow", "flow_kg_s", "Flow", "kg/s", 1, 500)] = None
    well_spacing: Annotated[
        Any | None,
        _decision("Distance between the wells in the aquifer", "well_spacing_m", "Well spacing", "m", 100, 5000),
    ] = None
    injection_temperature: Annotated[
        Any | None,
        _decision(
            "Temperature of the returned brine; the network's return sets its least value",
            "injection_temperature_c",
            "Injection temperature",
            "degC",
            5,
            150,
        ),
    ] = None
    plant_life: shared.Life = 30


class Heat(shared.Top):
    price_year: shared.PriceYear = 2025
    production: Production
    resource: Resource
    site: Site
    plant: Plant
    costs: Costs
    finance: Finance
    design: Design
