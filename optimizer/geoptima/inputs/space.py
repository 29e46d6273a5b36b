"""The design space: a grid with one axis per decision."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import Free, Grid
from geoptima.inputs.schema.kinds import Choice

CYCLE = "design.cycle"
LIFE = "design.plant_life"
MAKEUP = "design.makeup_years"


@dataclass(frozen=True, eq=False)
class Decision:
    """One axis. A choice is held as its position among the options, so that every batch is numeric."""

    path: str
    kind: Free
    values: Array

    @property
    def unit(self) -> str:
        """The unit of the values."""
        return getattr(self.kind.item, "unit", "")

    @property
    def has_smaller_values(self) -> bool:
        """Whether the range could start lower than it does."""
        item = self.kind.item
        return not isinstance(item, Choice) and bool(self.values[0] > max(item.low, 0))

    def plain(self, value: float) -> Any:
        """A batch's value as results give it: a name, an int or a float."""
        item = self.kind.item
        if isinstance(item, Choice):
            return item.options[int(value)]
        return int(value) if item.integer else float(value)


@dataclass(frozen=True, eq=False)
class Space:
    """Decisions with size first, so that a lower position on the grid is a smaller design."""

    decisions: tuple[Decision, ...]

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Space":
        """The space that a problem's `design` section spans."""
        decisions = []
        for path, item in inputs_of(values["model"]).items():
            if isinstance(item.kind, Free) and isinstance(values[path], Grid):
                grid = values[path].values
                if isinstance(item.kind.item, Choice):
                    grid = [item.kind.item.options.index(name) for name in grid]
                decisions.append(Decision(path, item.kind, np.array(grid, dtype=float)))
        return cls(tuple(decisions))

    @property
    def shape(self) -> tuple[int, ...]:
        """How many values each decision has."""
        return tuple(len(decision.values) for decision in self.decisions)

    @property
    def size(self) -> int:
        """How many designs there are."""
        return math.prod(self.shape)

    def axis(self, path: str) -> int | None:
        """Which axis a decision is, if it is one."""
        return next((at for at, decision in enumerate(self.decisions) if decision.path == path), None)

    def __getitem__(self, path: str) -> Decision:
        return {decision.path: decision for decision in self.decisions}[path]

    def without(self, paths: Iterable[str]) -> "Space":
        """The space that is left when something else sets these decisions."""
        gone = set(paths)
        return Space(tuple(decision for decision in self.decisions if decision.path not in gone))

    def indices(self, positions: Array) -> Array:
        """Grid indices, one row per decision, of positions counted through the whole grid."""
        if not self.decisions:
            return np.zeros((0, len(positions)), dtype=np.intp)
        return np.array(np.unravel_index(positions, self.shape))

    def batch(self, indices: Array) -> dict[str, Array]:
        """The designs at these grid indices, one row of indices per decision."""
        return {item.path: item.values[row] for item, row in zip(self.decisions, indices, strict=True)}

    def locate(self, batch: Mapping[str, Array]) -> Array:
        """The grid indices of designs that lie on the grid."""
        return np.array([np.searchsorted(item.values, batch[item.path]) for item in self.decisions])

    def design(self, index: Iterable[int]) -> dict[str, Array]:
        """One design, as a batch of one."""
        return self.batch(np.array(list(index), dtype=np.intp).reshape(-1, 1))
