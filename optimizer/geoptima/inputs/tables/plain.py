"""The cells of a column that are bare numbers with one reading, which are read all at once."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from geoptima.arrays import Array
from geoptima.inputs.numbers import EITHER
from geoptima.inputs.tables.grid import CellColumn

_DIGITS = r"-?[0-9]{1,20}(?:[.,][0-9]{1,20})?"


def is_plain(column: CellColumn) -> Array:
    """Return where a cell is the text of a number with at most one mark, which can only be its decimal mark."""
    return np.asarray(column.matches(_DIGITS) & ~column.matches(f"-?{EITHER.pattern}"))


def plain_numbers(column: CellColumn, mark: str | None = None) -> Array:
    """Return each number and each plain text as a float, and NaN for any other cell.

    Given the column's decimal `mark`, a text such as `1.400` with that mark is plain too.
    """
    plain = is_plain(column)
    if mark:
        plain |= column.matches(rf"-?[0-9]{{1,3}}\{mark}[0-9]{{3}}")
    numbers = column.numbers.copy()
    with_points = pc.replace_substring(column.texts.filter(plain), ",", ".")
    numbers[plain] = with_points.cast(pa.float64()).to_numpy()
    return numbers
