"""A time series, as one value per year."""

import math
import re
from collections.abc import Mapping
from pathlib import Path

from geoptima.errors import InputError, nearest, quoted
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.tables.headers import bracketed, mentions, readings, squeezed, tokens
from geoptima.inputs.tables.layout import read_table
from geoptima.inputs.tables.periods import TIME, TimeColumn, rows_by_year, time_unit
from geoptima.inputs.tables.table import Table
from geoptima.inputs.tables.values import Values, Wanted
from geoptima.inputs.units import converts, unit_label

_RESEMBLING = {
    "temperature": re.compile(r"\btemp|\b[bw]ht\b|^t ?(res|prod|wh|out|$|deg|°|[cfk]$)"),
    "price": re.compile(r"\b(price|tariff|ppa|lmp)"),
    "heat": re.compile(r"\bheat"),
    "index": re.compile(r"\b(index|cpi|ppi|hicp|deflator)"),
}
"""Headers that are taken for a series' first column, if the table has just one of them and none that is exact."""
_ANOTHER_QUANTITY = re.compile(
    r"\b(air|ambient|surface|bulb|(re)?inj\w*|return|drop|change|delta|loss|pump|carbon|co2|gas)\b"
)
_AMOUNT = "GJ"
"""The unit of the columns whose parts of a year add up. All others are averaged."""
_WHOLE_YEAR = 0.98  # of the fullest year's rows, which allows for a leap day or a 53rd week


def read_yearly(
    path: Path, kinds: Mapping[str, Number], currency: str, calendar: bool
) -> tuple[int, dict[str, tuple[float, ...]], tuple[str, ...]]:
    """The first year, each column that the file has in the order of the years, and notes on the reading."""

    def known(header: str) -> bool:
        return time_unit(header) is not None or _match(header, kinds, currency) is not None

    table = read_table(path, known, currency)
    times = _time_columns(table, kinds, currency)
    columns = _value_columns(table, {column.at for column in times}, kinds, currency)
    wanted = {at: Wanted(kinds[name], _per_year(unit)) for name, (at, unit) in columns.items()}
    reader = Values(table, wanted | {times[0].at: Wanted(TIME, "")}, currency)
    try:
        rows = rows_by_year(reader, times, calendar)
        values = {
            name: _by_year(reader, rows, at, adds_up=kinds[name].unit == _AMOUNT and _per_year(unit) == unit)
            for name, (at, unit) in columns.items()
        }
    except InputError as error:
        raise InputError(f"{table.label}: {error}") from None
    reader.note_doubts()
    display = table.display
    if display.hidden_columns & wanted.keys() or display.hidden_rows & {number - 1 for number in table.numbers}:
        table.note("some of its rows or columns are hidden, and were read like the others.")
    return next(iter(rows)), values, tuple(table.notes)


def _match(header: str, kinds: Mapping[str, Number], currency: str) -> tuple[str, str] | None:
    """A header's column and unit. An ending without brackets counts only if it is a unit: `price_low` is another."""
    names = {squeezed(name): name for name in kinds}
    options = [(name, unit) for name, unit in readings(header) if not unit or bracketed(header)]
    options += [(" ".join([*before, *after]), unit) for before, unit, after in mentions(header, currency)]
    options += [(name, unit) for name, unit in readings(header) if "/" in unit or unit.endswith(("joule", "Wh"))]
    return next(((names[squeezed(name)], unit) for name, unit in options if squeezed(name) in names), None)


def _time_columns(table: Table, kinds: Mapping[str, Number], currency: str) -> list[TimeColumn]:
    """The columns of years, dates and parts of years, in that order."""
    times = [TimeColumn(at, unit) for at, header in enumerate(table.headers) if (unit := time_unit(header)) is not None]
    if sum(column.unit == "year" for column in times) > 1:
        raise InputError(f"{table.label}: two columns are named 'year'; keep one")
    if not times:
        others = [header for header in table.headers if header and not _match(header, kinds, currency)]
        fix = f"if {quoted(nearest('year', others))} is that column, rename it" if others else "add one"
        raise InputError(f"{table.label}: there is no column 'year' or 'date'; {fix}")
    return sorted(times, key=lambda column: (column.unit != "year", column.unit != ""))


def _value_columns(
    table: Table, times: set[int], kinds: Mapping[str, Number], currency: str
) -> dict[str, tuple[int, str]]:
    """The place and the header's unit of each of `kinds` that the table has. It must have the first."""
    required = next(iter(kinds))
    columns: dict[str, tuple[int, str]] = {}
    unused = {}
    for at, header in enumerate(table.headers):
        if at in times or not header:
            continue
        if (found := _match(header, kinds, currency)) is None:
            unused[at] = header
        elif found[0] in columns:
            raise InputError(f"{table.label}: two columns are named '{found[0]}'; keep one")
        else:
            columns[found[0]] = at, found[1]
    resembling = {at: header for at, header in unused.items() if _resembles(header, required, currency)}
    if not columns and len(resembling) == 1:
        ((at, header),) = resembling.items()
        if (unit := _clear_unit(header, kinds[required], currency)) is not None:
            label = unit or unit_label(kinds[required].unit, currency)
            table.note(f"the column {quoted(header)} was read as the {required}{f', in {label}' * bool(label)}.")
            columns[required] = at, unit
            del unused[at]
    if required not in columns:
        like = nearest(required, list((resembling or unused).values())) if unused else None
        fix = f"the nearest is {quoted(like)}. Rename it if that is the one" if like else "add one"
        raise InputError(f"{table.label}: there is no column '{required}'; {fix}")
    for header in unused.values():
        table.note(f"the column {quoted(header)} is not used; the columns that can be read are {', '.join(kinds)}.")
    return columns


def _resembles(header: str, name: str, currency: str) -> bool:
    text = " ".join(tokens(header, currency)).lower()
    return name in _RESEMBLING and bool(_RESEMBLING[name].search(text)) and not _ANOTHER_QUANTITY.search(text)


def _clear_unit(header: str, kind: Number, currency: str) -> str | None:
    """The unit, or '', of a header such as `Tres (°F)`. None if it has several, or one that does not fit."""
    split = bracketed(header)
    units = [split[1]] if split else [found.unit for found in mentions(header, currency) if found.before]
    if not units:
        return ""
    return units[0] if len(units) == 1 and converts(_per_year(units[0]), kind.unit, currency) else None


def _per_year(unit: str) -> str:
    """A unit without its `/year`. The series has one value for each year, so `GJ/year` says no more than `GJ`."""
    head, _, tail = unit.rpartition("/")
    return head if tail.strip().lower() in ("year", "yr", "y", "a") else unit


def _by_year(reader: Values, rows: Mapping[int, list[int]], column: int, *, adds_up: bool) -> tuple[float, ...]:
    """A column's mean in each year, or its sum if it holds amounts."""
    years = {year: [reader.number(row, column) for row in own] for year, own in rows.items()}
    most, header = max(map(len, years.values())), quoted(reader.table.headers[column])
    if most == 1:
        return tuple(values[0] for values in years.values())
    if not adds_up:
        reader.table.note(f"the column {header} has up to {most} rows a year, which were averaged by year.")
        return tuple(math.fsum(values) / len(values) for values in years.values())
    for year, values in years.items():
        if len(values) < _WHOLE_YEAR * most:
            raise InputError(
                f"year {year} has {len(values)} rows and another has {most}, so the sums of {header} would not "
                "all be whole years; complete that year, or remove it"
            )
    reader.table.note(
        f"the column {header} has up to {most} rows a year, which were added up by year. "
        "If each is a yearly rate, end the header's unit in '/year'."
    )
    return tuple(map(math.fsum, years.values()))
