"""Designs as results show them: one in full, or many as a table."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array, as_float
from geoptima.inputs.metrics import DOUBLET_ONLY, EGS_ONLY, FINITE_ONLY, NETWORK_ONLY, Metric, metrics_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE
from geoptima.models.batch_inputs import SCHEDULE_PATH, Batch
from geoptima.models.case import BY_ITERATION, Case
from geoptima.models.evaluator import case_of, evaluate
from geoptima.studies.common.accounts import cashflow_table, money_notes

_DESIGN_ORDER = (
    "cycle",
    "capacity_mw",
    "flow_kg_s",
    *("well_flow_kg_s", "well_depth_m", "lateral_length_m", "fractures", "redrill_years"),
    "well_spacing_m",
    "injection_temperature_c",
    *("heat_pump_mw", "doublets"),
    "makeup_years",
    "plant_life_years",
)
_NEWER_KEYS = (
    "capex_infrastructure",
    "capex_with_interest",
    "replaced_wells",
    "pump_pressure_bar",
    "heat_potential_mw",
    *("rock_temperature_c", "footprint_km2", "power_density_mw_km2", "potential_mw"),
    *("at_depth_limit", "rests_on_heat_premium"),
)


def reported_metrics(problem: Problem, *, iterated: bool = True) -> list[Metric]:
    """The metrics that mean something under a problem's settings, with or without those found by iteration."""
    absent: tuple[str, ...] = () if problem.values.get("costs.model") == "statistical" else ("capex_low", "capex_high")
    if problem.values.get("production.series") is not None:
        absent += DOUBLET_ONLY
    if problem.model == "power" and not problem["resource.finite"]:
        absent += (*FINITE_ONLY, *["heat_used"] * (problem["resource.type"] != "egs"))
    if problem.values.get("network.demand") is None:
        absent += NETWORK_ONLY
    if problem.values.get("resource.type") != "egs":
        absent += EGS_ONLY
    if not iterated:
        absent += tuple(BY_ITERATION)
    return [metric for metric in metrics_of(problem.model).values() if metric.name not in absent]


def newest_last(columns: Iterable[str]) -> list[str]:
    """Return a table's columns with the metrics that release 0.2.0 lacked last, so the others keep their places."""
    return sorted(columns, key=lambda key: key in _NEWER_KEYS)


def design_keys(problem: Problem) -> list[str]:
    """The columns that describe a design: its decisions, and the size that follows from them."""
    keys = {decision.kind.key for decision in problem.space.decisions} | {"capacity_mw"}
    return [key for key in _DESIGN_ORDER if key in keys or (key == "flow_kg_s" and problem.model == "power")]


def design_table(problem: Problem, batch: Batch, *, iterated: bool = True) -> pd.DataFrame:
    """The design and the `reported_metrics` of each row. Metrics are empty where the model's limits are broken."""
    metrics = reported_metrics(problem, iterated=iterated)
    result = evaluate(problem, batch, [metric.name for metric in metrics])
    columns: dict[str, Any] = {metric.key: result.metrics[metric.name] for metric in metrics}
    for decision in problem.space.decisions:
        values, like = np.unique(np.broadcast_to(batch[decision.path], result.excess.shape), return_inverse=True)
        plain = [decision.plain(value) for value in values]
        columns[decision.kind.key] = [plain[at] for at in like.tolist()]
    keys = design_keys(problem)
    return pd.DataFrame({key: columns[key] for key in (*keys, *(key for key in columns if key not in keys))})


@dataclass(frozen=True, eq=False)
class Priced:
    """One valid design, broken down as far as is asked for. `batch` is the design as the evaluator takes it."""

    problem: Problem
    batch: Batch

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_case"}

    @cached_property
    def _case(self) -> Case:
        return case_of(self.problem, self.batch)

    def some_metrics(self, keys: Container[str]) -> dict[str, float]:
        """Those of the reported metrics that have one of these keys. No other is computed."""
        wanted = (metric for metric in reported_metrics(self.problem) if metric.key in keys)
        return {metric.key: as_float(self._case.metric(metric)) for metric in wanted}

    @cached_property
    def metrics(self) -> dict[str, float]:
        """Every reported metric, by key."""
        return self.some_metrics({metric.key for metric in reported_metrics(self.problem)})

    @cached_property
    def design(self) -> dict[str, Any]:
        """Its decisions and its size, by key."""
        problem, batch = self.problem, self.batch
        decided = {item.kind.key: item.plain(np.ravel(batch[item.path])[0]) for item in problem.space.decisions}
        design = {
            key: decided[key] if key in decided else self.some_metrics([key])[key] for key in design_keys(problem)
        }
        if batch.get(SCHEDULE_PATH, problem.values.get(SCHEDULE_PATH)) is None:
            return design
        drilled = self._case.history()["makeup_wells"][:, 0]
        return design | {"makeup_years": "schedule", "schedule": drilled.astype(int).tolist()}

    @cached_property
    def cashflow(self) -> pd.DataFrame:
        """Its yearly accounts."""
        return cashflow_table(self._case)

    @cached_property
    def details(self) -> pd.DataFrame:
        """Its engineering."""
        rows = [
            (group, item, float(np.ravel(value)[0]), unit.replace("money", self.problem.currency))
            for group, item, value, unit in self._case.details()
        ]
        return pd.DataFrame([row for row in rows if row[2]], columns=["group", "item", "value", "unit"])

    @cached_property
    def heat_by_source(self) -> tuple[Array, dict[str, Array]] | None:
        """Its network's load in MW in each bin, and what each source gives of that. None without a network."""
        return self._case.heat_by_source()

    @cached_property
    def notes(self) -> list[str]:
        """What must be said beside its numbers."""
        return [*self._case.notes(), *money_notes(self.problem, self.metrics, self.cashflow)]

    @cached_property
    def hardware(self) -> dict[str, Any]:
        """What the model chose for it."""
        return self._case.hardware()

    @cached_property
    def traits(self) -> dict[str, float]:
        """What else tells it from its rivals."""
        return self._case.traits()


def price(problem: Problem, batch: Batch) -> Priced:
    """Break down a valid design."""
    return Priced(problem, batch)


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
