"""Flash with ORC: a single flash plant whose separated brine heats an organic loop."""

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles import equipment
from geoptima.cycles.base import COOLING_SETTINGS, ORC_SETTINGS, Cycle, Variant
from geoptima.cycles.double_flash import DoubleFlash
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.single_flash import ENOUGH_FOR_EJECTORS
from geoptima.physics.cooling import AirCooler, WetTower
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.rankine import Source, rankine
from geoptima.physics.steam import SteamTrain
from geoptima.records import replace

LEAST_ORC_SHARE, MOST_ORC_SHARE = 0.1, 1 / 3
"""The bottoming unit's share of the gross output. Outside these, the plant would really be another cycle."""

_OF_THE_WHOLE = ("slack", "injection_temperature")


class FlashOrc(Cycle):
    """The separator's brine, 1 − x kg per kg produced, is the heat source of `rankine`. The two plants' results add.

    Where the brine could give more than `MOST_ORC_SHARE`, the loop is built smaller and the brine leaves warmer.
    """

    name, label, colour, symbol = "flash_orc", "flash + ORC", "#AA3377", "star"
    unworkable = (
        "no flash pressure leaves the ORC a tenth of the output, since the brine may not be cooled below its silica "
        "limit or the least injection temperature (resource.min_injection_temperature)"
    ) + ENOUGH_FOR_EJECTORS
    steam_sink, orc_sink = WetTower, AirCooler
    off_design_parabola = DoubleFlash.off_design_parabola
    settings = ("flash_pressure", *ORC_SETTINGS, *COOLING_SETTINGS)

    def solve(self, conditions: Conditions, variant: Variant, settings: Settings) -> Performance:
        water = fluid("water")
        train, sink = (
            SteamTrain(water, conditions, self.sink("steam", conditions, settings), stages=1),
            self.sink("orc", conditions, settings),
        )
        top = train.run(train.flash_at(conditions.flash_pressure, settings["flash_pressure"]))
        coldest = np.maximum(conditions.min_injection_temperature, top.silica_temperature)
        brine = Source(1 - top.steam, water.h_liquid(top.flash_temperature), top.flash_temperature, coldest)
        most_kj_kg = top.gross * (MOST_ORC_SHARE / (1 - MOST_ORC_SHARE))
        bottom = rankine(water, variant.fluid, variant.supercritical, brine, sink, conditions, settings, most_kj_kg)
        both = {name: value + getattr(top, name) for name, value in vars(bottom).items() if name not in _OF_THE_WHOLE}
        share = bottom.gross / np.maximum(top.gross + bottom.gross, 1e-9)
        room = share - LEAST_ORC_SHARE
        return replace(bottom, **both, slack=np.minimum(np.minimum(top.slack, bottom.slack), room))

    def equipment(self, per_kg: Performance, flow_kg_s: Value, duty: equipment.Duty) -> dict[str, Value]:
        machines = equipment.steam_set(per_kg, flow_kg_s, duty) | equipment.organic_loop(per_kg, flow_kg_s, duty)
        return equipment.intake(per_kg, flow_kg_s, duty) | machines | equipment.cooling(per_kg, flow_kg_s)


CYCLE = FlashOrc()
