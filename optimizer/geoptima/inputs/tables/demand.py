"""A heat network's table of hours, days or months, as its yearly demand and the shape of its load."""

import re
from typing import Any, NamedTuple

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.spellings import parts_of, written_parts
from geoptima.inputs.tables.gaps import duration
from geoptima.inputs.tables.grid import text_of
from geoptima.inputs.tables.headers import bracketed, mentions, words
from geoptima.inputs.tables.layout import read_table
from geoptima.inputs.tables.steps import Steps, whole_years
from geoptima.inputs.tables.table import MISSING, Table
from geoptima.inputs.tables.times import read_times, time_columns, unit_of_time
from geoptima.inputs.tables.values import Values, Wanted
from geoptima.inputs.units import converts, is_electric, unit_in
from geoptima.physics.heat_load import HOURS, binned

_POWER, _ENERGY, _BARE = (Number("", unit, -1e15, 1e15) for unit in ("MW", "MWh", ""))
_LOAD = re.compile(r"demand|load|heat|consumption|warme|last\b|bedarf|chaleur|varme|warmte")
_ANOTHER_QUANTITY = re.compile(
    r"\b(electric\w*|elec|strom\w*|cool\w*|chilled|gas|fuel|peak|max\w*|min|minimum|capacity|cumul\w*|reading|"
    r"price|cost|temp\w*|loss\w*)\b"
)
_MULTIPLE = re.compile(
    r"(?i)thousand|million|\bmio\b|(?<![0-9])(1[,.]?000|000s?)(?![0-9])|[x×*] ?10|10\^|10[²³⁶]|1e[0-9]"
)
_PERIODS = {r"\b(hourly|per hour)\b": 1.0, r"\b(daily|per day)\b": 24.0}
_SPIKE = 2.0  # times the load that is passed in 0.5 % of the year
_CURRENCY = "USD"  # no cell holds money


class DemandTable(NamedTuple):
    """The heat of a year of 8,760 hours in MWh, each bin's load over the mean load, and notes on the reading."""

    yearly_mwh: float
    shape: Array
    notes: tuple[str, ...]


def read_demand(source: Any, *, shape_only: bool = False) -> DemandTable:
    """Read a file or a DataFrame. If only its shape is wanted, equal steps need no unit."""
    table = read_table(source, _is_known, _CURRENCY)
    try:
        rows = _data_rows(table)
        column = _load_column(table, rows)
        times = time_columns(table, rows, column)
        read_at = read_times(table, rows, times)
        unit = _unit(table, rows, column)
        kind = _kind(table, column, unit, shape_only)
        steps = whole_years(table, rows, read_at, _loads(table, rows, column, kind))
        load_mw = _mean_power(table, column, steps, kind, unit)
    except InputError as error:
        raise InputError(f"{table.label}: {error}") from None
    for at, header in enumerate(table.headers):
        if header and at != column and at not in times:
            table.note(f"the load was read from {quoted(table.headers[column])}; {quoted(header)} is not used.")
    mean_mw = float(np.average(load_mw, weights=steps.hours))
    _note_period(table, steps)
    _note_odd_loads(table, load_mw, steps.hours)
    return DemandTable(mean_mw * HOURS, binned(load_mw, steps.hours) / mean_mw, tuple(table.notes))


def _is_known(header: str) -> bool:
    return unit_of_time(header) is not None or bool(_header_unit(header) or _LOAD.search(words(header)))


def _is_heat_unit(unit: str) -> bool:
    top = written_parts(unit)[0]
    return bool(top) and (converts(top, "MW") or converts(top, "MWh"))


def _header_unit(header: str) -> str:
    """Return the unit of power or energy in a header, or ''."""
    split = bracketed(header)
    units = [*(split[1:] if split else ()), *(found.unit for found in mentions(header, _CURRENCY))]
    units += re.findall(r"(?<![^\W_])(W|Wh|TWh|J)(?=[\])]|$)", header)  # these are no words of a site table
    return next(filter(_is_heat_unit, units), "")


def _data_rows(table: Table) -> list[int]:
    """Return the rows that are neither totals nor notes."""
    summing = {row for row, _ in table.display.summaries}
    rows = []
    for row, number in enumerate(table.numbers):
        if table.is_footer(row) or number - 1 in summing:
            continue
        if fault := table.overflow(row):
            raise InputError(fault)
        rows.append(row)
    if len(rows) < 2:
        raise InputError("it has too few rows; give one for each hour, day or month of a year")
    if table.display.hidden_columns or table.display.hidden_rows & {number - 1 for number in table.numbers}:
        table.note("some of its rows or columns are hidden, and were read like the others.")
    return rows


def _unit(table: Table, rows: list[int], column: int) -> str:
    """Return the unit of a column's header, or else the first that its cells show."""
    if unit := _header_unit(table.headers[column]):
        return unit
    own = (unit_in(table.cell(row, column)) or table.display.units.get(table.spot(row, column)) for row in rows[:100])
    return next((unit for unit in own if unit and unit[0].isalpha() and _is_heat_unit(unit)), "")


def _load_column(table: Table, rows: list[int]) -> int:
    """Return the one column that is clearly the load."""
    times = time_columns(table, rows, -1)
    columns = [at for at in range(len(table.headers)) if any(table.cell(row, at) != "" for row in rows)]
    with_unit = [at for at in columns if _unit(table, rows, at)]
    others = [at for at in columns if at not in times or (at in with_unit and unit_of_time(table.headers[at]) is None)]
    fitting = [
        at
        for at in others
        if not _ANOTHER_QUANTITY.search(re.sub(r"[0-9]+ ?min", "", words(table.headers[at])))
        and not is_electric(_unit(table, rows, at))
    ]
    candidates = [at for at in fitting if at in with_unit or _LOAD.search(words(table.headers[at]))] or fitting
    if len(candidates) == 1:
        return candidates[0]
    headers = ", ".join(quoted(table.headers[at]) for at in (candidates or columns)[:6])
    if candidates:
        raise InputError(f"any of the columns {headers} could be the load; keep one, or add them up into one")
    raise InputError(f"none of the columns {headers} is a heat load; head that column like 'Heat demand [MW]'")


def _kind(table: Table, column: int, unit: str, shape_only: bool) -> Number:
    """Return whether the column holds a mean power, an energy in each step, or bare numbers."""
    header = table.headers[column]
    if not unit and shape_only:
        return _BARE
    if not unit:
        raise InputError(
            f"the column {quoted(header)} has no unit of power or energy; end its header in one, such as [kW] or "
            "[MW] for a mean load, or [MWh] for the heat of each row"
        )
    if _MULTIPLE.search(header):
        raise InputError(f"the header {quoted(header)} multiplies its unit; write a plain one, such as MWh or GWh")
    if converts(unit, "MW"):
        return _POWER
    if converts(unit, "MWh") or parts_of(unit)[1:] == ("month",):
        return _ENERGY
    raise InputError(
        f"the column {quoted(header)} is in {quoted(unit)}; give a mean load, such as MW, or the heat of each row, "
        "such as MWh"
    )


def _loads(table: Table, rows: list[int], column: int, kind: Number) -> Array:
    """Return each row's number in the unit of `kind`, or NaN where it has none."""
    unit = _header_unit(table.headers[column])
    reader = Values(table, {column: Wanted(kind, written_parts(unit)[0] if kind is _ENERGY else unit)}, _CURRENCY)
    loads = np.full(len(rows), np.nan)
    for at, row in enumerate(rows):
        text = text_of(table.cell(row, column))
        if table.is_blank(row, column) or (MISSING.fullmatch(text) and text != "(formula)"):
            continue
        if kind.unit and not unit and not reader.written_unit(row, column):
            raise InputError(f"{table.place(row, column)}: it has no unit; give the unit in the header")
        loads[at] = reader.number(row, column)
        if loads[at] < 0:
            raise InputError(
                f"{table.place(row, column)}: a load of {text} is negative; correct it, or empty the cell if the "
                "value is missing"
            )
    if not (loads > 0).any():
        raise InputError(f"the column {quoted(table.headers[column])} has no load above zero; check the table")
    return loads


def _mean_power(table: Table, column: int, steps: Steps, kind: Number, unit: str) -> Array:
    """Return the mean load of each step, in MW unless the column has no unit."""
    header, monthly = quoted(table.headers[column]), np.ptp(steps.hours) > 0
    if kind is _BARE and monthly and not re.search("%|share|percent|fraction", table.headers[column].lower()):
        raise InputError(
            f"the column {header} has no unit, and months differ in length; end its header in [MW] for a mean load, "
            "in [MWh] for each month's heat, or in [%] for each month's share"
        )
    if kind is _POWER:
        return steps.values
    if parts_of(unit)[1:] == ("month",) and not monthly:
        raise InputError(f"the column {header} is per month, but its rows are not months; correct its unit")
    for pattern, period_h in _PERIODS.items():
        if kind is _ENERGY and re.search(pattern, words(table.headers[column])) and steps.hours[0] != period_h:
            raise InputError(
                f"the column {header} may be the heat of each row or of {duration(period_h)}; remove the period from "
                "its name, or put it in the unit, as in [MWh/day]"
            )
    rises = np.diff(steps.values)
    if (rises >= 0).all() and (rises > 0).mean() > 0.5 and steps.values[-1] > 2 * steps.values[0]:
        raise InputError(f"the column {header} only ever rises, like a meter's readings; give the heat of each row")
    return np.asarray(steps.values / steps.hours)


def _note_period(table: Table, steps: Steps) -> None:
    step_h, span_h = steps.hours.max(), steps.hours.sum()
    if steps.years > 1:
        table.note(f"it covers {steps.years} years, which were pooled into one mean year.")
    elif abs(span_h - HOURS) > 1:
        table.note(f"it covers {duration(span_h)}, and its heat was scaled to a year of 365 days.")
    if step_h > 24:
        name, points, times = "months" if np.ptp(steps.hours) else f"steps of {duration(step_h)}", "4.7", "1.6"
    elif step_h > 1:
        name, points, times = "days" if step_h == 24 else f"steps of {duration(step_h)}", "1.1", "1.2"
    else:
        return
    table.note(
        f"a table of {name} has no true peak, so the geothermal share comes out too high and the boiler too small. On "
        f"one campus's measured load, {'monthly' if step_h > 24 else 'daily'} means overstate the share by up to "
        f"{points} points, and the true peak is {times} times theirs. Give hours if you have them."
    )


def _note_odd_loads(table: Table, load: Array, hours: Array) -> None:
    """Warn of what may be a meter's faults."""
    usual_peak = np.quantile(load, 0.995)
    if load.max() > _SPIKE * usual_peak > 0:
        table.note(
            f"its highest load is {load.max() / usual_peak:.3g} times the load that it passes in 0.5 % of the year. "
            "That peak sizes the boiler, so check that it is not a faulty reading."
        )
    if (load == 0).any():
        table.note(
            f"its load is zero for {duration(hours[load == 0].sum())}, which was read as no demand. Empty those "
            "cells if their values are missing."
        )
