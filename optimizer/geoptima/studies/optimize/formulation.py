"""A problem's Pyomo model, for users to extend, solve or export."""

import os
from pathlib import Path
from typing import Any

from geoptima.errors import InfeasibleError, InputError
from geoptima.inputs.problem import Problem
from geoptima.solvers import stopping
from geoptima.solvers.presets import SolverChoice, load_pyomo_preset
from geoptima.studies.optimize.study import OptimizeResult, result_of

_FORMATS = (".lp", ".mps", ".nl")


class Formulation:
    """The whole grid of a problem as one Pyomo model. Add constraints to `model`, then `solve` or `write`."""

    def __init__(self, problem: Problem) -> None:
        from geoptima.solvers.algebraic.solve import whole_model

        self.problem = problem
        self._algebraic = whole_model(problem)
        self.model: Any = self._algebraic.model

    def solve(self, solver: SolverChoice = None) -> OptimizeResult:
        """Solve the model as it now stands. The metrics of the result are the evaluator's."""
        from geoptima.solvers.algebraic.solve import backend_for, outcome_of

        preset = load_pyomo_preset(solver, "a formulation")
        backend = backend_for(self.problem, preset)
        solved = self._algebraic.solve(backend)
        if solved.design is None:
            if solved.bound == float("inf"):
                raise InfeasibleError("No design meets the model's constraints.")
            raise (backend.stop or stopping.Stop.SOLVER).unanswered("design")
        with stopping.held():
            covers = f"{self._algebraic.covers}, under any constraints added to the model"
            return result_of(
                self.problem, solved.design, preset, outcome_of(self.problem, solved, covers, backend), 1, 0
            )

    def write(self, path: str | os.PathLike[str]) -> Path:
        """Export the model as LP, MPS or NL, by the ending of `path`."""
        path = Path(path)
        formats = (".nl",) if self.problem.model == "sanyal" else _FORMATS
        if path.suffix.lower() not in formats:
            raise InputError(
                f"{path}: model: {self.problem.model} can be written as {', '.join(formats)}; use that ending"
            )
        options = {"symbolic_solver_labels": True} | (
            {"skip_objective_sense": True} if path.suffix.lower() == ".mps" else {}
        )
        try:
            self.model.write(str(path), format=path.suffix.lower()[1:], io_options=options)
        except OSError as error:
            raise InputError(f"{path}: cannot write the file ({error.strerror}); choose another place") from None
        return path
