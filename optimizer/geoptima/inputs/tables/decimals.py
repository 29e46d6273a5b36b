"""Whether the mark in `1.400` or `1,400` is a decimal mark, by what the rest of the table shows."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property

import numpy as np

from geoptima.inputs.numbers import decimal_mark, is_ambiguous, is_number
from geoptima.inputs.tables.grid import text_of
from geoptima.inputs.tables.plain import is_plain
from geoptima.inputs.tables.table import Table
from geoptima.inputs.units import split_quantity

_AS_ARGUMENT = {",": ",", ".": ",."}
_MAY_BE_NUMBER = r"(?s)[^A-Za-z].*"


class Decimals:
    """Gives the `decimal` of `parse_number`. `valid(row, column, decimal)` says if a reading is in range."""

    def __init__(self, table: Table, inputs: Iterable[int], valid: Callable[[int, int, str], bool]) -> None:
        self.table, self.inputs, self.valid = table, list(inputs), valid
        self._marks_in = cache(self._marks)

    def _numbers(self, column: int) -> dict[str, int]:
        """The numbers that a column holds as text, each with one of its rows. One plain number stands for its like."""
        cells = self.table.columns[column]
        plain = is_plain(cells)
        telling = ~plain & ~cells.is_number & cells.matches(_MAY_BE_NUMBER)
        for mark in _AS_ARGUMENT:
            telling[np.flatnonzero(plain & cells.matches(rf".*\{mark}.*"))[:1]] = True
        rows = cells.distinct(telling)[0]
        parts = zip(map(split_quantity, map(text_of, cells.take(rows))), rows.tolist(), strict=True)
        return {part[0]: row for part, row in parts if part and len(part[1]) < 9}

    def _marks(self, column: int) -> set[str]:
        numbers = (number for number in self._numbers(column) if "e" not in number)
        return {mark for number in numbers if (mark := decimal_mark(number)) and is_number(number)}

    @cached_property
    def _in_table(self) -> set[str]:
        return {mark for column in range(len(self.table.headers)) for mark in self._marks_in(column)}

    @cached_property
    def _by_range(self) -> set[str]:
        """The marks that cells prove by being in range only one way, as a depth of `1.200` m does."""
        cells = [(row, at) for at in self.inputs for text, row in self._numbers(at).items() if is_ambiguous(text)]
        return {marks[0] for cell in cells if len(marks := self._in_range(*cell)) == 1}

    def _in_range(self, row: int, column: int) -> list[str]:
        return [mark for mark, decimal in _AS_ARGUMENT.items() if self.valid(row, column, decimal)]

    def shown(self, column: int) -> str | None:
        """What the user, the column's other numbers or else the table's say, if they agree."""
        marks = {self.table.decimal} if self.table.decimal else self._marks_in(column) or self._in_table
        return _AS_ARGUMENT[next(iter(marks))] if len(marks) == 1 else None

    def certain(self, column: int) -> str | None:
        """The decimal mark that the user or the column's own numbers give, which nothing else can overrule."""
        own = {self.table.decimal} if self.table.decimal else self._marks_in(column)
        return next(iter(own)) if len(own) == 1 else None

    def settle(self, row: int, column: int, number: str) -> str | None:
        """How to read one number of an input, or None if it must be refused as ambiguous."""
        table, own = self.table, self._marks_in(column)
        if not is_ambiguous(number):
            return "."
        if self.certain(column):
            return self.shown(column)
        marks, mark = own or self._in_table | self._by_range, "." if "." in number else ","
        if len(marks) == 1 and self._in_table and (table.delimiter != ";" or marks == {","}):
            return self.shown(column)
        if table.delimiter == "," and mark == "." and "," not in marks:
            return "."
        valid = self._in_range(row, column)
        if not valid:
            return _AS_ARGUMENT["."]  # it is refused either way, for its range
        # Those who put commas between cells mean a point as the decimal mark, so one odd cell must not overrule that.
        if len(marks) == 1 and (table.delimiter != "," or mark == ","):
            (chosen,) = marks
        elif len(valid) == 1 or (not marks and table.delimiter == ","):
            chosen = valid[0] if len(valid) == 1 else "."
        else:
            return None
        role = "the decimal mark" if chosen == mark else "a thousands separator"
        table.note(
            f"in numbers such as 1{mark}234, '{mark}' was read as {role}. If that is wrong, name the decimal mark "
            "with --decimal."
        )
        return _AS_ARGUMENT[chosen]
