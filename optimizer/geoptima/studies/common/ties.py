"""Whether the margin between two cycles is larger than the model's error."""

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.problem import Problem

TIE = 0.05
"""Share of the cost within which cycles are level: a tenth of a plant's price, which is about half of all cost."""


def is_tie(problem: Problem, best: Value, rival: Value, lifetime_cost: Value) -> Array:
    """Whether two values of the objective lie within the model's error. NPV errs by a share of the cost."""
    scale = lifetime_cost if problem.objective.measure.metric.name.endswith("npv") else np.abs(best)
    return np.asarray(np.abs(rival - best) < TIE * scale)
