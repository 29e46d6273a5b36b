"""How a power plant's brine heats a network's water: first the spent brine, then flow that bypasses the turbine."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Value

_TINY_MW = 1e-12


def reachable_share(brine_c: Value, supply_c: Value, return_c: Value, approach_k: Value) -> Value:
    """Return the share of a network's load that brine of some temperature can meet, however much of it there is.

        share = (T_brine − approach − T_return) / (T_supply − T_return), from 0 to 1

    In a counterflow exchanger the network's water leaves at most `approach_k` below the brine's inlet.
    """
    return np.clip((brine_c - approach_k - return_c) / np.maximum(supply_c - return_c, 1e-9), 0, 1)


@dataclass(frozen=True)
class HeatSources:
    """What the wells' flow can give a network. Each heat is in MW, as if all the flow went that way."""

    spent_mw: Value  # from the plant's outlet down to the coldest that the spent brine may get
    bypass_mw: Value  # from the wellhead down to the coldest that bypassed fluid may get
    hot_bypass_mw: Value  # the part of that above the spent brine's temperature
    spent_reach: Value  # the `reachable_share` of the spent brine
    bypass_reach: Value
    most_bypass: Value  # as a share of the flow


@dataclass(frozen=True)
class HeatSupply:
    """The MW that a network gets from each source, and the share of the flow that bypasses the turbine."""

    spent_mw: Value
    bypass_mw: Value
    bypass_share: Value


def supply_heat(sources: HeatSources, load_mw: Value, capacity_mw: Value) -> HeatSupply:
    """Return the most heat Q, up to the exchangers' capacity, and the least bypassed share b that gives it.

        Q ≤ bypass_reach × load                        the water gets no hotter than the wells allow
        Q ≤ (1 − b) × spent + b × bypass               each kg goes one way or the other
        Q ≤ spent_reach × load + b × hot_bypass        what spent brine is too cool for comes from hotter fluid

    These are the heat balances above each stream's inlet temperature, which is where a pinch can lie.
    """
    wanted_mw, preheat_mw = np.minimum(sources.bypass_reach * load_mw, capacity_mw), sources.spent_reach * load_mw
    gain_mw = np.maximum(sources.bypass_mw - sources.spent_mw, 0)
    most = sources.most_bypass * (gain_mw > _TINY_MW)
    by_amount_mw, by_temperature_mw = sources.spent_mw + most * gain_mw, preheat_mw + most * sources.hot_bypass_mw
    heat_mw = np.minimum(wanted_mw, np.minimum(by_amount_mw, by_temperature_mw))
    for_amount = (heat_mw - sources.spent_mw) / np.maximum(gain_mw, _TINY_MW)
    for_temperature = (heat_mw - preheat_mw) / np.maximum(sources.hot_bypass_mw, _TINY_MW)
    share = np.clip(np.maximum(for_amount, for_temperature), 0, most)
    spent_mw = np.minimum(heat_mw, np.minimum(preheat_mw, (1 - share) * sources.spent_mw))
    return HeatSupply(spent_mw, heat_mw - spent_mw, share)
