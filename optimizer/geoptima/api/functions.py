"""`load`, and the nine studies as users call them. Each study returns its public result type."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from geoptima.api.results import (
    DesignResult,
    OptimizeResult,
    ParetoResult,
    PortfolioResult,
    RiskResult,
    ScreenResult,
    SensitivityResult,
    StageResult,
    SweepResult,
    as_public,
)
from geoptima.inputs.loading import Source, load_for_sites
from geoptima.inputs.problem import Problem
from geoptima.solvers.presets import SolverChoice
from geoptima.studies import evaluate as evaluate_study
from geoptima.studies import optimize as optimize_study
from geoptima.studies import pareto as pareto_study
from geoptima.studies import portfolio as portfolio_study
from geoptima.studies import risk as risk_study
from geoptima.studies import screen as screen_study
from geoptima.studies import sensitivity as sensitivity_study
from geoptima.studies import stage as stage_study
from geoptima.studies import sweep as sweep_study
from geoptima.studies.compute.chunks import Compute
from geoptima.studies.portfolio.study import Amount


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Problem:
    """Read and validate a problem from a YAML file, a mapping laid out like one, or another problem.

    `overrides` maps dotted paths to values written as in the file, such as
    `{"resource.temperature": "240 degC", "objective": "maximize npv"}`.
    Raises `InputError`, whose message names the place and the fix. An EGS may leave its temperature to a table of
    sites, and then only `screen` and `portfolio` take the problem.
    """
    return load_for_sites(source, overrides)


def evaluate(problem: Source, *, seed: int = 0) -> DesignResult:
    """Price a problem whose decisions are all fixed.

    A design that breaks a constraint is still broken down, with the status `infeasible`.
    Raises `InfeasibleError` if the model cannot price it at all.
    """
    result = evaluate_study.evaluate(problem, seed=seed)
    return as_public(DesignResult, result)


def optimize(
    problem: Source, *, solver: SolverChoice = None, storage: str | None = None, seed: int = 0
) -> OptimizeResult:
    """Find the best design.

    `solver` is `exhaustive`, `scipy`, `optuna` or `pyomo`, the name or file of a preset, or a mapping
    laid out like one. `storage` is a file or database URL for an Optuna study.
    Raises `InfeasibleError`, which names the cause, if no design is feasible. Ctrl-C or a time limit
    returns the best design so far, with the cause in `stopped`.
    """
    result = optimize_study.optimize(problem, solver=solver, storage=storage, seed=seed)
    return as_public(OptimizeResult, result)


def pareto(
    problem: Source, objectives: Sequence[str] | None = None, *, solver: SolverChoice = None, seed: int = 0
) -> ParetoResult:
    """Find the designs that no other beats in every objective.

    `objectives` are written as in a problem file; the default is capital cost against NPV, or against
    LCOE if there is no price. `solver` is `exhaustive`, `nsga2` (or `optuna`), `pyomo`, or a preset.
    """
    result = pareto_study.pareto(problem, objectives, solver=solver, seed=seed)
    return as_public(ParetoResult, result)


def sweep(
    problem: Source, vary: Mapping[str, str | Sequence[Any]], *, compute: Compute | None = None, seed: int = 0
) -> SweepResult:
    """Optimize the free decisions anew at every combination of one or two inputs.

    `vary` maps each path to `"LOW:HIGH:COUNT"` or to a sequence of values.
    """
    result = sweep_study.sweep(problem, vary, compute=compute, seed=seed)
    return as_public(SweepResult, result)


def sensitivity(
    problem: Source,
    *,
    inputs: Sequence[str] | None = None,
    metric: str | None = None,
    span: float | str = 0.2,
    samples: int = 1024,
    seed: int = 0,
) -> SensitivityResult:
    """Vary inputs about the problem's design, or about its best one if decisions are free.

    `inputs` defaults to the uncertain ones, or else the usual ones. An input with a distribution moves
    from its 10th to its 90th percentile, and any other by `span` of its value; for a reservoir's temperature
    20 % stands for 10 K. `metric` defaults to the objective's.
    `samples` is the base sample of the Sobol analysis, a power of two.
    """
    result = sensitivity_study.sensitivity(problem, inputs=inputs, metric=metric, span=span, samples=samples, seed=seed)
    return as_public(SensitivityResult, result)


def risk(problem: Source, *, samples: int = 10_000, compute: Compute | None = None, seed: int = 0) -> RiskResult:
    """Sample the outcomes of the problem's design, or of its best one if decisions are free.

    The doubts are those of the `uncertainty:` section, `costs.model_error` and `resource.exploration_success`.
    """
    result = risk_study.risk(problem, samples=samples, compute=compute, seed=seed)
    return as_public(RiskResult, result)


def screen(
    problem: Source,
    table: str | os.PathLike[str] | pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    compute: Compute | None = None,
    seed: int = 0,
) -> ScreenResult:
    """Optimize every row of a CSV, TSV, workbook or Parquet file, or of a DataFrame. The problem supplies the rest.

    `columns` maps headers to paths where they are not recognised. `encoding` and `decimal` settle what
    the file leaves ambiguous. A bad row gets its reason and never stops the rest.
    """
    result = screen_study.screen(
        problem, table, columns=columns, sheet=sheet, encoding=encoding, decimal=decimal, compute=compute, seed=seed
    )
    return as_public(ScreenResult, result)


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

    `budget` limits all overnight cost, and `yearly_budget` what is spent in each year from year 1; its
    last value holds from then on. `targets` maps a year to the mean power that must be delivered in it. Building
    can start in the first `years` years. The table is read as in `screen`.
    """
    result = portfolio_study.portfolio(
        problem,
        table,
        budget=budget,
        yearly_budget=yearly_budget,
        targets=targets,
        years=years,
        columns=columns,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        solver=solver,
        seed=seed,
    )
    return as_public(PortfolioResult, result)


def stage(problem: Source, *, solver: SolverChoice = None, seed: int = 0) -> StageResult:
    """Find the best policy for building in steps, as the problem's `stage:` section describes them."""
    result = stage_study.stage(problem, solver=solver, seed=seed)
    return as_public(StageResult, result)
