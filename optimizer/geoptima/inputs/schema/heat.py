"""Inputs of `model: heat`: a yearly production series, or the built-in doublet."""

from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Number, Section
from geoptima.inputs.schema.network import Network
from geoptima.inputs.schema.series import Series, Yearly
from geoptima.inputs.schema.shared import money, scale, years
from geoptima.inputs.schema.weather import WEATHER, WeatherYear

DOUBLET = {"production.series": (None,)}
_ENERGY = Number("", "GJ", 0, 1e9)


def _doublet(description: str, unit: str, low: float, high: float, source: str = ASSUMED) -> Number:
    return Number(description, unit, low, high, source=source, only=DOUBLET)


class Production(Section):
    series: Annotated[
        Series | None,
        Yearly(
            "Heat delivered and pump electricity of the whole project in each year, in GJ, as from a reservoir "
            "simulator. If not given, the built-in model of a doublet computes them",
            {"heat": _ENERGY, "injection_pump": _ENERGY, "production_pump": _ENERGY},
        ),
    ] = None
    sizing: Annotated[
        str,
        Choice(
            "Year of the production series whose heat output sets the plant's capacity", ("peak_year", "first_year")
        ),
    ] = "peak_year"
    load_hours: Annotated[
        float,
        Number(
            "Full-load hours per year: the yearly heat delivered, divided by the plant's capacity",
            "h",
            100,
            8760,
            source="TNO ThermoGIS",
        ),
    ] = 6000.0
    production_wells: Annotated[
        int, Number("Number of production wells; the built-in doublet has 1", "", 1, 100, integer=True)
    ] = 1
    injection_wells: Annotated[
        int, Number("Number of injection wells; the built-in doublet has 1", "", 1, 100, integer=True)
    ] = 1


class Resource(Section):
    temperature: Annotated[float | None, _doublet("Temperature of the aquifer", "degC", 20, 180, "")] = None
    well_depth: Annotated[float, _doublet("Vertical depth of the aquifer", "m", 200, 7000)] = 2000.0
    thickness: Annotated[float, _doublet("Net thickness of the aquifer", "m", 5, 1000)] = 100.0
    porosity: Annotated[float, _doublet("Porosity of the aquifer", "%", 0.01, 0.5)] = 0.2
    rock_heat_capacity: Annotated[
        float, _doublet("Volumetric heat capacity of the aquifer's rock grains", "MJ/m3/K", 1, 4)
    ] = 2.5
    brine_heat_capacity: Annotated[float, _doublet("Specific heat of the brine", "kJ/kg/K", 2.5, 4.5)] = 3.8
    brine_density: Annotated[float, _doublet("Density of the brine", "kg/m3", 850, 1300)] = 1050.0
    productivity: Annotated[
        float,
        _doublet(
            "Productivity index: the production well's flow per bar of drawdown, with the wells 1,000 m apart",
            "kg/s/bar",
            0.05,
            100,
        ),
    ] = 2.0
    injectivity: Annotated[
        float,
        _doublet(
            "Injectivity index: the injection well's flow per bar of injection pressure, with the wells 1,000 m "
            "apart and brine at 35 °C",
            "kg/s/bar",
            0.05,
            100,
        ),
    ] = 1.5


class Site(Section):
    weather: Annotated[WeatherYear | None, WEATHER] = None
    air_temperature: Annotated[
        float, _doublet("Yearly mean temperature of the air, and of the ground at the surface", "degC", -10, 45)
    ] = 10.0
    seasonal_swing: Annotated[
        float, _doublet("Seasonal swing of the climate: the warmest month's air temperature minus the mean", "K", 0, 30)
    ] = 8.0
    heat_demand: Annotated[
        float | None,
        _doublet(
            "Maximum heat load that the customers take; the doublet's capacity may not exceed it", "MW", 0.01, 1000, ""
        ),
    ] = None
    max_injection_pressure: Annotated[
        float, _doublet("Maximum pressure that the injection pump may apply", "bar", 1, 300)
    ] = 60.0
    max_production_drawdown: Annotated[
        float,
        _doublet(
            "Maximum pressure drawdown at the production well, as a share of the aquifer's hydrostatic pressure",
            "%",
            0.01,
            1,
        ),
    ] = 0.67


class Plant(Section):
    well_pump_efficiency: Annotated[
        float, _doublet("Efficiency of the production and injection pumps", "%", 0.3, 1, "GETEM")
    ] = 0.675


class Scale(Section):
    drilling: Annotated[float, scale("the cost of the wells")] = 1.0
    plant: Annotated[float, scale("the capital cost of the surface plant (`base` and `per_kw`)")] = 1.0
    om: Annotated[float, scale("the operating cost (`opex_base` and `opex_per_kw`)")] = 1.0


class Costs(shared.Escalation):
    wells: Annotated[
        float | None,
        money(
            "Cost of all the wells together; if not given, the built-in doublet's two wells are priced by their length"
        ),
    ] = None
    base: Annotated[float, money("Part of the surface plant's capital cost that does not depend on its size")]
    per_kw: Annotated[float, money("Capital cost of the surface plant per kW of heat capacity, on top of `base`", "kW")]
    contingency: Annotated[
        float,
        Number(
            "Contingency, as a share of the cost of the wells and the surface plant", "%", 0, 1, source="TNO ThermoGIS"
        ),
    ] = 0.15
    pump: Annotated[
        float,
        money(
            "Cost of one well pump, paid at the start for each injection well, and at each replacement of a "
            "production pump"
        ),
    ]
    pump_life: Annotated[int, years("Years between replacements of a production pump", 1, source=ASSUMED)] = 6
    opex_base: Annotated[
        float, money("Part of the yearly operating cost (opex, O&M) that does not depend on output", "year")
    ]
    opex_per_kw: Annotated[
        float,
        money(
            "Yearly operating cost (opex, O&M) per kW of heat delivered, which is the year's heat divided by the "
            "full-load hours",
            "kW/year",
        ),
    ]
    decommissioning: Annotated[
        float,
        Number(
            "Decommissioning cost in the last year, as a share of the total capital cost",
            "%",
            0,
            1,
            source="TNO has none",
        ),
    ] = 0.0
    scale: Scale


class Finance(shared.Finance):
    electricity_price: Annotated[float, money("Price of the electricity that is bought for the well pumps", "MWh")]


def _decision(description: str, key: str, label: str, unit: str, low: float, high: float) -> Free:
    return Free(description, key, label, Number("", unit, low, high), only=DOUBLET)


class Design(Section):
    flow: Annotated[Any | None, _decision("Flow of brine through the doublet", "flow_kg_s", "Flow", "kg/s", 1, 500)] = (
        None
    )
    well_spacing: Annotated[
        Any | None,
        _decision(
            "Distance between the production well and the injection well, at the depth of the aquifer",
            "well_spacing_m",
            "Well spacing",
            "m",
            100,
            5000,
        ),
    ] = None
    injection_temperature: Annotated[
        Any | None,
        _decision(
            "Temperature of the reinjected brine; give none below the return temperature of your heat network",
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
    network: Network
    plant: Plant
    costs: Costs
    finance: Finance
    design: Design
