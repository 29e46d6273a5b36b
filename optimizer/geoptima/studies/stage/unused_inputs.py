"""The inputs that `stage` does not use, because the `stage:` section decides what they would."""

from collections.abc import Iterator

from geoptima.inputs.distributions import Distribution
from geoptima.inputs.implied import FIELD_SIZES, SIZING
from geoptima.inputs.problem import Problem
from geoptima.inputs.rivals import replacement_note
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.idle import Subject, chosen_inputs, idle_inputs, idle_objective
from geoptima.studies.common.idle.trials import without_effect

_OF_THE_ESTIMATE = ("resource.power_density", "resource.recovery")


def unused_inputs(problem: Problem, unit: Priced) -> Iterator[str]:
    """Yield a warning for each input that the policy does not rest on. `unit` is the design that all units share."""
    field_size, chosen = problem["stage.field_size"], chosen_inputs(problem)
    subject = Subject(unit.problem, unit.batch)
    yield from idle_inputs(problem, [subject], used=SIZING)
    if field_size is not None:
        for path in without_effect(subject, [path for path in _OF_THE_ESTIMATE if path in chosen]):
            yield f"{path} has no effect, because stage.field_size gives the field's size."
    yield from idle_objective(problem, unit.problem.objective, "stage")
    for path in ("design.capacity", "design.flow"):
        if path in chosen and path in problem.changed():  # a range of `auto` is no choice
            yield replacement_note("stage.unit_sizes", path)
    for path in FIELD_SIZES[:3]:
        if field_size is not None and problem[path] is not None:
            yield replacement_note("stage.field_size", path)
    if "stage.scenarios" in chosen and not isinstance(field_size, Distribution | None):
        yield "stage.scenarios has no effect, because stage.field_size lists its own scenarios."
    if "stage.monitoring_years" in chosen and problem["stage.max_steps"] == 1:
        yield "stage.monitoring_years has no effect, because stage.max_steps is 1."
    if problem.uncertainty.distributions:
        yield "This study varies only whether there is a field, and its size. Other uncertain inputs are held fixed."
