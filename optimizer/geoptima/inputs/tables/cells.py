"""The raw cells of a table, and what a spreadsheet shows beyond their values."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.tables.grid import CellGrid, Rows

MAX_COLUMNS = 500
TITLE_ROWS = 50
_HEAD_ROWS = 3 * TITLE_ROWS  # for the titles, the header and the first rows of data


class Limits(NamedTuple):
    """How large a table may be, and what to do about a larger one."""

    rows: int
    cells: int
    bytes: int
    advice: str = "split the table"


USUAL_LIMITS = Limits(200_000, 10_000_000, 50_000_000)
"""For tables that are read cell by cell: yearly tables, loads and weather."""
SITE_LIMITS = Limits(2_000_000, 50_000_000, 500_000_000)
WORKBOOK_LIMITS = USUAL_LIMITS._replace(
    advice=f"split the sheet, or save a table of sites as CSV or Parquet, which may have {SITE_LIMITS.rows:,} rows"
)

Spot = tuple[int, int]
"""A row and a column, counted from 0."""
Score = Callable[[Rows], int]
"""How much some first rows look like the table that is wanted."""


class Merge(NamedTuple):
    """Merged cells, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Display:
    """How a sheet shows its cells. `texts` stand in for values, and `faults` say why a cell cannot be used.

    `codes` are whole numbers that are shown with leading zeros. `summaries` hold a formula such as the mean of their
    own column, and `total_rows` are the rows that the workbook itself marks as a table's totals.
    """

    units: dict[Spot, str] = field(default_factory=dict)
    percentages: set[Spot] = field(default_factory=set)
    texts: dict[Spot, str] = field(default_factory=dict)
    faults: dict[Spot, str] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    codes: dict[Spot, str] = field(default_factory=dict)
    summaries: set[Spot] = field(default_factory=set)
    total_rows: set[int] = field(default_factory=set)

    def error(self, spot: Spot, text: str) -> None:
        """Record a cell that shows an error."""
        self.texts[spot], self.faults[spot] = text, f"it shows the error {text}; mend its formula"

    def uncomputed(self, spot: Spot) -> None:
        """Record a formula that was saved without its result."""
        self.texts[spot] = "(formula)"
        self.faults[spot] = "its formula has no saved value; recalculate the workbook in a spreadsheet, and save it"

    def scaled(self, spot: Spot) -> None:
        """Record a number that is shown in thousands or millions."""
        self.faults[spot] = (
            "its number format shows the value in thousands or millions, so it is unclear which is meant; give the "
            "cell a plain format"
        )


@dataclass(frozen=True)
class Cells:
    """Rows as the file has them, blank ones included. Text is trimmed, and an empty cell is ''."""

    grid: CellGrid
    label: str
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    display: Display = field(default_factory=Display)

    @cached_property
    def head(self) -> Rows:
        """The first rows, among which the header is."""
        return [self.grid.row(row) for row in range(min(len(self.grid), _HEAD_ROWS))]

    @cached_property
    def is_blank(self) -> Array:
        """The rows that hold nothing, or only the dashes of a ruled line."""
        return self.grid.where_all(column.matches("-*") for column in self.grid.columns)


class TooLarge(InputError):
    """A table or a sheet that is past the limits."""


def check_size(label: object, rows: int, columns: int, limits: Limits = WORKBOOK_LIMITS) -> None:
    """Refuse a table that is past the limits. Its titles and header may add a few rows."""
    if rows > limits.rows + TITLE_ROWS or columns > MAX_COLUMNS or rows * columns > limits.cells:
        raise TooLarge(
            f"{label}: {rows:,} rows by {columns:,} columns is past the limit of {limits.rows:,} rows, "
            f"{MAX_COLUMNS} columns and {limits.cells:,} cells; {limits.advice}"
        )
