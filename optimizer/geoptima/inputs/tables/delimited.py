"""The cells of a CSV or TSV file."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.tables.cells import TITLE_ROWS, Cells, Limits, Score, TooLarge, check_size
from geoptima.inputs.tables.grid import Cell, CellGrid, Rows, cell_of
from geoptima.inputs.text import decode

_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def read_delimited(path: Path, data: bytes, score: Score, encoding: str | None, limits: Limits) -> Cells:
    """Read text with whichever delimiter it uses."""
    text, guessed = decode(data, path, encoding)
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]

    def fit(delimiter: str) -> tuple[int, int]:
        try:
            head: Rows = [
                list(map(cell_of, row)) for row in islice(_reader(text[:200_000], delimiter, False), 2 * TITLE_ROWS)
            ]
        except csv.Error:
            return -1, 0
        width, count = max(Counter(len(row) for row in head if row).items(), key=lambda pair: pair[1], default=(0, 0))
        return score(head), count * (width > 1 or delimiter != ",")

    # A header that we know settles it; failing that, the delimiter that makes the most even rows.
    delimiter = declared[1] if declared else max(",;\t|", key=lambda mark: (fit(mark)[0], mark in text, fit(mark)[1]))
    grid = CellGrid.of_rows(_rows(path, text.rstrip("\n"), delimiter, limits))
    notes = (f"{path} was read as {guessed}; if names look wrong, give --encoding.",) if guessed else ()
    return Cells(grid, str(path), delimiter, notes)


def _rows(path: Path, text: str, delimiter: str, limits: Limits) -> Iterator[list[Cell]]:
    """Yield each row, and stop at the first that takes the table past a limit."""
    count = widest = 0
    try:
        for count, row in enumerate(_reader(text, delimiter, True), start=1):
            widest = max(widest, len(row))
            try:
                check_size(path, count, widest, limits)
            except TooLarge:  # the error gives the size of the whole file
                check_size(path, text.count("\n") + 1, widest, limits)
            yield list(map(cell_of, row))
    except csv.Error as error:
        raise InputError(f"{path}, row {count + 1}: cannot read it ({error}); look for a stray quote") from None


def _reader(text: str, delimiter: str, strict: bool) -> Any:
    """Strictness matters only for a quote that never closes, which would swallow the rest of the file."""
    return csv.reader(
        (line[0] for line in _LINE.finditer(text)),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=strict and text.count('"') % 2 == 1,
    )
