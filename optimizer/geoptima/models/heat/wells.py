"""The two wells of one doublet: the brine, its flow, and the pressures that drive it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from geoptima.arrays import Value, given_or
from geoptima.physics import brine, doublet, geotherm
from geoptima.physics.cycle import pump_work
from geoptima.records import Record

_ROCK_CONDUCTIVITY_W_M_K = 3.0
_FLOWED_YEARS = 1.0


@dataclass(frozen=True, eq=False)
class DoubletInputs(Record):
    """The `resource` section, with the decisions and the limits that the wells depend on."""

    temperature: Value
    well_depth: Value
    thickness: Value
    net_to_gross: Value
    porosity: Value
    permeability: Value | None
    transmissivity: Value | None
    skin: Value
    productivity: Value
    injectivity: Value
    salinity: Value | None
    brine_density: Value | None
    brine_heat_capacity: Value | None
    rock_heat_capacity: Value
    well_diameter: Value
    well_hydraulics: bool
    wellbore_loss: bool
    flow: Annotated[Value, "design.flow"]
    spacing: Annotated[Value, "design.well_spacing"]
    injection_c: Annotated[Value, "design.injection_temperature"]
    surface_c: Annotated[Value, "site.air_temperature"]
    max_injection_bar: Annotated[Value, "site.max_injection_pressure"]
    max_drawdown_share: Annotated[Value, "site.max_production_drawdown"]
    max_overpressure: Annotated[Value | None, "plant.max_overpressure"]
    pump_efficiency: Annotated[Value, "plant.well_pump_efficiency"]


@dataclass(frozen=True, eq=False)
class Doublet:
    """A doublet at full flow. Units: kg/s, bar, MW, °C and m.

    If `is_built`, the aquifer may be tighter than was planned for, and the flow is cut to the pressures allowed.
    """

    inputs: DoubletInputs
    is_built: bool = False

    @cached_property
    def salinity_g_kg(self) -> Value:
        """The user's salinity, or else the usual one at this depth."""
        return given_or(self.inputs.salinity, brine.usual_salinity(self.inputs.well_depth))

    @cached_property
    def density(self) -> Value:
        """The density in kg/m³ of the brine in the aquifer."""
        return given_or(self.inputs.brine_density, brine.density(self.inputs.temperature, self.salinity_g_kg))

    @cached_property
    def heat_capacity(self) -> Value:
        """The specific heat in kJ/kg/K of the brine, half way through its cooling."""
        middle_c = (self.inputs.temperature + self.inputs.injection_c) / 2
        return given_or(self.inputs.brine_heat_capacity, brine.heat_capacity(middle_c, self.salinity_g_kg))

    def _density_at(self, temperature_c: Value) -> Value:
        in_aquifer = brine.density(self.inputs.temperature, self.salinity_g_kg)
        return self.density * brine.density(temperature_c, self.salinity_g_kg) / in_aquifer

    @cached_property
    def net_thickness_m(self) -> Value:
        """The thickness of the layers that the brine flows through."""
        return self.inputs.thickness * self.inputs.net_to_gross

    @cached_property
    def transmissivity_darcy_m(self) -> Value | None:
        """Permeability times net thickness, or None if the wells are described by their indices."""
        if self.inputs.transmissivity is not None or self.inputs.permeability is None:
            return self.inputs.transmissivity
        return self.inputs.permeability / 1000 * self.net_thickness_m

    def _aquifer_bar_per_kg_s(self, temperature_c: Value, index: Value) -> Value:
        inputs = self.inputs
        if self.transmissivity_darcy_m is None:
            return doublet.pressure_bar(1.0, index, inputs.spacing)
        m3_s, viscosity = 1 / self._density_at(temperature_c), brine.viscosity(temperature_c, self.salinity_g_kg)
        return doublet.darcy_bar(
            m3_s, viscosity, self.transmissivity_darcy_m, inputs.spacing, inputs.well_diameter, inputs.skin
        )

    @cached_property
    def _drawdown_per_kg_s(self) -> Value:
        return self._aquifer_bar_per_kg_s(self.inputs.temperature, self.inputs.productivity)

    @cached_property
    def _overpressure_per_kg_s(self) -> Value:
        injectivity = self.inputs.injectivity / doublet.viscosity_ratio(self.inputs.injection_c)
        return self._aquifer_bar_per_kg_s(self.inputs.injection_c, injectivity)

    def _friction_per_flow_squared(self, temperature_c: Value) -> Value:
        """Return a well's friction in bar over the square of its flow, with the friction factor of the planned flow."""
        inputs = self.inputs
        if not inputs.well_hydraulics:
            return 0.0
        fluid = self._density_at(temperature_c), brine.viscosity(temperature_c, self.salinity_g_kg)
        return doublet.friction_bar(inputs.flow, *fluid, inputs.well_depth, inputs.well_diameter) / inputs.flow**2

    @cached_property
    def _producer_friction(self) -> Value:
        return self._friction_per_flow_squared(self.inputs.temperature)

    @cached_property
    def _injector_friction(self) -> Value:
        return self._friction_per_flow_squared(self.inputs.injection_c)

    @cached_property
    def buoyancy_bar(self) -> Value:
        """The pressure by which the injector's cold column outweighs the producer's hot one."""
        if not self.inputs.well_hydraulics:
            return 0.0
        heavier_kg_m3 = self._density_at(self.inputs.injection_c) - self.density
        return doublet.hydrostatic_bar(self.inputs.well_depth, np.maximum(heavier_kg_m3, 0))

    @cached_property
    def most_drawdown_bar(self) -> Value:
        """The drawdown that the site allows."""
        return self.inputs.max_drawdown_share * doublet.hydrostatic_bar(self.inputs.well_depth, self.density)

    @cached_property
    def fracture_bar(self) -> Value:
        """The overpressure at which the rock around the injector would break."""
        return given_or(self.inputs.max_overpressure, np.inf) * self.inputs.well_depth / 1000

    @cached_property
    def flow(self) -> Value:
        """The full flow."""
        if not self.is_built:
            return self.inputs.flow
        driving_bar = self.inputs.max_injection_bar + self.buoyancy_bar
        by_pump = doublet.flow_at(driving_bar, self._overpressure_per_kg_s, self._injector_friction)
        by_rock = self.fracture_bar / self._overpressure_per_kg_s
        by_drawdown = self.most_drawdown_bar / self._drawdown_per_kg_s
        return np.minimum(np.minimum(self.inputs.flow, by_pump), np.minimum(by_rock, by_drawdown))

    @cached_property
    def drawdown_bar(self) -> Value:
        """How far the aquifer's pressure falls at the production well."""
        return self.flow * self._drawdown_per_kg_s

    @cached_property
    def overpressure_bar(self) -> Value:
        """How far the aquifer's pressure rises at the injection well."""
        return self.flow * self._overpressure_per_kg_s

    @cached_property
    def friction_bar(self) -> Value:
        """The friction in both wells."""
        return self.flow**2 * (self._producer_friction + self._injector_friction)

    @cached_property
    def injection_bar(self) -> Value:
        """The pressure that the injection pump adds. Buoyancy helps this pump first."""
        return np.maximum(self.overpressure_bar + self.flow**2 * self._injector_friction - self.buoyancy_bar, 0)

    @cached_property
    def pump_bar(self) -> Value:
        """The pressure that both pumps add together."""
        return np.maximum(self.drawdown_bar + self.overpressure_bar + self.friction_bar - self.buoyancy_bar, 0)

    @cached_property
    def pump_mw(self) -> dict[str, Value]:
        """The power of each pump: volume flow × pressure / efficiency."""
        mw_per_bar = self.flow * pump_work(1.0, self.density, self.inputs.pump_efficiency) / 1000
        return {
            "injection_pump": mw_per_bar * self.injection_bar,
            "production_pump": mw_per_bar * (self.pump_bar - self.injection_bar),
        }

    def flow_at(self, pump_bar: Value) -> Value:
        """Return the flow that both pumps together drive with this pressure, whatever the site's limits."""
        aquifer = self._drawdown_per_kg_s + self._overpressure_per_kg_s
        return doublet.flow_at(pump_bar + self.buoyancy_bar, aquifer, self._producer_friction + self._injector_friction)

    def wellhead_c(self, flow_kg_s: Value, cooled_k: Value = 0.0) -> Value:
        """Return the wellhead temperature at some flow, once the brine at the bottom has cooled by `cooled_k`."""
        inputs = self.inputs
        if not inputs.wellbore_loss:
            return inputs.temperature - cooled_k
        length_m = geotherm.relaxation_length(
            flow_kg_s * self.heat_capacity * 1000,
            inputs.well_diameter,
            _ROCK_CONDUCTIVITY_W_M_K,
            inputs.rock_heat_capacity * 1e6,
            _FLOWED_YEARS,
        )
        # The rock's temperature rises evenly along the slanted hole, which is therefore taken as a deeper well.
        along_hole_m = doublet.ALONG_HOLE * inputs.well_depth
        surface_c = np.minimum(inputs.surface_c, inputs.temperature)
        inflow_c = inputs.temperature - cooled_k
        return geotherm.wellhead_temperature(inflow_c, inputs.temperature, surface_c, along_hole_m, length_m)

    def heat_at(self, flow_kg_s: Value) -> Value:
        """Return the MW that some flow gives up between the wellhead and the injection temperature, at the start."""
        return (
            flow_kg_s * self.heat_capacity * np.maximum(self.wellhead_c(flow_kg_s) - self.inputs.injection_c, 0) / 1000
        )

    @cached_property
    def heat_mw(self) -> Value:
        """The heat of the full flow at the start."""
        return self.heat_at(self.flow)

    def breakthrough_years(self, full_flow_hours: Value) -> Value:
        """Return the years until cooled brine arrives, if the full flow is drawn for so many hours a year."""
        inputs = self.inputs
        brine_mj_m3_k = self.density * self.heat_capacity / 1000
        ratio = inputs.porosity + (1 - inputs.porosity) * inputs.rock_heat_capacity / brine_mj_m3_k
        m3_per_year = self.flow / self.density * 3600 * full_flow_hours
        return doublet.breakthrough_years(inputs.spacing, self.net_thickness_m, ratio, m3_per_year)
