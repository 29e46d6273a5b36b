"""Doing work once for the rows that share it, within a batch and from one batch to the next."""

from collections.abc import Callable, Hashable, Iterable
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
    # Sorting one hash is many times faster than sorting rows, and a grid's rows come in runs.
    key = np.zeros(count, dtype=np.uint64)
    for column in columns:
        key = (key ^ column.view(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(29)
    starts = np.append(True, key[1:] != key[:-1])
    _, first, inverse = np.unique(key[starts], return_index=True, return_inverse=True)
    rows, like = np.flatnonzero(starts)[first], inverse[np.cumsum(starts) - 1]
    if all(np.array_equal(column[rows][like], column) for column in columns):
        return rows, like
    return np.arange(count), np.arange(count)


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
