"""Stage 1, the site: the fluid, the wells and the weather that any plant there meets."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from geoptima.arrays import Value, given_or
from geoptima.cycles.base import Cycle
from geoptima.cycles.equipment import Duty
from geoptima.cycles.fluid_cache import fluid
from geoptima.inputs import implied
from geoptima.models.power import egs
from geoptima.models.power.inputs import SiteInputs
from geoptima.physics import hydraulics
from geoptima.physics.cooling import ColdEnd, Weather
from geoptima.physics.cycle import Conditions, Performance
from geoptima.physics.fluids import Fluid
from geoptima.records import Record

TABLE_SLACK = 0.01
"""An enthalpy this near to the liquid's is the liquid's: users' steam tables and rounding differ from ours."""

NATURAL_OVERPRESSURE_BAR_KM, EGS_OVERPRESSURE_BAR_KM = 40.0, 100.0  # our assumptions


@dataclass(frozen=True, eq=False)
class Site(Record):
    """A site's inputs, with the defaults that follow from other inputs filled in.

    `temperature_c` is that of the reservoir, or for an engineered one that of the first flow at the wellhead.
    `stated_flow_kg_s` is what one production well is asked to give. `rock` is None for a natural field.
    """

    inputs: SiteInputs
    temperature_c: Value
    stated_flow_kg_s: Value
    weather: Weather
    rock: egs.Rock | None

    @property
    def water(self) -> Fluid:
        """The property tables of the produced fluid, which is taken as pure water."""
        return fluid("water")

    @property
    def is_egs(self) -> bool:
        """Whether the reservoir is engineered."""
        return self.rock is not None

    @property
    def cooling(self) -> str:
        """The cooling that plants here are given: `wet`, `air`, or `auto` for each cycle's own."""
        return implied.cooling(self.inputs.cycle.cooling, self.inputs.cost_model)

    @property
    def duty(self) -> Duty:
        """What sizes a plant's equipment, beside its cycle."""
        return Duty(1 + self.inputs.generator_margin, self.inputs.fluid.h2s)

    @cached_property
    def steam_share(self) -> Value:
        """The share of steam, by mass, in what enters the wells. It is above 1 if the steam is superheated."""
        enthalpy = self.inputs.fluid.enthalpy
        share = implied.steam_share(self.inputs.resource_type, self.temperature_c, enthalpy)
        if enthalpy is None:
            return share
        return share * (enthalpy > self.water.h_liquid(self.temperature_c) * (1 + TABLE_SLACK))

    def excess_enthalpy(self, temperature_c: Value) -> Value:
        """Return the kJ/kg above the saturated liquid: steam share × latent heat. A cooling field keeps that share."""
        return self.steam_share * self.water.saturation(temperature_c).latent if np.any(self.steam_share) else 0.0

    @cached_property
    def liquid_equivalent(self) -> Value:
        """The kg of liquid that carry as much heat as one kg of this fluid."""
        return 1 + self.excess_enthalpy(self.temperature_c) / self.water.h_liquid(self.temperature_c)

    @cached_property
    def hydrostatic_bar(self) -> Value:
        """The pressure at the foot of a well in a liquid field."""
        return hydraulics.reservoir_pressure(self.temperature_c, self.inputs.wells.well_depth)

    @cached_property
    def most_overpressure_bar(self) -> Value:
        """How far injection may raise the pressure before the rock opens: a gradient in bar/km × the depth."""
        usual = EGS_OVERPRESSURE_BAR_KM if self.is_egs else NATURAL_OVERPRESSURE_BAR_KM
        return given_or(self.inputs.wells.max_overpressure, usual) * self.inputs.wells.well_depth / 1000

    def injected(self, per_kg: Performance) -> Value:
        """Return the kg injected per kg produced. An engineered reservoir also needs back all that it loses."""
        return 1 / (1 - self.inputs.wells.water_loss) if self.is_egs else per_kg.injected

    def well(self, temperature_c: Value, index_kg_s_bar: Value, reservoir_bar: Value) -> hydraulics.Well:
        """Return a well of this site that is full of water at some temperature, with a productivity or injectivity."""
        wells = self.inputs.wells
        bore_m = implied.well_diameter(wells.well_diameter, wells.well_curve)
        return hydraulics.Well(self.water, temperature_c, wells.well_depth, bore_m, index_kg_s_bar, reservoir_bar)

    def cold_end(self, cycle: Cycle) -> ColdEnd:
        """Return the part of the weather that a cycle's output follows."""
        return cycle.cold_end(self.weather, self.cooling)

    def conditions(self, cycle: Cycle, hottest_inlet_c: Value, gas_bar: Value) -> Conditions:
        """Return what a cycle is solved for, given the pressures that the wells deliver (see `WellDelivery`)."""
        brine, ambient_c = self.inputs.fluid, self.cold_end(cycle).temperature_c
        given: dict[str, Any] = vars(self.inputs.cycle) | {"cooling": self.cooling}
        return Conditions(
            **given,
            temperature=self.temperature_c,
            excess_enthalpy=self.excess_enthalpy(self.temperature_c),
            hottest_inlet=hottest_inlet_c,
            gas_pressure=gas_bar,
            gas_content=brine.gas_content,
            silica=brine.silica,
            silica_saturation=brine.silica_saturation,
            min_injection_temperature=given_or(brine.min_injection_temperature, 0.0),
            ambient=ambient_c,
            air_above_ambient=self.weather.air_c - ambient_c if len(cycle.coolers(self.cooling)) > 1 else 0.0,
        )


def describe_site(inputs: SiteInputs) -> Site:
    """Return the site that some inputs describe."""
    weather = implied.weather(inputs.weather.air_temperature, inputs.weather.wet_bulb, inputs.weather.seasonal_swing)
    rock = egs.describe_rock(inputs, weather.air_c) if inputs.resource_type == "egs" else None
    reservoir_c = inputs.temperature if rock is None else rock.temperature_c
    assert reservoir_c is not None, "the loader requires a temperature"
    flow_kg_s = inputs.flow_per_well
    if flow_kg_s is None:
        flow_kg_s = implied.usual_flow_per_well(inputs.resource_type, reservoir_c, inputs.fluid.enthalpy)
    return Site(inputs, reservoir_c if rock is None else rock.first_wellhead_c(flow_kg_s), flow_kg_s, weather, rock)
