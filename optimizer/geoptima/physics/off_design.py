"""What a plant that is already built makes of another resource or other weather, after GETEM."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import KELVIN, Fluid

SEASONS = np.cos(np.pi * (np.arange(4) + 0.5) / 4)
"""The year's temperatures about the mean, in units of the swing. Each stands for three months of a sine."""


def state(water: Fluid, temperature_c: Value, excess_enthalpy: Value) -> tuple[Value, Value]:
    """Enthalpy and entropy of reservoir fluid."""
    entropy = water.s_liquid(temperature_c) + excess_enthalpy / (temperature_c + KELVIN)
    return water.h_liquid(temperature_c) + excess_enthalpy, entropy


def exergy_of(water: Fluid, hot: tuple[Value, Value], ambient_c: Value) -> Value:
    """Most work in kJ/kg that fluid in this state can give."""
    enthalpy, entropy = state(water, ambient_c, 0.0)
    return np.maximum(hot[0] - (ambient_c + KELVIN) * hot[1] + ((ambient_c + KELVIN) * entropy - enthalpy), 1e-9)


def exergy(water: Fluid, temperature_c: Value, excess_enthalpy: Value, ambient_c: Value) -> Value:
    """That of reservoir fluid."""
    return exergy_of(water, state(water, temperature_c, excess_enthalpy), ambient_c)


def carnot(temperature_c: Value, ambient_c: Value) -> Value:
    """Carnot's efficiency."""
    return np.maximum(temperature_c - ambient_c, 1e-9) / (temperature_c + KELVIN)


def efficiency_kept(carnot_ratio: Value, coefficients: tuple[float, float, float]) -> Value:
    """Share of its second-law efficiency that a plant keeps: GETEM's parabola in Carnot's efficiency over the design's.

    GETEM applies it to the resource alone. We apply it to the weather too, or else a built plant would do better in
    summer than one designed for the summer. Better conditions are limited by the generator instead.
    """
    ratio = np.minimum(carnot_ratio, 1)
    return np.maximum(coefficients[0] + ratio * (coefficients[1] + ratio * coefficients[2]), 0)
