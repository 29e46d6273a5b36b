"""Designs as results show them: one in full, or many as a table."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.inputs.metrics import DOUBLET_ONLY, FINITE_ONLY, Metric, metrics_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE
from geoptima.models.evaluator import case_of, evaluate
from geoptima.models.view import SCHEDULE_PATH, Batch
from geoptima.studies.accounts import cashflow_table, money_notes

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
    flows = cashflow_table(case)
    notes = [*case.notes(), *money_notes(problem, metrics, flows)]
    return Priced(batch, design, metrics, flows, table, notes, case.hardware(), case.traits())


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
