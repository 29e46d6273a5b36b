"""A table's cells, held by column so that millions of rows take little memory."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from geoptima.arrays import Array

Cell = str | float
Rows = list[list[Cell]]

_LARGEST_NUMBER = 1e15  # a larger one is a code, whose digits a float would lose
_CELLS_AT_ONCE = 200_000


def cell_of(value: Any) -> Cell:
    """Any library's value as a cell."""
    if type(value) is not str:
        if value is None or value != value:
            return ""
        is_number = isinstance(value, int | float | Decimal) and not isinstance(value, bool)
        if is_number and abs(value) < _LARGEST_NUMBER:
            return float(value)
    return str(value).replace("\u200b", "").replace("\xa0", " ").strip()


def text_of(cell: Cell) -> str:
    """A cell as text. A workbook's 7.0 is the 7 that its user sees."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def arrow_texts(texts: Sequence[str]) -> Any:
    """Return texts as an Arrow array. Half of a surrogate pair, which that cannot hold, becomes a question mark."""
    try:
        return pa.array(texts, pa.large_string())
    except UnicodeError:
        return pa.array([text.encode(errors="replace") for text in texts], pa.large_string())


def as_mask(flags: Any) -> Array:
    """Return an Arrow array of booleans as NumPy's."""
    return np.asarray(flags.to_numpy(zero_copy_only=False))


@dataclass(frozen=True, eq=False)
class CellColumn:
    """The cells of one column. `numbers` is NaN where a cell is text, and the Arrow array `texts` is '' elsewhere."""

    numbers: Array
    texts: Any

    @classmethod
    def of_cells(cls, cells: Sequence[Cell]) -> "CellColumn":
        """Return the column of some cells."""
        if float not in set(map(type, cells)):
            return cls(np.full(len(cells), np.nan), arrow_texts(cells))  # type: ignore[arg-type]
        numbers = np.array([cell if isinstance(cell, float) else np.nan for cell in cells])
        return cls(numbers, arrow_texts(["" if isinstance(cell, float) else cell for cell in cells]))

    @classmethod
    def of_values(cls, values: Iterable[Any]) -> "CellColumn":
        """Return the column of any library's values."""
        cells, parts = map(cell_of, values), []
        while block := list(islice(cells, _CELLS_AT_ONCE)):
            parts.append(cls.of_cells(block))
        return cls.joined(parts)

    @classmethod
    def of_numbers(cls, numbers: Array) -> "CellColumn | None":
        """Return the column of floats, which are NaN in an empty cell, or None if one is too large for a cell."""
        too_large = (np.abs(numbers) >= _LARGEST_NUMBER).any()
        return None if too_large else cls(numbers, cls.empty(len(numbers)).texts)

    @classmethod
    def empty(cls, count: int) -> "CellColumn":
        """Return a column of empty cells."""
        return cls(np.full(count, np.nan), pa.repeat(pa.scalar("", pa.large_string()), count))

    @classmethod
    def joined(cls, parts: Sequence["CellColumn"]) -> "CellColumn":
        """Return some columns, one below the other."""
        if not parts:
            return cls.empty(0)
        return cls(np.concatenate([part.numbers for part in parts]), pa.concat_arrays([part.texts for part in parts]))

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, row: int) -> Cell:
        number: float = self.numbers.item(row)
        return number if number == number else str(self.texts[row].as_py())

    def __iter__(self) -> Iterator[Cell]:
        for start in range(0, len(self), _CELLS_AT_ONCE):
            block = slice(start, start + _CELLS_AT_ONCE)
            pairs = zip(self.numbers[block].tolist(), self.texts[block].to_pylist(), strict=True)
            yield from (number if number == number else text for number, text in pairs)

    def take(self, rows: Array) -> "CellColumn":
        """Return the cells in some rows, which are given by their numbers. A run of rows is not copied."""
        if len(rows) and (np.diff(rows) == 1).all():
            run = slice(int(rows[0]), int(rows[-1]) + 1)
            return CellColumn(self.numbers[run], self.texts[run])
        return CellColumn(self.numbers[rows], self.texts.take(rows))

    def with_texts(self, texts: dict[int, str]) -> "CellColumn":
        """Return the column with other texts in some rows."""
        return CellColumn.of_cells([texts.get(row, cell) for row, cell in enumerate(self)]) if texts else self

    @cached_property
    def is_number(self) -> Array:
        """Where the file holds a number, and not the text of one."""
        return np.asarray(~np.isnan(self.numbers))

    @cached_property
    def is_empty(self) -> Array:
        """Where a cell holds nothing."""
        return self.equals("")

    def equals(self, cell: Cell) -> Array:
        """Return where the column holds this cell."""
        if isinstance(cell, float):
            return np.asarray(self.numbers == cell)
        return np.asarray(as_mask(pc.equal(self.texts, cell)) & ~self.is_number)

    def matches(self, pattern: str) -> Array:
        """Return where a cell is text, and the whole of it matches a regular expression."""
        return np.asarray(as_mask(pc.match_substring_regex(self.texts, f"^(?:{pattern})$")) & ~self.is_number)

    def distinct(self, among: Array) -> tuple[Array, Array]:
        """Return the first row of each different cell, and which of those each row holds, for the rows of a mask."""
        rows = np.flatnonzero(among)
        own = self.take(rows)
        codes = own.texts.dictionary_encode().indices.to_numpy().astype(np.int64)
        codes[own.is_number] = -1 - np.unique(own.numbers[own.is_number], return_inverse=True)[1]
        _, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
        return rows[first], inverse

    @cached_property
    def is_repeat(self) -> Array:
        """Where a cell is the same as one above it."""
        repeats = np.ones(len(self), dtype=bool)
        repeats[self.distinct(repeats)[0]] = False
        return repeats


@dataclass(frozen=True, eq=False)
class CellGrid:
    """Columns of one length. `widths` are the numbers of cells that the file gives each row; the rest are empty."""

    columns: list[CellColumn]
    widths: Array

    @classmethod
    def of_columns(cls, columns: list[CellColumn], count: int) -> "CellGrid":
        """Return the grid of whole columns, which have `count` rows."""
        return cls(columns, np.full(count, len(columns), dtype=np.int32))

    @classmethod
    def of_rows(cls, rows: Iterable[list[Cell]]) -> "CellGrid":
        """Return the grid of some rows, only a few of which are held as lists at a time."""
        parts: list[list[CellColumn]] = []
        widths: list[int] = []
        for block in _blocks(rows):
            given = [CellColumn.of_cells(cells) for cells in zip_longest(*block, fillvalue="")]
            parts += [[CellColumn.empty(len(widths))] for _ in range(len(given) - len(parts))]
            for at, column in enumerate(parts):
                column.append(given[at] if at < len(given) else CellColumn.empty(len(block)))
            widths += map(len, block)
        columns = [CellColumn.joined(parts.pop(0)) for _ in range(len(parts))]
        return cls(columns, np.array(widths, dtype=np.int32))

    def __len__(self) -> int:
        return len(self.widths)

    def row(self, row: int) -> list[Cell]:
        """Return the cells that the file gives one row."""
        return [column[row] for column in self.columns[: self.widths[row]]]

    def where_all(self, masks: Iterable[Array]) -> Array:
        """Return the rows in which every mask holds."""
        found = np.ones(len(self), dtype=bool)
        for mask in masks:
            found &= mask
        return found

    def equals(self, cells: list[Cell]) -> Array:
        """Return the rows that hold just these cells."""
        same = (column.equals(cell) for column, cell in zip(self.columns, cells, strict=False))
        return np.asarray(self.where_all(same) & (self.widths == len(cells)))


def _blocks(rows: Iterable[list[Cell]]) -> Iterator[Rows]:
    block: Rows = []
    widest = 1
    for row in rows:
        block.append(row)
        widest = max(widest, len(row))
        if len(block) * widest >= _CELLS_AT_ONCE:
            yield block
            block = []
    if block:
        yield block
