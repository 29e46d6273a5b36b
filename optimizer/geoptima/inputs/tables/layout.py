"""Where a table's header is, in one row or several, and which rows lie below it."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from geoptima.errors import InputError, quoted
from geoptima.inputs.spellings import is_unit, parts_of, written_parts
from geoptima.inputs.tables.cells import TITLE_ROWS, USUAL_LIMITS, Cells, Display, Limits
from geoptima.inputs.tables.grid import Cell, CellGrid, Rows, cell_of, text_of
from geoptima.inputs.tables.headers import bracketed, mentions, unit_alone, words
from geoptima.inputs.tables.sources import read_cells, series_cells
from geoptima.inputs.tables.table import MISSING, Table
from geoptima.inputs.units import split_quantity, unit_in

Known = Callable[[str], bool]
_MOST_HEADER_ROWS = 4
_MULTIPLE_OF_UNIT = re.compile(r"1/[a-z]|10(\^|[²³⁶])")
# Above "Temperature" or "Depth", these make it another temperature or depth.
_QUALIFIERS = re.compile(
    r"\b(air|ambient|surface|ground|spring|wellhead|injection|reinjection|injected|return|outlet|cooling|river|bulb|"
    r"min|minimum|max|maximum|low|high|delta|change|error|uncertainty|gradient|basement|casing|top|pump|heat|steam|"
    r"gas|oil|water table|per well|weather|climate)\b"
)


def read_table(
    source: Any,
    known: Known,
    currency: str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    limits: Limits = USUAL_LIMITS,
) -> Table:
    """Read a file or a DataFrame. Its header is around the first row with the most `known` names."""
    _check_mark(decimal)

    def scores(rows: Rows) -> list[tuple[int, int]]:
        texts = [[cell for cell in row if isinstance(cell, str) and cell and not _numeric(cell)] for row in rows]
        return [(sum(map(known, row)), len(row)) for row in texts]

    cells = read_cells(source, lambda rows: max(scores(rows[:TITLE_ROWS]), default=(0, 0))[0], sheet, encoding, limits)
    ranked = scores(cells.head[:TITLE_ROWS])
    if not any(texts for _, texts in ranked):
        raise InputError(f"{cells.label}: found no header row; name the columns in the first row")
    shown = [(at not in cells.display.hidden_rows and score[0] > 0, *score) for at, score in enumerate(ranked)]
    header = _Header(cells, shown.index(max(shown)), known, currency)
    return _below(cells, header, decimal)


def table_of_features(label: str, frame: Any, notes: list[str], decimal: str | None) -> Table:
    """Return a map's attributes as a table. Its header is known, and even an empty row stays, beside its shape."""
    _check_mark(decimal)
    names = [text_of(cell_of(name)) for name in frame.columns]
    grid = CellGrid.of_columns([series_cells(frame.iloc[:, at]) for at in range(len(names))], len(frame))
    numbers = np.arange(1, len(frame) + 1)
    return Table(label, names, grid, numbers, None, notes, decimal, Display(), [], of_features=True)


def _check_mark(decimal: str | None) -> None:
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal {quoted(decimal)}: give '.' or ','")


def _numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or split_quantity(cell) is not None


class _Header:
    """The rows of a header, from `first` to `last`, and the one name that they give each column."""

    def __init__(self, cells: Cells, anchor: int, known: Known, currency: str) -> None:
        self.cells, self.known, self.currency = cells, known, currency
        self.first = self.last = anchor
        for _ in range(_MOST_HEADER_ROWS - 1):
            below = range(self.last + 1, min(self.last + 4, len(cells.head)))
            row = next((row for row in below if not cells.is_blank[row]), None)
            if row is not None and self._continues(row):
                self.last = row
            elif self._groups(self.first - 1):
                self.first -= 1
            else:
                break

    def _texts(self, row: int) -> list[str]:
        width = max(map(len, self.cells.head[self.first : self.last + 1]))
        texts = [" ".join(text_of(cell).split()) for cell in self.cells.head[row][:width]]
        return texts + [""] * (width - len(texts))

    def _joined_down(self, row: int) -> bool:
        """Whether a merged cell ties a row to the one below."""
        return any(merge.top <= row < merge.bottom for merge in self.cells.display.merges)

    def _continues(self, row: int) -> bool:
        """Whether the row below holds more of the header, such as units, and not a site without numbers."""
        if self.cells.head[row] == self.cells.head[self.last]:
            return False
        pairs = [(name, text) for name, text in zip(self.names(), self._texts(row), strict=True) if name or text]
        said = [(name, text) for name, text in pairs if text and not MISSING.fullmatch(text)]
        numbers = [name for name, text in said if _numeric(text) and not _MULTIPLE_OF_UNIT.match(text)]
        units = [text for name, text in said if self.known(name) and not _numeric(text) and self._has_unit(text)]
        data = any(self.known(name) and not unit_in(text) for name, text in said if name in numbers)
        if (units or self._joined_down(row - 1)) and not data:
            return True
        label, below_label = pairs[0]
        unlabelled = not self.known(label) and words(below_label) in ("", "unit", "units", words(label))
        names = any(self.known(name) or self.known(text) for name, text in said if unlabelled or not name)
        return names and not numbers and row == self.last + 1

    def _has_unit(self, text: str) -> bool:
        """Whether a text is a unit, at least in part, or ends in one in brackets."""
        parts = written_parts(self._unit(text) or (bracketed(text) or ("", ""))[1])
        return any(is_unit(part, self.currency) and part != "a" for part in parts)

    def _groups(self, row: int) -> bool:
        """Whether the row above holds more of the header, and not a title."""
        if row < 0 or row in self.cells.display.hidden_rows:
            return False
        if self._joined_down(row):
            return True
        pairs = list(zip(self._texts(row), self.names(), strict=True))
        filled = [at for at, (text, _) in enumerate(pairs) if text]
        start = next(at for at, (_, name) in enumerate(pairs) if name)
        if not filled or any(_numeric(text) for text, _ in pairs):
            return False
        if filled[0] > start or any(not pairs[at][1] and self.has_data(at) for at in filled):
            return True
        # What starts in the corner is a title, unless some of it can only be meant for the column below it.
        above = [text for text, name in pairs if text and self.known(name)]
        own = any(unit_alone(text, self.currency) or _QUALIFIERS.fullmatch(words(text)) for text in above)
        return own or (len(filled) > 1 and any(map(self._has_unit, above)))

    def has_data(self, column: int) -> bool:
        """Whether a column holds anything in the first rows below."""
        return any(row[column : column + 1] not in ([], [""]) for row in self.cells.head[self.last + 1 :][:TITLE_ROWS])

    def _unit(self, text: str) -> str | None:
        """A cell's text if it is a unit alone. One that we do not know counts if it looks like one."""
        if MISSING.fullmatch(text) or text.lower() == "min":
            return None
        inner = split[1] if (split := bracketed(text)) and not split[0] else None
        return unit_alone(text, self.currency) or inner or (text if re.fullmatch(r"\S{1,6}/\S{1,6}", text) else None)

    def _spread(self, row: int) -> list[str]:
        """A row's texts, with each group's name over all of its columns."""
        texts = self._texts(row)
        merges = [merge for merge in self.cells.display.merges if merge.top <= self.last and merge.bottom >= self.first]
        for merge in merges:
            if merge.top <= row <= merge.bottom:
                texts[merge.left : merge.right + 1] = texts[merge.left : merge.left + 1] * len(
                    texts[merge.left : merge.right + 1]
                )
        if merges or row == self.last:
            return texts
        below = self._texts(row + 1)  # a CSV file has lost its merges: a group runs on to the next name
        for at in range(1, len(texts)):
            if not texts[at] and below[at] and below[at - 1] and not self._unit(texts[at - 1]):
                texts[at] = "" if self._unit(below[at - 1]) and not self._unit(below[at]) else texts[at - 1]
        return texts

    def names(self) -> list[str]:
        """Each column's header, as one line would give it."""
        if self.first == self.last:  # a name that is merged over several columns of data is each one's
            pairs = enumerate(zip(self._texts(self.first), self._spread(self.first), strict=True))
            return [own or (over if over and self.has_data(at) else "") for at, (own, over) in pairs]
        stacks = zip(*map(self._spread, range(self.first, self.last + 1)), strict=True)
        parts = [self._parts([text for text in dict.fromkeys(stack) if text.strip("[]()-– ")]) for stack in stacks]
        lowest = Counter(words(names[-1]) for names, _ in parts if names)
        return [self._join(names, units, bool(names) and lowest[words(names[-1])] > 1) for names, units in parts]

    def _parts(self, stack: list[str]) -> tuple[list[str], list[str]]:
        names, units = [], []
        for text in stack:
            split, unit = bracketed(text), self._unit(text)
            if unit and not self.known(text) and len(stack) > 1:
                units.append(unit)
            elif split and is_unit(split[1], self.currency):
                names.append(split[0])
                units.append(split[1])
            else:
                names.append(text)
        return names, list({parts_of(unit): unit for unit in units}.values())

    def _join(self, names: list[str], units: list[str], repeated: bool) -> str:
        def with_unit(name: str) -> str:
            return f"{name} [{units[-1]}]".strip() if units else name

        name = " ".join(names)
        if len(names) > 1 and not repeated and not self.known(with_unit(name)) and self.known(with_unit(names[-1])):
            above, own = " ".join(names[:-1]), words(names[-1])
            of_wells = re.search(r"\bwells?\b", words(above)) and "flow" in own and "well" not in own
            says_more = self.known(above) or any(len(found.unit) > 1 for found in mentions(above, self.currency))
            if not (_QUALIFIERS.search(words(above)) or of_wells or says_more):
                name = names[-1]
        inside = [found.unit for found in mentions(name, self.currency) if found.before and self.known(name)]
        clash = units[:-1] or [unit for unit in inside if units and parts_of(unit) != parts_of(units[-1])]
        if clash and self.known(name):
            raise InputError(
                f"{self.cells.label}: column {quoted(name)} is in {quoted(clash[0])}, but has another unit, "
                f"{quoted(units[-1])}, in rows {self.first + 1} to {self.last + 1}; keep one"
            )
        return name if inside else with_unit(name)


def _refuse_stray_names(cells: Cells, header: _Header, names: list[str]) -> None:
    """A column without a header may have its name further up, beyond a note or a gap."""
    for number, row in enumerate(cells.head[: header.first], start=1):
        for at, (text, name) in enumerate(zip(row, names, strict=False)):
            if not name and isinstance(text, str) and text and header.known(text) and header.has_data(at):
                raise InputError(
                    f"{cells.label}: {quoted(text)} in row {number} stands apart from the header in row "
                    f"{header.last + 1}; remove the rows between them"
                )


def _fault_wide_merges(cells: Cells, names: list[str]) -> None:
    """A value that is merged across several named columns belongs to none of them."""
    for top, left, bottom, right in cells.display.merges:
        if cells.grid.columns[left][top] != "" and any(names[left + 1 : right + 1]):
            spots = product(range(top, min(bottom + 1, len(cells.grid))), range(left, min(right + 1, len(names))))
            fault = "it is merged across columns; unmerge it, and give each column its own value"
            cells.display.faults.update(dict.fromkeys(spots, fault))


def _below(cells: Cells, header: _Header, decimal: str | None) -> Table:
    grid = cells.grid
    is_data = ~cells.is_blank & (np.arange(len(grid)) > header.last)
    for own in cells.head[header.first : header.last + 1]:  # repeated on each page of a print-out
        is_data &= ~grid.equals(own)
    rows = np.flatnonzero(is_data)
    if not len(rows):
        raise InputError(f"{cells.label}: there are no rows below the header in row {header.last + 1}")
    names = header.names()
    if cells.delimiter and len(names) > 1:  # a delimiter at the end of each line makes no column
        while names and not names[-1] and grid.columns[len(names) - 1].is_empty[rows].all():
            names.pop()
    _refuse_stray_names(cells, header, names)
    _fault_wide_merges(cells, names)
    body = CellGrid.of_columns([column.take(rows) for column in grid.columns], len(rows))
    titles = [text for row in cells.head[: header.first] for text in row if isinstance(text, str) and text]
    return Table(cells.label, names, body, rows + 1, cells.delimiter, list(cells.notes), decimal, cells.display, titles)
