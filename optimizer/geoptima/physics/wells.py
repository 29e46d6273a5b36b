"""The well field, after Sanyal. Yearly arrays have one row per year and one column per design.

Functions that take `maths` also build Pyomo expressions, given `pyomo.environ`.
"""

from typing import Any

import numpy as np

from geoptima.arrays import Array, Value, whole


def initial_wells(flowing: Value, reserve: Value, standby: Value) -> Value:
    """Return the number of production wells at start-up, which covers both stand-by wells and a reserve.

        wells = ceil(max(n + standby, (1 + reserve) n))

    n is `flowing`, the plant's demand over one well's initial output, and `reserve` is a fraction. Source: our reading
    of Sanyal's text, which gives every row of his Table 1.
    """
    return whole(wells_with_spares(flowing, reserve, standby))


def wells_with_spares(flowing: Value, reserve: Value, standby: Value) -> Value:
    """Return `initial_wells` before it is rounded up."""
    return np.maximum(flowing + standby, (1 + reserve) * flowing)


def pumped_share(temperature_c: Value, self_flow_c: Value) -> Value:
    """Return the fraction of a flashing well's lift that a pump must supply.

        share = (self_flow_c − temperature_c) / 30, clipped to 0 to 1

    Both temperatures are in °C. This is our assumption: boiling in the well takes over from the pump across the 30 K
    below the temperature at which the well flows by itself.
    """
    return np.clip((self_flow_c - temperature_c) / 30, 0, 1)


def scaled_decline(decline: Value, rate: Value, reference_rate: Value, maths: Any = np) -> Value:
    """Return the initial harmonic decline per year of a field's wells, at another production rate.

        D' = D × (W' / W) × ln W' / ln W

    D is `decline`, per year, at W = `reference_rate`, and W' is `rate`. Both rates are in MW or both in kg/s. The
    result depends on that unit, and is negative for a rate below 1. Source: Sanyal, eq. 5.
    """
    return decline * rate / reference_rate * maths.log(rate) / maths.log(reference_rate)


def decline_in_year(decline: Value, year: Value) -> Value:
    """Return the harmonic decline rate per year after t years: D / (1 + D t), for an initial rate D (Sanyal, eq. 4)."""
    return decline / (1 + decline * year)


def wells_needed(flowing: Value, reserve: Value, decline: Value, years: Array) -> Array:
    """Return the number of wells, not rounded, that carry the demand and the reserve in the middle of each year.

        wells = (1 + reserve) n (1 + D (t − ½))

    n is `flowing`, the plant's demand over one well's initial output, and `reserve` is a fraction. D is the initial
    decline per year, and t is `years`, counted from 1. The whole reservoir declines, so a new well gives no more than
    an old one. Source: the harmonic decline of Sanyal, eq. 3.
    """
    start = (1 + reserve) * flowing
    needed = (years - 0.5) * (start * decline)
    needed += start
    return np.asarray(needed)


def wear_rate(age_years: Value, mean_life_years: Value) -> Value:
    """Return the share of a field's wells that wear out and are replaced per year, at some age of the field.

        rate = min(3 t² / (1.12 L)³, 1 / L)

    The first term is the hazard of a Weibull life of shape 3 and mean L, and the second is the rate at which wells of
    mixed ages are replaced. The shape is our assumption.
    """
    return np.minimum(3 * age_years**2 / (1.12 * mean_life_years) ** 3, 1 / mean_life_years)


def wells_by_rule(needed: Array, initial: Value, last_year: Array, per_year: Value | None) -> Array:
    """Return the number of production wells in service, with one row per year and one column per design.

        wells[t] = min(max(ceil(needed[t]), initial), wells[t − 1] + per_year), from wells[0] = initial

    `needed` comes from `wells_needed`, and never falls. Make-up drilling stops after `last_year`, and the count then
    stays level, as in Sanyal's model. `per_year` is the most wells that a year can drill, or None for no limit.
    """
    wells = np.asarray(whole(needed))
    np.maximum(wells, initial, out=wells)
    if per_year is not None:
        allowance = per_year * np.arange(1.0, len(wells) + 1)[:, None]
        wells = np.minimum(np.minimum.accumulate(wells - allowance, axis=0), initial) + allowance
    at_last_year = wells[last_year.astype(np.intp) - 1, np.arange(wells.shape[1])]
    return np.asarray(np.minimum(wells, np.where(last_year > 0, at_last_year, initial), out=wells))
