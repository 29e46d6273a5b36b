"""A field of finite size: what it sustains, and how it cools.

Its rated flow is what it can give for 30 years. Heat is counted above 15 °C, with no credit for warm injection, as in
the USGS volume method (Williams, Reed and Mariner 2008).
"""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import Fluid
from geoptima.physics.off_design import exergy

REFERENCE_C = 15.0
RATED_YEARS = 30.0
ASSUMED_MW = 50.0  # Sanyal's base case
RATED_DECLINE = 0.05  # the same
RATED_COOLING = 0.005  # GETEM

_ROCK_KJ_M3_K = 2700.0
_SECONDS_PER_YEAR = 365.25 * 86400


def power_density(temperature_c: Value) -> Value:
    """Net MW per km². Fitted: log-linear, to all 108 fields of Wilmarth, Stimac and Ganefianto (2021)."""
    return 1.10 * np.exp(0.00856 * temperature_c)


def usual_output(water: Fluid, temperature_c: Value, excess_enthalpy: Value) -> Value:
    """Net kJ/kg of a usual plant, whatever its cycle, which turns a field's MW into its flow.

    That is 40 % of the exergy, as the USGS takes it. Below 175 °C it falls as that of our own plants does.
    """
    share = np.interp(temperature_c, (80, 175), (0.05, 0.4))
    return share * exergy(water, temperature_c, excess_enthalpy, REFERENCE_C)


def recoverable_flow(volume_km3: Value, recovery: Value, temperature_c: Value, heat_kj_kg: Value) -> Value:
    """The kg/s that bring the recoverable share of a volume's heat to the surface in the rated years."""
    stored = _ROCK_KJ_M3_K * volume_km3 * 1e9 * (temperature_c - REFERENCE_C)
    return recovery * stored / (heat_kj_kg * RATED_YEARS * _SECONDS_PER_YEAR)


def turnover(load: Value, recovery: Value) -> Value:
    """Share of the heat within reach that is drawn in a year at the first temperature.

    At the rated flow it is GETEM's cooling rate, or more if that would put more heat within reach than is stored.
    """
    return load * np.maximum(RATED_COOLING, recovery / RATED_YEARS)


def tank_cooling(temperature_c: Value, turnover_per_year: Value, years: Value) -> Value:
    """Fall in K of a well-mixed tank that cold water refills: the lumped model with no heat from outside."""
    return (temperature_c - REFERENCE_C) * -np.expm1(-turnover_per_year * years)
