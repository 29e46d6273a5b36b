"""Back pressure: one separator feeds a turbine that exhausts to the air, so there is no condenser and no cooling."""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles import equipment
from geoptima.cycles.base import Cycle, DesignPoint, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.single_flash import SingleFlash
from geoptima.physics.cooling import ColdEnd, HeatSink, Weather
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.fluids import Fluid
from geoptima.physics.gas import ATMOSPHERE_BAR
from geoptima.physics.off_design import FluidState
from geoptima.physics.steam import SteamTrain, expand

EXHAUST_BAR = ATMOSPHERE_BAR + 0.1  # our assumption: sea level, and the loss in a duct and a silencer
_HALVINGS = 16


def _exhaust_c() -> Value:
    return fluid("water").boiling_point(EXHAUST_BAR)


class Silencer(HeatSink):
    """The open air. The steam leaves with its gas, so nothing is pumped and no condensate comes back."""

    name, description = "Silencer", "open to the air"

    def __init__(self, conditions: Conditions, settings: Settings, turbine: str) -> None:
        super().__init__(conditions, settings, turbine)
        self.temperature_c = _exhaust_c()

    def reject(self, heat: Value) -> dict[str, Value]:
        return {"heat_rejected": heat}

    def gas_removal(self, water: Fluid, gas_content: Value) -> Value:
        return 0.0


class BackPressure(Cycle):
    """A single flash plant whose steam expands only to `EXHAUST_BAR`. It gives about half the output per kg.

    Its turbine is priced by its power, as a condensing one is, since GETEM has no other price.
    """

    name, label, colour, symbol = "back_pressure", "back pressure", "#56B4E9", "triangle-down"
    unworkable = f"{SingleFlash.unworkable}, and above the exhaust's {EXHAUST_BAR:.1f} bar"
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
        """Return the net kJ/kg at the same flow from the wells, with the separator's pressure sliding to suit.

        A turbine of fixed size passes steam by Stodola's ellipse, m / m_design = √((p² − p_e²) / (p_design² − p_e²)),
        where p is its inlet's pressure and p_e its exhaust's. The separator settles where it yields that much steam.
        The output is in proportion to that steam times its enthalpy drop. A hotter resource raises no pressure.
        """
        water, conditions, built = fluid("water"), design.conditions, design.per_kg

        def inlet_bar(flash_c: Value) -> Value:
            return np.maximum(water.pressure(flash_c) - conditions.steam_pressure_loss, EXHAUST_BAR)

        def steam(flash_c: Value) -> Value:
            return np.clip(water.saturation(flash_c).dryness(resource.enthalpy), 0, 1)

        def enthalpy_drop(flash_c: Value) -> Value:
            enthalpy, inlet_c = water.saturation(flash_c).h_vapour, water.boiling_point(inlet_bar(flash_c))
            return enthalpy - expand(water, enthalpy, inlet_c, _exhaust_c(), conditions.turbine_efficiency)

        designed_bar2 = np.maximum(inlet_bar(built.flash_temperature) ** 2 - EXHAUST_BAR**2, 1e-9)
        low_c, high_c = _exhaust_c(), built.flash_temperature
        for _ in range(_HALVINGS):
            trial_c = (low_c + high_c) / 2
            passed = built.steam * np.sqrt((inlet_bar(trial_c) ** 2 - EXHAUST_BAR**2) / designed_bar2)
            too_high = passed > steam(trial_c)
            low_c, high_c = np.where(too_high, low_c, trial_c), np.where(too_high, trial_c, high_c)
        designed_kj_kg = np.maximum(built.steam * enthalpy_drop(built.flash_temperature), 1e-9)
        return built.net * steam(high_c) * enthalpy_drop(high_c) / designed_kj_kg


CYCLE = BackPressure()
