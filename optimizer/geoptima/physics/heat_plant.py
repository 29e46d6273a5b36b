"""A heating plant: brine passes a heat exchanger and then a heat pump. Units: MW, MW/K and °C."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.physics.fluids import KELVIN

LEAST_LIFT_K = 10.0
"""A compressor needs some lift to work at all, so a smaller one counts as this. It is our assumption."""

_LEAST_COP = 1.01
_ROUNDS = 4  # the COP and the temperatures that it rests on then agree to about 0.1 %
_TINY = 1e-12


@dataclass(frozen=True)
class HeatPlant:
    """The plant and its network.

    `brine_mw_k` is the wells' full flow times its specific heat, and `coldest_c` is the least that the brine may be
    cooled to. The heat pump gives at most `heat_pump_mw`, at no more than `heat_pump_max_c`, and its COP is
    `lorenz_share` of the ideal.
    """

    brine_mw_k: Value
    coldest_c: Value
    supply_c: Value
    return_c: Value
    approach_k: Value
    heat_pump_mw: Value
    heat_pump_max_c: Value
    lorenz_share: Value


@dataclass(frozen=True)
class Dispatch:
    """The MW that the exchanger and the heat pump give, the heat pump's electricity, and the share of flow drawn."""

    direct_mw: Array
    heat_pump_mw: Array
    electricity_mw: Array
    flow_share: Array

    @property
    def from_brine_mw(self) -> Array:
        """The heat that the brine gives up."""
        return np.asarray(self.direct_mw + self.heat_pump_mw - self.electricity_mw)


def log_mean_kelvin(one_c: Value, other_c: Value) -> Value:
    """Return the logarithmic mean in kelvin of two temperatures in °C: (T₁ − T₂) / ln(T₁ / T₂)."""
    difference_k = np.maximum(np.abs(one_c - other_c), 1e-6)
    return difference_k / np.log1p(difference_k / (np.minimum(one_c, other_c) + KELVIN))


def lorenz_cop(sink_k: Value, source_k: Value) -> Value:
    """Return an ideal heat pump's COP between two log-mean temperatures in kelvin: T_sink / (T_sink − T_source)."""
    return sink_k / np.maximum(sink_k - source_k, LEAST_LIFT_K)


def dispatch(plant: HeatPlant, brine_c: Value, load_mw: Value) -> Dispatch:
    """Return how brine at `brine_c` serves a load. A boiler must give what is left of the load.

    The network's return water is warmed in the exchanger, then in the heat pump, and then in the boiler. In the
    exchanger, the brine is at least `approach_k` warmer than the water at both ends. The heat pump then cools that
    brine further. The wells give the least flow that lets both deliver all that they can.
    """
    water_mw_k = np.maximum(load_mw, _TINY) / (plant.supply_c - plant.return_c)
    direct_drop_k = np.maximum(brine_c - np.maximum(plant.return_c + plant.approach_k, plant.coldest_c), 0)
    direct_rise_k = np.maximum(np.minimum(plant.supply_c, brine_c - plant.approach_k) - plant.return_c, 0)
    direct_mw = np.minimum(plant.brine_mw_k * direct_drop_k, water_mw_k * direct_rise_k)
    direct_brine_mw_k = direct_mw / np.maximum(direct_drop_k, _TINY)
    if not np.any(plant.heat_pump_mw):
        nothing = np.zeros_like(direct_mw)
        return Dispatch(direct_mw, nothing, nothing, direct_brine_mw_k / plant.brine_mw_k)

    preheated_c = plant.return_c + direct_mw / water_mw_k
    room_k = np.maximum(np.minimum(plant.supply_c, plant.heat_pump_max_c) - preheated_c, 0)
    wanted_mw = np.minimum(plant.heat_pump_mw, water_mw_k * room_k)
    full_drop_k = np.maximum(brine_c - plant.coldest_c, 0)
    left_in_brine_mw = np.maximum(plant.brine_mw_k * full_drop_k - direct_mw, 0)

    def running_at(cop: Value) -> tuple[Array, Array, Array]:
        """Return the heat pump's output, the heat that it takes from the brine, and the brine's flow in MW/K."""
        source_mw = np.minimum(wanted_mw * (1 - 1 / cop), left_in_brine_mw)
        brine_mw_k = np.maximum(direct_brine_mw_k, (direct_mw + source_mw) / np.maximum(full_drop_k, _TINY))
        return source_mw / (1 - 1 / cop), source_mw, np.maximum(brine_mw_k, _TINY)

    output_mw, source_mw, brine_mw_k = running_at(5.0)
    for _ in range(_ROUNDS):
        sink_k = log_mean_kelvin(preheated_c, preheated_c + output_mw / water_mw_k)
        source_k = log_mean_kelvin(brine_c - direct_mw / brine_mw_k, brine_c - (direct_mw + source_mw) / brine_mw_k)
        cop = np.maximum(plant.lorenz_share * lorenz_cop(sink_k, source_k), _LEAST_COP)
        output_mw, source_mw, brine_mw_k = running_at(cop)
    direct_mw = np.broadcast_to(direct_mw, output_mw.shape)
    return Dispatch(direct_mw, output_mw, output_mw - source_mw, brine_mw_k / plant.brine_mw_k)
