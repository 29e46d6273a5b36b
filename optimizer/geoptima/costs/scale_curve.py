"""Sanyal's economy of scale (eqs. 1–2, with capacity in MW), in 2003 USD, for 5 to 150 MW.

Given `pyomo.environ` as `maths`, the functions build Pyomo expressions.
"""

from typing import Any

import numpy as np

from geoptima.arrays import Value

YEAR = 2003
RANGE_MW = (5.0, 150.0)
BASE_CASE_MW = 50.0
BASE_AVAILABILITY = 0.9
WELL_COST = 2e6


def capital_per_kw(capacity_mw: Value, maths: Any = np) -> Value:
    """Return a project's unit capital cost, in 2003 USD/kW.

        cost = 2500 exp(−0.003 (P − 5))

    P is the capacity, from 5 to 150 MW. The cost covers exploration, the initial wells, gathering and the plant, but no
    transmission line. Source: Sanyal, eq. 1, which misprints the unit of P as kW.
    """
    return 2500 * maths.exp(-0.003 * (capacity_mw - 5))


def om_per_mwh(capacity_mw: Value, maths: Any = np) -> Value:
    """Return a project's unit O&M cost at full output, in 2003 USD/MWh.

        cost = 20 exp(−0.0025 (P − 5))

    P is the capacity, from 5 to 150 MW. The cost leaves out make-up wells. Source: Sanyal, eq. 2, which misprints the
    unit of P as kW.
    """
    return 20 * maths.exp(-0.0025 * (capacity_mw - 5))
