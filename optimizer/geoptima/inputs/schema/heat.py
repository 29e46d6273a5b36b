"""Inputs of `model: heat`: a yearly production series, or the built-in doublet."""

from typing import Annotated, Any

from geoptima.costs.heat import DEFAULTS_EUR, THERMOGIS_YEAR
from geoptima.inputs.schema import shared
from geoptima.inputs.schema.decisions import AUTO, Free
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Number, Section, Switch
from geoptima.inputs.schema.network import Network
from geoptima.inputs.schema.series import Series, Yearly
from geoptima.inputs.schema.shared import money, scale, years
from geoptima.inputs.schema.weather import WEATHER, WeatherYear

DOUBLET = {"production.series": (None,)}
_WITHOUT_NETWORK = {"network.demand": (None,)}
_BY_INDICES = DOUBLET | {"resource.permeability": (None,), "resource.transmissivity": (None,)}
_ENERGY = Number("", "GJ", 0, 1e9)
_TNO, _PYPSA = "TNO ThermoGIS", "PyPSA technology-data"


def _doublet(description: str, unit: str, low: float, high: float, source: str = ASSUMED, **details: Any) -> Number:
    return Number(description, unit, low, high, source=source, **{"only": DOUBLET, **details})


def _cost(path: str, description: str, per: str = "") -> Number:
    """Declare a cost or a price that has a built-in default."""
    amount_eur, year = DEFAULTS_EUR[path]
    unset = f"{amount_eur:,.12g} EUR{'/' * bool(per)}{per} of {year}, converted"
    return money(description, per, source=_TNO if year == THERMOGIS_YEAR else _PYPSA, unset=unset)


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
            source=_TNO,
            only=_WITHOUT_NETWORK,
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
    well_depth: Annotated[float, _doublet("Vertical depth of the aquifer's middle", "m", 20, 7000)] = 2000.0
    thickness: Annotated[
        float, _doublet("Thickness of the aquifer; all of it is permeable unless you give `net_to_gross`", "m", 5, 1000)
    ] = 100.0
    net_to_gross: Annotated[float, _doublet("Share of the aquifer's thickness that is permeable", "%", 0.01, 1, "")] = (
        1.0
    )
    permeability: Annotated[
        float | None,
        _doublet(
            "Permeability of the aquifer's permeable layers", "mD", 0.1, 1e6, "", unset="the wells' indices are used"
        ),
    ] = None
    transmissivity: Annotated[
        float | None,
        _doublet(
            "Transmissivity of the aquifer: its permeability times its net thickness, in darcy metres",
            "D*m",
            0.01,
            1e5,
            "",
            unset="from `permeability`, or else the wells' indices are used",
        ),
    ] = None
    skin: Annotated[
        float,
        _doublet(
            "Skin factor of both wells, with `permeability` or `transmissivity`: above 0 for a damaged well, and "
            "below 0 for a stimulated one",
            "",
            -5,
            50,
            _TNO,
        ),
    ] = 0.0
    salinity: Annotated[
        float | None,
        _doublet(
            "Salinity of the brine (total dissolved solids, TDS), taken as NaCl",
            "g/kg",
            0,
            300,
            _TNO,
            unset="70 g/kg for each 1,500 m of depth",
        ),
    ] = None
    well_diameter: Annotated[float, _doublet("Inner diameter of the wells", "m", 0.1, 0.6, _TNO)] = 0.216
    well_hydraulics: Annotated[
        bool, Switch("Whether the pumps' pressure includes friction and buoyancy in the wells", only=DOUBLET)
    ] = True
    wellbore_loss: Annotated[
        bool, Switch("Whether the brine loses heat on its way up the production well, by Ramey's model", only=DOUBLET)
    ] = True
    exploration_success: Annotated[
        float,
        _doublet(
            "Probability that the first well finds a usable aquifer; if it does not, that well is lost and nothing "
            "more is built",
            "%",
            0.01,
            1,
        ),
    ] = 0.9
    porosity: Annotated[float, _doublet("Porosity of the aquifer", "%", 0.01, 0.5)] = 0.2
    rock_heat_capacity: Annotated[
        float, _doublet("Volumetric heat capacity of the aquifer's rock grains", "MJ/m3/K", 1, 4)
    ] = 2.5
    brine_heat_capacity: Annotated[
        float | None, _doublet("Specific heat of the brine", "kJ/kg/K", 2.5, 4.5, "", unset="from its salinity")
    ] = None
    brine_density: Annotated[
        float | None, _doublet("Density of the brine", "kg/m3", 850, 1300, "", unset="from its salinity")
    ] = None
    productivity: Annotated[
        float,
        _doublet(
            "Productivity index: the production well's flow per bar of drawdown, with the wells 1,000 m apart",
            "kg/s/bar",
            0.05,
            100,
            only=_BY_INDICES,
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
            only=_BY_INDICES,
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
    grid_emissions: Annotated[
        float,
        _doublet("CO2 emitted per MWh of the electricity that is bought", "kg/MWh", 0, 1500, "EEA, the EU in 2023"),
    ] = 210.0


class Plant(Section):
    well_pump_efficiency: Annotated[
        float, _doublet("Efficiency of the production and injection pumps", "%", 0.3, 1, "GETEM")
    ] = 0.675
    max_overpressure: Annotated[
        float | None,
        _doublet(
            "Maximum overpressure of injection per km of depth, beyond which the rock would fracture",
            "bar/km",
            1,
            1000,
            unset="no limit",
        ),
    ] = 40.0
    availability: Annotated[
        float,
        _doublet(
            "Share of the year in which a network's wells and heat pump can run; the boiler stands in", "%", 0.1, 1
        ),
    ] = 0.95
    heat_pump_efficiency: Annotated[
        float,
        _doublet(
            "The heat pump's coefficient of performance (COP), as a share of that of an ideal (Lorenz) heat pump",
            "%",
            0.2,
            0.8,
            "fitted to a Danish design",
        ),
    ] = 0.5
    max_heat_pump_temperature: Annotated[
        float, _doublet("Highest temperature to which the heat pump can warm the network's water", "degC", 40, 160)
    ] = 90.0
    own_boiler: Annotated[
        bool,
        Switch(
            "Whether the project owns the network's boiler and sells all the heat. If not, it sells only the "
            "geothermal heat, and pays for neither the boiler nor its fuel",
            only=DOUBLET,
        ),
    ] = True
    boiler_efficiency: Annotated[
        float, _doublet("Heat that a network's boiler gives, as a share of its fuel", "%", 0.3, 1.1, "GEOPHIRES")
    ] = 0.85
    fuel_emissions: Annotated[
        float,
        _doublet("CO2 emitted per MWh of the boiler's fuel; the default is for natural gas", "kg/MWh", 0, 1500, _PYPSA),
    ] = 198.0


class Scale(Section):
    drilling: Annotated[float, scale("the cost of the wells")] = 1.0
    plant: Annotated[float, scale("the capital cost of the surface plant (`base` and `per_kw`)")] = 1.0
    om: Annotated[float, scale("the operating cost (`opex_base` and `opex_per_kw`, and a network's upkeep)")] = 1.0
    heat_pump: Annotated[float, scale("the capital cost of a network's heat pump", only=DOUBLET)] = 1.0
    boiler: Annotated[float, scale("the capital cost of a network's boiler", only=DOUBLET)] = 1.0
    network: Annotated[float, scale("the capital cost of a network's pipes", only=DOUBLET)] = 1.0


class Costs(shared.Escalation):
    wells: Annotated[
        float | None,
        money(
            "Cost of both wells of one doublet, or of all the wells of a production series; if not given, a "
            "doublet's wells are priced by their length"
        ),
    ] = None
    well_curve: Annotated[
        str,
        Choice(
            "Source of the built-in cost of a well: TNO's ThermoGIS for the Netherlands, or Estévez's table for El "
            "Salvador",
            ("thermogis", "estevez"),
            only={"costs.wells": (None,)},
        ),
    ] = "thermogis"
    base: Annotated[
        float | None,
        _cost("costs.base", "Part of the surface plant's capital cost that does not depend on its size, per doublet"),
    ] = None
    per_kw: Annotated[
        float | None,
        _cost(
            "costs.per_kw", "Capital cost of the surface plant per kW that the wells can give, on top of `base`", "kW"
        ),
    ] = None
    heat_pump_per_kw: Annotated[
        float | None, _cost("costs.heat_pump_per_kw", "Capital cost of a network's heat pump per kW of heat", "kW")
    ] = None
    boiler_per_kw: Annotated[
        float | None, _cost("costs.boiler_per_kw", "Capital cost of a network's boiler per kW of heat", "kW")
    ] = None
    equipment_life: Annotated[
        int, years("Years between replacements of a network's heat pump and boiler", 1, source=_PYPSA, only=DOUBLET)
    ] = 25
    equipment_om: Annotated[
        float, _doublet("Yearly O&M of a network's heat pump and boiler, as a share of their capital cost", "%", 0, 0.5)
    ] = 0.02
    model_error: Annotated[
        bool, Switch("Whether the `risk` study treats the built-in capital costs as uncertain, and samples their error")
    ] = True
    contingency: Annotated[
        float,
        Number("Contingency, as a share of every capital cost but that of the well pumps", "%", 0, 1, source=_TNO),
    ] = 0.15
    pump: Annotated[
        float | None,
        _cost(
            "costs.pump",
            "Cost of one well pump, paid at the start for each injection well, and at each replacement of a "
            "production pump",
        ),
    ] = None
    pump_life: Annotated[int, years("Years between replacements of a production pump", 1, source=ASSUMED)] = 6
    opex_base: Annotated[
        float,
        money(
            "Part of the yearly operating cost (opex, O&M) that does not depend on output, per doublet",
            "year",
            source=_TNO,
        ),
    ] = 0.0
    opex_per_kw: Annotated[
        float | None,
        _cost(
            "costs.opex_per_kw",
            "Yearly operating cost (opex, O&M) per kW of heat, which is the year's heat divided by the full-load "
            "hours, or with a network what the wells can give",
            "kW/year",
        ),
    ] = None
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
    electricity_price: Annotated[
        float | None,
        _cost("finance.electricity_price", "Price of the electricity for the well pumps and the heat pump", "MWh"),
    ] = None
    fuel_price: Annotated[
        float | None,
        _cost(
            "finance.fuel_price",
            "Price of the fuel of a network's boiler, with any taxes and any price of CO2; the default is for "
            "natural gas without either",
            "MWh",
        ),
    ] = None


def _decision(description: str, key: str, label: str, unit: str, low: float, high: float) -> Free:
    return Free(description, key, label, Number("", unit, low, high, integer=not unit), AUTO, only=DOUBLET)


class Design(Section):
    flow: Annotated[
        Any | None, _decision("Full flow of brine through each doublet", "flow_kg_s", "Flow", "kg/s", 1, 500)
    ] = AUTO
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
    ] = AUTO
    injection_temperature: Annotated[
        Any | None,
        _decision(
            "Temperature of the reinjected brine. With a `network` it is the lowest that the brine is cooled to. "
            "Without one, give none below the temperature at which your customers' water comes back",
            "injection_temperature_c",
            "Injection temperature",
            "degC",
            5,
            150,
        ),
    ] = AUTO
    heat_pump: Annotated[
        Any | None,
        _decision("Heat output of a network's heat pump, or 0 for none", "heat_pump_mw", "Heat pump", "MW", 0, 1000),
    ] = AUTO
    doublets: Annotated[Any | None, _decision("Number of like doublets", "doublets", "Doublets", "", 1, 50)] = AUTO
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
