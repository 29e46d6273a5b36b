"""NREL's 2025 baseline well costs (Akindipe and Witter 2025), with the coefficients that GEOPHIRES gives for them."""

import numpy as np

from geoptima.arrays import Value

YEAR = 2022
"""Our assumption: the curves' price year is not stated with them."""

RANGE_M = (500.0, 7000.0)
LARGE_M, SMALL_M = 0.311, 0.216  # holes of 12.25 and 8.5 in

LATERAL_PER_M = 1300.0  # GEOPHIRES
STIMULATION_PER_FRACTURE = 58_000.0
"""For each well. Fitted: Cape Station's 4.65 MUSD a well, over fractures 18 m apart along 1,450 m."""

CURVES = {
    "nrel_2025": ((0.248458, 935.899, 626_587), LARGE_M),
    "nrel_2025_small": ((0.258496, 357.967, 738_532), SMALL_M),
    "nrel_2025_deviated": ((0.217333, 1362.93, 301_066), LARGE_M),
    "nrel_2025_deviated_small": ((0.240624, 646.162, 503_625), SMALL_M),
}
"""A parabola in depth, and the hole that it buys."""


def well_cost(curve: str, depth_m: Value) -> Value:
    """One completed well. A shallower one than the curve covers costs as much as its shallowest."""
    return np.polyval(CURVES[curve][0], np.maximum(depth_m, RANGE_M[0]))


def heat_factor(rock_c: Value, premium: Value) -> Value:
    """Our assumption: tools for steering and for fracturing cost more, and last less, the hotter above 200 °C."""
    return (1 + premium) ** (np.clip(rock_c - 200, 0, 200) / 10)


def depth_factor(depth_m: Value) -> Value:
    """Our assumption: half of what laterals and stimulation cost at Cape Station's 2,700 m goes with the depth.

    That half is the time spent on trips, and the pressure that opens the rock.
    """
    return (1 + depth_m / 2700) / 2
