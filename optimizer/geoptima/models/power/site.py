"""The field's fluid and the weather, as one cycle meets them."""

from dataclasses import fields
from functools import cached_property

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles.base import Cycle
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.parts import Duty
from geoptima.inputs import implied
from geoptima.models.power.egs import LATERAL
from geoptima.physics import hydraulics
from geoptima.physics.cooling import wet_bulb_at
from geoptima.physics.cycle import Conditions, Performance

TABLE_SLACK = 0.01
"""An enthalpy this near to the liquid's is the liquid's: users' steam tables and rounding differ from ours."""

OVERPRESSURE_BAR_KM = {False: 40.0, True: 100.0}
_OWN = ("temperature", "excess_enthalpy", "hottest_inlet", "gas_pressure", "cooling", "ambient", "air_above_ambient")
_OF_RESOURCE = ("gas_content", "silica", "silica_saturation", "min_injection_temperature")
_CONDITIONS = {
    item.name: f"{'resource' if item.name in _OF_RESOURCE else 'plant'}.{item.name}"
    for item in fields(Conditions)
    if item.name not in _OWN
}

HEAT_PATHS = frozenset({"resource.temperature", "site.air_temperature", "site.wet_bulb", "site.seasonal_swing"})
CYCLE_PATHS = frozenset({*_CONDITIONS.values(), "resource.enthalpy", "plant.gas_pressure"})
WELL_PATHS = frozenset(
    {f"resource.{name}" for name in ("temperature", "enthalpy", "gas_content", "well_depth", "well_diameter")}
    | {f"resource.{name}" for name in ("productivity", "injectivity", "injection_well_ratio", "flow_per_injector")}
    | {"resource.impedance", "resource.water_loss", LATERAL}
    | {f"plant.{name}" for name in ("gas_pressure", "max_pump_depth", "max_overpressure", "well_pump_efficiency")}
    | {"plant.production_pump_pressure", "plant.injection_pump_pressure", "resource.self_flow_temperature"}
)
PATHS = (
    HEAT_PATHS
    | CYCLE_PATHS
    | WELL_PATHS
    | {"resource.flow_per_well", "resource.h2s"}
    | {"plant.max_inlet_pressure", "plant.max_pump_temperature", "plant.generator_margin"}
)
"""The numbers that make one site differ from another before there is a size."""


class Site:
    """What follows from the inputs that `read` gives by path."""

    def __init__(self, read: implied.Reader, cycle: Cycle) -> None:
        self.read, self.cycle, self.water = read, cycle, fluid("water")
        self.temperature = read("resource.temperature")
        self.egs = read("resource.type") == "egs"
        self.steam_share = implied.steam_share(read)
        if read("resource.enthalpy") is not None:
            liquid = self.water.h_liquid(self.temperature) * (1 + TABLE_SLACK)
            self.steam_share = self.steam_share * (read("resource.enthalpy") > liquid)
        self.coolers = cycle.coolers(implied.cooling(read))
        self.ambient, self.swing = implied.air_temperature(read), read("site.seasonal_swing")
        if "wet" in self.coolers:
            self.ambient, self.swing = implied.wet_bulb(read), wet_bulb_at(self.swing) - wet_bulb_at(0)
        self.duty = Duty(1 + read("plant.generator_margin"), read("resource.h2s"))

    def get(self, path: str, default: Value) -> Value:
        """An optional input, or `default`."""
        return default if self.read(path) is None else self.read(path)

    def excess_enthalpy(self, temperature_c: Value) -> Value:
        """Above the saturated liquid. A field that cools keeps its share of steam."""
        return self.steam_share * self.water.saturation(temperature_c).latent if np.any(self.steam_share) else 0.0

    @cached_property
    def liquid_equivalent(self) -> Value:
        """The kg of liquid that carry as much heat as one kg of this fluid."""
        return 1 + self.excess_enthalpy(self.temperature) / self.water.h_liquid(self.temperature)

    @cached_property
    def hydrostatic_bar(self) -> Value:
        """Pressure at the foot of a well in a liquid field."""
        return hydraulics.reservoir_pressure(self.temperature, self.read("resource.well_depth"))

    @cached_property
    def most_overpressure_bar(self) -> Value:
        """What the rock takes before it opens."""
        gradient = self.get("plant.max_overpressure", OVERPRESSURE_BAR_KM[self.egs])
        return gradient * self.read("resource.well_depth") / 1000

    def injected(self, per_kg: Performance) -> Value:
        """What goes down for each kg that comes up. An engineered reservoir needs back all that it loses, too."""
        return 1 / (1 - self.read("resource.water_loss")) if self.egs else per_kg.injected

    def well(self, temperature_c: Value, index_path: str, reservoir_bar: Value) -> hydraulics.Well:
        """A well full of water at some temperature."""
        bore = implied.well_diameter(self.read)
        depth, index = self.read("resource.well_depth"), self.read(index_path)
        return hydraulics.Well(self.water, temperature_c, depth, bore, index, reservoir_bar)

    def conditions(self, hottest_inlet: Value, gas_pressure: Value) -> Conditions:
        """The cycle's inputs, given what the wells deliver."""
        given = {name: self.read(path) for name, path in _CONDITIONS.items()}
        return Conditions(
            **given | {"min_injection_temperature": self.get("resource.min_injection_temperature", 0.0)},
            temperature=self.temperature,
            excess_enthalpy=self.excess_enthalpy(self.temperature),
            hottest_inlet=hottest_inlet,
            gas_pressure=gas_pressure,
            cooling=implied.cooling(self.read),
            air_above_ambient=implied.air_temperature(self.read) - self.ambient if len(self.coolers) > 1 else 0.0,
            ambient=self.ambient,
        )
