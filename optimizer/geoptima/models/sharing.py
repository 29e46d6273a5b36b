"""Doing work once for the rows that share it, within a batch and from one batch to the next."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.problem import Problem

Store = dict[bytes, Array]

_MOST_BYTES = 50_000_000
_BYTES_PER_ENTRY = 300  # besides its numbers
_STORES: WeakKeyDictionary[Problem, dict[Hashable, Store]] = WeakKeyDictionary()


def distinct(values: Iterable[Value], count: int) -> tuple[Array, Array]:
    """One row of each kind among `count` rows of some values, and which of those each row is like."""
    columns = [np.ascontiguousarray(value, dtype=float) for value in values if np.ndim(value)]
    if not columns:
        return np.zeros(1, dtype=np.intp), np.zeros(count, dtype=np.intp)
    # A grid's rows come in runs, and sorting one hash of each run is many times faster than sorting rows.
    starts, run = runs(columns)
    if len(starts) < count:
        columns = [column[starts] for column in columns]
    _, first, like = np.unique(fingerprint(columns), return_index=True, return_inverse=True)
    if len(first) == len(starts):
        return starts, run
    if all(np.array_equal(column[first][like], column) for column in columns):
        return starts[first], like[run]
    return starts, run


def runs(columns: Sequence[Array]) -> tuple[Array, Array]:
    """The rows that differ from the one before, and which of those each row repeats."""
    starts = np.zeros(len(columns[0]), dtype=bool)
    starts[:1] = True
    for column in columns:
        starts[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(starts), np.cumsum(starts) - 1


def fingerprint(columns: Sequence[Array]) -> Array:
    """A 64-bit hash of each row."""
    key = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        key ^= np.ascontiguousarray(column, dtype=float).view(np.uint64)
        key ^= key >> np.uint64(32)
        key *= np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(29)
    return key


class Memo:
    """Results by whole-number key, for a search that comes back to the same points."""

    def __init__(self) -> None:
        self._keys: Array = np.zeros(0)
        self._results: Array = np.zeros(0)

    def __call__(self, keys: Array, compute: Callable[[Array], Array]) -> Array:
        """`compute(rows)`, whose last axis is the rows, for all rows. It gets one row of each new key, in key order."""
        wanted, rows, like = np.unique(keys, return_index=True, return_inverse=True)
        if not len(self._keys):
            self._keys, self._results = wanted, compute(rows)
            return np.asarray(self._results.take(like, axis=-1))
        places = np.searchsorted(self._keys, wanted)
        new = self._keys.take(places, mode="clip") != wanted
        if new.any():
            self._results = np.insert(self._results, places[new], compute(rows[new]), axis=-1)
            self._keys = np.insert(self._keys, places[new], wanted[new])
        return np.asarray(self._results.take((places + np.cumsum(new) - new)[like], axis=-1))


def store_of(problem: Problem, name: Hashable) -> Store:
    """A store that lasts as long as the problem."""
    return _STORES.setdefault(problem, {}).setdefault(name, {})


def remembered(store: Store, values: Iterable[Value], count: int, compute: Callable[[Array], Array]) -> Array:
    """`compute(rows)`, whose first axis is the rows, for all `count` rows. It gets only those that are not stored."""
    table = np.column_stack([np.zeros(count), *(np.broadcast_to(value, count) for value in values)])
    keys = table.view(f"V{table.itemsize * table.shape[1]}").ravel().tolist()
    found = {key: store[key] for key in keys if key in store}
    missing = {key: row for row, key in enumerate(keys) if key not in found}
    if missing:
        results = compute(np.array(list(missing.values())))
        fresh = dict(zip(missing, results, strict=True))
        if (len(store) + len(fresh)) * (results[0].nbytes + _BYTES_PER_ENTRY) > _MOST_BYTES:
            store.clear()
        store.update(fresh)
        found |= fresh
    return np.array([found[key] for key in keys])
