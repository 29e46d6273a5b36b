"""A table's rows laid out as the steps of whole years, with none missing and none repeated."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.tables.gaps import duration, fill_gaps
from geoptima.inputs.tables.table import Table
from geoptima.inputs.tables.times import Times

_YEAR_H = 8766.0
_SLACK_H = 48.0  # by which a table may miss a whole year, as 52 weeks do
_SHORTEST_MONTH_H = 28 * 24
_MOST_STEPS = 1_000_000
_CLOCK_CHANGE_MONTHS, _CLOCK_CHANGE_HOURS = (3, 4, 9, 10, 11), (23, 0, 1, 2, 3, 4)


class Steps(NamedTuple):
    """A value for each step in order of time, and each step's length in hours."""

    values: Array
    hours: Array

    @property
    def years(self) -> int:
        """The number of years that the steps cover."""
        return round(self.hours.sum() / _YEAR_H)


def whole_years(table: Table, rows: list[int], times: Times, values: Array) -> Steps:
    """Return the rows' values as steps. A value is NaN if its cell is empty."""
    order = np.argsort(times.hours, kind="stable")
    minutes, numbers = np.round(times.hours[order] * 60), np.array(table.numbers)[rows][order]
    lengths, counts = np.unique(np.diff(np.unique(minutes)), return_counts=True)
    if not len(lengths):
        raise InputError("it has only one point in time; give a row for each hour, day or month of a year")
    step_min = lengths[counts.argmax()]
    if step_min >= _SHORTEST_MONTH_H * 60:
        return _months(minutes / 60, values[order], numbers)
    slots, rest = np.divmod(minutes - minutes[0], step_min)
    if rest.any():
        raise InputError(
            f"most rows are {duration(step_min / 60)} apart, but row {numbers[rest.astype(bool).argmax()]} is out of "
            "step with them; give all rows the same step"
        )
    slots, step_h = slots.astype(int), step_min / 60
    _refuse_part_of_year((slots[-1] + 1) * step_h, max(step_h, _SLACK_H), numbers)
    if slots[-1] > _MOST_STEPS:
        raise InputError(f"it spans more than {_MOST_STEPS:,} steps; give hourly means, or fewer years")
    series = np.full(slots[-1] + 1, np.nan)
    repeats = np.flatnonzero(np.diff(slots) == 0) + 1
    series[np.delete(slots, repeats)] = np.delete(values[order], repeats)
    if len(repeats):
        starts_h = minutes[0] / 60 + step_h * np.arange(len(series))
        skipped = np.flatnonzero(np.isnan(series) & _clocks_may_change(starts_h))
        is_clock_change = times.dated and step_h <= 1 and _clocks_may_change(starts_h[slots[repeats]]).all()
        if not is_clock_change or len(repeats) > min(len(skipped), round(len(series) * step_h / _YEAR_H) / step_h):
            raise _repeated(numbers, repeats[0])
        series[skipped[: len(repeats)]] = values[order][repeats]  # the order of the steps does not count
        table.note("its times skip an hour and repeat another, which was read as daylight saving time.")
    series, notes = fill_gaps(series, step_h, "the load", _place_of_gap(slots, numbers))
    for note in notes:
        table.note(note)
    return Steps(series, np.full(len(series), step_h))


def _months(starts_h: Array, values: Array, numbers: Array) -> Steps:
    months = _month_of(starts_h)
    for at in np.flatnonzero(np.diff(months) != 1):
        if months[at + 1] == months[at]:
            raise _repeated(numbers, int(at) + 1)
        raise InputError(f"a month is missing between rows {numbers[at]} and {numbers[at + 1]}; add a row for it")
    for at in np.flatnonzero(np.isnan(values)):
        raise InputError(f"row {numbers[at]} has no load; give one for each month, or 0 if there is none")
    edges = np.append(months, months[-1] + 1).astype("datetime64[M]").astype("datetime64[h]").astype(float)
    _refuse_part_of_year(edges[-1] - edges[0], _SLACK_H, numbers)
    return Steps(values, np.diff(edges))


def _month_of(hours: Array) -> Array:
    """Return the months since 1970."""
    return hours.astype(int).astype("datetime64[h]").astype("datetime64[M]").astype(int)


def _clocks_may_change(hours: Array) -> Array:
    """Return which times are in the night, in a month in which some country changes its clocks."""
    return np.isin(_month_of(hours) % 12 + 1, _CLOCK_CHANGE_MONTHS) & np.isin(hours // 1 % 24, _CLOCK_CHANGE_HOURS)


def _repeated(numbers: Array, at: int) -> InputError:
    return InputError(
        f"rows {numbers[at - 1]} and {numbers[at]} are for the same time; keep one, add them up if they are for "
        "different customers, or tell them apart by a year or a time of day"
    )


def _refuse_part_of_year(span_h: float, slack_h: float, numbers: Array) -> None:
    years = round(span_h / _YEAR_H)
    if not years or abs(span_h - years * _YEAR_H) > slack_h:
        raise InputError(
            f"rows {numbers[0]} to {numbers[-1]} cover {duration(span_h)}, so some seasons would count more than "
            "others; give one or more whole years"
        )


def _place_of_gap(slots: Array, numbers: Array) -> Callable[[int], str]:
    def place(slot: int) -> str:
        at = int(np.searchsorted(slots, slot, side="right")) - 1
        return f"{'from' if slots[at] == slot else 'after'} row {numbers[at]}"

    return place
