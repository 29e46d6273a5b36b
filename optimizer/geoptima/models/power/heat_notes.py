"""What a result says about a cogenerating plant's heat: the engineering behind it, and its warnings."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.models.caveat import Caveat
from geoptima.models.power.project import Project
from geoptima.models.power.years import Years
from geoptima.physics.cogeneration import supply_heat
from geoptima.physics.heat_load import mean_of_bins

_GROUP = "Heat supply"
_FEW_WELLS = 0.9  # of the flow that the field can give


def by_source(years: Years) -> tuple[Array, dict[str, Array]] | None:
    """Return the first year's load in each bin in MW, and what each source gives after outages, for one design."""
    project, heat = years.project, years.project.heat
    if heat is None:
        return None
    first_year = (np.atleast_2d(values)[:1] for values in project.yearly_resource)
    supply = supply_heat(heat.sources(*first_year), heat.load_mw, heat.capacity_mw)
    running = years.load[0] * project.inputs.availability
    load, spent, bypassed = (mw[:, 0] for mw in (heat.load_mw, supply.spent_mw * running, supply.bypass_mw * running))
    other = np.maximum(load - spent - bypassed, 0)
    return load, {"Spent brine": spent, "Bypassed flow": bypassed, "Other sources": other}


def details(project: Project) -> Iterator[tuple[str, str, Value, str]]:
    """Yield rows of (group, item, value, unit) for a running plant, before its resource cools."""
    heat, capital = project.heat, project.capital
    if heat is None:
        return
    supply, (spent_floor_c, bypass_floor_c) = heat.at_start, heat.coldest_c
    lost_mw = heat.yearly(project.site.temperature_c, 1.0, np.atleast_1d(project.output.steady)).lost_power_mw
    yield _GROUP, "Network's peak load", heat.load_mw.max(axis=0), "MW"
    yield _GROUP, "Network's mean load", mean_of_bins(heat.load_mw), "MW"
    yield _GROUP, "Capacity of the heat exchangers", heat.capacity_mw, "MW"
    yield _GROUP, "Mean heat from spent brine", mean_of_bins(supply.spent_mw), "MW"
    yield _GROUP, "Mean heat from bypassed flow", mean_of_bins(supply.bypass_mw), "MW"
    yield _GROUP, "Flow bypassed at the peak", np.max(supply.bypass_share, axis=0), "%"
    yield _GROUP, "Mean power lost to the bypass", lost_mw, "MW"
    yield _GROUP, "Spent brine leaves the power plant at", project.plant.candidate.per_kg.injection_temperature, "degC"
    yield _GROUP, "Spent brine may cool to", spent_floor_c * (heat.first_sources.spent_mw > 0), "degC"
    yield _GROUP, "Bypassed flow may cool to", bypass_floor_c, "degC"
    for name, cost in capital.network_items.items():
        yield "Network cost", name, cost, "money"
    upkeep_group = "O&M at full output" if project.upkeep.built_up else _GROUP
    yield upkeep_group, "Heat exchanger and network maintenance", project.upkeep.network_upkeep, "money/year"


def caveats(years: Years, heat_price: Value, power_price: Value, currency: str) -> Iterator[Caveat]:
    """Yield the warnings about heat. `power_price` is what a MWh of electricity is worth in the first year."""
    project, heat, each = years.project, years.project.heat, years.per_design
    if heat is None:
        return
    sources, supply, network = heat.first_sources, heat.at_start, heat.network
    sells = np.asarray(heat.capacity_mw > 0)
    yield Caveat(
        "The plant sells no heat, because its brine is too cool for the network or may not be cooled any further. "
        "Check network.return_temperature, resource.min_injection_temperature and plant.min_output.",
        each(~sells),
    )
    reached_c = network.return_temperature + sources.bypass_reach * (
        network.supply_temperature - network.return_temperature
    )
    yield Caveat(
        "The wells can heat the network's water only to {0:.0f} °C, so the network's own boilers must run all year to "
        "reach its supply temperature.",
        each(sells & (sources.bypass_reach < 1)),
        (each(reached_c),),
    )
    yield Caveat(
        "No pipeline to the heat network is priced. If the project must pay for one, give network.length.",
        each(sells & (network.length == 0)),
    )
    if (sink := project.plant.cycle.steam_sink) is not None and not sink.traps_gas:
        yield Caveat(
            "The back-pressure turbine's exhaust steam could heat the network too, but we sell heat only from brine "
            "and from bypassed flow. So this cycle's heat sales are understated."
        )
    # Bypassing takes flow from the spent brine too, so only the heat that it adds counts.
    unaided_mw = np.minimum(np.minimum(sources.spent_reach * heat.load_mw, sources.spent_mw), heat.capacity_mw)
    added_mw = mean_of_bins(supply.spent_mw + supply.bypass_mw - unaided_mw)
    lost_mw = heat.yearly(project.site.temperature_c, 1.0, np.atleast_1d(project.output.steady)).lost_power_mw
    forgone = each(lost_mw / np.maximum(added_mw, 1e-9)) * power_price
    yield Caveat(
        "Heat from flow that bypasses the turbine sells for less than the electricity that it displaces, which is "
        f"worth {{0:.3g}} {currency} per MWh of heat. The plant still serves the network first. To sell heat from the "
        "spent brine only, set plant.min_output to 100 %.",
        forgone > heat_price,
        (forgone,),
    )
    yield Caveat(
        "In years with too few wells, we cut the heat sales by the same share as the electricity. A plant that served "
        "the network first would then sell more heat and less electricity.",
        np.logical_and(each(sells), years.lives.least(years.load) < _FEW_WELLS),
    )
