"""A table with one row per year."""

from collections.abc import Mapping
from pathlib import Path

from geoptima.errors import InputError, nearest, quoted
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.tables.headers import bracketed, mentions, readings, squeezed
from geoptima.inputs.tables.layout import read_table
from geoptima.inputs.tables.values import Values, Wanted

_YEAR = Number("", "", 0, 2200, integer=True)
_FIRST_CALENDAR_YEAR = 1900


def read_yearly(
    path: Path, kinds: Mapping[str, Number], currency: str, calendar: bool
) -> tuple[int, dict[str, tuple[float, ...]], tuple[str, ...]]:
    """The first year, each column that the file has in the order of the years, and notes on the reading."""
    names = {squeezed(name): name for name in ("year", *kinds)} | {"years": "year"}

    def match(header: str) -> tuple[str, str] | None:
        """An ending without brackets counts only if it is a unit: `price_low` is another column."""
        options = [(name, unit) for name, unit in readings(header) if not unit or bracketed(header)]
        options += [(" ".join([*before, *after]), unit) for before, unit, after in mentions(header, currency)]
        options += [(name, unit) for name, unit in readings(header) if "/" in unit or unit.endswith(("joule", "Wh"))]
        return next(((names[squeezed(name)], unit) for name, unit in options if squeezed(name) in names), None)

    table = read_table(path, lambda header: match(header) is not None, currency)
    columns: dict[str, tuple[int, str]] = {}
    for at, header in enumerate(table.headers):
        if found := match(header):
            if found[0] in columns:
                raise InputError(f"{table.label}: two columns are named '{found[0]}'; keep one")
            columns[found[0]] = at, found[1]
        elif header:
            table.note(f"the column {quoted(header)} is not used; the names are {', '.join(kinds)}.")
    for name in ("year", next(iter(kinds))):
        if name not in columns:
            like = nearest(name, table.headers)
            raise InputError(f"{table.label}: there is no column '{name}'; the nearest is {quoted(like)}. Rename it")
    year = columns.pop("year")[0]
    wanted = {at: Wanted(kinds[name], _per_year(unit)) for name, (at, unit) in columns.items()}
    reader = Values(table, wanted | {year: Wanted(_YEAR, "")}, currency)
    try:
        rows = _rows_by_year(reader, year, calendar)
        values = {name: tuple(reader.number(row, at) for row in rows.values()) for name, (at, _) in columns.items()}
    except InputError as error:
        raise InputError(f"{table.label}: {error}") from None
    reader.note_doubts()
    display = table.display
    if display.hidden_columns & wanted.keys() or display.hidden_rows & {number - 1 for number in table.numbers}:
        table.note("some of its rows or columns are hidden, and were read like the others.")
    return next(iter(rows)), values, tuple(table.notes)


def _per_year(unit: str) -> str:
    """Each row is a year, so `GJ/year` says no more than `GJ`."""
    head, _, tail = unit.rpartition("/")
    return head if tail.strip().lower() in ("year", "yr", "y", "a") else unit


def _rows_by_year(reader: Values, column: int, calendar: bool) -> dict[int, int]:
    table = reader.table
    rows: dict[int, int] = {}
    for row in range(len(table.rows)):
        if fault := table.overflow(row):
            raise InputError(fault)
        if table.is_footer(row):
            continue
        year = int(reader.number(row, column))
        if year in rows:
            raise InputError(
                f"year {year} is repeated, in rows {table.numbers[rows[year]]} and {table.numbers[row]}; keep one"
            )
        rows[year] = row
    if not rows:
        raise InputError("no row has a year")
    first = min(rows) if calendar or min(rows) >= _FIRST_CALENDAR_YEAR else 1
    if min(rows) < first:
        raise InputError("year 0 has no output: years of operation count from 1; remove that row or renumber")
    for year in range(first, max(rows)):
        if year not in rows:
            raise InputError(f"year {year} is missing; add a row for it")
    return dict(sorted(rows.items()))
