"""A heat network's load over a year, as a few bins from the peak down."""

from statistics import NormalDist

import numpy as np

from geoptima.arrays import Array, Value

HOURS = 8760.0
BINS = 24
BIN_HOURS = np.array([1.0, HOURS / BINS - 1, *[HOURS / BINS] * (BINS - 1)])
"""The hours of each bin. The peak hour has a bin of its own, so that the true peak is kept."""

HEATING_LIMIT_C = 18.3
"""The air temperature below which buildings are heated, as in GEOPHIRES."""

DAILY_SCATTER_K = 3.5
"""The standard deviation of a day's mean air temperature about its season's. It is our assumption."""

_COLDEST_DAY = 2.5  # standard deviations below the coldest season
_SEASONS = np.cos(np.pi * (np.arange(24) + 0.5) / 24)
_DAYS = np.array([NormalDist().inv_cdf((at + 0.5) / 10) for at in range(10)])


def binned(values: Array, hours: Array) -> Array:
    """Return the mean of some values in each of `BIN_HOURS`, from the greatest down. The sum over the year is kept.

    Each value holds for its `hours`, which are stretched to add up to 8,760.
    """
    order = np.argsort(values)[::-1]
    durations = hours[order] * HOURS / hours.sum()
    elapsed, summed = (np.append(0, np.cumsum(steps)) for steps in (durations, values[order] * durations))
    return np.asarray(np.diff(np.interp(np.append(0, np.cumsum(BIN_HOURS)), elapsed, summed)) / BIN_HOURS)


def mean_of_bins(by_bin: Value) -> Array:
    """Return the mean over the year of values that have a row for each load bin."""
    return np.asarray((by_bin * BIN_HOURS[:, None]).sum(axis=0) / HOURS)


def usual_air_c(mean_c: Value, swing_k: Value) -> Array:
    """Return the air temperature in each bin (rows), coldest first, for climates (columns) that have no weather file.

    The seasons are a sine of amplitude `swing_k`, and days scatter normally about it by `DAILY_SCATTER_K`.
    """
    swings, own = np.unique(swing_k, return_inverse=True)
    days = (_SEASONS[:, None, None] * swings + _DAYS[:, None] * DAILY_SCATTER_K).reshape(-1, len(swings))
    bins = np.sort(days, axis=0).reshape(BINS, -1, len(swings)).mean(axis=1)
    coldest = -swings - _COLDEST_DAY * DAILY_SCATTER_K
    return np.asarray(np.vstack([coldest, bins])[:, np.ravel(own)] + mean_c)


def shape_from_air(air_c: Array, base_share: Value) -> Array:
    """Return each bin's load over the year's mean load, from the air temperature in each bin (rows).

    `base_share` of the yearly heat is drawn evenly, as for hot water and losses. The rest follows the degrees below
    `HEATING_LIMIT_C`. In a climate that is never that cold, all of it is drawn evenly.
    """
    degrees = np.maximum(HEATING_LIMIT_C - air_c, 0)
    mean_degrees = mean_of_bins(degrees)
    # With little heating in the whole year, a few cold hours must not be given all of the heat.
    heating_share = (1 - base_share) * np.minimum(mean_degrees, 1)
    return np.asarray(1 - heating_share + heating_share * degrees / np.maximum(mean_degrees, 1e-9))
