"""One way to call any solver that Pyomo knows, under a gap and a deadline."""

import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import pyomo.environ as pyo
from pyomo.common.log import LoggingIntercept
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition

from geoptima.errors import InputError
from geoptima.solvers import progress, stopping
from geoptima.solvers.algebraic import native
from geoptima.solvers.presets import Pyomo
from geoptima.solvers.stopping import Stop

# SCIP holds the interpreter while it solves, so a long log fills the pipe that Pyomo reads and hangs.
# HiGHS warns on standard output whenever a parameter is zero.
_SILENT: dict[str, dict[str, Any]] = {
    "scip_direct": {"display/verblevel": 0},
    "scip_persistent": {"display/verblevel": 0},
    "highs": {"output_flag": False},
}


@dataclass(frozen=True)
class Answer:
    """Whether a solution was loaded, whether the solver finished, and its bound on a minimized objective.

    The bound is infinite for an infeasible model, and minus infinity if there is none.
    """

    found: bool
    finished: bool
    bound: float


_NO_ANSWER = Answer(False, False, -math.inf)


def silenced() -> Any:
    """A context in which Pyomo logs nothing; what matters reaches the user as our own error."""
    return LoggingIntercept(module="pyomo", level=logging.CRITICAL)


class Backend:
    """A solver, and the time that a study has left for it. `stop` says why any of its work was cut short."""

    def __init__(self, preset: Pyomo, default: str = "highs") -> None:
        self.preset, self.name = preset, preset.backend or default
        self.deadline = time.monotonic() + preset.time_limit
        self.solves = 0
        self.stop: Stop | None = None
        self.notes: list[str] = []
        self._modern = self.name in SolverFactory
        with silenced():
            solver = self.new()
            available = solver.available() if self._modern else solver.available(exception_flag=False)
        if not available:
            raise InputError(
                f"the solver '{self.name}' is not installed, or Pyomo does not know it; install it, or remove "
                "'backend' from the preset to use HiGHS and SCIP, which come with geoptima"
            )
        refused = dict(native.refused_by_highs(preset.options)) if self.name in native.HIGHS else {}
        self._options = {key: value for key, value in preset.options.items() if key not in refused}
        self.notes += refused.values()
        if self.name == "highs":
            import highspy

            highspy.Highs.resetGlobalScheduler(True)  # or HiGHS refuses a new number of threads

    def may_go_on(self) -> bool:
        """Whether more work may start. Ask only if there is some, since a refusal counts as a stop."""
        if self.stop is not Stop.INTERRUPTED and time.monotonic() >= self.deadline:
            self.stop = Stop.TIME_LIMIT
        return self.stop not in (Stop.INTERRUPTED, Stop.TIME_LIMIT)

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """A block that builds and solves models. Ctrl-C ends it, and is recorded in `stop`."""
        with silenced(), stopping.caught() as ctrl_c:  # Pyomo would log the whole expression that it was in
            yield
        if ctrl_c.pressed:
            self.stop = Stop.INTERRUPTED

    def new(self) -> Any:
        """A fresh solver object."""
        return SolverFactory(self.name) if self._modern else pyo.SolverFactory(self.name)

    def reusable(self) -> Any:
        """A solver object for one model, of which only the parameters may change."""
        solver = self.new()
        if self._modern and "auto_updates" in solver.config:
            for name in solver.config.auto_updates:
                solver.config.auto_updates[name] = name == "update_parameters"
        return solver

    def solve(self, model: Any, *, reusing: Any = None) -> Answer:
        """Minimize. With `reusing`, only the bound is wanted: nothing is loaded, and no time limit applies."""
        stopping.check()
        if self.stop is Stop.INTERRUPTED or (reusing is None and not self.may_go_on()):
            return _NO_ANSWER
        self.solves += 1
        seconds = max(self.deadline - time.monotonic(), 0.01) if reusing is None else None
        solver, answer = reusing or self.reusable(), _NO_ANSWER
        if self.name in native.SCIP and seconds:  # it holds the interpreter, so nothing can be said meanwhile
            progress.log.info(f"SCIP may take up to {self.preset.time_limit:g} s; Ctrl-C keeps its best so far.")
        with self.stoppable(), stopping.held(lambda: native.cancel(self.name, solver)) as ctrl_c:
            try:
                if self.name in native.HIGHS and seconds:
                    solver.set_instance(model)  # from here on there is a HiGHS to cancel
                if not ctrl_c.pressed:
                    answer = (self._solve if self._modern else self._solve_legacy)(model, solver, seconds)
            except Exception as error:  # each solver has errors of its own for a model or option that it rejects
                if not ctrl_c.pressed:
                    cause = str(error).strip().partition("\n")[0] or type(error).__name__
                    raise InputError(
                        f"the solver '{self.name}' failed ({cause[:200]}); check the preset's backend and options"
                    ) from error
            if ctrl_c.pressed:
                self.stop = Stop.INTERRUPTED
        return answer

    def _solve(self, model: Any, solver: Any, seconds: float | None) -> Answer:
        wanted: dict[str, float] = {"threads": self.preset.threads}
        options = _SILENT.get(self.name, {})
        if seconds:  # half the gap, so that rounding in the evaluator cannot push the total over it
            wanted |= {"time_limit": seconds, "rel_gap": self.preset.gap / 2}
        elif self.name in native.SCIP:  # or a Ctrl-C that comes too late for a small model is lost
            options = options | {"misc/catchctrlc": False}
        results = solver.solve(
            model,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
            solver_options=options | self._options,
            **{key: value for key, value in wanted.items() if key in solver.config},
        )
        if self.name in native.SCIP and seconds:
            native.drop_buffered_output()
        end = results.termination_condition
        if end in (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded):
            return Answer(False, True, math.inf)
        found = results.solution_status in (SolutionStatus.optimal, SolutionStatus.feasible)
        if found and seconds:
            results.solution_loader.load_vars()
        if end == TerminationCondition.convergenceCriteriaSatisfied:
            return Answer(found, True, _bound(results.objective_bound))
        return self._unfinished(end.name, found, results.objective_bound)

    def _solve_legacy(self, model: Any, solver: Any, seconds: float | None) -> Answer:
        """The older interface has no common names for gap and threads; the preset's options carry them."""
        limit = {"timelimit": math.ceil(seconds)} if seconds else {}
        results = solver.solve(model, load_solutions=False, options=self._options, **limit)
        end = results.solver.termination_condition
        if end in (pyo.TerminationCondition.infeasible, pyo.TerminationCondition.infeasibleOrUnbounded):
            return Answer(False, True, math.inf)
        found = len(results.solution) > 0
        if found:
            model.solutions.load_from(results)
        if end == pyo.TerminationCondition.optimal:
            return Answer(found, True, _bound(results.problem.lower_bound))
        return self._unfinished(end.name, found, results.problem.lower_bound)

    def _unfinished(self, end: str, found: bool, bound: float | None) -> Answer:
        """Record why, from Pyomo's name for it. A solver that has no solution yet may report any bound."""
        stops = {"interrupted": Stop.INTERRUPTED, "userInterrupt": Stop.INTERRUPTED, "maxTimeLimit": Stop.TIME_LIMIT}
        self.stop = stops.get(end) or self.stop or Stop.SOLVER
        return Answer(found, False, _bound(bound)) if found else _NO_ANSWER


def _bound(value: float | None) -> float:
    return float(value) if value is not None and abs(value) < 1e19 else -math.inf
