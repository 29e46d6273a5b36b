"""The best design, and why it is the best."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from geoptima.errors import InfeasibleError, InputError
from geoptima.inputs.loading import Source, load
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.decisions import Grid
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.models.batch_inputs import SCHEDULE_PATH, Batch
from geoptima.models.default_risks import left_out
from geoptima.models.evaluator import case_of
from geoptima.solvers import stopping
from geoptima.solvers.judge import INFEASIBLE, Judge, relative_gap, tie
from geoptima.solvers.presets import Preset, Pyomo, SolverChoice, load_preset, settings_of
from geoptima.solvers.search import Outcome, Search
from geoptima.solvers.stopping import Stop
from geoptima.studies.common import bounds, out_of_sample
from geoptima.studies.common.designs import price
from geoptima.studies.common.idle import idle_in_design
from geoptima.studies.common.impossible_samples import checked_samples
from geoptima.studies.common.result import warnings_of
from geoptima.studies.common.searching import UNCHECKED, choose_preset, run
from geoptima.studies.evaluate import DesignResult
from geoptima.studies.optimize import explain, other_cooling
from geoptima.studies.optimize.life_extension import by_decade

_TABLES = ("alternatives", "flatness", "risk_check", "decades", "other_cooling")
_NOT_STORED = "--storage is not used: it keeps an Optuna study, and a free schedule is solved by Pyomo."


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class OptimizeResult(DesignResult):
    """The best design. No design that `bound_covers` has a better objective than `bound`."""

    study = "optimize"
    solver: str
    objective_value: float
    bound: float | None
    bound_covers: str | None
    gap: float | None
    evaluations: int
    limits: list[str] = field(default_factory=list)
    """What holds the optimum where it is."""
    alternatives: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The best design of each cycle, or why it has none."""
    flatness: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The range of each decision within 1 % of the best, widened by the error of any sampling."""
    risk_check: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Under uncertainty: this design and the one that ignores risk, on fresh samples."""
    why: str | None = None
    """Why the winning cycle beats the runner-up, if there is one."""
    tied_with: list[str] = field(default_factory=list)
    """The cycles whose best design is within the model's error of this one."""
    decades: pd.DataFrame = field(default_factory=pd.DataFrame)
    """What each further decade of life is worth."""
    other_cooling: pd.DataFrame = field(default_factory=pd.DataFrame)
    """With `plant.cooling: auto`: the best design found with wet towers alone or air coolers alone, and its gain."""
    _extra: dict[str, Any] = field(default_factory=dict)
    _landscape: pd.DataFrame = field(default_factory=pd.DataFrame)
    _along_size: pd.DataFrame = field(default_factory=pd.DataFrame)
    _along_heat_pump: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return super().tables | {name: getattr(self, name) for name in _TABLES}

    def _summary(self) -> dict[str, Any]:
        names = (
            "solver",
            "bound",
            "gap",
            "evaluations",
            "bound_covers",
            "objective_value",
            "limits",
            "why",
            "tied_with",
        )
        own = {name: getattr(self, name) for name in (*names, *_TABLES)}
        return super()._summary() | {"objective": str(self.problem.objective)} | own | self._extra


def optimize(
    problem: Source, *, solver: SolverChoice = None, storage: str | None = None, seed: int = 0
) -> OptimizeResult:
    """Find the best design.

    The public function `geoptima.optimize` documents the details.
    """
    problem = load(problem)
    if problem.free_schedule:
        result = _optimize_schedule(problem, load_preset(solver or "pyomo"), seed)
        return replace(result, warnings=[*result.warnings, _NOT_STORED]) if storage else result
    search = Search(problem, seed)
    preset = choose_preset(search, solver, storage)
    outcome = run(search, preset)
    with stopping.held() as late:
        batch = search.space.design(search.best.index)
        limits = [] if outcome.stop is Stop.INTERRUPTED else explain.limits(search)
        result = result_of(problem, batch, preset, outcome, search.evaluations, seed, limits)
        alternatives = explain.alternatives(search, result._priced)
        rivals = [row for row in alternatives.to_dict("records") if row["why"]]
        result = replace(
            result,
            alternatives=alternatives,
            why=rivals[0]["why"] if rivals else None,
            tied_with=[row["cycle"] for row in rivals if row["tie"]],
            decades=by_decade(search),
            other_cooling=pd.DataFrame()
            if outcome.stop is Stop.INTERRUPTED
            else other_cooling.compare(search, result._priced),
            flatness=explain.flatness(search),
            _landscape=explain.landscape(search),
            _along_size=explain.along_size(search),
            _along_heat_pump=explain.along_heat_pump(search),
        )
    if not search.judge.pricer.statistics or outcome.stop is Stop.INTERRUPTED:
        return result
    if not late.pressed:
        with stopping.caught():
            check = out_of_sample.compare(problem, batch, problem.measures, seed)
            doubts = [
                *out_of_sample.missing_on_fresh(problem, batch, problem.measures, seed),
                *out_of_sample.broken_on_fresh(problem, check),
            ]
            return replace(result, risk_check=check, warnings=[*result.warnings, *doubts, *left_out(problem)])
    return replace(result, warnings=[UNCHECKED, *result.warnings])


def result_of(
    problem: Problem,
    batch: Batch,
    preset: Preset,
    outcome: Outcome,
    evaluations: int,
    seed: int,
    limits: list[str] | None = None,
) -> OptimizeResult:
    """A solver's design in the evaluator's numbers, with what the solver proved about it.

    `limits` says what holds the optimum. If a search has not told that already, it is found from the design alone.
    """
    if limits is None:  # it cannot be told from a design that the search was still leaving
        limits = [] if outcome.stop is Stop.INTERRUPTED else bounds.holding(problem, batch, seed)
    judge = Judge(problem, seed)
    sign, merit, priced = problem.objective.sign, float(judge(batch).merit[0]), price(problem, batch)
    bound = gap = None
    if outcome.bound is not None and outcome.bound <= merit + 1e-5 * max(abs(merit), 1):  # the solvers' own tolerance
        bound = merit if outcome.exact else min(outcome.bound, merit)
        gap = relative_gap(merit, bound)
    allowed = preset.gap if isinstance(preset, Pyomo) else 0.0
    proven = gap is not None and gap <= max(allowed, 1e-9)
    stop = stopping.reported(outcome.stop, proven=proven)
    own = {} if outcome.formulation_objective is None else {"formulation_objective": outcome.formulation_objective}
    idle = [] if outcome.stop is Stop.INTERRUPTED else idle_in_design(priced)
    sampled = checked_samples(judge.pricer, priced.batch)
    return OptimizeResult(
        problem=problem,
        status="optimal" if proven and not stop else "feasible",
        stopped=stop,
        seed=seed,
        warnings=warnings_of(problem, idle, sampled, outcome.notes, priced.notes, stop=stop),
        options={"solver": settings_of(preset)},
        solver=preset.solver,
        objective_value=sign * merit,
        bound=None if bound is None else sign * bound,
        bound_covers=None if bound is None else outcome.covers,
        gap=gap,
        evaluations=evaluations,
        limits=limits,
        _priced=priced,
        _extra=own | outcome.extra,
    )


def _optimize_schedule(problem: Problem, preset: Preset, seed: int) -> OptimizeResult:
    """The best free drilling plan, beside the best rule of drilling until some year."""
    if not isinstance(preset, Pyomo):
        raise InputError(f"'{MAKEUP}: schedule' has too many plans to search; use --solver pyomo")
    from geoptima.solvers.algebraic import solve as algebraic

    algebraic.backend_for(problem, preset)  # refuse what it cannot take before any work
    rules = Search(problem.altered({MAKEUP: Grid(tuple(range(problem[LIFE].values[-1] + 1)), 1)}), seed)
    plans: list[Batch] = []
    failure, rule, outcome = None, None, Outcome(stop=Stop.INTERRUPTED)
    with stopping.caught():
        try:
            stopped = run(rules, choose_preset(rules)).stop
        except InfeasibleError as error:
            stopped, failure = None, error
        if not stopped:
            rule = None if failure else rules.space.design(rules.best.index)
            backend = algebraic.backend_for(problem, preset)
            outcome = algebraic.formulate_and_solve(problem, backend, algebraic.starting_estimate(rules), plans.append)
    with stopping.held():
        if rules.best.feasible:
            plans.insert(0, _as_schedule(rules))
        merits = np.array([Judge(problem, seed)(plan).merit[0] for plan in plans])
        if merits.min(initial=np.inf) >= INFEASIBLE:
            if outcome.stop and outcome.bound != np.inf:
                raise outcome.stop.unanswered("feasible drilling plan")
            raise InfeasibleError(f"No drilling plan was found either. {failure}")
        best = int(np.flatnonzero(merits <= tie(merits.min()))[0])
        result = result_of(problem, plans[best], preset, outcome, rules.evaluations + len(plans), seed)
        best_rule = None if rule is None else _beside_rule(rules, rule, merits[best])
        return replace(result, _extra=result._extra | {"best_rule": best_rule})


def _as_schedule(rules: Search) -> Batch:
    """The best rule so far, as the wells that it drills each year."""
    rule = rules.space.design(rules.best.index)
    drilled = case_of(rules.problem, rule).history()["makeup_wells"].T
    return {path: value for path, value in rule.items() if path != MAKEUP} | {SCHEDULE_PATH: drilled}


def _beside_rule(rules: Search, rule: Batch, merit: float) -> dict[str, Any]:
    """The best rule, and what a plan of this merit gains over it."""
    gain = max(rules.best.merit - merit, 0.0)
    return {
        "design": price(rules.problem, rule).design,
        "objective_value": rules.problem.objective.sign * rules.best.merit,
        "gain": gain,
        "relative_gain": gain / max(abs(rules.best.merit), 1e-12),
    }
