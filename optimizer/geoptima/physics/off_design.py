"""What a plant that is already built makes of another resource or other weather, after GETEM."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import KELVIN, Fluid

SEASONS = np.cos(np.pi * (np.arange(6) + 0.5) / 6)
"""The months' temperatures about the mean, in units of the swing. Each stands for two months of a sine."""


def exergy(water: Fluid, temperature_c: Value, excess_enthalpy: Value, ambient_c: Value) -> Value:
    """Most work in kJ/kg that reservoir fluid can give."""
    hot, dead = water.saturation(temperature_c), water.saturation(ambient_c)
    entropy = hot.s_liquid + excess_enthalpy / (temperature_c + KELVIN) - dead.s_liquid
    return np.maximum(hot.h_liquid + excess_enthalpy - dead.h_liquid - (ambient_c + KELVIN) * entropy, 1e-9)


def carnot(temperature_c: Value, ambient_c: Value) -> Value:
    """Carnot's efficiency."""
    return np.maximum(temperature_c - ambient_c, 1e-9) / (temperature_c + KELVIN)


def efficiency_kept(carnot_ratio: Value, coefficients: tuple[float, float, float]) -> Value:
    """Share of its second-law efficiency that a plant keeps: GETEM's parabola in Carnot's efficiency over the design's.

    GETEM applies it to the resource alone. We apply it to the weather too, or else a built plant would do better in
    summer than one designed for the summer. Better conditions are limited by the generator instead.
    """
    return np.clip(np.polyval(coefficients[::-1], np.minimum(carnot_ratio, 1)), 0, 1)
