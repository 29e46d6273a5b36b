"""Running a solver, for the studies that start from the best design."""

from dataclasses import replace

from geoptima.errors import InfeasibleError, InputError
from geoptima.inputs.goals import Measure
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import MAKEUP
from geoptima.models.batch_inputs import Batch
from geoptima.solvers import registry, stopping
from geoptima.solvers.exhaustive import is_quick
from geoptima.solvers.presets import Optuna, Preset, SolverChoice, load_preset
from geoptima.solvers.search import Outcome, Search
from geoptima.solvers.stopping import Stop
from geoptima.studies.common.infeasible import explain_failure

UNCHECKED = (
    "Ctrl-C came after the search, and ended the check on fresh samples. The statistics here come from the samples "
    "that chose the design, so they may be optimistic."
)


def default_solver(search: Search, beyond: str) -> str:
    """The whole grid while that is quick, and the solver `beyond` when it is not."""
    return "exhaustive" if is_quick(search) else beyond


def choose_preset(search: Search, solver: SolverChoice = None, storage: str | None = None) -> Preset:
    """The user's solver; otherwise Optuna for a stored study, or the default."""
    preset = load_preset(solver or ("optuna" if storage else default_solver(search, "scipy")))
    if storage and not isinstance(preset, Optuna):
        raise InputError("--storage keeps an Optuna study; add --solver optuna, or remove it")
    return preset.model_copy(update={"storage": storage}) if storage else preset


def run(search: Search, preset: Preset) -> Outcome:
    """Solve, keeping the best design so far if stopped. Only a search that ends by itself raises `InfeasibleError`."""
    outcome = Outcome(stop=Stop.INTERRUPTED)
    with stopping.caught():
        outcome = registry.solve(search, preset)
    if not search.best.feasible:
        proven = outcome.bound == float("inf")
        if outcome.stop and not proven:
            raise outcome.stop.unanswered("feasible design")
        raise InfeasibleError(explain_failure(search, proven=proven))
    return outcome


def best_design(problem: Problem, seed: int) -> Batch:
    """The best design by the default solver, as the first step of another study."""
    search = Search(problem, seed)
    if run(search, choose_preset(search)).stop:
        raise KeyboardInterrupt
    return search.space.design(search.best.index)


def ignoring_risk(problem: Problem) -> Problem:
    """The problem with each statistic replaced by its metric at the inputs' nominal values."""
    objective = replace(problem.objective, measure=Measure(problem.objective.measure.metric))
    constraints = tuple(replace(item, measure=Measure(item.measure.metric)) for item in problem.constraints)
    return replace(problem, objective=objective, constraints=constraints)


def refuse_free_schedule(problem: Problem, study: str) -> None:
    """Only `optimize` can choose a drilling plan."""
    if problem.free_schedule:
        raise problem.document.error(
            MAKEUP,
            f"{study} cannot choose a schedule of make-up wells; give design.schedule (optimize finds one), or a "
            "range of years",
        )
