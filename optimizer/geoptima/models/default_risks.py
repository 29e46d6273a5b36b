"""The risks that apply without an `uncertainty:` section: error in the built-in costs, and a failed exploration."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from geoptima.arrays import Array, Value, given_or
from geoptima.finance.terms import Terms
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate

COST_ERROR = 0.42
"""Standard deviation of the logarithm of real over built-in cost.

This is our assumption. Nine outcomes in ten then lie within AACE's class 5 range (-50 % to +100 %), and the median
error is a third. The built plants of docs/validation.md scatter somewhat more, but many of their figures are partial.
"""


def _given(problem: Problem, *keys: str) -> bool:
    """Return whether the user gave a value or a distribution for any of these keys of `costs`."""
    paths = [f"costs.{key}" for key in keys]
    return any(problem[path] is not None or path in problem.uncertainty.distributions for path in paths)


def _own_wells(problem: Problem) -> bool:
    """Return whether the user's own figures price the wells in full, with any laterals."""
    if _given(problem, "replace.drilling", "replace.drilling_per_kw"):
        return True
    laterals = problem["resource.type"] != "egs" or _given(problem, "lateral_per_m")
    curve = laterals and not isinstance(problem["costs.well_curve"], str)
    return problem["costs.drilling"] == "per_well" and (curve or _given(problem, "well_cost", "well_cost_per_m"))


def _built_in_of_heat(problem: Problem) -> list[str]:
    own = {"drilling": _given(problem, "wells"), "plant": _given(problem, "base") and _given(problem, "per_kw")}
    if problem["network.demand"] is not None:
        own |= {name: _given(problem, f"{name}_per_kw") for name in ("heat_pump", "boiler")}
        own["boiler"] |= not problem["plant.own_boiler"]
        own["network"] = problem["network.pipe_cost"] is not None or not problem["network.length"]
    return [name for name, given in own.items() if not given]


def built_in(problem: Problem) -> list[str]:
    """Return the categories of a power or heat project's capital cost that the built-in correlations price."""
    if problem.model == "heat":
        return _built_in_of_heat(problem)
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
        "infrastructure": _given(problem, "pad_cost") and (explored or _given(problem, "site_works")),
        "network": problem["network.demand"] is None,
    }
    return [name for name, given in own.items() if not given and problem.applies(f"costs.scale.{name}")]


def in_error(problem: Problem) -> list[str]:
    """Return the cost categories whose error is sampled: the built-in ones, if `costs.model_error` is set."""
    return built_in(problem) if problem.values.get("costs.model_error") else []


def with_cost_error(problem: Problem, drawn: Batch, categories: Iterable[str], factor: Value) -> Batch:
    """Return the sampled inputs `drawn`, with each category's `costs.scale` multiplied by the error `factor`."""
    paths = [f"costs.scale.{name}" for name in categories]
    return {**drawn, **{path: drawn.get(path, problem[path]) * factor for path in paths}}


SUCCESS = "resource.exploration_success"


def can_fail(problem: Problem) -> bool:
    """Return whether exploration may find no usable field: its chance of success is below 1, or is uncertain."""
    doubted = problem.model != "sanyal" and (problem[SUCCESS] < 1 or SUCCESS in problem.uncertainty.distributions)
    return doubted and problem.applies(SUCCESS)


def failure_of(problem: Problem) -> str:
    """Return the clause that says how exploration may fail."""
    if problem.model == "heat":
        return "The first well may find no usable aquifer"
    return "Exploration may find no usable field"


def lost_if_dry(problem: Problem, design: Batch, actual: Batch) -> Array:
    """Return the overnight cost of a failed exploration: capex less that of a known field without exploration.

    The difference is exploration, the site works and the learning wells, with their markups, in the price year's money.
    A heat project loses its first well, with that well's contingency.
    """
    if problem.model == "heat":
        wells = evaluate(problem, design, ["capex_drilling"], actual).metrics["capex_drilling"]
        inputs = {**problem.values, **design, **actual}
        return np.asarray(wells / (2 * given_or(inputs["design.doublets"], 1)) * (1 + inputs["costs.contingency"]))
    known = problem.altered({"resource.field": "known"})
    whole = evaluate(problem, design, ["capex"], actual).metrics["capex"]
    rest = evaluate(known, design, ["capex"], {**actual, "costs.scale.exploration": 0.0}).metrics["capex"]
    return np.asarray(whole - rest)


def paid_by_owners(terms: Terms, delay: Value, years: int) -> float:
    """Return the owners' present value of a unit of constant money spent evenly over `years`, with no loan or tax."""
    own = replace(terms, construction_years=years, delay_years=delay, spending_profile=None)
    return float(own.owners_capital_value[0])


def left_out(problem: Problem) -> list[str]:
    """Return a warning for a study that samples only the `uncertainty:` section, if `risk` would sample more."""
    more = ["the error of the built-in costs"] * bool(in_error(problem)) + ["a failed exploration"] * can_fail(problem)
    if not more:
        return []
    return [
        f"These statistics leave out {' and '.join(more)}. Run 'geoptima risk' on the design before you quote them."
    ]
