"""`--solver pyomo`: pick the formulation, and hand its designs to the evaluator."""

import math
from collections.abc import Callable
from dataclasses import replace

from geoptima.errors import InfeasibleError, InputError
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.decisions import SCHEDULE
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.models.batch_inputs import Batch
from geoptima.solvers import stopping
from geoptima.solvers.algebraic import project
from geoptima.solvers.algebraic.backend import Backend
from geoptima.solvers.algebraic.formulation import Algebraic, Solved, refuse_unsupported
from geoptima.solvers.algebraic.narrowing import narrow
from geoptima.solvers.algebraic.options import find_options
from geoptima.solvers.algebraic.power import PowerModel, covered_plans
from geoptima.solvers.algebraic.sanyal import GOALS, SanyalModel, valid_capacities
from geoptima.solvers.polish import polish, survey
from geoptima.solvers.presets import Pyomo
from geoptima.solvers.search import Outcome, Search
from geoptima.solvers.stopping import Stop

ANY_ESTIMATE = 100.0


def _refuse_inexpressible(problem: Problem) -> None:
    if problem.model == "heat":
        raise InputError(
            "model: heat has no Pyomo formulation, because these parts of it are not linear: the pumps' power in the "
            "flow, the aquifer's cooling in the spacing, and a heat pump's COP in its temperatures; use --solver "
            "exhaustive, which also proves the optimum"
        )
    if problem.model == "power":
        if problem[MAKEUP] == SCHEDULE and not problem.free_schedule:
            raise InputError("design.schedule fixes the drilling plan; remove it, or use --solver exhaustive")
        if problem["finance.debt_cover"] is not None:
            raise problem.document.error(
                "finance.debt_cover",
                "a loan sized by its debt service cover is not linear, so the linear (MILP) solver cannot take it; use "
                "--solver exhaustive, or fix finance.equity_share and add the constraint 'min_dscr >= ...'",
            )
        refuse_unsupported(problem, project.OBJECTIVES, project.CONSTRAINTS, "MILP, as it is not linear")
    else:
        refuse_unsupported(problem, GOALS, GOALS, "MINLP, which has Sanyal's closed form but no cash flow")


def backend_for(problem: Problem, preset: Pyomo) -> Backend:
    """The solver for a problem, once it is clear that a formulation can express it."""
    _refuse_inexpressible(problem)
    return Backend(preset, "highs" if problem.model == "power" else "scip_direct")


def whole_model(problem: Problem) -> Algebraic:
    """One model of the whole grid."""
    _refuse_inexpressible(problem)
    if problem.model == "sanyal" and len(sizes := valid_capacities(problem)):
        return SanyalModel(problem, sizes)
    if problem.model == "power" and (options := find_options(problem)):
        search = Search(problem.altered({MAKEUP: problem[LIFE]}) if problem.free_schedule else problem)
        survey(search)
        model = PowerModel(options, range(len(options)), starting_estimate(search))
        model.add_totals()
        return model
    raise InfeasibleError(
        "No cycle and size in your ranges is valid, so there is no model to write; 'geoptima optimize' says why."
    )


def starting_estimate(search: Search) -> float:
    """Where Dinkelbach's iteration starts. Any positive value would do; a near one saves steps."""
    return search.best.merit if search.best.feasible else ANY_ESTIMATE


def formulate_and_solve(problem: Problem, backend: Backend, estimate: float, found: Callable[[Batch], None]) -> Outcome:
    """The formulation's own answer, before the evaluator has seen it."""
    solved, covers = Solved(None, math.inf, -math.inf), "every design in your ranges"
    with backend.stoppable():
        if problem.model == "sanyal" and len(sizes := valid_capacities(problem)):
            solved = SanyalModel(problem, sizes).solve(backend)
        elif problem.model == "power" and (options := find_options(problem)):
            covers = f"every valid cycle and size in your ranges, {covered_plans(options)}"
            solved = narrow(options, backend, estimate, found)
        else:
            solved = Solved(None, math.inf, math.inf)
    return outcome_of(problem, solved, covers, backend)


def outcome_of(problem: Problem, solved: Solved, covers: str, backend: Backend) -> Outcome:
    """A formulation's answer in the form that every solver returns."""
    return Outcome(
        solved.bound if solved.bound > -math.inf else None,
        covers,
        plan=solved.design,
        formulation_objective=problem.objective.sign * solved.value if solved.design else None,
        stop=backend.stop,
        notes=tuple(backend.notes),
        extra={"backend": backend.name, "solves": backend.solves},
    )


def solve(search: Search, preset: Pyomo) -> Outcome:
    """Prove the best design. The evaluator's local search then supplies the best of each losing cycle."""
    backend = backend_for(search.problem, preset)
    survey(search)

    def price(design: Batch) -> None:
        search.price(search.space.locate(design))

    outcome = formulate_and_solve(search.problem, backend, starting_estimate(search), price)
    with stopping.caught() as ctrl_c:
        if outcome.plan:
            with stopping.postponed():
                price(outcome.plan)
        if outcome.stop is not Stop.INTERRUPTED:
            polish(search)
    return replace(outcome, stop=Stop.INTERRUPTED) if ctrl_c.pressed else outcome
