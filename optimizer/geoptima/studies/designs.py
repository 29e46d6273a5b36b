"""Designs as results show them: one in full, or many as a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.finance.cashflow import total
from geoptima.inputs.metrics import DOUBLET_ONLY, FINITE_ONLY, Metric, metrics_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE
from geoptima.models.case import Case
from geoptima.models.evaluator import case_of, evaluate
from geoptima.models.view import SCHEDULE_PATH, Batch

_DESIGN_ORDER = (
    "cycle",
    "capacity_mw",
    "flow_kg_s",
    *("well_flow_kg_s", "well_depth_m", "lateral_length_m", "fractures", "redrill_years"),
    "well_spacing_m",
    "injection_temperature_c",
    "makeup_years",
    "plant_life_years",
)


def reported_metrics(problem: Problem) -> list[Metric]:
    """The metrics that mean something under a problem's settings."""
    absent: tuple[str, ...] = () if problem.values.get("costs.model") == "statistical" else ("capex_low", "capex_high")
    if problem.values.get("production.series") is not None:
        absent += DOUBLET_ONLY
    if problem.model == "power" and not problem["resource.finite"]:
        absent += (*FINITE_ONLY, *["heat_used"] * (problem["resource.type"] != "egs"))
    return [metric for metric in metrics_of(problem.model).values() if metric.name not in absent]


def design_keys(problem: Problem) -> list[str]:
    """The columns that describe a design: its decisions, and the size that follows from them."""
    keys = {decision.kind.key for decision in problem.space.decisions} | {"capacity_mw"}
    return [key for key in _DESIGN_ORDER if key in keys or (key == "flow_kg_s" and problem.model == "power")]


def design_table(problem: Problem, batch: Batch) -> pd.DataFrame:
    """The design and every metric of each row. Metrics are empty where the model's limits are broken."""
    metrics = reported_metrics(problem)
    result = evaluate(problem, batch, [metric.name for metric in metrics])
    columns: dict[str, Any] = {metric.key: result.metrics[metric.name] for metric in metrics}
    for decision in problem.space.decisions:
        columns[decision.kind.key] = [
            decision.plain(value) for value in np.broadcast_to(batch[decision.path], result.excess.shape)
        ]
    keys = design_keys(problem)
    return pd.DataFrame({key: columns[key] for key in (*keys, *(key for key in columns if key not in keys))})


@dataclass(frozen=True, eq=False)
class Priced:
    """One design, fully broken down. `batch` is the design as the evaluator takes it."""

    batch: Batch
    design: dict[str, Any]
    metrics: dict[str, float]
    cashflow: pd.DataFrame
    details: pd.DataFrame
    notes: list[str]
    hardware: dict[str, Any]
    traits: dict[str, float]


def price(problem: Problem, batch: Batch) -> Priced:
    """Break down a valid design."""
    row, case = design_table(problem, batch).to_dict("records")[0], case_of(problem, batch)
    design = {key: row[key] for key in design_keys(problem)}
    if batch.get(SCHEDULE_PATH, problem.values.get(SCHEDULE_PATH)) is not None:
        design |= {"makeup_years": "schedule", "schedule": case.history()["makeup_wells"][:, 0].astype(int).tolist()}
    metrics = {metric.key: float(row[metric.key]) for metric in reported_metrics(problem)}
    details = [(group, item, float(np.ravel(value)[0]), unit) for group, item, value, unit in case.details()]
    table = pd.DataFrame([row for row in details if row[2]], columns=["group", "item", "value", "unit"])
    table["unit"] = [unit.replace("money", problem.currency) for unit in table["unit"]]
    notes = [*case.notes(), *_metric_notes(problem, metrics)]
    return Priced(batch, design, metrics, _cashflow(case), table, notes, case.hardware(), case.traits())


def _metric_notes(problem: Problem, metrics: dict[str, float]) -> Iterator[str]:
    """Why a metric has no value, or not the usual meaning."""
    if not problem.priced:
        yield "NPV, IRR, payback and debt service cover have no value without a price; add finance.price."
    elif np.isnan(metrics["irr"]):
        cause = (
            "the owners never have money at stake"
            if metrics["payback_years"] == 0
            else "no discount rate makes NPV zero"
        )
        yield f"IRR is undefined: {cause}."
    elif (metrics["irr"] - problem["finance.discount_rate"]) * metrics["npv"] < -1 or (
        metrics["irr"] > 0 and np.isinf(metrics["payback_years"])
    ):
        yield "The cash flow turns negative again in later years, so IRR misleads here; judge by NPV."
    if np.isinf(metrics["payback_years"]):
        yield "Payback is undefined: the project never pays the owners back."
    if np.isnan(metrics["breakeven_price_per_mwh"]):
        yield "The break-even price is undefined: the feed-in period covers the whole life."
    elif problem["finance.feed_in_years"]:
        yield "The break-even price is the market price needed after the feed-in period, not a cost of energy."


def _cashflow(case: Case) -> pd.DataFrame:
    """The nominal cash flow from the start of construction, with TNO's columns."""
    cash, terms = case.cash, case.terms

    def operating(values: Any) -> Any:
        return cash.timeline(0.0, values)[:, 0]

    def building(values: Any) -> Any:
        return cash.timeline(values, 0.0)[:, 0]

    kinds = case.charges | {"decommissioning": [case.decommissioning]}
    costs = {f"{kind}_cost": operating(total(charges) * terms.cost_index) for kind, charges in kinds.items()}
    years = np.arange(1, terms.construction_years + terms.horizon + 1) + int(terms.delay_years)
    priced = terms.price is not None
    net = cash.net[:, 0] if priced else np.nan
    discount = np.append(terms.building_discount[: terms.construction_years], terms.discount)
    return pd.DataFrame(
        {"year": years, "energy_mwh": operating(case.energy)}
        | {name: operating(values) for name, values in case.history().items()}
        | {"income": operating(cash.income) if priced else np.nan}
        | costs
        | {
            "opex": operating(cash.running_costs) - costs.get("electricity_cost", 0.0),
            "capital_spent": building(terms.spending * cash.capex),
            "equity": building(cash.equity),
            "interest": operating(cash.interest),
            "principal": operating(cash.principal),
            "depreciation": operating(cash.depreciation),
            "total_cost": operating(cash.outgoings) + building(cash.equity),
            "taxable_cost": operating(cash.taxable_costs),
            "tax": operating(cash.tax) if priced else np.nan,
            "net_revenue": net,
            "discounted_net_revenue": net * discount,
        }
    )


def disclosures(problem: Problem, priced: Priced) -> dict[str, Any]:
    """The five figures that AGEA asks for beside a levelised cost, and how that cost is defined."""
    sanyal = problem.model == "sanyal"
    rate = problem["finance.interest_rate" if sanyal else "finance.discount_rate"]
    return {
        "method": "Sanyal, eq. 7" if sanyal else "AGEA",
        **{key: priced.metrics[key] for key in ("capex", "annual_om", "annual_energy_mwh")},
        "plant_life_years": priced.design["plant_life_years"],
        "discount_rate": rate,
        "real_discount_rate": (1 + rate) / (1 + problem["finance.inflation"]) - 1,
    }


def design_summary(problem: Problem, priced: Priced) -> dict[str, Any]:
    """What `result.json` says of one design."""
    design = {"design": priced.design} | ({"hardware": priced.hardware} if priced.hardware else {})
    return design | {"metrics": priced.metrics, "disclosures": disclosures(problem, priced)}


def size_of(problem: Problem) -> Any:
    """The decision that sets the size, if the problem has one."""
    first = problem.space.decisions[0]
    return None if first.path in (LIFE, CYCLE) else first
