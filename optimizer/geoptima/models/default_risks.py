"""What is in doubt whatever the user says: the error of the built-in costs, and whether exploration finds a field."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.terms import Terms
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate

COST_ERROR = 0.42
"""Standard deviation of the logarithm of real over built-in cost.

Nine outcomes in ten then lie within AACE's class 5 (-50 % to +100 %), and the median miss is that over the built
plants of docs/validation.md, a third.
"""


def _given(problem: Problem, *keys: str) -> bool:
    paths = [f"costs.{key}" for key in keys]
    return any(problem[path] is not None or path in problem.uncertainty.distributions for path in paths)


def _own_wells(problem: Problem) -> bool:
    if _given(problem, "replace.drilling", "replace.drilling_per_kw"):
        return True
    laterals = problem["resource.type"] != "egs" or _given(problem, "lateral_per_m")
    curve = laterals and not isinstance(problem["costs.well_curve"], str)
    return problem["costs.drilling"] == "per_well" and (curve or _given(problem, "well_cost", "well_cost_per_m"))


def built_in(problem: Problem) -> list[str]:
    """The categories of a power project's capital that are priced by our own figures."""
    if problem.model != "power":
        return []
    explored = problem["resource.field"] == "known"
    own = {
        "exploration": explored or _given(problem, "replace.exploration", "replace.exploration_per_kw"),
        "drilling": _own_wells(problem),
        "stimulation": _given(problem, "stimulation"),
        "gathering": _given(problem, "replace.gathering", "replace.gathering_per_kw"),
        "plant": _given(problem, "replace.plant", "replace.plant_per_kw"),
        "transmission": _given(problem, "replace.transmission", "replace.transmission_per_km"),
    }
    return [name for name, given in own.items() if not given and problem.applies(f"costs.scale.{name}")]


def in_error(problem: Problem) -> list[str]:
    """Those whose error is sampled."""
    return built_in(problem) if problem.values.get("costs.model_error") else []


def with_cost_error(problem: Problem, drawn: Batch, categories: Iterable[str], factor: Value) -> Batch:
    """Sampled inputs, with some categories' costs off by `factor` on top of the user's own scales."""
    paths = [f"costs.scale.{name}" for name in categories]
    return {**drawn, **{path: drawn.get(path, problem[path]) * factor for path in paths}}


SUCCESS = "resource.exploration_success"


def can_fail(problem: Problem) -> bool:
    """Whether exploration may find no usable field."""
    doubted = problem.model == "power" and (problem[SUCCESS] < 1 or SUCCESS in problem.uncertainty.distributions)
    return doubted and problem.applies(SUCCESS)


def lost_if_dry(problem: Problem, design: Batch, actual: Batch) -> Array:
    """Overnight cost of a failed exploration: exploration itself and the learning wells, with their markups."""
    known = problem.altered({"resource.field": "known"})
    whole = evaluate(problem, design, ["capex"], actual).metrics["capex"]
    rest = evaluate(known, design, ["capex"], {**actual, "costs.scale.exploration": 0.0}).metrics["capex"]
    return np.asarray(whole - rest)


def paid_by_owners(terms: Terms, delay: Value, years: int) -> float:
    """Present value of a unit of constant money, paid evenly over some years without a loan or tax relief."""
    own = replace(terms, construction_years=years, delay_years=delay, spending_profile=None)
    return float(own.owners_capital_value[0])


def left_out(problem: Problem) -> list[str]:
    """The warning of a study that samples only the `uncertainty:` section, if `risk` would sample more."""
    more = ["the error of the built-in costs"] * bool(in_error(problem)) + ["a failed exploration"] * can_fail(problem)
    if not more:
        return []
    return [f"These statistics leave out {' and '.join(more)}. Run risk on the design before you quote them."]
