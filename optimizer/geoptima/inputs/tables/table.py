"""A table whose header is found, and which of its rows are data."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import quoted
from geoptima.inputs.tables.cells import Display, Spot
from geoptima.inputs.tables.grid import Cell, CellColumn, CellGrid, text_of
from geoptima.inputs.tables.headers import unit_alone, words
from geoptima.inputs.tables.plain import is_plain
from geoptima.inputs.tables.summaries import is_summary_label
from geoptima.inputs.units import split_quantity

MISSING = re.compile(
    r"(?i)[\[(]?(#.*|(n\.?[/ ]?[adkmr]|s\.?[/ ]?d|k\.? ?a)\.?|nan|null|none|unknown|missing|no data"
    r"|not \w+|tb[acd]|formula|\?+|[-–—]+)[\])]?"
)
"""How people and programs say that there is no value."""
_EXTREME = ("min", "max", "minimum", "maximum")


def _is_unit(text: str) -> bool:
    return len(text) > 1 and not MISSING.fullmatch(text) and unit_alone(text, "USD") is not None


def _letters(column: int) -> str:
    return (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)


@dataclass(frozen=True, eq=False)
class Table:
    """A table's rows below its header, without blank ones, each with its row number in the file."""

    label: str
    headers: list[str]
    grid: CellGrid
    numbers: Array
    delimiter: str | None
    notes: list[str]
    decimal: str | None
    display: Display
    titles: list[str]
    of_features: bool = False
    """Whether the rows are the features of a map file. Each is then a site, and has no place in a sheet."""

    def __len__(self) -> int:
        return len(self.grid)

    @property
    def columns(self) -> list[CellColumn]:
        """The cells under each header, and then any columns beyond the last header."""
        return self.grid.columns

    def cell(self, row: int, column: int) -> Cell:
        """One cell."""
        return self.grid.columns[column][row]

    def by_row(self, marks: Mapping[Spot, str], column: int) -> dict[int, str]:
        """Those marks of `display` that are in one column, by the row of this table."""
        own = {number: mark for (number, at), mark in marks.items() if at == column}
        rows = np.flatnonzero(np.isin(self.numbers - 1, list(own))).tolist() if own else []
        return {row: own[self.numbers.item(row) - 1] for row in rows}

    def spot(self, row: int, column: int) -> Spot:
        """A cell's place in `display`."""
        return self.numbers.item(row) - 1, column

    def place(self, row: int, column: int) -> str:
        """A cell, named so that a user can find it."""
        number, header = self.numbers[row], quoted(self.headers[column])
        if self.of_features:
            return f"feature {number}, attribute {header}"
        return f"cell {_letters(column)}{number} (row {number}, column {header})"

    def places(self, row: int, first: int, second: int) -> str:
        """Two cells of one row, named briefly."""
        number = self.numbers[row]
        return (
            f"feature {number}"
            if self.of_features
            else f"cells {_letters(first)}{number} and {_letters(second)}{number}"
        )

    def note(self, text: str) -> None:
        """Tell the user something about this table, once."""
        if f"{self.label}: {text}" not in self.notes:
            self.notes.append(f"{self.label}: {text}")

    def is_blank(self, row: int, column: int) -> bool:
        """Whether a cell shows nothing."""
        return bool(self.columns[column].is_empty[row]) and self.spot(row, column) not in self.display.faults

    def is_footer(self, row: int) -> bool:
        """Whether a row is a total or a note below the data."""
        return bool(self.footers[row])

    @cached_property
    def footers(self) -> Array:
        """The rows that are totals or notes."""
        found = np.isin(self.numbers - 1, list(self.display.total_rows))
        undecided = np.full(len(self), not self.of_features)
        for column in self.columns:  # a row is judged by its first cell
            starts_here = undecided & ~column.is_empty
            undecided &= column.is_empty
            rows = np.flatnonzero(starts_here & ~column.is_number & ~is_plain(column))
            for row, first in zip(rows.tolist(), column.take(rows), strict=True):
                found[row] |= self._ends_data(row, text_of(first))
        return found

    def _ends_data(self, row: int, first: str) -> bool:
        start = words(first)
        if start in _EXTREME:  # it may also name a case, but then it has numbers of its own
            return row > 1 and all(column.is_repeat[row] or column[row] in ("", first) for column in self.columns)
        may_be_note = start.partition(" ")[0] in ("source", "sources", "note", "notes") or not start
        is_note = may_be_note and sum(not column.is_empty[row] for column in self.columns) == 1
        return is_note or is_summary_label(start)

    @cached_property
    def overflowing(self) -> Array:
        """The rows that have more cells than the header."""
        return ~self.grid.where_all(column.is_empty for column in self.columns[len(self.headers) :])

    def overflow(self, row: int) -> str | None:
        """Why a row that has more cells than the header cannot be trusted."""
        if not self.overflowing[row]:
            return None
        return f"row {self.numbers[row]} has more cells than the header; quote text that holds the delimiter"

    def second_header(self, columns: list[int], known: Callable[[str], bool]) -> int | None:
        """The first row that gives one of these columns a new name or unit, and has no number in any of them."""
        own = [self.columns[at] for at in columns]
        worded = self.grid.where_all(~column.is_number & ~is_plain(column) for column in own)
        rows = np.flatnonzero(worded & ~self.grid.where_all(column.is_empty for column in own))
        is_heading = cache(lambda text: known(text) or _is_unit(text))
        for row, *texts in zip(rows.tolist(), *(map(text_of, column.take(rows)) for column in own), strict=True):
            if not any(map(split_quantity, texts)) and any(map(is_heading, texts)):
                return int(row)
        return None
