"""The trade-off between two to four objectives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from geoptima.errors import InfeasibleError, InputError, quoted
from geoptima.inputs.checks import cautions, check_measure
from geoptima.inputs.goals import Objective, parse_objective
from geoptima.inputs.loading import Source, load
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.models.default_risks import left_out
from geoptima.models.evaluator import caveats
from geoptima.solvers import stopping
from geoptima.solvers.presets import Exhaustive, Nsga2, Preset, Pyomo, SolverChoice, load_preset, settings_of
from geoptima.solvers.stopping import Stop
from geoptima.studies.common import bounds, out_of_sample, warning_subjects
from geoptima.studies.common.accounts import NO_PRICE, money_notes
from geoptima.studies.common.designs import Priced, design_summary, design_table, newest_last, price
from geoptima.studies.common.idle import idle_distributions, idle_in_design
from geoptima.studies.common.impossible_samples import checked_samples
from geoptima.studies.common.infeasible import explain_failure, without_value
from geoptima.studies.common.result import Result, warnings_of
from geoptima.studies.common.searching import UNCHECKED, default_solver, refuse_free_schedule

if TYPE_CHECKING:
    from geoptima.solvers.fronts import Front

_MOST_CHECKED = 500


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ParetoResult(Result):
    """A front. `hypervolume` is in the objectives' own units, measured from `reference_point`."""

    study = "pareto"
    solver: str
    evaluations: int
    front: pd.DataFrame
    """The non-dominated designs, best in the first objective first; one is marked as the `knee`."""
    hypervolume: float
    reference_point: dict[str, float]
    risk_check: pd.DataFrame
    """Under uncertainty: the knee and the design that ignores risk, on fresh samples."""
    _objectives: list[Objective]
    _knee: Priced

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"front": self.front, "risk_check": self.risk_check}

    def _summary(self) -> dict[str, Any]:
        names = ("solver", "evaluations", "hypervolume", "reference_point", "risk_check")
        head = {"objectives": [str(item) for item in self._objectives], "points": len(self.front)}
        return head | {name: getattr(self, name) for name in names} | design_summary(self.problem, self._knee)


def _read_objectives(problem: Problem, texts: Sequence[str] | None) -> list[Objective]:
    if not texts:
        texts = ["minimize capex", "maximize npv" if problem.priced else "minimize lcoe"]
    objectives = []
    for text in [texts] if isinstance(texts, str) else texts:
        try:
            objectives.append(parse_objective(text, problem.model))
            check_measure(problem, objectives[-1].measure)
        except InputError as error:
            raise InputError(f"--objective {quoted(text)}: {error}") from None
    if not 2 <= len({item.measure for item in objectives}) == len(objectives) <= 4:
        raise InputError('give two to four different objectives, such as -o "minimize capex" -o "maximize npv"')
    return objectives


def pareto(
    problem: Source, objectives: Sequence[str] | None = None, *, solver: SolverChoice = None, seed: int = 0
) -> ParetoResult:
    """Find the designs that no other beats in every objective.

    The public function `geoptima.pareto` documents the details.
    """
    from geoptima.solvers import fronts

    problem = load(problem)
    refuse_free_schedule(problem, "pareto")
    goals = _read_objectives(problem, objectives)
    front = fronts.Front(problem, goals, seed)
    search = front.search
    preset = load_preset("nsga2" if solver == "optuna" else solver or default_solver(search, "nsga2"))
    with stopping.caught() as ctrl_c:
        if isinstance(preset, Exhaustive):
            fronts.exact(front, preset)
        elif isinstance(preset, Nsga2):
            fronts.evolve(front, preset)
        elif isinstance(preset, Pyomo):
            fronts.epsilon_constraint(front, preset)
        else:
            raise InputError(f"--solver {preset.solver} finds one design; for a front use exhaustive, nsga2 or pyomo")
    with stopping.held() as late:
        if ctrl_c.pressed:
            front.stop = Stop.INTERRUPTED
        if front.stop:
            front.offer_best()
        if not len(front.points):
            if front.stop:
                raise front.stop.unanswered("feasible design")
            proven = isinstance(preset, Exhaustive)
            raise InfeasibleError(_undefined(front) if search.best.feasible else explain_failure(search, proven=proven))
        result, batch = _result_of(problem, front, preset)
    if not search.judge.pricer.statistics or ctrl_c.pressed:
        return result
    if not late.pressed:
        with stopping.caught():
            return _checked(result, batch)
    return replace(result, warnings=[UNCHECKED, *result.warnings])


def _undefined(front: "Front") -> str:
    """The message for a search whose feasible designs each lack the value of some objective."""
    search = front.search
    design = search.space.design(search.best.index)
    values = search.judge(design).values
    lacking = [goal.measure for goal in front.objectives if not np.isfinite(values[goal.measure.name][0])]
    reasons = [f" In one of them, {without_value(search.judge, design, measure)}." for measure in lacking]
    return "".join(["No feasible design has a finite value for every objective.", *reasons])


def _checked(result: ParetoResult, batch: Batch) -> ParetoResult:
    """With the front and its knee priced again on fresh samples."""
    problem, goals, table, seed = result.problem, result._objectives, result.front, result.seed
    measures = [item.measure for item in goals] + problem.measures[1:]
    if len(table) <= _MOST_CHECKED:
        table = table.assign(**out_of_sample.on_fresh_samples(problem, batch, measures, seed, goals))
    lead = next((item for item in goals if item.measure.statistic), goals[0])
    knee = result._knee.batch
    check = out_of_sample.compare(replace(problem, objective=lead), knee, [lead.measure, *measures], seed, goals)
    doubts = [
        *out_of_sample.missing_on_fresh(problem, knee, measures, seed),
        *out_of_sample.broken_on_fresh(problem, check),
    ]
    return replace(result, front=table, risk_check=check, warnings=[*result.warnings, *doubts, *left_out(problem)])


def _about_designs(table: pd.DataFrame, batch: Batch, knee: Priced) -> list[str]:
    """Return the warnings about the designs of a front, and about the cash flow of its knee."""
    problem = knee.problem
    found = [*bounds.caveats(problem.space, batch), *caveats(problem, batch)]
    columns = pd.DataFrame(warning_subjects.as_columns(found, len(table)))
    of_knee = money_notes(problem, knee.metrics, knee.cashflow)
    return [
        *warning_subjects.with_subjects(columns, warning_subjects.front(problem, table)),
        *(text if text == NO_PRICE else f"For the best compromise: {text}" for text in of_knee),
    ]


def _result_of(problem: Problem, front: "Front", preset: Preset) -> tuple[ParetoResult, Batch]:
    """The result, and the designs of its front in order."""
    import moocore

    search, goals, remarks = front.search, front.objectives, list(front.notes)
    order = np.lexsort(front.points.T[::-1])
    points, indices = front.points[order], front.indices[:, order]
    batch, worst = search.space.batch(indices), points.max(axis=0)
    span = np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), np.maximum(np.abs(worst), 1))
    # With each objective scaled to its range, the knee lies furthest beyond the plane through the ends.
    scaled = (points - points.min(axis=0)) / span
    knee = int(np.lexsort((scaled.max(axis=1), scaled.sum(axis=1).round(12)))[0])
    table = design_table(problem, batch).assign(
        **{item.measure.key: item.sign * points[:, at] for at, item in enumerate(goals)}
    )
    table.insert(0, "knee", np.arange(len(table)) == knee)
    table[bounds.COLUMN] = bounds.of_rows(search.space, batch, len(table))
    priced = price(problem, search.space.design(indices[:, knee]))
    if search.judge.pricer.statistics:
        remarks += [text for item in goals for text in cautions(replace(problem, objective=item))]
        remarks += checked_samples(search.judge.pricer, priced.batch)
        remarks += idle_distributions(problem, priced.batch)
    if front.stop is not Stop.INTERRUPTED:
        remarks += idle_in_design(priced)
    reference = worst + span / 10
    result = ParetoResult(
        problem=problem,
        status="optimal" if isinstance(preset, Exhaustive) and not front.stop else "feasible",
        stopped=front.stop,
        seed=search.seed,
        warnings=warnings_of(problem, remarks, _about_designs(table, batch, priced), stop=front.stop),
        options={"objectives": [str(item) for item in goals], "solver": settings_of(preset)},
        solver=preset.solver,
        evaluations=search.evaluations,
        front=table[newest_last(table)],
        hypervolume=float(moocore.hypervolume(points, ref=reference)),
        reference_point={
            item.measure.key: item.sign * float(value) for item, value in zip(goals, reference, strict=True)
        },
        risk_check=pd.DataFrame(),
        _objectives=goals,
        _knee=priced,
    )
    return result, batch
