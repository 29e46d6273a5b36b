"""Dry steam: the wells' steam passes a demister and drives a condensing turbine."""

from dataclasses import replace
from typing import Any

from geoptima.arrays import Value
from geoptima.cycles import equipment
from geoptima.cycles.base import COOLING_SETTINGS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.single_flash import ENOUGH_FOR_EJECTORS, SingleFlash
from geoptima.physics.cooling import WetTower
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.steam import SteamTrain


class DrySteam(Cycle):
    """A single flash plant with no brine. Its turbine takes the steam at the highest pressure that the wells hold."""

    name, label, colour, symbol = "dry_steam", "dry steam", "#CC3311", "diamond"
    resource_types = ("vapour",)
    wrong_resource = "a dry steam plant needs a vapour field, and this field gives liquid (resource.type)"
    unworkable = (
        "the turbine's inlet pressure must lie below what the wells can deliver, yet above the least flash pressure "
        "(plant.min_flash_pressure)" + ENOUGH_FOR_EJECTORS
    )
    steam_sink = WetTower
    off_design_parabola = SingleFlash.off_design_parabola
    settings = COOLING_SETTINGS

    def solve(self, conditions: Conditions, variant: Variant, settings: Settings) -> Performance:
        # There is no brine to scale or to keep warm.
        steam = replace(conditions, silica_saturation=None, min_injection_temperature=0.0)
        train = SteamTrain(fluid("water"), steam, self.sink("steam", conditions, settings), stages=1)
        solved = train.run(train.flash_at(conditions.flash_pressure, 1.0))
        return replace(solved, injection_temperature=solved.steam_condensing_temperature)

    def hardware(
        self, conditions: Conditions, variant: Variant, settings: Settings, per_kg: Performance
    ) -> dict[str, Any]:
        return super().hardware(conditions, variant, settings, per_kg) | {"flash_pressure": per_kg.flash_pressure}

    def equipment(self, per_kg: Performance, flow_kg_s: Value, duty: equipment.Duty) -> dict[str, Value]:
        return (
            equipment.intake(per_kg, flow_kg_s, duty)
            | equipment.steam_set(per_kg, flow_kg_s, duty)
            | equipment.cooling(per_kg, flow_kg_s)
        )


CYCLE = DrySteam()
