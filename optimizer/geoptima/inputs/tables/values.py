"""A table's cells as quantities: which unit counts, and what makes a number doubtful."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.spellings import SYMBOLS, is_unit, money_in, written_parts
from geoptima.inputs.tables.decimals import Decimals
from geoptima.inputs.tables.headers import mentions
from geoptima.inputs.tables.plain import plain_numbers
from geoptima.inputs.tables.table import Table
from geoptima.inputs.units import (
    by_volume,
    convert,
    converts,
    is_rival,
    parse_quantity,
    same_unit,
    split_quantity,
    unit_label,
)

_ROUGH_KG_M3 = 1000.0


class Wanted(NamedTuple):
    """The input that a column sets, and the unit that its header gives, if any."""

    kind: Number
    unit: str


class Values:
    """Reads the columns that hold numbers. Every error names its cell."""

    def __init__(self, table: Table, wanted: Mapping[int, Wanted], currency: str) -> None:
        self.table, self.wanted, self.currency = table, wanted, currency
        self.decimals = Decimals(table, wanted, self._valid)
        self._largest_bare = cache(self._largest)

    def _split(self, row: int, column: int) -> tuple[str | float, str] | None:
        """A cell's number, and the unit in its own text or format."""
        cell = self.table.cell(row, column)
        if isinstance(cell, str):
            return split_quantity(cell)
        unit = self.table.display.units.get(self.table.spot(row, column), "")
        return cell, unit if self.wanted[column].kind.unit or is_unit(unit) else ""  # as in "3 wells"

    def written_unit(self, row: int, column: int) -> str:
        """The unit beside a cell's number, or else its header's."""
        own = (self._split(row, column) or ("", ""))[1]
        return self.wanted[column].unit or own if own in SYMBOLS or not own else own

    def number(
        self, row: int, column: int, kind: Number | None = None, density: Callable[[], float] | None = None
    ) -> float:
        """A cell in the unit of `kind`, by default its column's. `density` is asked only for a volume flow."""
        try:
            if fault := self.table.display.faults.get(self.table.spot(row, column)):
                raise InputError(fault)
            cell = self.table.cell(row, column)
            parts = split_quantity(cell) if isinstance(cell, str) else None
            decimal = self.decimals.settle(row, column, parts[0]) if parts else "."
            return self._read(row, column, decimal, kind or self.wanted[column].kind, density)
        except InputError as error:
            raise InputError(f"{self.table.place(row, column)}: {error}") from None

    def _valid(self, row: int, column: int, decimal: str) -> bool:
        with suppress(InputError):
            self._read(row, column, decimal, self.wanted[column].kind, lambda: _ROUGH_KG_M3)
            return True
        return False

    def _read(
        self, row: int, column: int, decimal: str | None, kind: Number, density: Callable[[], float] | None
    ) -> float:
        cell, parts = self.table.cell(row, column), self._split(row, column)
        if parts is None or re.match(r"([-–/]|to ) ?[0-9]", parts[1]):
            return parse_quantity(cell, kind.unit, self.currency, decimal)  # which says why it is no number
        number = parts[0] if isinstance(parts[0], float) else parse_number(parts[0], decimal)
        unit = self._unit(number, parts[1], isinstance(cell, float), column, kind)
        if not unit:
            if kind.unit == "%" and 0 < abs(number) <= 1 and self._largest_bare(column) > 1:
                raise InputError(
                    f"{number:g} would be {number * 100:g} %, but the column also has numbers above 1; "
                    "write [%] in the header if they are all percentages"
                )
            return kind.check(parse_quantity(number, kind.unit, self.currency), self.currency)
        volume = by_volume(unit, kind.unit) if density else None
        value = convert(number, unit, volume or kind.unit, self.currency)
        return kind.check(float(f"{value * density():.14g}") if volume and density else value, self.currency)

    def _unit(self, number: float, own: str, formatted: bool, column: int, kind: Number) -> str:
        """A unit that is typed in the cell comes first. One that only its format shows must agree with the header."""
        header = self.wanted[column].unit
        if not own or not (header or own in SYMBOLS or own == self.currency):
            return own or header
        if kind.unit.startswith("money") and (own in SYMBOLS or (formatted and own == self.currency)):
            # A bare sign names the currency and no more; "$" is any dollar.
            if not (own == "$" and self.currency.endswith("D")):
                convert(1, own, "money", self.currency)
            multiple = (money_in(written_parts(header)[0], self.currency) or ("", 0.01))[1] if header else 1
            if multiple == 1 or (multiple > 1 and abs(number) < 10_000):
                return header
        elif not formatted or not header or same_unit(own, header, kind.unit, self.currency):
            return own
        raise InputError(f"it shows the unit {quoted(own)}, but its header says {quoted(header)}; make them agree")

    def _bare_numbers(self, column: int, mark: str | None = None) -> Array:
        """The plain numbers of a column that no format gives a unit, and NaN for its other cells."""
        numbers = plain_numbers(self.table.columns[column], mark)
        numbers[list(self.table.by_row(self.table.display.units, column))] = np.nan
        return numbers

    def _others(self, column: int, bare: Array) -> Array:
        """The rows that are neither empty nor among the `bare` numbers."""
        return np.asarray(np.isnan(bare) & ~self.table.columns[column].is_empty)

    def at_once(self, column: int) -> Array:
        """What `number` gives for each cell that is a bare, valid number. NaN leaves a cell to `number`."""
        kind, unit = self.wanted[column]
        numbers = self._bare_numbers(column, self.decimals.certain(column))
        numbers[list(self.table.by_row(self.table.display.faults, column))] = np.nan
        if unit:
            if by_volume(unit, kind.unit) or not converts(unit, kind.unit, self.currency):
                return np.full(len(numbers), np.nan)
            numbers = self._converted(numbers, unit, kind)
        elif kind.unit == "%" and ((np.abs(numbers) > 1).any() or self._largest_bare(column) > 1):
            return np.full(len(numbers), np.nan)
        return np.where(kind.admits(numbers), numbers, np.nan)

    def _converted(self, numbers: Array, unit: str, kind: Number) -> Array:
        """Each different number is converted once."""
        distinct, inverse = np.unique(numbers, return_inverse=True)
        usable = np.isfinite(distinct)
        distinct[usable] = [convert(number, unit, kind.unit, self.currency) for number in distinct[usable].tolist()]
        return np.asarray(distinct[inverse])

    def _largest(self, column: int) -> float:
        """The largest size of the numbers in a column that have no unit of their own."""
        bare, is_data = self._bare_numbers(column), ~self.table.footers
        largest = float(np.nanmax(np.abs(bare[is_data]), initial=0.0))
        for row in np.flatnonzero(self._others(column, bare) & is_data).tolist():
            number, own = self._split(row, column) or (0.0, "")
            with suppress(InputError):
                largest = max(
                    largest, 0.0 if own else abs(number if isinstance(number, float) else parse_number(number))
                )
        return largest

    def note_doubts(self) -> None:
        """Warn of columns whose numbers are valid, but may be in another unit than the one that they are read in."""
        for column, (kind, unit) in self.wanted.items():
            name = quoted(self.table.headers[column])
            if kind.unit == "%" and unit.startswith("%") and 0 < self._largest_bare(column) < 1 and kind.high >= 0.5:
                size = self._largest_bare(column)
                self.table.note(
                    f"every number in the column {name} is below 1, and {size:g} was read as {size:g} %. "
                    "If they are fractions, write [fraction] in the header."
                )
            if unit or kind.unit in ("", "%") or not (other := self._other_unit(column, kind)):
                continue
            if self._largest_bare(column) > 0:
                label = unit_label(kind.unit, self.currency)
                self.table.note(
                    f"the column {name} has no unit, so its bare numbers were read in {label}, though the table "
                    f"mentions {quoted(other)}. Give the unit in the header."
                )

    def _other_unit(self, column: int, kind: Number) -> str | None:
        """A unit for this column, other than the documented one, in its own cells, in a title or in a note."""
        table, rows = self.table, np.flatnonzero(self._others(column, self._bare_numbers(column))).tolist()
        last_rows = map(table.grid.row, range(len(table))[-10:])
        notes = [row[0] for row in last_rows if isinstance(row[0], str) and not any(row[1:])]
        said = [found.unit for text in (*table.titles, *notes) for found in mentions(text, self.currency)]
        units = [*(unit for unit in said if len(unit) > 1), *(self.written_unit(row, column) for row in rows)]
        return next((unit for unit in dict.fromkeys(units) if unit and is_rival(unit, kind.unit, self.currency)), None)
