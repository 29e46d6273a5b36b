"""What could be built at each site of a portfolio: cycles, sizes and start years, priced by the evaluator."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InfeasibleError
from geoptima.inputs.goals import Measure, Objective, parse_objective
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites import Sites
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP
from geoptima.models.batch_inputs import Batch
from geoptima.models.case import HOURS_PER_YEAR
from geoptima.models.evaluator import MODELS, case_of, caveats, evaluate
from geoptima.models.financing import require_prices
from geoptima.solvers import progress
from geoptima.solvers.judge import INFEASIBLE, Judge
from geoptima.solvers.multi_site import best_at
from geoptima.studies.common import bounds, warning_subjects
from geoptima.studies.common.designs import design_keys, size_of
from geoptima.studies.common.groups import Group, Grouper, cautions_in_words, names_of_columns
from geoptima.studies.common.idle import idle_inputs, idle_objective
from geoptima.studies.common.money_years import in_other_money
from geoptima.studies.common.points import unread_rows

_DELAY = "finance.delay_years"
WHOLE_GRID = 300
"""The most plans of life and drilling that are all tried at each size. More are searched."""

_SITES_AT_ONCE = 25
_ROWS_AT_ONCE = 8192
_DATED = (
    *("finance.price_series", "finance.price_escalation", "finance.feed_in_price"),
    *("finance.production_credit", "finance.grant"),
)
_MEASURES = [
    Measure(METRICS[name])
    for name in ("capacity", "capex", "lcoe", "npv", "lifetime_cost", "annual_om", "annual_energy")
]


def capital_follows_size(problem: Problem) -> bool:
    """Whether cycle and size settle a plant, since the other free decisions only concern its years of operation."""
    size, later = size_of(problem), (CYCLE, LIFE, MAKEUP, "design.redrill_years")
    return all(item is size or item.path in later or len(item.values) == 1 for item in problem.space.decisions)


def sells_heat(problem: Problem) -> bool:
    """Whether a problem is of a power plant that sells heat too."""
    return problem.model == "power" and problem["network.demand"] is not None


def _every_size(group: Group, best: dict[str, Array]) -> dict[str, Array]:
    """Each row of `best` at every size that the model can price, without the decisions that are left to tune."""
    size = size_of(group.problem)
    points = {path: best[path] for path in ("site", *group.values, CYCLE) if path in best}
    if size is None or size.path in group.values:
        return points
    count, rows = len(size.values), len(best["site"])
    every = {path: np.repeat(values, count) for path, values in best.items()} | {size.path: np.tile(size.values, rows)}
    valid = np.ones(rows * count, dtype=bool)
    if capital_follows_size(group.problem):  # then no plan of drilling makes a size valid, though a short life may
        life = {} if LIFE in group.values else {LIFE: group.problem.space[LIFE].values[0]}
        valid = evaluate(group.problem, every | life, []).excess == 0
    return {path: every[path][valid] for path in (*points, size.path)}


def _tuned(problem: Problem, points: dict[str, Array], seed: int) -> dict[str, Array]:
    """The feasible ones of some points, each with the best of the decisions that it leaves open."""
    found = best_at(problem, points, len(points["site"]), seed, exact=problem.space.without(points).size <= WHOLE_GRID)
    batch = points | found.space.batch(found.indices[:, :, 0])
    return {path: values[found.merit[:, 0] < INFEASIBLE] for path, values in batch.items()}


def _delivered(problem: Problem, batch: Batch) -> Array:
    """Mean MW of each design (rows) in each year of operation, to the end of the longest life on offer."""
    count = len(batch["site"])
    power = np.zeros((count, int(max(problem.space[LIFE].values[-1], batch[LIFE].max()))))
    shaping = pd.DataFrame({path: batch.get(path, 0) for path in MODELS[problem.model].grouped_by}, index=range(count))
    for alike in shaping.groupby(list(shaping)).indices.values():
        for rows in np.array_split(alike, -(-len(alike) // _ROWS_AT_ONCE)):
            energy = case_of(problem, {path: values[rows] for path, values in batch.items()}).energy
            power[rows, : len(energy)] = energy.T / HOURS_PER_YEAR
    return power


def _output_columns(problem: Problem, batch: Batch) -> dict[str, Any]:
    """Each design's power year by year and in its best year, and the discounted share of the latter that it keeps."""
    power = _delivered(problem, batch)
    inflation, rate = (batch.get(path, problem[path]) for path in ("finance.inflation", "finance.discount_rate"))
    weights = np.reshape((1 + inflation) / (1 + rate), (-1, 1)) ** np.arange(power.shape[1])
    peak = power.max(axis=1)
    kept = (power * weights).sum(axis=1) / (peak * weights.sum(axis=1)).clip(1e-12)
    return {"_power": list(power), "_peak_mw": peak, "_kept": kept}


def _candidates(group: Group, objective: Objective, years: int, seed: int) -> tuple[pd.DataFrame, dict[int, str]]:
    """The feasible candidates of some sites, and why a site has none.

    Every cycle and size is one, with the life and make-up years that are best for `objective`.
    """
    cogenerates = sells_heat(group.problem)
    if cogenerates and objective.measure.name == "lcoe":
        objective = parse_objective("minimize lcoe_net_of_heat", "power")
    problem, count = replace(group.problem, objective=objective), len(group.rows)
    heat = ["lcoe_net_of_heat", "annual_heat"] * cogenerates
    more = ["lcoe_om", *["flow"] * (problem.model == "power"), *heat]
    judge = Judge(problem, seed, [*_MEASURES, *(Measure(METRICS[name]) for name in more)])
    found = best_at(problem, group.values, count, seed, exact=problem.space.size <= WHOLE_GRID)
    fit = found.merit < INFEASIBLE
    bad = np.flatnonzero(~fit.any(axis=1))
    reasons = dict(zip(group.rows[bad].tolist(), group.reasons(found, bad, judge), strict=True)) if len(bad) else {}
    sites, chosen = np.nonzero(fit)
    if not len(sites):
        return pd.DataFrame(), reasons
    # The site's row rides along in the batch, where the evaluator ignores it.
    points = _every_size(group, group.designs(found, sites, chosen) | {"site": group.rows[sites]})
    # Unless prices have dates of their own, a later start only discounts, and leaves the best plan as it is.
    dated = any(path in group.values or problem[path] != problem.defaults[path] for path in _DATED)
    free = problem.space.without(group.values)
    tables: list[pd.DataFrame] = []
    life = {LIFE: problem.space[LIFE].values[0]}
    require_prices(problem, life | points | {_DELAY: points.get(_DELAY, problem[_DELAY]) + years - 1})
    for year in range(years):
        if dated or not year:
            first = np.broadcast_to(points.get(_DELAY, problem[_DELAY]), len(points["site"]))
            batch, tuned_in = _tuned(problem, points | {_DELAY: first + year}, seed), year
            if not len(batch["site"]):
                continue
            shared = _output_columns(problem, batch) | {bounds.COLUMN: bounds.of_rows(free, batch, len(batch["site"]))}
            shared |= {
                item.kind.key: [item.plain(value) for value in batch[item.path]] for item in problem.space.decisions
            }
        elif not tables:
            break
        delay = (batch[_DELAY] + year - tuned_in).astype(int)
        verdict = judge(batch | {_DELAY: delay})
        table = pd.DataFrame({METRICS[name].key: verdict.values[name] for name in judge.pricer.plain} | shared)
        building = batch.get("finance.construction_years", problem["finance.construction_years"])
        table = table.assign(
            site=batch["site"].astype(int),
            start_year=delay + 1,
            online_year=delay + 1 + building,
            closing_year=delay + building + batch[LIFE],
            _om_share=verdict.values["lcoe_om"] / np.maximum(verdict.values["lcoe"], 1e-12),
            _heat_value=0.0,
        )
        if cogenerates:  # the two costs per MWh have the same denominator
            paid_by_heat = 1 - verdict.values["lcoe_net_of_heat"] / verdict.values["lcoe"]
            table["_heat_value"] = table["lifetime_cost"] * paid_by_heat
        keys = [*design_keys(problem), *(measure.key for measure in _MEASURES[1:]), "site", "start_year", "online_year"]
        keys += ["closing_year", bounds.COLUMN, *(key for key in table if key.startswith("_"))]
        keys += [METRICS[name].key for name in heat]
        tables.append(table.loc[verdict.merit < INFEASIBLE, keys])
    if not tables:
        return pd.DataFrame(), reasons
    return pd.concat(tables, ignore_index=True), reasons


def gather(
    problem: Problem, sites: Sites, least_cost: bool, years: int, seed: int
) -> tuple[pd.DataFrame, list[str], list[str], Grouper]:
    """All candidates, each site's reason for having none, warnings about the inputs, and the sites' groups."""
    objective = parse_objective("minimize lcoe" if least_cost else "maximize npv", problem.model)
    readable = np.flatnonzero([not fault for fault in sites.faults])
    other_money = in_other_money(problem, sites.overrides, readable, METRICS["npv"])
    reasons = dict(enumerate(sites.faults)) | other_money
    grouper, valid = Grouper(problem, sites.overrides), [row for row, reason in reasons.items() if not reason]
    tables: list[pd.DataFrame] = []
    for start in range(0, len(valid), _SITES_AT_ONCE):
        for group in grouper.groups(valid[start : start + _SITES_AT_ONCE]):
            if not least_cost and not group.problem.priced:
                reasons |= dict.fromkeys(
                    group.rows.tolist(), "no sale price is given in finance.price, so there is no NPV"
                )
                continue
            table, why = _candidates(group, objective, years, seed)
            table = table if least_cost or table.empty else _undominated(table)
            tables, reasons = [*tables, table], reasons | why
        progress.report("Pricing the options at each site", min(start + _SITES_AT_ONCE, len(valid)), len(valid))
    reasons |= grouper.faults
    remarks = unread_rows(len(reasons) - len(readable) + len(grouper.faults), len(reasons))
    if other_money:
        remarks.append(
            f"{len(other_money):,} of {len(reasons):,} rows are left out, because their amounts are in the money of "
            "another year. The column 'reason' names the year."
        )
    if not any(len(table) for table in tables):
        examples = (f" At {sites.names[row]}: {reason}." for row, reason in reasons.items() if reason)
        raise InfeasibleError(f"No site has a feasible design.{next(examples, '')}")
    every = pd.concat(tables, ignore_index=True)
    largest = every.sort_values("capex").drop_duplicates("site", keep="last").set_index("site")
    idle = idle_inputs(problem, grouper.subjects(largest), names_of_columns(sites), grouper.untried(largest))
    idle += idle_objective(problem, objective, "portfolio")
    cautions = cautions_in_words(grouper.cautions(), warning_subjects.sites(sites.names))
    return every, list(reasons.values()), [*cautions, *grouper.warnings(), *idle, *remarks], grouper


def about_built(grouper: Grouper, built: pd.DataFrame, names: list[str]) -> list[str]:
    """Return the warnings about the candidates that are built, each with its sites."""
    built, parts = built.set_index("site").sort_index(), []
    for group, batch in grouper.designs(built):
        batch[_DELAY] = built.loc[group.rows, "start_year"].to_numpy(dtype=float) - 1
        found = [*caveats(group.problem, batch), *bounds.caveats(group.problem.space.without(group.values), batch)]
        parts.append(pd.DataFrame(warning_subjects.as_columns(found, len(group.rows)), index=group.rows))
    subjects = warning_subjects.sites(names, built.index.to_numpy(), "is built")
    return warning_subjects.with_subjects(pd.concat(parts), subjects) if parts else []


def shortfall_charge(options: pd.DataFrame) -> Array:
    """What is added to each candidate's present cost, so that none is the cheaper for delivering less.

    Output that a plant loses after its best year, or by closing early, is bought at its own cost per MWh. One that
    runs for fewer hours than the best candidate still pays the O&M of those hours.
    """
    factor = options["_peak_mw"] / options["capacity_mw"]
    idle = options["_om_share"] * (factor.max() / factor - 1)
    return np.asarray(options["lifetime_cost"] * ((1 + idle) / options["_kept"] - 1))


def _undominated(options: pd.DataFrame) -> pd.DataFrame:
    """Under budgets alone: candidates that gain more than any cheaper one of their site and year."""
    ranked = options.sort_values(["capex", "npv"], ascending=[True, False], kind="stable")
    return ranked[ranked["npv"] >= ranked.groupby(["site", "start_year"])["npv"].cummax()].sort_index()
