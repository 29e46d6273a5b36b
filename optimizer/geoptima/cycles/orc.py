"""ORC: all the produced fluid heats an organic loop. Any steam condenses first and dilutes the brine again."""

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import equipment as estevez
from geoptima.costs.components import U_ORGANIC
from geoptima.cycles import equipment
from geoptima.cycles.base import COOLING_SETTINGS, ORC_SETTINGS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics import gas, silica
from geoptima.physics.cooling import AirCooler
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.rankine import Source, rankine
from geoptima.records import replace

_WORKING_FLUID_GRAVITY = 0.6  # Estévez prices pumps by volume


class Orc(Cycle):
    """A binary plant. Gas that the loop cannot keep dissolved is vented with some steam, and the rest heats `rankine`.

    The brine may cool to the higher of `resource.min_injection_temperature` and the temperature at which silica scales.
    """

    name, label, colour, symbol = "orc", "ORC", "#009E73", "square"
    resource_types = ("liquid", "vapour", "egs")
    unworkable = (
        "the resource is too cool for the ORC's settings, or the turbine pressure is too near the working fluid's "
        "critical pressure or over 1.8 times it (plant.orc_fluid, orc_type, orc_pressure, orc_superheat)"
    )
    orc_sink = AirCooler
    off_design_parabola = (-10.466, 22.422, -10.956)
    settings = (*ORC_SETTINGS, *COOLING_SETTINGS)
    pressure_search = (("orc_pressure", 18),)
    cost_models = (*Cycle.cost_models, "equipment")

    def solve(self, conditions: Conditions, variant: Variant, settings: Settings) -> Performance:
        water = fluid("water")
        inlet_c, produced = (
            conditions.inlet_temperature,
            water.h_liquid(conditions.temperature) + conditions.excess_enthalpy,
        )
        if conditions.flash_pressure is not None:
            inlet_c = np.minimum(inlet_c, water.boiling_point(conditions.flash_pressure))
        inlet = water.saturation(inlet_c)
        steam = np.clip(inlet.dryness(produced), 0, 1)
        vented = gas.vented_share(conditions.gas_content, conditions.gas_pressure * (inlet_c >= conditions.temperature))
        lost, lost_enthalpy = gas.vent_steam(water, vented * conditions.gas_content, inlet_c)
        enthalpy = (produced - lost * lost_enthalpy) / (1 - lost)
        load = silica.load(
            water, conditions.temperature, conditions.excess_enthalpy, conditions.silica, conditions.silica_saturation
        )
        scaling_c = silica.saturation_temperature(load / (1 - lost))
        source = Source(
            1 - lost,
            enthalpy,
            np.minimum(inlet_c, water.liquid_temperature(enthalpy)),
            np.maximum(conditions.min_injection_temperature, scaling_c),
        )
        sink = self.sink("orc", conditions, settings)
        return replace(
            rankine(water, variant.fluid, variant.supercritical, source, sink, conditions, settings),
            silica_temperature=scaling_c,
            vented_share=vented,
            vented_steam=lost,
            flash_temperature=inlet_c,
            flash_pressure=inlet.pressure,
            steam_volume=steam / inlet.vapour_density,
        )

    def equipment(self, per_kg: Performance, flow_kg_s: Value, duty: equipment.Duty) -> dict[str, Value]:
        return (
            equipment.intake(per_kg, flow_kg_s, duty)
            | equipment.organic_loop(per_kg, flow_kg_s, duty)
            | equipment.cooling(per_kg, flow_kg_s)
        )

    def estevez_equipment(self, per_kg: Performance, flow_kg_s: Value) -> dict[str, Value]:
        area, pressure = flow_kg_s / U_ORGANIC, per_kg.orc_pressure
        return {
            "Turbine": estevez.orc_turbine(flow_kg_s * per_kg.gross / 1000),
            "Condenser": estevez.heat_exchanger(area * per_kg.orc_condenser_ua, 0),
            "Preheater": estevez.heat_exchanger(area * per_kg.preheater_ua, pressure),
            "Evaporator": estevez.heat_exchanger(
                area * (per_kg.evaporator_ua + per_kg.steam_heater_ua), pressure, kettle=True
            ),
            "Recuperator": estevez.heat_exchanger(area * per_kg.recuperator_ua, pressure),
            "Feed pumps": estevez.pump(
                flow_kg_s * per_kg.orc_flow / _WORKING_FLUID_GRAVITY, flow_kg_s * per_kg.feed_pumps
            ),
        }


CYCLE = Orc()
