"""Yearly O&M of any cycle, built up as GETEM does (Mines 2016), in 2022 USD."""

from geoptima.arrays import Value

PLANT_MAINTENANCE = 0.018  # share of the installed plant's cost, each year
FIELD_MAINTENANCE = 0.015  # share of the cost of wells and gathering, each year
INSURANCE = 0.004
"""Share of the capital cost. Our assumption: GETEM's 0.75 % also holds property tax (`finance.property_tax`)."""

PUMP_LIFE_YEARS = 3.0
WATER_USD_PER_T = 0.925  # GEOPHIRES
_BURDEN, _LABOUR_INDEX = 1.8, 1.64


def labour(capacity_mw: Value) -> Value:
    """Return the cost of a plant's staff, in 2022 USD per year.

        operators = 0.25 P^0.525 × 8760 h × 20 USD/h
        day staff = P^0.65 × 2000 h × (0.15 × (24 + 24 + 17.5) + 0.075 × (40 + 30 + 12)) USD/h
        cost = (operators + day staff) × 1.8 × 1.64

    P is the capacity in MW. The day staff are three trades and three office roles. The factor 1.8 is the overhead on
    wages, and 1.64 is the labour index for 2022. Source: GETEM (Mines 2016), whose staffing of a binary plant we use
    for every cycle.
    """
    operators = 0.25 * capacity_mw**0.525 * 8760 * 20
    day_staff = capacity_mw**0.65 * 2000 * (0.15 * (24 + 24 + 17.5) + 0.075 * (40 + 30 + 12))
    return (operators + day_staff) * _BURDEN * _LABOUR_INDEX
