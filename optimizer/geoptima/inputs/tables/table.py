"""A table whose header is found, and which of its rows are data."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from geoptima.errors import quoted
from geoptima.inputs.tables.cells import Display, Rows, Spot, text_of
from geoptima.inputs.tables.headers import unit_alone, words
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


@dataclass(frozen=True)
class Table:
    """A table's rows below its header, without blank ones, each with its row number in the file."""

    label: str
    headers: list[str]
    rows: Rows
    numbers: list[int]
    delimiter: str | None
    notes: list[str]
    decimal: str | None
    display: Display
    titles: list[str]
    of_features: bool = False
    """Whether the rows are the features of a map file. Each is then a site, and has no place in a sheet."""

    def spot(self, row: int, column: int) -> Spot:
        """A cell's place in `display`."""
        return self.numbers[row] - 1, column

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
        return self.rows[row][column] == "" and self.spot(row, column) not in self.display.faults

    def is_footer(self, row: int) -> bool:
        """Whether a row is a total or a note below the data."""
        if self.of_features:
            return False
        if self.numbers[row] - 1 in self.display.total_rows:
            return True
        first, *rest = (cell for cell in self.rows[row] if cell != "")
        start = words(text_of(first))
        if start in _EXTREME:  # it may also name a case, but then it has numbers of its own
            pairs = [(at, cell) for at, cell in enumerate(self.rows[row]) if cell not in ("", first)]
            return row > 1 and all(any(above[at : at + 1] == [cell] for above in self.rows[:row]) for at, cell in pairs)
        note = not rest and (start.partition(" ")[0] in ("source", "sources", "note", "notes") or not start)
        return note or is_summary_label(start)

    def overflow(self, row: int) -> str | None:
        """Why a row that has more cells than the header cannot be trusted."""
        if not any(cell != "" for cell in self.rows[row][len(self.headers) :]):
            return None
        return f"row {self.numbers[row]} has more cells than the header; quote text that holds the delimiter"

    def second_header(self, columns: list[int], known: Callable[[str], bool]) -> int | None:
        """The first row that gives one of these columns a new name or unit, and has no number in any of them."""
        for at, row in enumerate(self.rows):
            texts = [cell for column in columns if isinstance(cell := row[column], str) and not split_quantity(cell)]
            if len(texts) == len(columns) and any((known(text) or _is_unit(text)) for text in texts):
                return at
        return None
