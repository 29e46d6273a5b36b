"""The state points of one solved plant, for its flowsheet and its T–s diagram.

Nothing is solved again: each point follows from the cycle's own results by an energy balance.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cycles.fluid_cache import fluid
from geoptima.models.power import details
from geoptima.models.power.project import Project
from geoptima.physics.cooling import by_air
from geoptima.physics.cycle import Conditions, Performance
from geoptima.physics.fluids import KELVIN, Fluid
from geoptima.physics.steam import STEAM_HEAT_CAPACITY, expand

_POINTS = 40
_NO_FLOW = 1e-6


@dataclass(frozen=True)
class State:
    """A stream, in °C, bar, kJ/kg, kJ/kg/K and kg/s."""

    temperature: float
    pressure: float
    enthalpy: float
    entropy: float
    flow: float


@dataclass(frozen=True)
class Flash:
    """A separator, and the part of the turbine that its steam enters. `inlet` includes an earlier part's exhaust."""

    feed: State
    brine: State
    steam: State
    inlet: State
    exhaust: State
    power_mw: float


@dataclass(frozen=True)
class SteamPart:
    """A steam train. `returned_kg_s` is the condensate that no tower evaporates.

    A reservoir of superheated steam has no state here, since the model does not know its pressure.
    """

    reservoir: State | None
    flashes: list[Flash]
    condensate: State
    returned_kg_s: float
    rejected_mw: float
    by_air: bool


@dataclass(frozen=True)
class Loop:
    """An organic loop. Without a recuperator, `cooled` is `exhaust` and `warmed` is `pumped`."""

    fluid: str
    inlet: State
    exhaust: State
    cooled: State
    condensate: State
    pumped: State
    warmed: State
    outline: tuple[Array, Array]
    """Entropy and temperature, once around."""
    source_c: float
    power_mw: float
    pump_mw: float
    heat_mw: float
    recuperated_mw: float
    rejected_mw: float
    by_air: bool


@dataclass(frozen=True)
class PlantStates:
    """A plant as designed, in mean weather. `spent_kg_s` is its brine, and `injected_kg_s` all that goes down."""

    reservoir_c: float
    flow_kg_s: float
    steam: SteamPart | None
    loop: Loop | None
    vented_kg_s: float
    spent_kg_s: float
    spent_c: float
    injected_kg_s: float
    gross_mw: float
    own_use_mw: float
    production_pumps_mw: float
    injection_pumps_mw: float
    net_mw: float


def _one(value: Value) -> float:
    return float(np.ravel(value)[0])


def states_of(project: Project) -> PlantStates:
    """Those of a project of one row."""
    plant, cycle, site = project.plant, project.cycle, project.plant.output.planned
    per_kg, flow = Performance(*plant.per_kg.table(1)[:, 0]), _one(plant.flow)
    conditions = site.conditions(0.0, 0.0)
    steam = _steam(per_kg, flow, conditions) if cycle.steam_turbine else None
    loop = None
    if cycle.orc:
        chosen = details.hardware(project)
        rejected_mw = per_kg.heat_rejected * flow / 1000 - (steam.rejected_mw if steam else 0.0)
        supercritical = chosen["plant.orc_type"] == "supercritical"
        loop = _loop(per_kg, flow, conditions, chosen["plant.orc_fluid"], supercritical, rejected_mw)
    production, injection = (_one(work) * flow / 1000 for work in plant.well_pumps)
    return PlantStates(
        reservoir_c=_one(site.temperature),
        flow_kg_s=flow,
        steam=steam,
        loop=loop,
        vented_kg_s=per_kg.vented_steam * flow,
        spent_kg_s=(1 - per_kg.steam - per_kg.vented_steam) * flow,
        spent_c=per_kg.injection_temperature,
        injected_kg_s=_one(site.injected(per_kg)) * flow,
        gross_mw=per_kg.gross * flow / 1000,
        own_use_mw=(per_kg.gross - per_kg.net) * flow / 1000,
        production_pumps_mw=production,
        injection_pumps_mw=injection,
        net_mw=_one(plant.capacity),
    )


def dome(name: str) -> tuple[Array, Array]:
    """Entropy and temperature along a fluid's saturation line: up the liquid side, and down the vapour side."""
    table = fluid(name)
    celsius = 1 + (table.critical_c - 3) * np.sin(np.linspace(0, np.pi / 2, _POINTS))
    at = table.saturation(celsius)
    return np.append(at.s_liquid, at.s_vapour[::-1]), np.append(celsius, celsius[::-1])


def _water(saturation_c: float, enthalpy: float, flow: float) -> State:
    """Wet or superheated steam, at the pressure of a saturation temperature."""
    at, kelvin = fluid("water").saturation(saturation_c), saturation_c + KELVIN
    superheat = max(enthalpy - _one(at.h_vapour), 0) / STEAM_HEAT_CAPACITY
    entropy = at.s_liquid + min(_one(at.dryness(enthalpy)), 1) * (at.s_vapour - at.s_liquid)
    entropy = entropy + STEAM_HEAT_CAPACITY * np.log1p(superheat / kelvin)
    return State(saturation_c + superheat, _one(at.pressure), enthalpy, _one(entropy), flow)


def _steam(per_kg: Performance, flow: float, c: Conditions) -> SteamPart:
    water, condensing_c = fluid("water"), per_kg.steam_condensing_temperature
    levels = [(per_kg.flash_temperature, 1 - per_kg.steam)]
    if per_kg.second_flash_pressure:
        second_c = _one(water.boiling_point(per_kg.second_flash_pressure))
        levels = [(per_kg.flash_temperature, per_kg.second_separator_flow), (second_c, 1 - per_kg.steam)]
    inlets_c = [
        max(_one(water.boiling_point(water.pressure(celsius) - c.steam_pressure_loss)), condensing_c)
        for celsius, _ in levels
    ]
    reservoir = liquid = _water(_one(c.temperature), _one(water.h_liquid(c.temperature) + c.excess_enthalpy), flow)
    flashes, carried, carried_kw = [], 0.0, 0.0
    for (celsius, left), (inlet_c, outlet_c) in zip(levels, pairwise([*inlets_c, condensing_c]), strict=True):
        at, feed = water.saturation(celsius), _water(celsius, liquid.enthalpy, liquid.flow)
        steam = _water(celsius, max(_one(at.h_vapour), feed.enthalpy), feed.flow - left * flow)
        liquid = _water(celsius, _one(at.h_liquid), left * flow)
        carried += steam.flow
        inlet = _water(inlet_c, (carried_kw + steam.flow * steam.enthalpy) / max(carried, _NO_FLOW), carried)
        leaving = _one(expand(water, inlet.enthalpy, inlet_c, outlet_c, c.turbine_efficiency))
        power_mw, carried_kw = carried * (inlet.enthalpy - leaving) * c.generator_efficiency / 1000, carried * leaving
        flashes.append(Flash(feed, liquid, steam, inlet, _water(outlet_c, leaving, carried), _one(power_mw)))
    condensate = _water(condensing_c, _one(water.h_liquid(condensing_c)), carried)
    return SteamPart(
        reservoir if reservoir.temperature < _one(c.temperature) + 1e-6 else None,
        flashes,
        condensate,
        returned_kg_s=max(per_kg.steam - per_kg.evaporated, 0) * flow,
        rejected_mw=(carried_kw - carried * condensate.enthalpy) / 1000,
        by_air=by_air(c.cooling, "steam"),
    )


@dataclass(frozen=True)
class _Isobar:
    """A working fluid at one pressure. Entropy is integrated from saturation, as dh/T."""

    table: Fluid
    pressure: float
    supercritical: bool = False

    def _celsius(self, enthalpy: Array) -> Array:
        boiling = self.table.boiling_point(self.pressure)
        at = self.table.saturation(boiling)
        liquid = self.table.subcooled_temperature(boiling, enthalpy - at.h_liquid)
        return np.where(enthalpy < at.h_liquid, liquid, self.table.vapour_temperature(boiling, enthalpy - at.h_vapour))

    def points(self, enthalpy: Array) -> tuple[Array, Array]:
        """Entropy and temperature."""
        if self.supercritical:
            reduced = self.pressure / self.table.critical_bar
            return self.table.supercritical_s(reduced, enthalpy), self.table.supercritical_temperature(
                reduced, enthalpy
            )
        at = self.table.saturation(self.table.boiling_point(self.pressure))
        steps = np.linspace(at.h_liquid, enthalpy, _POINTS)
        entropy = at.s_liquid + np.trapezoid(1 / (self._celsius(steps) + KELVIN), steps, axis=0)
        return np.asarray(entropy), self._celsius(enthalpy)

    def state(self, enthalpy: float, flow: float) -> State:
        entropy, celsius = self.points(np.array([enthalpy]))
        return State(_one(celsius), self.pressure, enthalpy, _one(entropy), flow)

    def between(self, start: float, end: float) -> tuple[Array, Array]:
        """From one enthalpy to another, with the corners where boiling starts and ends."""
        at = self.table.saturation(self.table.boiling_point(self.pressure))
        low, high = sorted((start, end))
        enthalpy = np.sort(np.append(np.linspace(low, high, _POINTS), np.clip([at.h_liquid, at.h_vapour], low, high)))
        return self.points(enthalpy if start < end else enthalpy[::-1])


def _loop(per_kg: Performance, flow: float, c: Conditions, name: str, supercritical: bool, rejected_mw: float) -> Loop:
    table, circulated = fluid(name), per_kg.orc_flow * flow
    cold = table.saturation(per_kg.orc_condensing_temperature)
    high, low = _Isobar(table, per_kg.orc_pressure, supercritical), _Isobar(table, _one(cold.pressure))
    if supercritical:
        inlet = _one(table.supercritical_h(per_kg.orc_pressure / table.critical_bar, per_kg.orc_temperature))
    else:
        boiling = per_kg.orc_temperature - per_kg.orc_superheat
        inlet = _one(table.saturation(boiling).h_vapour + table.superheated_dh(boiling, per_kg.orc_temperature))
    exhaust = inlet - _one(per_kg.orc_power / c.generator_efficiency) / per_kg.orc_flow
    liquid = _one(cold.h_liquid)
    pumped = liquid + per_kg.feed_pumps / per_kg.orc_flow
    recuperated = exhaust - liquid - rejected_mw * 1000 / circulated if per_kg.recuperator_ua > 0 else 0.0
    rising, falling = high.between(pumped, inlet), low.between(exhaust, liquid)
    entropy, celsius = (np.concatenate([up, down, up[:1]]) for up, down in zip(rising, falling, strict=True))
    return Loop(
        name,
        inlet=high.state(inlet, circulated),
        exhaust=low.state(exhaust, circulated),
        cooled=low.state(exhaust - recuperated, circulated),
        condensate=low.state(liquid, circulated),
        pumped=high.state(pumped, circulated),
        warmed=high.state(pumped + recuperated, circulated),
        outline=(entropy, celsius),
        source_c=per_kg.flash_temperature,
        power_mw=per_kg.orc_power * flow / 1000,
        pump_mw=per_kg.feed_pumps * flow / 1000,
        heat_mw=circulated * (inlet - pumped - recuperated) / 1000,
        recuperated_mw=circulated * recuperated / 1000,
        rejected_mw=rejected_mw,
        by_air=by_air(c.cooling, "orc"),
    )
