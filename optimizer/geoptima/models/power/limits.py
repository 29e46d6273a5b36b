"""The limits that a power project must meet, each with the reason that results give where it is broken."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import Value, given_or, is_any
from geoptima.costs import field
from geoptima.inputs.implied import TABLE_SLACK
from geoptima.models.batch_inputs import Limit
from geoptima.models.power import egs
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG, Status
from geoptima.models.power.plant_design.well_delivery import UNLIMITED
from geoptima.models.power.project import Project
from geoptima.models.power.site import Site
from geoptima.physics.brine import STRONG_G_KG

CONTRADICTORY = "the enthalpy, resource temperature, well depth or weather has values that cannot occur together"

_LEAST_DRYNESS = 0.9
_LITTLE_K = 40.0
_ROCK_OVER_WATER = 2.5  # in weight: only a cap of rock holds steam above the pressure of a column of water


def of(project: Project) -> Iterator[Limit]:
    """Yield what the planned inputs, the cost model, the cycle and the field must allow, the most basic first."""
    plant, site, cycle, candidate = project.plant, project.plant.site, project.plant.cycle, project.plant.candidate
    yield from _contradictions(site)
    yield Limit.broken(cycle.wrong_resource, site.inputs.resource_type not in cycle.resource_types)
    yield from project.capital.limits()
    name, bounds = "flash" if cycle.has_steam_turbine else cycle.label, project.planned.temperature_limits
    for (sign, end, word), bound in zip(
        ((-1, "min", "below"), (1, "max", "above")), bounds.of(cycle.family), strict=True
    ):
        if bound is not None:
            path = f"plant.{cycle.family}_{end}_temperature"
            text = f"the resource at {{value}} is {word} the {name} range, which ends at {{bound}} ({path})"
            yield Limit(text, "degC", site.temperature_c, sign, bound, resource=True)
    yield from _dry_wells(site, candidate.status == Status.NO_FLOW)
    if cycle.has_steam_turbine:
        text = (
            "the resource at {value} does not boil at the lowest flash pressure allowed, where water boils at {bound} "
            "(plant.min_flash_pressure)"
        )
        boiling_c = site.water.boiling_point(site.inputs.cycle.min_flash_pressure)
        yield Limit(text, "degC", site.temperature_c, -1, boiling_c, resource=True)
    yield Limit.broken(cycle.unworkable, candidate.status == Status.UNWORKABLE)
    given_injection = site.inputs.wells.injection_pump_pressure is not None
    if site.is_egs and not given_injection:
        text = "injection at {value} would open the rock, which fractures above {bound} (plant.max_overpressure)"
        yield Limit(text, "bar", candidate.injection_bar, 1, site.most_overpressure_bar)
    if site.is_egs and (hottest_c := site.inputs.wells.max_pump_temperature) is not None:
        text = (
            "water at {value} is too hot for a production pump, which is rated for {bound}; remove "
            "plant.production_pump_pressure, or raise plant.max_pump_temperature"
        )
        yield Limit(text, "degC", (candidate.well.pump_bar > 0) * site.temperature_c, 1, hottest_c)
    text = "silica would scale below {value}, so the plant could use too little heat (resource.silica_saturation)"
    scaling_c = candidate.per_kg.silica_temperature
    starved = (candidate.delivered_kj_kg < LEAST_NET_KJ_KG) & (scaling_c > site.temperature_c - _LITTLE_K)
    yield Limit(text, "degC", starved * scaling_c, 1, 0.0)
    text = "the cycle's pumps, fans and gas removal take all of its output (net {value})"
    # A plant smaller than one well pumps less hard, so it may work where a larger one does not.
    hopeless = given_injection | (candidate.per_kg.net < LEAST_NET_KJ_KG)
    yield Limit(text, "kJ/kg", candidate.delivered_kj_kg, -1, LEAST_NET_KJ_KG, resource=hopeless)
    planned = project.planned.field
    if planned.max_flow is not None:
        text = "the field would have to give {value}, above its limit of {bound} (resource.max_flow)"
        yield Limit(text, "kg/s", plant.flow_kg_s + planned.other_flow, 1, planned.max_flow)


def of_depth(site: Site) -> Iterator[Limit]:
    """Yield the limits that keep an EGS's wells from going deeper."""
    if site.rock is None:
        return
    if site.inputs.profile is not None:
        text = "wells of {value} would go below the temperature profile, which ends at {bound} and is not extrapolated"
        yield Limit(text, "m", site.rock.depth_m, 1, site.inputs.profile.deepest_m)
    text = "the rock at {value} is superhot, and the model ends at {bound}"
    yield Limit(text, "degC", site.rock.hottest_c, 1, egs.HOTTEST_C)


def _contradictions(site: Site) -> Iterator[Limit]:
    enthalpy, weather = site.inputs.fluid.enthalpy, site.inputs.weather
    yield from of_depth(site)
    if enthalpy is not None:
        state = site.water.saturation(site.temperature_c)
        if site.inputs.resource_type == "vapour":
            text = (
                "an enthalpy of {value} is too wet for a vapour field, which needs at least {bound}; check "
                "resource.enthalpy, or set resource.type: liquid"
            )
            yield Limit(text, "kJ/kg", enthalpy, -1, state.h_liquid + _LEAST_DRYNESS * state.latent, resource=True)
        else:
            text = (
                "an enthalpy of {value} is below that of liquid at the resource temperature ({bound}); check "
                "resource.enthalpy and resource.temperature"
            )
            liquid_kj_kg = state.h_liquid * site.water_per_brine
            low = np.where(enthalpy < (1 - TABLE_SLACK) * liquid_kj_kg, enthalpy, liquid_kj_kg)
            yield Limit(text, "kJ/kg", low, -1, liquid_kj_kg, resource=True)
            text = (
                "an enthalpy of {value} is above that of steam ({bound}); check resource.enthalpy, or set "
                "resource.type: vapour"
            )
            yield Limit(text, "kJ/kg", enthalpy, 1, state.h_vapour, resource=True)
    if site.inputs.wells.production_pump_pressure is None:
        yield from _held_by_depth(site)
    if weather.air_temperature is not None and weather.wet_bulb is not None:
        text = (
            "a wet-bulb temperature of {value} cannot be above the air temperature of {bound}; check site.wet_bulb "
            "and site.air_temperature"
        )
        yield Limit(text, "degC", weather.wet_bulb, 1, weather.air_temperature, resource=True)


def _held_by_depth(site: Site) -> Iterator[Limit]:
    """Yield the limits that a liquid field must lie deep enough not to boil, and steam deep enough to be held in."""
    has_steam, boiling_c = site.steam_share > 0, site.water.boiling_point
    text = (
        "water at this well depth boils at {bound}, so it cannot be liquid at {value}; give a greater depth in "
        "resource.well_depth"
    )
    most_c = np.where(has_steam, UNLIMITED, boiling_c(site.hydrostatic_bar))
    yield Limit(text, "degC", site.temperature_c, 1, most_c, resource=True)
    if is_any(has_steam):
        text = (
            "the rock above this well depth can hold in steam of up to {bound}, but not of {value}; give a greater "
            "depth in resource.well_depth"
        )
        held_bar = site.hydrostatic_bar * (1 + site.steaminess * (_ROCK_OVER_WATER - 1))
        yield Limit(
            text, "degC", site.temperature_c, 1, np.where(has_steam, boiling_c(held_bar), UNLIMITED), resource=True
        )


def _dry_wells(site: Site, dry: Value) -> Iterator[Limit]:
    """Yield why the wells give nothing, in the rows that are `dry`."""
    if site.inputs.wells.lift == "pumped":
        yield Limit.broken("wells that give steam cannot be pumped (plant.lift)", dry * (site.steam_share > 0))
        text = "the resource at {value} is too hot for a well pump rated for {bound} (plant.max_pump_temperature)"
        hottest_c = given_or(site.inputs.wells.max_pump_temperature, UNLIMITED)
        yield Limit(text, "degC", dry * site.temperature_c, 1, hottest_c, resource=True)
    text = (
        "a well gives next to none of its stated {value} at this productivity, depth and temperature; check "
        "resource.productivity and plant.lift"
    )
    yield Limit(text, "kg/s", dry * site.stated_flow_kg_s, 1, 0.0, resource=True)


def out_of_range(project: Project) -> Iterator[tuple[str, Value]]:
    """Yield the ways in which things turn out beyond what the plant was built for, each with its rows."""
    site, wells, temperature_c = project.site, project.wells, project.site.temperature_c
    yield "the brine is so salty that it needs treatment, which is not priced", site.salinity_g_kg >= STRONG_G_KG
    low_c, high_c = project.inputs.temperature_limits.of(project.plant.cycle.family)
    outside = (temperature_c < given_or(low_c, 0)) | (temperature_c > given_or(high_c, np.inf))
    yield "the resource is outside the cycle's range, where output is less certain", outside
    yield "the field gives less flow than the plant needs", wells.drawn_flow_kg_s < wells.wanted_flow_kg_s
    yield "the resource is too cold for the cycle to cover its own loads", project.output.at_start <= 0
    impossible = np.asarray(sum(limit.excess for limit in _contradictions(site))) > 0
    yield CONTRADICTORY, impossible
    if site.rock is not None:
        text = f"the rock is beyond the model's {egs.HOTTEST_C:g} °C, and is priced as if it were that hot"
        yield text, site.rock.hottest_c > egs.HOTTEST_C
    well = project.plant.candidate.well
    too_hot = temperature_c > given_or(site.inputs.wells.max_pump_temperature, np.inf)
    yield (
        "the resource is hotter than the well pumps are rated for",
        too_hot & ((well.pump_bar if site.is_egs else well.pumped) > 0),
    )
    curve = project.capital.well.curve
    if curve == "estevez" or isinstance(curve, tuple):
        deepest_m = field.DEEPEST_M if isinstance(curve, str) else curve[-1][0]
        yield "wells are deeper than the cost table reaches", site.inputs.wells.well_depth > deepest_m
