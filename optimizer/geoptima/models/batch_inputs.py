"""What a model sees: a problem's inputs with a batch laid over them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.problem import Problem

Batch = Mapping[str, Any]
"""One array per path, with a row per design. A plain number holds for every row."""

SCHEDULE_PATH = "design.schedule"


@dataclass(frozen=True)
class BatchInputs:
    """Inputs by path, each a number or an array of `count` rows.

    The plant is designed for `batch`. `actual` is how things turn out once it is built; `derived`
    holds what the model works out once for all rows. With `lives`, which rise, each row stands for one design of every
    such life, and `batch` holds the longest.
    """

    problem: Problem
    count: int
    batch: Batch
    actual: Batch = field(default_factory=dict)
    derived: Batch = field(default_factory=dict)
    lives: Array | None = None

    def __getitem__(self, path: str) -> Value:
        return self.actual[path] if path in self.actual else self.planned(path)

    def planned(self, path: str) -> Value:
        """An input as it was assumed when the plant was designed."""
        return self.batch[path] if path in self.batch else self.problem[path]

    def get(self, path: str, default: Value) -> Value:
        """An optional input, or `default` if it is not given."""
        value = self[path]
        return default if value is None else value

    def spread(self, value: Value) -> Array:
        """A number or an array, as one value per row."""
        if isinstance(value, np.ndarray) and value.shape == (self.count,):
            return value
        return np.broadcast_to(value, (self.count,))

    def take(self, rows: Array) -> "BatchInputs":
        """The inputs of some rows."""

        def pick(arrays: Batch) -> Batch:
            return {key: value[rows] if getattr(value, "ndim", 0) else value for key, value in arrays.items()}

        return BatchInputs(self.problem, len(rows), pick(self.batch), pick(self.actual), pick(self.derived), self.lives)


@dataclass(frozen=True)
class Limit:
    """A design is valid only if `sign * value <= sign * bound`.

    `text` says why not, with `{value}` and `{bound}` filled in in `unit`. A limit of the `resource`
    holds for every design of a cycle.
    """

    text: str
    unit: str
    value: Value
    sign: int
    bound: Value
    resource: bool = False

    @classmethod
    def broken(cls, text: str, where: Value) -> "Limit":
        """A limit of the resource that has no measure, but is simply broken in some rows."""
        return cls(text, "", where * 1.0, 1, 0.0, resource=True)

    @property
    def excess(self) -> Value:
        """How far the limit is broken, relative to its size; zero where it holds."""
        over = self.sign * (self.value - self.bound)
        if isinstance(over, float) and over <= 0:
            return 0.0
        relative = over / np.maximum(np.abs(self.bound), 1)
        return np.where(relative > 1e-12, relative, 0.0)
