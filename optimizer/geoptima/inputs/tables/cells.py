"""The raw cells of a table, and what a spreadsheet shows beyond their values."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from geoptima.errors import InputError

MAX_ROWS = 200_000
MAX_COLUMNS = 500
MAX_CELLS = 10_000_000
TITLE_ROWS = 50

Cell = str | float
Rows = list[list[Cell]]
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

    rows: Rows
    label: str
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    display: Display = field(default_factory=Display)


def cell_of(value: Any) -> Cell:
    """Any library's value as a cell."""
    if value is None or value != value:
        return ""
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool) and -1e15 < value < 1e15:
        return float(value)
    return str(value).replace("\u200b", "").replace("\xa0", " ").strip()


def text_of(cell: Cell) -> str:
    """A cell as text. A workbook's 7.0 is the 7 that its user sees."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell


class TooLarge(InputError):
    """A table or a sheet that is past the limits."""


def check_size(path: Path, rows: int, columns: int) -> None:
    """Refuse a table that is past the limits."""
    if rows > MAX_ROWS + TITLE_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise TooLarge(
            f"{path}: {rows:,} rows by {columns:,} columns is past the limit of {MAX_ROWS:,} rows, "
            f"{MAX_COLUMNS} columns and {MAX_CELLS:,} cells; split the table"
        )
