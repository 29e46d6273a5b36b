"""A table's rows or a sweep's points: values by path, in which a temperature profile has one key for each depth."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs import temperature_profile
from geoptima.inputs.schema.catalog import value_kind
from geoptima.inputs.schema.kinds import Kind, Number
from geoptima.inputs.temperature_profile import PROFILE, depth_of_key, points_in

Overrides = dict[str, Any]
"""The values that one point sets."""

LONG_TABLE_ROWS = 100_000
"""Beyond this, a study frees the memory of each step before it takes the next."""

_POINTS_AT_ONCE = 10_000


@dataclass(frozen=True, eq=False)
class Points:
    """Many points, with one array for each key.

    An array of numbers is NaN where a point gives none. A choice or a switch has an array of objects, with None there.
    """

    model: str
    columns: dict[str, Array]
    count: int

    @classmethod
    def of(cls, model: str, points: Sequence[Mapping[str, Any]]) -> "Points":
        """Return the columns of a few points."""
        keys = dict.fromkeys(key for point in points for key in point)
        columns = {key: blank_column(model, key, len(points)) for key in keys}
        for row, point in enumerate(points):
            for key, value in point.items():
                columns[key][row] = value
        return cls(model, columns, len(points))

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, row: int) -> Overrides:
        return next(self.each(np.array([row])))

    def __iter__(self) -> Iterator[Overrides]:
        return self.each(np.arange(self.count))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Points | list) and list(self) == list(other)

    def each(self, rows: Array) -> Iterator[Overrides]:
        """Yield the points in some rows, one at a time."""
        for start in range(0, len(rows), _POINTS_AT_ONCE):
            block = rows[start : start + _POINTS_AT_ONCE]
            for _, *values in zip(block, *(column[block].tolist() for column in self.columns.values()), strict=True):
                yield {
                    key: int(value) if key in self.whole else value
                    for key, value in zip(self.columns, values, strict=True)
                    if value is not None and value == value
                }

    @cached_property
    def whole(self) -> frozenset[str]:
        """The keys whose values are whole numbers."""
        return frozenset(key for key in self.columns if getattr(kind_of(self.model, key), "integer", False))

    def digest(self) -> str:
        """Return a text that differs if any value does."""
        digest = hashlib.sha256()
        for key, column in self.columns.items():
            is_numeric = column.dtype != object  # a NaN has many patterns of bits
            content = (
                np.nan_to_num(column, nan=np.inf).tobytes() if is_numeric else json.dumps(column.tolist()).encode()
            )
            digest.update(key.encode() + hashlib.sha256(content).digest())
        return f"{self.count} points, {digest.hexdigest()}"

    def given(self, key: str) -> Array:
        """Return which points give a value for a key."""
        column = self.columns.get(key)
        if column is None:
            return np.zeros(self.count, dtype=bool)
        return np.asarray(np.not_equal(column, np.array(None)) if column.dtype == object else ~np.isnan(column))


def blank_column(model: str, key: str, count: int) -> Array:
    """Return a column of `Points` in which no point has a value yet."""
    return np.full(count, np.nan if isinstance(kind_of(model, key), Number) else None)


def kind_of(model: str, key: str) -> Kind:
    """Return the kind of the one value that a point holds under a key."""
    return value_kind(model, key) if depth_of_key(key) is None else temperature_profile.TEMPERATURE


def input_of(key: str) -> str:
    """Return the path of the input that a point's key sets."""
    return key if depth_of_key(key) is None else PROFILE


def as_held(point: Mapping[str, Any]) -> Overrides:
    """Return a point's values as a problem holds them, with its profile as one input."""
    held = {key: value for key, value in point.items() if not key.startswith(f"{PROFILE}@")}
    return held if len(held) == len(point) else held | {PROFILE: tuple(points_in(point))}


def as_written(point: Mapping[str, Any]) -> Overrides:
    """Return a point's values as overrides that `load` takes."""
    held = as_held(point)
    if PROFILE in held:
        held[PROFILE] = [{"depth": depth_m, "temperature": celsius} for depth_m, celsius in held[PROFILE]]
    return held
