"""Whether a design, or a plan of several, pays, given how far its capital cost may lie from our estimate."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.metrics import metrics_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.models.batch_inputs import Batch
from geoptima.models.default_risks import built_in
from geoptima.models.evaluator import evaluate
from geoptima.studies.common.accounts import npv_rests_on_high_rate
from geoptima.studies.common.designs import Priced

BUILT_IN_ERROR = 1.5
"""The factor by which an actual cost typically lies above or below a built-in one.

It is one standard deviation of the error that `risk` samples, and about the median miss against built plants.
"""

OWN_ERROR = 1.2
"""The same for a cost that the user gave. It is our assumption."""

Finding = Literal["pays", "marginal", "loses"]
_NOT_CAPITAL = ("costs.scale.om", "costs.scale.learning")
_MARKUPS = ("capex_owner", "capex_contingency")
_FACTORS = 2.0 ** (np.arange(-8, 9) / 4)
_UNSCALED = 8


@dataclass(frozen=True)
class CostMargin:
    """An NPV, and how the capital cost would have to differ to change its sign.

    `low`, `high` and `break_even` are capital costs as multiples of our estimate. The first two bound the usual error.
    `break_even` is 0 if even a quarter of the cost would not pay, and infinite if four times the cost still would.
    `from_financing` marks a gain that the plants do not earn: without their loans they would lose money.
    """

    npv: float
    low: float
    high: float
    break_even: float
    from_financing: bool

    @property
    def finding(self) -> Finding:
        """`pays` or `loses` if that holds throughout the usual error of the capital cost, and otherwise `marginal`."""
        if self.npv < 0:
            return "loses" if self.break_even < self.low else "marginal"
        return "pays" if self.break_even > self.high and not self.from_financing else "marginal"


def cost_margin(priced: Priced) -> CostMargin:
    """Return the margin of one design that has a price."""
    return margin_of_plan([(priced.problem, priced.batch)])


def margin_of_plan(plants: Iterable[tuple[Problem, Batch]]) -> CostMargin:
    """Return the margin of all the rows of some batches together."""
    outcomes = [_by_cost(problem, batch) for problem, batch in plants]
    total = {name: np.sum([outcome[name] for outcome in outcomes], axis=0) for name in outcomes[0]}
    estimate, npv = total["capex"][_UNSCALED], float(total["npv"][_UNSCALED])
    multiples = total["capex"] / estimate if estimate else _FACTORS
    ours = float(total["built_in"][_UNSCALED] / estimate) if estimate else 0.0
    return CostMargin(
        npv,
        low=ours / BUILT_IN_ERROR + (1 - ours) / OWN_ERROR,
        high=ours * BUILT_IN_ERROR + (1 - ours) * OWN_ERROR,
        break_even=_zero_of(multiples, total["npv"]),
        from_financing=bool(npv >= 0 > total["project_npv"][_UNSCALED]),
    )


def loses_later(priced: Priced) -> bool:
    """Whether a positive NPV only discounts away the owners' later losses, which outweigh their early gains."""
    flows, metrics = priced.cashflow, priced.metrics
    return bool(metrics["npv"] > 0 > flows["net_revenue"].sum()) or npv_rests_on_high_rate(
        priced.problem, metrics, flows
    )


def break_even_price(priced: Priced) -> float:
    """Return the price per MWh at which NPV is zero, or NaN if none is found.

    A loan that is sized by its cover is sized anew at each price, whereas the metric `breakeven_price` holds it fixed.
    """
    problem = priced.problem
    if problem["finance.debt_cover"] is None:
        return priced.metrics["breakeven_price_per_mwh"]
    if not problem["finance.price"]:
        return np.nan
    prices = problem["finance.price"] * np.geomspace(4, 1 / 4, 65)
    npv = evaluate(problem, _repeated(priced.batch, len(prices)) | {"finance.price": prices}, ["npv"]).metrics["npv"]
    found = _zero_of(prices, npv)
    return found if 0 < found < np.inf else np.nan


def _zero_of(values: Array, npv: Array) -> float:
    """Return the value at which a falling NPV turns negative: 0 if it starts so, and infinite if it never does."""
    losing = np.flatnonzero(~(npv >= 0))
    if not len(losing):
        return np.inf
    if losing[0] == 0:
        return 0.0
    around = [losing[0], losing[0] - 1]
    return float(np.interp(0.0, npv[around], values[around]))


def _repeated(batch: Batch, times: int) -> dict[str, Array]:
    return {path: np.repeat(value, times, axis=0) if np.ndim(value) else value for path, value in batch.items()}


def _by_cost(problem: Problem, batch: Batch) -> dict[str, Array]:
    """Return sums over a batch's rows, with all capital costs scaled by each of `_FACTORS`.

    The plants are held as built. But a lender who sizes a loan by its cover sees the costs first, so they are then
    part of the plan.
    """
    count = max(len(value) for value in batch.values() if np.ndim(value))
    rows, factors = _repeated(batch, len(_FACTORS)), np.tile(_FACTORS, count)
    scales = [path for path in inputs_of(problem.model) if path.startswith("costs.scale.") and path not in _NOT_CAPITAL]
    scaled = {path: rows.get(path, problem[path]) * factors for path in scales}
    ours, markups = _built_in_parts(problem), [name for name in _MARKUPS if name in metrics_of(problem.model)]
    names = ["npv", "project_npv", "capex", *ours, *markups]
    planned, actual = (rows, scaled) if problem["finance.debt_cover"] is None else (rows | scaled, None)
    found = evaluate(problem, planned, names, actual).metrics
    direct = found["capex"] - sum(found[name] for name in markups)
    found["built_in"] = found["capex"] * sum(found[name] for name in ours) / np.where(direct > 0, direct, 1)
    return {name: found[name].reshape(count, -1).sum(axis=0) for name in ("npv", "project_npv", "capex", "built_in")}


def _built_in_parts(problem: Problem) -> list[str]:
    """Return the metrics of the capital cost that our correlations price, rather than the user."""
    if problem.model == "sanyal":
        return ["capex"] * (problem["costs.capital"] is None)
    return [f"capex_{name}" for name in built_in(problem)]
