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
    """Return the pressure in bar, above the water's vapour pressure, that keeps CO2 dissolved.

        p = H × w × 18.015 / 44.01

    This is Henry's law for a dilute solution. w is `gas_content`, in kg of gas per kg of fluid. A constant H of
    5,800 bar per mole fraction is our assumption.
    """
    return gas_content * (_MOLAR_MASS_RATIO * _HENRY_BAR)


def vented_share(gas_content: Value, held_bar: Value) -> Value:
    """Return the fraction of the gas that leaves solution in a pressurized brine loop, by Henry's law.

        share = 1 − held_bar / partial_pressure(gas_content), clipped to 0 to 1

    `held_bar` is the loop's pressure above the vapour pressure, and `gas_content` is in kg of gas per kg of fluid.
    """
    return np.clip(1 - held_bar / np.maximum(partial_pressure(gas_content), 1e-9), 0, 1)


def vent_steam(water: Fluid, vented_gas: Value, inlet_c: Value) -> tuple[Value, Value]:
    """Return the mass of steam that leaves with gas vented from a heat exchanger, and its enthalpy in kJ/kg.

        steam = vented_gas × (18.015 / 44.01) × p_v / (p − p_v)

    The steam is in the unit of `vented_gas`, such as kg per kg produced. The gas is saturated with vapour (Dalton's
    law). p is the saturation pressure at `inlet_c`, in °C, and at least 1 atmosphere. p_v is that after a gas cooler,
    which by our assumption cools the gas by 25 K.
    """
    cooled = water.saturation(np.maximum(inlet_c - _VENT_COOLING_K, 1))
    total_bar = np.maximum(water.pressure(inlet_c), ATMOSPHERE_BAR)
    steam_moles_per_gas = cooled.pressure / (total_bar - cooled.pressure)
    return vented_gas * _MOLAR_MASS_RATIO * steam_moles_per_gas, cooled.h_vapour


def removal_work(water: Fluid, gas_content: Value, condensing_c: Value, approach_k: Value) -> Value:
    """Return the work to compress CO2 from a condenser to the atmosphere, in kJ per kg of produced fluid.

        work = w (n₁ + n₂) × R T (r^k − 1) / (k η)
        r = √max(1.013 / p₁, 1),  k = 1 − 1 / 1.3,  n_i = p_i / (p_i − p_v)

    This is ideal-gas compression in two intercooled stages of pressure ratio r. w is `gas_content` in kg/kg, and R is
    the gas constant of CO2. The stages draw at p₁, the saturation pressure in bar at `condensing_c`, and at p₂ = r p₁.
    Each takes n_i moles of gas and vapour per mole of gas, for the vapour pressure p_v at their inlet temperature T.

    Our assumptions are that η is 0.75, and that T (in kelvin) is below the condensing temperature by 5 K, or by
    `approach_k` if that is less.
    """
    cooled_c = condensing_c - np.minimum(_GAS_SUBCOOLING_K, approach_k)
    suction_bar, vapour_bar = water.pressure(condensing_c), water.pressure(cooled_c)
    stage_ratio = np.sqrt(np.maximum(ATMOSPHERE_BAR / suction_bar, 1))
    moles_per_gas = sum(bar / (bar - vapour_bar) for bar in (suction_bar, suction_bar * stage_ratio))
    exponent = 1 - 1 / _HEAT_CAPACITY_RATIO
    relative_rise = stage_ratio**exponent - 1
    stage_kj_kg = _CO2_GAS_CONSTANT * (cooled_c + KELVIN) * relative_rise / (exponent * _COMPRESSOR_EFFICIENCY)
    return gas_content * moles_per_gas * stage_kj_kg
