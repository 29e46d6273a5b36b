"""Whether a design pays, given how far its capital cost may lie from our estimate."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.models.default_risks import built_in
from geoptima.studies.common.accounts import npv_rests_on_high_rate
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.input_spans import as_built

BUILT_IN_ERROR = 1.5
"""The factor by which a real cost often lies above or below a built-in one.

It is one standard deviation of the error that `risk` samples, and about the median miss against built plants.
"""

OWN_ERROR = 1.2
"""The same for a cost that the user gave. It is our assumption, and also stands for the error of the output."""

Finding = Literal["pays", "marginal", "loses"]
_NOT_CAPITAL = ("costs.scale.om", "costs.scale.learning")
_FACTORS = np.geomspace(1 / 4, 4, 17)


@dataclass(frozen=True)
class CostMargin:
    """A design's NPV, and how its capital cost would have to differ to change the NPV's sign.

    `low`, `high` and `break_even` are capital costs as multiples of our estimate. The first two bound the usual error.
    `break_even` is 0 if even a quarter of the cost would not pay, and infinite if four times the cost still would.
    An NPV that is not `reliable` is positive only because the owners' rate makes light of late losses.
    """

    npv: float
    low: float
    high: float
    break_even: float
    reliable: bool = True

    @property
    def finding(self) -> Finding:
        """`pays` or `loses` if that holds throughout the usual error of the capital cost, and otherwise `marginal`."""
        if self.npv < 0:
            return "loses" if self.break_even < self.low else "marginal"
        return "pays" if self.break_even > self.high and self.reliable else "marginal"


def _usual_error(built_in_share: float) -> tuple[float, float]:
    """Return the low and high end of the usual error of a capital cost, as multiples of it."""
    own_share = 1 - built_in_share
    low = built_in_share / BUILT_IN_ERROR + own_share / OWN_ERROR
    return low, built_in_share * BUILT_IN_ERROR + own_share * OWN_ERROR


def built_in_share(problem: Problem, metrics: dict[str, float]) -> float:
    """Return the share of a design's capital cost, before markups, that our correlations price rather than the user."""
    if problem.model == "sanyal":
        return float(problem["costs.capital"] is None)
    categories = built_in(problem) if problem.model == "power" else ["drilling"] * (problem["costs.wells"] is None)
    direct = metrics["capex"] - metrics.get("capex_owner", 0.0) - metrics["capex_contingency"]
    return sum(metrics[f"capex_{name}"] for name in categories) / direct if direct else 0.0


def _by_cost(priced: Priced) -> dict[str, Array]:
    """Return a design's NPV and capital cost with all its capital costs scaled by each of `_FACTORS`."""
    problem = priced.problem
    scales = [path for path in inputs_of(problem.model) if path.startswith("costs.scale.") and path not in _NOT_CAPITAL]
    return as_built(problem, priced.batch, ["npv", "capex"], {path: problem[path] * _FACTORS for path in scales})


def cost_margin(*designs: Priced) -> CostMargin:
    """Return the margin of a design that has a price, or of several together. The plants are held as built."""
    outcomes = [_by_cost(priced) for priced in designs]
    npv, capex = (np.sum([outcome[name] for outcome in outcomes], axis=0) for name in ("npv", "capex"))
    estimate = sum(priced.metrics["capex"] for priced in designs)
    multiples = capex / estimate if estimate else _FACTORS
    losing = np.flatnonzero(~(npv >= 0))
    if not len(losing):
        break_even = np.inf
    elif losing[0] == 0:
        break_even = 0.0
    else:
        around = [losing[0], losing[0] - 1]
        break_even = float(np.interp(0.0, npv[around], multiples[around]))
    built_in_cost = sum(built_in_share(one.problem, one.metrics) * one.metrics["capex"] for one in designs)
    low, high = _usual_error(built_in_cost / estimate if estimate else 0.0)
    reliable = not any(npv_rests_on_high_rate(one.problem, one.metrics, one.cashflow) for one in designs)
    return CostMargin(sum(priced.metrics["npv"] for priced in designs), low, high, break_even, reliable)
