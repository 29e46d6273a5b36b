"""What a plant that is already built makes of another resource or of other weather, after GETEM (Mines 2016)."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import KELVIN, Fluid

SEASONS = np.cos(np.pi * (np.arange(4) + 0.5) / 4)
"""The year's temperatures about the mean, in units of the swing. Each stands for three months of a sine."""


@dataclass(frozen=True)
class FluidState:
    """Reservoir fluid, with its enthalpy in kJ/kg and its entropy in kJ/kg/K."""

    temperature_c: Value
    enthalpy: Value
    entropy: Value


def fluid_state(water: Fluid, temperature_c: Value, excess_enthalpy: Value) -> FluidState:
    """Return the state of fluid that has Δh kJ/kg more than the saturated liquid: h = h_l + Δh, s = s_l + Δh / T."""
    saturated = water.saturation(temperature_c)
    if not np.any(excess_enthalpy):
        return FluidState(temperature_c, saturated.h_liquid, saturated.s_liquid)
    entropy = saturated.s_liquid + excess_enthalpy / (temperature_c + KELVIN)
    return FluidState(temperature_c, saturated.h_liquid + excess_enthalpy, entropy)


def exergy_of(water: Fluid, fluid: FluidState, ambient_c: Value) -> Value:
    """Return the most work in kJ/kg that the fluid can give: h − h0 − T0 (s − s0), where 0 is liquid at ambient."""
    dead, ambient_k = water.saturation(ambient_c), ambient_c + KELVIN
    return np.maximum(fluid.enthalpy - ambient_k * fluid.entropy + (ambient_k * dead.s_liquid - dead.h_liquid), 1e-9)


def exergy(water: Fluid, temperature_c: Value, excess_enthalpy: Value, ambient_c: Value) -> Value:
    """Return the exergy in kJ/kg of reservoir fluid that has `excess_enthalpy` kJ/kg more than the saturated liquid."""
    return exergy_of(water, fluid_state(water, temperature_c, excess_enthalpy), ambient_c)


def carnot(temperature_c: Value, ambient_c: Value) -> Value:
    """Return Carnot's efficiency, (T − T0) / T."""
    return np.maximum(temperature_c - ambient_c, 1e-9) / (temperature_c + KELVIN)


def efficiency_kept(carnot_ratio: Value, coefficients: tuple[float, float, float]) -> Value:
    """Return the share of its second-law efficiency that a plant keeps: GETEM's parabola a + b r + c r².

    r is Carnot's efficiency over the design's. GETEM applies the parabola to the resource alone. We apply it to the
    weather too, or else a built plant would do better in summer than one designed for the summer. r is held to at
    most 1, and better conditions are limited by the generator instead.
    """
    ratio = np.minimum(carnot_ratio, 1)
    return np.maximum(coefficients[0] + ratio * (coefficients[1] + ratio * coefficients[2]), 0)
