"""A weather file's records, summed up as the figures of one year."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs import humid_air
from geoptima.inputs.schema.weather import WeatherHours
from geoptima.inputs.tables.gaps import LONGEST_GAP_H, duration, fill_gaps
from geoptima.inputs.weather_formats import Records, read_records
from geoptima.physics.cooling import wet_bulb_at
from geoptima.physics.heat_load import binned

_YEAR_H = 8760
_LAG_H = 24  # a building's load follows the mean air temperature of about the last day
_MONTH_STARTS = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])
_VALID = {"temp_air": (-90, 65), "temp_dew": (-90, 50), "relative_humidity": (0, 110), "pressure": (310, 1200)}
"""In °C, % and mbar. Each format's code for a missing value, such as 99.9 or -9900, lies outside these."""


class Climate(NamedTuple):
    """The mean air and wet bulb in °C, the swing in K, the air of each load bin in °C, notes, and the hours."""

    air_c: float
    wet_bulb_c: float
    swing_k: float
    bins_c: tuple[float, ...]
    notes: tuple[str, ...]
    hours: WeatherHours


def read_climate(path: Path) -> Climate:
    """Read a weather file. The swing is that of the sine which has the standard deviation of the hourly air."""
    records = read_records(path)
    frame = records.frame[(records.frame.index.month != 2) | (records.frame.index.day != 29)]
    try:
        hours, count = _hours(frame.index)
        air = _column(frame, "temp_air")
        air_c, notes = fill_gaps(_hourly(air, hours, count), 1.0, "the air temperature", _date_of)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if count > _YEAR_H:
        notes.append(f"it covers {count // _YEAR_H} years, which were pooled into one mean year.")
    wet_bulb_c = _hourly(_wet_bulb(records._replace(frame=frame), air), hours, count)
    try:
        depression_k, more = fill_gaps(air_c - wet_bulb_c, 1.0, "the humidity", _date_of)
    except InputError:
        known = np.isfinite(wet_bulb_c)
        depression_k = np.where(known, air_c - wet_bulb_c, np.maximum(air_c - wet_bulb_at(air_c), 0))
        more = [f"it has no humidity for {duration((~known).sum())}, so the wet bulb there is that of 60 % humidity."]
    lagged_c = np.convolve(np.append(air_c[1 - _LAG_H :], air_c), np.full(_LAG_H, 1 / _LAG_H), mode="valid")
    bins_c = -binned(-lagged_c, np.ones(count))
    first_year = np.arange(_YEAR_H) + records.stamped_at_end
    hourly = (series.take(first_year, mode="wrap") for series in (air_c, air_c - depression_k))
    return Climate(
        round(float(air_c.mean()), 2),
        round(float((air_c - depression_k).mean()), 2),
        round(float(np.sqrt(2) * air_c.std()), 2),
        tuple(np.maximum.accumulate(bins_c).round(2).tolist()),
        tuple(f"{path}: {note}" for note in (*notes, *more)),
        WeatherHours(*hourly),
    )


def _hours(index: Any) -> tuple[Array, int]:
    """Return each record's hour in years of 365 days, and the number of hours in those years.

    A typical year takes each month from another year, so the years count only if the file is longer than one.
    """
    days = _MONTH_STARTS[index.month.to_numpy() - 1] + index.day.to_numpy() - 1
    of_year = 24 * days + index.hour.to_numpy()
    running = of_year + _YEAR_H * index.year.to_numpy().astype(np.int64)
    covered = len(np.unique(running))
    if covered <= _YEAR_H + LONGEST_GAP_H:
        return of_year, _YEAR_H
    count = round(covered / _YEAR_H) * _YEAR_H
    if abs(np.ptp(running) + 1 - count) > LONGEST_GAP_H:
        raise InputError(
            f"it has {duration(covered)} of records, so some seasons would count more than others; give one year, or "
            "several whole years in a row"
        )
    return (running - running.min() // _YEAR_H * _YEAR_H) % count, count


def _date_of(hour: int) -> str:
    moment = datetime(2001, 1, 1) + timedelta(hours=hour % _YEAR_H)
    return f"from {moment.day} {moment:%B}"


def _column(frame: Any, name: str) -> Array:
    """Return a column with NaN for each missing value."""
    values = frame[name].to_numpy(dtype=float) if name in frame else np.full(len(frame), np.nan)
    low, high = _VALID[name]
    return np.where((low <= values) & (values <= high), values, np.nan)


def _hourly(values: Array, hours: Array, count: int) -> Array:
    """Return the mean of each hour's records, or NaN if it has none."""
    known = np.isfinite(values)
    records = np.bincount(hours[known], minlength=count)
    return np.where(records, np.bincount(hours[known], values[known], count) / np.maximum(records, 1), np.nan)


def _wet_bulb(records: Records, air_c: Array) -> Array:
    """Return each record's wet bulb in °C, from its dew point or else its relative humidity, or NaN without either."""
    dew_c, percent, mbar = (_column(records.frame, name) for name in ("temp_dew", "relative_humidity", "pressure"))
    saturated_pa = humid_air.vapour_pressure_pa(air_c)
    vapour_pa = np.where(np.isnan(dew_c), saturated_pa * percent / 100, humid_air.vapour_pressure_pa(dew_c))
    standard_pa = humid_air.standard_pressure_pa(np.clip(records.elevation_m, -500, 6000))
    pressure_pa = np.where(np.isnan(mbar), standard_pa, 100 * mbar)
    found = humid_air.wet_bulb_c(air_c, np.minimum(vapour_pa, saturated_pa), pressure_pa)
    return np.where(np.isnan(vapour_pa + air_c), np.nan, found)
