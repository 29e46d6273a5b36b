"""A problem's Pyomo model as users get it, whose `solve` returns the public result type."""

from geoptima.api.results import OptimizeResult, as_public
from geoptima.inputs.loading import Source, load
from geoptima.solvers.presets import SolverChoice
from geoptima.studies.optimize import formulation


class Formulation(formulation.Formulation):
    """The whole grid of a problem as one Pyomo model. Add constraints to `model`, then `solve` or `write`."""

    def solve(self, solver: SolverChoice = None) -> OptimizeResult:
        """Solve the model as it now stands. The metrics of the result are the evaluator's."""
        return as_public(OptimizeResult, super().solve(solver))


def formulate(problem: Source) -> Formulation:
    """Build the Pyomo model of a `power` or `sanyal` problem."""
    return Formulation(load(problem))
