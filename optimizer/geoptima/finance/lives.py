"""When plants close, and so which years a sum takes in.

A year's cash depends on the life only through whether the plant closes at its end. Formulas ask that of
`continuing` and leave their sums to `value`, so the same ones price each design at its own life or at many at once.
"""

from abc import ABC, abstractmethod
from itertools import pairwise

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.discounting import present_value

_NARROW = 128  # columns up to which NumPy's own running sum beats a loop over the years


class Lives(ABC):
    """Yearly arrays have a row per year and a column per design, or one column for all."""

    longest: Value
    """The last year for which a column's yearly values are needed."""
    age: Array
    """The years of operation, from 1, as a column."""
    operating: Array
    """1 in the years in which the plant is open, else 0."""
    continuing: Array
    """Whether it stays open after the year."""
    closing: Array
    """Whether it closes at the end of the year."""

    @abstractmethod
    def value(self, flows: Array, factors: Array) -> Array:
        """The sum over the life of each year's flow times its factor."""

    @abstractmethod
    def least(self, yearly: Array) -> Array:
        """The least value within the life."""

    @abstractmethod
    def at_end(self, yearly: Array) -> Array:
        """The value in the last year."""

    def due_every(self, interval: Value) -> Array:
        """1 in every `interval`th year, but not in the last year, when nothing is renewed."""
        intervals, inverse = np.unique(interval, return_inverse=True)  # a remainder is slow, and few differ
        return np.asarray((self.age % intervals == 0).take(inverse.ravel(), axis=1) & self.continuing)

    def total(self, flows: Array) -> Array:
        """The plain sum over the life."""
        return self.value(flows, np.ones((flows.shape[-2], 1)))


class OwnLives(Lives):
    """Each design has one life. Its flows are zero once it has closed."""

    def __init__(self, life: Value) -> None:
        self.longest = life
        # Whole years as bytes compare several times faster.
        self._life = np.atleast_1d(life).astype(np.int8)
        age = np.arange(1, int(self._life.max()) + 1, dtype=np.int8)[:, None]
        self.age = age.astype(float)
        self.operating = (age <= self._life).astype(float)
        self.continuing, self.closing = age < self._life, age == self._life

    def value(self, flows: Array, factors: Array) -> Array:
        return present_value(flows, factors)

    def least(self, yearly: Array) -> Array:
        return np.asarray(np.where(self.operating > 0, yearly, np.inf).min(axis=0))

    def at_end(self, yearly: Array) -> Array:
        return np.asarray(yearly[self._life - 1, np.arange(yearly.shape[1])])


class EveryLife(Lives):
    """Each column is priced at every one of some rising `lives`, and results have a row per life.

    What depends on closing has two layers on a first axis: each year if the plant stays open after it, and each year
    if it is the last. A life takes the first layer up to its last year, and that year from the second.
    """

    def __init__(self, lives: Array) -> None:
        self.longest: int = int(lives[-1])
        self._last = lives.astype(np.intp) - 1
        self.age = np.arange(1.0, self.longest + 1)[:, None]
        self.operating = np.ones((self.longest, 1))
        self.continuing = np.broadcast_to(np.array([True, False])[:, None, None], (2, self.longest, 1))
        self.closing = ~self.continuing

    def _picked(self, rows: Array, first: int = 0) -> Array:
        """The last year of each life, from `rows` that start at the year `first`. A run of lives needs no copy."""
        last = self._last - first
        return rows[last[0] : last[-1] + 1] if last[-1] - last[0] == len(last) - 1 else rows[last]

    def value(self, flows: Array, factors: Array) -> Array:
        first, layered = int(self._last[0]), flows.ndim == 3
        yearly = flows[0] if layered else flows
        # Row k is to hold the sum of the years before `first + k`.
        sums = np.empty((self.longest - first + 1, max(yearly.shape[1], factors.shape[1])))
        sums[0] = present_value(yearly[:first], factors[:first])
        np.multiply(yearly[first:], factors[first:], out=sums[1:])
        _run(np.add, sums)
        if not layered:
            return self._picked(sums[1:], first)
        return np.asarray(self._picked(sums, first) + self._picked(flows[1]) * self._picked(factors))

    def least(self, yearly: Array) -> Array:
        staying, last = yearly if yearly.ndim == 3 else (yearly, yearly)
        before = np.vstack([np.full(staying.shape[1], np.inf), staying[:-1]])
        _run(np.minimum, before)
        return np.asarray(np.minimum(self._picked(before), self._picked(last)))

    def at_end(self, yearly: Array) -> Array:
        return self._picked(yearly[1] if yearly.ndim == 3 else yearly)


def _run(combine: np.ufunc, rows: Array) -> None:
    """Combine each row with all before it, in place."""
    if rows.shape[1] <= _NARROW:
        combine.accumulate(rows, axis=0, out=rows)
        return
    for before, row in pairwise(rows):
        combine(before, row, out=row)
