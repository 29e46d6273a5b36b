"""The grid of conditions on which cycles are tuned.

Tuning a cycle takes thousands of solves, and solving it takes one. So a site borrows its settings from the nearest
node of this grid, where they are tuned once and kept on disk, and is then solved exactly at its own conditions.
Settings are relative to the range that the conditions allow, which is why they carry over.
"""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles.base import Cycle
from geoptima.cycles.equipment import Duty
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.tuning.optimize_cycle import Node
from geoptima.physics.cycle import Conditions

_STEP_K, _LEAST_WEATHER_STEP_K = 5.0, 2.5
_FINER_STEPS_K = {140.0: 1.25, 190.0: 2.5}  # below these °C, where the best working fluid changes quickly
_STEAM_SHARE_RATIO, _GAS_RATIO, _H2S_RATIO, _SILICA_RATIO = 1.1, 1.3, 2.0, 1.02  # between one node and the next


def nearest_node(cycle: Cycle, conditions: Conditions, duty: Duty, tuning: str) -> Node:
    """Return the node of each row. What differs among real sites is rounded, and the plant's own inputs are exact."""
    water, temperature_c, inlet_c = fluid("water"), conditions.temperature, conditions.hottest_inlet
    step_k = np.select([temperature_c < top for top in _FINER_STEPS_K], list(_FINER_STEPS_K.values()), _STEP_K)
    if conditions.flash_pressure is None:  # otherwise the inlet is that pressure, and must not fall below it
        temperature_c = _to_step(temperature_c, step_k)
        is_liquid = inlet_c >= conditions.temperature
        inlet_c = np.where(is_liquid, temperature_c, np.minimum(_to_step(inlet_c, step_k), temperature_c))
    steam_share = conditions.excess_enthalpy / water.saturation(conditions.temperature).latent
    # Wet fluid is rounded by its share of steam, and superheated steam by its excess over 1.
    steam_share = np.where(
        steam_share < 1 - 1e-9,
        np.minimum(_to_ratio(steam_share, _STEAM_SHARE_RATIO), 1),
        1 + _to_step(steam_share - 1, 0.01),
    )
    node = replace(
        conditions,
        temperature=temperature_c,
        hottest_inlet=inlet_c,
        excess_enthalpy=steam_share * water.saturation(temperature_c).latent,
        ambient=_to_step(conditions.ambient, np.maximum(step_k, _LEAST_WEATHER_STEP_K)),
        air_above_ambient=_to_step(conditions.air_above_ambient, step_k),
        gas_pressure=np.round(conditions.gas_pressure),
        gas_content=_to_ratio(conditions.gas_content, _GAS_RATIO),
        silica=None if conditions.silica is None else _to_ratio(conditions.silica, _SILICA_RATIO),
    )
    return Node(cycle, node, replace(duty, h2s=_to_ratio(duty.h2s, _H2S_RATIO)), tuning)


def _to_step(value: Value, step: Value) -> Value:
    return np.round(value / step) * step


def _to_ratio(value: Value, ratio: float) -> Value:
    """Round to the nearest whole power of `ratio`. Zero stays zero."""
    powers = np.round(np.log(np.maximum(value, 1e-12)) / np.log(ratio))
    return np.where(value > 0, np.exp(powers * np.log(ratio)), 0.0)
