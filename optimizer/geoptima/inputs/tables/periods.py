"""Which year each row of a time series falls in, whether it is labelled by a year, a date or a part of a year."""

import math
import re
from typing import NamedTuple

from geoptima.errors import InputError, quoted
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.spellings import parts_of
from geoptima.inputs.tables.headers import readings, squeezed
from geoptima.inputs.tables.values import Values
from geoptima.inputs.units import split_quantity

TIME = Number("", "", 0, 1e10)
"""What a column of times holds, before its unit is applied."""
FIRST_CALENDAR_YEAR, _LAST_YEAR = 1900, 2200
_PER_YEAR = {"year": 1.0, "quarter": 4.0, "month": 12.0, "day": 365.25, "hour": 8766.0, "s": 8766.0 * 3600}
_HEADERS = {
    **dict.fromkeys(("year", "years", "yr", "calendaryear", "operatingyear", "yearofoperation", "projectyear"), "year"),
    **dict.fromkeys(("jahr", "ano", "annee", "anno"), "year"),
    **dict.fromkeys(("date", "datetime", "timestamp", "datum", "fecha", "time", "period", "elapsedtime"), ""),
    **{f"{unit}{plural}": unit for unit in ("quarter", "month", "day", "hour") for plural in ("", "s")},
}
_LEAP_DAYS = 0.003  # years by which a count of days can pass the end of a year of 365.25
_FULL_YEAR = re.compile(r"(?<![0-9:.])(19|20|21)[0-9]{2}(?![0-9:])|(?<=[0-9]\.)(19|20|21)[0-9]{2}(?![0-9])")
_MONTH_OR_QUARTER = r"(?:(?:jan|feb|m[aä]r|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?|[qh][1-4])"
_SHORT_YEAR = re.compile(
    rf"(?:[0-9][0-9]?([-/.])[0-9][0-9]?\1|(?:[0-9][0-9]?[-/. ]+)?{_MONTH_OR_QUARTER}[-/ ']+)([0-9][0-9])(?: [0-9:]+)?",
    re.IGNORECASE,
)
_SHORT_YEARS_END = 80  # 79 is 2079, and 80 is 1980


class TimeColumn(NamedTuple):
    """A column that says when each row is. `unit` is that of its bare numbers, or '' if its header gives none."""

    at: int
    unit: str


def time_unit(header: str) -> str | None:
    """The unit of time that a header gives, '' for one such as `Date` that gives none, or None for another header."""
    for name, ending in readings(header):
        unit = _HEADERS.get(squeezed(name))
        if unit is not None and not ending:
            return unit
        if unit is not None and len(parts := parts_of(ending)) == 1 and parts[0] in _PER_YEAR:
            return parts[0]
        if unit is not None and header.rstrip().endswith((")", "]")):  # a remark, such as (dd/mm/yy)
            return unit
    return None


def rows_by_year(reader: Values, times: list[TimeColumn], calendar: bool) -> dict[int, list[int]]:
    """The rows of each year, in order and with no year missing. The first of `times` gives the year.

    A time since the start falls in the year that it ends: 0.25 to 1 are year 1. If the times start at 0 and stop short
    of a whole year, or start at year 1 and go on in parts, each stands for the part that it begins.
    """
    table = reader.table
    for row in range(len(table)):
        if fault := table.overflow(row):
            raise InputError(fault)
    moments = {row: _moment(reader, row, times[0]) for row in range(len(table)) if not table.is_footer(row)}
    if not moments:
        raise InputError("no row has a year; add one row for each year below the header")
    years: dict[int, list[int]] = {}
    seen: dict[tuple[object, ...], int] = {}
    for row, year in zip(moments, _years(list(moments.values()), times[0].unit), strict=True):
        labels = tuple(table.cell(row, column.at) for column in times)
        if (other := seen.setdefault((year, *labels), row)) != row:
            raise InputError(
                f"year {year} is repeated, in rows {table.numbers[other]} and {table.numbers[row]}; keep one, "
                "or tell them apart by a date or a month"
            )
        years.setdefault(year, []).append(row)
    first = min(years) if calendar or min(years) >= FIRST_CALENDAR_YEAR else 1
    if min(years) < first:
        raise InputError("year 0 has no output: years of operation count from 1; remove that row or renumber")
    for year in range(first, max(years)):
        if year not in years:
            raise InputError(f"year {year} is missing; add a row for it")
    return dict(sorted(years.items()))


def _years(moments: list[float], unit: str) -> list[int]:
    first, last = min(moments), max(moments)
    slack = 0.0 if unit in ("year", "quarter", "month") else _LEAP_DAYS
    whole = all(moment.is_integer() for moment in moments)
    if whole or first >= FIRST_CALENDAR_YEAR or (first == 1 and unit == "year"):
        return [math.floor(moment) for moment in moments]
    if first == 0 and abs(last - round(last)) > _LEAP_DAYS:
        return [math.floor(moment + slack) + 1 for moment in moments]
    return [max(math.ceil(moment - slack), 1) for moment in moments]


def _moment(reader: Values, row: int, column: TimeColumn) -> float:
    """A row's calendar year, or its time in years since the start."""
    table = reader.table
    cell, place = table.cell(row, column.at), table.place(row, column.at)
    if isinstance(cell, str) and (year := _year_of_date(reader, cell)):
        return float(year)
    if isinstance(cell, str) and cell and (split_quantity(cell) or ("", "text"))[1]:
        raise InputError(f"{place}: {quoted(cell)} is not a year or a date; write one such as 3, 2030 or 2030-01-31")
    number = reader.number(row, column.at)
    if not column.unit and not FIRST_CALENDAR_YEAR <= number <= _LAST_YEAR:
        fix = "write it as 2030-01-31, or give a unit in the header, such as 'Time [years]'"
        raise InputError(f"{place}: {number:g} is not a date; {fix}")
    years = number / _PER_YEAR[column.unit or "year"]
    if years > _LAST_YEAR:
        raise InputError(f"{place}: {number:g} is past the year {_LAST_YEAR}; write a year or a date")
    return years


def _year_of_date(reader: Values, text: str) -> int | None:
    """The year of a date in any order, such as `2030-01-31`, `31.1.2030`, `Q1 2030` or `1/31/30`."""
    if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text):
        return None
    if full := _FULL_YEAR.search(text):
        return int(full[0])
    if short := _SHORT_YEAR.fullmatch(text):
        reader.table.note(
            "its dates have years of two digits, which were taken to come last and to lie in 1980 to 2079."
        )
        return int(short[2]) + (2000 if int(short[2]) < _SHORT_YEARS_END else 1900)
    return None
