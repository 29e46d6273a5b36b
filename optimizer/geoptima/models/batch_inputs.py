"""What a model sees: a problem's inputs with a batch laid over them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np

from geoptima.arrays import Array, Value, given_or
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.space import LIFE
from geoptima.records import R, Record, take

Batch = Mapping[str, Any]
"""One array per path, with a row per design. A plain number holds for every row."""

SCHEDULE_PATH = "design.schedule"

FRACTIONAL_WELLS = "search.fractional_wells"
"""Where a batch holds 1 under this key, a power project's initial wells are not rounded up to whole ones.

That smooths the objective, to guide a search. No user can set it, and no reported number comes from such a row.
"""


@dataclass(frozen=True)
class BatchInputs:
    """A problem's inputs by path, with a batch of `count` rows laid over them.

    The plant is designed for `batch`, and `actual` is how things turn out once it is built. With `lives`, which rise,
    each row stands for one design of every such life, and `batch` holds the longest.
    """

    problem: Problem
    count: int
    batch: Batch
    actual: Batch = field(default_factory=dict)
    lives: Array | None = None

    def __getitem__(self, path: str) -> Any:
        return self.actual[path] if path in self.actual else self.planned(path)

    def planned(self, path: str) -> Any:
        """Return an input as it was assumed when the plant was designed."""
        return self.batch[path] if path in self.batch else self.problem[path]

    def get(self, path: str, default: Value) -> Value:
        """Return an optional input, or `default` if it is not given."""
        return given_or(self[path], default)

    def read(self, kind: type[R], section: str = "") -> R:
        """Return a record filled with the inputs that its fields name (see `models/power/inputs.py`)."""
        return _filled(kind, section, {**self.problem.values, **self.batch, **self.actual})

    def spread(self, value: Value) -> Array:
        """Return a number or an array as one value per row."""
        if isinstance(value, np.ndarray) and value.shape == (self.count,):
            return value
        return np.broadcast_to(value, (self.count,))

    def take(self, rows: Array, lives: Array | None = None) -> "BatchInputs":
        """Return the inputs of some rows, and of fewer `lives` if those are given."""
        batch, actual = take(dict(self.batch), rows), take(dict(self.actual), rows)
        if lives is None:
            return BatchInputs(self.problem, len(rows), batch, actual, self.lives)
        return BatchInputs(self.problem, len(rows), batch | {LIFE: lives[-1]}, actual, lives)


@cache
def _sources(kind: Any, section: str) -> dict[str, tuple[str, Any]]:
    """Return, for each field of a record, its path and whether it is a record, a `dict` or a single value (None)."""
    sources = {}
    for name, hint in get_type_hints(kind, include_extras=True).items():
        held, path = get_args(hint) if get_origin(hint) is Annotated else (hint, f"{section}.{name}")
        is_record = isinstance(held, type) and issubclass(held, Record)
        sources[name] = path, held if is_record else dict if get_origin(held) is dict else None
    return sources


def _filled(kind: Any, section: str, values: Batch) -> Any:
    fields = {}
    for name, (path, held) in _sources(kind, section).items():
        if held is dict:
            fields[name] = {key: values[f"{path}.{key}"] for key in _keys_of(values["model"], path)}
        elif held is not None:
            fields[name] = _filled(held, path, values)
        elif path in values:
            fields[name] = values[path]
        elif not hasattr(kind, name):  # a field with a default may be missing from some models
            raise LookupError(f"{kind.__name__}.{name} is read from {path}, which the schema does not declare")
    return kind(**fields)


@cache
def _keys_of(model: str, section: str) -> list[str]:
    return [path.removeprefix(f"{section}.") for path in inputs_of(model) if path.startswith(f"{section}.")]


def paths_of(kind: type, section: str) -> list[str]:
    """Return the paths that the fields of a record are read from."""
    return [path for path, _ in _sources(kind, section).values()]


@dataclass(frozen=True, eq=False)
class Limit(Record):
    """A design is valid only if `sign * value <= sign * bound`.

    `text` says why not, with `{value}` and `{bound}` filled in in `unit`. A limit of the `resource`
    holds for every design of a cycle.
    """

    text: str
    unit: str
    value: Value
    sign: int
    bound: Value
    resource: bool | Array = False

    @classmethod
    def broken(cls, text: str, where: Value) -> "Limit":
        """Return a limit of the resource that has no measure, but is simply broken in some rows."""
        return cls(text, "", where * 1.0, 1, 0.0, resource=True)

    @property
    def excess(self) -> Value:
        """How far the limit is broken, relative to its size; zero where it holds."""
        over = self.sign * (self.value - self.bound)
        if isinstance(over, float) and over <= 0:
            return 0.0
        relative = over / np.maximum(np.abs(self.bound), 1)
        return np.where(relative > 1e-12, relative, 0.0)
