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
RATED_DECLINE = 0.05  # of well productivity, per year, in Sanyal's base case
RATED_COOLING = 0.005  # per year (GETEM)

_ROCK_KJ_M3_K = 2700.0
_SECONDS_PER_YEAR = 365.25 * 86400


def power_density(temperature_c: Value) -> Value:
    """Return the net power that a field sustains per unit of area, in MW/km².

        density = 1.10 exp(0.00856 T)

    T is the reservoir's temperature in °C. The curve is fitted by us to all 108 fields of Wilmarth, Stimac and
    Ganefianto (2021). A third of those fields are below half of it, or above double.
    """
    return 1.10 * np.exp(0.00856 * temperature_c)


def usual_output(water: Fluid, temperature_c: Value, excess_enthalpy: Value) -> Value:
    """Return a typical plant's net output in kJ per kg produced, which converts a field's size in MW to a flow.

        output = η × exergy of the reservoir fluid, with the surroundings at 15 °C

    `temperature_c` is the reservoir's, and `excess_enthalpy` is the fluid's enthalpy above saturated liquid, in kJ/kg.
    From 175 °C up, η is 0.4, as in the USGS volume method (Williams, Reed and Mariner 2008). It falls linearly to 0.05
    at 80 °C, which is our assumption and follows the plants of our own model.
    """
    share = np.interp(temperature_c, (80, 175), (0.05, 0.4))
    return share * exergy(water, temperature_c, excess_enthalpy, REFERENCE_C)


def recoverable_flow(volume_km3: Value, recovery: Value, temperature_c: Value, heat_kj_kg: Value) -> Value:
    """Return the flow in kg/s that produces a reservoir's recoverable heat in 30 years.

        flow = R ρc V (T − 15) / (Δh × 30 years)

    V is the volume, given in km³, T its temperature in °C, and ρc is 2,700 kJ/m³/K. R is `recovery`, the fraction of
    the stored heat that reaches the wells. Δh is `heat_kj_kg`, the produced fluid's enthalpy above water at 15 °C.
    Source: the USGS volume method (Williams, Reed and Mariner 2008).
    """
    stored_kj = _ROCK_KJ_M3_K * volume_km3 * 1e9 * (temperature_c - REFERENCE_C)
    return recovery * stored_kj / (heat_kj_kg * RATED_YEARS * _SECONDS_PER_YEAR)


def turnover(load: Value, recovery: Value) -> Value:
    """Return the fraction of a field's accessible heat that is drawn per year, at its initial temperature.

        turnover = load × max(0.005, recovery / 30)

    `load` is the flow over the field's rated flow, and `recovery` is the fraction of the stored heat that the rated
    flow produces in 30 years. The 0.005 is GETEM's yearly cooling rate. Scaling it by the load is our assumption, as is
    the second term, which keeps the accessible heat within the stored heat.
    """
    return load * np.maximum(RATED_COOLING, recovery / RATED_YEARS)


def tank_cooling(temperature_c: Value, turnover_per_year: Value, years: Value) -> Value:
    """Return how far a reservoir has cooled after some years of production, in K.

        ΔT = (T − 15) × (1 − exp(−turnover × years))

    T is the initial temperature in °C, and `turnover` gives the rate per year. The model is our assumption: a
    well-mixed tank that water at 15 °C refills, with no heat from outside.
    """
    return (temperature_c - REFERENCE_C) * -np.expm1(-turnover_per_year * years)
