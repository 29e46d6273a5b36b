"""Dry steam: the wells' steam passes a demister and drives a condensing turbine."""

from dataclasses import replace

from geoptima.arrays import Value
from geoptima.cycles import parts
from geoptima.cycles.base import COOLING_KNOBS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.single_flash import SingleFlash
from geoptima.physics.cooling import Sink
from geoptima.physics.cycle import Conditions, Knobs, Performance
from geoptima.physics.steam import SteamTrain


class DrySteam(Cycle):
    name, label, colour, symbol = "dry_steam", "dry steam", "#CC3311", "diamond"
    fields = ("vapour",)
    wrong_field = "dry steam needs a field of resource.type: vapour, and this one gives liquid"
    unworkable = "the turbine's inlet must lie below what the wells hold, and above plant.min_flash_pressure"
    off_design = SingleFlash.off_design
    knobs = COOLING_KNOBS

    def solve(self, conditions: Conditions, variant: Variant, knobs: Knobs) -> Performance:
        # There is no brine to scale or to keep warm.
        steam = replace(conditions, silica_saturation=None, min_injection_temperature=0.0)
        train = SteamTrain(fluid("water"), steam, Sink(conditions, knobs, "steam"), stages=1)
        solved = train.run(train.flash_at(conditions.flash_pressure, 1.0))
        return replace(solved, injection_temperature=solved.steam_condensing_temperature)

    def equipment(self, per_kg: Performance, flow: Value, duty: parts.Duty) -> dict[str, Value]:
        return parts.intake(per_kg, flow, duty) | parts.steam_set(per_kg, flow, duty) | parts.cooling(per_kg, flow)
