"""Exploration, wells, gathering and the power line (Estévez, Tables 2 and 5), in 2010 USD."""

import numpy as np

from geoptima.arrays import Value

YEAR = 2010
EXPLORATION_PER_KW = 173.0
CONFIRMATION_PER_KW = 173.0
GATHERING_PER_KW = 279.0
TRANSMISSION_PER_KM = 840_000.0
DRILLING_PER_MW = 0.504e6
LEARNING = 15.07e6  # USD for the extra wells that an unknown field takes (eq. 1)

_DEPTHS_M = (210, 600, 1310, 1770, 2550, 3350)
_WELL_COSTS = (0.33e6, 1.54e6, 2.57e6, 3.21e6, 4.08e6, 4.54e6)
DEEPEST_M = _DEPTHS_M[-1]


def well_cost(depth_m: Value) -> Value:
    """Return the cost of one well of a depth in m, in 2010 USD.

    The cost is interpolated linearly between the mean depths and costs of the classes in Estévez's Table 2 (Central
    America and the Azores, 1997 to 2000). A well shallower than 210 m costs as much as one of 210 m. Beyond 3,350 m,
    cost = 4.54e6 × depth / 3350, which is our assumption.
    """
    return np.interp(depth_m, _DEPTHS_M, _WELL_COSTS) * np.maximum(depth_m / DEEPEST_M, 1)
