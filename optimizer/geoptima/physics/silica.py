"""Silica: how much the reservoir dissolves, and how far its brine may cool before that comes out again."""

from functools import lru_cache

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import KELVIN, Fluid

_QUARTZ = (-1.334837e-7, 7.06584e-5, -3.62948e-3, 0.367242, 4.20594)
_MOST_MG_KG = 1600.0  # amorphous silica is never more soluble than about this


def quartz_mg_kg(temperature_c: Value) -> Value:
    """Silica of water in equilibrium with quartz, by GETEM's fit (Mines 2016)."""
    return np.polyval(_QUARTZ, temperature_c)


def saturation_temperature(silica_mg_kg: Value) -> Value:
    """Temperature in °C at which this much is saturated with amorphous silica (Fournier 1977)."""
    return 731 / (4.52 - np.log10(np.clip(silica_mg_kg, 1, _MOST_MG_KG))) - KELVIN


def load(water: Fluid, temperature_c: Value, excess_enthalpy: Value, silica: Value, saturation: Value) -> Value:
    """Silica in mg per kg of all that is produced, over the saturation allowed. Steam carries none."""
    if saturation is None:
        return 0.0
    liquid = np.clip(1 - excess_enthalpy / water.saturation(temperature_c).latent, 0, 1)
    return (quartz_mg_kg(temperature_c) if silica is None else silica) * liquid / saturation


def coldest_flash(water: Fluid, temperature_c: Value, excess_enthalpy: Value, load_mg_kg: Value, stages: int) -> Value:
    """The temperature at which flashing has concentrated the brine to the saturation allowed."""
    if not np.any(load_mg_kg):
        return 0.0
    given = np.broadcast_arrays(temperature_c, excess_enthalpy, load_mg_kg)
    if all(values.min() == values.max() for values in given):  # a search of one site asks again and again
        return np.full(given[0].shape, _of_one_site(water, *(float(values.flat[0]) for values in given), stages))
    return _bisected(water, temperature_c, excess_enthalpy, load_mg_kg, stages)


@lru_cache(maxsize=256)
def _of_one_site(water: Fluid, temperature_c: float, excess_enthalpy: float, load_mg_kg: float, stages: int) -> float:
    return float(_bisected(water, temperature_c, excess_enthalpy, load_mg_kg, stages))


def _bisected(water: Fluid, temperature_c: Value, excess_enthalpy: Value, load_mg_kg: Value, stages: int) -> Value:
    enthalpy = water.h_liquid(temperature_c) + excess_enthalpy
    low, high = np.zeros_like(load_mg_kg + enthalpy), temperature_c
    for _ in range(18):
        trial = (low + high) / 2
        last = water.saturation(trial)
        liquid = 1 - last.dryness(enthalpy)
        if stages == 2:  # two stages yield the most steam with the first about half way
            first = water.saturation((temperature_c + trial) / 2)
            liquid = np.minimum(liquid, (1 - first.dryness(enthalpy)) * (1 - last.dryness(first.h_liquid)))
        scales = saturation_temperature(load_mg_kg / np.maximum(liquid, 1e-9)) > trial
        low, high = np.where(scales, trial, low), np.where(scales, high, trial)
    return high
