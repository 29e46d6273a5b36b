"""A warning about some designs of a batch, with the rows that it holds for."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value


@dataclass(frozen=True, eq=False)
class Caveat:
    """A warning that is true of the rows `where`.

    Figures that differ between rows are in `numbers`, and `text` has a field for each, such as `{0:.3g}`. So the same
    warning has the same `text` in every batch, and its rows can be joined.
    """

    text: str
    where: Value = True
    numbers: tuple[Value, ...] = ()

    @property
    def sentence(self) -> str:
        """The text, with the range that each of its numbers has over its rows."""
        if not self.numbers:
            return self.text
        where, *numbers = np.broadcast_arrays(*map(np.atleast_1d, (self.where, *self.numbers)))
        return self.text.format(*(_Range(values[where.astype(bool)]) for values in numbers))


@dataclass(frozen=True)
class _Range:
    """Formats as `5.1 to 12.4`, or as one number if both ends read alike."""

    values: Array

    def __format__(self, spec: str) -> str:
        return " to ".join(dict.fromkeys(format(float(end), spec) for end in (self.values.min(), self.values.max())))
