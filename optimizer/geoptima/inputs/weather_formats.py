"""The records of a TMY3, EPW or NSRDB file, read by pvlib. A file that a spreadsheet saved again is tidied first."""

import csv
import re
import warnings
from io import StringIO
from pathlib import Path
from typing import Any, NamedTuple

from geoptima.errors import InputError, quoted
from geoptima.inputs.tables.cells import TITLE_ROWS, USUAL_LIMITS
from geoptima.inputs.text import decode, read_bytes

Rows = list[list[str]]

_MARKS = {"EPW": (r"LOCATION", 0), "TMY3": (r"Date \(MM/DD/YYYY\)", 1), "NSRDB": (r"Year", 2)}
"""By format: the first cell of one line of its head, and the number of lines above that one."""

_EPW_HEAD, _EPW_COLUMNS, _EPW_USED = 8, 35, 10
_TMY3_COLUMNS = ("Date (MM/DD/YYYY)", "Time (HH:MM)", "Dry-bulb (C)", "Dew-point (C)", "RHum (%)", "Pressure (mbar)")
_NSRDB_TIMES = ("Year", "Month", "Day", "Hour", "Minute")
_NSRDB_COLUMNS = (*_NSRDB_TIMES, "Temperature", "Dew Point", "Relative Humidity", "Pressure")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NO_VALUE = ("", "na", "n/a", "nan", "null", "-", "#n/a")


class Records(NamedTuple):
    """A DataFrame by time, with pvlib's names for its columns, and the station's elevation in m.

    With `stamped_at_end`, a record's time is the end of its hour, and not the start.
    """

    frame: Any
    elevation_m: float
    stamped_at_end: bool = False


def read_records(path: Path) -> Records:
    """Read a file in whichever of the three formats it is. pvlib gets its text, and never a name to open or fetch."""
    lines = decode(read_bytes(path, USUAL_LIMITS.bytes), path)[0].split("\n")
    try:
        name, rows, numbers = _recognised(lines)
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            frame, station = {"EPW": _epw, "TMY3": _tmy3, "NSRDB": _nsrdb}[name](rows, numbers)
    except InputError as error:
        raise InputError(f"{path}, {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError) as error:
        cause = re.split(r"\n|\. You might", str(error))[0][:120]
        raise InputError(f"{path}: cannot read it as {name} ({cause}); use the file as it was downloaded") from None
    return Records(frame, float(station["altitude"]), stamped_at_end=name == "TMY3")


def _recognised(lines: list[str]) -> tuple[str, Rows, list[int]]:
    """Return the format, the rows from its head on without blank ones, and their line numbers."""
    numbers = [number for number, line in enumerate(lines, start=1) if line.strip(' \t,;"')]
    for at, number in enumerate(numbers[:TITLE_ROWS]):
        for name, (mark, above) in _MARKS.items():
            found = re.match(rf' *"?{mark} *"? *([,;\t|])', lines[number - 1], re.IGNORECASE)
            if found and at >= above:
                numbers, delimiter = numbers[at - above :], found[1]
                comma = " " if delimiter == "," else "."
                rows = [
                    next(csv.reader([lines[one - 1]], delimiter=delimiter, skipinitialspace=True)) for one in numbers
                ]
                return name, [_without_commas(row, comma) for row in rows], numbers
    raise InputError(
        "this is not a TMY3, EPW or NSRDB file with its own header lines; give one as it was downloaded and unzipped, "
        "or give site.air_temperature and site.seasonal_swing instead"
    )


def _without_commas(row: list[str], comma: str) -> list[str]:
    """Return a row with something else in place of each comma inside a cell, which pvlib would split at."""
    return [cell.replace(",", comma) for cell in row] if "," in "".join(row) else row


def _text(rows: Rows) -> StringIO:
    return StringIO("".join(",".join(row) + "\n" for row in rows))


def _cells(rows: Rows, numbers: list[int], columns: dict[str, int], times: int, first_number: int = 0) -> Rows:
    """Return some columns of the data. The first `times` must be filled, and from `first_number` on hold numbers."""
    if not rows:
        raise InputError(f"line {numbers[-1]}: no data follows the header; download the file again")
    found = []
    for row, number in zip(rows, numbers[-len(rows) :], strict=True):
        cells = [row[at].strip().replace("−", "-") if at < len(row) else "" for at in columns.values()]
        for at, (name, cell) in enumerate(zip(columns, cells, strict=True)):
            if at >= times and cell.lower() in _NO_VALUE:
                cells[at] = ""
            elif not (_NUMBER.fullmatch(cell) if at >= first_number else cell):
                raise InputError(f"line {number}: {quoted(cell)} is not a value of '{name}'; mend or remove the line")
        found.append(cells)
    return found


def _named(header: list[str], names: tuple[str, ...], required: int, line: int) -> dict[str, int]:
    """Return the place of each of `names` that a header has. It must have the first `required`."""
    places = {" ".join(cell.lower().split()): at for at, cell in enumerate(header)}
    for name in names[:required]:
        if name.lower() not in places:
            raise InputError(f"line {line}: there is no column '{name}'; download the file with that column")
    return {name: places[name.lower()] for name in names if name.lower() in places}


def _epw(rows: Rows, numbers: list[int]) -> tuple[Any, dict[str, Any]]:
    from pvlib.iotools import read_epw

    start = next((at for at, row in enumerate(rows) if row[0].strip().isdigit()), len(rows))
    names = ("year", "month", "day", "hour", "dry bulb", "dew point", "humidity", "pressure")
    data = _cells(rows[start:], numbers, dict(zip(names, (0, 1, 2, 3, *range(6, _EPW_USED)), strict=True)), 4)
    body = [[*row[:4], "0", "", *row[4:], *[""] * (_EPW_COLUMNS - _EPW_USED)] for row in data]
    frame, station = read_epw(_text([rows[0], *[["-"] * _EPW_COLUMNS] * (_EPW_HEAD - 1), *body]))
    return frame.assign(pressure=frame["atmospheric_pressure"] / 100), station


def _tmy3(rows: Rows, numbers: list[int]) -> tuple[Any, dict[str, Any]]:
    from pvlib.iotools import read_tmy3

    columns = _named(rows[1], _TMY3_COLUMNS, 3, numbers[1])
    data = _cells(rows[2:], numbers, columns, 2, first_number=2)
    data = [row for row in data if not re.match("0?2/29/", row[0])]  # pvlib would move that day to 1 March
    frame, station = read_tmy3(_text([rows[0], list(columns), *data]), map_variables=True)
    return frame, station


def _nsrdb(rows: Rows, numbers: list[int]) -> tuple[Any, dict[str, Any]]:
    from pvlib.iotools import read_nsrdb_psm4

    given = {name.strip().lower(): value.strip() for name, value in zip(rows[0], rows[1], strict=False)}
    for name in ("temperature units", "dew point units"):
        if (unit := given.get(name, "c")).lower().lstrip("°") not in ("c", "celsius", "degc"):
            raise InputError(f"line {numbers[1]}: its {name} are {quoted(unit)}; give temperatures in °C")
    columns = _named(rows[2], _NSRDB_COLUMNS, len(_NSRDB_TIMES) + 1, numbers[2])
    # pvlib takes only whole time zones and elevations, and no result depends on the time zone.
    station = dict.fromkeys(("Time Zone", "Local Time Zone", "Latitude", "Longitude"), "0")
    station["Elevation"] = str(round(float(given.get("elevation") or 0)))
    data = _cells(rows[3:], numbers, columns, len(_NSRDB_TIMES))
    frame, found = read_nsrdb_psm4(_text([list(station), list(station.values()), list(columns), *data]))
    return frame, found
