"""The cells of a CSV or TSV file."""

import csv
import re
from collections import Counter
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.tables.cells import MAX_COLUMNS, MAX_ROWS, TITLE_ROWS, Cells, Rows, Score, cell_of, check_size
from geoptima.inputs.text import decode


def read_delimited(path: Path, data: bytes, score: Score, encoding: str | None) -> Cells:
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
    rows: Rows = []
    reader = _reader(text.rstrip("\n"), delimiter, True)
    try:
        for row in reader:
            rows.append(list(map(cell_of, row)))
            if len(rows) > MAX_ROWS + TITLE_ROWS or len(row) > MAX_COLUMNS:
                check_size(path, text.count("\n"), len(row))
    except csv.Error as error:
        raise InputError(f"{path}, row {len(rows) + 1}: cannot read it ({error}); look for a stray quote") from None
    check_size(path, len(rows), max(map(len, rows), default=0))
    notes = (f"{path} was read as {guessed}; if names look wrong, give --encoding.",) if guessed else ()
    return Cells(rows, str(path), delimiter, notes)


def _reader(text: str, delimiter: str, strict: bool) -> Any:
    """Strictness matters only for a quote that never closes, which would swallow the rest of the file."""
    return csv.reader(
        StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict and text.count('"') % 2 == 1
    )
