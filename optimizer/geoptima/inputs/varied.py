"""Which of the inputs that a study varies change nothing, or not what their writer expects."""

from collections.abc import Iterable, Mapping
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.effects import inert_with
from geoptima.inputs.loading import load
from geoptima.inputs.problem import Problem


def misleading(problem: Problem, points: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """Such paths, each with the end of a sentence that says what is wrong."""
    points = list(points)
    found = _without_effect(problem, points)
    derived = problem["finance.equity_rate"] is None and problem["finance.gearing_premium"]
    if derived and any("finance.loan_rate" in point and "finance.equity_rate" not in point for point in points):
        text = "lowers the owners' default rate as it rises, so a dearer loan may look better; give finance.equity_rate"
        found.setdefault("finance.loan_rate", text)
    return found


def _without_effect(problem: Problem, points: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """The paths that apply at none of the points that set them, each with the end of a sentence that says so."""
    kinds: dict[tuple[Any, ...], Mapping[str, Any]] = {}
    for point in points:  # which inputs apply depends on choices and on what is given, not on amounts
        kinds.setdefault(tuple((path, isinstance(value, str | bool) and value) for path, value in point.items()), point)
    applies: dict[str, bool] = {}
    for point in kinds.values():
        if all(map(applies.get, point)):
            continue
        try:
            own = load(problem, point)
        except InputError:
            continue  # the study gives this point's reason
        applies |= {path: applies.get(path, False) or own.applies(path) for path in point}
    idle = [path for path in applies if not applies[path]]
    return {path: f"has no effect {inert_with(problem.values, path) or 'with this problem'}" for path in idle}
