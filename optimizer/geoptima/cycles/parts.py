"""Groups of equipment that several cycles are built from. `flow` is in kg/s, so it turns kJ/kg into kW."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import components as price
from geoptima.costs import equipment as estevez
from geoptima.physics.cycle import Performance


@dataclass(frozen=True)
class Duty:
    """What sizes equipment besides the cycle: the generator's rating over its design output, and H2S in mg/kg."""

    rating: Value
    h2s: Value


def intake(per_kg: Performance, flow: Value, duty: Duty) -> dict[str, Value]:
    """Separators and lines for whatever steam arrives, and cleaning of whatever gas is vented."""
    separators = price.separator(flow * per_kg.steam_volume, per_kg.flash_pressure)
    return {
        "Separators": separators + price.separator(flow * per_kg.second_steam_volume, per_kg.second_flash_pressure),
        "Steam lines": sum(map(price.steam_lines, (flow * per_kg.steam_volume, flow * per_kg.second_steam_volume))),
        "H2S abatement": price.h2s_abatement(flow * per_kg.vented_share * duty.h2s * 1e-6),
    }


def steam_set(per_kg: Performance, flow: Value, duty: Duty, casing: float = 1.0) -> dict[str, Value]:
    """A condensing turbine with its generator, condenser and gas removal."""
    kw = flow * per_kg.steam_power
    return {
        "Steam turbine": price.steam_turbine(kw, flow * per_kg.steam_exhaust_volume) * casing,
        "Steam generator": price.steam_generator(kw * duty.rating),
        "Steam condenser": price.surface_condenser(flow * per_kg.steam_condenser_ua / price.U_STEAM),
        "Gas compressors": price.gas_compressors(flow * per_kg.gas_removal),
    }


def organic_loop(per_kg: Performance, flow: Value, duty: Duty) -> dict[str, Value]:
    """All that the working fluid passes through, but for an air cooler."""
    kw, pressure = flow * per_kg.orc_power, per_kg.orc_pressure
    hot_side = np.maximum(pressure, per_kg.flash_pressure)
    return {
        "ORC turbines": price.orc_turbine(kw, flow * per_kg.exhaust_volume, per_kg.orc_stages),
        "ORC generators": price.orc_generator(kw * duty.rating),
        "Preheaters": price.exchanger(flow * per_kg.preheater_ua / price.U_ORGANIC, hot_side),
        "Evaporators": price.exchanger(flow * per_kg.evaporator_ua / price.U_ORGANIC, hot_side, kettle=True),
        "Steam-heated evaporators": price.steam_heater(flow * per_kg.steam_heater_ua / price.U_ORGANIC, hot_side),
        "Recuperator": price.exchanger(flow * per_kg.recuperator_ua / price.U_RECUPERATOR, pressure),
        "ORC condenser": price.exchanger(flow * per_kg.orc_condenser_ua / price.U_ORGANIC, 0.0),
        "Feed pumps": price.pump(flow * per_kg.feed_pumps, stainless=False),
    }


def cooling(per_kg: Performance, flow: Value) -> dict[str, Value]:
    """An air cooler, or a wet tower with its pumps."""
    return {
        "Air cooler": price.air_cooler(flow * per_kg.air_cooler_ua),
        "Cooling tower": price.cooling_tower(flow * per_kg.tower_heat),
        "Cooling pumps": price.pump(flow * per_kg.cooling_pumps, stainless=True),
    }


def estevez_flash(per_kg: Performance, flow: Value, *, double: bool) -> dict[str, Value]:
    """A flash plant as Estévez lists it."""
    condenser = estevez.heat_exchanger(flow * per_kg.steam_condenser_ua / price.U_STEAM, 0)
    return {
        "Turbine": estevez.steam_turbine(flow * per_kg.gross / 1000, double_flash=double),
        "Condenser": condenser * estevez.STEAM_CONDENSER_FACTOR,
        "Gas compressor": estevez.compressor(flow * per_kg.gas_removal),
        "Separators": estevez.separator(flow) + estevez.separator(flow * per_kg.second_separator_flow),
    }
