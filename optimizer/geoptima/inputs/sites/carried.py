"""The columns that set no input. They come out of a study as they were written."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.tables.decimals import Decimals
from geoptima.inputs.tables.grid import CellColumn, arrow_texts, text_of
from geoptima.inputs.tables.plain import plain_numbers
from geoptima.inputs.tables.table import Table

_NUMBER_OR_EMPTY = r"(-?(0|[1-9][0-9]{0,11})([.,][0-9]{1,15})*)?"
_WHOLE_OR_EMPTY = r"(0|-?[1-9][0-9]*)?"


@dataclass(frozen=True, eq=False)
class CarriedColumn:
    """A column with each cell's text in the Arrow array `written`. `numbers` is None unless it holds only numbers."""

    header: str
    written: Any
    numbers: Any = None

    @property
    def values(self) -> Any:
        """The column for a DataFrame: its numbers, or else its texts."""
        return pd.array(self.written, dtype="str") if self.numbers is None else self.numbers

    def texts(self) -> list[str]:
        """Return each cell as the user's table has it."""
        return list(self.written.to_pylist())


Carried = list[CarriedColumn]


def carry(table: Table, columns: list[int], decimals: Decimals) -> Carried:
    """Each of these columns that has a header or a value."""
    return [
        _carried(table, at, decimals) for at in columns if table.headers[at] or not table.columns[at].is_empty.all()
    ]


def _carried(table: Table, at: int, decimals: Decimals) -> CarriedColumn:
    """A column as numbers if it plainly holds only numbers, else as text. Codes such as 007 stay text."""
    cells, display = table.columns[at], table.display
    units = table.by_row(display.units, at)
    shares = {row: f"{text_of(cells[row])} {unit}" for row, unit in units.items() if unit.startswith("%")}
    cells = cells.with_texts(table.by_row(display.codes, at) | shares)
    has_numbers = cells.is_number.any()
    if (cells.is_number | cells.matches(_NUMBER_OR_EMPTY)).all():
        numbers = _numbers(cells, decimals.shown(at) or (None if table.delimiter == ";" else "."))
        if numbers is not None:
            written = arrow_texts([_as_written(cell) for cell in cells]) if has_numbers else cells.texts
            return CarriedColumn(table.headers[at], written, _whole_if_written_so(cells, numbers))
    return CarriedColumn(table.headers[at], arrow_texts(list(map(text_of, cells))) if has_numbers else cells.texts)


def _numbers(cells: CellColumn, decimal: str | None) -> Array | None:
    """Return each cell's number, with NaN for an empty one, or None if one cannot be read."""
    numbers = plain_numbers(cells)
    others = np.isnan(numbers) & ~cells.is_empty
    first, inverse = cells.distinct(others)
    try:
        numbers[others] = np.array([parse_number(str(cell), decimal) for cell in cells.take(first)])[inverse]
    except InputError:
        return None
    return numbers


def _as_written(cell: str | float) -> str:
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _whole_if_written_so(cells: CellColumn, numbers: Array) -> Any:
    """Whole numbers stay whole, even beside an empty cell."""
    is_whole = (cells.numbers == np.round(cells.numbers)) | cells.matches(_WHOLE_OR_EMPTY)
    if not is_whole.all() or cells.is_empty.all():
        return numbers
    return pd.array(numbers, dtype="Int64") if cells.is_empty.any() else numbers.astype(np.int64)
