"""Double flash: the first separator's brine flashes again, and that steam joins the turbine part way."""

import numpy as np

from geoptima.arrays import Value
from geoptima.costs.components import DUAL_ADMISSION
from geoptima.cycles import parts
from geoptima.cycles.base import COOLING_KNOBS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics.cooling import Sink
from geoptima.physics.cycle import Conditions, Knobs, Performance
from geoptima.physics.steam import SteamTrain


class DoubleFlash(Cycle):
    name, label, colour, symbol = "double_flash", "double flash", "#0072B2", "circle"
    unworkable = (
        "both flash pressures must lie below plant.max_inlet_pressure and what the wells hold, "
        "the second below the first, and above "
        "plant.min_flash_pressure and what silica and resource.min_injection_temperature allow"
    )
    off_design = (-10.124, 21.683, -10.559)
    knobs = ("flash_pressure", "second_flash_pressure", *COOLING_KNOBS)
    # The first flash's share of the way up from the second hardly depends on the second, so this converges.
    pressure_search = (("second_flash_pressure", 18), ("flash_pressure", 12), ("second_flash_pressure", 18))
    cost_models = (*Cycle.cost_models, "equipment")

    def solve(self, conditions: Conditions, variant: Variant, knobs: Knobs) -> Performance:
        water = fluid("water")
        train = SteamTrain(water, conditions, Sink(conditions, knobs, "steam"), stages=2)
        low = train.flash_at(conditions.second_flash_pressure, knobs["second_flash_pressure"])
        if conditions.flash_pressure is None:
            share = 0.2 + 0.6 * knobs["flash_pressure"]
            return train.run(np.minimum(low + share * (conditions.temperature - low), train.hottest), low)
        high = water.boiling_point(conditions.flash_pressure)
        return train.run(high, np.minimum(low, high) if conditions.second_flash_pressure is None else low)

    def equipment(self, per_kg: Performance, flow: Value, duty: parts.Duty) -> dict[str, Value]:
        steam = parts.steam_set(per_kg, flow, duty, DUAL_ADMISSION)
        return parts.intake(per_kg, flow, duty) | steam | parts.cooling(per_kg, flow)

    def estevez_equipment(self, per_kg: Performance, flow: Value) -> dict[str, Value]:
        return parts.estevez_flash(per_kg, flow, double=True)
