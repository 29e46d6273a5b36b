"""The columns that set no input, and each site's name among them."""

import re
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.tables.cells import text_of
from geoptima.inputs.tables.decimals import Decimals
from geoptima.inputs.tables.headers import words
from geoptima.inputs.tables.table import Table

_NAME_HEADERS = ("name", "site", "site name", "field", "field name", "prospect", "project")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,11})([.,][0-9]{1,15})*")

Carried = list[tuple[str, list[Any]]]


def carry(table: Table, columns: list[int], decimals: Decimals) -> Carried:
    """Each of these columns that has a header or a value."""
    others = [(table.headers[at], _cells(table, at, decimals)) for at in columns]
    return [(header, cells) for header, cells in others if header or any(cell not in ("", None) for cell in cells)]


def labels_of(carried: Carried, count: int) -> list[str]:
    """What each row is called: by a column of names, or else by the first of text."""
    named = [cells for header, cells in carried if words(header) in _NAME_HEADERS]
    texts = [cells for _, cells in carried if isinstance(cells[0], str)]
    return [text_of("" if label is None else label) for label in next(iter(named + texts), [""] * count)]


def _cells(table: Table, column: int, decimals: Decimals) -> list[Any]:
    """A column as numbers if it plainly holds only numbers, else as text. Codes such as 007 stay text."""
    cells = [row[column] for row in table.rows]
    for row in range(len(cells)) if table.display.units else ():
        if (unit := table.display.units.get(table.spot(row, column), "")).startswith("%"):
            cells[row] = f"{text_of(cells[row])} {unit}"
    if all(isinstance(cell, float) or not cell or _PLAIN_NUMBER.fullmatch(cell) for cell in cells):
        decimal = decimals.shown(column) or (None if table.delimiter == ";" else ".")
        try:
            return [
                cell if isinstance(cell, float) else parse_number(cell, decimal) if cell else None for cell in cells
            ]
        except InputError:
            pass
    return [text_of(cell) for cell in cells]
