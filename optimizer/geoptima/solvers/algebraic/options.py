"""The coefficients of the power MILP: what follows from a cycle and a size alone.

Nothing here depends on the life or on the drilling plan, which the MILP decides.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geoptima.arrays import Array, whole
from geoptima.errors import InputError
from geoptima.finance.terms import Terms
from geoptima.inputs.metrics import FIXED, METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.power import CYCLES
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP
from geoptima.models.case import Case
from geoptima.models.evaluator import case_of, evaluate
from geoptima.models.power.case import PowerCase
from geoptima.solvers.judge import violation


@dataclass(frozen=True)
class Options:
    """Valid pairs of cycle and size. Each coefficient has a last axis of options; yearly ones a first of years."""

    problem: Problem
    terms: Terms
    due: Array  # 1 in the years of an overhaul, if the plant stays open after them
    cycles: Array
    sizes: Array
    coefficients: dict[str, Array]

    def __len__(self) -> int:
        return len(self.sizes)

    @property
    def heat_income_per_mwh(self) -> Array:
        """The nominal income from a MWh of heat in each year, after royalty. It is zero without a network."""
        return np.asarray((self.problem["finance.heat_price"] or 0.0) * self.terms.sales_index)

    def label(self, option: int) -> str:
        """A name such as `double_flash_45.5`."""
        return f"{CYCLES[int(self.cycles[option])]}_{self.sizes[option]:.12g}"

    def of(self, option: int) -> dict[str, Any]:
        """One option's coefficients. Yearly ones are indexed by year, from 1."""
        return {
            name: dict(enumerate(values[:, option].tolist(), start=1)) if values.ndim == 2 else float(values[option])
            for name, values in self.coefficients.items()
        }


def settled_decisions(problem: Problem) -> dict[str, Any]:
    """The decisions on an engineered reservoir's wells, which the MILP takes only if each has one value."""
    others = [item for item in problem.space.decisions[1:] if item.path not in (CYCLE, LIFE, MAKEUP)]
    if free := [item.path for item in others if len(item.values) > 1]:
        raise InputError(
            f"the MILP chooses cycle, size, life and make-up drilling; output is not linear in {', '.join(free)}, so "
            "give one value of each, or use --solver exhaustive, which also proves the optimum"
        )
    return {item.path: item.values[0] for item in others}


def find_options(problem: Problem) -> Options | None:
    """Every cycle and size that the model and the constraints on `FIXED` metrics allow."""
    space, horizon = problem.space, problem.space[LIFE].values[-1]
    size = space.decisions[0]
    fixed = [item for item in problem.constraints if item.measure.name in FIXED]
    parts, case, settled = [], None, settled_decisions(problem)
    for cycle in space[CYCLE].values:
        batch = settled | {size.path: size.values, CYCLE: cycle, LIFE: horizon, MAKEUP: horizon}
        shortest = batch | {LIFE: space[LIFE].values[0]}
        result = evaluate(problem, shortest, [item.measure.name for item in fixed])
        broken = result.excess + sum(violation(item, result.metrics[item.measure.name]) for item in fixed)
        sizes = size.values[broken == 0]
        if len(sizes):
            case = case_of(problem.altered({"design.schedule": None}), batch | {size.path: sizes})
            parts.append(_coefficients(case) | {"cycle": np.full(len(sizes), cycle), "size": sizes})
    if case is None:
        return None
    joined = {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
    due = case.lives.due_every(problem["costs.overhaul_interval"])[:, 0]
    return Options(problem, case.terms, due, joined.pop("cycle"), joined.pop("size"), joined)


def _coefficients(case: Case) -> dict[str, Array]:
    assert isinstance(case, PowerCase)
    years, upkeep = case.years, case.project.upkeep
    problem, needed, initial = case.inputs.problem, years.wells_needed, years.initial_wells
    short = whole(needed) - 1  # the most whole wells that fall short of full flow
    if problem.free_schedule:
        useful = np.maximum(whole(needed[-1]) - initial, 0)
        limit = problem["site.max_wells_per_year"]
        drill = np.broadcast_to(useful if limit is None else np.minimum(useful, limit), needed.shape)
    else:
        drill = years.drilled
    per_option = {name: case.metric(METRICS[name]) for name in FIXED}
    per_option |= dict(zip(("fixed_om", "variable_om"), map(years.per_design, upkeep.om_rates), strict=True))
    per_option |= {
        "well_cost": years.per_design(upkeep.makeup_well_cost),
        "overhaul_cost": years.per_design(upkeep.overhaul_cost),
        "closing_cost": case.closing_cost,
        "funded": case.cash.funded,
    }
    om_of_bypass = per_option["variable_om"] * years.full_bypass_loss
    per_year = {
        "full_energy": years.full_energy,
        "full_heat": years.full_heat,
        "flow_cost": years.per_design(sum(upkeep.flow_costs.values())) * years.flow_share + om_of_bypass,
        **dict(zip(("ageing_cost", "well_upkeep"), years.ageing_costs, strict=True)),
        "initial_load": initial / needed,
        "load_per_well": 1 / needed,
        "rounded_load": short / needed + (1 - short / needed) * (initial - short),
        "rounded_per_well": 1 - short / needed,
        "drill": drill,
        "redrilled": 0.0 if years.redrilled is None else years.redrilled,
        "reserve": 0.0 if case.cash.reserve is None else case.cash.reserve,
        "may_run": case.heat_left,
        "most_wells": np.minimum(np.cumsum(drill, axis=0), np.maximum(whole(needed[-1]) - initial, 0)),
    }
    return {name: np.nan_to_num(case.inputs.spread(value)) for name, value in per_option.items()} | {
        name: np.broadcast_to(value, needed.shape) for name, value in per_year.items()
    }
