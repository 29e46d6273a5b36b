"""What the formulations of a single project have in common."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Protocol

from geoptima.inputs.goals import Constraint, Objective
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.solvers.algebraic.backend import Backend


@dataclass(frozen=True)
class Solved:
    """A formulation's design, its own signed objective for it, and its bound on that objective."""

    design: Batch | None
    value: float
    bound: float


class Algebraic(Protocol):
    """A Pyomo model of a problem."""

    model: Any
    covers: str

    def solve(self, backend: Backend) -> Solved:
        """Solve the model as it now stands."""


def refuse_unsupported(
    problem: Problem, objectives: Collection[tuple[str, int]], constraints: Collection[tuple[str, int]], kind: str
) -> None:
    """Name the first goal that a formulation cannot express. Each pair is a metric and the sign it takes."""
    goals: list[tuple[str, Objective | Constraint, Collection[tuple[str, int]]]] = [
        ("objective", problem.objective, objectives)
    ]
    goals += [(f"constraints.{at}", item, constraints) for at, item in enumerate(problem.constraints)]
    for place, goal, allowed in goals:
        if (goal.measure.name, goal.sign) not in allowed:
            text = goal.show(problem.currency) if isinstance(goal, Constraint) else goal
            others = "use --solver exhaustive, scipy or optuna"
            raise problem.document.error(place, f"'{text}' cannot be written in the {kind}; {others}")
