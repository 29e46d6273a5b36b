"""Yearly O&M of any cycle, built up as GETEM does (Mines 2016), in 2022 USD."""

from geoptima.arrays import Value

PLANT_MAINTENANCE = 0.018
FIELD_MAINTENANCE = 0.015
INSURANCE = 0.004
"""Share of the capital cost. Our assumption: GETEM's 0.75 % also holds property tax (`finance.property_tax`)."""

PUMP_LIFE_YEARS = 3.0
WATER_USD_PER_T = 0.925  # GEOPHIRES
_BURDEN, _LABOUR_INDEX = 1.8, 1.64


def labour(capacity_mw: Value) -> Value:
    """Operators round the clock, three trades and three office roles, at GETEM's staffing of a binary plant."""
    operators = 0.25 * capacity_mw**0.525 * 8760 * 20
    by_day = capacity_mw**0.65 * 2000 * (0.15 * (24 + 24 + 17.5) + 0.075 * (40 + 30 + 12))
    return (operators + by_day) * _BURDEN * _LABOUR_INDEX
