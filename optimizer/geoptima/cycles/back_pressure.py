"""Back pressure: one separator feeds a turbine that exhausts to the air, so there is no condenser and no cooling."""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles import equipment
from geoptima.cycles.base import Cycle, DesignPoint, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.single_flash import FLASH_RANGE
from geoptima.physics.cooling import ColdEnd, HeatSink, Weather
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.gas import ATMOSPHERE_BAR
from geoptima.physics.off_design import FluidState, Inlet
from geoptima.physics.steam import SteamTrain, expand, reference_efficiencies

EXHAUST_BAR = ATMOSPHERE_BAR + 0.1  # our assumption: sea level, and the loss in a duct and a silencer


def _exhaust_c() -> Value:
    return fluid("water").boiling_point(EXHAUST_BAR)


class Silencer(HeatSink):
    """The open air. The steam leaves with its gas, so nothing is pumped and no condensate comes back."""

    name, description = "Silencer", "open to the air"
    traps_gas = False

    def __init__(self, conditions: Conditions, settings: Settings, turbine: str) -> None:
        super().__init__(conditions, settings, turbine)
        self.temperature_c = _exhaust_c()

    def reject(self, heat: Value) -> dict[str, Value]:
        return {"heat_rejected": heat}


class BackPressure(Cycle):
    """A single flash plant whose steam expands only to `EXHAUST_BAR`. It gives about half the output per kg.

    Its turbine is priced by its power, as a condensing one is, since GETEM has no other price.
    """

    name, label, colour, symbol = "back_pressure", "back pressure", "#56B4E9", "triangle-down"
    unworkable = f"{FLASH_RANGE}, and above the exhaust pressure of {EXHAUST_BAR:.1f} bar"
    resource_types = ("liquid", "vapour", "egs")
    steam_sink = Silencer
    settings = ("flash_pressure",)
    pressure_search = (("flash_pressure", 18),)

    def solve(self, conditions: Conditions, variant: Variant, settings: Settings) -> Performance:
        train = SteamTrain(fluid("water"), conditions, self.sink("steam", conditions, settings), stages=1)
        solved = train.run(train.flash_at(conditions.flash_pressure, settings["flash_pressure"]))
        return replace(solved, evaporated=solved.steam)

    def equipment(self, per_kg: Performance, flow_kg_s: Value, duty: equipment.Duty) -> dict[str, Value]:
        return equipment.intake(per_kg, flow_kg_s, duty) | equipment.steam_set(per_kg, flow_kg_s, duty)

    def cold_end(self, weather: Weather, cooling: str) -> ColdEnd:
        """Return the exhaust's boiling point, which no weather changes."""
        return ColdEnd(_exhaust_c(), 0.0)

    def off_design_output(self, design: DesignPoint, resource: FluidState, ambient_c: Value) -> Value:
        """Return the net kJ/kg, which is in proportion to the steam times its enthalpy drop as the inlet slides."""
        water, conditions, built = fluid("water"), design.conditions, design.per_kg
        efficiency, _ = reference_efficiencies(conditions)

        def work(enthalpy: Value, flash_c: Value) -> Value:
            separator = water.saturation(flash_c)
            inlet_c = water.boiling_point(np.maximum(separator.pressure - conditions.steam_pressure_loss, EXHAUST_BAR))
            drop = separator.h_vapour - expand(water, separator.h_vapour, inlet_c, _exhaust_c(), efficiency)
            return np.clip(separator.dryness(enthalpy), 0, 1) * drop

        designed = water.h_liquid(conditions.temperature) + conditions.excess_enthalpy
        inlet = Inlet(designed, built.flash_temperature, EXHAUST_BAR + conditions.steam_pressure_loss)
        slid_c = inlet.slid_c(water, resource.enthalpy, resource.flow_share)
        return built.net * work(resource.enthalpy, slid_c) / np.maximum(work(designed, built.flash_temperature), 1e-9)


CYCLE = BackPressure()
