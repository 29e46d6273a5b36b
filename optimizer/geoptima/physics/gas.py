"""Non-condensable gas, taken as CO2: what it takes to hold it in solution, to vent it, or to pump it out."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import KELVIN, Fluid

ATMOSPHERE_BAR = 1.013
_MOLAR_MASS_RATIO = 18.015 / 44.01
_HENRY_BAR = 5800.0  # per mole fraction; within about 15 % from 100 to 220 °C
_CO2_GAS_CONSTANT = 0.1889  # kJ/kg/K
_HEAT_CAPACITY_RATIO = 1.3
_COMPRESSOR_EFFICIENCY = 0.75
_GAS_SUBCOOLING_K = 5.0
_VENT_COOLING_K = 25.0  # our assumption


def partial_pressure(gas_content: Value) -> Value:
    """Pressure in bar, above the vapour pressure, that keeps this share of gas dissolved (Henry's law)."""
    return gas_content * (_MOLAR_MASS_RATIO * _HENRY_BAR)


def vented_share(gas_content: Value, held_bar: Value) -> Value:
    """Share of the gas that a loop which holds `held_bar` above the vapour pressure cannot keep dissolved."""
    return np.clip(1 - held_bar / np.maximum(partial_pressure(gas_content), 1e-9), 0, 1)


def vent_steam(water: Fluid, vented_gas: Value, inlet_c: Value) -> tuple[Value, Value]:
    """The steam that leaves with gas vented from a heat exchanger, after a gas cooler: its kg and its kJ/kg."""
    cooled = water.saturation(np.maximum(inlet_c - _VENT_COOLING_K, 1))
    moles = cooled.pressure / (np.maximum(water.pressure(inlet_c), ATMOSPHERE_BAR) - cooled.pressure)
    return vented_gas * _MOLAR_MASS_RATIO * moles, cooled.h_vapour


def removal_work(water: Fluid, gas_content: Value, condensing_c: Value, approach_k: Value) -> Value:
    """Work to compress the gas, saturated with vapour, from the condenser to the air in two cooled stages."""
    cooled = condensing_c - np.minimum(_GAS_SUBCOOLING_K, approach_k)
    suction, vapour = water.pressure(condensing_c), water.pressure(cooled)
    ratio = np.sqrt(np.maximum(ATMOSPHERE_BAR / suction, 1))
    moles = sum(pressure / (pressure - vapour) for pressure in (suction, suction * ratio))
    power = 1 - 1 / _HEAT_CAPACITY_RATIO
    per_stage = _CO2_GAS_CONSTANT * (cooled + KELVIN) * (ratio**power - 1) / (power * _COMPRESSOR_EFFICIENCY)
    return gas_content * moles * per_stage
