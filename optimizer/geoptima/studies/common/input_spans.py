"""How far an input is moved to see what it does, where the user gave no distribution for it."""

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate

USUAL_SPAN = 0.2
_SHARE_OF_SPAN = {"resource.gradient": 0.25, "resource.profile_scale": 0.25, "plant.availability": 0.25}
"""Inputs for which a fifth of their value would be no doubt, but another project."""


def is_temperature(problem: Problem, path: str) -> bool:
    """Whether an input is in degrees Celsius, so that a share of its value means nothing."""
    return numeric_input(problem.model, path).unit == "degC"


def yardstick(problem: Problem, path: str) -> float:
    """What counts as a change of 100 % in an input: its value, or for a temperature some kelvin (our assumption)."""
    if not is_temperature(problem, path):
        return abs(float(problem[path]))
    if path.startswith("site."):
        return 15.0
    return 50.0 if (problem.model, path) == ("power", "resource.temperature") else 25.0


def span_about(problem: Problem, path: str, span: float) -> tuple[float, float]:
    """Return an input's value less and plus `span` of its yardstick, within its valid range."""
    number = numeric_input(problem.model, path)
    reach = span * _SHARE_OF_SPAN.get(path, 1) * yardstick(problem, path)
    return max(problem[path] - reach, number.low), min(problem[path] + reach, number.high)


def one_at_a_time(problem: Problem, paths: list[str], values: Array) -> dict[str, Array]:
    """A batch in which each row of `values` moves one of `paths` and leaves the others as they are."""
    batch = {path: np.full(values.shape, float(problem[path])) for path in paths}
    for row, path in enumerate(paths):
        batch[path][row] = values[row]
    return {path: array.ravel() for path, array in batch.items()}


def as_built(problem: Problem, design: Batch, names: list[str], actual: dict[str, Array]) -> dict[str, Array]:
    """Return some metrics of one design for each row of `actual`, the inputs that turn out otherwise."""
    count = len(next(iter(actual.values())))
    # A drilling schedule has a row per design, and is not spread over the rows as a single number is.
    rows = {path: np.repeat(value, count, axis=0) if np.ndim(value) == 2 else value for path, value in design.items()}
    return evaluate(problem, rows, names, actual).metrics
