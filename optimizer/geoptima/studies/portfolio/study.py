"""Which sites to build, how, and when."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InfeasibleError, InputError
from geoptima.finance.terms import spent_by
from geoptima.inputs.loading import Source, load_for_sites
from geoptima.inputs.points import Overrides
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.kinds import Context, Number
from geoptima.inputs.schema.shared import money
from geoptima.inputs.sites import read_sites
from geoptima.inputs.slips import suspiciously_small
from geoptima.inputs.space import CYCLE
from geoptima.inputs.units import show
from geoptima.solvers import progress, stopping
from geoptima.solvers.judge import relative_gap
from geoptima.solvers.presets import SolverChoice, load_pyomo_preset, settings_of
from geoptima.studies.common.designs import size_of
from geoptima.studies.common.result import Result, warnings_of
from geoptima.studies.common.searching import refuse_free_schedule
from geoptima.studies.common.site_tables import columns_read, with_site_columns
from geoptima.studies.portfolio.build_options import (
    WHOLE_GRID,
    about_built,
    capital_follows_size,
    gather,
    shortfall_charge,
)

MAX_SITES = 5000
Amount = float | str
_YEAR = Number("", "", 1, 50, integer=True)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class PortfolioResult(Result):
    """Every site with what to build there, and the plan year by year.

    `budget_value` is the objective that one more unit of the total budget would gain. Under targets the
    objective is the present cost plus `shortfall_charge`, the cost of the output that the plants lose over time.
    """

    study = "portfolio"
    sites: pd.DataFrame
    years: pd.DataFrame
    columns: pd.DataFrame
    objective: str
    objective_value: float
    bound: float | None
    gap: float | None
    bound_covers: str
    budget_value: float | None
    shortfall_charge: float | None
    _names: list[str]
    _built_inputs: dict[int, Overrides]
    """The inputs that the row of each built site sets, by its place in the table."""

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"portfolio": self.sites, "years": self.years, "columns": self.columns}

    def _summary(self) -> dict[str, Any]:
        built = self.sites[self.sites["build"]]
        names = ("objective", "objective_value", "bound", "gap", "bound_covers", "budget_value", "years", "columns")
        totals = {key: built[key].sum(skipna=False) for key in ("capacity_mw", "capex", "npv", "lifetime_cost")}
        return {"solver": "pyomo", "sites": len(self.sites), "built": len(built), "metrics": totals} | {
            name: getattr(self, name) for name in (*names, "shortfall_charge")
        }


def _read(option: str, kind: Number, raw: Any, problem: Problem) -> float:
    try:
        return kind.read(raw, Context(problem.currency))
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def _spending(problem: Problem, options: pd.DataFrame, year: int) -> Array:
    """Overnight cost is spread over the years of construction, evenly or by `finance.spending_profile`."""
    length = np.maximum(options["online_year"] - options["start_year"], 1)
    profile = problem["finance.spending_profile"] or [1.0]
    before, after = (spent_by(profile, (end - options["start_year"]) / length) for end in (year, year + 1))
    return np.asarray(options["capex"] * (after - before))


def _online(options: pd.DataFrame, year: int) -> Array:
    return np.asarray(options["capacity_mw"] * (options["online_year"] <= year) * (year <= options["closing_year"]))


def _delivered(options: pd.DataFrame, year: int) -> Array:
    """Mean net power over a year, after outages, decline and cooling."""
    ages = (year - options["online_year"]).astype(int).tolist()
    pairs = zip(options["_power"], ages, strict=True)
    return np.array([power[age] if 0 <= age < len(power) else 0.0 for power, age in pairs], dtype=float)


def _covers(problem: Problem, years: int, least_cost: bool) -> str:
    size = size_of(problem)
    plans = problem.space.without([CYCLE, *([size.path] if size else [])]).size
    covers = f"every choice of sites, cycles, sizes in your range and start years up to year {years}"
    if plans == 1 or (plans <= WHOLE_GRID and not least_cost and capital_follows_size(problem)):
        return covers
    how = "that give" if plans <= WHOLE_GRID else "that a search finds to give"
    return f"{covers}, each with the other decisions {how} its {'least LCOE' if least_cost else 'greatest NPV'}"


def portfolio(
    problem: Source,
    table: str | os.PathLike[str] | pd.DataFrame,
    *,
    budget: Amount | None = None,
    yearly_budget: Amount | Sequence[Amount] | None = None,
    targets: Mapping[int, Amount] | None = None,
    years: int | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    solver: SolverChoice = None,
    seed: int = 0,
) -> PortfolioResult:
    """Choose sites, designs and start years: for the greatest NPV, or with `targets` for the least present cost.

    The public function `geoptima.portfolio` documents the details.
    """
    from geoptima.solvers.algebraic.backend import Backend
    from geoptima.solvers.algebraic.portfolio import Row, select

    problem = load_for_sites(problem)
    if problem.values.get("plant.own_boiler") and problem["network.demand"] is not None:
        raise problem.document.error(
            "network.demand",
            "portfolio would count each boiler's heat and profit as if the wells gave them; add --set "
            "plant.own_boiler=false, so that a project sells only geothermal heat, at finance.price",
        )
    refuse_free_schedule(problem, "portfolio")
    preset = load_pyomo_preset(solver or "portfolio", "portfolio")
    Backend(preset)  # a missing solver is reported before any work
    total = None if budget is None else _read("--budget", money(""), budget, problem)
    if not isinstance(targets, Mapping | None):
        raise InputError("targets maps years to capacities, such as {6: '100 MW'}")
    amounts = [yearly_budget] if isinstance(yearly_budget, str | int | float) else yearly_budget or []
    yearly = [
        _read("--yearly-budget", money("", "year" if "/" in str(amount) else ""), amount, problem) for amount in amounts
    ]
    wanted = {
        int(_read("--target", _YEAR, year, problem)): _read("--target", Number("", "MW", 0, 1e7), size, problem)
        for year, size in (targets or {}).items()
    }
    usual = (
        max(max(wanted) - problem["finance.construction_years"], 1) if wanted else max(len(yearly), 5) if yearly else 1
    )
    years = int(_read("--years", _YEAR, usual if years is None else years, problem))
    reading = {"sheet": sheet, "encoding": encoding, "decimal": decimal}
    sites = read_sites(table, problem, dict(columns or {}), **reading)
    problem = sites.problem
    if len(sites.names) > MAX_SITES:
        raise InputError(
            f"{sites.label}: {len(sites.names):,} sites are past the limit of {MAX_SITES:,}; screen them first"
        )
    if not wanted and not problem.priced and not sites.overrides.given("finance.price").any():
        raise problem.document.error("finance.price", "the greatest NPV needs a price; add one, or give --target")

    every, reasons, remarks, grouper = gather(problem, sites, bool(wanted), years, seed)
    for amount in (total, *yearly):
        remarks += suspiciously_small("A budget", amount, problem.currency)
    if problem["finance.grant"] and not sites.overrides.given("finance.grant").any():
        remarks.append("Every plant gets the grant. For a grant to some sites only, give finance.grant as a column.")
    with_heat = bool(every["_heat_value"].any())
    if with_heat:
        remarks.append(
            "Each plant that sells heat has a network of its own, so no two sites share a demand."
            + " The targets count only electricity, and the present cost is net of heat sales." * bool(wanted)
        )
    options = every.assign(_charge=shortfall_charge(every)) if wanted else every[every["npv"] > 0]
    calendar = range(1, max([int(every["online_year"].max()), *wanted]) + 1)
    limits = {year: yearly[min(year, len(yearly)) - 1] for year in calendar if yearly}
    rows = {f"budget {year}": Row(_spending(problem, options, year), limit) for year, limit in limits.items()}
    rows |= {f"target {year}": Row(-_delivered(options, year), -size) for year, size in wanted.items()}
    rows |= {} if total is None else {"budget": Row(options["capex"].to_numpy(), total)}
    sign = 1 if wanted else -1
    net_cost = options["lifetime_cost"] - options["_heat_value"]
    cost = (net_cost + options["_charge"] if wanted else -options["npv"]).to_numpy()
    least_cost = f"minimize lifetime_cost{' - heat sales' * with_heat} + shortfall_charge"
    progress.report("Choosing the sites", 0, 1)
    backend = Backend(preset)
    found = select(options["site"].to_numpy(), cost, rows, backend)
    if found.chosen is None:
        if found.bound == np.inf:
            raise InfeasibleError(_why_not(every, wanted))
        raise (backend.stop or stopping.Stop.SOLVER).unanswered("portfolio")

    with stopping.held():
        built = options.iloc[found.chosen]
        value = float(cost[found.chosen].sum())
        gap = relative_gap(value, found.bound) if np.isfinite(found.bound) else None
        proven = gap is not None and gap <= max(preset.gap, 1e-9)
        stop = stopping.reported(backend.stop, proven=proven)
        plan = pd.DataFrame(
            {
                "year": year,
                "spending": _spending(problem, built, year).sum(),
                "budget": limits.get(year, np.nan),
                "budget_value": found.prices.get(f"budget {year}", np.nan),
                "capacity_mw": _online(built, year).sum(),
                "delivered_mw": _delivered(built, year).sum(),
                "target_mw": wanted.get(year, np.nan),
                "target_cost_per_mw": found.prices.get(f"target {year}", np.nan),
            }
            for year in calendar
        )
        return PortfolioResult(
            problem=problem,
            status="optimal" if proven and not stop else "feasible",
            stopped=stop,
            seed=seed,
            warnings=warnings_of(
                problem,
                sites.warnings,
                remarks,
                [] if rows else ["No budget is given, so every site with a positive NPV is built; add --budget."],
                about_built(grouper, built, sites.names),
                backend.notes,
                stop=stop,
            ),
            options={
                "table": sites.label,
                "budget": total,
                "yearly_budget": yearly,
                "targets": wanted,
                "years": years,
                "columns": dict(columns or {}),
                "solver": settings_of(preset),
                **reading,
            },
            sites=with_site_columns(sites, _answers(built, options, reasons, _passed_over(stop, wanted))),
            years=plan,
            columns=columns_read(problem, sites),
            objective=least_cost if wanted else "maximize npv",
            objective_value=sign * value + 0.0,
            bound=None if gap is None else sign * min(found.bound, value) + 0.0,
            gap=gap,
            bound_covers=_covers(problem, years, bool(wanted)),
            shortfall_charge=float(built["_charge"].sum()) if wanted else None,
            budget_value=found.prices.get("budget"),
            _names=sites.names,
            _built_inputs={site: sites.overrides[site] for site in built["site"].tolist()},
        )


def _passed_over(stop: stopping.Stop | None, targets: Mapping[int, float]) -> str:
    """Return why a site that could be built is not."""
    if stop:
        return "not chosen when the solver stopped"
    if targets:
        return "the least-cost plan meets the targets without this site"
    return "other sites make better use of the budget, or it is too small for this one"


def _answers(built: pd.DataFrame, options: pd.DataFrame, reasons: list[str], passed_over: str) -> pd.DataFrame:
    built = built[[key for key in built if not key.startswith("_")]]
    table = built.set_index("site").reindex(range(len(reasons))).reset_index(drop=True)
    counts = [key for key in table if key.endswith(("_year", "_years"))]
    table[counts] = table[counts].astype("Int64")
    table.insert(0, "build", table["capex"].notna())
    offered = set(options["site"])
    table["reason"] = [
        "" if build else reason or (passed_over if site in offered else "no design has a positive NPV")
        for site, (build, reason) in enumerate(zip(table["build"], reasons, strict=True))
    ]
    return table


def _why_not(options: pd.DataFrame, targets: Mapping[int, float]) -> str:
    for year, size in sorted(targets.items()):
        most = pd.Series(_delivered(options, year)).groupby(options["site"].to_numpy()).max().sum()
        if year < options["online_year"].min():
            return (
                f"The target in year {year} cannot be met: no plant is built before year "
                f"{options['online_year'].min():g}."
            )
        if most < size:
            return (
                f"The target of {show(size, 'MW')} in year {year} cannot be met: the nearest value that can be "
                f"reached is {show(most, 'MW')}, delivered after outages."
            )
    return "The targets can each be met, but not all within the budgets; raise a budget or lower a target."
