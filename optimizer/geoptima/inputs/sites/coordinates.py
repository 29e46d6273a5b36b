"""The place of each row, from a table's columns of latitude and longitude."""

from collections.abc import Collection, Sequence

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import listed_with_rest, quoted
from geoptima.inputs.places import Places
from geoptima.inputs.sites.degrees import LATITUDE, LONGITUDE, Axis, axis_of, read_angle
from geoptima.inputs.tables.grid import text_of
from geoptima.inputs.tables.plain import plain_numbers
from geoptima.inputs.tables.table import Table

_MOST_NAMED = 3


def read_places(table: Table, columns: Sequence[int], not_sites: Collection[int]) -> Places | None:
    """Return each row's place, or None if `columns` hold no coordinates. Each doubt becomes a note of the table."""
    is_site = np.ones(len(table), dtype=bool)
    is_site[list(not_sites)] = False
    pair = _pair(table, columns, is_site)
    if pair is None:
        return None
    north, east = pair
    given = is_site & ~(north.empty & east.empty)
    latitude, longitude = north.degrees, east.degrees
    in_one_turn = not (longitude[is_site] < 0).any() or east.axis.sign < 0
    longest = 360 if in_one_turn else 180
    beyond_pole = (np.abs(latitude) > 90) & (np.abs(latitude) <= 360) & (np.abs(longitude) <= 90)
    swapped = given & (beyond_pole | north.of_other_axis | east.of_other_axis)
    if 2 * swapped.sum() > given.sum():
        swapped = given  # the rows that are in range either way are swapped too
    impossible = given & ~swapped & ~((np.abs(latitude) <= 90) & (np.abs(longitude) <= longest))
    zero = given & ~swapped & (latitude == 0) & (longitude == 0)
    for rows, fault, fix in (
        (swapped, "latitude and longitude seem to be swapped", "Swap them, or their headers."),
        (
            impossible,
            "the coordinates are incomplete or impossible",
            "Give a latitude from -90 to 90 and a longitude from -180 to 180, in degrees.",
        ),
        (zero, "the coordinates are 0, 0, which usually stands for an unknown place", "Fill them in."),
        (is_site & ~given, "the coordinates are empty", "Fill them in."),
    ):
        if rows.any():
            table.note(
                f"in {rows.sum():,} of {is_site.sum():,} rows {fault}: {_cells(table, rows, north.at, east.at)}. "
                f"These rows are priced, but have no place on the map. {fix}"
            )
    usable = given & ~(swapped | impossible | zero)
    wrapped = usable & (np.abs(longitude) > 180)
    if wrapped.any():
        table.note(f"the column {quoted(table.headers[east.at])} was read as longitudes from 0 to 360 degrees.")
    longitude = np.where(wrapped, np.round(longitude - 360 * np.sign(longitude), 12), longitude)
    headers = table.headers[north.at], table.headers[east.at]
    return Places(np.where(usable, latitude, np.nan), np.where(usable, longitude, np.nan), headers=headers)


class _Angles:
    """A column in degrees north or east. They are NaN in a cell that is empty or holds no angle."""

    def __init__(self, table: Table, at: int, axis: Axis) -> None:
        self.at, self.axis = at, axis
        cells, units = table.columns[at], table.by_row(table.display.units, at)
        cells = cells.with_texts({row: f"{text_of(cells[row])} {unit}" for row, unit in units.items()})
        self.empty, self.degrees = cells.is_empty, plain_numbers(cells)
        others, letters = np.isnan(self.degrees), np.full(len(cells), "")
        first, inverse = cells.distinct(others)
        angles = [read_angle(text_of(cell)) for cell in cells.take(first)]
        self.degrees[others] = np.array([degrees for degrees, _ in angles])[inverse]
        letters[others] = np.array([letter for _, letter in angles], dtype=str)[inverse]
        self.of_other_axis = np.isin(letters, list("EW" if axis.name == LATITUDE else "NS"))
        if axis.sign < 0:
            self._count_backwards(table, letters == "")

    def _count_backwards(self, table: Table, bare: Array) -> None:
        """Follow a header that says south or west. A minus sign under it may only repeat that, or reverse it."""
        side, other = ("south", "north") if self.axis.name == LATITUDE else ("west", "east")
        repeats = not (self.degrees[bare] > 0).any()
        if (self.degrees[bare] < 0).any():
            table.note(
                f"the column {quoted(table.headers[self.at])} is in degrees {side}, and its negative numbers were read "
                f"as {side if repeats else other}. If that is wrong, write the hemisphere in each cell."
            )
        if not repeats:
            self.degrees[bare] = 0.0 - self.degrees[bare]


def _pair(table: Table, columns: Sequence[int], is_site: Array) -> tuple[_Angles, _Angles] | None:
    """Return the columns of latitude and longitude. Columns `y` and `x` serve only if there are no others."""
    axes = {at: axis for at in columns if (axis := axis_of(table.headers[at]))}
    for by_letter in (False, True):
        norths, easts = (
            [at for at, axis in axes.items() if axis.name == name and axis.by_letter == by_letter]
            for name in (LATITUDE, LONGITUDE)
        )
        if not (norths and easts):
            continue
        north, east = (_Angles(table, own[0], axes[own[0]]) for own in (norths, easts))
        if by_letter and not _plainly_degrees(north, east, is_site):
            break
        if by_letter or len(norths + easts) > 2:
            table.note(
                f"the sites' places were read from {quoted(table.headers[north.at])} as the latitude and "
                f"{quoted(table.headers[east.at])} as the longitude, in degrees. If that is wrong, rename them."
            )
        return north, east
    for at, axis in axes.items():
        if axis.certain:
            lacking = LONGITUDE if axis.name == LATITUDE else LATITUDE
            table.note(
                f"the column {quoted(table.headers[at])} is a {axis.name}, but no column is a {lacking}, so the sites "
                f"have no places. If one holds it, name that column '{lacking}'."
            )
            break
    return None


def _plainly_degrees(north: _Angles, east: _Angles, is_site: Array) -> bool:
    """Return whether `y` and `x` are degrees. Those of a projection are too large, and those of a local grid round."""
    both = is_site & np.isfinite(north.degrees) & np.isfinite(east.degrees)
    y, x = north.degrees[both], east.degrees[both]
    if not both.any() or np.abs(y).max() > 90 or np.abs(x).max() > 360:
        return False
    if north.axis.in_degrees and east.axis.in_degrees:
        return True
    finely_given = (np.round(x, 1) != x) | (np.round(y, 1) != y)
    far_west = x.max() < -30 and bool((np.round(x) != x).any())
    return bool(max(np.abs(x).max(), np.abs(y).max()) > 1 and (finely_given.mean() >= 0.5 or far_west))


def _cells(table: Table, rows: Array, north: int, east: int) -> str:
    """Return the first few of some rows' coordinates, with their cells."""
    found = np.flatnonzero(rows)
    named = [
        f"{quoted(text_of(table.cell(row, north)), 20)}, {quoted(text_of(table.cell(row, east)), 20)} in "
        f"{table.places(row, north, east)}"
        for row in found[:_MOST_NAMED]
    ]
    return listed_with_rest(named, len(found))
