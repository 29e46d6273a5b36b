"""What could be built at each site of a portfolio: cycles, sizes and start years, priced by the evaluator."""

from dataclasses import replace

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InfeasibleError
from geoptima.inputs.goals import Measure, Objective, parse_objective
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites import Sites
from geoptima.inputs.space import CYCLE, LIFE
from geoptima.models.evaluator import notes
from geoptima.solvers import progress
from geoptima.solvers.judge import INFEASIBLE, Judge
from geoptima.solvers.many import best_at
from geoptima.studies.designs import design_keys, size_of
from geoptima.studies.points import Group, Grouper
from geoptima.studies.screen import unread_rows

SIZES_PER_CYCLE = 12
_DELAY = "finance.delay_years"
_WHOLE_GRID = 300
_SITES_AT_ONCE = 50
_MEASURES = [
    Measure(METRICS[name])
    for name in ("capacity", "capex", "lcoe", "npv", "lifetime_cost", "annual_om", "annual_energy")
]


def _spread_sizes(group: Group, judge: Judge, best: dict[str, Array]) -> dict[str, Array]:
    """Each row of `best` at several sizes: its own, its largest, and the most efficient in each of a few bands."""
    size = size_of(group.problem)
    if size is None or size.path in group.values:
        return best
    count, rows = len(size.values), len(best[size.path])
    every = {path: np.repeat(values, count) for path, values in best.items()} | {size.path: np.tile(size.values, rows)}
    if count <= SIZES_PER_CYCLE:
        return every
    verdict = judge(every)
    cost = verdict.score / verdict.values["capex"] if judge.problem.objective.measure.name == "npv" else verdict.score
    keep = np.asarray(every[size.path] == np.repeat(best[size.path], count))
    for start in range(0, rows * count, count):
        feasible = start + np.flatnonzero(verdict.merit[start : start + count] < INFEASIBLE)
        keep[[band[cost[band].argmin()] for band in np.array_split(feasible, SIZES_PER_CYCLE) if len(band)]] = True
        keep[feasible[-1:]] = True
    return {path: values[keep] for path, values in every.items()}


def _candidates(
    group: Group, objective: Objective, years: int, seed: int
) -> tuple[pd.DataFrame, dict[int, str], list[str]]:
    """The feasible candidates of some sites, why a site has none, and warnings.

    Life and make-up years are the best for `objective` at each size when building starts at once.
    """
    problem, count = replace(group.problem, objective=objective), len(group.rows)
    judge = Judge(problem, seed, [*_MEASURES, *[Measure(METRICS["flow"])] * (problem.model == "power")])
    found = best_at(problem, group.values, count, seed, exact=problem.space.size <= _WHOLE_GRID)
    fit = found.merit < INFEASIBLE
    bad = np.flatnonzero(~fit.any(axis=1))
    reasons = dict(zip(group.rows[bad].tolist(), group.reasons(found, bad, judge), strict=True)) if len(bad) else {}
    sites, chosen = np.nonzero(fit)
    if not len(sites):
        return pd.DataFrame(), reasons, []
    # The site's row rides along in the batch, where the evaluator ignores it.
    spread = _spread_sizes(group, judge, group.designs(found, sites, chosen) | {"site": group.rows[sites]})
    size = size_of(problem)
    points = {
        path: spread[path] for path in ("site", *group.values, CYCLE, size.path if size else "") if path in spread
    }
    tuned = best_at(problem, points, len(points["site"]), seed, exact=problem.space.without(points).size <= _WHOLE_GRID)
    batch = points | tuned.space.batch(tuned.indices[:, :, 0])
    remarks, tables = notes(problem, batch), []
    for year in range(years):
        delay = batch.get(_DELAY, problem[_DELAY]) + year
        verdict = judge(batch | {_DELAY: delay})
        table = pd.DataFrame({METRICS[name].key: verdict.values[name] for name in judge.pricer.plain})
        for decision in problem.space.decisions:
            table[decision.kind.key] = [decision.plain(value) for value in batch[decision.path]]
        table = table[[*design_keys(problem), *(measure.key for measure in _MEASURES[1:])]]
        building = batch.get("finance.construction_years", problem["finance.construction_years"])
        table = table.assign(site=batch["site"].astype(int), start_year=delay + 1, online_year=delay + 1 + building)
        tables.append(table.assign(closing_year=delay + building + batch[LIFE])[verdict.merit < INFEASIBLE])
    return pd.concat(tables, ignore_index=True), reasons, remarks


def gather(
    problem: Problem, sites: Sites, least_cost: bool, years: int, seed: int
) -> tuple[pd.DataFrame, list[str], list[str]]:
    """All candidates, each site's reason for having none, and warnings."""
    objective = parse_objective("minimize lcoe" if least_cost else "maximize npv", problem.model)
    grouper, valid = (Grouper(problem, sites.overrides), [row for row, fault in enumerate(sites.faults) if not fault])
    reasons = dict(enumerate(sites.faults))
    tables: list[pd.DataFrame] = []
    remarks: list[str] = []
    for start in range(0, len(valid), _SITES_AT_ONCE):
        for group in grouper.groups(valid[start : start + _SITES_AT_ONCE]):
            if not least_cost and not group.problem.priced:
                reasons |= dict.fromkeys(group.rows.tolist(), "there is no finance.price, so no NPV")
                continue
            table, why, warnings = _candidates(group, objective, years, seed)
            tables, reasons, remarks = [*tables, table], reasons | why, remarks + warnings
        progress.report("Pricing candidates", min(start + _SITES_AT_ONCE, len(valid)), len(valid))
    reasons |= grouper.faults
    remarks += unread_rows(len(reasons) - len(valid) + len(grouper.faults), len(reasons))
    if not any(len(table) for table in tables):
        raise InfeasibleError(
            f"No site has a feasible design. The first: {next(filter(None, reasons.values()), 'unknown')}."
        )
    return pd.concat(tables, ignore_index=True), list(reasons.values()), remarks


def worth_offering(options: pd.DataFrame) -> pd.DataFrame:
    """Under budgets alone: candidates that gain, and gain more than any cheaper one of their site and year."""
    ranked = options[options["npv"] > 0].sort_values(["capex", "npv"], ascending=[True, False], kind="stable")
    return ranked[ranked["npv"] >= ranked.groupby(["site", "start_year"])["npv"].cummax()].sort_index()
