"""Double flash: the first separator's brine flashes again, and that steam joins the turbine part way."""

import numpy as np

from geoptima.arrays import Value
from geoptima.costs.components import DUAL_ADMISSION
from geoptima.cycles import equipment
from geoptima.cycles.base import COOLING_SETTINGS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.single_flash import ENOUGH_FOR_EJECTORS, PRESSURE_LIMITS
from geoptima.physics.cooling import WetTower
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.steam import SteamTrain


class DoubleFlash(Cycle):
    """The steam is x1 + (1 − x1) x2 kg per kg produced, where x1 and x2 are the two flashes' shares of steam.

    The first flash lies 20 to 80 % of the way in temperature from the second up to the reservoir.
    """

    name, label, colour, symbol = "double_flash", "double flash", "#0072B2", "circle"
    unworkable = (
        f"the second flash pressure must lie below the first, and both must lie {PRESSURE_LIMITS}{ENOUGH_FOR_EJECTORS}"
    )
    steam_sink = WetTower
    off_design_parabola = (-10.124, 21.683, -10.559)
    settings = ("flash_pressure", "second_flash_pressure", *COOLING_SETTINGS)
    # The first flash's share of the way up from the second hardly depends on the second, so this converges.
    pressure_search = (("second_flash_pressure", 18), ("flash_pressure", 12), ("second_flash_pressure", 18))
    cost_models = (*Cycle.cost_models, "equipment")

    def solve(self, conditions: Conditions, variant: Variant, settings: Settings) -> Performance:
        water = fluid("water")
        train = SteamTrain(water, conditions, self.sink("steam", conditions, settings), stages=2)
        low = train.flash_at(conditions.second_flash_pressure, settings["second_flash_pressure"])
        if conditions.flash_pressure is None:
            share = 0.2 + 0.6 * settings["flash_pressure"]
            return train.run(np.minimum(low + share * (conditions.temperature - low), train.hottest), low)
        high = water.boiling_point(conditions.flash_pressure)
        return train.run(high, np.minimum(low, high) if conditions.second_flash_pressure is None else low)

    def equipment(self, per_kg: Performance, flow_kg_s: Value, duty: equipment.Duty) -> dict[str, Value]:
        steam = equipment.steam_set(per_kg, flow_kg_s, duty, DUAL_ADMISSION)
        return equipment.intake(per_kg, flow_kg_s, duty) | steam | equipment.cooling(per_kg, flow_kg_s)

    def estevez_equipment(self, per_kg: Performance, flow_kg_s: Value) -> dict[str, Value]:
        return equipment.estevez_flash(per_kg, flow_kg_s, double=True)


CYCLE = DoubleFlash()
