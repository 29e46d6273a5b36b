"""ORC: all the produced fluid heats an organic loop. Any steam condenses first and dilutes the brine again."""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import equipment as estevez
from geoptima.costs.components import U_ORGANIC
from geoptima.cycles import parts
from geoptima.cycles.base import COOLING_KNOBS, ORC_KNOBS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics import gas, silica
from geoptima.physics.cooling import Sink
from geoptima.physics.cycle import Conditions, Knobs, Performance
from geoptima.physics.rankine import Source, rankine

_WORKING_FLUID_GRAVITY = 0.6  # Estévez prices pumps by volume


class Orc(Cycle):
    name, label, colour, symbol = "orc", "ORC", "#009E73", "square"
    fields = ("liquid", "vapour", "egs")
    unworkable = (
        "the fluid is too cool for this plant.orc_fluid, orc_type, orc_pressure and orc_superheat, or that pressure "
        "is too near the critical one or beyond 1.8 times it"
    )
    steam_turbine, orc = False, True
    off_design = (-10.466, 22.422, -10.956)
    knobs = (*ORC_KNOBS, *COOLING_KNOBS)
    pressure_search = (("orc_pressure", 18),)
    cost_models = (*Cycle.cost_models, "equipment")

    def solve(self, conditions: Conditions, variant: Variant, knobs: Knobs) -> Performance:
        c, water = conditions, fluid("water")
        inlet_c, produced = c.inlet_temperature, water.h_liquid(c.temperature) + c.excess_enthalpy
        if c.flash_pressure is not None:
            inlet_c = np.minimum(inlet_c, water.boiling_point(c.flash_pressure))
        inlet = water.saturation(inlet_c)
        steam = np.clip(inlet.dryness(produced), 0, 1)
        vented = gas.vented_share(c.gas_content, c.gas_pressure * (inlet_c >= c.temperature))
        lost, lost_enthalpy = gas.vent_steam(water, vented * c.gas_content, inlet_c)
        enthalpy = (produced - lost * lost_enthalpy) / (1 - lost)
        load = silica.load(water, c.temperature, c.excess_enthalpy, c.silica, c.silica_saturation)
        scaling_c = silica.saturation_temperature(load / (1 - lost))
        source = Source(
            1 - lost,
            enthalpy,
            np.minimum(inlet_c, water.liquid_temperature(enthalpy)),
            np.maximum(c.min_injection_temperature, scaling_c),
        )
        sink = Sink(c, knobs, "orc")
        return replace(
            rankine(water, fluid(variant.fluid), variant.supercritical, source, sink, c, knobs),
            silica_temperature=scaling_c,
            vented_share=vented,
            vented_steam=lost,
            flash_temperature=inlet_c,
            flash_pressure=inlet.pressure,
            steam_volume=steam / inlet.vapour_density,
        )

    def equipment(self, per_kg: Performance, flow: Value, duty: parts.Duty) -> dict[str, Value]:
        return parts.intake(per_kg, flow, duty) | parts.organic_loop(per_kg, flow, duty) | parts.cooling(per_kg, flow)

    def estevez_equipment(self, per_kg: Performance, flow: Value) -> dict[str, Value]:
        area, pressure = flow / U_ORGANIC, per_kg.orc_pressure
        return {
            "Turbine": estevez.orc_turbine(flow * per_kg.gross / 1000),
            "Condenser": estevez.heat_exchanger(area * per_kg.orc_condenser_ua, 0),
            "Preheater": estevez.heat_exchanger(area * per_kg.preheater_ua, pressure),
            "Evaporator": estevez.heat_exchanger(
                area * (per_kg.evaporator_ua + per_kg.steam_heater_ua), pressure, kettle=True
            ),
            "Recuperator": estevez.heat_exchanger(area * per_kg.recuperator_ua, pressure),
            "Feed pumps": estevez.pump(flow * per_kg.orc_flow / _WORKING_FLUID_GRAVITY, flow * per_kg.feed_pumps),
        }
