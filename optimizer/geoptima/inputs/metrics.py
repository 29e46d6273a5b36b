"""Every metric: its name in objectives and constraints, its key in results, and its unit."""

from dataclasses import dataclass
from functools import cache

_ALL = ("power", "sanyal", "heat")
_WELLS = ("power", "sanyal")
_POWER = ("power",)
_HEAT = ("heat",)
_NETWORKS = ("power", "heat")


@dataclass(frozen=True)
class Metric:
    """A result of a model. `good` is +1 if more is better for the owner, -1 if less is."""

    name: str
    key: str
    label: str
    unit: str
    description: str
    models: tuple[str, ...] = _ALL
    good: int = -1
    needs_price: bool = False


def _part(name: str, label: str, description: str, models: tuple[str, ...]) -> Metric:
    return Metric(
        f"lcoe_{name}", f"{name}_per_mwh", label, "money/MWh", f"Part of LCOE that pays for {description}", models
    )


def _capex(name: str, label: str, item: str, models: tuple[str, ...] = _POWER) -> Metric:
    return Metric(f"capex_{name}", f"capex_{name}", label, "money", f"Part of the capital cost: {item}", models)


def _count(name: str, label: str, description: str, models: tuple[str, ...]) -> Metric:
    return Metric(name, name, label, "", description, models)


# fmt: off
METRICS = {metric.name: metric for metric in (
    Metric("lcoe", "lcoe_per_mwh", "LCOE", "money/MWh",
           "Levelised cost of energy by the method of the Australian Geothermal Energy Association (AGEA): before "
           "income tax, in constant money, at the project's discount rate. In `model: sanyal` it is Sanyal's eq. 7"),
    Metric("lcoe_after_tax", "lcoe_after_tax_per_mwh", "Nominal LCOE after tax", "money/MWh",
           "Levelised cost by TNO's method: the flat nominal price that covers all costs after the loan, tax and "
           "incentives, at the owners' discount rate. A cogenerating plant's is net of its heat sales"),
    Metric("npv", "npv", "NPV", "money",
           "Net present value of the owners' cash flow after the loan and tax (equity NPV), at their discount rate",
           good=1, needs_price=True),
    Metric("irr", "irr", "IRR", "%", "Nominal internal rate of return of the owners' cash flow (equity IRR)",
           good=1, needs_price=True),
    Metric("payback", "payback_years", "Payback", "years",
           "Time from the start of construction until the owners first have their money back", needs_price=True),
    Metric("breakeven_price", "breakeven_price_per_mwh", "Break-even price", "money/MWh",
           "Sale price (`finance.price`) at which the owners' NPV is zero"),
    Metric("min_dscr", "min_dscr", "Least debt service cover", "",
           "Lowest yearly debt service cover ratio (DSCR): the cash after tax and after saving for overhauls, "
           "divided by interest and principal",
           good=1, needs_price=True),
    Metric("capex", "capex", "Capital cost", "money",
           "Total overnight capital cost, without interest during construction and before any grant"),
    Metric("capex_per_kw", "capex_per_kw", "Capital cost per kW", "money/kW", "Overnight capital cost per net kW"),
    Metric("capex_low", "capex_low", "Capital cost, low", "money",
           "Capital cost one standard deviation below Stefánsson's estimate, with `costs.model: statistical`", _POWER),
    Metric("capex_high", "capex_high", "Capital cost, high", "money",
           "Capital cost one standard deviation above Stefánsson's estimate, with `costs.model: statistical`", _POWER),
    _capex("exploration", "Exploration", "exploration of an unknown field"),
    _capex("drilling", "Wells", "the initial wells", ("power", "heat")),
    _capex("stimulation", "Stimulation", "stimulation of the wells of an EGS"),
    _capex("gathering", "Gathering", "the gathering system"),
    _capex("plant", "Plant", "the power plant, or the surface plant of a heat project", ("power", "heat")),
    _capex("transmission", "Transmission", "the power line"),
    _capex("owner", "Owner's costs", "permits, land and the owner's staff"),
    _capex("contingency", "Contingency", "contingency", ("power", "heat")),
    _capex("pumps", "Pumps", "the injection pumps", _HEAT),
    _part("capital", "Capital", "the initial capital", _ALL),
    _part("om", "O&M", "operation and maintenance", _ALL),
    _part("makeup", "Make-up wells", "make-up wells and redrilling", _WELLS),
    _part("electricity", "Electricity", "the electricity of the well pumps and any heat pump", _HEAT),
    _part("renewal", "Overhauls and closing", "overhauls and decommissioning", ("power", "heat")),
    _part("levies", "Royalty and levies", "royalty, property tax and vented CO2", ("power", "heat")),
    Metric("lifetime_cost", "lifetime_cost", "Present cost", "money",
           "Present value of all capital and running costs, before tax and royalty"),
    Metric("annual_om", "annual_om", "Mean yearly O&M", "money/year",
           "Yearly mean of all running costs (opex), including make-up wells, overhauls, royalty and levies"),
    Metric("annual_energy", "annual_energy_mwh", "Mean yearly output", "MWh/year",
           "Net energy delivered per year, as a mean over the plant's life", good=1),
    Metric("lifetime_energy", "lifetime_energy_mwh", "Lifetime output", "MWh",
           "Net energy delivered over the plant's life", good=1),
    Metric("capacity", "capacity_mw", "Capacity", "MW",
           "Net electric capacity in mean weather, or the heat capacity of a heat project", good=1),
    Metric("flow", "flow_kg_s", "Flow", "kg/s", "Total well flow that the plant is built for", _POWER),
    Metric("well_flow", "well_flow_kg_s", "Flow per well", "kg/s", "Initial flow that a production well can give",
           _POWER, good=1),
    Metric("gross_power", "gross_power_mw", "Gross power", "MW", "Generator output before parasitic loads",
           _POWER, good=1),
    Metric("specific_output", "net_kj_per_kg", "Net output per kg", "kJ/kg",
           "Net electricity per kg of fluid produced, before the power of the well pumps is taken off", _POWER, good=1),
    Metric("injection_temperature", "injection_temperature_c", "Injection temperature", "degC",
           "Temperature at which the spent brine is reinjected, after any heat sales", _POWER, good=1),
    Metric("emissions", "co2_kg_per_mwh", "CO2 vented", "kg/MWh", "CO2 vented per net MWh", _POWER),
    Metric("sustainable_capacity", "sustainable_mw", "Sustainable size", "MW",
           "Net electric output that the field can sustain for 30 years", _POWER, good=1),
    Metric("field_load", "field_load", "Load on the field", "%",
           "Total flow drawn from the field, as a share of the flow that it can sustain for 30 years", _POWER),
    Metric("first_temperature", "first_temperature_c", "Temperature at the start", "degC",
           "Production temperature at the start, which the plant is built for", _POWER, good=1),
    Metric("least_temperature", "least_temperature_c", "Least temperature", "degC",
           "Lowest production temperature in any year of the plant's life", _POWER, good=1),
    Metric("heat_used", "heat_used", "Heat used", "%",
           "Share of the reservoir's accessible heat that is extracted at full flow over the plant's life, or between "
           "two redrillings of an EGS", _POWER),
    Metric("decline", "decline", "Initial decline", "%", "Initial yearly decline of well output", _WELLS),
    _count("initial_wells", "Production wells", "Production wells at the start, stand-by wells included", _WELLS),
    _count("standby_wells", "of which stand-by", "Initial production wells that are kept spare", _POWER),
    _count("injection_wells", "Injection wells", "Injection wells at the start", _POWER),
    _count("learning_wells", "Learning wells", "Extra wells that are paid for in learning an unknown field", _POWER),
    _count("failed_wells", "Failed wells, expected", "Expected failures in drilling the initial wells", _POWER),
    _count("makeup_wells", "Make-up wells", "Wells drilled over the plant's life to offset decline", _WELLS),
    _count("redrilled_wells", "Redrilled wells", "EGS wells that are drilled anew over the plant's life", _POWER),
    _count("wells_drilled", "Wells drilled", "All successful wells and learning wells over the plant's life", _WELLS),
    _count("turbine_units", "Turbines", "Number of turbine-generator units", _POWER),
    Metric("first_makeup", "years_before_makeup", "Years before make-up", "years",
           "Years until the first make-up well is needed (Sanyal's t_c), at most the plant's life",
           ("sanyal",), good=1),
    Metric("injection_pressure", "injection_pressure_bar", "Injection pressure", "bar",
           "Pressure rise of the injection pumps", ("power", "heat")),
    Metric("production_drawdown", "production_drawdown_bar", "Production drawdown", "bar",
           "Pressure drop at the doublet's production well", _HEAT),
    Metric("pump_power", "pump_power_mw", "Pump power", "MW",
           "Power of the well pumps at full flow, in the first year", _HEAT),
    Metric("breakthrough", "breakthrough_years", "Thermal breakthrough", "years",
           "Time until cooled brine reaches the doublet's production well", _HEAT, good=1),
    Metric("lcoe_nominal", "lcoe_nominal_per_mwh", "Nominal LCOE", "money/MWh",
           "Flat nominal price that earns as much as the real LCOE: before income tax, at the project's discount rate"),
    Metric("project_npv", "project_npv", "Project NPV", "money",
           "Net present value of the project after tax, as if it had no loan (unlevered), at its discount rate",
           good=1, needs_price=True),
    Metric("project_irr", "project_irr", "Project IRR", "%",
           "Nominal internal rate of return of the project after tax, as if it had no loan (unlevered)",
           good=1, needs_price=True),
    Metric("equity_rate", "equity_rate", "Owners' discount rate", "%",
           "Rate at which the owners' NPV is discounted (cost of equity)"),
    Metric("debt_share", "debt_share", "Debt share", "%", "Share of the capital, less any grant, that is borrowed"),
    _capex("infrastructure", "Roads, pads and water", "roads, well pads, the water supply and the camp"),
    Metric("capex_with_interest", "capex_with_interest", "Capital cost with interest", "money",
           "Capital cost plus interest during construction (IDC), charged on all the capital at the project's "
           "discount rate, in constant money",
           ("power", "heat")),
    _count("replaced_wells", "Worn-out wells, expected", "Expected replacements of wells that wear out", _POWER),
    Metric("annual_heat", "annual_heat_mwh", "Mean yearly geothermal heat", "MWh/year",
           "Heat that the wells and any heat pump deliver to the network, as a mean over the life",
           _NETWORKS, good=1),
    Metric("geothermal_share", "geothermal_share", "Geothermal share", "%",
           "Share of the network's demand over the life that the wells and any heat pump meet", _NETWORKS, good=1),
    _capex("network", "Network", "the heat network's pipes, and in a power project its heat exchangers", _NETWORKS),
    Metric("lcoe_net_of_heat", "lcoe_net_of_heat_per_mwh", "LCOE net of heat sales", "money/MWh",
           "LCOE of a cogenerating plant, less the present value of its heat sales per MWh of electricity", _POWER),
    Metric("lcoe_geothermal", "lcoe_geothermal_per_mwh", "Cost of geothermal heat", "money/MWh",
           "Levelised cost of the heat from the wells and the heat pump, without the boiler and the network's pipes",
           _HEAT),
    Metric("lcoe_boiler_only", "lcoe_boiler_only_per_mwh", "Cost with a boiler alone", "money/MWh",
           "Levelised cost of all the network's heat if the boiler gave all of it", _HEAT),
    Metric("lcoe_saving", "lcoe_saving_per_mwh", "Saving against a boiler alone", "money/MWh",
           "Levelised cost of the network's heat with a boiler alone, less that with this design", _HEAT, good=1),
    Metric("co2_avoided", "co2_avoided_t_per_year", "CO2 avoided", "t/year",
           "CO2 of the boiler fuel that is saved, less that of the electricity bought, as a mean over the life",
           _HEAT, good=1),
    Metric("heat_pump_cop", "heat_pump_cop", "Heat pump's COP", "",
           "Heat that the heat pump gives over the life, divided by the electricity that it uses", _HEAT, good=1),
    _capex("heat_pump", "Heat pump", "the heat pump", _HEAT),
    _capex("boiler", "Boiler", "the boiler, which can meet the network's whole peak", _HEAT),
    _part("fuel", "Boiler fuel", "the boiler's fuel", _HEAT),
    Metric("pump_pressure", "pump_pressure_bar", "Pump pressure", "bar",
           "Pressure that a doublet's two pumps add together at full flow", _HEAT),
    Metric("heat_potential", "heat_potential_mw", "Heat of the wells", "MW",
           "Heat that the wells give at the start, at the design's pump pressure and injection temperature",
           _HEAT, good=1),
    Metric("rock_temperature", "rock_temperature_c", "Rock temperature", "degC",
           "Undisturbed temperature of an EGS's rock at the wells' depth", _POWER, good=1),
    Metric("footprint", "footprint_km2", "Footprint", "km^2",
           "Land above the fractures of all the production wells that an EGS drills in its life, side by side at "
           "one depth", _POWER),
    Metric("power_density", "power_density_mw_km2", "Power density", "MW/km^2",
           "Capacity of an EGS for each km² of its footprint", _POWER, good=1),
    Metric("potential", "potential_mw", "Potential", "MW",
           "Capacity that an EGS's site holds in plants of this design: `resource.area` × `resource.usable_share` × "
           "the power density", _POWER, good=1),
)}
# fmt: on

FIXED = (
    *(name for name, metric in METRICS.items() if name.startswith("capex") and "power" in metric.models),
    *("capacity", "flow", "gross_power", "specific_output", "injection_temperature", "decline", "turbine_units"),
    *("initial_wells", "standby_wells", "injection_wells", "learning_wells", "failed_wells", "well_flow"),
    *("sustainable_capacity", "field_load", "first_temperature", "injection_pressure", "rock_temperature"),
)
"""Metrics of a power project that cycle and size settle, whatever its life and drilling."""

FINITE_ONLY = ("sustainable_capacity", "field_load")
EGS_ONLY = ("rock_temperature", "footprint", "power_density", "potential")
NETWORK_ONLY = (
    *("annual_heat", "geothermal_share", "capex_network", "lcoe_net_of_heat", "lcoe_geothermal", "lcoe_boiler_only"),
    *("lcoe_saving", "co2_avoided", "heat_pump_cop", "capex_heat_pump", "capex_boiler", "lcoe_fuel"),
)
DOUBLET_ONLY = ("injection_pressure", "production_drawdown", "breakthrough", "pump_pressure", "heat_potential")


@cache
def metrics_of(model: str) -> dict[str, Metric]:
    """The metrics of one model, by name."""
    return {name: metric for name, metric in METRICS.items() if model in metric.models}
