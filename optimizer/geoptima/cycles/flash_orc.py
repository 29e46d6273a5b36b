"""Flash with ORC: a single flash plant whose separated brine heats an organic loop."""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles import parts
from geoptima.cycles.base import COOLING_KNOBS, ORC_KNOBS, Cycle, Variant
from geoptima.cycles.double_flash import DoubleFlash
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics.cooling import Sink
from geoptima.physics.cycle import Conditions, Knobs, Performance
from geoptima.physics.rankine import Source, rankine
from geoptima.physics.steam import SteamTrain

ORC_SHARE = (0.1, 1 / 3)
"""Of the gross output, for a bottoming unit. Outside it, the plant would be another cycle under this one's name."""

_OF_THE_WHOLE = ("slack", "injection_temperature")


class FlashOrc(Cycle):
    name, label, colour, symbol = "flash_orc", "flash + ORC", "#AA3377", "star"
    unworkable = (
        "no flash pressure leaves the ORC between a tenth and a third of the output, once silica "
        "and resource.min_injection_temperature are respected"
    )
    orc = True
    off_design = DoubleFlash.off_design
    knobs = ("flash_pressure", *ORC_KNOBS, *COOLING_KNOBS)

    def solve(self, conditions: Conditions, variant: Variant, knobs: Knobs) -> Performance:
        c, water = conditions, fluid("water")
        train, sink = SteamTrain(water, c, Sink(c, knobs, "steam"), stages=1), Sink(c, knobs, "orc")
        top = train.run(train.flash_at(c.flash_pressure, knobs["flash_pressure"]))
        coldest = np.maximum(c.min_injection_temperature, top.silica_temperature)
        brine = Source(1 - top.steam, water.h_liquid(top.flash_temperature), top.flash_temperature, coldest)
        bottom = rankine(water, fluid(variant.fluid), variant.supercritical, brine, sink, c, knobs)
        both = {name: value + getattr(top, name) for name, value in vars(bottom).items() if name not in _OF_THE_WHOLE}
        share = bottom.gross / np.maximum(top.gross + bottom.gross, 1e-9)
        room = np.minimum(share - ORC_SHARE[0], ORC_SHARE[1] - share)
        return replace(bottom, **both, slack=np.minimum(np.minimum(top.slack, bottom.slack), room))

    def equipment(self, per_kg: Performance, flow: Value, duty: parts.Duty) -> dict[str, Value]:
        machines = parts.steam_set(per_kg, flow, duty) | parts.organic_loop(per_kg, flow, duty)
        return parts.intake(per_kg, flow, duty) | machines | parts.cooling(per_kg, flow)
