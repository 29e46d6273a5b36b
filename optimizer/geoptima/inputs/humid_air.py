"""The wet-bulb temperature of the air in a weather file. Temperatures are in °C, and pressures in Pa."""

import numpy as np

from geoptima.arrays import Array

_WATER_PER_AIR = 0.621945  # the ratio of their molar masses
_DEEPEST_DEPRESSION_K = 50.0
_HALVINGS = 20


def vapour_pressure_pa(temperature_c: Array) -> Array:
    """Return the saturation pressure over liquid water, by Magnus's formula. Weather records use it below 0 °C too."""
    return np.asarray(610.94 * np.exp(17.625 * temperature_c / (temperature_c + 243.04)))


def standard_pressure_pa(elevation_m: float) -> float:
    """Return the pressure of the standard atmosphere."""
    return float(101_325 * (1 - 2.25577e-5 * elevation_m) ** 5.2559)


def wet_bulb_c(air_c: Array, vapour_pa: Array, pressure_pa: Array) -> Array:
    """Return the temperature at which evaporating water saturates the air, by bisection of that heat balance.

    The water is taken to stay liquid below 0 °C, as that of a cooling tower does.
    """

    def water_per_kg(partial_pa: Array) -> Array:
        return np.asarray(_WATER_PER_AIR * partial_pa / (pressure_pa - partial_pa))

    water = water_per_kg(vapour_pa)
    low, high = air_c - _DEEPEST_DEPRESSION_K, air_c
    for _ in range(_HALVINGS):
        trial = (low + high) / 2
        evaporation_kj = (water_per_kg(vapour_pressure_pa(trial)) - water) * (2501 - 2.326 * trial)
        too_warm = evaporation_kj > (1.006 + 1.86 * water) * (air_c - trial)
        low, high = np.where(too_warm, low, trial), np.where(too_warm, trial, high)
    return np.asarray((low + high) / 2)
