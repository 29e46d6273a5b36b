"""The columns that say whether a limit or an assumption of ours, and not the rock, decided an EGS's depth."""

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch, BatchInputs
from geoptima.models.power import depth

MARKS = {"at_depth_limit": depth.at_depth_limit, "rests_on_heat_premium": depth.rests_on_heat_premium}


def columns(problem: Problem) -> list[str]:
    """Return the names of the columns, which only an EGS has."""
    return list(MARKS) if problem.values.get("resource.type") == "egs" else []


def of_rows(problem: Problem, batch: Batch, count: int) -> dict[str, Array]:
    """Return each of those columns for a batch of valid designs."""
    designs = BatchInputs(problem, count, batch)
    return {name: MARKS[name](designs) for name in columns(problem)}
