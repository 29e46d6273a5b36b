"""NREL's 2025 baseline well costs (Akindipe and Witter 2025), with the coefficients that GEOPHIRES gives for them."""

import numpy as np

from geoptima.arrays import Value

YEAR = 2022
"""Our assumption: the curves' price year is not stated with them."""

PREMIUM_FROM_C = 200.0
RANGE_M = (500.0, 7000.0)
LARGE_M, SMALL_M = 0.311, 0.216  # holes of 12.25 and 8.5 in

LATERAL_PER_M = 1300.0  # USD per m of lateral (GEOPHIRES)
STIMULATION_PER_FRACTURE = 58_000.0
"""USD per fracture and well. Fitted: Cape Station's 4.65 MUSD a well, over fractures 18 m apart along 1,450 m."""

CURVES = {
    "nrel_2025": ((0.248458, 935.899, 626_587), LARGE_M),
    "nrel_2025_small": ((0.258496, 357.967, 738_532), SMALL_M),
    "nrel_2025_deviated": ((0.217333, 1362.93, 301_066), LARGE_M),
    "nrel_2025_deviated_small": ((0.240624, 646.162, 503_625), SMALL_M),
}
"""For each curve, the coefficients (a, b, c) of `well_cost`, and the diameter of the hole in m."""


def well_cost(curve: str, depth_m: Value) -> Value:
    """Return the cost of one completed well, in USD that we assume to be of 2022.

        cost = a z² + b z + c

    z is the depth in m, and `curve` names the coefficients in `CURVES`. The curves cover 500 to 7,000 m: a shallower
    well costs as much as one of 500 m, and a deeper one is extrapolated. Source: Akindipe and Witter (2025), with the
    coefficients of GEOPHIRES 3.10.
    """
    return np.polyval(CURVES[curve][0], np.maximum(depth_m, RANGE_M[0]))


def heat_factor(rock_c: Value, premium: Value) -> Value:
    """Return the factor by which hot rock raises the cost of drilling and stimulating an EGS well.

        factor = (1 + premium)^((T − 200) / 10)

    T is the rock's temperature in °C, clipped to 200 to 400 °C, and `premium` is the fractional rise for each 10 K.
    This is our assumption: tools for steering and fracturing cost more, and wear out sooner, in hotter rock.
    """
    return (1 + premium) ** (np.clip(rock_c - PREMIUM_FROM_C, 0, 200) / 10)


def depth_factor(depth_m: Value) -> Value:
    """Return the cost of laterals and stimulation at a depth z in m, relative to Cape Station's 2,700 m.

        factor = (1 + z / 2700) / 2

    This is our assumption: half of that cost is proportional to depth, for the time spent on trips and for the pressure
    that opens the rock.
    """
    return (1 + depth_m / 2700) / 2
