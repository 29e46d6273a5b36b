"""The two ways in which fluid comes up a well, and what it takes to put it back."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.implied import BOILING_C, usual_wellhead
from geoptima.models.power.egs import LATERAL
from geoptima.models.power.site import Site
from geoptima.physics import gas, silica
from geoptima.physics.cycle import Performance
from geoptima.physics.hydraulics import SUCTION_MARGIN_BAR

UNLIMITED = 1000.0
MOSTLY_STEAM = 0.1  # from this share of steam on, the stated flow of a well is taken on trust
# Our assumption of the most that steam fields are run at. The hottest need more, or their silica would scale.
_INLET_BY_TEMPERATURE = ((300.0, 348.0), (188.0, 224.0))  # 12 and 25 bar
_PLANT_DROP_BAR = 2.76  # GETEM


@dataclass(frozen=True)
class Lift:
    """What one production well delivers. Pressures are in bar, and the inlet is a saturation temperature."""

    pumped: Value
    flow_per_well: Value
    hottest_inlet: Value
    gas_pressure: Value
    pump_bar: Value = 0.0
    pump_depth: Value = 0.0

    def take(self, rows: Array) -> "Lift":
        """That of some rows."""
        return Lift(
            *(value[rows] if np.size(value) > 1 else float(np.ravel(value)[0]) for value in vars(self).values())
        )


def trickle(wanted: Value) -> Value:
    """A well that gives less counts as not flowing."""
    return np.minimum(wanted / 10, 3.0)


def can_pump(site: Site) -> Value:
    """Where a pump would stand the fluid."""
    if site.egs:
        return np.True_
    cool = site.temperature <= site.get("plant.max_pump_temperature", np.inf)
    return cool & (np.asarray(site.steam_share) <= 0) & (site.read("plant.lift") != "unaided")


def may_flow_unaided(site: Site) -> Value:
    """Where that is considered: not if the user's own pump would do."""
    if site.egs:
        return np.False_
    own_pump = site.read("plant.production_pump_pressure") is not None
    boils = (site.temperature > BOILING_C) | (site.steam_share > 0) | (site.read("plant.lift") == "unaided")
    return boils & ~(can_pump(site) & own_pump) & (site.read("plant.lift") != "pumped")


def _liquid_bar(site: Site, held_bar: Value) -> Value:
    gas_bar = np.minimum(gas.partial_pressure(site.read("resource.gas_content")), held_bar)
    return site.water.pressure(site.temperature) + np.maximum(gas_bar, SUCTION_MARGIN_BAR)


def pumped(site: Site, wanted: Value) -> Lift:
    """A pump set deep enough to keep the brine from boiling and its gas dissolved, as far as the plant holds it."""
    held = site.get("plant.gas_pressure", UNLIMITED)
    if site.read("plant.production_pump_pressure") is not None or site.egs:  # there, injection drives the loop
        return Lift(1.0, wanted, UNLIMITED, held, site.get("plant.production_pump_pressure", 0.0))
    suction = _liquid_bar(site, held)
    well = site.well(site.temperature, "resource.productivity", site.hydrostatic_bar)
    deepest = np.minimum(site.read("plant.max_pump_depth"), well.depth_m)
    flow = well.pumped_flow(wanted, suction, deepest)
    depth, gradient = well.depth_of(suction, np.maximum(flow, 1e-9))
    depth = np.clip(depth, 0, deepest)
    return Lift(1.0, flow, UNLIMITED, held, depth * gradient, depth)


def wellhead_range(site: Site) -> tuple[Value, Value]:
    """The least saturation temperature that an unaided well is throttled to hold, and the most that the plant takes.

    The least is the usual one, or more if the plant needs it.
    """
    water, temperature, read = site.water, site.temperature, site.read
    excess = site.excess_enthalpy(temperature)
    load = silica.load(water, temperature, excess, read("resource.silica"), read("resource.silica_saturation"))
    needed = np.maximum(
        silica.coldest_flash(water, temperature, excess, load, 2), water.boiling_point(read("plant.min_flash_pressure"))
    )
    if read("resource.type") != "vapour":
        needed = np.maximum(needed, site.get("resource.min_injection_temperature", 0.0))
    most: Value = np.interp(temperature, *_INLET_BY_TEMPERATURE)
    if read("plant.max_inlet_pressure") is not None:
        most = water.boiling_point(read("plant.max_inlet_pressure"))
    least = np.maximum(usual_wellhead(temperature), needed)
    if read("plant.flash_pressure") is not None:
        least = water.boiling_point(read("plant.flash_pressure"))
        most = np.maximum(most, least) if read("plant.max_inlet_pressure") is None else most
    most = np.minimum(most, temperature)
    return np.minimum(least, most), most


def unaided(site: Site, wanted: Value, least_c: Value, most_c: Value) -> Lift:
    """A well that lifts itself. The more steam enters it, the more we rely on its stated flow and on `least_c`."""
    well = site.well(site.temperature, "resource.productivity", site.hydrostatic_bar)
    shape = np.broadcast_arrays(wanted, least_c, site.temperature, well.depth_m, well.diameter_m, well.index, [0.0])
    flow, wellhead_c = well.unaided(wanted, shape[1])
    steam = np.minimum(site.steam_share, 1)
    if np.any(steam):
        # Its stated flow holds at the usual wellhead. Above that it falls as a gas well's does.
        closed, held, usual = (
            site.water.pressure(at) ** 2 for at in (site.temperature, least_c, usual_wellhead(site.temperature))
        )
        stated = wanted * np.sqrt(np.clip((closed - held) / np.maximum(closed - usual, 1e-9), 0, 1))
        flow = flow + (stated - flow) * np.minimum(steam / MOSTLY_STEAM, 1)
    inlet = np.minimum(wellhead_c + (least_c - wellhead_c) * steam, most_c)
    # An artesian well may deliver liquid under pressure, and with it some of the gas.
    depth, gradient = well.depth_of(site.water.pressure(site.temperature), np.maximum(flow, 1e-9))
    spare = np.clip(-depth * gradient, 0, site.get("plant.gas_pressure", UNLIMITED))
    return Lift(0.0, flow, inlet, spare * ((inlet >= site.temperature) & (steam <= 0)))


def flow_per_injector(site: Site, lift: Lift, per_kg: Performance) -> Value:
    """What follows from the user's ratio of wells, or else the stated flow, as far as the rock takes it."""
    ratio, flow = site.read("resource.injection_well_ratio"), site.read("resource.flow_per_injector")
    if ratio is None:
        taken = site.read("resource.injectivity") * site.most_overpressure_bar
        return np.minimum(flow, taken) if site.read("plant.injection_pump_pressure") is None and not site.egs else flow
    return np.where(ratio > 0, lift.flow_per_well * site.injected(per_kg) / np.maximum(ratio, 1e-9), flow)


def injection_bar(site: Site, lift: Lift, per_kg: Performance) -> Value:
    """Pressure rise of the injection pumps. A steam zone has no column of water to push against."""
    if site.read("plant.injection_pump_pressure") is not None:
        return site.read("plant.injection_pump_pressure")
    flow, water = flow_per_injector(site, lift, per_kg), site.water
    spent_c = np.maximum(per_kg.injection_temperature, 1)
    arriving = _liquid_bar(site, lift.gas_pressure) if site.egs else per_kg.flash_pressure
    outlet = water.pressure(spent_c) if site.cycle.steam_turbine else arriving - _PLANT_DROP_BAR
    outlet = np.maximum(outlet, gas.ATMOSPHERE_BAR)
    if site.egs:  # the water that is made up starts from the open air
        outlet = outlet * per_kg.injected / site.injected(per_kg)
        return np.maximum(arriving + _loop_bar(site, lift, spent_c, flow) - lift.pump_bar - outlet, 0)
    boiling, steam = water.pressure(site.temperature), np.minimum(site.steam_share, 1)
    well = site.well(spent_c, "resource.injectivity", site.hydrostatic_bar + (boiling - site.hydrostatic_bar) * steam)
    return np.maximum(well.injection_pressure(np.maximum(flow, 1e-9)) - outlet, 0)


def _loop_bar(site: Site, lift: Lift, spent_c: Value, injector_flow: Value) -> Value:
    """Pressure lost from one wellhead to the other: in the rock and to friction, less the pull of the cold column."""
    down, up = (
        site.well(spent_c, "resource.injectivity", 0.0),
        site.well(site.temperature, "resource.productivity", 0.0),
    )
    rock = injector_flow / down.index + lift.flow_per_well / up.index
    if site.read("resource.impedance") is not None:
        rock = site.read("resource.impedance") * lift.flow_per_well
    (heavy, drag_down), (light, drag_up) = down.gradients(injector_flow), up.gradients(lift.flow_per_well)
    length = up.depth_m + site.read(LATERAL) / 3  # the flow in a lateral falls evenly to nothing
    return (
        rock + (drag_down * injector_flow**2 + drag_up * lift.flow_per_well**2) * length - (heavy - light) * up.depth_m
    )
