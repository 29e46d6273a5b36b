"""Single flash: one separator feeds a condensing turbine, and its brine is injected."""

from geoptima.arrays import Value
from geoptima.cycles import parts
from geoptima.cycles.base import COOLING_KNOBS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics.cooling import Sink
from geoptima.physics.cycle import Conditions, Knobs, Performance
from geoptima.physics.steam import SteamTrain


class SingleFlash(Cycle):
    name, label, colour, symbol = "single_flash", "single flash", "#E69F00", "triangle-up"
    unworkable = (
        "the flash pressure must lie below plant.max_inlet_pressure and what the wells hold, "
        "and above plant.min_flash_pressure and what silica "
        "and resource.min_injection_temperature allow"
    )
    off_design = (-9.07044, 20.13903, -10.06859)
    knobs = ("flash_pressure", *COOLING_KNOBS)
    pressure_search = (("flash_pressure", 18),)
    cost_models = (*Cycle.cost_models, "equipment", "statistical")

    def solve(self, conditions: Conditions, variant: Variant, knobs: Knobs) -> Performance:
        train = SteamTrain(fluid("water"), conditions, Sink(conditions, knobs, "steam"), stages=1)
        return train.run(train.flash_at(conditions.flash_pressure, knobs["flash_pressure"]))

    def equipment(self, per_kg: Performance, flow: Value, duty: parts.Duty) -> dict[str, Value]:
        return parts.intake(per_kg, flow, duty) | parts.steam_set(per_kg, flow, duty) | parts.cooling(per_kg, flow)

    def estevez_equipment(self, per_kg: Performance, flow: Value) -> dict[str, Value]:
        return parts.estevez_flash(per_kg, flow, double=False)
