"""When each row of a table of hours, days or months is, from its dates, its counters or its number of rows."""

import re
from typing import NamedTuple

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.tables.dates import BadDate, Stamp, read_days, read_stamp
from geoptima.inputs.tables.grid import text_of
from geoptima.inputs.tables.headers import readings, squeezed
from geoptima.inputs.tables.periods import time_unit
from geoptima.inputs.tables.table import Table

_HEADERS = {
    "month": "monat mois mes maand maned mese monthofyear",
    "week": "week weeks woche semaine",
    "day": "tag jour dia dag dayofyear dayoftheyear dayofmonth doy",
    "hour": "h hr stunde heure hora uur hourofyear houroftheyear hourofday hourending hourbeginning hoy",
    "minute": "minute minutes",
    "": "zeit uhrzeit zeitstempel tid dato start from index no nr step timestep interval unnamed0",
}
_UNITS = {name: unit for unit, names in _HEADERS.items() for name in names.split()}
_UNIT_OF_COUNT = {12: "month", 365: "day", 366: "day", 8760: "hour", 8784: "hour"}
_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}([.,][0-9]+)?")
_COMMON_YEAR, _LEAP_YEAR = 2001, 2000  # stand in where a table names no year
_LAST_HOUR = 25  # of the day on which the clocks go back


class Times(NamedTuple):
    """The start of each row, in hours since 1970. `dated` says whether the table gives days of the calendar."""

    hours: Array
    dated: bool


def unit_of_time(header: str) -> str | None:
    """Return the unit that a header counts time in, '' for one such as `Date`, or None for another header."""
    unit = time_unit(header)
    return _UNITS.get(squeezed(readings(header)[0][0])) if unit is None else unit


def time_columns(table: Table, rows: list[int], load: int) -> dict[int, str]:
    """Return the columns that say when a row is, each with its unit. Dates and times count under any header."""
    found = {}
    for at, header in enumerate(table.headers):
        first = text_of(table.cell(rows[0], at))
        unit = unit_of_time(header)
        if unit is None and not _PLAIN_NUMBER.fullmatch(first.lstrip("-−")):
            stamp = read_stamp(first)
            named = any(number.startswith("m") for number in stamp.numbers)
            unit = "" if named or stamp.clock_h is not None or len(stamp.numbers) > 1 else None
        if at != load and first and (unit is not None or (at == 0 and not header)):
            found[at] = unit or ""
    return found


def read_times(table: Table, rows: list[int], columns: dict[int, str]) -> Times:
    """Return when each of some rows is. Several columns may each give a part, as `Date` and `Hour` do."""
    parts: dict[str, Array] = {}
    counters: dict[str, int] = {}
    for at, unit in columns.items():
        texts = [text_of(table.cell(row, at)) for row in rows]
        is_serial = unit in ("", "month", "day") and len(read_stamp(texts[0]).numbers) > 1 and len(texts[0]) > 4
        if _PLAIN_NUMBER.fullmatch(texts[0]) and not is_serial:
            counters.setdefault(unit, at)
        elif any(stamp.numbers or stamp.clock_h is not None for stamp in map(read_stamp, texts[:3])):
            parts = _of_stamps(table, rows, at, list(map(read_stamp, texts))) | parts
    for unit, at in counters.items():
        if unit and unit not in parts:
            parts[unit] = _counts(table, rows, at)
    if "" in counters and "day" in parts and "hour" not in parts:  # a column such as `Time` may count a day's hours
        counts = _counts(table, rows, counters[""])
        parts |= {"hour": counts} if counts.max() <= _LAST_HOUR and len(rows) >= 24 * len(set(parts["day"])) else {}
    if not parts.keys() & {"month", "week", "day", "hour", "minute", "s"}:
        if len(set(parts.get("year", ()))) > len(rows) / 12:
            raise InputError("its rows name only years; add a column of months or dates, or give a yearly amount")
        counts = _counts(table, rows, counters[""]) if "" in counters else np.arange(len(rows), dtype=float)
        parts = _by_count(table, counts)
    return _combined(parts, len(rows))


def _of_stamps(table: Table, rows: list[int], column: int, stamps: list[Stamp]) -> dict[str, Array]:
    """Return the parts that a column of dates or times of day gives."""
    parts = {}
    try:
        if stamps[0].numbers or stamps[0].clock_h is None:
            years, months, days = zip(*read_days(stamps), strict=True)
            own = {"year": years, "month": months, "day": days}
            parts = {unit: np.array(values, dtype=float) for unit, values in own.items() if values[0] is not None}
        elif None in (clocks := [stamp.clock_h for stamp in stamps]):
            raise BadDate(clocks.index(None))
    except BadDate as bad:
        raise _not_a_time(table, rows[bad.at], column) from None
    if len({stamp.clock_h or 0 for stamp in stamps}) > 1:
        parts["hour"] = np.array([(stamp.clock_h or 0) - stamp.offset_h for stamp in stamps])
    return parts


def _not_a_time(table: Table, row: int, column: int) -> InputError:
    text = text_of(table.cell(row, column))
    cause = f"{quoted(text)} is not a date or a time like the others in its column" if text else "it is empty"
    return InputError(f"{table.place(row, column)}: {cause}; mend it, or label the row 'Total' if it is one")


def _counts(table: Table, rows: list[int], column: int) -> Array:
    texts = [text_of(table.cell(row, column)) for row in rows]
    texts = [re.sub(r"^([1-9][0-9]?)[,. '’]([0-9]{3})$", r"\1\2", text) for text in texts] if "999" in texts else texts
    for row, text in zip(rows, texts, strict=True):
        if not _PLAIN_NUMBER.fullmatch(text):
            raise _not_a_time(table, row, column)
    return np.array([float(text.replace(",", ".")) for text in texts])


def _by_count(table: Table, counts: Array) -> dict[str, Array]:
    """Return the parts of rows that are only numbered, whose number must then be that of one year."""
    steps = round(np.ptp(counts)) + 1
    if steps not in _UNIT_OF_COUNT:
        raise InputError(
            f"it has {steps:,} steps and no dates, and a year has 12 months, 365 days or 8,760 hours; give a whole "
            "year, or add a column of dates and times such as 2030-01-31 13:00"
        )
    unit = _UNIT_OF_COUNT[steps]
    if unit == "month":
        table.note("its 12 rows name no months, and were read as January to December.")
    return {unit: counts - counts.min() + 1}


def _combined(parts: dict[str, Array], count: int) -> Times:
    """Add up the parts. An hour or a day that counts through the whole year needs no month."""
    zeros = np.zeros(count)
    hours = parts.get("hour", zeros) + parts.get("minute", zeros) / 60 + parts.get("s", zeros) / 3600
    days, months = parts.get("day", zeros + 1), parts.get("month", zeros + 1)
    if "week" in parts and "day" not in parts:
        days = 7 * parts["week"] - 6
    if hours.max() > 2 * _LAST_HOUR:
        days, months = zeros + 1, zeros + 1
    elif days.max() > 31:
        months = zeros + 1
    has_leap_day = ((months == 2) & (days == 29)).any()
    years = parts.get("year", zeros + (_LEAP_YEAR if has_leap_day else _COMMON_YEAR))
    years = years + (_COMMON_YEAR - 1) * (years < 100)
    month_starts = ((years - 1970) * 12 + months - 1).astype(int).astype("datetime64[M]")
    starts_h = month_starts.astype("datetime64[h]").astype(float)
    return Times(starts_h + 24 * (days - 1) + hours, {"month", "day"} <= parts.keys())
